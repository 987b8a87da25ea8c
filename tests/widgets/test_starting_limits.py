"""At a panel's start, its data fills at least half of each axis."""

import numpy as np
import pytest
from matplotlib.patches import Polygon

from lstheory.plot.style import INK
from widgets import PANELS
from widgets.plant.classics import FOR_DESIGN, FOR_TRUNCATION

DESIGNS = ["pole_placement", "observer_poles", "lqr_weights", "kalman_covariances", "lqg_separation"]
STARTS = [(name, ()) for name in PANELS]
STARTS += [(name, (plant,)) for name in DESIGNS for plant in list(FOR_DESIGN)[1:]]
STARTS += [("truncation_order", (plant,)) for plant in list(FOR_TRUNCATION)[1:]]


def filled_shares(ax):
    """Return the share of each axis that the points in view span. Straight guides and shaded backgrounds do not count."""
    lines = [line for line in ax.lines if line.get_visible() and line.get_transform() is ax.transData]
    lines = [line for line in lines if line.get_color() != INK or len(line.get_xydata()) > 5]
    regions = [patch.get_xy() for patch in ax.patches if isinstance(patch, Polygon) and patch.get_label()[:1] != "_"]
    points = np.vstack([*(line.get_xydata() for line in lines), *regions])
    places = (ax.transData - ax.transAxes).transform(points[np.isfinite(points).all(axis=1)])
    if ax.get_yscale() == "log":  # a bar rises from 0
        places[:, 1] = places[:, 1].clip(0)
    return np.ptp(places[(np.abs(places - 0.5) <= 0.5 + 1e-9).all(axis=1)], axis=0)


@pytest.mark.parametrize(("name", "plant"), STARTS)
def test_the_data_fills_half_of_each_axis(name, plant):
    for ax in PANELS[name](*plant).figure.axes:
        across, up = filled_shares(ax)
        # Real poles have no height, and imaginary ones no width.
        in_line = ax.get_ylabel().startswith("Im") and min(across, up) < 1e-6
        assert (max if in_line else min)(across, up) >= 0.5, (ax.get_ylabel(), across, up)
