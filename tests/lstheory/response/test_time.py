"""Simulation, and step and impulse responses."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
from tests.coordinates import badly_scaled
from tests.peer import peer_model
from tests.systems import random_system

LAG = ls.StateSpace(-1, 1, 1)
SAMPLED = ls.StateSpace(0.5, 1, 1, dt=0.1)
T = 0.1 * np.arange(61)
grids = pytest.mark.parametrize("t", [T, T**2, T[20:], T[:1]], ids=["even", "uneven", "late", "one instant"])


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("stable", [True, False])
@pytest.mark.parametrize(("m", "p"), [(1, 1), (2, 3)])
def test_simulation_matches_the_peer(m, p, stable, dt):
    G, rng = random_system(0, 4, m, p, dt, stable, feedthrough=True), np.random.default_rng(0)
    u, x0 = rng.standard_normal((len(T), m)), rng.standard_normal(4)
    response, peer = ls.simulate(G, T, u, x0), control.forced_response(peer_model(G), T, u.T, x0, squeeze=False)
    assert_allclose(response.x, peer.states.T, rtol=1e-8)
    assert_allclose(response.y, peer.outputs.T, rtol=1e-8)
    assert_allclose(ls.simulate(badly_scaled(G), T, u).y, ls.simulate(G, T, u).y, rtol=1e-8)


@grids
def test_a_ramp_is_followed_exactly_on_any_grid(t):
    response = ls.simulate(LAG, t, u=lambda time: time, x0=t[0])
    assert_allclose(response.y[:, 0], t - 1 + np.exp(t[0] - t), atol=1e-12)


def test_a_held_input_matches_the_sampled_model():
    G, u = random_system(1, 3), np.cos(3 * T)
    peer = control.forced_response(control.c2d(peer_model(G), 0.1), T, u)
    assert_allclose(ls.simulate(G, T, u, hold=True).y[:, 0], peer.outputs, atol=1e-12)


@grids
def test_step_and_impulse_of_a_double_pole_start_at_time_zero(t):
    G = ls.TransferFunction(1, [1, 2, 1])
    assert_allclose(ls.step_response(G, t).y[:, 0], 1 - (1 + t) * np.exp(-t), atol=1e-12)
    assert_allclose(ls.impulse_response(G, t).y[:, 0], t * np.exp(-t), atol=1e-12)


@pytest.mark.parametrize("dt", [None, 1])
@pytest.mark.parametrize("name", ["step_response", "impulse_response"])
def test_responses_to_each_input_match_the_peer(name, dt):
    G, t = random_system(2, 4, 2, 3, dt, feedthrough=bool(dt)), np.arange(12.0)
    expected = np.moveaxis(getattr(control, name)(peer_model(G), t).outputs, -1, 0)
    assert_allclose(getattr(ls, name)(G, t).y, expected, atol=1e-11)
    assert_allclose(getattr(ls, name)(G, t[5:], input=1).y, expected[5:, :, 1], atol=1e-11)


def test_feedthrough_passes_a_step_and_an_impulse():
    gain = ls.TransferFunction(3, 1)
    assert_array_equal(ls.step_response(gain).y, 3)
    assert_array_equal(ls.impulse_response(gain).dirac, [3])


def test_a_stiff_system_needs_no_short_step():
    response = ls.step_response((np.diag([-1, -1e6]), [1, 1e6]), T)
    assert_allclose(response.x, 1 - np.exp(-np.outer(T, [1, 1e6])), atol=1e-9)


def test_an_unstable_mode_at_rest_stays_at_rest():
    assert_allclose(ls.simulate((np.diag([1, -1]), [0, 1]), np.arange(2000), u=1).x[-1], [0, 1])


@pytest.mark.parametrize(
    "G", [LAG, SAMPLED, ls.TransferFunction(1, [1e6, 2e3, 1]), ls.TransferFunction(1, [1, 0.1, 1])]
)
def test_the_default_grid_covers_the_transient(G):
    assert_allclose(ls.step_response(G).y[-1], ls.dc_gain(G)[0], rtol=0.01)


@pytest.mark.parametrize(("den", "dt"), [([1, 0, 3, 0, 3, 0, 1], None), ([1, -3, 3, -1], 1)])
def test_the_default_grid_is_not_stretched_by_rounding_in_a_triple_pole(den, dt):
    assert 5 < ls.step_response(ls.TransferFunction(1, den, dt)).t[-1] < 100


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.simulate(LAG, 10), "list of instants"),
        (lambda: ls.simulate(LAG, [0, 1, 1]), "t must increase"),
        (lambda: ls.simulate(SAMPLED, [0, 1]), "steps of dt = 0.1"),
        (lambda: ls.simulate(LAG, T, u=[1, 2]), r"u must have shape \(61, 1\)"),
        (lambda: ls.simulate(LAG, T, u=lambda t: np.nan), "is NaN"),
        (lambda: ls.simulate(LAG, T, x0=[1, 2]), "x0 must be a vector"),
        (lambda: ls.step_response((np.diag([1, -1]), [1, 1]), [0, 1000]), "outgrows floating point"),
        (lambda: ls.step_response(LAG, [-1, 0]), "cannot start at -1"),
        (lambda: ls.step_response(SAMPLED, [0.05, 0.15]), "no multiple of dt"),
        (lambda: ls.step_response(LAG, input=1), "input must be a whole number from 0 to 0"),
        (lambda: ls.impulse_response((-1, np.zeros((1, 0)))), "no input"),
    ],
)
def test_refusals_name_the_cause_and_print_nothing(call, cause, capfd):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
    assert capfd.readouterr() == ("", "")
