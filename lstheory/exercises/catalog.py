"""Every exercise of the course, in the order of the chapters."""

from difflib import get_close_matches
from functools import cache
from importlib import import_module
from numbers import Integral
from typing import Any

from ..checks import as_whole_number
from ..errors import LinearSystemError
from .exercise import Exercise
from .problem import Template

CHAPTERS = {1: "mathematics", 2: "models", 3: "stability", 4: "structure", 5: "feedback"}
"""The package that holds each chapter's exercises. It lists them in `EXERCISES`."""


@cache
def _templates() -> dict[str, tuple[int, Template]]:
    found = [
        (n, template) for n, topic in CHAPTERS.items() for template in import_module(f".{topic}", __package__).EXERCISES
    ]
    return {template.pose.__name__: (chapter, template) for chapter, template in found}


def names(chapter: int | None = None) -> list[str]:
    """List the exercises of the course, or of one chapter, in their order."""
    wanted = CHAPTERS if chapter is None else [as_whole_number(chapter, "chapter", min(CHAPTERS), max(CHAPTERS))]
    return [name for name, (number, _) in _templates().items() if number in wanted]


def get(name: str, variant: Any = 0) -> Exercise:
    """Return an exercise. Any whole number gives a variant, which is the same on every machine.

    >>> get("elimination").check(...)
    Not answered yet. Put your answer in place of the dots, and run this cell again.
    """
    if not isinstance(name, str) or name not in _templates():
        near = get_close_matches(name, names()) if isinstance(name, str) else []
        advice = f"Did you mean {' or '.join(map(repr, near))}?" if near else "`exercises.names()` lists them."
        raise LinearSystemError(f"There is no exercise {name!r}. {advice}")
    if isinstance(variant, bool) or not isinstance(variant, Integral):
        raise LinearSystemError(f"variant must be a whole number, but it is {variant!r}.")
    return Exercise(name, int(variant), *_templates()[name])
