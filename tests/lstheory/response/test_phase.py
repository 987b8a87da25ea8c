"""The phase of a frequency response, against closed forms."""

from functools import reduce

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from lstheory import TransferFunction
from lstheory.response import phase
from tests.coordinates import badly_scaled, rotated
from tests.systems import random_system

COARSE = np.array([0.1, 0.7, 2.9])
LAG = np.degrees(np.arctan(COARSE))
FORMS = [lambda G: G, ls.as_system, lambda G: rotated(ls.realize(G), 1), lambda G: badly_scaled(ls.realize(G))]


def power(factor, k):
    return np.polynomial.polynomial.polypow(factor[::-1], k)[::-1]


def resonance(damping):
    return np.degrees(np.arctan2(2 * damping * COARSE, 1 - COARSE**2))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("num", "den", "expected"),
    [
        (1, [1, 0, 0, 0], -270),
        (-1, [1, 0], -270),
        (-1, [1, 1], -180 - LAG),
        (1, [1, -1], -180 + LAG),
        ([1, 0, 0, 0], power([1, 1], 3), 270 - 3 * LAG),
        (power([-1, 1], 3), power([1, 1], 3), -6 * LAG),
        (1, power([1, 2e-4, 1], 2), -2 * resonance(1e-4)),
        (1, power([1, -2e-4, 1], 2), 2 * resonance(1e-4)),
        (1, power([1, 0, 1], 2), -2 * resonance(0)),
        (power([1, 0, 1], 2), power([1, 1], 5), 2 * resonance(0) - 5 * LAG),
        ([1, 0, 1], np.convolve([1, 0, 1], [1, 1]), -LAG),
    ],
)
def test_continuous_time_on_a_coarse_grid(num, den, expected, form):
    assert_allclose(ls.frequency_response(form(TransferFunction(num, den)), COARSE).phase.ravel(), expected, atol=1e-6)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("num", "den", "expected"),
    [
        (1, [1, 0, 0, 0, 0, 0], -5 * np.degrees(COARSE)),
        (-1, [1, 0], -180 - np.degrees(COARSE)),
        (1, power([1, -1], 3), -270 - 1.5 * np.degrees(COARSE)),
        (1, power([1, -2 * np.cos(0.3), 1], 2), -2 * np.degrees(COARSE) - 360 * (COARSE > 0.3)),
        ([-1, 2], [2, -1], -2 * np.degrees(np.arctan(3 * np.tan(COARSE / 2)))),
    ],
)
def test_discrete_time_on_a_coarse_grid(num, den, expected, form):
    response = ls.frequency_response(form(TransferFunction(num, den, dt=0.1)), 10 * COARSE)
    assert_allclose(response.phase.ravel(), expected, atol=1e-6)


@pytest.mark.parametrize("form", FORMS)
def test_at_a_zero_the_phase_is_its_limit(form):
    average = form(TransferFunction(power([1, 1], 3), [1, 0, 0, 0], dt=1))
    assert_allclose(ls.frequency_response(average, [0, 1, np.pi]).phase.ravel(), [0, -np.degrees(1.5), -270])
    assert ls.frequency_response(form(TransferFunction([1, 0], [1, 1])), [0]).phase.item() == pytest.approx(90)


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("stable", [True, False])
def test_every_channel_agrees_with_unwrapping_a_fine_grid(stable, dt):
    G, fine = random_system(4, 6, 2, 3, dt, stable), np.linspace(0, 30, 6001)
    expected = np.unwrap(np.angle(ls.frequency_response(G, fine).values), axis=0)
    expected += np.where(ls.dc_gain(G) < 0, -np.pi, 0) - expected[0]
    assert_allclose(ls.frequency_response(G, fine[:0:-2000]).phase, np.degrees(expected[:0:-2000]))


def test_a_zero_channel_has_no_phase():
    response = ls.frequency_response((np.diag([-1, -2]), np.eye(2)), [1])
    assert np.isnan(response.phase[0, 0, 1])
    assert response.decibels[0, 0, 1] == -np.inf


def test_data_is_unwrapped_in_order_of_frequency():
    omega = np.random.default_rng(0).permutation(np.linspace(0, 20, 30))
    assert_allclose(ls.FrequencyResponse(omega, -np.exp(-1j * omega)).phase.ravel(), -180 - np.degrees(omega))


