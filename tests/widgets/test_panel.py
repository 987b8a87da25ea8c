"""The shared machinery, on a panel of one line."""

from base64 import b64decode
from io import BytesIO

import pytest
from PIL import Image

from lstheory import LinearSystemError
from widgets.canvas import Canvas
from widgets.controls import slider
from widgets.panel import Panel
from widgets.scene import Update

MARKUP = "<img src=x onerror=alert(1)>"


def ramp(start=1, log="", title="Ramp"):
    canvas = Canvas([["line"]])
    line = canvas.curve(canvas.axes("line", ("x", 0, 1), ("y", 0.01 if log else 0, 2), log), "state")
    calls = []

    def update(height, mode):
        calls.append(height)
        if mode == 1:
            raise LinearSystemError(f"No answer for {MARKUP}")
        if mode == 2:
            raise ZeroDivisionError
        line.set_data([0, 1], [0.02 * height, height])
        return Update(height, {MARKUP: height, "text": MARKUP}, MARKUP, diverging=mode == 3)

    controls = {"height": slider("height", 1, 0, 1e4, 0.01), "mode": slider("mode", start - 1, 0, 3, 1)}
    return Panel(title, controls, canvas, update), calls


def limits_after(panel, height):
    panel.controls["height"].value = height
    return panel.figure.axes[0].get_ylim()


def test_a_refusal_is_a_notice_that_keeps_the_last_answer_until_the_next_good_value():
    panel, _ = ramp()
    frame = panel.frame
    panel.controls["mode"].value = 1
    panel.controls["height"].value = 1.5
    assert (panel.notice, panel.result, panel.frame) == (f"No answer for {MARKUP}", 1, frame)
    assert "No answer for" in panel.readout
    panel.controls["mode"].value = 0
    assert (panel.notice, panel.result) == ("", 1.5)
    assert panel.frame != frame


def test_a_panel_that_starts_without_an_answer_still_displays_and_recovers():
    panel, _ = ramp(start=2)
    assert (panel.result, panel.frame) == (None, b"")
    assert "image/png" not in panel._repr_mimebundle_()[0]
    panel.controls["mode"].value = 0
    assert Image.open(BytesIO(panel.frame)).format == "JPEG"


def test_any_other_exception_propagates():
    panel, _ = ramp()
    with pytest.raises(ZeroDivisionError):
        panel.controls["mode"].value = 2


def test_text_stays_text():
    panel, _ = ramp(title=MARKUP)
    shown = [panel.readout, panel.toolbar.heading.value]
    panel.controls["mode"].value = 1
    for html in (*shown, panel.readout):
        assert "<img" not in html
        assert "&lt;img" in html


def test_the_reset_button_updates_once():
    panel, calls = ramp()
    panel.controls["height"].value, panel.controls["mode"].value = 5, 3
    calls.clear()
    panel.toolbar.buttons["Reset"].click()
    assert calls == [1]


def test_the_bundle_has_the_live_view_a_still_picture_and_stable_text():
    data, metadata = ramp()[0]._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in data
    assert data["text/plain"] == "<Panel: Ramp>"
    assert Image.open(BytesIO(b64decode(data["image/png"]))).width >= 1.5 * metadata["image/png"]["width"]


def test_limits_hold_still_then_give_way_with_slack_then_come_home():
    panel, _ = ramp()
    assert limits_after(panel, 1.9) == limits_after(panel, 0.5) == (0, 2)
    grown = limits_after(panel, 10)
    assert grown[1] > 14
    assert limits_after(panel, 14) == limits_after(panel, 5) == grown
    assert limits_after(panel, 1) == (0, 2)
    assert 0.01 < limits_after(panel, 0.01)[1] < 0.02


def test_a_diverging_curve_does_not_drag_the_limits_along():
    panel, _ = ramp()
    panel.controls["mode"].value = 3
    assert limits_after(panel, 100) == limits_after(panel, 1e4) == (-2, 4)


def test_a_log_axis_widens_by_decades_and_ignores_zero():
    panel, _ = ramp(log="y")
    assert limits_after(panel, 50) == (0.01, 1000)
    assert limits_after(panel, 0) == (0.01, 1000)
    assert limits_after(panel, 1) == (0.01, 2)


@pytest.mark.parametrize(("name", "start"), [("figure.svg", b"<?xml"), ("Figure.PNG", b"\x89PNG")])
def test_saving_never_replaces_a_file(tmp_path, name, start):
    panel, _ = ramp()
    saved = panel.save(tmp_path / name).read_bytes()
    assert saved.startswith(start)
    panel.controls["height"].value = 2
    with pytest.raises(LinearSystemError, match="exists already"):
        panel.save(tmp_path / name)
    assert (tmp_path / name).read_bytes() == saved


@pytest.mark.parametrize(("name", "message"), [("a.jpg", "must end in"), ("gone/a.svg", "could not be written")])
def test_a_figure_that_cannot_be_saved_gets_the_reason(tmp_path, name, message):
    with pytest.raises(LinearSystemError, match=message):
        ramp()[0].save(tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_pinned_curve_is_kept_in_view_unless_it_was_diverging():
    panel, _ = ramp()
    limits_after(panel, 50)
    panel.pin()
    assert limits_after(panel, 1)[1] > 50
    assert "The faint curves are for height = 50." in panel.readout
    panel.controls["height"].value, panel.controls["mode"].value = 1e4, 3
    panel.pin()
    panel.reset()
    assert panel.figure.axes[0].get_ylim() == (0, 2)
