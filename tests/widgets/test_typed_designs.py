"""Typed matrices, zero weights and any poles in the design panels, and the remarks that go with them."""

import re
from dataclasses import replace

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import widgets
from tests.widgets.own_plants import PLANTS
from tests.widgets.test_code import check_code
from tests.widgets.test_every_panel import values_of
from tests.widgets.test_lessons import curve, move
from tests.widgets.test_own_plant import DESIGNS, assert_gain, assert_has_poles, gain, typed
from tests.widgets.textbook_plants import TEXTBOOK
from widgets.plant.classics import FOR_DESIGN
from widgets.plant.pole_box import parse_poles
from widgets.plant.poles import PoleControls
from widgets.plant.subject import own_subject

JET, HOMEWORK = TEXTBOOK["747"], PLANTS["homework"]
Q = np.diag([1.0, 2, 0, 4]) + 0.5 * np.ones((4, 4))
R, W, V = np.array([[[2, 0.5], [0.5, 1]], [[3, -1], [-1, 2]], [[0.1, 0.02], [0.02, 0.3]]])


def check_listings(panel):
    check_code(panel)
    found = {}
    *imports, call = panel.call.split("\n\n")
    exec("\n".join([*imports, f"again = {call}"]), found)
    assert found["again"].readout == panel.readout


def test_the_tutorial_carts_usual_design():
    for weights in ({"Q": np.diag([5000, 0, 100, 0])}, {"q1": 5000, "q2": 0, "q3": 100, "q4": 0}):
        panel = widgets.lqr_weights(TEXTBOOK["tutorial cart"], **weights)
        assert_gain(panel.result.K, gain(panel.sys.A, panel.sys.B, np.diag([5000, 0, 100, 0]), 1, False))
        check_listings(panel)


def test_typed_weights_reach_the_design_the_comparison_and_the_locus():
    panel = widgets.lqr_weights(JET, Q=Q, R=R)
    assert_gain(panel.result.K, gain(JET.A, JET.B, Q, R, False))
    assert all(slider.disabled for slider in panel.controls.values())
    assert "q₁/R" not in panel.readout
    assert_has_poles(JET.A - JET.B @ gain(JET.A, JET.B, Q, 10 * np.eye(2), False), curve(panel, "R = 10I") @ [1, 1j])
    locus = curve(panel, "as R varies") @ [1, 1j]
    assert all(np.nanmin(np.abs(locus - pole)) < 1e-6 for pole in control.lqr(JET.A, JET.B, Q, 1e5 * R)[2])
    check_listings(panel)


def test_typed_covariances_are_assumed_and_true():
    panel = widgets.kalman_covariances(JET, W=W, V=V, true_V=2 * V)
    L, P, _ = control.lqe(JET.A, JET.B, JET.C, W, V)
    assert_gain(panel.result.L, L)
    actual = control.lyap(JET.A - L @ JET.C, JET.B @ JET.B.T + (noise := L @ V @ L.T) + noise.T)
    assert f"{np.trace(actual) / np.trace(P):.2f} times what the filter claims" in panel.readout
    check_listings(panel)


@pytest.mark.parametrize(("given", "noise"), [({"V": V}, V), ({"ratio": 5}, np.eye(2) / 2)])
def test_lqg_takes_all_four_matrices(given, noise):
    panel = widgets.lqg_separation(JET, Q=Q, R=R, W=W, x0=[0, 1, 0, 0], **given)
    assert_gain(panel.result.K, gain(JET.A, JET.B, Q, R, False))
    assert_gain(panel.result.L, control.lqe(JET.A, JET.B, JET.C, W, noise)[0])
    assert curve(panel, "u = Fx̂, LQG")[0, 1] == curve(panel, "u = Fx, state known")[0, 1] == 1
    check_listings(panel)


