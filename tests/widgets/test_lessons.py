"""What each panel draws and says, and that the chapters' "try this" comes out as they promise."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import widgets


def move(panel, **values):
    for key, value in values.items():
        panel.controls[key].value = value
    return panel


def curve(panel, label, which=0):
    return [line for ax in panel.figure.axes for line in ax.lines if line.get_label() == label][which].get_xydata()


def test_twice_the_speed_takes_four_times_the_torque_for_the_same_overshoot():
    panel = widgets.pole_placement()
    for decay, spin in ((2, 1.5), (4, 3)):
        move(panel, centre=-decay, spread=spin)
        t, y = curve(panel, "step response").T
        assert_allclose(y, 1 - np.exp(-decay * t) * (np.cos(spin * t) + decay / spin * np.sin(spin * t)), atol=1e-9)
        assert curve(panel, "torque u")[:, 1].max() == pytest.approx(decay**2 + spin**2)
        assert f"peak torque <b>{decay**2 + spin**2}</b>" in panel.readout


def test_an_unstable_design_is_shown_and_called_unstable():
    panel = move(widgets.pole_placement(), centre=0.5)
    assert not panel.notice
    assert "Not asymptotically stable" in panel.readout
    assert np.abs(curve(panel, "step response")[:, 1]).max() > 10


def test_a_pole_at_the_origin_gives_the_engines_reason_and_then_recovers():
    panel = move(widgets.pole_placement(), spread=0)
    panel.controls["centre"].set_state({"value": 8.881784197001252e-16})  # the browser's 0
    assert "pole at s = 0" in panel.notice
    assert not move(panel, centre=-1).notice
    assert_allclose(panel.result.poles, [-1, -1])


def test_a_faster_observer_is_noisier_on_the_same_measurements():
    panel = widgets.observer_poles()
    measured, jitter = curve(panel, "measured").copy(), []
    for real, imaginary in ((-4, 2), (-8, 4)):
        move(panel, centre=real, spread=imaginary)
        assert_allclose(curve(panel, "measured"), measured, atol=1e-9)
        rate = panel.figure.axes[-1]
        truth, estimate = (line.get_ydata() for line in rate.lines)
        jitter.append(np.std((truth - estimate)[100:]))
    assert 2 < jitter[1] / jitter[0] < 4


def test_an_observer_that_passes_no_noise_to_the_rate_still_draws():
    panel = move(widgets.observer_poles(), spread=0, centre=-0.1)
    assert_allclose(panel.result.L, [[0.1], [0]], atol=1e-12)
    assert not panel.notice


def test_a_long_horizon_forgets_the_terminal_weight():
    panel = widgets.riccati_horizon()
    for terminal in (0.01, 10):
        move(panel, terminal=terminal)
        assert curve(panel, "X₁₁")[-1, 1] == pytest.approx(terminal)
        assert curve(panel, "f₁ on angle")[0, 1] == pytest.approx(-1, abs=0.005)


def test_scaling_all_weights_keeps_the_gain_and_scales_the_cost():
    panel = widgets.lqr_weights()
    before = panel.result
    after = move(panel, q1=100, q2=0.1, R=10).result
    assert_allclose(after.F, before.F)
    assert_allclose(after.X, 10 * before.X)


@pytest.mark.parametrize("q2", [0.01, 1, 10])
def test_the_drawn_locus_solves_the_symmetric_root_locus_equation(q2):
    points = curve(move(widgets.lqr_weights(), q2=q2), "as R varies")
    s = (points[:, 0] + 1j * points[:, 1])[np.isfinite(points[:, 0])]
    price = -(10 - q2 * s**2) / (s**2 * (s**2 - 0.01))  # R, at which s is an optimal pole
    assert_allclose(np.angle(price), 0, atol=1e-4)


def test_the_filters_settings_move_the_estimate_and_never_the_plant():
    panel = widgets.kalman_covariances()
    truth, measured = curve(panel, "true angle").copy(), curve(panel, "measured").copy()
    estimate = curve(move(panel, W=10, V=10), "estimate").copy()
    assert_allclose(curve(panel, "true angle"), truth, atol=1e-8)
    assert_allclose(curve(panel, "measured"), measured, atol=1e-8)
    assert_allclose(curve(move(panel, W=0.1, V=0.1), "estimate"), estimate, atol=1e-8)


def test_the_overconfident_filter_leaves_its_band_and_the_right_one_seldom_does():
    panel = widgets.kalman_covariances()

    def share_outside():
        return np.mean(np.abs(curve(panel, "θ − estimate")[:, 1]) > 2 * np.sqrt(panel.result.P[0, 0]))

    assert "true <b>4.109</b>" in panel.readout
    assert share_outside() > 0.2
    assert move(panel, W=1).readout.count("<b>2.549</b>") == 3
    assert share_outside() < 0.08


def test_each_lqg_slider_moves_only_its_own_poles():
    panel = widgets.lqg_separation()
    for key, still, moved in (("q", "A − LC", "A + BF"), ("ratio", "A + BF", "A − LC")):
        before = {label: curve(panel, label).copy() for label in (still, moved)}
        move(panel, **{key: 30})
        assert_array_equal(curve(panel, still), before[still])
        assert not np.allclose(curve(panel, moved), before[moved])
        both = np.vstack([curve(panel, still), curve(panel, moved)])
        assert_allclose(np.sort(curve(panel, "whole loop"), axis=0), np.sort(both, axis=0), atol=1e-6)
    assert "cost <b>7.061</b>" in move(panel, q=1, ratio=1).readout


@pytest.mark.parametrize(("method", "error", "frequency"), [("balanced", 1, 3.94), ("modal", 5, 10.58)])
def test_the_drawn_error_reaches_its_peak_between_the_bounds(method, error, frequency):
    panel = move(widgets.truncation_order(), method=method)
    assert_allclose(curve(panel, "its peak"), [[frequency, error]], rtol=1e-4)
    assert curve(panel, "error")[:, 1].max() == pytest.approx(error, rel=1e-3)
    assert curve(panel, "lower bound σᵣ₊₁")[0, 1] < error < curve(panel, "upper bound")[0, 1]
