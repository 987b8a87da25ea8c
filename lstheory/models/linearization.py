"""Equilibria of a nonlinear system, and its Taylor linearization about one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_state
from ..display import Result, Row
from ..errors import LinearSystemError
from ..linalg.derivative import jacobian
from ..linalg.newton import searches
from ..tolerances import ROUNDING
from .functions import UNDEFINED, Function, written
from .nonlinear import NonlinearSystem, as_vector, checked_f, checked_h
from .state_space import StateSpace

AT_REST = 1e-8
"""How far an entry may be from an equilibrium's, beside its own size."""

AT_ZERO = 1e-12
"""The same for an entry near 0, which has no size of its own."""


@dataclass(frozen=True, eq=False, repr=False)
class Equilibrium(Result):
    """A state `x` in which the system stays under the constant input `u`."""

    x: Array
    u: Array

    def _heading(self) -> str:
        return "Equilibrium"

    def _rows(self) -> list[Row]:
        return [Row("x", self.x)] + ([Row("u", self.u)] if self.u.size else [])


def equilibrium(sys: NonlinearSystem, guess: MatrixLike, u: MatrixLike | None = None) -> Equilibrium:
    """Solve f(x, u) = 0 for x, or f(x, u) = x in discrete time, starting from `guess`. By default u = 0.

    Of a continuum of equilibria, it finds one near the guess.

    >>> equilibrium(NonlinearSystem(lambda x, u: u - x**2, 1, 1), guess=1, u=9).x
    array([3.])
    """
    start, inputs = _as_point(sys, guess, "guess", u)
    drift = _drift(sys)
    with np.errstate(all="ignore"):
        for x in searches(lambda x: drift(np.concatenate([x, inputs])), start):
            if _is_at_rest(sys, np.concatenate([x, inputs])):
                return Equilibrium(x, inputs)
    raise LinearSystemError(
        f"No equilibrium was found from the guess {written(start)}, where {_motion(sys, start, inputs)}. "
        "Try another guess. There may be no equilibrium for this input."
    )


def linearize(sys: NonlinearSystem, x: MatrixLike | Equilibrium, u: MatrixLike | None = None) -> StateSpace:
    """Return A = ∂f/∂x, B = ∂f/∂u, C = ∂h/∂x and D = ∂h/∂u at an equilibrium: the model of deviations from it.

    x is a state, with u = 0 by default, or what `equilibrium` returned.

    >>> linearize(NonlinearSystem(lambda x, u: u - x**2, 1, 1), x=3, u=9).A
    array([[-6.]])
    """
    if isinstance(x, Equilibrium):
        return linearize(sys, x.x, x.u if u is None else u)
    state, inputs = _as_point(sys, x, "x", u)
    point, n = np.concatenate([state, inputs]), sys.n_states
    if not _is_at_rest(sys, point):
        raise LinearSystemError(
            f"x = {written(state)} is not an equilibrium{f' for u = {written(inputs)}' if inputs.size else ''}: "
            f"{_motion(sys, state, inputs)}. Find one near it with `equilibrium(sys, x, u)`."
        )
    top = _derivative(sys.f, "f", point, n, n)
    bottom = _derivative(sys.h, "h", point, n, len(checked_h(sys, state, inputs)))
    return StateSpace(top[:, :n], top[:, n:], bottom[:, :n], bottom[:, n:], sys.dt)


def _as_point(sys: Any, x: MatrixLike, name: str, u: MatrixLike | None) -> tuple[Array, Array]:
    if not isinstance(sys, NonlinearSystem):
        raise LinearSystemError(
            f"Expected a NonlinearSystem, but got {type(sys).__name__}. Build one with NonlinearSystem(f, n_states)."
        )
    state = as_state(x, name, sys.n_states)
    inputs = np.zeros(sys.n_inputs) if u is None else as_vector(u, "u", sys.n_inputs, "input")
    checked_f(sys, state, inputs)
    return state, inputs


def _of_point(function: Function, n: int, size: int) -> Callable[[Array], Array]:
    """Return f or h as a function of [x; u], which is NaN outside its domain."""

    def value(point: Array) -> Array:
        try:
            result = np.array(function(point[:n].copy(), point[n:].copy())).reshape(size)
            return np.where(result.imag == 0, result.real, np.nan).astype(float)
        except UNDEFINED:
            return np.full(size, np.nan)

    return value


def _drift(sys: NonlinearSystem) -> Callable[[Array], Array]:
    f = _of_point(sys.f, sys.n_states, sys.n_states)
    return (lambda point: f(point) - point[: sys.n_states]) if sys.discrete else f


def _motion(sys: NonlinearSystem, x: Array, u: Array) -> str:
    drift = written(checked_f(sys, x, u) - sys.discrete * x)
    return f"{'f(x, u) - x' if sys.discrete else 'f(x, u)'} = {drift}, not 0"


def _is_at_rest(sys: NonlinearSystem, point: Array) -> bool:
    """Tell whether the drift is no more than a slight error in the point explains, in whatever units f is."""
    drift = _drift(sys)
    with np.errstate(all="ignore"):
        here, nudges = drift(point), np.diag(AT_REST * np.abs(point) + AT_ZERO)
        # The lesser side, since a jump nearby explains nothing.
        changes = [np.fmin(np.abs(drift(point + e) - here), np.abs(drift(point - e) - here)) for e in nudges]
    rounding = ROUNDING * sys.discrete * np.abs(point[: sys.n_states])
    return bool((np.abs(here) <= np.nansum(changes, axis=0) + rounding).all())


def _derivative(function: Function, name: str, point: Array, n: int, size: int) -> Array:
    if size == 0:
        return np.zeros((0, len(point)))
    J, smooth = jacobian(_of_point(function, n, size), point)
    if smooth.all():
        return J
    i = int(smooth.argmin())
    missing = [f"x[{j}]" if j < n else f"u[{j - n}]" for j in np.flatnonzero(np.isnan(J[i]))]
    cause = (
        f"its slopes along {missing[0]} do not settle on one value from both sides, as at a corner, a jump, "
        "a vertical tangent or the edge of its domain"
        if missing
        else "it has partial derivatives, but its slopes in other directions do not follow from them"
    )
    raise LinearSystemError(
        f"{name}[{i}] has no derivative at x = {written(point[:n])}: {cause}. No linear model holds there. "
        f"Smooth {name}, or take another equilibrium."
    )
