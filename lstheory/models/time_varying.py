"""The linear model whose matrices change with time, and its arithmetic."""

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_matrix
from ..display import counted
from ..errors import LinearSystemError
from .functions import UNDEFINED, Function, as_function, value_of
from .instants import as_instant, step_numbers
from .state_space import StateSpace, as_operand
from .time_base import as_sample_time, describe_time
from .wider import WiderModel

PROBES = (0, 1, 2, 10, 100, -1)
"""Where a function is tried, until it has a value, to learn its shape. A(t) = -1/t has none at 0."""


class Matrices(NamedTuple):
    """A, B, C and D at several instants. Time is the first axis."""

    A: Array
    B: Array
    C: Array
    D: Array


Sampler = Callable[[Sequence[float]], Matrices]


@dataclass(frozen=True, eq=False, repr=False, init=False)
class TimeVaryingSystem(WiderModel):
    """The model dx/dt = A(t)x + B(t)u, y = C(t)x + D(t)u. Each matrix is a constant or a function.

    With a sample time `dt` it is x(k+1) = A(k)x(k) + B(k)u(k). The functions then take the integer k,
    while `at`, `simulate` and `transition_matrix` take the time t = k·dt. With dt = 1 the two are the same.

    Without B there is no input. C defaults to I and D to 0. `+`, `-` and `*` connect as for a `StateSpace`.

    >>> TimeVaryingSystem(lambda k: [[1, k + 1], [0, 1]], dt=0.5).at(1.5).A
    array([[1., 4.],
           [0., 1.]])
    """

    n_states: int
    n_inputs: int
    n_outputs: int
    dt: float | None
    _sample: Sampler

    __array_ufunc__ = None  # so that `array * G` reaches __rmul__

    def __init__(
        self,
        A: MatrixLike,
        B: MatrixLike | None = None,
        C: MatrixLike | None = None,
        D: MatrixLike | None = None,
        dt: float | None = None,
    ) -> None:
        dt = as_sample_time(dt)
        given = {"A": A, "B": [] if B is None else B, "C": C, "D": D}
        like = StateSpace(**{name: _probe(M, name, dt) if callable(M) else M for name, M in given.items()}, dt=dt)

        def sample(instants: Sequence[float]) -> Matrices:
            return Matrices(*(_stack(M, name, getattr(like, name), instants) for name, M in given.items()))

        self._become(like, sample)

    def _become(self, like: StateSpace, sample: Sampler) -> "TimeVaryingSystem":
        for name in ("n_states", "n_inputs", "n_outputs", "dt"):
            object.__setattr__(self, name, getattr(like, name))
        object.__setattr__(self, "_sample", sample)
        return self

    @property
    def discrete(self) -> bool:
        """Whether time is discrete."""
        return self.dt is not None

    def matrices(self, t: Array) -> Matrices:
        """Return A, B, C and D at each time of a flat array."""
        return self._sample((t if self.dt is None else step_numbers(t, self.dt, "t")).tolist())

    def at(self, t: float) -> StateSpace:
        """Return the system frozen at time t. Its poles do not decide whether this system is stable."""
        A, B, C, D = self.matrices(np.array([as_instant(t, "t")]))
        return StateSpace(A[0], B[0], C[0], D[0], self.dt)

    def __neg__(self) -> "TimeVaryingSystem":
        return -1 * self

    def __add__(self, other: Any) -> "TimeVaryingSystem":
        return connected(self, self._operand(other, self.n_inputs), operator.add, _in_parallel)

    def __radd__(self, other: Any) -> "TimeVaryingSystem":
        return self._operand(other, self.n_inputs) + self

    def __sub__(self, other: Any) -> "TimeVaryingSystem":
        return self + -self._operand(other, self.n_inputs)

    def __rsub__(self, other: Any) -> "TimeVaryingSystem":
        return self._operand(other, self.n_inputs) - self

    def __mul__(self, other: Any) -> "TimeVaryingSystem":
        return connected(self, self._operand(other, self.n_inputs), operator.mul, _in_cascade)

    def __rmul__(self, other: Any) -> "TimeVaryingSystem":
        return self._operand(other, self.n_outputs) * self

    def _operand(self, value: Any, size: int) -> "TimeVaryingSystem":
        return value if isinstance(value, TimeVaryingSystem) else as_varying(as_operand(value, size, self.dt))

    def refusal(self) -> LinearSystemError:
        """Say why a function for linear time-invariant systems cannot take this one."""
        return LinearSystemError(
            "This needs a time-invariant system, and this one varies with time. Use `transition_matrix` or "
            "`simulate`, or freeze it with `sys.at(t)`, bearing in mind that frozen poles do not decide its stability."
        )

    def _heading(self) -> str:
        return (
            f"Time-varying system in {describe_time(self.dt)}: {counted(self.n_states, 'state')}, "
            f"{counted(self.n_inputs, 'input')} and {counted(self.n_outputs, 'output')}"
        )


