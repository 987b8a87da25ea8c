"""Refusals, typed values, pins and stored work, in the kernel."""

import json
from xml.etree import ElementTree

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
import widgets
from tests.widgets.test_lessons import move
from tests.widgets.test_own_plant import typed
from tools.sweep import positions
from widgets import PANELS
from widgets.readout import Matrix, numbers_html

HOMEWORK = {"A": "0 1; -2 -3", "B": "0; 1", "C": "1 0"}
WORK_VERSION_1 = """{"version": 1, "values": {"q1": 5, "q2": 2, "R": 3, "x0": "[1 1]"}, "plant": {"name": "servo"},
    "pin": {"values": {"q1": 5, "q2": 2, "R": 10, "x0": "[1 1]"}, "plant": {"name": "servo"}}}"""


def reopened(panel):
    *imports, call = panel.call.split("\n\n")
    exec("\n".join([*imports, f"panel = {call}"]), names := {})
    return names["panel"]


def stored(panel):
    parts = panel._view.parts
    return json.loads(
        json.dumps(
            {"version": parts["identity"]["version"]} | {key: parts.get(key) for key in ("values", "plant", "pin")}
        )
    )


@pytest.mark.parametrize("name", ["pole_placement", "lqr_weights", "lqg_separation", "truncation_order"])
def test_a_refused_plant_stays_refused_whatever_is_pressed_and_has_no_code(name):
    panel = typed(PANELS[name](), A="[1 0; 0 -2]", B="[0; 1]", C="[1 1]")
    notice, control = panel.notice, next(iter(panel.controls.values()))
    assert notice
    for action in (lambda: setattr(control, "value", positions(control, 2)[0]), panel.reset, panel.show_code):
        action()
        assert (panel.notice, panel._view.parts["readout"]["stale"]) == (notice, True)
    assert all(line.startswith("#") for line in panel.code.splitlines())
    assert panel.toolbar.buttons["SVG"].disabled
    assert not typed(panel, **HOMEWORK).notice


def test_edited_boxes_are_not_passed_off_as_the_plant_on_show():
    panel = typed(widgets.lqr_weights(), **HOMEWORK)
    panel.chooser.boxes["A"].value = "0 1; -2 -4"
    assert "Press Enter" in move(panel, R=2).notice
    panel.chooser.boxes["A"].value = HOMEWORK["A"]
    assert (panel.notice, panel.result.R.item()) == ("", 2)


def test_the_code_under_a_notice_is_for_the_chosen_plant():
    panel = move(widgets.lmi_stabilization(), alpha=2.2, plant="−2 uncontrollable")
    assert panel.code.startswith("# ")
    assert "[[-2, 0], [3, 1]]" in panel.code


def test_a_single_zero_stands_for_any_D_and_for_continuous_time():
    panel = typed(widgets.lqr_weights(), A="0 1; -2 -3", B="1 0; 0 1", C="1 0; 0 1", D="0", dt="0")
    assert (panel.notice, panel.sys.D.shape, panel.sys.dt) == ("", (2, 2), None)


def test_a_range_grows_with_its_value_in_one_message_and_shrinks_on_reset():
    panel = widgets.lqr_weights()
    slider, sent = panel.controls["R"], []
    slider._send = lambda message, buffers: sent.append(message["state"])
    slider.value = 2500
    assert sent == [{"max": pytest.approx(3.4), "value": pytest.approx(10**3.4)}]
    slider.set_state({"value": 10**3.4 * (1 + 1e-15)})  # the browser reports where it has put the handle
    assert panel.result.R.item() == slider.value == 2500
    panel.reset()
    assert (slider.max, slider.value) == (2, 1)


@pytest.mark.parametrize(
    ("name", "control", "reported"),
    [
        ("lqr_weights", "R", 10**0.35 * (1 + 3e-16)),
        ("pole_placement", "centre", 8.9e-16),
        ("pole_placement", "centre", -1.1500000000000004),
    ],
)
def test_a_move_in_the_browser_is_never_corrected_as_that_would_undo_later_ones(name, control, reported):
    slider, sent = PANELS[name]().controls[control], []
    slider._send = lambda message, buffers: sent.append(message["method"])
    slider.set_state({"value": reported})
    assert slider.value == pytest.approx(reported)
    assert slider.value != reported
    assert "update" not in sent


