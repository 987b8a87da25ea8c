"""The machinery that all panels share: controls, a picture and a readout, kept in step."""

from base64 import b64encode
from collections.abc import Callable
from dataclasses import dataclass, field
from html import escape
from typing import Any

import ipywidgets as ipw
from matplotlib.figure import Figure

from lstheory import LinearSystemError
from lstheory.plot.style import WIDTH

from .canvas import Canvas
from .picture import Picture
from .readout import readout_html
from .reruns import note_display, present_run
from .view import View

CONTROL_COLUMNS = "repeat(auto-fill, minmax(min(100%, 420px), 1fr))"


@dataclass(frozen=True)
class Update:
    """What a panel's update has found, once it has moved its curves."""

    result: Any
    numbers: dict[str, Any] = field(default_factory=dict)
    remark: str = ""
    diverging: bool = False


class Panel(ipw.VBox):
    """A live figure. Whenever a control changes, `update` is called with every control's value by name.

    `result` is the engine's last answer, `frame` the picture on show, and `notice` is empty, or says why
    the present values have no answer. Only a `LinearSystemError` becomes a notice: any other is a bug,
    and propagates.

    Updates are synchronous on purpose. ipywidgets keeps one in flight for each slider and merges the
    rest, so a slow machine skips positions and never falls behind the hand.
    """

    def __init__(
        self, title: str, controls: dict[str, ipw.ValueWidget], canvas: Canvas, update: Callable[..., Update]
    ) -> None:
        self.title, self.controls, self.notice = title, controls, ""
        self._picture: Picture | None = None
        self._canvas, self._update = canvas, update
        self._start = {name: control.value for name, control in controls.items()}
        self._shown, self._resetting = Update(None), False
        self._view, self._built_in = View(description=title), present_run()
        reset = ipw.Button(description="Reset", icon="undo", layout=ipw.Layout(width="auto", flex="none"))
        reset.on_click(lambda _: self.reset())
        heading = ipw.HTML(f'<div class="lstheory-title">{escape(title)}</div>')
        super().__init__(
            [
                ipw.HBox([heading, reset], layout=ipw.Layout(justify_content="space-between")),
                ipw.GridBox(list(controls.values()), layout=ipw.Layout(grid_template_columns=CONTROL_COLUMNS)),
                self._view,
            ],
            layout=ipw.Layout(width="100%", max_width=f"{WIDTH}px"),
        )
        self.add_class("lstheory-panel")
        self._refresh()
        for control in controls.values():
            control.observe(self._on_change, "value")

    @property
    def result(self) -> Any:
        """The engine's answer for the last values that had one."""
        return self._shown.result

    @property
    def figure(self) -> Figure:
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

    def reset(self) -> None:
        """Put every control, and the axis limits, back to the start, with a single redraw."""
        self._resetting = True
        try:
            for name, value in self._start.items():
                self.controls[name].value = value
        finally:
            self._resetting = False
        self._refresh(afresh=True)

    def start_at(self, values: dict[str, Any]) -> None:
        """Move these controls, and make that where `reset` returns to."""
        self._start |= values
        self.reset()

    def close(self) -> None:
        """Take the panel off the page, and free its figure. `result` stays, as the notebook's history may hold it."""
        if self.comm is not None:
            for control in self.controls.values():
                control.unobserve_all("value")
            _close_parts(self)
            del self._canvas, self._update
            self._picture, self._view.backdrop, self._view.content = None, "", {"html": self.readout}
        super().close()

    def _on_change(self, _: Any) -> None:
        if not self._resetting:
            self._refresh()

    def _refresh(self, afresh: bool = False) -> None:
        try:
            self._shown = self._update(**{name: _reading(control) for name, control in self.controls.items()})
        except LinearSystemError as refusal:
            self.notice = str(refusal)
        else:
            self.notice = ""
            self._picture = self._canvas.render(diverging=self._shown.diverging, afresh=afresh)
        shown, stale = self._shown, bool(self.notice)
        html = readout_html(shown.numbers, self.notice or shown.remark, warning=stale or shown.diverging)
        self._view.show(self._picture, html, stale)

    def __repr__(self) -> str:
        return f"<Panel: {self.title}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Send a still picture beside the live view, for a reader who has no kernel."""
        note_display(self, self._built_in)
        bundle = super()._repr_mimebundle_(**kwargs) | {"text/plain": repr(self)}
        if self._picture is None:
            return bundle, {}
        bundle["image/png"] = b64encode(self._picture.png()).decode()
        return bundle, {"image/png": {"width": WIDTH, "alt": self.title}}


def _close_parts(widget: ipw.Widget) -> None:
    """Each child, layout and style is a widget of its own, which closing its owner leaves open."""
    for part in (*getattr(widget, "children", ()), getattr(widget, "layout", None), getattr(widget, "style", None)):
        if isinstance(part, ipw.Widget):
            _close_parts(part)
            part.close()


def _reading(control: ipw.ValueWidget) -> Any:
    """Return a control's value. The browser works out a slider's in percent, and sends 1e-16 for 0."""
    return round(control.value, 12) + 0.0 if isinstance(control, ipw.FloatSlider) else control.value
