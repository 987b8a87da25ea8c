"""The change of coordinates that balances a system."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.coordinates import badly_scaled
from tests.peer import peer_model
from tests.planted import assert_similar
from tests.systems import random_system


@pytest.mark.parametrize("dt", [None, 1])
def test_the_transform_makes_both_gramians_one_diagonal_matrix(dt):
    G = random_system(0, 4, 2, 3, dt, feedthrough=True)
    found = ls.balanced_realization(G)
    Q, sigma = found.transform, np.diag(found.hankel_values)
    assert_allclose(Q @ sigma @ Q.T, control.gram(peer_model(G), "c"), atol=1e-10)
    assert_allclose(Q.T @ control.gram(peer_model(G), "o") @ Q, sigma, atol=1e-10)
    for each in (G, badly_scaled(G)):
        assert_similar(each, ls.balanced_realization(each))


def test_a_nonminimal_system_has_a_tall_transform():
    A = [[2, -4, 4, -2], [-1, 1, -4, 2], [3, -1, 1, -3], [14, -14, 20, -15]]
    G = ls.StateSpace(A, [0, 1, 1, 0], [1, 0, 1, 0])
    found, seen = ls.balanced_realization(G), control.obsv(G.A, G.C)
    Q, new = found.transform, found.system
    assert_allclose(found.hankel_values, [0.2805883087256024, 0.013921642058935766, 0, 0])
    assert Q.shape == (4, 2)
    assert_allclose(seen @ np.hstack([G.A @ Q - Q @ new.A, G.B - Q @ new.B]), 0, atol=1e-9)
    for minimal in (new, ls.kalman_decomposition(G).minimal):
        assert_allclose(minimal(1j), (1j + 8) / (-1 + 8j + 15))


def test_rounding_does_not_choose_among_states_with_equal_values():
    G, rng = ls.realize(ls.TransferFunction([1, -3, 2], [1, 3, 2])), np.random.default_rng(0)
    found = ls.balanced_realization(G)
    assert_allclose(found.hankel_values, [1, 1])
    assert_allclose(G.A @ found.transform, found.transform @ found.system.A, atol=1e-12)
    assert found.truncate(1).system.A.item() < 0
    for _ in range(5):
        nudged = ls.StateSpace(G.A * (1 + 1e-15 * rng.standard_normal((2, 2))), G.B, G.C, G.D)
        assert_allclose(ls.balanced_realization(nudged).transform, found.transform, atol=1e-10)
