"""The bounded real lemma: whether a number bounds the gain at every frequency, and the proof that it does."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_continuous_are, solve_discrete_are

from ..arrays import Array, blocks, frozen, size_of, symmetric_part
from ..checks import as_positive, is_definite
from ..display import Result, Row, modes, number
from ..errors import LinearSystemError
from ..linalg.lyapunov import lyapunov
from ..linalg.resolvent import Resolvent
from ..linalg.scaling import rescaled, state_scaling
from ..linalg.spectrum import in_order
from ..models.properties import stable_realization
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..response.frequency import largest_singular_values
from ..response.norms import hamiltonian_eigenvalues, hinf_norm, on_the_axis, possible_crossings, unwarped
from ..tolerances import PEAK_GAIN, ROUNDING


@dataclass(frozen=True, eq=False, repr=False)
class BoundedReal(Result):
    """True if ‖G‖∞ < `gamma`. At the `crossings`, in rad/s, a singular value of G equals γ.

    `eigenvalues` are the Hamiltonian's. `system` is G, less its hidden modes if any of them is not stable.
    If its slowest mode is at the level of rounding in its fastest, it has new coordinates that part the time scales.
    """

    system: StateSpace
    gamma: float
    holds: bool
    eigenvalues: Array
    crossings: Array

    def __bool__(self) -> bool:
        return self.holds

    @cached_property
    def P(self) -> Array | None:
        """A P ≻ 0 that has been seen to satisfy the lemma's inequality for `system`, or None if ‖G‖∞ ≥ γ.

        [AᵀP + PA + CᵀC, PB + CᵀD; BᵀP + DᵀC, DᵀD - γ²I] ≺ 0
        [AᵀPA - P + CᵀC, AᵀPB + CᵀD; BᵀPA + DᵀC, BᵀPB + DᵀD - γ²I] ≺ 0 in discrete time
        """
        return _certificate(self.system, self.gamma) if self else None

    def _heading(self) -> str:
        gamma = number(self.gamma)
        if self:
            return f"‖G‖∞ < {gamma}: the Hamiltonian has no imaginary eigenvalue"
        if self.crossings.size:
            return f"‖G‖∞ ≥ {gamma}: the Hamiltonian has imaginary eigenvalues, where the gain meets γ"
        return f"‖G‖∞ ≥ {gamma}: the gain at the highest frequency is already that large"

    def _rows(self) -> list[Row]:
        crossings = [Row("crossings in rad/s", modes(self.crossings))] if self.crossings.size else []
        return [Row("eigenvalues", modes(self.eigenvalues)), *crossings]


def bounded_real(sys: SystemLike, gamma: float) -> BoundedReal:
    """Test ‖G‖∞ < γ for a stable G. It holds exactly when ‖D‖ < γ and H has no imaginary eigenvalue, where

        H = [A + BR⁻¹DᵀC, BR⁻¹Bᵀ; -Cᵀ(I + DR⁻¹Dᵀ)C, -(A + BR⁻¹DᵀC)ᵀ], R = γ²I - DᵀD.

    In discrete time H is that of G((1 + s)/(1 - s)), which has the same gains. A γ within 1e-10 of the norm counts
    as equal to it.

    >>> bounded_real((-3, 5), gamma=1)
    ‖G‖∞ ≥ 1: the Hamiltonian has imaginary eigenvalues, where the gain meets γ
      eigenvalues = ±4j
      crossings in rad/s = 4
    """
    gamma = as_positive(gamma, "gamma")
    G = stable_realization(as_system(sys), "The bounded real lemma")
    holds, values, crossings = hamiltonian_test(on_the_axis(G), gamma)
    return BoundedReal(G, gamma, holds, values, unwarped(crossings, G.dt))


class Outcome(NamedTuple):
    """Whether the gain stays below a level, the Hamiltonian's eigenvalues, and the frequencies of imaginary ones."""

    below: bool
    eigenvalues: Array
    crossings: Array


