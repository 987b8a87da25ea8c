"""The linear quadratic regulator."""

from dataclasses import dataclass
from typing import overload

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_numbers, as_state
from ..display import Row, modes
from ..errors import LinearSystemError
from ..linalg.riccati import Wording, stabilizing_solution
from ..linalg.spectrum import in_branches
from ..models.reading import SystemLike, as_system
from ..response.noise import as_noise_input, as_process_noise
from .finite_horizon import FiniteHorizonRegulator, finite_horizon_regulator
from .state_feedback import StateFeedback
from .weights import regulator_equation

REGULATOR = Wording(
    unreachable="No regulator stabilizes this plant: {modes} uncontrollable and not stable, so (A, B) is "
    "not stabilizable. See `controllability(sys)`.",
    unweighted="No stabilizing regulator is optimal: {modes} on {boundary} and undetectable through Q, so "
    "the cost gives no reason to damp that motion. Put weight on a state that shows it.",
)


@dataclass(frozen=True, eq=False, repr=False)
class Regulator(StateFeedback):
    """The optimal law u = Fx for the weights `Q`, `R` and `S`, with the Riccati solution `X`."""

    X: Array
    Q: Array
    R: Array
    S: Array

    def cost(self, x0: MatrixLike) -> float:
        """Return x₀ᵀXx₀: the whole cost from the state x0, without noise."""
        x = as_state(x0, "x0", len(self.X))
        return float(x @ self.X @ x)

    def noise_cost(self, W: MatrixLike, B1: MatrixLike | None = None) -> float:
        """Return trace(XB₁WB₁ᵀ): the mean cost per unit time, or per step, under white noise of intensity W."""
        B1 = as_noise_input(B1, self.plant)
        return float(np.trace(B1.T @ self.X @ B1 @ as_process_noise(W, B1)))

    def locus(self, scales: MatrixLike) -> Array:
        """Return the optimal poles when R is multiplied by each of the `scales`, a row for each.

        Each column follows one branch. The regulator has no cross weight.
        """
        G, factors = self.plant, as_numbers(scales, "scales").ravel()
        if not factors.size or (factors <= 0).any() or self.S.any():
            raise LinearSystemError("The locus needs positive scales of R, and no cross weight S.")
        if G.discrete:
            points = np.array([lqr(G, self.Q, scale * self.R).poles for scale in factors])
        else:
            # The optimal poles are the stable half of the Hamiltonian's eigenvalues, so X is not needed.
            n = G.n_states
            H = np.empty((len(factors), 2 * n, 2 * n))
            H[:, :n, :n], H[:, n:, :n], H[:, n:, n:] = G.A, -self.Q, -G.A.T
            H[:, :n, n:] = -G.B @ np.linalg.solve(self.R, G.B.T) / factors[:, None, None]
            points = np.sort_complex(np.linalg.eigvals(H))[:, :n]
        return in_branches(points)

    def _heading(self) -> str:
        return "Linear quadratic regulator u = Fx"

    def _rows(self) -> list[Row]:
        return [Row("F", self.F), Row("X", self.X), Row("poles", modes(self.poles))]


@overload
def lqr(sys: SystemLike, Q: MatrixLike, R: MatrixLike, S: MatrixLike | None = None) -> Regulator: ...


@overload
def lqr(
    sys: SystemLike,
    Q: MatrixLike,
    R: MatrixLike,
    S: MatrixLike | None = None,
    *,
    horizon: float,
    terminal_weight: MatrixLike | None = None,
) -> FiniteHorizonRegulator: ...


def lqr(
    sys: SystemLike,
    Q: MatrixLike,
    R: MatrixLike,
    S: MatrixLike | None = None,
    *,
    horizon: float | None = None,
    terminal_weight: MatrixLike | None = None,
) -> Regulator | FiniteHorizonRegulator:
    """Return the law u = Fx that minimizes the integral, or the sum, of xᵀQx + 2xᵀSu + uᵀRu.

    Without a `horizon` the cost runs for ever, and F is the best of the gains that stabilize. With
    one it runs until that time T, x(T)ᵀMx(T) is added for the `terminal_weight` M, and F varies in time.

    >>> lqr((0, 1), Q=4, R=1)
    Linear quadratic regulator u = Fx
      F = [-2]
      X = [2]
      poles = -2
    """
    G = as_system(sys)
    equation = regulator_equation(G, Q, R, S)
    if horizon is not None:
        return finite_horizon_regulator(G, equation, horizon, terminal_weight)
    if terminal_weight is not None:
        raise LinearSystemError("A terminal weight needs a final time: give the `horizon` too.")
    solution = stabilizing_solution(equation, REGULATOR)
    return Regulator(G, solution.poles, solution.F, solution.X, equation.Q, equation.R, equation.S)
