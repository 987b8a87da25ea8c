"""The Lyapunov differential and difference equations of a time-varying system."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike, symmetric_part
from ..checks import as_definite, as_semidefinite, as_symmetric, is_definite
from ..display import Result, Row, number
from ..errors import LinearSystemError
from ..linalg.flow import linear_flow
from ..models.functions import as_function, value_of
from ..models.instants import step_numbers
from ..models.reading import SystemLike, as_system
from ..models.time_varying import TimeVaryingSystem, as_varying
from ..response.signals import as_times

MOST_STATES = 12
"""In continuous time each entry of P is a state of one linear equation, so the work grows as n⁶."""

LOST = 1e-11
"""An eigenvalue of P this small beside the greatest has too few right digits to report."""


@dataclass(frozen=True, eq=False, repr=False)
class LyapunovFlow(Result):
    """`P[k]` at each instant `t[k]`. At all of these instants, `c1`·I ⪯ P ⪯ `c2`·I and Q ⪰ `c3`·I.

    `c1` is NaN if P grows so large that its least eigenvalue is lost in rounding.
    """

    t: Array
    P: Array
    c1: float
    c2: float
    c3: float

    def _heading(self) -> str:
        lost = " Here c₁ is lost in the rounding of a far greater eigenvalue." if np.isnan(self.c1) else ""
        return (
            f"Lyapunov matrix P(t) from t = {number(self.t[0])} to {number(self.t[-1])}, with c₁I ⪯ P ⪯ c₂I "
            "at the given instants. A finite interval is evidence, not proof: "
            f"the theorem needs c₁ > 0 and c₂ to hold for all time.{lost}"
        )

    def _rows(self) -> list[Row]:
        return [Row("first P", self.P[0]), *([] if np.isnan(self.c1) else [Row("c₁", self.c1)]), Row("c₂", self.c2)]


def lyapunov_flow(
    sys: SystemLike, t: MatrixLike, Q: MatrixLike | None = None, final: MatrixLike | None = None
) -> LyapunovFlow:
    """Solve -P' = PA + AᵀP + Q backwards from P = `final` at t[-1], so that V = xᵀP(t)x has V' = -xᵀQx.

    In discrete time it is P(k) = A(k)ᵀP(k+1)A(k) + Q(k). Q is positive definite: a matrix, or a function of t
    (of the integer k in discrete time). Q and `final` are I by default. With `final` = 0, P(t) is the integral of
    Φ(τ; t)ᵀQ(τ)Φ(τ; t) from t to the end. A uniformly exponentially stable system forgets `final` far from the end.

    >>> flow = lyapunov_flow(TimeVaryingSystem(lambda t: [[-1, t], [-t, -1]]), [0, 5, 10])
    >>> round(flow.c1, 6), flow.c2
    (0.5, 1.0)
    """
    G = sys if isinstance(sys, TimeVaryingSystem) else as_varying(as_system(sys))
    times, n = as_times(t, G.dt), G.n_states
    if n == 0:
        raise LinearSystemError("The system has no states, so there is no P to solve for.")
    last = np.eye(n) if final is None else as_semidefinite(final, "final", n, "state")
    weight = np.eye(n) if Q is None else Q
    if callable(weight):
        as_function(weight, "Q", "k" if G.discrete else "t")
        instants = (times if G.dt is None else step_numbers(times, G.dt, "t")).tolist()
        given = [value_of(weight, "Q", instant) for instant in instants]
    else:
        given = [(weight, "Q")]
    weights = np.array([as_definite(*pair, n, "state", "V would not decrease in every direction") for pair in given])

    def between(instants: Array) -> Array:
        if not callable(weight):
            return weights
        return np.array([as_symmetric(*value_of(weight, "Q", instant), n, "state") for instant in instants.tolist()])

    P = _recur(G, times, weights, last) if G.discrete else _integrate(G, times, between, last)
    values = np.linalg.eigvalsh(P)
    lost = (values[:, 0] <= LOST * values[:, -1]).any()
    least = 0.0 if not is_definite(last) else np.nan if lost else float(values.min())
    return LyapunovFlow(times, P, least, float(values.max()), float(np.linalg.eigvalsh(weights).min()))


def _recur(G: TimeVaryingSystem, t: Array, weights: Array, last: Array) -> Array:
    A, P = G.matrices(t[:-1]).A, np.tile(last, (len(t), 1, 1))
    Q = np.broadcast_to(weights, P.shape)
    for k in reversed(range(len(A))):
        with np.errstate(over="ignore", invalid="ignore"):
            P[k] = symmetric_part(A[k].T @ P[k + 1] @ A[k]) + Q[k]
        if not np.isfinite(P[k]).all():
            raise LinearSystemError(f"P outgrows floating point by t = {number(t[k])}. Take a shorter time.")
    return P


def _integrate(G: TimeVaryingSystem, t: Array, Q: Callable[[Array], Array], last: Array) -> Array:
    """Follow the upper triangle of P as a vector, with a constant 1 after it that brings in Q."""
    n = G.n_states
    if n > MOST_STATES:
        raise LinearSystemError(
            f"The Lyapunov differential equation is solved for at most {MOST_STATES} states, and this system has {n}. "
            "See `transition_growth`, or `solve_lyapunov` if A is constant."
        )
    rows, columns = np.triu_indices(n)
    size = len(rows)
    basis = np.zeros((size, n, n))
    basis[range(size), rows, columns] = basis[range(size), columns, rows] = 1

    def generator(_: int, instants: Array) -> Array:
        products = basis @ G.matrices(instants).A[:, None]
        M = np.zeros((len(instants), size + 1, size + 1))
        M[:, :size, :size] = (products[..., rows, columns] + products[..., columns, rows]).swapaxes(1, 2)
        M[:, :size, size] = Q(instants)[:, rows, columns]
        return -M

    entries = linear_flow(generator, t[::-1], np.append(last[rows, columns], 1.0)[:, None])[::-1, :size, 0]
    return np.tensordot(entries, basis, 1)
