"""The design panels start sensibly, and are right, on plants from textbooks."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose

import widgets
from tests.widgets.test_every_panel import clipped_curves, values_of
from tests.widgets.test_lessons import curve
from tests.widgets.test_own_plant import DESIGNS, assert_gain, check, gain
from tests.widgets.test_starting_limits import filled_shares
from tests.widgets.textbook_plants import TEXTBOOK


@pytest.mark.parametrize("plant", TEXTBOOK)
@pytest.mark.parametrize("name", DESIGNS)
def test_the_start_is_right_and_fills_the_picture(name, plant):
    panel = widgets.PANELS[name](TEXTBOOK[plant])
    assert not panel.notice
    assert not re.search(r"\b(inf|nan)\b", panel.readout)
    assert not clipped_curves(panel)
    check(name, panel)
    for ax in panel.figure.axes:
        is_plane = ax.get_ylabel().startswith("Im")  # poles may lie in a line, or be read against the unit circle
        if ax.get_ylabel() != "Im z":
            assert (max if is_plane else min)(filled_shares(ax)) >= 0.5, ax.get_ylabel()
    assert max(len(each.description) for each in (panel.controls | panel.settings).values()) <= 27
    panel.close()


@pytest.mark.parametrize("plant", ["PVTOL", "747", "tutorial cart"])
@pytest.mark.parametrize("name", DESIGNS)
def test_friction_sets_neither_the_time_nor_the_sizes(name, plant):
    panel = widgets.PANELS[name](TEXTBOOK[plant])
    for ax in panel.figure.axes:
        if ax.get_xlabel() == "time (s)":
            assert 3 <= ax.get_xlim()[1] <= 60
            assert ax.get_ylabel().startswith("input") or np.abs(ax.get_ylim()).max() < 15  # metres and radians
    panel.close()


@pytest.mark.parametrize("plant", ["PVTOL", "747", "tutorial cart", "sampled integrator", "four tanks"])
def test_the_regulator_starts_at_unit_weights_and_is_seen_to_settle(plant):
    G, panel = TEXTBOOK[plant], widgets.lqr_weights(TEXTBOOK[plant])
    assert set(values_of(panel).values()) == {1}
    assert_gain(panel.result.K, gain(G.A, G.B, np.eye(G.n_states), np.eye(G.n_inputs), G.discrete))
    lines = [line for line in panel.figure.axes[1].lines if " for R" not in line.get_label()]
    sizes = np.nanmax([np.abs(line.get_ydata()) for line in lines if len(line.get_ydata()) > 20], axis=0)
    assert sizes[len(sizes) // 3 :].max() > 0.02 * sizes.max() > sizes[len(sizes) * 9 // 10 :].max()


def test_a_very_fast_pole_is_left_alone_so_that_the_estimate_is_not_buried():
    panel = widgets.observer_poles(TEXTBOOK["motor position"])
    assert_allclose(panel.result.poles.real.min(), np.linalg.eigvals(panel.sys.A).min(), rtol=1e-9)
    true, estimate = (curve(panel, label, 1)[100:, 1] for label in ("true", "estimate"))
    assert np.std(true - estimate) < np.std(true)