def hamiltonian_test(G: Resolvent, gamma: float) -> Outcome:
    """Find the imaginary eigenvalues. No real part is computed as exactly 0, so the gain there confirms each one."""
    direct = float(largest_singular_values(G.D[None])[0])
    values = hamiltonian_eigenvalues(G, gamma, direct).astype(complex)
    suspects = possible_crossings(G, values)
    between = (suspects + np.append(suspects[1:], 2 * suspects[-1] + size_of(G.A))) / 2
    gains = np.linalg.svd(G(1j * np.column_stack([suspects, between]).ravel()), compute_uv=False) / gamma
    reaching, touching = (gains >= 1 - PEAK_GAIN).sum(axis=1), (np.abs(gains - 1) <= PEAK_GAIN).sum(axis=1) > 0
    # A singular value meets γ at a suspect if it equals γ there, or is on different sides of γ before and after.
    meets = (touching[::2] | (np.diff(reaching[1::2], prepend=reaching[1]) != 0)) & bool(values.size)
    for point in np.concatenate([suspects[meets], -suspects[meets]]) * 1j:
        distances = np.abs(values - point)
        values.real[distances <= 2 * distances.min() + ROUNDING * size_of(G.A)] = 0
    repeats = np.append(False, (meets & touching[1::2])[:-1])
    below = not reaching.any() and direct < gamma * (1 - PEAK_GAIN)
    return Outcome(below, in_order(values), suspects[meets & ~repeats])


def _certificate(G: StateSpace, gamma: float) -> Array:
    """Solve the Riccati equation of G/γ with a little of the state as a further output, which makes it strict."""
    units = state_scaling(G.A, G.B, G.C)
    A, B, C, D = rescaled(G.A, units), G.B / units[:, None], G.C * units / gamma, G.D / gamma
    # The units of time, and the share of the gain between B and C, change P only by a factor.
    rate = 1.0 if G.discrete else size_of(A) or 1.0
    share = size_of(B) / rate or 1.0
    scaled, norm = StateSpace(A / rate, B / rate / share, C * share, D, G.dt), hinf_norm(G).value / gamma
    with suppress(LinearSystemError):
        for weight in _state_weights(scaled):
            if (P := _confirmed(scaled, weight, norm)) is not None:
                return frozen(P / rate * np.outer(gamma / share / units, gamma / share / units))
    raise LinearSystemError(
        f"‖G‖∞ < γ holds, but floating point cannot confirm a certificate P: γ exceeds the norm by only "
        f"{number(1 - norm, 1)} of itself, or the realization is ill-conditioned. Raise γ, or balance the system."
    )


def _state_weights(G: StateSpace) -> Iterator[Array]:
    """Yield I, and then a weight that grows with each mode's rate, so that a slow one leaves the others a margin."""
    identity = np.eye(G.n_states)
    yield identity
    values, vectors = np.linalg.eigh(lyapunov(G.A.T, identity, G.discrete))
    if (values > 0).all():
        yield (vectors / np.sqrt(values)).T


def _confirmed(G: StateSpace, weight: Array, norm: float) -> Array | None:
    """Return a P that satisfies the inequality with γ = 1, for the further output `weight`·x, or None."""
    A, B, C, D, (n, m) = G.A, G.B, G.C, G.D, G.B.shape
    reach = hinf_norm(StateSpace(A, B, weight, dt=G.dt)).value
    extra = (1 - norm**2) / (2 * reach**2) if reach else size_of(C.T @ C) or 1.0
    Q = symmetric_part(C.T @ C + extra * weight.T @ weight)
    # `solve_riccati` would refuse a loop near the boundary. Here that is usual, and the inequality is the judge.
    solver = solve_discrete_are if G.discrete else solve_continuous_are
    try:
        P = solver(A, B, Q, D.T @ D - np.eye(m), s=C.T @ D) if B.size else lyapunov(A, Q, G.discrete)
    except ValueError:  # LinAlgError is one
        return None
    motion, state, output = np.hstack([A, B]), np.eye(n, n + m), np.hstack([C, D])
    change = motion.T @ P @ motion - state.T @ P @ state if G.discrete else 2 * state.T @ P @ motion
    supply = blocks([[np.zeros((n, n + m))], [np.eye(m, n + m, n)]]) - output.T @ output
    return P if is_definite(P) and is_definite(symmetric_part(supply - change)) else None
