"""The Lyapunov function against simulated motions and closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import eigvalsh, expm

import lstheory as ls
from tests.systems import random_system


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("seed", range(4))
def test_the_rate_and_the_bound_hold_along_every_motion(seed, dt):
    G, rng = random_system(seed, 4, dt=dt), np.random.default_rng(seed)
    M, x = rng.standard_normal((4, 4)), rng.standard_normal((6, 4))
    found = ls.lyapunov_certificate(G, Q := M @ M.T + np.eye(4))
    change = found.V(x @ G.A.T) - found.V(x) if dt else 2 * ((x @ found.P) * (x @ G.A.T)).sum(axis=1)
    assert found
    assert_allclose(found.rate(x), change)
    assert found.V(x[0]) == pytest.approx(x[0] @ found.P @ x[0])
    mu = eigvalsh(Q, found.P)[0]
    assert found.decay_rate == pytest.approx(-np.log(1 - mu) / (2 * dt) if dt else mu / 2)
    assert found.overshoot == pytest.approx(np.linalg.cond(found.P) ** 0.5)
    for k in range(40):
        Phi = np.linalg.matrix_power(G.A, k) if dt else expm(G.A * k / 10)
        assert np.linalg.norm(Phi, 2) <= found.overshoot * np.exp(-found.decay_rate * k / 10)


def test_the_bound_is_tight_for_a_normal_matrix():
    assert ls.lyapunov_certificate([[-2, 5], [-5, -2]]).decay_rate == pytest.approx(2)
    assert ls.lyapunov_certificate([[0, 0.1], [-0.1, 0]], discrete=True).decay_rate == pytest.approx(np.log(10))
    assert ls.lyapunov_certificate(0, discrete=True).decay_rate == np.inf


@pytest.mark.parametrize("dt", [None, 1])
@pytest.mark.parametrize("seed", range(4))
def test_p_has_a_negative_eigenvalue_for_each_growing_mode(seed, dt):
    G = random_system(seed, 5, dt=dt, stable=False)
    found, poles = ls.lyapunov_certificate(G), np.linalg.eigvals(G.A)
    assert not found
    assert found.growing == (eigvalsh(found.P) < 0).sum() == (abs(poles) > 1 if dt else poles.real > 0).sum()
    assert (found.decay_rate, found.overshoot) == (None, None)
    assert "escapes" in repr(found)


@pytest.mark.parametrize(
    ("A", "Q", "message"),
    [([[0, 1], [-1, 0]], None, "add to 0"), (np.diag([1, -1]), None, "classify_stability"), (-1, 0, "Q must be")],
)
def test_refusals(A, Q, message):
    with pytest.raises(ls.LinearSystemError, match=message):
        ls.lyapunov_certificate(A, Q)
