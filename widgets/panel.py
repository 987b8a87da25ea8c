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
from .picture import Picture
from .readout import code_html, pinned_html, readout_html
from .reruns import close_with_parts, note_display, present_run
from .saving import MEDIA_TYPES, encoded, save_new
from .scene import Controls, Scene, Update
from .toolbar import Toolbar
from .view import View

CONTROL_COLUMNS = "repeat(auto-fill, minmax(min(100%, 420px), 1fr))"


class Panel(ipw.VBox):
    """A live figure. Whenever a control changes, `update` is called with every control's value by name.

    `result` is the engine's last answer, `frame` the picture on show, and `notice` is empty, or says why
    the present values have no answer. Only a `LinearSystemError` becomes a notice: any other is a bug,
    and propagates.

    Updates are synchronous on purpose. ipywidgets keeps one in flight for each slider, and for a drag in the
    picture, and merges the rest. So a slow machine skips positions and never falls behind the hand.
    """

    controls: Controls
    _canvas: Canvas
    _update: Callable[..., Update]
    _code: Code
    _picture: Picture | None
    _shown: Update
    _answered: dict[str, Any]
    """The controls' last values that had an answer."""

    def __init__(
        self, title: str, controls: Controls, canvas: Canvas, update: Callable[..., Update], code: Code = ""
    ) -> None:
        self.title, self.notice = title, ""
        self._view, self._built_in = View(description=title), present_run()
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
        layout = ipw.Layout(width="100%", max_width=f"{WIDTH}px")
        super().__init__([self.toolbar, self._grid, self._view], layout=layout)
        self.add_class("lstheory-panel")
        self._view.observe(lambda change: self._on_drag(**change.new), "pointer")
        self._stage(Scene(controls, canvas, update, code))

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
        """The picture on show, as a JPEG."""
        return self._picture.frame if self._picture else b""

    @property
    def readout(self) -> str:
        """The HTML under the picture."""
        return self._view.content["html"]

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
            self._picture, self._view.backdrop, self._view.content = None, "", {"html": self.readout}
        super().close()

    def _stage(self, scene: Scene) -> None:
        """Show a scene, in place of any earlier one."""
        earlier = self._grid.children
        self.controls, self._canvas, self._update, self._code = scene
        self._start = {name: control.value for name, control in self.controls.items()}
        self._answered = self._pinned = self._values()
        self._picture, self._shown = None, Update(None)
        self._grid.children = list(self.controls.values())
        for control in earlier:
            close_with_parts(control)
        self._refresh()
        for control in self.controls.values():
            control.observe(self._on_change, "value")

    def _values(self) -> dict[str, Any]:
        return {name: reading(control) for name, control in self.controls.items()}

    def _move(self, values: dict[str, Any]) -> None:
        self._moving_many = True
        try:
            for name, value in values.items():
                self.controls[name].value = value
        finally:
            self._moving_many = False

    def _on_change(self, _: Any) -> None:
        if not self._moving_many:
            self._refresh()

    def _on_drag(self, handle: int, point: int, left: float, top: float, held: bool) -> None:
        dragged, before = self._canvas.handles[handle], self._values()
        wanted = dragged.taken_to(point, left, top)
        self._move({name: nearest_step(self.controls[name], value) for name, value in wanted.items()})
        if not held or self._values() != before:
            self._refresh(held=dragged.marks.axes if held else None)

    def _download(self, kind: str) -> None:
        name = "-".join(re.findall(r"\w+", self.title.partition(":")[0].lower()))
        self._view.send({"name": f"{name}.{kind}", "type": MEDIA_TYPES[kind]}, [encoded(self.figure, kind)])

    def _refresh(self, **how: Any) -> None:
        values = self._values()
        try:
            self._shown = self._update(**values)
        except LinearSystemError as refusal:
            self._refuse(refusal)
        else:
            self.notice, self._answered = "", values
            self._redraw(**how)

    def _refuse(self, refusal: LinearSystemError) -> None:
        self.notice = str(refusal)
        self._show()

    def _redraw(self, **how: Any) -> None:
        self._picture = self._canvas.render(diverging=self._shown.diverging, **how)
        self._show()

    def _show(self) -> None:
        shown, stale = self._shown, bool(self.notice)
        html = readout_html(shown.numbers, self.notice or shown.remark, warning=stale or shown.diverging)
        if self._canvas.pinned:
            changed = [name for name, value in self._pinned.items() if value != self._answered[name]]
            html += pinned_html({self.controls[name].description: self._pinned[name] for name in changed})
        if self._code_shown:
            html += code_html(self.code)
        self.toolbar.buttons["Pin"].description = "Unpin" if self._canvas.pinned else "Pin"
        self._view.show(self._picture, self._canvas.handles, html, stale)

    def __repr__(self) -> str:
        return f"<Panel: {self.title}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Send a still picture beside the live view, for a reader who has no kernel."""
        note_display(self, self._built_in)
        bundle = super()._repr_mimebundle_(**kwargs) | {"text/plain": repr(self)}
        if self._picture is None:
            return bundle, {}
        bundle["image/png"] = b64encode(self._picture.png()).decode()
        return bundle, {"image/png": {"width": WIDTH, "alt": f"{self.title}. {self.figure.description()}"}}
