"""Mechanisms in the kernel: where they stop, and what grabbing them sets."""

from itertools import count

import numpy as np
import pytest
from numpy.testing import assert_allclose

import widgets
from tests.widgets.test_dragging import report
from tests.widgets.test_lessons import curve, move
from tests.widgets.test_vector import array
from widgets.plant.classics import FOR_DESIGN

GRABS = count()
GHOSTS = {
    "pole_placement": [],
    "observer_poles": ["estimate"],
    "lqr_weights": [],
    "kalman_covariances": ["estimate"],
    "lqg_separation": ["state known"],
}


def actors(panel):
    return panel._view.parts["mechanism"]["actors"]


def grab(panel, number, x, y, time=0.0):
    shape = [shape["index"] for shape in actors(panel)[0]["shapes"] if shape["kind"] == "grip"][number]
    report(panel, {"shape": shape, "time": time}, x, y, False, next(GRABS))
    return panel


@pytest.mark.parametrize("plant", FOR_DESIGN)
@pytest.mark.parametrize("name", GHOSTS)
def test_every_classic_plant_moves_and_has_an_arrow(name, plant):
    main, *ghosts = actors(widgets.PANELS[name](plant))
    assert {"force", "torque"} & {shape["kind"] for shape in main["shapes"]}
    assert [ghost["label"] for ghost in ghosts] == GHOSTS[name]


@pytest.mark.parametrize(
    ("build", "grip", "place", "values"),
    [
        (widgets.lqr_weights, 0, (-1, 0), {"x0": "[-1.57 0]"}),
        (widgets.riccati_horizon, 0, (np.sin(2), np.cos(2)), {"x0": "[2 0]"}),
        (lambda: widgets.observer_poles("DC motor"), 0, (0, 1), {"x0": "[0 0 0]"}),
        (lambda: widgets.lqr_weights("cart and pendulum"), 1, (-0.5, 0), {"x0": "[-0.5 0 0.1 0]"}),
        (lambda: widgets.lqr_weights("two masses and a spring"), 1, (2, 0), {"x0": "[1 2 0 0]"}),
        (widgets.pendulum_linearization, 0, (1, 1), {"angle": 45}),
        (widgets.pendulum_linearization, 0, (-0.1, -1), {"angle": 180}),
        (widgets.region_of_attraction, 0, (-1, 0), {"angle": -90, "rate": 0}),
        (widgets.lyapunov_ellipses, 0, (-2, 0), {"x1": -2, "x2": 0}),
        (widgets.lmi_stabilization, 0, (np.sin(0.3), np.cos(0.3)), {"x1": 0.3, "x2": 0}),
    ],
)
def test_a_mechanism_is_released_from_rest_where_it_was_taken(build, grip, place, values):
    panel = grab(build(), grip, *place)
    assert {name: (panel.controls | panel.settings)[name].value for name in values} == values
    assert not panel.notice


def test_the_curves_and_the_comparison_start_from_the_typed_state_and_a_slip_gets_a_sentence():
    panel = widgets.lqr_weights()
    panel.settings["x0"].value = "2, −0.5"
    assert_allclose([curve(panel, label)[0, 1] for label in ("angle θ", "rate θ′", "θ for R = 10")], [2, -0.5, 2])
    panel.settings["x0"].value = "1 2 3"
    assert "takes one row of 2 numbers" in move(panel, R=10).notice
    panel.reset()
    assert (panel.notice, panel.settings["x0"].value) == ("", "[1 1]")


@pytest.mark.parametrize("centre", [0.1, 0.5, 1])
def test_an_unstable_pendulum_falls_and_is_never_drawn_below_the_horizontal(centre):
    panel = widgets.pole_placement("cart and pendulum", centre=centre)
    parts = panel._view.parts
    (name, *_) = (
        shape["pose"]["angle"] for shape in actors(panel)[0]["shapes"] if shape["kind"] == "grip" and shape["length"]
    )
    angle, (fall, end, sentence) = array(parts, name), parts["timeline"]["notes"][0]
    assert 1.4 < abs(angle[-1]) <= np.abs(angle).max() <= np.pi / 2
    assert "has fallen" in sentence
    assert fall < end == parts["timeline"]["span"][1]


def test_a_plant_that_is_no_pendulum_is_not_drawn_as_one():
    assert move(widgets.lmi_stabilization(), plant="−2 uncontrollable")._view.parts["mechanism"] is None
