"""Aids to marking: answers in several parts, and answers whose rounding is too coarse to judge."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..errors import LinearSystemError
from .answer import Answer
from .forms import Choice, Form, Parts
from .problem import Mistake
from .reading import Numbers

YES_OR_NO = Choice("yes", "no")

MOST_DOUBT = 0.02
"""The share of its natural size by which rounding may move a quantity that decides the mark."""


def yes_if(condition: Any) -> str:
    """Answer a question of `YES_OR_NO`."""
    return "yes" if condition else "no"


class OwnScale(Form):
    """A part that may have any size, and so must not widen what is allowed for rounding in the other parts."""

    def __init__(self, form: Form) -> None:
        self.form, self.wanted = form, form.wanted

    def read(self, raw: Any, number: Numbers) -> Any:
        number.start_a_scale()
        value = self.form.read(raw, number)
        number.start_a_scale()
        return value


class Key:
    """The `form` of an answer in parts, and a right `value`. Each part is given as (its form, its right value)."""

    def __init__(self, **parts: tuple[Form, Any]) -> None:
        self.form = Parts(**{name: form for name, (form, _) in parts.items()})
        self._right = {name: value for name, (_, value) in parts.items()}
        self.value = tuple(self._right.values())

    def _has(self, given: Answer, name: str, value: Any) -> bool:
        form, part = self.form.forms[name], given[list(self._right).index(name)]
        return part.equals(form.fingerprint(Answer(form, value).value), of=form.fingerprint)

    def fault(self, given: Answer, **messages: str) -> str | None:
        """Return the message of the first of these parts that is wrong. Each must have only one right value."""
        return next((text for name, text in messages.items() if not self._has(given, name, self._right[name])), None)

    def mistake(self, message: str, **wrong: Any) -> Mistake:
        """Recognize these wrong parts, whatever the others are."""
        example = tuple((self._right | wrong).values())
        return Mistake(message, example, test=lambda given: all(self._has(given, *part) for part in wrong.items()))


def require_sharp(given: Answer, of: Callable[[Any], Any], size: float = 1.0) -> None:
    """Refuse an answer that could pass only because a function of it is lost in the rounding of large numbers."""
    moves = given.changed(lambda value: np.ravel(of(value)))
    for place, centre in enumerate(moves.value):
        if not np.isfinite(centre) or moves[place].at_most(centre - MOST_DOUBT * size):
            raise LinearSystemError(
                "Your numbers are so large, or so unequal in size, that their rounding could hide an error. "
                "Give an answer with smaller ones, or write them as integers and fractions."
            )
