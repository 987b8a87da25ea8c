"""What a panel needs to know to show a plant moving."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lstheory.arrays import Array

from .shapes import Shape


class Limit(NamedTuple):
    """Where a model stops being true to its mechanism. `exceeded` takes the states, and marks the instants.

    The `sentence` is shown at those instants. If the limit `stops` the mechanism, it stays from the first of them on.
    """

    exceeded: Callable[[Array], Array]
    sentence: str
    stops: bool = True


@dataclass(frozen=True)
class Mechanism:
    """`draw` takes the states and the inputs, with a row for each instant, and returns the shapes.

    `view` is the left, right, bottom and top of the picture. `pan` takes the states, and says how far to the right
    the view has moved at each instant.
    """

    description: str
    draw: Callable[[Array, Array], Sequence[Shape]]
    view: tuple[float, float, float, float]
    limits: Sequence[Limit] = ()
    pan: Callable[[Array], Array] | None = None
