"""Pinning the curves of every panel."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from tests.widgets.test_every_panel import clipped_curves
from tests.widgets.test_lessons import move
from tools.sweep import positions
from widgets import PANELS
from widgets.pinning import BAR_WIDTH, PINNED


def points(artist):
    """Return what a pin should keep: a region's outline, a bar's top, or a curve."""
    if hasattr(artist, "get_xy"):
        return artist.get_xy().copy()
    xy = np.array(artist.get_xydata())
    return xy[np.isfinite(xy).all(axis=1)][1::2] if artist.get_linewidth() > BAR_WIDTH else xy


@pytest.mark.parametrize("name", PANELS)
def test_pinned_curves_stay_as_they_were_and_in_view_until_they_are_unpinned(name):
    panel = PANELS[name]()
    canvas, frame = panel._canvas, panel.frame
    originals = [artist for artist in canvas._moving if artist.get_visible() and getattr(artist, "pinnable", True)]
    before = [(artist.axes, points(artist)) for artist in originals]
    panel.pin()
    assert before
    slider = next(control for control in panel.controls.values() if hasattr(control, "step"))
    for value in positions(slider, 4):
        slider.value = value
        for copy, (ax, xy) in zip(canvas.pinned, before, strict=True):
            assert copy.axes is ax
            assert_array_equal(copy.get_xydata(), xy)
        if not panel._shown.diverging:
            assert PINNED not in [label for _, label in clipped_curves(panel)]
    panel.reset()
    panel.unpin()
    assert panel.frame == frame


@pytest.mark.parametrize("name", PANELS)
def test_a_pin_shows_in_the_picture_once_a_slider_has_moved(name):
    panel = PANELS[name]()
    panel.pin()
    slider = next(control for control in panel.controls.values() if hasattr(control, "step"))
    slider.value = next(value for value in positions(slider, 7)[2:] if value != slider.value)
    pinned = panel.frame
    panel.unpin()
    assert panel.frame != pinned


def test_a_pin_goes_when_the_axes_change_their_meaning():
    panel = PANELS["poles_and_response"]()
    panel.pin()
    assert "faint curves" in move(panel, zero=1).readout
    assert "faint curves" not in move(panel, plane="z (discrete)").readout
    assert not panel._canvas.pinned


def test_a_copy_marks_only_the_points_that_its_curve_marks():
    panel = PANELS["region_of_attraction"]()
    panel.pin()
    assert [copy.get_markevery() for copy in panel._canvas.pinned if copy.get_marker() == "o"] == [[0]]
