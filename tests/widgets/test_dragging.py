"""Taking hold of the points in the pictures."""

from itertools import count

import numpy as np
import pytest
from numpy.testing import assert_allclose

from tests.widgets.test_lessons import curve, move
from tools.sweep import positions
from widgets import PANELS
from widgets.pole_pair import REAL

STATE = {"x1", "x2"}
DRAGGED = {
    "poles_and_response": {"centre", "spread", "zero"},
    "eigenvectors": STATE,
    "lyapunov_ellipses": STATE,
    "lmi_stabilization": STATE,
    "state_reconstruction": STATE,
    "region_of_attraction": {"angle", "rate"},
    "reachable_set": {"x1", "x2", "angle"},
}


DRAGS = count()


def report(panel, grip, x, y, held, number):
    panel._view.pointer = {"drag": number, "grip": grip, "x": float(x), "y": float(y), "held": held}


def drag(panel, handle, point, place, held=True):
    """Take a point to a place in its axes' own units, as the browser would."""
    ax = panel._canvas.handles[handle].marks.axes
    report(
        panel, {"handle": handle, "point": point}, *(ax.transScale + ax.transLimits).transform(place), held, next(DRAGS)
    )


def grips(panel):
    """Return where each grip in view is, in its axes' own units."""
    return {
        (handle, point): place
        for handle, (marks, _) in enumerate(panel._canvas.handles)
        for point, place in enumerate(marks.get_xydata().copy())
        if marks.axes.viewLim.contains(*place)
    }


def moved_by(panel, handle, point):
    return set(panel._canvas.dragger(handle=handle, point=point)(0.5, 0.5))


def values(panel):
    return {name: control.value for name, control in panel.controls.items()}


def count_updates(panel):
    update, calls = panel._update, []
    panel._update = lambda **given: calls.append(given) or update(**given)
    return calls


def stepped(control, steps):
    places = np.array(positions(control, 10_000))
    k = np.abs(places - control.value).argmin()
    return places[k + steps if k + steps < len(places) else k - steps].item()


@pytest.mark.parametrize("name", PANELS)
def test_a_grip_goes_where_it_is_taken_with_one_update_and_the_sliders_follow(name):
    panel = PANELS[name]()
    calls = count_updates(panel)
    assert {handle for handle, _ in grips(panel)} == set(range(len(panel._canvas.handles)))
    for grip, start in grips(panel).items():
        # The sliders show a place that the point can take. The pointer goes a little past it, between two steps.
        wanted = values(move(panel, **{key: stepped(panel.controls[key], 2) for key in moved_by(panel, *grip)}))
        goal = grips(panel)[grip]
        panel.reset()
        calls.clear()
        drag(panel, *grip, goal + 0.1 * (goal - start))
        assert len(calls) == 1
        assert values(panel) == pytest.approx(wanted)
        assert_allclose(grips(panel)[grip], goal, atol=1e-9)
        drag(panel, *grip, goal)
        assert len(calls) == 1, "nothing is computed again within a step"
        panel.reset()


@pytest.mark.parametrize("name", PANELS)
def test_a_grip_taken_off_the_picture_stays_within_reach(name):
    panel = PANELS[name]()
    for handle, point in grips(panel):
        for left, top in ((-1, -1), (2, -1), (2, 2), (-1, 2)):
            number = next(DRAGS)
            for held in (True, False):
                report(panel, {"handle": handle, "point": point}, left, top, held, number)
            assert (handle, point) in grips(panel), (left, top)
        panel.reset()


@pytest.mark.parametrize("name", DRAGGED)
def test_poles_initial_states_and_targets_have_grips(name):
    panel = PANELS[name]()
    assert set().union(*(moved_by(panel, *grip) for grip in grips(panel))) == DRAGGED[name]


@pytest.mark.parametrize("name", ["pole_placement", "observer_poles"])
def test_designed_poles_have_grips(name):
    assert len(grips(PANELS[name]())) >= 2


def test_a_conjugate_follows_and_a_real_partner_stays():
    panel = PANELS["poles_and_response"]()
    drag(panel, 0, 1, (-1.01, -0.49))
    assert_allclose(curve(panel, "poles"), [[-1, 0.5], [-1, -0.5]])
    drag(move(panel, kind=REAL), 0, 0, (0.31, 0.7))
    assert_allclose(curve(panel, "poles"), [[0.3, 0], [-1.5, 0]])


@pytest.mark.parametrize("name", ["lyapunov_ellipses", "lmi_stabilization"])
def test_the_motion_starts_at_the_dragged_state_even_at_the_origin(name):
    panel = PANELS[name]()
    for place in ((-0.5, 2), (0, 0)):
        drag(panel, 0, 0, place, held=False)
        assert not panel.notice
        assert_allclose(curve(panel, "x(t), from the dot")[0], place, atol=1e-12)


def test_the_limits_stretch_with_a_pole_that_is_held_past_the_edge_and_spring_back():
    panel, grip = PANELS["pole_placement"](), {"handle": 0, "point": 0}
    plane = panel.figure.axes[0]
    left, right = home = plane.get_xlim()
    report(panel, grip, -0.2, 0.7, True, "one drag")
    assert panel.controls["centre"].value == pytest.approx(left - 0.2 * (right - left), abs=0.03)
    assert plane.get_xlim()[0] < panel.controls["centre"].value < left
    report(panel, grip, 0.5, 0.7, True, "one drag")
    assert panel.controls["centre"].value == pytest.approx((left + right) / 2, abs=0.03)
    assert plane.get_xlim() == home
