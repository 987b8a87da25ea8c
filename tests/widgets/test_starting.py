"""Starting values as arguments."""

import re
from fractions import Fraction

import ipywidgets as ipw
import numpy as np
import pytest

import lstheory as ls
from tools.sweep import positions
from widgets import PANELS, lqr_weights, pole_placement, truncation_order


@pytest.mark.parametrize("name", PANELS)
def test_arguments_give_what_moving_the_controls_gives(name):
    moved = PANELS[name]()
    values = {key: positions(control, 5)[1] for key, control in moved.controls.items()}
    for key, value in values.items():
        moved.controls[key].value = value
    prepared = PANELS[name](**values)
    assert {key: control.value for key, control in prepared.controls.items()} == values
    assert (prepared.notice, prepared.notice or prepared.readout) == (moved.notice, moved.notice or moved.readout)


def test_reset_returns_to_the_prepared_case():
    panel = pole_placement(centre=np.int64(-3), spread=Fraction(1, 2))
    panel.controls["centre"].value = -1
    panel.reset()
    assert np.poly(panel.result.poles) == pytest.approx([1, 6, 9.25])


def test_a_value_off_the_steps_or_the_range_is_used_as_given():
    assert pytest.approx(np.array([[-1.291, -1.705]]), abs=5e-4) == lqr_weights(q1=5, q2=2, R=3).result.F
    panel = pole_placement(centre=-9.02, spread=0)
    assert np.poly(panel.result.poles) == pytest.approx([1, 18.04, 9.02**2])
    assert panel.controls["centre"].min == pytest.approx(-9.05)


@pytest.mark.parametrize(
    ("build", "values", "message"),
    [
        (pole_placement, {"center": -1}, "has no control 'center'. It has centre (σ"),
        (pole_placement, {"centre": np.nan}, "centre must be a number, but it is nan"),
        (pole_placement, {"centre": "-1"}, "must be a number"),
        (pole_placement, {"kind": "real"}, "must be one of 'σ ± jd', 'σ ± d'"),
        (truncation_order, {"order": 2.5}, "must be a whole number"),
        (lqr_weights, {"R": 0}, "R must be a number above 0, but it is 0."),
    ],
)
def test_a_value_that_cannot_be_shown_is_refused_and_leaves_no_widget(build, values, message):
    before = set(ipw.widget._instances)
    with pytest.raises(ls.LinearSystemError, match=re.escape(message)):
        build(**values)
    assert set(ipw.widget._instances) <= before
