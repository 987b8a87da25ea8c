"""What an exercise is made of, and the few helpers that keep each one to some lines."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..display import inline_matrix, modes, number
from ..exact.steps import Step, Worked
from .answer import Answer
from .draw import Draw
from .forms import Form
from .reading import DIGITS


class Mistake(NamedTuple):
    """A usual mistake, and an `example` of it.

    Other answers count as it too if the change `undo` would make them right, or if `test` says so.
    """

    message: str
    example: Any
    undo: Callable[[Any], Any] | None = None
    test: Callable[[Answer], bool] | None = None


@dataclass(frozen=True)
class Problem:
    """One variant. The `question` and the `hints` are Markdown. The `data` are SymPy objects, by their Python names.

    `fault` says what is wrong with an answer, in plain text and without giving the solution away, or returns None.
    """

    question: str
    data: Mapping[str, Any]
    form: Form
    fault: Callable[[Answer], str | None]
    mistakes: Sequence[Mistake]
    hints: Sequence[str]
    solution: Callable[[], Worked]


class Template(NamedTuple):
    """An exercise for a `section` of its chapter, before its numbers are drawn."""

    section: str
    title: str
    pose: Callable[[Draw], Problem]


def exercise(section: str, title: str) -> Callable[[Callable[[Draw], Problem]], Template]:
    """Declare an exercise. Its name is that of the function."""
    return lambda pose: Template(section, title, pose)


def solved(value: Any, *parts: Worked | Step) -> Worked:
    """Join workings and single steps into a solution with this `value`."""
    workings = [part for part in parts if isinstance(part, Worked)]
    steps = [one for part in parts for one in (part.steps if isinstance(part, Worked) else [part])]
    return Worked("Solution", value, steps, notes=[note for working in workings for note in working.notes])


def floats(M: Any) -> Array:
    """Return a SymPy matrix, or a list of its numbers, as an array."""
    return np.array(M, dtype=float)


def shown(value: Any) -> str:
    """Write a number, a vector or a matrix for a message."""
    value = np.real_if_close(np.asarray(value, dtype=complex), tol=1e6)
    return number(value.item(), DIGITS) if value.size == 1 else inline_matrix(value.squeeze(), DIGITS)


def roots_shown(values: Any) -> str:
    """List poles or eigenvalues for a message."""
    values = np.asarray(values, dtype=complex).ravel()
    return modes(np.sort_complex(values.round(3)), DIGITS)