def test_an_observers_error_follows_a_typed_noise():
    panel = widgets.observer_poles(JET, V=V)
    L = panel.result.L
    P = control.lyap(JET.A - L @ JET.C, ((noise := L @ V @ L.T) + noise.T) / 2)
    shown = re.search(r"rms error in x₃ from noise <b>(.*?)</b>", panel.readout)[1]
    assert float(shown) == pytest.approx(np.sqrt(P[2, 2]), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "plant", "values", "words"),
    [
        ("pole_placement", (np.diag([-1, -2]), [0, 1], [1, 0]), {}, "slow design needs no input"),
        ("pole_placement", PLANTS["blocks a step"], {"x0": [0, 0]}, "needs no input from this state"),
        ("pole_placement", "servo", {"centre": -0.5}, "slow design, which is no slower"),
        ("pole_placement", HOMEWORK, {"rate": 0.1}, "grey design"),
        ("observer_poles", "servo", {"V": 0}, "no noise"),
        ("observer_poles", "servo", {"centre": -0.5}, "slow observer, which is no slower"),
        ("observer_poles", (np.diag([-1, -2]), [1, 1], [0, 1]), {}, "slow observer lets no noise"),
        ("lqr_weights", HOMEWORK, {"q1": 0, "q2": 0}, "q₁/R = 0"),
        ("lqr_weights", HOMEWORK, {"x0": [0, 0]}, "cost from this start <b>0</b>"),
        ("kalman_covariances", HOMEWORK, {"W": 0}, "no error, which is false"),
        ("kalman_covariances", HOMEWORK, {"W": 0, "true_W": 0}, "no error, which is true"),
        ("kalman_covariances", HOMEWORK, {"true_W": 0}, "The best filter makes no error"),
        ("kalman_covariances", "servo", {"true_V": 0}, "No Kalman filter exists for the true noises"),
        ("lqg_separation", HOMEWORK, {"q": 0}, "The cost is 0"),
        ("lqg_separation", HOMEWORK, {"W": 0, "V": 1}, "The cost is 0"),
    ],
)
def test_a_remark_stays_true_at_zero(name, plant, values, words):
    panel = widgets.PANELS[name](plant, **values)
    assert not panel.notice
    assert words in panel.readout
    assert not re.search(r"\b(inf|nan)\b", panel.readout)
    check_code(panel)


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("lqr_weights", {"q1": 0}, "undetectable through Q"),
        ("lqr_weights", {"Q": [[1, 2], [2, 1]]}, "semidefinite"),
        ("kalman_covariances", {"W": 0}, "No stable filter is optimal"),
        ("lqg_separation", {"W": 0}, "Type V in its box"),
    ],
)
def test_a_weight_without_a_design_gets_the_reason(name, values, words):
    assert words in widgets.PANELS[name](**values).notice


def test_a_negative_spread_is_refused():
    assert "at least 0" in move(widgets.pole_placement(), spread=-1).notice


def test_deadbeat_poles_for_the_sampled_integrator():
    panel = widgets.pole_placement(TEXTBOOK["sampled integrator"], centre=0, spread=0)
    assert_allclose(panel.result.F, [[-100, -15]])
    assert_allclose(curve(panel, "step response")[:4, 1], [0, 0.5, 1, 1], atol=1e-12)
    panel = widgets.observer_poles(TEXTBOOK["sampled integrator"], centre=0, spread=0)
    assert_allclose(panel.result.L, [[2], [10]])
    assert "time constant (s) <b>0</b>" in panel.readout


def test_poles_at_minus_one_for_the_747():
    F = widgets.pole_placement(JET, centre=-1, spread=0, centre2=-1, spread2=1).result.F
    assert_allclose(np.poly(JET.A + JET.B @ F), np.poly([-1, -1, -1 + 1j, -1 - 1j]), rtol=1e-8)


@pytest.mark.parametrize("name", ["pole_placement", "observer_poles"])
def test_poles_past_the_sixth_are_typed(name):
    G = TEXTBOOK["masses"]
    panel = widgets.PANELS[name](G, other_poles="−300 ± 450j")
    loop = G.A + G.B @ panel.result.F if name == "pole_placement" else G.A - panel.result.L @ G.C
    assert_has_poles(loop, [-300 + 450j, -300 - 450j])
    check_listings(panel)
    for text, words in (("-1", "takes 2, but it holds 1"), ("-1, x", "'x' is not a pole"), ("-1+2j, -3", "conjugate")):
        panel.settings["other_poles"].value = text
        assert words in panel.notice


@pytest.mark.parametrize("text", ["-3, -1±2j", "[-3 -1+2i -1-2i]", "−3; −1 + 2j; −1 − 2j", "-3e0, -1 +/- 2i"])
def test_the_ways_to_write_poles(text):
    assert parse_poles(text) == (-3, -1 + 2j, -1 - 2j)


def test_the_tuning_carries_over_to_a_plant_whose_poles_group_otherwise():
    panel = move(typed(widgets.pole_placement(), A="0 1; 0 0"), centre=-3.33, spread=1.11)
    tuning = values_of(panel)
    assert "centre2" in widgets.pole_placement(([[0, 1], [-100, -101]], [0, 1], [1, 0])).controls
    typed(panel, A="0 1; -100 -101")
    assert values_of(panel) == tuning
    assert_allclose(np.poly(panel.sys.A + panel.sys.B @ panel.result.F), [1, 6.66, 3.33**2 + 1.11**2])
    check_listings(panel)


@pytest.mark.parametrize(
    "tuning",
    [
        {"centre": -1},
        {"centre": "x", "spread": 1},
        {"centre": np.nan, "spread": 1},
        {"centre": -1, "spread": 1, "kind": [3]},
        {"centre": -1, "other_poles": "?"},
    ],
)
def test_a_tuning_that_does_not_fit_is_ignored(tuning):
    plain = own_subject(HOMEWORK)
    starts = [
        {name: each.value for name, each in PoleControls(subject, "controllability", 3, 0.5).make_controls().items()}
        for subject in (plain, replace(plain, tuning=tuning))
    ]
    assert starts[0] == starts[1]


@pytest.mark.parametrize("plant", FOR_DESIGN)
@pytest.mark.parametrize("name", DESIGNS)
def test_the_labels_are_short_enough_to_show_whole(name, plant):
    panel = widgets.PANELS[name](plant)
    assert max(len(each.description) for each in (panel.controls | panel.settings).values()) <= 27
    panel.close()
