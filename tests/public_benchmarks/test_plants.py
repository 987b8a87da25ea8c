"""The CTDSX plants beside python-control. Where the two differ, many digits or exact arithmetic decide."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import linear_sum_assignment

import lstheory as ls
from benchmarks import referees
from benchmarks.public_data import CTDSX, plant
from benchmarks.referees import relative_error
from tests.peer import peer_model

STABLE = ["1.3", "1.4", "1.5", "1.6", "1.8"]
JET_ENGINE, DRUM_BOILER = "1.6", "1.8"
every_plant = pytest.mark.parametrize("name", CTDSX)


def assert_same_roots(found, expected):
    """Compare each root beside its own size, since these span many decades."""
    assert len(found) == len(expected)
    rows, columns = linear_sum_assignment(np.abs(found[:, None] - expected))
    assert_allclose(found[rows], expected[columns], rtol=1e-7, atol=1e-12)


@every_plant
def test_poles(name):
    assert_same_roots(ls.poles(plant(name)), peer_model(plant(name)).poles())


@pytest.mark.parametrize("name", [name for name in CTDSX if name != JET_ENGINE])
def test_zeros(name):
    assert_same_roots(ls.zeros(plant(name)), peer_model(plant(name)).zeros())


def test_the_jet_engine_has_a_zero_at_each_unobservable_mode():
    # python-control 0.10.2 finds two of the six. The last six states reach no other, and no output.
    G = plant(JET_ENGINE)
    assert not G.A[:24, 24:].any()
    assert not G.C[:, 24:].any()
    assert_same_roots(ls.zeros(G), np.linalg.eigvals(G.A[24:, 24:]))


@every_plant
def test_controllability_observability_and_minimal_order(name):
    G = plant(name)
    order = ls.minimal_realization(G).n_states
    assert (ls.controllability(G).dimension, ls.observability(G).dimension, order) == referees.exact_dimensions(G)
    assert order == peer_model(G).minreal().nstates


@every_plant
def test_frequency_response(name):
    G, omega = plant(name), np.logspace(-3, 4, 50)
    peer = peer_model(G)(1j * omega, squeeze=False).transpose(2, 0, 1)
    for w, ours, theirs in zip(omega, ls.frequency_response(G, omega).values, peer, strict=True):
        assert relative_error(ours, theirs) <= 1e-9 or relative_error(ours, referees.response(G, w)) <= 1e-9


@pytest.mark.parametrize("name", STABLE)
def test_norms(name):
    G = plant(name)
    assert ls.hinf_norm(G).value == pytest.approx(control.linfnorm(peer_model(G), 1e-12)[0], rel=1e-9)
    # python-control takes the boiler's pole at -1e-10 for an integrator, and gives an infinite norm.
    expected = referees.h2_norm(G) if name == DRUM_BOILER else control.norm(peer_model(G), 2)
    assert ls.h2_norm(G).value == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize("name", [name for name in CTDSX if name not in STABLE])
@pytest.mark.parametrize("norm", [ls.hinf_norm, ls.h2_norm])
def test_an_unstable_plant_has_no_norm(name, norm):
    assert peer_model(plant(name)).minreal().poles().real.max() > -1e-12
    with pytest.raises(ls.LinearSystemError, match="not stable"):
        norm(plant(name))


@every_plant
def test_regulator(name):
    G = plant(name)
    example = referees.unit_weights(G)
    law, peer = ls.lqr(G, example.Q, example.R), control.lqr(peer_model(G), example.Q, example.R)
    # Newton's method starts from python-control's answer, which is up to 0.2% off, and ends at ours.
    X, K = referees.regulator(example, peer[1])
    assert relative_error(law.X, X) <= 1e-9
    assert relative_error(law.K, K) <= 1e-9
