"""A panel whose plant can be changed."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from lstheory import LinearSystemError, StateSpace
from lstheory.checks import as_positive
from lstheory.models.reading import SystemLike

from ..listing import literal
from ..panel import Panel
from ..scene import Scene
from ..work import Answer, Design
from .chooser import TYPED, Chooser, typed_subject
from .classics import FOR_DESIGN, Menu
from .subject import Subject, own_subject

GIVEN = "the one you gave"
EDITED = "The boxes have changed. Press Enter to use this plant."


class PlantPanel(Panel):
    """A panel that `scene_for` sets up afresh for each plant. `sys` is the plant on show, and `chooser` changes it.

    It starts with `sys`, which may be the name of one of the `classics`, or else with the first of those.
    """

    def __init__(
        self,
        title: str,
        scene_for: Callable[[Subject], Scene],
        sys: SystemLike | str | None,
        rate: float | None = None,
        classics: Menu = FOR_DESIGN,
    ) -> None:
        name, first = _first_subject(sys, rate, classics)
        scene = scene_for(first)
        self._scene_for, self._first, self._rate = scene_for, name, rate
        self._plants = {name: lambda: first} | {other: make for other, make in classics.items() if other != name}
        self.sys: StateSpace = first.sys
        self._subject = first
        self.chooser = Chooser(self._plants, self._use, self._on_edit, with_rate=classics is FOR_DESIGN)
        self._in_use = self.chooser.choice()
        super().__init__(title, *scene)
        heading, *rest = self.children
        self.children: tuple = (heading, self.chooser, *rest)

    def start_at(self, values: dict[str, Any], pinned: dict[str, Any] | None = None) -> None:
        """Move these controls, and make that where `reset` returns to. `pinned` may name another plant, as `sys`."""
        if pinned and "sys" in pinned:
            pinned, own = dict(pinned), self._subject
            sys, rate = pinned.pop("sys"), pinned.pop("rate", self._rate)
            self._change_to(_first_subject(sys, rate, self._plants)[1], values | pinned)
            self._pin_at(values | pinned)
            choice = {"name": sys} if isinstance(sys, str) else self.chooser.as_typed(self.sys, rate)
            self._pin = self._pin._replace(design=self._pin.design | {"plant": choice})
            self._change_to(own, values)
            pinned = None
        elif values.keys() - self._inputs.widgets.keys() and self._first == GIVEN:  # its poles are grouped otherwise
            self._change_to(self._subject, values)
        super().start_at(values, pinned)

    def _use(self, tuning: dict[str, Any] | None = None) -> None:
        """Show the plant that the chooser holds. A typed one of the same size takes over any tuning, and the pin."""
        choice, held = self.chooser.choice(), self._inputs.held()
        if choice == self._in_use:
            return self._on_edit()
        try:
            subject = self.chooser.subject()
            old, new = self.sys, subject.sys
            alike = (old.B.shape, old.C.shape, old.discrete) == (new.B.shape, new.C.shape, new.discrete)
            if tuning is None and choice["name"] == TYPED and alike and (held != self._start or self._canvas.pinned):
                tuning = held
            self._change_to(subject, tuning, choice, held if tuning is held else None)
        except LinearSystemError as refusal:
            self._obstacle = str(refusal)
            self._refresh()

    def _change_to(
        self,
        subject: Subject,
        tuning: dict[str, Any] | None,
        choice: dict[str, Any] | None = None,
        values: dict[str, Any] | None = None,
    ) -> None:
        """Set up for a plant. With a `tuning`, the scene has those controls if it can, and keeps the pin."""
        scene = self._scene_for(replace(subject, tuning=tuning))
        if tuning is not None:
            scene.canvas.take_pin(self._canvas)
        self._subject, self.sys, self._in_use, self._obstacle = subject, subject.sys, choice or self._in_use, ""
        self._stage(scene, values)

    def _on_edit(self) -> None:
        self._obstacle = "" if self.chooser.choice() == self._in_use else EDITED
        self._refresh()

    def _on_request(self, request: dict[str, Any]) -> None:
        if "boxes" in request:  # they come with the request, since the last keys may still be on their way
            self.chooser.choose({"name": TYPED, "boxes": dict(zip(self.chooser.boxes, request["boxes"], strict=True))})
            self._use()
        else:
            super()._on_request(request)

    def _design(self) -> Design:
        return super()._design() | {"plant": self.chooser.choice()}

    def _open(self, design: Design) -> None:
        self.chooser.choose(design.get("plant") or self._in_use)
        self._use(design["values"])
        if not self._obstacle:
            super()._open(design)

    def _arguments(self, answered: Answer) -> dict[str, str]:
        choice = answered.design["plant"]
        name, rate = choice["name"], self._rate if choice["name"] == self._first else None
        if name not in (TYPED, GIVEN):
            return {"sys": literal(name), "rate": literal(rate)} | super()._arguments(answered)
        G, rate = typed_subject(choice["boxes"]) if name == TYPED else (self._plants[GIVEN]().sys, rate)
        parts = [literal(M, exact=True) for M in (G.A, G.B, G.C, G.D)[: 3 + bool(G.D.any())]] + [
            f"dt={literal(G.dt)}"
        ] * G.discrete
        return {"sys": f"ls.StateSpace({', '.join(parts)})", "rate": literal(rate)} | super()._arguments(answered)


def _first_subject(sys: SystemLike | str | None, rate: float | None, classics: Menu) -> tuple[str, Subject]:
    if not (sys is None or isinstance(sys, str)):
        return GIVEN, own_subject(sys, rate)
    name = next(iter(classics)) if sys is None else sys
    if name not in classics:
        raise LinearSystemError(
            f"There is no plant {name!r}. Give a system, or one of {', '.join(map(repr, classics))}."
        )
    subject = classics[name]()
    return name, subject if rate is None else replace(subject, rate=as_positive(rate, "rate"))