def test_a_plant_of_the_same_size_keeps_the_tuning_and_the_pin_with_its_numbers(tmp_path):
    panel = move(typed(widgets.lqr_weights(), **HOMEWORK), q1=5, q2=2, R=3)
    panel.pin()
    curves, gain = [line.get_xydata().copy() for line in panel._canvas.pinned], panel.result.F
    typed(panel, A="0 1; -4 -1")
    assert_allclose(panel.result.F, ls.lqr(([[0, 1], [-4, -1]], [0, 1]), np.diag([5, 2]), 3).F)
    for line, points in zip(panel._canvas.pinned, curves, strict=True):
        assert line.axes in panel.figure.axes
        assert_array_equal(line.get_xydata(), points)
    assert "The faint curves are for the earlier plant." in panel.readout
    assert f"{gain[0, 0]:.4g}".replace("-", "−") in panel.readout.partition("lstheory-pinned")[2]
    ElementTree.parse(path := panel.save(tmp_path / "figure.svg"))
    assert "The faint curves are for the earlier plant." in path.read_text("utf-8")
    assert not panel.figure.texts
    for again in (reopened(panel), restored(widgets.lqr_weights(), stored(panel))):
        assert again.readout == panel.readout
    assert not typed(panel, A="-1", B="1", C="1")._canvas.pinned


def restored(panel, work):
    panel._on_request({"restore": work})
    return panel


@pytest.mark.parametrize("name", PANELS)
def test_the_call_and_the_stored_work_each_bring_back_the_tuning_and_the_pin(name):
    panel = PANELS[name]()
    slider = next(control for control in panel.controls.values() if hasattr(control, "step"))
    panel.pin()
    slider.value = next(value for value in positions(slider, 7)[2:] if value != slider.value)
    assert not panel.notice
    for again in (reopened(panel), restored(PANELS[name](), stored(panel))):
        assert again.readout == panel.readout
        assert len(again._canvas.pinned) == len(panel._canvas.pinned)


def test_the_very_first_move_counts_as_work_and_a_prepared_start_does_not():
    for panel in (widgets.lqr_weights(), widgets.lqr_weights(R=3, pinned={"R": 10})):
        assert not panel._view.parts["changed"]
        assert move(panel, R=2)._view.parts["changed"]
        panel.reset()
        assert not panel._view.parts["changed"]


def test_work_stored_in_version_1_opens():
    panel = restored(widgets.lqr_weights(), json.loads(WORK_VERSION_1))
    assert pytest.approx(np.array([[-1.291, -1.705]]), abs=5e-4) == panel.result.F
    assert "The faint curves are for R = 10." in panel.readout


@pytest.mark.parametrize(
    ("work", "sentence"),
    [
        (None, "damaged"),
        ({"version": 1, "values": {}, "pin": 3}, "damaged"),
        ({"version": 2, "values": {}}, "newer lstheory"),
        ({"version": 1, "values": {"R": "1; import os"}}, "R must be a number"),
        ({"version": 1, "values": {"S": 1}}, "has no control 'S'"),
        ({"version": 1, "values": {}, "plant": {"name": "rocket"}}, "does not offer"),
    ],
)
def test_stored_work_that_does_not_fit_gets_a_sentence(work, sentence):
    panel = restored(widgets.lqr_weights(), work)
    assert sentence in panel.notice
    panel.reset()
    assert not panel.notice


@pytest.mark.parametrize(("shape", "folded"), [((1, 4), False), ((2, 6), False), ((6, 3), True), ((1, 12), True)])
def test_a_gain_is_always_shown_whole_and_is_folded_if_large(shape, folded):
    gain = np.arange(1.0, 1 + np.prod(shape)).reshape(shape)
    shown = ElementTree.fromstring(numbers_html({"F =": Matrix(gain)}))
    entries = " ".join((shown.find(".//table") if shape[0] > 1 else shown.findall(".//b")[-1]).itertext())
    assert_array_equal(ls.parse_matrix(entries).ravel(), gain.ravel())
    assert len(shown.findall(".//tr")) == shape[0] * (shape[0] > 1)
    assert (shown.find("details") is not None) == folded


def test_a_still_picture_has_the_readout():
    panel = widgets.lqr_weights()
    assert "F = [−3.162 −2.419]" in panel._repr_mimebundle_()[1]["image/png"]["alt"]
