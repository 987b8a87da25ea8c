"""The statistics of simulated noise."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import expm, solve_continuous_lyapunov

import lstheory as ls
from tests.systems import random_system

SAMPLES = 40_000
W = np.array([[2.0, 0.5], [0.5, 1.0]])


def assert_white_with_covariance(samples, expected):
    """Allow five standard errors of the mean of independent Gaussian products."""
    spread = np.sqrt(np.outer(expected.diagonal(), expected.diagonal()) / len(samples))
    assert (np.abs(samples.T @ samples / len(samples) - expected) < 5 * np.sqrt(2) * spread).all()
    assert (np.abs(samples[1:].T @ samples[:-1] / len(samples)) < 5 * spread).all()


@pytest.mark.parametrize("h", [1e-4, 0.1, 2, 500])
def test_each_step_keeps_the_lyapunov_covariance(h):
    G, V = random_system(0, 3, 2, 2), np.array([[0.3, -0.1], [-0.1, 0.2]])
    response = ls.simulate_noise(G, h * np.arange(SAMPLES), W, V)
    P, Phi = solve_continuous_lyapunov(G.A, -G.B @ W @ G.B.T), expm(G.A * h)
    assert_white_with_covariance(response.x[1:] - response.x[:-1] @ Phi.T, P - Phi @ P @ Phi.T)
    assert_white_with_covariance(response.y - response.x @ G.C.T, V / h)


@pytest.mark.parametrize("h", [1e-5, 10])
def test_integrated_brownian_motion(h):
    x = ls.simulate_noise(([[0, 1], [0, 0]], [0, 1]), h * np.arange(SAMPLES), 1).x
    kicks = x[1:] - x[:-1] @ np.array([[1, 0], [h, 1]])
    assert_white_with_covariance(kicks, np.array([[h**3 / 3, h**2 / 2], [h**2 / 2, h]]))


def test_discrete_covariances_are_not_scaled_by_the_step():
    G, B1 = random_system(1, 2, dt=0.01), np.array([[1, 0], [1, 2]])
    response = ls.simulate_noise(G, 0.01 * np.arange(SAMPLES), W, 4, B1)
    assert_white_with_covariance(response.x[1:] - response.x[:-1] @ G.A.T, B1 @ W @ B1.T)
    assert_white_with_covariance(response.y - response.x @ G.C.T, np.array([[4.0]]))


def test_a_seed_fixes_the_sample_and_noise_adds_to_the_forced_response():
    G, t = random_system(2, 3), np.linspace(0, 5, 51)
    noise = ls.simulate_noise(G, t, 1, 1, seed=3).y
    forced = ls.simulate(G, t, np.sin, [1, 2, 3]).y
    assert_allclose(ls.simulate_noise(G, t, 4, 4, u=np.sin, x0=[1, 2, 3], seed=3).y, forced + 2 * noise)
    assert_array_equal(ls.simulate_noise(G, t, None, u=np.sin, x0=[1, 2, 3]).y, forced)
    assert not np.allclose(ls.simulate_noise(G, t, 1, 1, seed=4).y, noise)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"t": [0, 1, 3]}, "evenly spaced"),
        ({"W": -1}, "W must be positive semidefinite"),
        ({"V": np.eye(2)}, "V must be 1 × 1"),
        ({"B1": np.eye(2)}, "B1 must have 1 row"),
        ({"seed": -1}, "seed must be a whole number"),
        ({"sys": (1, 1), "t": [0, 1000]}, "outgrows floating point"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.simulate_noise(**{"sys": (-1, 1), "t": [0, 1], "W": 1} | changes)
