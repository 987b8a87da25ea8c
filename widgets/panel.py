"""The machinery that all panels share: controls, a picture and a readout, kept in step."""

import re
import sys
from base64 import b64encode
from collections.abc import Callable
from contextlib import suppress
from os import PathLike
from pathlib import Path
from textwrap import wrap
from typing import Any

import ipywidgets as ipw

from lstheory import LinearSystemError
from lstheory.plot.style import WIDTH, CourseFigure

from . import listing, readout
from .canvas import Canvas
from .controls import nearest_step
from .inputs import Inputs
from .reruns import close_with_parts, note_display, place_in_notebook, present_run
from .saving import MEDIA_TYPES, encoded, save_new, snapshot
from .scene import Controls, Scene, Update
from .toolbar import Toolbar
from .vector.figure import Parts
from .view import View
from .work import WORK_FORMAT, Answer, Design, Maker, stored_designs

CONTROL_COLUMNS = "repeat(auto-fill, minmax(min(100%, 420px), 1fr))"
MOST_WIDTH = 1200
STILL = "This is a still picture. Run its cell to bring it to life."


class Panel(ipw.VBox):
    """A live figure. Whenever a control changes, `update` is called with every control's value by name.

    `result` is the engine's last answer, `frame` the picture on show, and `notice` is empty, or says why
    the present values have no answer. Only a `LinearSystemError` becomes a notice: any other is a bug,
    and propagates.

    Updates are synchronous on purpose. ipywidgets keeps one in flight for each slider, and for a drag in the
    picture, and merges the rest. So a slow machine skips positions and never falls behind the hand.
    """

    controls: Controls
    settings: Controls
    _canvas: Canvas
    _update: Callable[..., Update]
    _code: listing.Code
    _parts: Parts
    _frame: bytes
    _shown: Update
    _answered: Answer
    """The last design that had an answer."""

    _obstacle = ""
    """A refusal that holds wherever the controls stand."""

    def __init__(
        self,
        title: str,
        controls: Controls,
        canvas: Canvas,
        update: Callable[..., Update],
        code: listing.Code = "",
        settings: Controls | None = None,
    ) -> None:
        self.title, self.notice, self._answers, self._code_shown = title, "", 0, False
        self._view, self._built_in = View(), present_run()
        self.maker: Maker | None = None
        self._drag: tuple[Any, Callable[[float, float], dict[str, Any]]] | None = None
        self._first_work: Design | None = None
        actions = {
            "Pin": lambda: self.unpin() if self._canvas.pinned else self.pin(),
            "SVG": lambda: self._download("svg"),
            "PNG": lambda: self._download("png"),
            "Code": lambda: self.show_code(not self._code_shown),
            "Reset": self.reset,
        }
        self.toolbar = Toolbar(title, actions)
        self._grid = ipw.GridBox(layout=ipw.Layout(grid_template_columns=CONTROL_COLUMNS))
        self._grid.add_class("lstheory-controls")
        layout = ipw.Layout(width="100%", max_width=f"{MOST_WIDTH}px")
        super().__init__([self.toolbar, self._grid, self._view], layout=layout)
        self.add_class("lstheory-panel")
        self._view.observe(lambda change: self._on_drag(**change.new), "pointer")
        self._view.on_msg(lambda _, request, __: self._on_request(request))
        self._stage(Scene(controls, canvas, update, code, settings))

    @property
    def result(self) -> Any:
        """The engine's answer for the last values that had one."""
        return self._shown.result

    @property
    def figure(self) -> CourseFigure:
        """The matplotlib figure."""
        return self._canvas.figure

    @property
    def frame(self) -> bytes:
        """The plots on show, as a JPEG that matplotlib draws when it is asked for."""
        if self._parts and not self._frame:
            self._frame = snapshot(self.figure, "JPEG")
        return self._frame

    @property
    def readout(self) -> str:
        """The HTML under the picture."""
        return self._view.parts["readout"]["html"]

    @property
    def code(self) -> str:
        """A program that gives `result`. Under a notice it says so, and is for the present values if there are any."""
        if self.comm is None:
            return self._last_code
        remark = "".join(f"# {line}\n" for line in wrap(self.notice, listing.LONGEST))
        with suppress(LinearSystemError):
            if not self._obstacle:
                parts = getattr(self.result, "_fields", None) or list(getattr(self.result, "__dataclass_fields__", ()))
                return remark + listing.listing(self._code, self._inputs.read(), parts)
        return remark

    @property
    def call(self) -> str:
        """The code that opens this panel again as it is now, pin included. It is empty if no function made it."""
        if self.maker is None or self.notice:
            return ""
        return self.maker.call(self._answered, self._pin if self._canvas.pinned else None, self._arguments)

    def reset(self) -> None:
        """Put every control, and the axis limits, back to the start, with a single redraw. A pin stays."""
        self._inputs.move(self._start, first_ranges=True)
        self._refresh(afresh=True)

    def start_at(self, values: dict[str, Any], pinned: dict[str, Any] | None = None) -> None:
        """Move these controls, and make that where `reset` returns to. `pinned` says how a design to pin differs."""
        if pinned is not None:
            self._pin_at(values | pinned)
        self._start |= self._inputs.admitted(values, self.maker.name if self.maker else "The panel")
        self._first_work = None
        if values or pinned is not None:
            self.reset()
        self._show()

    def pin(self) -> None:
        """Keep a faint copy of the curves on show, and their numbers, in place of any earlier one."""
        self._canvas.pin(self._shown.diverging)
        self._pin = self._answered
        self._redraw()

    def unpin(self) -> None:
        """Take the faint copy away."""
        self._canvas.unpin()
        self._redraw()

    def show_code(self, shown: bool = True) -> None:
        """Show `code` and `call` under the readout, or hide them."""
        self._code_shown = shown
        self._show()

    def save(self, path: str | PathLike[str]) -> Path:
        """Write the figure to a new .svg or .png file. An existing file is never replaced."""
        return save_new(self.figure, path, self._caption())

    def close(self) -> None:
        """Take the panel off the page, and free its figure. `result` stays, as the notebook's history may hold it."""
        if self.comm is not None and not sys.is_finalizing():
            self._last_code = self.code
            for part in (*self.children, self.layout):
                close_with_parts(part)
            del self._canvas, self._update, self._code  # their closures hold the figure
            self._parts, self._frame, self._drag = {}, b"", None
            self._view.parts = {"readout": self._view.parts["readout"]}
        super().close()

    def _stage(self, scene: Scene, values: dict[str, Any] | None = None) -> None:
        """Show a scene, in place of any earlier one, with those of these values that it has controls for."""
        earlier = self._grid.children
        self.controls, self._canvas, self._update, self._code = scene[:4]
        self.settings = scene.settings or {}
        self._inputs = Inputs(self.controls | self.settings, self._refresh)
        self._start = self._inputs.held()
        self._inputs.move({name: value for name, value in (values or {}).items() if name in self._start})
        self._answered = Answer(self._design(), {}, {})
        self._parts, self._frame, self._shown, self._drag = {}, b"", Update(None), None
        self._grid.children = list(self._inputs.widgets.values())
        for control in earlier:
            close_with_parts(control)
        self._refresh()

    def _design(self) -> Design:
        return {"values": self._inputs.held()}

    def _open(self, design: Design) -> None:
        """Take up a design from `_design`."""
        self._inputs.move(self._inputs.admitted(design["values"], "The panel"))
        self._refresh(afresh=True)

    def _arguments(self, answered: Answer) -> dict[str, str]:
        return {name: listing.literal(value) for name, value in answered.values.items()}

    def _pin_at(self, values: dict[str, Any]) -> None:
        self._open({"values": values})
        if self.notice:
            raise LinearSystemError(f"The design to pin has no answer. {self.notice}")
        self.pin()

    def _on_request(self, request: dict[str, Any]) -> None:
        """Answer the browser. Every request gets an answer, by which it knows that the kernel is there."""
        try:
            if "typed" in request:
                self._inputs.move(self._inputs.enter(request["typed"], request["text"]))
                self._refresh()
            elif "restore" in request:
                self._restore(request["restore"])
            else:
                for widget in (*self._inputs.widgets.values(), self._view) if request.get("resend") else ():
                    widget.send_state()
                self._show()
        except LinearSystemError as refusal:
            self._refuse(refusal)

    def _restore(self, work: Any) -> None:
        design, pin = stored_designs(work)
        self._canvas.unpin()
        if pin:
            self._open(pin)
            if not self.notice:
                self.pin()
        self._open(design)

    def _on_drag(self, drag: float, grip: dict[str, Any], x: float, y: float, held: bool) -> None:
        """Follow a point of a plot, or of the mechanism. `drag` tells one drag from the next."""
        if self._drag is None or self._drag[0] != drag:
            self._drag = drag, self._canvas.dragger(**grip)
        widgets = self._inputs.widgets
        wanted = {name: nearest_step(widgets[name], value) for name, value in self._drag[1](x, y).items()}
        if held and all(widgets[name].value == value for name, value in wanted.items()):
            return self._show()
        self._inputs.move(wanted)
        self._refresh(held=self._canvas.handles[grip["handle"]].marks if held and "handle" in grip else None)

    def _download(self, kind: str) -> None:
        name = "-".join(re.findall(r"\w+", self.title.partition(":")[0].lower()))
        content = encoded(self.figure, kind, self._caption())
        self._view.send({"name": f"{name}.{kind}", "type": MEDIA_TYPES[kind]}, [content])

    def _refresh(self, **how: Any) -> None:
        try:
            if self._obstacle:
                raise LinearSystemError(self._obstacle)
            values = self._inputs.read()
            self._shown = self._update(**values)
        except LinearSystemError as refusal:
            self._refuse(refusal)
        else:
            self.notice, self._answers = "", self._answers + 1
            self._answered = Answer(self._design(), values, self._shown.numbers)
            self._redraw(**how)

    def _refuse(self, refusal: LinearSystemError) -> None:
        self.notice = str(refusal)
        self._show()

    def _redraw(self, **how: Any) -> None:
        self._parts, self._frame = self._canvas.render(diverging=self._shown.diverging, **how), b""
        self._show()

    def _about_pin(self) -> tuple[str, dict[str, Any]]:
        """Return the sentence on the pinned design, and its numbers unless it is the present one."""
        pin, now, widgets = self._pin, self._answered, self._inputs.widgets
        changed = [name for name, value in pin.values.items() if name in widgets and value != now.values.get(name)]
        other_plant = pin.design.get("plant") != now.design.get("plant")
        sentence = readout.pinned_sentence(
            {widgets[name].description: pin.values[name] for name in changed}, other_plant
        )
        return sentence, pin.numbers if changed or other_plant else {}

    def _caption(self) -> list[str]:
        """Return the lines under a saved figure, which say what was pinned and whether the figure is out of date."""
        lines = [f"These curves are for earlier values. {self.notice}"] * bool(self.notice)
        sentence, numbers = self._about_pin() if self._canvas.pinned else ("", {})
        return lines + [sentence, readout.numbers_text(numbers)] * sentence.startswith("The faint")

    def _show(self) -> None:
        shown, stale, pinned = self._shown, bool(self.notice), bool(self._canvas.pinned)
        html = readout.readout_html(shown.numbers, self.notice or shown.remark, warning=stale or shown.diverging)
        if pinned:
            html += readout.pinned_html(*self._about_pin())
        if self._code_shown:
            blocks = {"To compute this result:": self.code, "To open this panel again as it is:": self.call}
            html += "".join(readout.code_html(heading, code) for heading, code in blocks.items() if code)
        self.toolbar.show_state(pinned, stale)
        work = self._design() | {"pin": self._pin.design if pinned else None}
        self._first_work = self._first_work or work
        parts = {
            "answer": self._answers,
            "readout": {"html": html, "stale": stale},
            "exact": self._inputs.between_steps(),
            "changed": work != self._first_work,
            "identity": {
                "version": WORK_FORMAT,
                "model": self.model_id,
                "place": place_in_notebook(self._built_in, self.title),
            },
        }
        self._view.show(self._parts | work | parts)

    def __repr__(self) -> str:
        return f"<Panel: {self.title}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Send a still picture with the readout beside the live view, for a reader who has no kernel."""
        note_display(self, self._built_in)
        bundle = super()._repr_mimebundle_(**kwargs) | {"text/plain": repr(self)}
        if not self._parts:
            return bundle, {}
        lines = [readout.numbers_text(self._shown.numbers), self._shown.remark * (not self.notice), *self._caption()]
        bundle["image/png"] = b64encode(snapshot(self.figure, "PNG", [*lines, STILL])).decode()
        alt = " ".join(f"{self.title}. {self.figure.description()} {'. '.join(filter(None, lines))}".split())
        return bundle, {"image/png": {"width": WIDTH, "alt": alt}}
