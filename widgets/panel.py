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
from .readout import readout_html

CONTROL_COLUMNS = "repeat(auto-fill, minmax(min(100%, 420px), 1fr))"
STYLE = """
.lstheory-title { font-size: 1.15em; font-weight: 600; line-height: 1.5; padding-top: 4px }
.lstheory-stale { opacity: 0.3 }
.lstheory-panel .widget-readout { min-width: 56px; width: 56px }
.lstheory-panel .widget-toggle-buttons { display: flex }
"""


@dataclass(frozen=True)
class Update:
    """What a panel's update has found, once it has moved its curves."""

    result: Any
    numbers: dict[str, Any] = field(default_factory=dict)
    remark: str = ""
    diverging: bool = False


class Panel(ipw.VBox):
    """A live figure. Whenever a control changes, `update` is called with every control's value by name.

    `result` is the engine's last answer, `frame` the image on show, and `notice` is empty, or says why
    the present values have no answer. Only a `LinearSystemError` becomes a notice: any other is a bug,
    and propagates.

    Updates are synchronous on purpose. ipywidgets keeps one in flight for each slider and merges the
    rest, so a slow machine skips positions and never falls behind the hand.
    """

    def __init__(
        self, title: str, controls: dict[str, ipw.ValueWidget], canvas: Canvas, update: Callable[..., Update]
    ) -> None:
        self.title, self.controls, self.notice = title, controls, ""
        self._canvas, self._update = canvas, update
        self._start = {name: control.value for name, control in controls.items()}
        self._shown, self._resetting = Update(None), False
        self._image = ipw.Image(format="jpeg", layout=ipw.Layout(width="100%", height="auto", margin="4px 0"))
        self._readout = ipw.HTML().add_class("lstheory-readout")
        self._image.add_class("lstheory-picture")
        reset = ipw.Button(description="Reset", icon="undo", layout=ipw.Layout(width="auto", flex="none"))
        reset.on_click(lambda _: self.reset())
        heading = ipw.HTML(f'<style>{STYLE}</style><div class="lstheory-title">{escape(title)}</div>')
        super().__init__(
            [
                ipw.HBox([heading, reset], layout=ipw.Layout(justify_content="space-between")),
                ipw.GridBox(list(controls.values()), layout=ipw.Layout(grid_template_columns=CONTROL_COLUMNS)),
                self._image,
                self._readout,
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
        return bytes(self._image.value)

    @property
    def readout(self) -> str:
        """The HTML under the picture."""
        return self._readout.value

    def reset(self) -> None:
        """Put every control, and the axis limits, back to the start, with a single redraw."""
        self._resetting = True
        try:
            for name, value in self._start.items():
                self.controls[name].value = value
        finally:
            self._resetting = False
        self._refresh(afresh=True)

    def _on_change(self, _: Any) -> None:
        if not self._resetting:
            self._refresh()

    def _refresh(self, afresh: bool = False) -> None:
        try:
            self._shown = self._update(**{name: control.value for name, control in self.controls.items()})
        except LinearSystemError as refusal:
            self.notice = str(refusal)
        else:
            self.notice = ""
            self._image.value = self._canvas.render(diverging=self._shown.diverging, afresh=afresh)
        # Under a notice the picture belongs to earlier values, so it is faded.
        stale = bool(self.notice)
        self._readout.value = readout_html(
            self._shown.numbers, self.notice or self._shown.remark, warning=stale or self._shown.diverging, stale=stale
        )
        (self._image.add_class if stale else self._image.remove_class)("lstheory-stale")

    def __repr__(self) -> str:
        return f"<Panel: {self.title}>"

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """Send a still picture beside the live view, for a reader who has no kernel."""
        bundle = super()._repr_mimebundle_(**kwargs) | {"text/plain": repr(self)}
        if not self.frame:
            return bundle, {}
        bundle["image/png"] = b64encode(self._canvas.png()).decode()
        return bundle, {"image/png": {"width": WIDTH, "alt": self.title}}
