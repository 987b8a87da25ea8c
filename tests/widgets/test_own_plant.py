"""The six panels that take any plant."""

import re

import control
import ipywidgets as ipw
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm

import lstheory as ls
import widgets
from tests.peer import peer_model
from tests.widgets.own_plants import PLANTS, STABLE
from tests.widgets.test_code import check_code
from tests.widgets.test_every_panel import clipped_curves, layout_faults, values_of
from tests.widgets.test_lessons import curve, move
from tools.sweep import positions
from widgets.plant.chooser import TYPED
from widgets.plant.classics import FOR_DESIGN, FOR_TRUNCATION

DESIGNS = ["pole_placement", "observer_poles", "lqr_weights", "kalman_covariances", "lqg_separation"]
CASES = [(name, plant) for name in DESIGNS for plant in [*PLANTS, *list(FOR_DESIGN)[1:]]]
CASES += [("truncation_order", plant) for plant in [*STABLE, *list(FOR_TRUNCATION)[1:]]]


def asked_poles(values):
    poles = []
    for key in (name.removeprefix("centre") for name in values if name.startswith("centre")):
        centre, offset = values[f"centre{key}"], values.get(f"spread{key}")
        offset = None if offset is None else offset * (1j if "j" in values[f"kind{key}"] else 1)
        poles += [centre] if offset is None else [centre + offset, centre - offset]
    return poles


def assert_has_poles(M, poles):
    """Rounding scatters a repeated pole, by the cube root of its error for three."""
    scale = np.abs(np.linalg.eigvals(M)).max() or 1
    for pole in poles:
        assert np.abs(np.linalg.eigvals(M) - pole).min() <= 2e-3 * scale


def gain(A, B, Q, R, discrete):
    """SciPy's solver balances the equation. Slycot's does not, and is wrong for stiff springs."""
    return (control.dlqr if discrete else control.lqr)(A, B, Q, R, method="scipy")[0]


def assert_gain(ours, theirs):
    assert_allclose(ours, theirs, rtol=1e-5, atol=1e-6 * np.abs(theirs).max() + 1e-12)


def check(name, panel):
    G, result, values = panel.sys, panel.result, values_of(panel)
    inputs, outputs = np.eye(G.n_inputs), np.eye(G.n_outputs)
    if name == "pole_placement":
        assert_has_poles(G.A + G.B @ result.F, asked_poles(values))
    elif name == "observer_poles":
        assert_has_poles(G.A - result.L @ G.C, asked_poles(values))
    elif name == "lqr_weights":
        *q, R = values.values()
        Q = np.diag(q) if len(q) == G.n_states else q[0] * G.C.T @ G.C + q[1] * np.eye(G.n_states)
        assert_gain(result.K, gain(G.A, G.B, (Q + Q.T) / 2, R * inputs, G.discrete))
    elif name == "kalman_covariances":
        assert_gain(result.L.T, gain(G.A.T, G.C.T, values["W"] * (G.B @ G.B.T), values["V"] * outputs, G.discrete))
    elif name == "lqg_separation":
        assert_gain(result.K, gain(G.A, G.B, values["q"] * (G.C.T @ G.C), inputs, G.discrete))
        assert_gain(result.L.T, gain(G.A.T, G.C.T, G.B @ G.B.T, outputs / values["ratio"], G.discrete))
    else:
        assert result.system.n_states <= values["order"]
        assert control.linfnorm(peer_model(G - result.system))[0] <= result.error_bound * (1 + 1e-5) + 1e-9


@pytest.mark.parametrize(("name", "plant"), CASES)
def test_a_panel_fits_itself_to_the_plant_and_is_right_as_its_controls_move(name, plant):
    panel = widgets.PANELS[name](PLANTS.get(plant, plant))
    assert not panel.notice
    assert getattr(panel.result, "stable", True)
    assert not clipped_curves(panel)
    assert not layout_faults(panel.figure)
    check(name, panel)
    check_code(panel)
    sliders = [control for control in panel.controls.values() if hasattr(control, "step")]
    for slider in (sliders[0], sliders[-1]):
        assert np.isclose(positions(slider, 10_000), slider.value, rtol=1e-9, atol=0).any()
        slider.value = positions(slider, 2)[0]
        assert not panel.notice
        check(name, panel)
    panel.close()


def test_the_drawn_step_response_of_a_discrete_plant_follows_its_recursion():
    panel = move(widgets.pole_placement(PLANTS["discrete"]), centre=0, spread=0)
    assert_allclose(curve(panel, "step response")[:5, 1], [0, 0, 1, 1, 1], atol=1e-12)  # deadbeat