def as_varying(G: StateSpace | TimeVaryingSystem) -> TimeVaryingSystem:
    """Return a linear system as a time-varying one."""
    return G if isinstance(G, TimeVaryingSystem) else TimeVaryingSystem(G.A, G.B, G.C, G.D, G.dt)


def connected(
    G: TimeVaryingSystem,
    H: TimeVaryingSystem,
    connect: Callable[[StateSpace, StateSpace], StateSpace],
    formula: Callable[[Matrices, Matrices], Matrices],
) -> TimeVaryingSystem:
    """Join two systems by a `formula` that holds at each instant.

    `connect` is the same connection of time-invariant systems, which refuses sizes or sample times that do not fit.
    """
    like = connect(_blank(G), _blank(H))
    return object.__new__(TimeVaryingSystem)._become(like, lambda at: formula(G._sample(at), H._sample(at)))


def _blank(G: TimeVaryingSystem) -> StateSpace:
    n, m, p = G.n_states, G.n_inputs, G.n_outputs
    return StateSpace(np.zeros((n, n)), np.zeros((n, m)), np.zeros((p, n)), np.zeros((p, m)), G.dt)


def block_diagonal(first: Array, second: Array) -> Array:
    """Return diag(first, second), of two matrices or of two stacks of them."""
    n, k = first.shape[-1], second.shape[-1]
    both = np.zeros((*first.shape[:-2], n + k, n + k))
    both[..., :n, :n], both[..., n:, n:] = first, second
    return both


def _in_parallel(G: Matrices, H: Matrices) -> Matrices:
    return Matrices(block_diagonal(G.A, H.A), np.concatenate([G.B, H.B], 1), np.concatenate([G.C, H.C], 2), G.D + H.D)


def _in_cascade(second: Matrices, first: Matrices) -> Matrices:
    A, n = block_diagonal(first.A, second.A), first.A.shape[1]
    A[:, n:, :n] = second.B @ first.C
    B, C = np.concatenate([first.B, second.B @ first.D], 1), np.concatenate([second.D @ first.C, second.C], 2)
    return Matrices(A, B, C, second.D @ first.D)


def _probe(function: Function, name: str, dt: float | None) -> MatrixLike:
    """Return the function's first finite value, or else what is wrong with it at time 0."""
    as_function(function, name, "t" if dt is None else "k")
    for instant in PROBES:
        with suppress(LinearSystemError):
            value, call = value_of(function, name, instant if dt else float(instant))
            as_matrix(value, call)
            return value
    return as_matrix(*value_of(function, name, 0 if dt else 0.0))


def _stack(given: MatrixLike, name: str, like: Array, instants: Sequence[float]) -> Array:
    """Return one of the four matrices at each instant, shaped as `like` is."""
    shape = (len(instants), *like.shape)
    if not callable(given):
        return np.broadcast_to(like, shape)
    with suppress(*UNDEFINED), np.errstate(all="ignore"):  # one check of them all is much the quicker
        values = np.array([np.array(given(instant)) for instant in instants])
        fits = values.shape == shape or (values.ndim < 3 and 1 in like.shape)
        if fits and values.dtype.kind in "biuf" and np.isfinite(values).all():
            return values.astype(float).reshape(shape)
    rows, columns = like.shape
    each = [as_matrix(*value_of(given, name, instant), rows, columns, "as at other times") for instant in instants]
    return np.reshape(each, shape)