def test_roots_are_found_only_when_the_phase_is_read_and_only_once(monkeypatch):
    calls, find = [], phase.channel_roots
    monkeypatch.setattr(phase, "channel_roots", lambda G: calls.append(G) or find(G))
    response = ls.frequency_response((-1, 1), [1])
    assert not calls
    assert response.phase is response.phase
    assert len(calls) == 1


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("frequency", "copies"), [(10, 2), (3, 2), (1, 3)])
def test_a_repeated_pair_near_the_axis_keeps_its_side(frequency, copies, side, form):
    pair, omega = [1, side * 0.002, frequency**2], frequency * COARSE
    G = TransferFunction(1, np.convolve(power(pair, copies), [1, 5]))
    expected = -copies * np.angle(np.polyval(pair, 1j * omega), deg=True) - np.degrees(np.arctan(omega / 5))
    assert_allclose(ls.frequency_response(form(G), omega).phase.ravel(), expected, atol=0.1)


def test_roots_whose_sides_are_lost_in_rounding_are_refused():
    G = TransferFunction(1, power([1, -4e-4, 1], 5))
    with pytest.raises(ls.LinearSystemError, match="not known to a whole turn"):
        _ = ls.frequency_response(G, COARSE).phase


@pytest.mark.parametrize("damping", [1e-6, -1e-6])
def test_sides_lost_in_rounding_are_refused_only_above_their_frequency_and_a_cascade_keeps_them(damping):
    factor = TransferFunction(1, [1, 2 * damping, 1])
    G = TransferFunction(1, power(factor.den, 4))
    with pytest.raises(ls.LinearSystemError, match=r"carry poles near .*1j across the imaginary axis"):
        _ = ls.frequency_response(G, COARSE).phase
    assert_allclose(ls.frequency_response(G, COARSE[:2]).phase.ravel(), -4 * resonance(damping)[:2], atol=1e-6)
    pair = ls.realize(factor) * ls.realize(factor)
    assert_allclose(ls.frequency_response(pair * pair, COARSE).phase.ravel(), -4 * resonance(damping), atol=1e-6)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("copies", [2, 3, 4])
def test_undamped_pairs_that_almost_coincide_each_count_half_a_turn(copies, form):
    for gap in np.logspace(-10, -2, 17):
        pairs = reduce(np.convolve, ([1, 0, (1 + k * gap) ** 2] for k in range(copies)))
        G = form(TransferFunction(1, pairs))
        assert_allclose(ls.frequency_response(G, COARSE).phase.ravel(), -copies * resonance(0), atol=1e-4)
        G = form(TransferFunction(pairs, power([1, 1], 9)))
        assert_allclose(ls.frequency_response(G, COARSE).phase.ravel(), copies * resonance(0) - 9 * LAG, atol=1e-4)


@pytest.mark.parametrize("form", FORMS)
def test_close_pairs_on_both_sides_are_right_or_refused(form):
    outcomes = set()
    for damping in np.logspace(-5.5, -3, 11):
        dampings = damping * np.array([1, -1, -1])
        G = form(TransferFunction(1, reduce(np.convolve, ([1, 2 * each, 1] for each in dampings))))
        try:
            found = ls.frequency_response(G, COARSE).phase.ravel()
        except ls.LinearSystemError:
            outcomes.add("refused")
        else:
            outcomes.add("right")
            assert_allclose(found, -sum(map(resonance, dampings)), atol=1e-4)
    assert outcomes == {"right", "refused"}


@pytest.mark.parametrize("dt", [None, 1e-3])
def test_a_cascade_of_like_oscillators(dt):
    for frequency in np.linspace(0.3, 3, 20):
        one, omega = ls.realize(TransferFunction(1, [1, 0, frequency**2])), frequency * COARSE
        G = one * one * one * ls.realize(TransferFunction(1, [1, frequency]))
        found = ls.frequency_response(ls.discretize(G, dt) if dt else G, omega).phase.ravel()
        assert_allclose(found, -3 * resonance(0) - LAG - np.degrees(omega * (dt or 0) / 2), atol=0.01)


@pytest.mark.parametrize("seed", range(5))
def test_a_value_that_is_rounding_error_has_no_phase(seed):
    G, omega = ls.realize(TransferFunction(1, power([1, 1], 8))), np.logspace(-1, 4, 60)
    expected = -8 * np.degrees(np.arctan(omega))
    assert_allclose(ls.frequency_response(G, omega).phase.ravel(), expected, atol=1e-6)
    found = ls.frequency_response(rotated(G, seed), omega).phase.ravel()
    lost = np.isnan(found)
    assert lost.any()
    assert not lost[omega < 30].any()
    assert_allclose(found[~lost], expected[~lost], atol=6)


def test_roots_that_are_taken_to_be_undamped_are_named():
    G = TransferFunction(1, np.convolve([1, 1e-9, 1], [1, -1e-9, 1]))  # rounds to (s² + 1)²
    assert "at 1 rad/s are within rounding error" in ls.frequency_response(G, COARSE).phase_caveat
    assert not ls.frequency_response(G, COARSE[:2]).phase_caveat
    assert not ls.frequency_response(TransferFunction(1, [1, 1e-3, 1, 0]), COARSE).phase_caveat