def test_the_drawn_estimate_of_an_unstable_plant_finds_it():
    panel = widgets.observer_poles("cart and pendulum")
    move(panel, V=positions(panel.controls["V"], 2)[0])
    (t, true), (_, estimate) = (curve(panel, label, 1).T for label in ("true", "estimate"))
    dynamics, L = panel.sys.A - panel.result.L @ panel.sys.C, panel.result.L
    jitter = np.sqrt(panel.controls["V"].value * control.lyap(dynamics, L @ L.T)[3, 3])
    decay = [(expm(dynamics * instant) @ [1, 0, 0.1, 0])[3] for instant in t]
    assert np.abs(true - estimate - decay).max() < 4 * jitter < 0.1 * np.abs(decay).max()
    assert "a regulator holds it" in panel.readout


def test_the_rate_sets_the_range_of_the_controls():
    panel = widgets.pole_placement(PLANTS["homework"], rate=10, centre=-30, spread=0)
    assert_allclose(panel.result.F, [[2 - 900, 3 - 60]])


@pytest.mark.parametrize(
    ("name", "plant", "message"),
    [
        ("pole_placement", (np.diag([1, -1]), [0, 1]), "the mode at 1 is uncontrollable and not stable"),
        ("pole_placement", (-1, 0), "every mode is uncontrollable"),
        ("observer_poles", (np.diag([0, -1]), [1, 1], [0, 1]), "the mode at 0 is unobservable and not stable"),
        ("lqr_weights", (np.diag([1, -1]), [0, 1]), "not stabilizable"),
        ("kalman_covariances", (np.diag([1, -1]), [1, 1], [0, 1]), "not detectable"),
        ("kalman_covariances", (np.diag([-2, -1]), [1, 0], [0, 1]), "never reaches the first output"),
        ("lqg_separation", (np.diag([-2, -1]), [1, 0], [0, 1]), "nothing to control"),
        ("lqg_separation", ls.TransferFunction(2, 1), "has no state"),
        ("truncation_order", ls.plants.servo(), "the mode at 0 is not stable"),
        ("truncation_order", (-1, 1), "only one state"),
        ("lqr_weights", "motor", "There is no plant 'motor'. Give a system, or one of 'servo'"),
    ],
)
def test_an_unsuitable_plant_gets_the_reason_and_leaves_no_widget(name, plant, message):
    before = set(ipw.widget._instances)
    with pytest.raises(ls.LinearSystemError, match=re.escape(message)):
        widgets.PANELS[name](plant)
    assert set(ipw.widget._instances) <= before


def typed(panel, **boxes):
    panel.chooser.menu.value = TYPED
    for name, text in boxes.items():
        panel.chooser.boxes[name].value = text
    panel.chooser.button.click()
    return panel


def test_the_menu_changes_the_plant_and_frees_the_old_controls():
    panel = widgets.lqr_weights()
    old = panel.controls["R"]
    panel.chooser.menu.value = "DC motor"
    assert (list(panel.controls), old.comm) == (["q1", "q2", "q3", "R"], None)
    assert "ls.plants.dc_motor()" in panel.code
    check("lqr_weights", move(panel, R=10))


def test_the_boxes_start_from_the_plant_on_show_and_keep_what_was_typed():
    panel = widgets.pole_placement()
    panel.chooser.menu.value = TYPED
    assert_allclose(panel.sys.A, ls.plants.servo().A)
    typed(panel, A="A = [0 1; −1/2 1]", B="0 1", C="", dt="0.5")
    assert (panel.sys.A.tolist(), panel.sys.dt, panel.sys.n_outputs) == ([[0, 1], [-0.5, 1]], 0.5, 2)
    panel.chooser.menu.value = "DC motor"
    panel.chooser.menu.value = TYPED
    assert (panel.chooser.boxes["A"].value, panel.sys.dt) == ("A = [0 1; −1/2 1]", 0.5)


@pytest.mark.parametrize(
    ("boxes", "message"),
    [
        ({"A": "[0 1; -2 <b>]"}, "Box A: In row 2, entry 2"),
        ({"B": " "}, "Box B is empty"),
        ({"B": "[0; 1; 2]"}, "B must"),
        ({"dt": "1 2"}, "Box dt takes one number"),
        ({"rate": "0"}, "rate must"),
        ({"A": "1 0; 0 -1"}, "uncontrollable"),
    ],
)
def test_a_typed_plant_that_will_not_do_gets_a_notice_and_the_panel_recovers(boxes, message):
    panel = widgets.pole_placement()
    assert message in typed(panel, **boxes).notice
    assert "<b>]" not in panel.readout
    assert not typed(panel, A="0 1; 0 0", B="0; 1", dt="", rate="").notice


@pytest.mark.parametrize("name", ["observer_poles", "kalman_covariances"])
def test_a_plant_that_no_feedback_stabilizes_can_still_be_observed(name):
    panel = widgets.PANELS[name]((np.diag([2, -1]), [0, 1], [1, 1]))
    assert not panel.notice
    assert not clipped_curves(panel)
    check(name, panel)
