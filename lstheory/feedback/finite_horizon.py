"""The linear quadratic regulator on a finite horizon."""

from dataclasses import dataclass, field

import numpy as np

from ..arrays import Array, MatrixLike, size_of
from ..checks import as_positive, as_semidefinite, as_state, is_definite
from ..display import Result, Row, number, the_modes_at
from ..errors import LinearSystemError
from ..linalg.riccati_equation import Riccati, aligned
from ..linalg.riccati_flow import continuous_step
from ..linalg.staircase import staircase
from ..models.state_space import StateSpace
from ..response.noise import as_noise_input, as_process_noise
from ..response.time import TimeResponse
from ..tolerances import FAST_PATH, RESIDUAL
from .sweep import continuous_history, discrete_history, is_cheap


@dataclass(frozen=True, eq=False, repr=False)
class FiniteHorizonRegulator(Result):
    """The optimal law u = F(t)x, with the cost to go xᵀX(t)x. `X[k]` and `F[k]` hold at the instant `t[k]`.

    X ends at the terminal weight. In discrete time no input follows the last instant, so `F[-1]` is 0.
    """

    plant: StateSpace
    t: Array
    X: Array
    F: Array
    _equation: Riccati = field(repr=False)
    _transitions: Array = field(repr=False)

    @property
    def K(self) -> Array:
        """The same gains as MATLAB and python-control write them: u = -Kx."""
        return -self.F

    def cost(self, x0: MatrixLike) -> float:
        """Return x₀ᵀX(0)x₀: the whole cost from the state x0, without noise."""
        x = as_state(x0, "x0", self.plant.n_states)
        return float(x @ self.X[0] @ x)

    def noise_cost(self, W: MatrixLike, B1: MatrixLike | None = None) -> float:
        """Return ∫ trace(X(t)B₁WB₁ᵀ) dt: what white noise adds to the expected cost over the whole horizon."""
        B1 = as_noise_input(B1, self.plant)
        spread = B1 @ as_process_noise(W, B1) @ B1.T
        if self.plant.discrete:
            return float((self.X[1:] * spread).sum())
        from scipy.integrate import quad  # slow to import, and needed only here

        equation, h, ends = self._equation, self.t[1], self.X[1:]
        if is_cheap(equation):
            equation, T, inverse, _ = aligned(equation)
            ends, spread = T.T @ ends @ T, inverse @ spread @ inverse.T
        A, G, Q = equation.without_cross_term()

        def over_all_intervals(before_end: float) -> float:
            step, count = continuous_step(A, G, Q, before_end)
            X = ends
            for _ in range(count):
                X = step(X)
            return float((X * spread).sum())

        # A heavy terminal weight falls off in a layer that may be far thinner than the grid.
        breaks = h * np.logspace(-12, -1, 12)
        return float(quad(over_all_intervals, 0, h, points=breaks, epsabs=0, epsrel=FAST_PATH, limit=200)[0])

    def simulate(self, x0: MatrixLike) -> TimeResponse:
        """Return the optimal motion from x0, exact at the instants `t`."""
        G = self.plant
        x = np.tile(as_state(x0, "x0", G.n_states), (len(self.t), 1))
        with np.errstate(over="ignore", invalid="ignore"):
            for k, transition in enumerate(self._transitions):
                x[k + 1] = transition @ x[k]
        if not np.isfinite(x).all():
            raise LinearSystemError(
                "The optimal motion outgrows floating point: the cost ignores an unstable mode. "
                "Put weight on it, or shorten the horizon."
            )
        u = np.einsum("kij,kj->ki", self.F, x)
        return TimeResponse(self.t, x, x @ G.C.T + u @ G.D.T, u, dt=G.dt)

    def _heading(self) -> str:
        return f"Linear quadratic regulator u = F(t)x until T = {number(self.t[-1])}"

    def _rows(self) -> list[Row]:
        return [Row("F(0)", self.F[0]), Row("X(0)", self.X[0])]


def finite_horizon_regulator(
    G: StateSpace, equation: Riccati, horizon: float, terminal_weight: MatrixLike | None
) -> FiniteHorizonRegulator:
    """Sweep the Riccati equation back from the terminal weight. The plant need not be stabilizable."""
    T, n = as_positive(horizon, "horizon"), G.n_states
    M = np.zeros((n, n)) if terminal_weight is None else terminal_weight
    M = as_semidefinite(M, "terminal_weight", n, "state")
    try:
        with np.errstate(over="ignore", invalid="ignore"):
            X, F, transitions = (
                continuous_history(equation, T, M) if G.dt is None else discrete_history(equation, T, G.dt, M)
            )
    except np.linalg.LinAlgError:
        raise LinearSystemError(
            "The gain is lost in rounding: the cost to go is too much larger in one direction than in another. "
            "Bring the weights closer or, if an unstable mode is uncontrollable, shorten the horizon."
        ) from None
    if not np.isfinite(X).all():
        raise LinearSystemError(
            "The cost outgrows floating point: an unstable mode is weighted but uncontrollable. "
            "Shorten the horizon, or see `controllability(sys)`."
        )
    _require_no_phantom_cost(equation, M, X[0])
    return FiniteHorizonRegulator(G, np.linspace(0, T, len(X)), X, F, equation, transitions)


def _require_no_phantom_cost(equation: Riccati, M: Array, X: Array) -> None:
    """A state that no weight ever sees costs nothing. If it is unstable, rounding can grow into a cost for it."""
    A, _, Q = equation.without_cross_term()
    if is_definite(Q) or is_definite(M):
        return
    form = staircase(A.T, np.hstack([Q, M]))
    unseen, X = form.Z[:, form.dimension :], X / np.outer(form.units, form.units)
    ignored = form.lost_unstable(equation.discrete)
    if ignored.size and size_of(X @ unseen) > RESIDUAL * size_of(X):
        raise LinearSystemError(
            f"The gain is lost in rounding: {the_modes_at(ignored)} not stable and "
            "ignored by the cost, so on this horizon the last digit of Q decides whether it is fought. "
            "Put weight on it, or shorten the horizon."
        )
