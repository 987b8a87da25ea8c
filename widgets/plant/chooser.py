"""A menu of plants, and boxes in which to type one."""

from collections.abc import Callable
from typing import Any

import ipywidgets as ipw

import lstheory as ls

from ..controls import LABEL_WIDTH
from ..listing import literal
from .classics import Menu
from .subject import MOST_WRITTEN_ENTRIES, Subject, own_subject

TYPED = "type your own"
HINTS = {
    "A": "[0 1; -2 -3]",
    "B": "[0; 1]",
    "C": "empty: every state",
    "D": "empty: 0",
    "dt": "empty: continuous time",
    "rate": "empty: from its modes",
}
NUMBERS = {"dt": "sample time dt (s)", "rate": "speed to design for (rad/s)"}


class Chooser(ipw.VBox):
    """`menu` lists the plants. Its last entry opens the `boxes`, which are read when `button` is pressed.

    `use` is given a function that makes the plant, since making it can fail too.
    """

    def __init__(self, plants: Menu, use: Callable[[Callable[[], Subject]], None], with_rate: bool) -> None:
        self._plants, self._use, self._with_rate = plants, use, with_rate
        self._last = next(iter(plants))
        self.boxes: dict[str, ipw.Text | ipw.Textarea] = {}
        self.menu = ipw.Dropdown(
            options=[*plants, TYPED],
            description="plant",
            style={"description_width": LABEL_WIDTH},
            layout=ipw.Layout(width="min(100%, 450px)", margin="0 0 2px"),
        )
        self.menu.observe(lambda change: self._on_choice(change.new), "value")
        super().__init__([self.menu])

    def _on_choice(self, name: str) -> None:
        if name == TYPED and not self.boxes:  # made late, as few readers open them, and kept, as they hold work
            self._add_boxes(self._plants[self._last]().sys)
        if self.boxes:
            self.children[-1].layout.display = None if name == TYPED else "none"
        self._last = name
        if name != TYPED:
            self._use(self._plants[name])
        elif self.boxes["A"].value:
            self._use(self._typed)

    def _add_boxes(self, G: ls.StateSpace) -> None:
        for name in "ABCD":
            rows = [" ".join(map(literal, row)) for row in getattr(G, name)]
            text = "\n".join(rows) if G.A.size <= MOST_WRITTEN_ENTRIES and (name != "D" or G.D.any()) else ""
            self.boxes[name] = ipw.Textarea(text, description=name, placeholder=HINTS[name], rows=4)
        for name in list(NUMBERS)[: 1 + self._with_rate]:
            text = literal(G.dt) if name == "dt" and G.dt else ""
            self.boxes[name] = ipw.Text(text, description=NUMBERS[name], placeholder=HINTS[name])
        self.button = ipw.Button(description="Use this plant", button_style="primary")
        self.button.on_click(lambda _: self._use(self._typed))
        form = ipw.Box([*self.boxes.values(), self.button])
        form.add_class("lstheory-boxes")
        self.children = [self.menu, form]

    def _typed(self) -> Subject:
        read = {name: _read(name, box.value) for name, box in self.boxes.items() if box.value.strip()}
        for name in "AB":
            if name not in read:
                raise ls.LinearSystemError(f"Box {name} is empty. Type a matrix such as {HINTS[name]}.")
        rate = read.pop("rate", None)
        return own_subject(ls.StateSpace(**read), rate)


def _read(name: str, text: str) -> Any:
    try:
        matrix = ls.parse_matrix(text)
    except ls.LinearSystemError as fault:
        raise ls.LinearSystemError(f"Box {name}: {fault}") from None
    if name in NUMBERS and matrix.size != 1:
        raise ls.LinearSystemError(f"Box {name} takes one number, but it holds {matrix.size}.")
    # A flat list fits as a row or as a column, and nobody means one input for each state by B = 0 1.
    return matrix.item() if name in NUMBERS else matrix.ravel() if name in "BC" and 1 in matrix.shape else matrix
