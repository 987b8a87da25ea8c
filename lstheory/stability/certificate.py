"""The quadratic Lyapunov function of a linear system, and what it proves."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_triangular

from ..arrays import Array, MatrixLike
from ..checks import as_definite, as_numbers, as_state, is_definite
from ..display import Result, Row, counted
from ..errors import LinearSystemError
from ..linalg.lyapunov import lyapunov
from ..linalg.spectrum import margins
from ..models.reading import SystemLike
from ..tolerances import EPS, ROUNDING
from .dynamics import as_dynamics


@dataclass(frozen=True, eq=False, repr=False)
class LyapunovCertificate(Result):
    """V(x) = xᵀPx, which falls at the rate xᵀQx along every motion. True if P is positive definite.

    Then |x(t)| ≤ overshoot · exp(-decay_rate · t) |x(0)|, with t = k dt in discrete time. Otherwise these two are
    None, and P has one negative eigenvalue for each of the `growing` modes.
    """

    P: Array
    Q: Array
    growing: int
    decay_rate: float | None
    overshoot: float | None

    def __bool__(self) -> bool:
        return not self.growing

    def V(self, x: MatrixLike) -> float | Array:
        """Return xᵀPx for a state, or for each row of a trajectory."""
        return _quadratic_form(self.P, x)

    def rate(self, x: MatrixLike) -> float | Array:
        """Return dV/dt, or V(Ax) - V(x) in discrete time, for a state or each row of a trajectory. It is -xᵀQx."""
        return _quadratic_form(-self.Q, x)

    def _heading(self) -> str:
        if self:
            return "Asymptotically stable: P is positive definite, and V = xᵀPx falls along every motion"
        kind = "negative definite" if self.growing == len(self.P) else "indefinite"
        return (
            f"Unstable: P is {kind}, with {counted(self.growing, 'negative eigenvalue')}, and A has as many growing "
            "modes. V = xᵀPx still falls, so from any state with V < 0 it falls without bound and the state escapes"
        )

    def _rows(self) -> list[Row]:
        bounds = [Row("decay rate", self.decay_rate), Row("overshoot", self.overshoot)] if self else []
        return [Row("P", self.P), *bounds]


def lyapunov_certificate(
    sys: SystemLike | MatrixLike, Q: MatrixLike | None = None, discrete: bool = False
) -> LyapunovCertificate:
    """Solve AᵀP + PA + Q = 0, or AᵀPA - P + Q = 0, for a Q ≻ 0 that defaults to I. `sys` may be a bare A.

    P ≻ 0 exactly when A is asymptotically stable. With μ the least value of xᵀQx/xᵀPx, the decay rate is μ/2, or
    -ln(1 - μ)/(2 dt), and the overshoot is √(λmax(P)/λmin(P)).

    >>> found = lyapunov_certificate([[-1, 0], [0, -4]])
    >>> bool(found), found.V([2, 0]), round(found.decay_rate, 9), round(found.overshoot, 9)
    (True, 2.0, 1.0, 2.0)
    """
    G = as_dynamics(sys, discrete)
    n = G.n_states
    if not n:
        return LyapunovCertificate(G.A, G.A, 0, math.inf, 1.0)
    Q = np.eye(n) if Q is None else as_definite(Q, "Q", n, "state", "V would not fall at every state")
    try:
        P = lyapunov(G.A, Q, G.discrete)
    except LinearSystemError as refusal:
        raise LinearSystemError(f"{refusal} For a verdict without P, use `classify_stability`.") from None
    growing = int((margins(np.linalg.eigvals(G.A), G.discrete) < 0).sum())
    if not _has_inertia(P, growing):
        raise LinearSystemError(
            "P is so ill-conditioned that rounding error decides its sign. Rescale the states, choose a Q that "
            "suits their units, or use `classify_stability`."
        )
    if growing:
        return LyapunovCertificate(P, Q, growing, None, None)
    # Only largest singular values are used, since they keep their digits however badly P is scaled.
    root = np.linalg.cholesky(P)
    mu = np.linalg.norm(solve_triangular(np.linalg.cholesky(Q), root, lower=True), 2) ** -2.0
    overshoot = np.linalg.norm(root, 2) * np.linalg.norm(solve_triangular(root, np.eye(n), lower=True), 2)
    if G.dt is None:
        decay_rate = mu / 2
    else:  # 1 - μ is the largest V(Ax)/V(x), which is found as such where the difference would cancel
        kept = np.linalg.norm(solve_triangular(root, G.A.T @ root, lower=True), 2)
        decay_rate = (-math.log1p(-mu) / 2 if mu < 0.5 else -math.log(kept) if kept else math.inf) / G.dt
    return LyapunovCertificate(P, Q, 0, float(decay_rate), float(overshoot))


def _has_inertia(P: Array, negative: int) -> bool:
    """Tell whether P has this many negative eigenvalues, as the inertia theorem says that it must."""
    if not negative:
        return is_definite(P)
    units = np.sqrt(np.maximum(np.abs(P.diagonal()), EPS * np.abs(P).max(axis=0)))
    values = np.linalg.eigvalsh(P / np.outer(units, units))
    error = ROUNDING * np.abs(values).max()
    return bool((values < -error).sum() <= negative <= (values < error).sum())


def _quadratic_form(M: Array, x: MatrixLike) -> float | Array:
    states = as_numbers(x, "x")
    if states.ndim == 2 and states.shape[1] == len(M):
        return ((states @ M) * states).sum(axis=1)
    state = as_state(states, "x", len(M))
    return float(state @ M @ state)


def level_curves(P: Array, level: float, radius: float) -> list[Array]:
    """Return the branches of xᵀPx = level ≠ 0 in the plane, a row for each point, out to `radius` at least."""
    values, axes = np.linalg.eigh(P / level)
    if values[1] <= 0:
        return []
    lengths = np.maximum(np.abs(values), EPS * values[1]) ** -0.5
    if values[0] > 0:
        # A long ellipse is sampled evenly over the part that is in view, and its far ends are left out.
        angle = np.linspace(-1, 1, 61) * np.arcsin(min(radius / lengths[0], 1))
        branch = np.column_stack([np.sin(angle), np.cos(angle)])
    else:
        angle = np.linspace(-1, 1, 61) * np.arcsinh(radius / np.hypot(*lengths))
        branch = np.column_stack([np.sinh(angle), np.cosh(angle)])
    return [sign * (branch * lengths) @ axes.T for sign in (1, -1)]
