"""What the panels of time and frequency response draw and say."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import widgets
from tests.widgets.test_lessons import curve, move

Z, REAL = "z (discrete)", "σ ± d"


@pytest.mark.parametrize("values", [{"zero": 0.5}, {"zero": 1.5, "plane": Z}])
def test_a_zero_beyond_rest_starts_the_step_response_the_wrong_way(values):
    panel = move(widgets.poles_and_response(), **values)
    assert curve(panel, "with the zero", 1)[1, 1] < 0 <= curve(panel, "without the zero")[:, 1].min()
    assert "wrong way" in panel.readout


def test_a_cancelled_unstable_pole_is_hidden_until_the_zero_moves():
    panel = move(widgets.poles_and_response(), kind=REAL, centre=-0.2, spread=0.6, zero=0.4)
    t, y = curve(panel, "with the zero", 1).T
    assert_allclose(y, 1 - np.exp(-0.8 * t), atol=1e-12)
    assert "does not decay" in panel.readout
    assert abs(curve(move(panel, zero=0.45), "with the zero", 1)[-1, 1]) > 10


def test_one_place_decays_in_s_and_alternates_in_z():
    panel = move(widgets.poles_and_response(), kind=REAL, centre=-0.4, spread=0.4, zero=0, plane=Z)
    k, y = curve(panel, "with the zero")[1:].T
    assert_allclose(y, 1.8 * (-0.8) ** (k - 1))
    assert "changes sign" in move(panel, zero=-0.2).readout
    t, y = curve(move(panel, zero=0, plane="s (continuous)"), "with the zero").T
    assert_allclose(y, 0.8 * np.exp(-0.8 * t))


def test_the_boundary_is_reached_exactly_in_both_planes():
    panel = widgets.poles_and_response()
    assert "on the imaginary axis" in move(panel, centre=0).readout
    assert "in the right half-plane" in move(panel, centre=0.6).readout
    assert "on the unit circle" in move(panel, plane=Z).readout
    assert "outside the unit circle" in move(panel, centre=0.65).readout


def test_at_resonance_the_output_builds_up_to_the_bode_point():
    panel = move(widgets.sinusoidal_response(), omega=1, damping=0.25)
    assert_allclose([curve(panel, "at this ω", k)[0] for k in (0, 1)], [[1, 20 * np.log10(2)], [1, -90]])
    t, y = curve(panel, "output from rest").T
    ringing = np.sqrt(1 - 0.25**2)
    assert_allclose(y, 2 * (np.sin(t) - np.exp(-0.25 * t) * np.sin(ringing * t) / ringing), atol=1e-10)
    assert_allclose(curve(panel, "steady response, from the point")[:, 1], 2 * np.sin(t), atol=1e-12)
    assert "outlasts the plot" in move(panel, damping=0.05).readout
    assert "no steady response" in move(panel, damping=0).readout
    assert_allclose(curve(panel, "output from rest")[:, 1], t * np.sin(t) / 2, atol=1e-9)


def test_at_one_radian_per_second_only_a_complex_direction_reaches_a_singular_value():
    panel = move(widgets.singular_values(), omega=1, angle=45)
    assert_allclose(curve(panel, "this ψ")[:, 1], np.sqrt(2.5))
    assert "θ = 45° and ψ = 90°" in panel.readout
    assert "reached σ₁" in move(panel, lead=90).readout
    assert_allclose(curve(panel, "this input"), [[1, 3 / np.sqrt(2)]])
    u, y = (curve(panel, label)[:-1] for label in ("input u(t)", "output y(t)"))
    assert np.linalg.norm(y) / np.linalg.norm(u) == pytest.approx(3 / np.sqrt(2))
    assert "down to σ₂" in move(panel, angle=135).readout
