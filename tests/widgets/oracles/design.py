"""Oracles for the panels of feedback design and model reduction."""

import control
import numpy as np
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from lstheory import plants
from tests.peer import peer_model

A, B, C = np.array([[0, 1], [0, -0.1]]), np.array([[0.0], [1.0]]), np.array([[1.0, 0.0]])


def pole_placement(result, centre, spread, kind):
    product = centre**2 + spread**2 * (1 if "j" in kind else -1)
    if abs(product) < 1e-12:  # a pole at the origin leaves no reference gain
        return False
    assert_allclose(result.F, [[-product, 2 * centre + 0.1]], atol=1e-9)
    return True


def observer_poles(result, centre, spread, kind, V):
    product = centre**2 + spread**2 * (1 if "j" in kind else -1)
    assert_allclose(np.poly(A - result.L @ C), [1, -2 * centre, product], atol=1e-9)
    return True


def riccati_horizon(result, horizon, terminal):
    def backwards(_, entries):
        X = entries.reshape(2, 2)
        return (A.T @ X + X @ A - X @ B @ B.T @ X + C.T @ C).ravel()

    flow = solve_ivp(backwards, (0, horizon), terminal * np.eye(2).ravel(), rtol=1e-10, atol=1e-12)
    assert_allclose(result.X[0].ravel(), flow.y[:, -1], rtol=1e-7)
    return True


def lqr_weights(result, q1, q2, R):
    assert_allclose(result.K, control.lqr(A, B, np.diag([q1, q2]), R)[0], rtol=1e-8)
    return True


def kalman_covariances(result, W, V, true_W, true_V):
    L, P, _ = control.lqe(A, B, C, W, V)
    assert_allclose(result.L, L, rtol=1e-8)
    assert_allclose(result.P, P, rtol=1e-8)
    return True


def lqg_separation(result, q, ratio):
    return lqr_weights(result.regulator, q, 0, 1) and kalman_covariances(result.filter, 1, 1 / ratio, None, None)


def truncation_order(result, order, method):
    if method == "modal" and order % 2:
        return False
    full, small = peer_model(plants.flexible_structure()), peer_model(result.system)
    assert small.nstates == order
    if order in (0, full.nstates):  # nothing is left, or everything
        assert_allclose(result.system(0.5j), full(0.5j) * bool(order), rtol=1e-9)
        return True
    assert control.hsvd(full)[order].real <= control.linfnorm(full - small)[0] <= result.error_bound * (1 + 1e-6)
    if method == "modal":
        kept = [omega for omega, _, _ in plants.FLEXIBLE_MODES[: order // 2]]
        assert_allclose(np.sort(np.abs(small.poles()))[::2], kept)
    else:
        assert_allclose(control.hsvd(small), control.hsvd(full)[:order], rtol=1e-5)
    return True
