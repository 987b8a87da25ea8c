"""The part of a plane of two parameters in which some conditions hold, when each is linear in the two."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array


class LinearRegion(NamedTuple):
    """The `corners` of a polygon, a row for each, and for each condition the ends of the line where it is zero."""

    corners: Array
    boundaries: list[Array]


def linear_region(
    margins: Callable[[Fraction, Fraction], Sequence[Any]], x: tuple[float, float], y: tuple[float, float]
) -> LinearRegion:
    """Find where all the `margins(x, y)`, each of the form a + bx + cy, are positive within the ranges x and y.

    >>> linear_region(lambda x, y: [1 - x - y], (0, 2), (0, 2)).corners.tolist()
    [[0.0, 1.0], [0.0, 0.0], [1.0, 0.0]]
    """
    probes = np.array([margins(Fraction(i), Fraction(j)) for i, j in ((0, 0), (1, 0), (0, 1))], dtype=float)
    box = np.array([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])], dtype=float)
    corners, boundaries = box, []
    for offset, slope in zip(probes[0], (probes[1:] - probes[0]).T, strict=True):
        corners = _cut(corners, offset + corners @ slope)[0]
        boundaries.append(_cut(box, offset + box @ slope)[1])
    return LinearRegion(corners, boundaries)


def _cut(corners: Array, heights: Array) -> tuple[Array, Array]:
    """Return the part of a convex polygon where a linear function is positive, and the ends of the cut."""
    kept, ends = [], []
    for i, (corner, height) in enumerate(zip(corners, heights, strict=True)):
        if (height > 0) != (heights[i - 1] > 0):
            ends.append(corner + (corners[i - 1] - corner) * height / (height - heights[i - 1]))
            kept.append(ends[-1])
        if height > 0:
            kept.append(corner)
    return np.reshape(kept, (-1, 2)), np.reshape(ends, (-1, 2))
