"""Sampling with a zero-order hold."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.coordinates import badly_scaled
from tests.peer import peer_model
from tests.systems import random_system


def test_sampling_matches_the_peer_in_any_units():
    G = random_system(0, 4, 2, 3, feedthrough=True)
    sampled, peer = ls.discretize(G, 0.3), control.c2d(peer_model(G), 0.3)
    for name in "ABCD":
        assert_allclose(getattr(sampled, name), getattr(peer, name), rtol=1e-11)
    assert sampled.dt == 0.3
    assert_allclose(ls.discretize(badly_scaled(G), 0.3)(2j), sampled(2j), rtol=1e-10)


@pytest.mark.parametrize("dt", [1e-6, 1, 1e3])
def test_a_triple_integrator(dt):
    assert_allclose(ls.discretize((np.eye(3, k=1), [0, 0, 1]), dt).B[:, 0], [dt**3 / 6, dt**2 / 2, dt], rtol=1e-12)


def test_a_gain_stays_a_gain():
    assert ls.discretize(ls.TransferFunction(3, 1), 0.1).D == 3


@pytest.mark.parametrize(
    ("sys", "dt", "cause"),
    [((1, 1), 0, "positive"), ((1, 1), 1000, "outgrows"), (ls.StateSpace(1, 1, dt=1), 2, "already discrete")],
)
def test_refusals(sys, dt, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.discretize(sys, dt)
