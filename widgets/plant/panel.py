"""A panel whose plant can be changed."""

from collections.abc import Callable
from dataclasses import replace

from lstheory import LinearSystemError, StateSpace
from lstheory.checks import as_positive
from lstheory.models.reading import SystemLike

from ..panel import Panel
from ..scene import Scene
from .chooser import Chooser
from .classics import FOR_DESIGN, Menu
from .subject import Subject, own_subject

GIVEN = "the one you gave"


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
        self._scene_for = scene_for
        self.sys: StateSpace = first.sys
        super().__init__(title, *scene_for(first))
        plants = {name: lambda: first} | {other: make for other, make in classics.items() if other != name}
        self.chooser = Chooser(plants, self._use, with_rate=classics is FOR_DESIGN)
        heading, *rest = self.children
        self.children: tuple = (heading, self.chooser, *rest)

    def _use(self, make: Callable[[], Subject]) -> None:
        try:
            subject = make()
            scene = self._scene_for(subject)
        except LinearSystemError as refusal:
            self._refuse(refusal)
        else:
            self.sys = subject.sys
            self._stage(scene)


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
