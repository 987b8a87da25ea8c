"""The steady-state Kalman filter."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike, symmetric_part
from ..checks import as_definite
from ..display import Row, modes
from ..linalg.riccati import Wording, stabilizing_solution
from ..linalg.riccati_equation import Riccati
from ..models.reading import SystemLike, as_system
from ..response.noise import as_noise_input, as_process_noise
from .observers import Observer

FILTER = Wording(
    unreachable="No filter has a bounded error: {modes} unobservable and not stable, so (A, C) is not "
    "detectable. Add a sensor, or see `observability(sys)`.",
    unweighted="No stable filter is optimal: {modes} on {boundary} and out of the process noise's reach, so "
    "the best gain for that motion fades to zero. Let W, through B1, disturb it.",
)


@dataclass(frozen=True, eq=False, repr=False)
class KalmanFilter(Observer):
    """The best observer for the noises `W` and `V`. If they are the true ones, its error has covariance `P`.

    For other noises the true covariance is `error_covariance(W, V)`.
    """

    P: Array
    W: Array
    V: Array

    def _heading(self) -> str:
        return "Kalman filter with error dynamics A - LC"

    def _rows(self) -> list[Row]:
        return [Row("L", self.L), Row("P", self.P), Row("poles", modes(self.poles))]


def kalman_filter(sys: SystemLike, W: MatrixLike, V: MatrixLike, B1: MatrixLike | None = None) -> KalmanFilter:
    """Return the observer of least error for dx/dt = Ax + Bu + B₁w, y = Cx + Du + v. B1 defaults to B.

    The noises are white and uncorrelated, with intensities W and V. L = PCᵀV⁻¹, where
    AP + PAᵀ - PCᵀV⁻¹CP + B₁WB₁ᵀ = 0. In discrete time this is the predictor: x̂(k) uses y up to
    k - 1, and L = APCᵀ(CPCᵀ + V)⁻¹.

    >>> kalman_filter((0, 1, 1), W=4, V=1).L
    array([[2.]])
    """
    G = as_system(sys)
    B1 = as_noise_input(B1, G)
    W = as_process_noise(W, B1)
    V = as_definite(V, "V", G.n_outputs, "output", "the filter needs some noise on every sensor")
    dual = Riccati(G.A.T, G.C.T, symmetric_part(B1 @ W @ B1.T), V, np.zeros(G.C.T.shape), G.discrete)
    solution = stabilizing_solution(dual, FILTER)
    return KalmanFilter(G, solution.poles, -solution.F.T, B1, solution.X, W, V)
