"""A nonlinear system seen from one of its equilibria."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_numbers
from ..models.functions import UNDEFINED
from ..models.linearization import Equilibrium, linearize
from ..models.nonlinear import NonlinearSystem
from ..models.state_space import StateSpace


@dataclass(frozen=True, eq=False)
class OperatingPoint:
    """A checked equilibrium `x` of `sys` under the constant input `u`, and the linearization there."""

    sys: NonlinearSystem
    x: Array
    u: Array
    linearization: StateSpace

    def f(self, x: Array) -> Array:
        """Return f(x, u), or NaN outside its domain."""
        try:
            value = np.array(self.sys.f(x.copy(), self.u.copy())).reshape(len(x))
            return value if value.dtype.kind == "f" else np.where(value.imag == 0, value.real, np.nan).astype(float)
        except UNDEFINED:
            return np.full(len(x), np.nan)

    def drift(self, x: Array) -> Array:
        """Return what is 0 at an equilibrium: f(x, u), or f(x, u) - x in discrete time."""
        return self.f(x) - x if self.sys.discrete else self.f(x)


def operating_point(sys: NonlinearSystem, x: MatrixLike | Equilibrium, u: MatrixLike | None) -> OperatingPoint:
    """Read x and u as `linearize` does, and refuse what it refuses."""
    if isinstance(x, Equilibrium):
        return operating_point(sys, x.x, x.u if u is None else u)
    linearization = linearize(sys, x, u)
    inputs = np.zeros(sys.n_inputs) if u is None else as_numbers(u, "u").ravel()
    return OperatingPoint(sys, as_numbers(x, "x").ravel(), inputs, linearization)
