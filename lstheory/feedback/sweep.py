"""The cost to go and the gain over a finite horizon, by whichever sweep keeps their digits."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..arrays import Array, size_of, symmetric_part
from ..display import number
from ..errors import LinearSystemError
from ..linalg.riccati_equation import Riccati, aligned, hamiltonian
from ..linalg.riccati_flow import STIFF, LostInRounding, RiccatiStep, continuous_step, recurse_back, sweep_back
from ..linalg.spectrum import balanced_size
from ..tolerances import EPS, RESIDUAL, TIME_GRID

INTERVALS = 200
MOST_ENTRIES = 2 * 10**7
"""The most numbers that X(t) may take up over its whole grid."""

History = tuple[Array, Array, Array]
"""X and F at each instant, and the loop's transition matrix over each interval."""


def continuous_history(equation: Riccati, T: float, M: Array) -> History:
    """Sweep back from the terminal weight M, on a grid of at least `INTERVALS` intervals."""
    if T * _speed(equation) <= STIFF:
        return _swept(equation, T, M)
    # Cheap control needs aligned states. A stiff plant needs its own, which keep the slow modes apart.
    first, second = _swept, _swept_in_aligned_states
    if is_cheap(equation):
        first, second = second, first
    try:
        return _confirmed(first, equation, T, M)
    except np.linalg.LinAlgError:
        return _confirmed(second, equation, T, M)


def _speed(equation: Riccati) -> float:
    return size_of(hamiltonian(*equation.without_cross_term())[0])


def is_cheap(equation: Riccati) -> bool:
    """Tell whether the optimal loop may be much faster than the plant."""
    return _speed(equation) > 10 * balanced_size(equation.A)


def _confirmed(sweep: Callable[[Riccati, float, Array], History], equation: Riccati, T: float, M: Array) -> History:
    """No bound is sharp for a stiff problem, so see what other rounding errors would have made of it."""
    X, F, transitions = sweep(equation, T, M)
    rng = np.random.default_rng(0)
    A, B, Q = (data * (1 + 2 * EPS * rng.standard_normal(data.shape)) for data in (equation.A, equation.B, equation.Q))
    other_X, other_F, _ = sweep(replace(equation, A=A, B=B, Q=symmetric_part(Q)), T, M)
    if np.isfinite(X).all() and not (_agree(X, other_X) and _agree(F, other_F)):
        raise LostInRounding
    return X, F, transitions


def _agree(first: Array, second: Array) -> bool:
    """Compare two histories, leaving out the terminal instant, whose gain may dwarf the others."""
    first, second = (history[: -1 : (len(history) - 1) // INTERVALS] for history in (first, second))
    return bool(np.abs(first - second).max(initial=0.0) <= RESIDUAL * np.abs(first).max(initial=0.0))


def _swept(equation: Riccati, T: float, M: Array) -> History:
    step, count = continuous_step(*equation.without_cross_term(), T / INTERVALS)
    _require_room(INTERVALS * count, T, M)
    X = sweep_back(step, M, INTERVALS * count)
    return X, equation.gain(X), step.transition(X[1:])


def _swept_in_aligned_states(equation: Riccati, T: float, M: Array) -> History:
    moved, basis, inverse, inputs = aligned(equation)
    X, F, transitions = _swept(moved, T, basis.T @ M @ basis)
    X, F = symmetric_part(inverse.T @ X @ inverse), inputs @ F @ inverse
    X[-1], F[-1] = M, equation.gain(M)
    return X, F, basis @ transitions @ inverse


def discrete_history(equation: Riccati, T: float, dt: float, M: Array) -> History:
    """Sweep back from the terminal weight M, over every step."""
    _require_room(T / dt, T, M)
    steps = round(T / dt)
    if not steps or abs(T / dt - steps) > TIME_GRID * steps:
        raise LinearSystemError(
            f"The horizon is a time, and {number(T)} is no multiple of dt = {number(dt)}. "
            f"For N steps, give N * {number(dt)}."
        )
    try:
        X = sweep_back(RiccatiStep(*equation.without_cross_term()), M, steps)
    except np.linalg.LinAlgError:
        X = recurse_back(equation, M, steps)
    F = equation.gain(X[1:])
    return X, np.concatenate([F, np.zeros_like(F[:1])]), equation.A + equation.B @ F


def _require_room(steps: float, T: float, M: Array) -> None:
    most = MOST_ENTRIES // max(M.size, 20)
    if steps > most:
        raise LinearSystemError(
            f"A horizon of {number(T)} takes more than {most} steps, too many to store. "
            "Shorten it, or leave it out for the steady gain."
        )
