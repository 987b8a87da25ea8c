"""The fast modal sum is accurate wherever it gives a value."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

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
