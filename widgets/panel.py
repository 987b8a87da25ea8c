"""The machinery that all panels share: controls, a picture and a readout, kept in step."""

import re
from base64 import b64encode
from collections.abc import Callable
from os import PathLike
from pathlib import Path
from typing import Any

import ipywidgets as ipw

from lstheory import LinearSystemError
from lstheory.plot.style import WIDTH, CourseFigure

from .canvas import Canvas
from .controls import nearest_step, reading
from .listing import Code, listing
from .readout import code_html, pinned_html, readout_html
from .reruns import close_with_parts, note_display, present_run
from .saving import MEDIA_TYPES, encoded, save_new, snapshot
from .scene import Controls, Scene, Update
from .toolbar import Toolbar
from .vector.figure import Parts
from .view import View

CONTROL_COLUMNS = "repeat(auto-fill, minmax(min(100%, 420px), 1fr))"
MOST_WIDTH = 1200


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
    _code: Code
    _parts: Parts
    _frame: bytes
    _shown: Update
    _answered: dict[str, Any]
    """The controls' last values that had an answer."""

    def __init__(
        self,
        title: str,
        controls: Controls,
        canvas: Canvas,
        update: Callable[..., Update],
        code: Code = "",
        settings: Controls | None = None,
    ) -> None:
        self.title, self.notice, self._answers = title, "", 0
        self._view, self._built_in = View(), present_run()
        self._drag: tuple[Any, Callable[[float, float], dict[str, Any]]] | None = None
        self._moving_many = self._code_shown = False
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
        """A short program that gives `result`."""
        return listing(self._code, self._answered)

    def reset(self) -> None:
        """Put every control, and the axis limits, back to the start, with a single redraw. A pin stays."""
        self._move(self._start)
        self._refresh(afresh=True)

    def start_at(self, values: dict[str, Any]) -> None:
        """Move these controls, and make that where `reset` returns to."""
        self._start |= values
        self.reset()

    def pin(self) -> None:
        """Keep a faint copy of the curves on show, in place of any earlier one."""
        self._canvas.pin(self._shown.diverging)
        self._pinned = self._answered
        self._redraw()

    def unpin(self) -> None:
        """Take the faint copy away."""
        self._canvas.unpin()
        self._redraw()

    def show_code(self, shown: bool = True) -> None:
        """Show `code` under the readout, or hide it."""
        self._code_shown = shown
        self._show()

    def save(self, path: str | PathLike[str]) -> Path:
        """Write the figure to a new .svg or .png file. An existing file is never replaced."""
        return save_new(self.figure, path)

    def close(self) -> None:
        """Take the panel off the page, and free its figure. `result` stays, as the notebook's history may hold it."""
        if self.comm is not None:
            for part in (*self.children, self.layout):
                close_with_parts(part)
            if callable(self._code):  # its closure may hold the figure
                lines = self._code(**self._answered)
                self._code = lambda **_: lines
            del self._canvas, self._update
            self._parts, self._frame, self._drag = {}, b"", None
            self._view.parts = {"readout": self._view.parts["readout"]}
        super().close()

    def _stage(self, scene: Scene) -> None:
        """Show a scene, in place of any earlier one."""
        earlier = self._grid.children
        self.controls, self._canvas, self._update, self._code = scene[:4]
        self.settings = scene.settings or {}
        self._inputs = self.controls | self.settings
        self._start = {name: control.value for name, control in self._inputs.items()}
        self._answered = self._pinned = self._values()
        self._parts, self._frame, self._shown, self._drag = {}, b"", Update(None), None
        self._grid.children = list(self._inputs.values())
        for control in earlier:
            close_with_parts(control)
        self._refresh()
        for control in self._inputs.values():
            control.observe(self._on_change, "value")

    def _values(self) -> dict[str, Any]:
        return {name: reading(control) for name, control in self._inputs.items()}

    def _move(self, values: dict[str, Any]) -> None:
        self._moving_many = True
        try:
            for name, value in values.items():
                self._inputs[name].value = value
        finally:
            self._moving_many = False

    def _on_change(self, _: Any) -> None:
        if not self._moving_many:
            self._refresh()

    def _on_drag(self, drag: float, grip: dict[str, Any], x: float, y: float, held: bool) -> None:
        """Follow a point of a plot, or of the mechanism. `drag` tells one drag from the next."""
        canvas, in_plot = self._canvas, "handle" in grip
        if self._drag is None or self._drag[0] != drag:
            assert in_plot or canvas.animation
            self._drag = drag, canvas.dragger(**grip) if in_plot else canvas.animation.displacer(**grip)  # type: ignore[union-attr]
        wanted = {name: nearest_step(self._inputs[name], value) for name, value in self._drag[1](x, y).items()}
        if held and all(self._inputs[name].value == value for name, value in wanted.items()):
            return
        self._move(wanted)
        self._refresh(held=canvas.handles[grip["handle"]].marks if held and in_plot else None)

    def _download(self, kind: str) -> None:
        name = "-".join(re.findall(r"\w+", self.title.partition(":")[0].lower()))
        self._view.send({"name": f"{name}.{kind}", "type": MEDIA_TYPES[kind]}, [encoded(self.figure, kind)])

    def _refresh(self, **how: Any) -> None:
        try:
            values = self._values()
            self._shown = self._update(**values)
        except LinearSystemError as refusal:
            self._refuse(refusal)
        else:
            self.notice, self._answered, self._answers = "", values, self._answers + 1
            self._redraw(**how)

    def _refuse(self, refusal: LinearSystemError) -> None:
        self.notice = str(refusal)
        self._show()

    def _redraw(self, **how: Any) -> None:
        self._parts, self._frame = self._canvas.render(diverging=self._shown.diverging, **how), b""
        self._show()

    def _show(self) -> None:
        shown, stale = self._shown, bool(self.notice)
        html = readout_html(shown.numbers, self.notice or shown.remark, warning=stale or shown.diverging)
        if self._canvas.pinned:
            changed = [name for name, value in self._pinned.items() if value != self._answered[name]]
            html += pinned_html({self._inputs[name].description: self._pinned[name] for name in changed})
        if self._code_shown:
            html += code_html(self.code)
        self.toolbar.buttons["Pin"].description = "Unpin" if self._canvas.pinned else "Pin"
        self._view.show(self._parts | {"answer": self._answers, "readout": {"html": html, "stale": stale}})

    def __repr__(self) -> str:
        return f"<Panel: {self.title}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Send a still picture beside the live view, for a reader who has no kernel."""
        note_display(self, self._built_in)
        bundle = super()._repr_mimebundle_(**kwargs) | {"text/plain": repr(self)}
        if not self._parts:
            return bundle, {}
        bundle["image/png"] = b64encode(snapshot(self.figure, "PNG")).decode()
        return bundle, {"image/png": {"width": WIDTH, "alt": f"{self.title}. {self.figure.description()}"}}
