"""Exercises that check themselves: `problem = exercises.get(name)`, then `problem.check(answer)`."""

from .catalog import get, names
from .exercise import Exercise, Hint, Mark

__all__ = ["Exercise", "Hint", "Mark", "get", "names"]
