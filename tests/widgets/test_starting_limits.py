"""At a panel's start, its data fills at least half of each axis."""

import numpy as np
import pytest
from matplotlib.patches import Polygon

from lstheory.plot.style import INK
from tests.widgets.test_lessons import move
from tests.widgets.test_own_data import record, response
from widgets import PANELS
from widgets.plant.classics import FOR_DESIGN, FOR_TRUNCATION

DESIGNS = ["pole_placement", "observer_poles", "lqr_weights", "kalman_covariances", "lqg_separation"]
STARTS = [(name, ()) for name in PANELS]
STARTS += [(name, (plant,)) for name in DESIGNS for plant in list(FOR_DESIGN)[1:]]
STARTS += [("truncation_order", (plant,)) for plant in list(FOR_TRUNCATION)[1:]]

EXCEPTIONS = {
    ("poles_and_response", "Re s (1/s)"): "the roots are 0.2 apart, and 0.4 from the imaginary axis, which must show",
    ("delay_embedding", "Re z"): "the poles are read against the whole unit circle",
    ("jury_test", "Re z"): "the roots are read against the whole unit circle",
}
"""Planes, by panel and x label, that are framed on the boundary of stability. The unit circle must fill them."""


def is_named(patch):
    return not (patch.get_label() or "_").startswith("_")


def filled_shares(ax):
    """Return the share of each axis that the points in view span. Straight guides and backgrounds do not count."""
    lines = [line for line in ax.lines if line.get_visible() and line.get_transform() is ax.transData]
    lines = [
        line for line in lines if line.get_color() != INK or line.get_marker() == "x" or len(line.get_xydata()) > 5
    ]
    regions = [patch.get_xy() for patch in ax.patches if isinstance(patch, Polygon) and is_named(patch)]
    points = np.vstack([*(line.get_xydata() for line in lines), *regions])
    places = (ax.transData - ax.transAxes).transform(points[np.isfinite(points).all(axis=1)])
    if ax.get_yscale() == "log":  # a bar rises from 0
        places[:, 1] = places[:, 1].clip(0)
    return np.ptp(places[(np.abs(places - 0.5) <= 0.5 + 1e-9).all(axis=1)], axis=0)


def check_filled(name, panel):
    for ax in panel.figure.axes:
        across, up = filled_shares(ax)
        if (name, ax.get_xlabel()) in EXCEPTIONS:
            across, up = 2 / np.ptp([ax.get_xlim(), ax.get_ylim()], axis=1)
        # Real poles have no height, and imaginary ones no width.
        in_line = ax.get_ylabel().startswith("Im") and min(across, up) < 1e-6
        assert (max if in_line else min)(across, up) >= 0.5, (ax.get_ylabel(), across, up)


@pytest.mark.parametrize(("name", "plant"), STARTS)
def test_the_data_fills_half_of_each_axis(name, plant):
    check_filled(name, PANELS[name](*plant))


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("delay_embedding", record()),
        ("delay_embedding", record(noise=0.05)),
        ("delay_embedding", record(noise=0.3, count=5000)),
        ("delay_embedding", record(1e-7, 1e6, 1e-6, count=60, noise=0.02)),
        ("frequency_fit", response(noise=0.03)),
        ("frequency_fit", response(1e6, 1e-7)),
        ("frequency_fit", response(zeros=[-1, -4, -20], poles=[-1.2, -5, -22])),  # it spans under 5 dB
    ],
)
def test_a_users_data_fills_half_of_each_axis(name, data):
    check_filled(name, PANELS[name](data))


@pytest.mark.parametrize(
    ("name", "values", "axes", "label"),
    [
        ("hidden_modes", {"zero": 0.99}, 1, "output y"),
        ("state_reconstruction", {"x1": -1}, 1, "2σ ellipse of the error"),
        ("reachable_set", {"T": 1.5}, 0, "cheapest path"),
        ("lyapunov_ellipses", {"x1": 2.5, "x2": 2.5}, 0, "x(t), from the dot"),
    ],
)
def test_a_curve_that_outgrows_the_starting_limits_is_drawn_whole_and_so_is_its_pin(name, values, axes, label):
    panel = PANELS[name]()
    ax = panel.figure.axes[axes]
    home = ax.viewLim.frozen()
    move(panel, **values)
    (line,) = (line for line in ax.lines if line.get_label() == label)
    points = line.get_xydata()[:-1]  # a gap ends it
    assert np.isfinite(points).all()
    assert not all(home.contains(*point) for point in points)
    panel.pin()
    panel.reset()
    assert all(ax.viewLim.contains(*point) for point in points)
    panel.unpin()
    assert ax.viewLim.bounds == home.bounds
