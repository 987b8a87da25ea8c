"""The fast modal sum is accurate wherever it gives a value."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

import lstheory as ls
from lstheory.linalg.resolvent import Resolvent
from tests.coordinates import badly_scaled
from tests.systems import random_system

POINTS = 1j * np.logspace(-4, 4, 81)


@pytest.mark.parametrize("gap", [0, 1e-8, 1e-5, 1e-2, 1, 100])
@pytest.mark.parametrize("n", [2, 4, 8])
def test_a_chain_of_close_poles_keeps_its_digits_far_into_the_roll_off(n, gap):
    poles = -1 - gap * np.arange(n)
    G = badly_scaled(ls.StateSpace(np.diag(poles) + np.eye(n, k=1), np.eye(n)[-1], np.eye(n)[0]))
    expected = 1 / (POINTS[:, None] - poles).prod(axis=1)
    assert_allclose(ls.frequency_response(G, POINTS.imag).values.ravel(), expected, rtol=1e-10)


@pytest.mark.parametrize("rate", [1e-160, 1e-60, 1e60, 1e160])
def test_the_unit_of_time_does_not_matter(rate):
    found = Resolvent(-rate * np.diag([1.0, 2.0]), np.full((2, 1), rate), np.ones((1, 2)), np.zeros((1, 1)))
    assert_allclose(found(rate * POINTS).ravel(), 1 / (POINTS + 1) + 1 / (POINTS + 2), rtol=1e-10)


def test_a_large_dense_system_seldom_needs_elimination():
    G = random_system(0, 100, 2, 2)
    expected = [G.C @ np.linalg.solve(s * np.eye(100) - G.A, G.B) for s in POINTS]
    resolvent = Resolvent(G.A, G.B, G.C, G.D)
    assert np.isnan(resolvent.by_modes(POINTS)).any(axis=(1, 2)).mean() < 0.1
    assert_allclose(resolvent(POINTS), expected, rtol=1e-10)


def test_a_channel_that_is_zero_needs_no_elimination():
    values = Resolvent(-np.diag([1.0, 2.0]), np.eye(2), np.eye(2), np.zeros((2, 2))).by_modes(POINTS)
    assert_allclose(values, np.eye(2) / (POINTS[:, None, None] + [1, 2]))


def resonant_system(pairs, inputs):
    """Lightly damped modes in dense coordinates, whose terms cancel between the resonances."""
    rng = np.random.default_rng(1)
    A = block_diag(*([[-w / 200, w], [-w, -w / 200]] for w in np.geomspace(0.1, 100, pairs)))
    T = np.eye(2 * pairs) + rng.normal(size=A.shape) / np.sqrt(len(A))
    B, C = rng.normal(size=(len(A), inputs)), rng.normal(size=(3, len(A)))
    return ls.StateSpace(np.linalg.solve(T, A @ T), B, C, rng.normal(size=(3, inputs)))


@pytest.mark.parametrize("inputs", [1, 2])
def test_refinement_spares_a_large_system_elimination_and_agrees_with_it(inputs, monkeypatch):
    G, points = resonant_system(40, inputs), 1j * np.geomspace(0.1, 100, 200)
    expected = [G.C @ np.linalg.solve(s * np.eye(80) - G.A, G.B) + G.D for s in points]
    resolvent = Resolvent(G.A, G.B, G.C, G.D)
    assert np.isnan(resolvent.by_modes(points)).any(axis=(1, 2)).sum() > 20
    monkeypatch.setattr(resolvent, "_by_elimination", lambda _: pytest.fail("A point was left to elimination."))
    assert_allclose(resolvent(points), expected, rtol=1e-9)


def test_refinement_leaves_a_steep_roll_off_to_elimination():
    poles, n = -np.arange(1.0, 21), 20
    G = ls.StateSpace(np.diag(poles) + np.eye(n, k=1), np.eye(n)[-1], np.eye(n)[0])
    assert_allclose(
        Resolvent(G.A, G.B, G.C, G.D)(POINTS).ravel(), 1 / (POINTS[:, None] - poles).prod(axis=1), rtol=1e-10
    )


def test_a_pole_of_a_large_system_is_not_refined_into_a_value():
    G = ls.StateSpace(-np.diag(np.arange(40.0)), np.ones(40), np.ones(40))
    values = Resolvent(G.A, G.B, G.C, G.D)(np.array([0j, 1j])).ravel()
    assert np.isnan(values[0])
    assert_allclose(values[1], (1 / (1j + np.arange(40))).sum())
