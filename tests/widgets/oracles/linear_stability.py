"""Oracles for the panels of Lyapunov equations, matrix inequalities and the H-infinity norm."""

import control
import numpy as np
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar

from lstheory import plants
from tests.peer import assert_same_roots, peer_model


def lyapunov_ellipses(result, c, q, k, r, x1, x2):
    if c == 0 or k == 0:  # two eigenvalues add to 0
        assert result is None
        return True
    p12 = 1 / (2 * k)
    p22 = (q / 2 + p12) / c
    assert_allclose(result.P, [[k * p22 + c * p12 - r * q**0.5, p12], [p12, p22]], rtol=1e-9, atol=1e-11)
    assert bool(result) == (c > 0 and k > 0)
    return True


def lmi_stabilization(result, alpha, x1, plant, x2):
    if plant == "pendulum":  # X = I + vvᵀ with 2X₁₂ + 2αX₁₁ = -1, and w = v₁²
        least = minimize_scalar(lambda w: w + (alpha * (1 + w) + 0.5) ** 2 / w, bounds=(0.01, 2))
        trace = 2 + least.fun
    elif alpha < 2:
        trace = 1 + max(1, 1 / (4 - 2 * alpha))
    else:
        return False
    assert_allclose(np.trace(result.X), trace, rtol=1e-6)
    loop = result.plant.A + result.plant.B @ result.F + alpha * np.eye(2)
    assert np.linalg.eigvalsh(loop @ result.X + result.X @ loop.T).max() <= -1 + 1e-5
    return True


def hinf_bisection(result, gamma, samples, steps):
    G = plants.flexible_structure()
    assert bool(result) == (control.linfnorm(peer_model(G))[0] < gamma)
    H = np.block([[G.A, G.B @ G.B.T / gamma**2], [-G.C.T @ G.C, -G.A.T]])
    values = np.linalg.eigvals(H)
    assert_same_roots(result.eigenvalues, values)
    assert len(result.crossings) == ((np.abs(values.real) < 1e-9) & (values.imag > 0)).sum()
    assert_allclose([abs(peer_model(G)(1j * omega)) for omega in result.crossings], gamma, rtol=1e-7)
    return True
