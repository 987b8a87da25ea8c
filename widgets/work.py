"""A user's work in a panel: the design on show and a pinned one, as the browser stores them and as a call."""

from collections.abc import Callable
from typing import Any, NamedTuple

from lstheory import LinearSystemError

from . import listing

WORK_FORMAT = 1
"""The version of the stored work, which is a design with "version", and with another under "pin" if one is pinned."""

Design = dict[str, Any]
"""What the inputs hold, under "values", and for a panel that takes any plant, its choice under "plant"."""


class Answer(NamedTuple):
    """A design, with the values that were read from it and the numbers that they gave."""

    design: Design
    values: dict[str, Any]
    numbers: dict[str, Any]


class Maker(NamedTuple):
    """The function that built a panel, with its own arguments as code. The course's are `imported` from `widgets`."""

    name: str
    arguments: dict[str, str]
    imported: bool

    def call(self, shown: Answer, pin: Answer | None, written: Callable[[Answer], dict[str, str]]) -> str:
        """Return the call that opens these designs again, given what writes one as arguments."""
        arguments = self.arguments | written(shown)
        if pin:
            differences = (f"{name}={value}" for name, value in written(pin).items() if value != arguments.get(name))
            arguments["pinned"] = f"dict({', '.join(differences)})"
        return listing.call(
            self.name, {name: code for name, code in arguments.items() if code != "None"}, self.imported
        )


def stored_designs(work: Any) -> tuple[Design, Design | None]:
    """Return the design and the pin of stored work, or say why it cannot be opened."""
    designs = [work, work.get("pin") or work] if isinstance(work, dict) else [None]
    if not all(isinstance(design, dict) and isinstance(design.get("values"), dict) for design in designs):
        raise LinearSystemError("The stored settings are damaged, so they were not restored. Press Reset.")
    if work.get("version") != WORK_FORMAT:
        raise LinearSystemError("The stored settings are from a newer lstheory. Update it, or press Reset.")
    return work, work.get("pin")
