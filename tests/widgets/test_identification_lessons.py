"""What the panels of signal norms and of models from data teach."""

import numpy as np
import pytest

import widgets

TRUE_POLES = np.array([0.9, 0.5 + 0.7j, 0.5 - 0.7j])


def move(panel, **values):
    for key, value in values.items():
        panel.controls[key].value = value
    return panel


def pole_miss(panel):
    return np.abs(TRUE_POLES[:, None] - panel.result.poles).min(axis=1).max()


def test_a_spike_and_a_long_low_pulse_are_ranked_in_opposite_ways():
    panel = widgets.signal_norms()
    assert "smaller in L1; larger in L2 and L∞" in panel.readout
    assert "smaller in L2 and L∞; larger in L1" in move(panel, height=0.25, width=8).readout
    assert "smaller in L1; the same size in L2; larger in L∞" in move(panel, height=5, width=0.04).readout
    assert "smaller in L∞; the same size in L2; larger in L1" in move(panel, height=0.5, width=4).readout
    assert "the same size in all three" in move(panel, height=1, width=1).readout
    assert "the same size in L1 and L2" in move(panel, height=2, width=0.5, shape="tail h·exp(−t/w)").readout


def test_the_hand_fit_starts_at_the_notes_model_and_can_near_the_automatic_one():
    panel = widgets.frequency_fit()
    for text in ("2.31 dB, 30.6°", "last five magnitude ranges are reconstructed"):
        assert text in panel.readout
    fit = move(panel, p1=0.446, z1=3.15, p2=11.9, z2=200, p3=501).result
    assert fit.magnitude_error < 1.2
    assert fit.phase_error < 17


def test_the_all_pass_pair_changes_only_the_phase():
    panel = widgets.frequency_fit()
    before, after = panel.result, move(panel, z2=1e4, p3=1e4).result
    assert after.magnitude_error == pytest.approx(before.magnitude_error)
    assert after.phase_error > before.phase_error + 25
    assert "short way round" not in panel.readout
    assert "short way round" in move(panel, z2=10, p3=10, p2=3, z1=50).readout


def test_the_gap_shows_the_order_and_delays_cure_the_bias_of_noise():
    panel = widgets.delay_embedding()
    sizes = panel.result.singular_values
    assert sizes[2] > 20 * sizes[3]
    assert pole_miss(panel) < 0.005
    full = panel.result
    assert move(panel, rank=2).result.prediction_error > full.prediction_error
    assert panel.result.poles.imag.all()  # the real pole is lost
    assert pole_miss(move(panel, rank=3, delays=3)) > 0.2
    assert pole_miss(move(panel, noise=0)) < 1e-10


def test_outputs_alone_are_biased_on_clean_data_and_clean_data_have_no_fourth_state():
    panel = move(widgets.delay_embedding(), noise=0, rank=4)
    assert "only 3 states" in panel.notice
    assert pole_miss(move(panel, rank=3, delays=3, embedded="outputs only")) > 0.05
