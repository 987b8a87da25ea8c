"""Oracles for the panels of nonlinear and time-varying stability."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp
from scipy.optimize import brentq, minimize_scalar

PULL = 9.81


def _pendulum_level(P, q):
    """With g = 9.81(θ - sin θ), V' = -qθ² - ω² + 2g(p₁₂θ + p₂₂ω), so V' ≥ 0 on an interval of ω for each θ."""

    def least_V(angle):
        g = PULL * (angle - np.sin(angle))
        square = (g * P[1, 1]) ** 2 + 2 * g * P[0, 1] * angle - q * angle**2
        half = np.sqrt(np.maximum(square, 0))
        rate = np.clip(-P[0, 1] * angle / P[1, 1], g * P[1, 1] - half, g * P[1, 1] + half)
        return np.where(square >= 0, P[0, 0] * angle**2 + 2 * P[0, 1] * angle * rate + P[1, 1] * rate**2, np.inf)

    angles = np.linspace(0.01, np.pi, 2001)
    for _ in range(4):
        k = least_V(angles).argmin()
        angles = np.linspace(angles[k - 1], angles[min(k + 1, 2000)], 2001)
    return least_V(angles).min()


def region_of_attraction(result, angle, rate, weight, damping):
    b, cross = float(damping), weight / (2 * PULL)
    corner = (0.5 + cross) / b
    P = np.array([[PULL * corner + b * cross, cross], [cross, corner]])
    assert_allclose(result.P, P, rtol=1e-9)
    assert_allclose(result.level, _pendulum_level(P, weight), rtol=1e-7)

    def motion(x0, t):
        def f(_, x):
            return [x[1], -PULL * np.sin(x[0]) - b * x[1]]

        return solve_ivp(f, (0, t[-1]), x0, "DOP853", t, rtol=1e-11, atol=1e-12).y.T

    start = [np.radians(angle), rate]
    balanced = angle % 360 == 180 and rate == 0
    assert_allclose(result.run.x, [start] * len(result.run.t) if balanced else motion(start, result.run.t), atol=1e-6)
    for edge, saddle in zip(result.edges, (-np.pi, np.pi), strict=True):
        assert ((edge @ P * edge).sum(axis=1) >= result.level).all()
        on_it = edge[np.abs(np.abs(edge[:, 1]) - 5).argmin()]
        assert np.hypot(*(motion(on_it, np.linspace(0, 3, 31)) - [saddle, 0]).T).min() < 5e-3
    return True


def uniform_stability(result, start, system):
    def norm(tau):
        shear = abs(tau * (2 * start + tau) / 2)
        return {
            "[−1 t; 0 −1]": np.exp(-tau) * (shear + np.hypot(shear, 2)) / 2,
            "−1/(1 + t)": (1 + start) / (1 + start + tau),
            "[−1 t; −t −1]": np.exp(-tau),
        }[system]

    (row,) = np.flatnonzero(result.starts == start)
    assert_allclose(result.norms[row], norm(result.elapsed), rtol=1e-9)
    top = minimize_scalar(lambda tau: -norm(tau), bounds=(0, 3), options={"xatol": 1e-10})
    assert_allclose(result.peaks[row], max(-top.fun, 1), rtol=1e-7)
    assert_allclose(
        result.settling_times[row],
        brentq(lambda tau: norm(tau) - 0.5, top.x if -top.fun > 1 else 0, 20 + 2 * start),
        rtol=1e-7,
    )
    return True
