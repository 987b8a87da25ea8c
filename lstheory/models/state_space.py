"""The state-space model and its arithmetic."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike, blocks
from ..checks import as_matrix, as_numbers, as_square
from ..display import Result, Row, counted, number
from ..errors import LinearSystemError
from ..limits import require_entries
from ..linalg.pole_values import at_eigenvalues, value_at_eigenvalue
from ..linalg.resolvent import Resolvent
from .time_base import as_sample_time, common_sample_time, describe_time
from .wider import WiderModel


@dataclass(frozen=True, eq=False, repr=False, init=False)
class StateSpace(Result):
    """The model dx/dt = Ax + Bu, y = Cx + Du; or x(k+1) = Ax(k) + Bu(k) if a sample time `dt` is given.

    C defaults to I and D to 0. `G1 + G2` and `G1 - G2` connect in parallel, `G2 * G1` in cascade with
    G1 acting first, `G[i, j]` picks outputs and inputs, and `G(s)` is C(sI - A)⁻¹B + D.

    >>> G = StateSpace(-2, 1, 4)
    >>> (G * G)(0)
    array([[4.+0.j]])
    """

    A: Array
    B: Array
    C: Array
    D: Array
    dt: float | None

    __array_ufunc__ = None  # so that `array * G` reaches __rmul__

    def __init__(
        self,
        A: MatrixLike,
        B: MatrixLike,
        C: MatrixLike | None = None,
        D: MatrixLike | None = None,
        dt: float | None = None,
    ) -> None:
        A = as_square(A, "A")
        n = len(A)
        B = as_matrix(B, "B", n, None, "one for each state")
        C = np.eye(n) if C is None else as_matrix(C, "C", None, n, "one for each state")
        if n == 0 and D is not None and not (len(C) or B.shape[1]):
            D = as_matrix(D, "D")
            B, C = np.zeros((0, D.shape[1])), np.zeros((len(D), 0))
        require_entries(len(C) * B.shape[1], "D")
        if D is None or (np.isscalar(D) and D == 0):
            D = np.zeros((len(C), B.shape[1]))
        D = as_matrix(D, "D", len(C), B.shape[1], "the rows of C by the columns of B")
        for name, value in (("A", A), ("B", B), ("C", C), ("D", D), ("dt", as_sample_time(dt))):
            object.__setattr__(self, name, value)
        self.__post_init__()

    @property
    def n_states(self) -> int:
        """The length of x."""
        return len(self.A)

    @property
    def n_inputs(self) -> int:
        """The length of u."""
        return self.B.shape[1]

    @property
    def n_outputs(self) -> int:
        """The length of y."""
        return len(self.C)

    @property
    def discrete(self) -> bool:
        """Whether time is discrete."""
        return self.dt is not None

    def __call__(self, s: MatrixLike) -> Array:
        """Return the transfer matrix at s (or z), or one matrix for each entry of an array of points."""
        given = as_numbers(s, "s", complex_allowed=True)
        points = given.ravel()
        values = Resolvent(self.A, self.B, self.C, self.D)(points)
        for k in np.flatnonzero(np.isnan(values).any(axis=(1, 2)) | at_eigenvalues(self.A, points)):
            values[k] = value_at_eigenvalue(self.A, self.B, self.C, points[k]) + self.D
            if np.isinf(values[k]).any():
                raise infinite_gain(points[k])
        return values.reshape(*given.shape, *self.D.shape)

    def __getitem__(self, channels: tuple[Any, Any]) -> "StateSpace":
        rows, columns = chosen_channels(channels, self.n_outputs, self.n_inputs)
        return StateSpace(self.A, self.B[:, columns], self.C[rows], self.D[np.ix_(rows, columns)], self.dt)

    def __neg__(self) -> "StateSpace":
        return StateSpace(self.A, self.B, -self.C, -self.D, self.dt)

    def __add__(self, other: Any) -> "StateSpace":
        if isinstance(other, WiderModel):
            return NotImplemented
        G = as_operand(other, self.n_inputs, self.dt)
        if G.D.shape != self.D.shape:
            raise LinearSystemError(
                f"Cannot add a system with {self._channels()} to one with {G._channels()}: "
                "in parallel they share their inputs and outputs."
            )
        corner = np.zeros((self.n_states, G.n_states))
        A = blocks([[self.A, corner], [corner.T, G.A]])
        return StateSpace(A, np.vstack([self.B, G.B]), np.hstack([self.C, G.C]), self.D + G.D, self.dt)

    def __radd__(self, other: Any) -> "StateSpace":
        return as_operand(other, self.n_inputs, self.dt) + self

    def __sub__(self, other: Any) -> "StateSpace":
        if isinstance(other, WiderModel):
            return NotImplemented
        return self + -as_operand(other, self.n_inputs, self.dt)

    def __rsub__(self, other: Any) -> "StateSpace":
        return as_operand(other, self.n_inputs, self.dt) - self

    def __mul__(self, other: Any) -> "StateSpace":
        if isinstance(other, WiderModel):
            return NotImplemented
        first = as_operand(other, self.n_inputs, self.dt)
        if first.n_outputs != self.n_inputs:
            raise LinearSystemError(
                f"Cannot form the cascade G2 * G1: G1 acts first and has {counted(first.n_outputs, 'output')}, "
                f"but G2 has {counted(self.n_inputs, 'input')}."
            )
        A = blocks([[first.A, np.zeros((first.n_states, self.n_states))], [self.B @ first.C, self.A]])
        B, C = np.vstack([first.B, self.B @ first.D]), np.hstack([self.D @ first.C, self.C])
        return StateSpace(A, B, C, self.D @ first.D, self.dt)

    def __rmul__(self, other: Any) -> "StateSpace":
        return as_operand(other, self.n_outputs, self.dt) * self

    def _channels(self) -> str:
        return f"{counted(self.n_inputs, 'input')} and {counted(self.n_outputs, 'output')}"

    def _heading(self) -> str:
        return f"State space in {describe_time(self.dt)}: {counted(self.n_states, 'state')}, {self._channels()}"

    def _rows(self) -> list[Row]:
        return [Row("A", self.A), Row("B", self.B), Row("C", self.C), Row("D", self.D)]


def chosen_channels(channels: Any, n_outputs: int, n_inputs: int) -> tuple[Array, Array]:
    """Return the outputs and the inputs that `G[channels]` picks."""
    if not isinstance(channels, tuple) or len(channels) != 2:
        raise LinearSystemError("Pick channels with two indices, as in G[output, input].")
    try:
        return np.arange(n_outputs)[channels[0]].ravel(), np.arange(n_inputs)[channels[1]].ravel()
    except IndexError:
        raise LinearSystemError(
            f"There is no channel {list(channels)}: the system has {counted(n_inputs, 'input')} and "
            f"{counted(n_outputs, 'output')}, counted from 0."
        ) from None


def infinite_gain(pole: complex) -> LinearSystemError:
    """Return the refusal to evaluate a model at one of its poles."""
    return LinearSystemError(
        f"The system has a pole at {number(pole)}, where its gain is infinite. Leave that point out."
    )


def as_operand(value: Any, size: int, dt: float | None) -> StateSpace:
    """Return what is to be connected to a system: a model, a constant matrix, or a scalar k as kI."""
    if hasattr(value, "to_state_space"):
        value = value.to_state_space()
    if isinstance(value, StateSpace):
        common_sample_time(dt, value.dt)
        return value
    if hasattr(value, "dt"):
        raise LinearSystemError("To use another library's model with +, - or *, convert it first with `as_system`.")
    gain = as_numbers(value, "A gain that is connected to a system")
    return StateSpace([], [], [], gain * np.eye(size) if gain.ndim == 0 else gain, dt)
