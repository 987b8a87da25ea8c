"""A menu of plants, and boxes in which to type one."""

from collections.abc import Callable
from typing import Any

import ipywidgets as ipw
import numpy as np

import lstheory as ls

from ..controls import LABEL_WIDTH
from ..listing import literal
from .classics import Menu
from .subject import Subject, own_subject

TYPED = "type your own"
HINTS = {
    "A": "[0 1; -2 -3]",
    "B": "[0; 1]",
    "C": "empty: every state",
    "D": "empty: 0",
    "dt": "empty or 0: continuous time",
    "rate": "empty: from its modes",
}
MOST_WRITTEN_ENTRIES = 400
NUMBERS = {"dt": "sample time dt (s)", "rate": "speed to design for (rad/s)"}


class Chooser(ipw.VBox):
    """`menu` lists the plants. Its last entry opens the `boxes`, which are read when `button` or Enter is pressed.

    `use` is called when a plant is chosen, and `on_edit` when a box changes.
    """

    def __init__(self, plants: Menu, use: Callable[[], None], on_edit: Callable[[], None], with_rate: bool) -> None:
        self._plants, self._use, self._on_edit = plants, use, on_edit
        self._last, self._names, self._quiet = next(iter(plants)), list(HINTS)[: 5 + with_rate], False
        self.boxes: dict[str, ipw.Text | ipw.Textarea] = {}
        self.menu = ipw.Dropdown(
            options=[*plants, TYPED],
            description="plant",
            style={"description_width": LABEL_WIDTH},
            layout=ipw.Layout(width="min(100%, 450px)", margin="0 0 2px"),
        )
        self.menu.observe(lambda change: self._on_choice(change.new), "value")
        super().__init__([self.menu])

    def choice(self) -> dict[str, Any]:
        """Return the menu's entry, with the boxes' texts if that is the last one."""
        if self.menu.value != TYPED:
            return {"name": self.menu.value}
        return {"name": TYPED, "boxes": {name: box.value for name, box in self.boxes.items()}}

    def choose(self, choice: Any) -> None:
        """Set the menu and the boxes to an earlier `choice`, without using it."""
        texts = choice.get("boxes", {}) if isinstance(choice, dict) else None
        if not (isinstance(texts, dict) and choice.get("name") in self.menu.options):
            raise ls.LinearSystemError(
                "The stored settings are for a plant that this panel does not offer. Press Reset."
            )
        self._quiet = True
        try:
            self.menu.value = choice["name"]
            for name, box in self.boxes.items() if texts else ():
                box.value = str(texts.get(name, ""))
        finally:
            self._quiet = False

    def subject(self) -> Subject:
        """Make the chosen plant."""
        choice = self.choice()
        return own_subject(*typed_subject(choice["boxes"])) if "boxes" in choice else self._plants[choice["name"]]()

    def as_typed(self, G: ls.StateSpace, rate: float | None = None) -> dict[str, Any]:
        """Return the choice that types out a plant."""
        texts = {
            name: "\n".join(" ".join(literal(entry, exact=True) for entry in row) for row in getattr(G, name))
            for name in "ABCD"
        }
        texts |= {"D": texts["D"] * bool(G.D.any()), "dt": literal(G.dt or ""), "rate": literal(rate or "")}
        return {"name": TYPED, "boxes": {name: texts[name].strip("'") for name in self._names}}

    def _on_choice(self, name: str) -> None:
        if name == TYPED and not self.boxes:  # made late, as few readers open them, and kept, as they hold work
            G = self._plants[self._last]().sys
            self._add_boxes(self.as_typed(G)["boxes"] if G.A.size <= MOST_WRITTEN_ENTRIES else {})
        if self.boxes:
            self.children[-1].layout.display = None if name == TYPED else "none"
        self._last = name
        if not self._quiet:
            self._use()

    def _add_boxes(self, texts: dict[str, str]) -> None:
        for name in self._names:
            look = {"value": texts.get(name, ""), "description": NUMBERS.get(name, name), "placeholder": HINTS[name]}
            self.boxes[name] = ipw.Text(**look) if name in NUMBERS else ipw.Textarea(rows=4, **look)
            self.boxes[name].observe(lambda _: self._quiet or self._on_edit(), "value")
        tip = "Enter does the same. Shift+Enter starts a new row."
        self.button = ipw.Button(description="Use this plant", tooltip=tip, button_style="primary")
        self.button.on_click(lambda _: self._use())
        form = ipw.Box([*self.boxes.values(), self.button])
        form.add_class("lstheory-boxes")
        self.children = [self.menu, form]


def typed_subject(texts: dict[str, str]) -> tuple[ls.StateSpace, float | None]:
    """Return the plant that the boxes' texts spell out, and its rate if one is given."""
    read = {name: _read(name, text) for name, text in texts.items() if text.strip()}
    for name in "AB":
        if name not in read:
            raise ls.LinearSystemError(f"Box {name} is empty. Type a matrix such as {HINTS[name]}.")
    for name in ("D", "dt"):  # as in MATLAB, a single 0 means that there is none
        if name in read and np.size(read[name]) == 1 and not np.any(read[name]):
            del read[name]
    rate = read.pop("rate", None)
    return ls.StateSpace(**read), rate


def _read(name: str, text: str) -> Any:
    try:
        matrix = ls.parse_matrix(text)
    except ls.LinearSystemError as fault:
        raise ls.LinearSystemError(f"Box {name}: {fault}") from None
    if name in NUMBERS and matrix.size != 1:
        raise ls.LinearSystemError(f"Box {name} takes one number, but it holds {matrix.size}.")
    # A flat list fits as a row or as a column, and nobody means one input for each state by B = 0 1.
    return matrix.item() if name in NUMBERS else matrix.ravel() if name in "BC" and 1 in matrix.shape else matrix
