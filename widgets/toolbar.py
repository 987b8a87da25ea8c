"""The title and the buttons above every panel."""

from collections.abc import Callable
from html import escape

import ipywidgets as ipw

BUTTONS = {
    "Pin": "Keep a faint copy of the present curves",
    "SVG": "Save the figure as SVG",
    "PNG": "Save the figure as PNG",
    "Code": "Show or hide the code that gives this result",
    "Reset": "Go back to the starting values",
}


class Toolbar(ipw.HBox):
    """A title, and `buttons` by name, each with one of the `actions`."""

    def __init__(self, title: str, actions: dict[str, Callable[[], None]]) -> None:
        layout, style = ipw.Layout(width="auto", flex="none"), ipw.ButtonStyle()
        self.heading = ipw.HTML(f'<div class="lstheory-title">{escape(title)}</div>')
        self.buttons = {
            name: ipw.Button(description=name, tooltip=tip, layout=layout, style=style) for name, tip in BUTTONS.items()
        }
        for name, button in self.buttons.items():
            button.on_click(lambda _, name=name: actions[name]())
        super().__init__([self.heading, *self.buttons.values()])
        self.add_class("lstheory-toolbar")

    def show_state(self, pinned: bool, stale: bool) -> None:
        """Offer to unpin if there is a pin. Curves that are `stale` can be neither pinned nor saved."""
        self.buttons["Pin"].description = "Unpin" if pinned else "Pin"
        for name in ("Pin", "SVG", "PNG"):
            self.buttons[name].disabled = stale and not (pinned and name == "Pin")
