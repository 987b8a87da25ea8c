"""The linear quadratic Gaussian controller: a regulator that acts on a Kalman filter's estimate."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, MatrixLike, blocks
from ..display import Result, Row, modes
from ..linalg.lyapunov import lyapunov
from ..linalg.spectrum import in_order
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from .kalman import KalmanFilter, kalman_filter
from .observers import Estimation, run_with_observer
from .regulator import Regulator, lqr


@dataclass(frozen=True, eq=False, repr=False)
class LQGController(Result):
    """The law u = Fx̂, with F from the `regulator` and x̂ from the `filter`. Costs are per unit time or step."""

    regulator: Regulator
    filter: KalmanFilter

    @property
    def F(self) -> Array:
        """The regulator's gain, for u = Fx̂."""
        return self.regulator.F

    @property
    def K(self) -> Array:
        """The same gain as MATLAB and python-control write it: u = -Kx̂."""
        return self.regulator.K

    @property
    def L(self) -> Array:
        """The filter's gain."""
        return self.filter.L

    @property
    def poles(self) -> Array:
        """The closed loop's poles: the regulator's and the filter's together."""
        return in_order(np.concatenate([self.regulator.poles, self.filter.poles]))

    @property
    def controller(self) -> StateSpace:
        """The system from y to u. Its sign is built in: close the loop with `feedback_loop(..., sign=1)`."""
        G, F, L = self.regulator.plant, self.F, self.L
        return StateSpace(G.A + G.B @ F - L @ (G.C + G.D @ F), L, F, None, G.dt)

    @property
    def closed_loop(self) -> StateSpace:
        """The system from the noises [w; v] to [x; u], with the state [x; x̂]."""
        G, F, L, B1 = self.regulator.plant, self.F, self.L, self.filter.B1
        A = blocks([[G.A, G.B @ F], [L @ G.C, G.A + G.B @ F - L @ G.C]])
        C = blocks([[np.eye(G.n_states), 0 * G.A], [0 * F, F]])
        return StateSpace(A, blocks([[B1, 0 * L], [0 * B1, L]]), C, None, G.dt)

    @cached_property
    def regulation_cost(self) -> float:
        """trace(XB₁WB₁ᵀ): what the disturbance would cost even if the state were known."""
        return self.regulator.noise_cost(self.filter.W, self.filter.B1)

    @cached_property
    def estimation_cost(self) -> float:
        """trace(RFPFᵀ): the price of acting on an estimate. In discrete time R + BᵀXB stands for R."""
        G, F, X = self.regulator.plant, self.regulator.F, self.regulator.X
        weight = self.regulator.R + G.discrete * G.B.T @ X @ G.B
        return float(np.trace(weight @ F @ self.filter.P @ F.T))

    @property
    def cost(self) -> float:
        """The steady mean of xᵀQx + uᵀRu."""
        return self.regulation_cost + self.estimation_cost

    @property
    def output_covariance(self) -> Array:
        """The steady covariance of Cx + Du, which is y without the sensor's noise."""
        G, L, P, V = self.regulator.plant, self.L, self.filter.P, self.filter.V
        loop, innovation = self.regulator.closed_loop(), V + G.discrete * G.C @ P @ G.C.T
        estimate = lyapunov(loop.A.T, L @ innovation @ L.T, G.discrete)  # the error is uncorrelated with it
        return loop.C @ estimate @ loop.C.T + G.C @ P @ G.C.T

    def simulate(
        self,
        t: MatrixLike,
        x0: MatrixLike | None = None,
        *,
        estimate0: MatrixLike | None = None,
        seed: int = 0,
    ) -> Estimation:
        """Run the closed loop under the noises that it was designed for."""
        W, V = self.filter.W, self.filter.V
        return run_with_observer(self.filter, self.regulator.F, t, None, x0, estimate0, W, V, seed)

    def _heading(self) -> str:
        return "LQG controller u = Fx̂"

    def _rows(self) -> list[Row]:
        return [
            Row("F", self.F),
            Row("L", self.L),
            Row("poles", modes(self.poles)),
            Row("cost", self.cost),
        ]


def lqg(
    sys: SystemLike, Q: MatrixLike, R: MatrixLike, W: MatrixLike, V: MatrixLike, B1: MatrixLike | None = None
) -> LQGController:
    """Return the controller from y to u that minimizes the steady mean of xᵀQx + uᵀRu.

    The arguments are those of `lqr` and `kalman_filter`. In discrete time it is the best of the
    controllers whose u(k) uses y up to k - 1.

    >>> round(lqg((0, 1, 1), Q=1, R=1, W=1, V=1).cost, 9)
    2.0
    """
    G = as_system(sys)
    return LQGController(lqr(G, Q, R), kalman_filter(G, W, V, B1))
