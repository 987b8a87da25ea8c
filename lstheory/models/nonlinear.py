"""The nonlinear model, and state feedback round it."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_matrix, as_numbers, as_whole_number
from ..display import counted
from ..errors import LinearSystemError
from ..limits import MOST_STATES
from .functions import Function, as_function, value_of
from .time_base import as_sample_time, describe_time
from .wider import WiderModel


@dataclass(frozen=True, eq=False, repr=False, init=False)
class NonlinearSystem(WiderModel):
    """The model dx/dt = f(x, u), y = h(x, u); or x(k+1) = f(x(k), u(k)) if a sample time `dt` is given.

    x and u are flat arrays, even with one entry or none. Without h, the output is the state.

    >>> NonlinearSystem(lambda x, u: [x[1], u[0] - x[0] ** 3], 2, 1)
    Nonlinear system in continuous time: 2 states and 1 input
    """

    f: Function
    n_states: int
    n_inputs: int
    h: Function
    dt: float | None

    def __init__(
        self, f: Function, n_states: int, n_inputs: int = 0, h: Function | None = None, dt: float | None = None
    ) -> None:
        object.__setattr__(self, "f", as_function(f, "f", "x", "u"))
        object.__setattr__(self, "n_states", as_whole_number(n_states, "n_states", 1, MOST_STATES))
        object.__setattr__(self, "n_inputs", as_whole_number(n_inputs, "n_inputs", 0, MOST_STATES))
        object.__setattr__(self, "h", _whole_state if h is None else as_function(h, "h", "x", "u"))
        object.__setattr__(self, "dt", as_sample_time(dt))

    @property
    def discrete(self) -> bool:
        """Whether time is discrete."""
        return self.dt is not None

    def closed_loop(self, law: Any) -> "NonlinearSystem":
        """Return the system from v to y under u = law(x) + v.

        `law` is a function of x, a design from `place` or `lqr`, or the matrix F of u = Fx.

        >>> NonlinearSystem(lambda x, u: x**2 + u, 1, 1).closed_loop(-3).f(np.ones(1), np.zeros(1))
        array([-2.])
        """
        f, h, m = self.f, self.h, self.n_inputs
        if m == 0:
            raise LinearSystemError("The system has no input to feed the state back to. Give it `n_inputs`.")
        feedback: Function
        if callable(law):
            feedback = partial(_input_from, as_function(law, "law", "x"), m)
        else:
            feedback = as_matrix(getattr(law, "F", law), "F", m, self.n_states, "inputs by states").dot
        return NonlinearSystem(
            lambda x, v: f(x, feedback(x) + v), self.n_states, m, lambda x, v: h(x, feedback(x) + v), self.dt
        )

    def refusal(self) -> LinearSystemError:
        """Say why a function for linear time-invariant systems cannot take this one."""
        return LinearSystemError(
            "This needs a linear system, and this one is nonlinear. Use `simulate`, or take its linear model "
            "about an equilibrium with `linearize(sys, x, u)`."
        )

    def _heading(self) -> str:
        return (
            f"Nonlinear system in {describe_time(self.dt)}: "
            f"{counted(self.n_states, 'state')} and {counted(self.n_inputs, 'input')}"
        )


def _whole_state(x: Array, u: Array) -> Array:
    return x


def _input_from(law: Function, n_inputs: int, x: Array) -> Array:
    u = np.ravel(law(x))
    return u if u.size == n_inputs and u.dtype.kind == "f" else as_vector(u, "law(x)", n_inputs, "input")


def as_vector(value: MatrixLike, name: str, size: int | None, per: str) -> Array:
    """Return a flat array with an entry for each state, input or output, as `per` says."""
    vector = as_numbers(value, name)
    if size not in (None, vector.size) or vector.squeeze().ndim > 1:
        each = f"each {per}" if size is None else f"each of {counted(size, per)}"
        raise LinearSystemError(f"{name} must be a vector with one entry for {each}, but its shape is {vector.shape}.")
    return vector.ravel()


def checked_f(sys: NonlinearSystem, x: Array, u: Array) -> Array:
    """Return f(x, u), or refuse a value that is missing, not finite or of the wrong size."""
    return as_vector(*value_of(sys.f, "f", x.copy(), u.copy()), sys.n_states, "state")


def checked_h(sys: NonlinearSystem, x: Array, u: Array, size: int | None = None) -> Array:
    """Return h(x, u), checked as f is."""
    return as_vector(*value_of(sys.h, "h", x.copy(), u.copy()), size, "output")
