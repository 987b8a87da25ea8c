import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls


@pytest.mark.parametrize(("horizon", "samples"), [(8, 201), (200, 11)])
def test_the_peaks_of_section_5_do_not_depend_on_the_grid(horizon, samples):
    growth = ls.transition_growth(ls.plants.growing_shear(2), [10, 100, 1000], horizon, samples=samples)
    tau = np.linspace(0, 1, 200_001)
    shear = tau * (2 * growth.starts[:, None] + tau) / 2
    exact = np.exp(-2 * tau) * (shear + np.hypot(shear, 2)) / 2
    assert [float(f"{peak:.4g}") for peak in growth.peaks] == [1.957, 18.45, 184.0]
    assert_allclose(growth.peaks, exact.max(axis=1), rtol=1e-7)
    assert_allclose(growth.peak_times, tau[exact.argmax(axis=1)], atol=2e-5)


def test_the_bursts_of_section_4():
    n = np.arange(3)
    growth = ls.transition_growth(ls.plants.growing_bursts(), 2 * np.pi * n, np.pi, samples=41)
    assert_allclose(growth.norms[:, -1], np.exp((4 * n + 1) * (6 - np.pi) * np.pi), rtol=1e-8)
    assert (round(growth.norms[0, -1], 1), round(np.log(growth.norms[1, -1] / growth.norms[0, -1]), 2)) == (
        7942.2,
        35.92,
    )
    t0, t = growth.starts, growth.starts + np.pi - np.arcsin(1 / 3)
    assert_allclose(growth.peaks, np.exp(2 - 6 * t * np.cos(t) - t**2 + 6 * t0 + t0**2), rtol=1e-6)
    assert repr(growth).count("e+") == 2


def test_the_two_systems_of_section_4_that_converge_but_not_uniformly():
    fading = ls.transition_growth(ls.plants.fading_decay(), [0, 3, 20], 100, samples=51)
    assert_allclose(fading.settling_times, [9, 36, np.inf], rtol=1e-7)
    assert_allclose([fading.peaks, fading.peak_times], [[1] * 3, [0] * 3])
    assert "evidence, not proof" in repr(fading)
    assert "not within this run" in repr(fading)
    shear = ls.transition_growth(ls.plants.growing_shear(), [1e2, 1e4], 40, samples=51)
    assert_allclose(shear.peaks, shear.starts / np.e, rtol=1e-2)
    assert (shear.norms[:, -1] < 1e-10).all()


@pytest.mark.parametrize("alpha", [np.cos, lambda t: t, lambda t: 3 * np.sign(np.sin(t))])
def test_the_rotation_of_section_5_decays_alike_from_every_start(alpha):
    growth = ls.transition_growth(ls.plants.damped_rotation(alpha), [0, 7], 4, samples=21)
    assert_allclose(growth.norms, [np.exp(-growth.elapsed)] * 2, rtol=1e-9)
    assert_allclose(growth.settling_times, np.log(10))


@pytest.mark.parametrize("a", [0.5, 1, 1.5, 1.9])
def test_markus_and_yamabe_grow_whatever_the_frozen_poles_say(a):
    sys = ls.plants.markus_yamabe(a)
    for t in (0, 0.7, 2):
        assert_allclose(np.poly(sys.at(t).A), [1, 2 - a, 2 - a])
    growth = ls.transition_growth(sys, 1, 10, samples=21)
    assert_allclose(growth.norms[0], np.exp((a - 1) * growth.elapsed), rtol=1e-9)
    assert_allclose(growth.peak_times, 10 * (a > 1))


def test_a_peak_at_a_switch_and_a_fall_that_does_not_last():
    sys = ls.TimeVaryingSystem(lambda t: 4 if 1 < t < 2.03 else -3)
    growth = ls.transition_growth(sys, 0, 5, samples=41)
    assert_allclose([growth.peaks, growth.peak_times], [[np.exp(1.12)], [2.03]], rtol=1e-6)
    assert_allclose(growth.settling_times, 2.03 + (1.12 + np.log(10)) / 3)


def test_discrete_time():
    growth = ls.transition_growth(ls.TimeVaryingSystem(lambda k: (k + 1) / (k + 2), dt=0.5), [0, 1], 10, 0.25)
    assert_allclose(growth.norms, [1 / np.arange(1, 22), 3 / np.arange(3, 24)])
    assert_allclose(growth.settling_times, [1.5, 4.5])
    deadbeat = ls.transition_growth(ls.StateSpace([[0, 5], [0, 0]], [0, 1], dt=1), 0, 4)
    assert (deadbeat.peaks.item(), deadbeat.peak_times.item(), deadbeat.settling_times.item()) == (5, 1, 2)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([], 1), "one start"),
        ((0, -1), "positive"),
        ((0, 1, 1), "below 1"),
        ((0.5, 1), "starts"),
        ((0, 1.5), "horizon"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(ls.LinearSystemError, match=words):
        ls.transition_growth(ls.TimeVaryingSystem(0.5, dt=1), *arguments)
