"""Step metrics, against closed forms and against python-control on a fine grid."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq
from scipy.special import gammaincinv

import lstheory as ls
from lstheory import TransferFunction
from lstheory.response import landmarks
from lstheory.response.metrics import step_metrics
from tests.coordinates import badly_scaled, rotated, with_uncontrollable
from tests.peer import peer_model
from tests.systems import random_system

forms = pytest.mark.parametrize("form", [ls.realize, lambda G: badly_scaled(rotated(ls.realize(G), 1))])


def measures(found):
    return [found.rise_time, found.settling_time, found.overshoot, found.undershoot, found.peak_time]


@forms
@pytest.mark.parametrize("gain", [1, -3, 1e-20])
@pytest.mark.parametrize("order", [1, 2, 6])
def test_a_repeated_lag_follows_the_gamma_distribution(order, gain, form):
    found = step_metrics(form(TransferFunction(gain, np.poly([-1] * order))), settling=0.05, rise=(0.2, 0.7))
    start, end, settled = gammaincinv(order, [0.2, 0.7, 0.95])
    assert_allclose(measures(found), [end - start, settled, 0, 0, np.inf], rtol=1e-9)
    assert_allclose([found.final_value, found.peak], gain)


@forms
@pytest.mark.parametrize("damping", [0.9, 0.5, 1e-2, 1e-4, 1e-7])
def test_a_second_order_system(damping, form):
    found = step_metrics(form(TransferFunction(-2, [1, 2 * damping, 1])), rise=(0, 1))
    ringing, lag = np.sqrt(1 - damping**2), np.arccos(damping)
    half_period = np.pi / ringing
    last_swing = np.floor(np.log(50) / (damping * half_period)) * half_period

    def outside(t):
        return abs(np.exp(-damping * t) * np.sin(ringing * t + lag) / ringing) - 0.02

    settled = brentq(outside, last_swing, last_swing + (np.pi - lag) / ringing)
    overshoot = np.exp(-damping * half_period)
    assert_allclose(measures(found), [(np.pi - lag) / ringing, settled, 100 * overshoot, 0, half_period], rtol=2e-7)
    assert_allclose(found.peak, -2 * (1 + overshoot))


def test_a_zero_on_the_right_gives_undershoot():
    found = step_metrics(TransferFunction([-1, 1], [1, 2, 1]))  # y = 1 - (1 + 2t)e^(-t)
    start, end, settled = (brentq(lambda t, e=e: (1 + 2 * t) * np.exp(-t) - e, 0.5, 20) for e in (0.9, 0.1, 0.02))
    assert_allclose(measures(found), [end - start, settled, 0, 100 * (2 * np.exp(-0.5) - 1), np.inf], rtol=1e-10)


def test_a_fast_rise_and_a_slow_tail_are_both_resolved():
    found = step_metrics((np.diag([-1e6, -1e-6]), [0.95e6, 0.05e-6], [1, 1]))
    assert_allclose([found.rise_time, found.settling_time], [1e-6 * np.log(17), 1e6 * np.log(2.5)], rtol=1e-9)


@pytest.mark.parametrize(
    ("G", "expected"),
    [
        (TransferFunction(-4, 1), [0, 0, 0, 0, 0]),
        (TransferFunction([1, 1], [1, 1]), [0, 0, 0, 0, 0]),
        (TransferFunction([3, 1], [1, 1]), [0, np.log(100), 200, 0, 0]),
        (TransferFunction([0.5, 1], [1, 1]), [np.log(5), np.log(25), 0, 0, np.inf]),
        (TransferFunction([-1, 1], [1, 1]), [np.log(9), np.log(100), 0, 100, np.inf]),
        (TransferFunction(0.5, [1, -0.5], 0.1), [0.3, 0.6, 0, 0, np.inf]),
        (TransferFunction(0.9, [1, -0.1], 1), [0, 2, 0, 0, np.inf]),
        (TransferFunction(1.5, [1, 0.5], 2), [0, 12, 50, 0, 2]),
        (TransferFunction([1, 1, 1, 1], [1, 0, 0, 0, 0], 1), [3, 4, 0, 0, 4]),
        (TransferFunction([-1, 3, 0, -1], [1, 0, 0, 0], 1), [0, 3, 100, 100, 1]),
        (TransferFunction(1, [1, 1 - 2.0**-24], 1), [0, np.ceil(np.log(0.02) / np.log1p(-(2.0**-24))), 100, 0, 1]),
    ],
)
def test_feedthrough_no_states_and_discrete_time(G, expected):
    assert_allclose(measures(step_metrics(G)), expected, rtol=1e-7)


def test_a_level_that_is_only_approached_takes_forever():
    assert step_metrics((-1, 1), rise=(0, 1)).rise_time == np.inf
    assert step_metrics(TransferFunction(0.5, [1, -0.5], 1), rise=(0, 1)).rise_time == np.inf


def test_a_hidden_unstable_mode_does_not_count():
    found = step_metrics(with_uncontrollable(ls.StateSpace(-1, 1, 1), [[2]], 0))
    assert_allclose(measures(found), [np.log(9), np.log(50), 0, 0, np.inf])


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("seed", range(5))
def test_the_peer_agrees_to_within_its_grid(seed, dt):
    G = random_system(seed, 6, dt=dt)
    found = step_metrics(G)
    t = np.linspace(0, 3 * found.settling_time, 10001) if dt is None else dt * np.arange(1000)
    peer = control.step_info(peer_model(G), t)
    times = [peer["RiseTime"], peer["SettlingTime"]]
    assert_allclose([found.rise_time, found.settling_time], times, atol=0 if dt else t[1])
    assert_allclose([found.overshoot, found.undershoot], [peer["Overshoot"], peer["Undershoot"]], rtol=1e-3, atol=1e-3)


def test_a_lightly_damped_double_pair_peaks_late():
    G, t = TransferFunction(1, np.convolve([1, 0.02, 1], [1, 0.02, 1])), np.linspace(0, 1500, 300001)
    found, y = step_metrics(G), ls.step_response(G, t).y[:, 0]
    assert_allclose([found.peak_time, found.settling_time], [t[y.argmax()], t[abs(y - 1) > 0.02][-1]], atol=t[1])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([(1, 1)], "mode at 1 is not stable"),
        ([TransferFunction(1, [1, 0, 1])], "not stable"),
        ([TransferFunction([1, 0], [1, 1])], "final value of the step response is zero"),
        ([rotated(ls.realize(TransferFunction([1, 0], [1, 3, 3, 1])), 0)], "final value of the step response is zero"),
        ([TransferFunction(0, 1)], "is zero"),
        ([(-np.eye(2), [1, 1])], "1 input and 2 outputs"),
        ([(-1, 1), 2], "0.02 for 2%"),
        ([(-1, 1), 0.02, (10, 90)], "two increasing shares"),
        ([TransferFunction(1, [1, -1 + 1e-9], 1)], "decay too slowly"),
    ],
)
def test_refusals_name_the_cause(arguments, cause, monkeypatch):
    monkeypatch.setattr(landmarks, "MOST_SAMPLES", 10_000)
    with pytest.raises(ls.LinearSystemError, match=cause):
        step_metrics(*arguments)
