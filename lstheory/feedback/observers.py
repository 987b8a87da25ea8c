"""The Luenberger observer and the size of its error."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike, blocks
from ..checks import as_matrix, as_state
from ..display import Row, modes
from ..errors import LinearSystemError
from ..linalg.lyapunov import lyapunov
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..response.noise import Noise, as_noise_input, as_process_noise, as_sensor_noise, noisy_response
from ..response.norms import HinfNorm, hinf_norm
from ..response.time import TimeResponse
from .placement import Role, placing_gain
from .state_feedback import Design

OBSERVER = Role("unobservable", "observer gain", "observability", "outputs")


@dataclass(frozen=True, eq=False, repr=False)
class Estimation(TimeResponse):
    """A response together with the observer's `estimate` of x. `y` is the noisy measurement."""

    estimate: Array

    @property
    def error(self) -> Array:
        """The state less its estimate."""
        return self.x - self.estimate


@dataclass(frozen=True, eq=False, repr=False)
class Observer(Design):
    """The estimator dx̂/dt = Ax̂ + Bu + L(y - Cx̂ - Du), or the same for x̂(k+1).

    Under a disturbance w and sensor noise v, its error e = x - x̂ obeys de/dt = (A - LC)e + B₁w - Lv.
    The `poles` are the eigenvalues of A - LC.
    """

    L: Array
    B1: Array

    @property
    def _dynamics(self) -> Array:
        return self.plant.A - self.L @ self.plant.C

    @property
    def estimator(self) -> StateSpace:
        """The observer as a system from [u; y] to x̂."""
        G = self.plant
        return StateSpace(self._dynamics, np.hstack([G.B - self.L @ G.D, self.L]), dt=G.dt)

    @property
    def disturbance_to_error(self) -> StateSpace:
        """The system from w to e."""
        return StateSpace(self._dynamics, self.B1, dt=self.plant.dt)

    @property
    def noise_to_error(self) -> StateSpace:
        """The system from v to e."""
        return StateSpace(self._dynamics, -self.L, dt=self.plant.dt)

    def error_gain(self) -> HinfNorm:
        """Return the H∞ norm from w to e: the most that ‖e‖ can be for a disturbance of unit energy."""
        self._require_stable("finite gain")
        return hinf_norm(self.disturbance_to_error)

    def error_covariance(self, W: MatrixLike, V: MatrixLike | None = None) -> Array:
        """Return the steady E[eeᵀ] under white noises of intensities W and V, whatever L was designed for.

        It solves (A - LC)P + P(A - LC)ᵀ + B₁WB₁ᵀ + LVLᵀ = 0, or its discrete counterpart.
        """
        W, V = as_process_noise(W, self.B1), as_sensor_noise(V, self.plant)
        self._require_stable("steady covariance")
        return lyapunov(self._dynamics.T, self.B1 @ W @ self.B1.T + self.L @ V @ self.L.T, self.plant.discrete)

    def simulate(
        self,
        t: MatrixLike,
        u: Any = None,
        x0: MatrixLike | None = None,
        *,
        estimate0: MatrixLike | None = None,
        W: MatrixLike | None = None,
        V: MatrixLike | None = None,
        seed: int = 0,
        F: MatrixLike | None = None,
    ) -> Estimation:
        """Run the plant and the observer side by side. There is noise only if W or V is given.

        The noise is that of `simulate_noise`. For one seed, every observer watches the same plant,
        unless a gain `F` closes the loop, and the plant receives Fx̂ + u.
        """
        G = self.plant
        gain = 0 * G.B.T if F is None else as_matrix(F, "F", G.n_inputs, G.n_states, "inputs by states")
        return run_with_observer(self, gain, t, u, x0, estimate0, W, V, seed)

    def _require_stable(self, missing: str) -> None:
        if not self.stable:
            raise LinearSystemError(
                f"The error has no {missing}: the observer's poles {modes(self.poles)} are not all "
                "asymptotically stable, so the error does not die out. Choose stable poles."
            )

    def _heading(self) -> str:
        return "Observer with error dynamics A - LC" + self._warning()

    def _rows(self) -> list[Row]:
        return [Row("L", self.L), Row("poles", modes(self.poles))]


def observer(sys: SystemLike, poles: MatrixLike, B1: MatrixLike | None = None) -> Observer:
    """Return the observer whose error dynamics A - LC have these poles: `place` for (Aᵀ, Cᵀ).

    A disturbance enters through B1, which is B by default.

    >>> observer(([[0, 1], [0, 0]], [0, 1], [1, 0]), [-1, -2]).L.round(9)
    array([[3.],
           [2.]])
    """
    G = as_system(sys)
    F, placed, drift = placing_gain(G.A.T, G.C.T, poles, G.discrete, OBSERVER)
    return Observer(G, placed, -F.T, as_noise_input(B1, G), drift=drift)


def run_with_observer(
    design: Observer,
    F: Array,
    t: MatrixLike,
    u: Any,
    x0: MatrixLike | None,
    estimate0: MatrixLike | None,
    W: MatrixLike | None,
    V: MatrixLike | None,
    seed: int,
) -> Estimation:
    """Simulate the plant under the input Fx̂ + u, in the coordinates [x; e]."""
    G, L, B1, n = design.plant, design.L, design.B1, design.plant.n_states
    A = blocks([[G.A + G.B @ F, -G.B @ F], [np.zeros((n, n)), design._dynamics]])
    joint = StateSpace(A, np.vstack([G.B, 0 * G.B]), np.hstack([G.C + G.D @ F, -G.D @ F]), G.D, G.dt)
    noise = Noise(np.vstack([B1, B1]), as_process_noise(W, B1), np.vstack([0 * L, -L]), as_sensor_noise(V, G))
    start = as_state(x0, "x0", n)
    start = np.concatenate([start, start - as_state(estimate0, "estimate0", n)])
    run = noisy_response(joint, noise, t, u, start, seed, n)
    estimate = run.x[:, :n] - run.x[:, n:]
    return Estimation(run.t, run.x[:, :n], run.y, run.u + estimate @ F.T, estimate, dt=run.dt)
