"""Building, evaluating and indexing a state-space model."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
from tests.coordinates import badly_scaled
from tests.peer import peer_model
from tests.systems import random_system


def test_defaults_and_independence_from_the_given_arrays():
    A = np.eye(2)
    G = ls.StateSpace(A, [0, 1])
    A[0, 0] = 7
    assert_array_equal(np.hstack([G.A, G.C, G.D]), np.hstack([np.eye(2), np.eye(2), np.zeros((2, 1))]))
    assert (G.n_states, G.n_inputs, G.n_outputs, G.dt) == (2, 1, 2, None)


def test_a_model_without_states_is_its_feedthrough():
    assert_array_equal(ls.StateSpace([], [], [], [[1, 2]])(3j), [[1, 2]])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([[1, 2]], 1), "A must be square"),
        ((np.eye(2), [1, 2, 3]), "B must have 2 rows"),
        ((np.eye(2), [1, 2], [[1], [2]]), "C must have 2 columns"),
        ((np.eye(2), np.eye(2), np.eye(2), 1), "D must be 2 × 2"),
        ((1, np.nan), "B is NaN"),
        ((1, 1, 1, 0, 0), "None for continuous time"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.StateSpace(*arguments)


@pytest.mark.parametrize("disguise", [ls.as_system, badly_scaled])
def test_values_match_the_peer(disguise):
    G, points = random_system(0, 6, 2, 3, feedthrough=True), np.array([0, 1j, 2 - 3j, 1e6j])
    assert_allclose(disguise(G)(points), np.moveaxis(peer_model(G)(points), -1, 0), rtol=1e-10)


@pytest.mark.parametrize("poles", [[-1] * 6, [-1, -2, -3, -4, -5, -6]], ids=["defective", "distinct"])
def test_a_steep_roll_off_keeps_its_digits(poles):
    s = 1j * np.logspace(-2, 5, 15)
    G = ls.realize(ls.TransferFunction(1, np.poly(poles)))
    assert_allclose(G(s).ravel(), 1 / np.prod(s[:, None] - poles, axis=1), rtol=1e-9)


def test_a_hidden_mode_has_a_value_and_a_pole_has_none():
    G = ls.StateSpace(np.diag([0, -2]), [0, 1], [1, 1])
    assert_allclose(G(0), [[0.5]])
    with pytest.raises(ls.LinearSystemError, match="pole at -2"):
        G([1, -2])


def test_indexing_picks_outputs_and_inputs():
    G = random_system(1, 3, 2, 3, feedthrough=True)
    assert_allclose(G[[2, 0], -1](1j), G(1j)[[2, 0], 1:])
    assert_allclose(G[1:, :](1j), G(1j)[1:])
    with pytest.raises(ls.LinearSystemError, match="no channel"):
        G[3, 0]
    with pytest.raises(ls.LinearSystemError, match="two indices"):
        G[0]
