"""A variable in a file, described before its numbers are read."""

from collections.abc import Callable
from typing import NamedTuple

from ..arrays import MatrixLike


class Stored(NamedTuple):
    """`read` may be called once `shape` has been found within the limits, and only if there is no `obstacle`."""

    name: str
    shape: tuple[int, ...]
    read: Callable[[], MatrixLike]
    obstacle: str = ""
    """What the variable is instead of numbers, and what to do: the end of a sentence that begins with its name."""

    may_hold_model: bool = False


class Damaged(Exception):
    """The file contradicts its own format."""
