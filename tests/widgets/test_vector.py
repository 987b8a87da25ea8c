"""What the browser is sent. The browser tests check what it draws from that."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.widgets.test_lessons import move
from tests.widgets.test_panel import ramp
from tools.sweep import positions
from widgets import PANELS
from widgets.view import joined_modules


def array(parts, name):
    part = parts[name]
    if isinstance(part, str):
        return array(parts, part)
    return np.frombuffer(part[0], "<f8") if isinstance(part, list) else np.frombuffer(part, "<f4")


def listen(panel):
    """Return a model that merges the messages as the browser's does, and the list of those messages."""
    view = panel._view
    model, messages = view.get_state(), []

    def receive(message, buffers):
        for (*path, last), buffer in zip(message["buffer_paths"], buffers, strict=True):
            holder = message["state"]
            for step in path:
                holder = holder[step]
            holder[last] = buffer
        model.update(message["state"])
        messages.append(message["state"])

    view._send = receive
    return model, messages


@pytest.mark.parametrize("name", PANELS)
def test_the_messages_add_up_to_the_figure_at_every_extreme(name):
    panel = PANELS[name]()
    model, _ = listen(panel)
    panel.pin()
    for control in panel.controls.values():
        for value in positions(control, 2):
            control.value = value
            assert model.get("picture") is None
            for index, ax in enumerate([] if panel.notice else panel.figure.axes):
                assert [
                    model[f"extent{index}"][letter]["limits"] for letter in "xy"
                ] == ax.viewLim.get_points().T.tolist()
                for line in ax.lines:
                    sent = [array(model, letter + panel._canvas._vector.key(line)) for letter in "xy"]
                    with np.errstate(over="ignore"):
                        assert_array_equal(np.float32(sent), np.float32(line.get_xydata().T))
    assert {name: part for name, part in panel._view.get_state().items() if part is not None}.items() <= model.items()


def test_a_move_is_one_message_that_holds_only_what_moved():
    panel, _ = ramp()
    _, messages = listen(panel)
    move(panel, height=1.5)
    move(panel, height=50)
    bookkeeping = {"answer", "readout", "revision", "values", "changed"}
    assert [set(message) - bookkeeping for message in messages] == [{"y0_0"}, {"y0_0", "extent0"}]


def test_no_picture_is_drawn_until_it_is_asked_for(monkeypatch):
    panel, _ = ramp()
    draws = []
    panel.figure.canvas.mpl_connect("draw_event", draws.append)
    move(panel, height=50)
    assert not draws
    assert panel.frame == panel.frame
    assert len(draws) == 1


def test_points_that_single_precision_would_merge_are_sent_whole():
    panel, _ = ramp()
    ax = panel.figure.axes[0]
    (line,) = ax.plot([1e9, 1e9 + 1], [1, 1])
    ax.set_xlim(1e9, 1e9 + 1)
    move(panel, height=1.5)
    assert_array_equal(array(panel._view.parts, "x" + panel._canvas._vector.key(line)), [1e9, 1e9 + 1])


def test_the_default_labels_of_a_log_axis_become_plain_text():
    panel, _ = ramp()
    panel.figure.axes[0].set(xscale="log", xlim=(1e-6, 1e-4))
    move(panel, height=1.5)
    places, labels = zip(*panel._view.parts["extent0"]["x"]["ticks"], strict=True)
    assert_allclose(places, [1e-6, 1e-5, 1e-4])
    assert labels == ("1e−6", "1e−5", "1e−4")


@pytest.mark.parametrize(
    "add",
    [
        lambda ax: ax.scatter([0.5], [1]),
        lambda ax: ax.fill_between([0, 1], [0, 1]),
        lambda ax: ax.annotate("here", (0.5, 1)),
        lambda ax: ax.imshow(np.eye(2), aspect="auto"),
        lambda ax: ax.twinx(),
        lambda ax: ax.plot([0.5], [1], marker="$a$"),
        lambda ax: ax.plot([0.5], [1], marker="o", markevery=0.1),
        lambda ax: ax.plot([0, 1], [1, 1], label="$x_1$") and ax.legend(),
        lambda ax: ax.figure.suptitle("Title"),
        lambda ax: ax.bar([0.5], [1], hatch="/"),
    ],
)
def test_what_the_browser_cannot_draw_is_sent_as_a_picture_that_follows_the_controls(add):
    panel, _ = ramp()
    add(panel.figure.axes[0])
    pictures = [move(panel, height=height)._view.parts["picture"] for height in (1.2, 1.5)]
    assert pictures[0] != pictures[1]
    assert all(picture.startswith("/9j/") for picture in pictures)  # a JPEG


def test_the_front_end_is_one_module_that_fetches_nothing():
    module = joined_modules()
    assert module.count("export default") == 1
    assert not [line for line in module.splitlines() if line.startswith("import ") or "fetch(" in line]
