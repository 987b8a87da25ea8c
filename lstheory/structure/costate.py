"""Simulation under the input u = Bᵀλ, whose costate solves dλ/dt = -Aᵀλ backwards from λ(t₁) = η.

The costate runs backwards and the state forwards, so that neither grows on a stiff stable system.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..arrays import Array
from ..display import number
from ..errors import LinearSystemError
from ..linalg.exponential import matrix_exponential
from ..models.state_space import StateSpace
from ..models.time_varying import TimeVaryingSystem
from ..response.finite_gramian import finite_gramian_root
from ..response.stepping import run_recurrence
from ..response.time import TimeResponse
from .horizon import Horizon

INTERVALS = (200, 20_000)
"""The fewest and the most intervals of the returned grid."""

ACCURACY = 1e-12
"""The error of one step of a time-varying simulation."""

Transfer = tuple[TimeResponse, Callable[[Array], Array]]
"""The motion, and the function that gives the input at an array of instants."""


def invariant_transfer(G: StateSpace, span: Horizon, basis: Array, eta: Array, x0: Array) -> Transfer:
    """Simulate by exact steps. η and the costate are in the coordinates of a `basis` of the reachable subspace."""
    A, B = basis.T @ G.A @ basis, basis.T @ G.B
    radians = span.length * np.abs(np.linalg.eigvals(G.A).imag).max(initial=0.0)
    t = span.instants(int(np.clip(4 * radians, *INTERVALS)))
    h = span.length / (len(t) - 1)
    costate = run_recurrence(matrix_exponential(A.T, h), eta, np.zeros((len(t) - 1, len(A))))[::-1]
    # Over one step this input adds the step's Gramian times the costate at its end.
    root = finite_gramian_root(A, B, h)
    x = run_recurrence(matrix_exponential(G.A, h), x0, costate[1:] @ root @ (basis @ root).T)
    u = costate @ B
    return TimeResponse(t, x, x @ G.C.T + u @ G.D.T, u), lambda at: eta @ matrix_exponential(A, span.end - at) @ B


def varying_transfer(G: TimeVaryingSystem, span: Horizon, eta: Array, x0: Array, size: float) -> Transfer:
    """Simulate a transfer between states of about this `size`, by another method than that which gave the Gramian."""
    t = span.instants(INTERVALS[0])
    costate = _solution(lambda at, z: -G.matrices(at).A[0].T @ z, t[::-1], eta, np.abs(eta).max(initial=0.0))

    def law(at: Array) -> Array:
        return np.einsum("kij,ik->kj", G.matrices(at).B, costate(at))

    def rate(at: Array, x: Array) -> Array:
        A, B, _, _ = G.matrices(at)
        return A[0] @ x + B[0] @ (B[0].T @ costate(at[0]))

    x, u, (_, _, C, D) = _solution(rate, t, x0, size)(t).T, law(t), G.matrices(t)
    return TimeResponse(t, x, np.einsum("kij,kj->ki", C, x) + np.einsum("kij,kj->ki", D, u), u), law


def _solution(rate: Callable[[Array, Array], Array], t: Array, first: Array, size: float) -> Any:
    """Return the solution as a function of time, which `linear_flow` does not give."""
    from scipy.integrate import solve_ivp  # slow to import

    floor, longest = ACCURACY * (size or 1.0) / 100, abs(t[1] - t[0])
    found = solve_ivp(
        lambda at, z: rate(np.array([at]), z), t[[0, -1]], first, "LSODA",
        dense_output=True, rtol=ACCURACY, atol=floor, max_step=longest,
    )  # fmt: skip
    if not found.success:
        raise LinearSystemError(
            f"The transfer cannot be simulated past t = {number(found.t[-1])}, so its arrival cannot be checked. "
            "Take a shorter horizon, or one in which the system's matrices change less abruptly."
        )
    return found.sol
