"""A signal as polynomial pieces of length 1, each a row of Bernstein coefficients.

A piece lies between its least and its greatest coefficient, its mean is theirs, and its ends are the first and the
last. So halving the pieces that are in doubt lets no crossing and no peak slip through. A row of one coefficient
is a constant piece: a sample that is held.
"""

from functools import cache
from math import comb

import numpy as np

from ..arrays import Array
from ..tolerances import EPS, ROUNDING

DEGREE = 12

AREA_HALVINGS, PEAK_HALVINGS, CROSSING_HALVINGS = 18, 30, 50
"""How often a piece is halved. The doubt in an area or a height falls fourfold each time, and in a place twofold."""

NODES = (1 - np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)) / 2
"""Chebyshev's points, at which a piece is sampled."""


def through(samples: Array) -> Array:
    """Return the pieces that take these rows of values at the `NODES`."""
    return samples @ _maps()[0]


def absolute_area(pieces: Array) -> float:
    """Return ∫|p| over all the pieces."""
    area, width = 0.0, 1.0
    for _ in range(AREA_HALVINGS):
        mixed = (pieces.min(axis=1) < 0) & (pieces.max(axis=1) > 0)
        area += width * np.abs(pieces[~mixed].mean(axis=1)).sum()
        if not mixed.any():
            return float(area)
        pieces, width = _halved(pieces[mixed]), width / 2
    return float(area + width * np.abs(pieces.mean(axis=1)).sum())


def first_reach(pieces: Array, level: float) -> float:
    """Return the first place at which p ≥ level, or `inf`."""
    starts, width = np.arange(len(pieces), dtype=float), 1.0
    for _ in range(CROSSING_HALVINGS):
        possible = pieces.max(axis=1) >= level
        pieces, starts = pieces[possible], starts[possible]
        if not len(pieces):
            return np.inf
        # Where p is flat and within rounding of the level, halving would double the pieces and settle nothing.
        if pieces[0, 0] >= level - ROUNDING * abs(level):
            break
        if (pieces[0, 1:] > pieces[0, :-1]).all():
            return float(starts[0] + width * _only_crossing(pieces[0], level))
        certain = pieces[:, -1] >= level
        count = int(certain.argmax()) + 1 if certain.any() else len(pieces)
        width /= 2
        pieces, starts = _halved(pieces[:count]), (starts[:count, None] + [0, width]).ravel()
    return float(starts[0])


def highest(pieces: Array, floor: float) -> tuple[float, float]:
    """Return the greatest value and its first place, or `floor` and `inf` if p never exceeds that."""
    starts, width, best, place = np.arange(len(pieces), dtype=float), 1.0, floor, np.inf
    for _ in range(PEAK_HALVINGS // 3):  # few pieces stay in doubt, so each is cut in eight at once
        k = int(pieces[:, 0].argmax())
        if pieces[k, 0] > best:
            best, place = float(pieces[k, 0]), float(starts[k])
        possible = pieces.max(axis=1) > best + 4 * EPS * abs(best)
        if not possible.any():
            break
        width /= 8
        pieces, starts = (
            _halved(_halved(_halved(pieces[possible]))),
            (starts[possible, None] + width * np.arange(8)).ravel(),
        )
    return best, place


def _only_crossing(piece: Array, level: float) -> float:
    """Return where a piece with rising coefficients meets a level between its ends."""
    from scipy.optimize import brentq  # slow to import

    weights = [(value - float(level)) * comb(DEGREE, k) for k, value in enumerate(piece.tolist())]

    def height(x: float) -> float:
        total, power = 0.0, 1.0
        for weight in weights:
            total, power = total * (1 - x) + weight * power, power * x
        return total

    return float(brentq(height, 0, 1, xtol=EPS))


def _halved(pieces: Array) -> Array:
    return (pieces @ _maps()[1]).reshape(-1, DEGREE + 1)


@cache
def _maps() -> tuple[Array, Array]:
    """Return the map from values at the nodes to coefficients, and that from coefficients to both halves'."""
    k = np.arange(DEGREE + 1)
    pascal = np.array([[comb(i, j) for i in k] for j in k], dtype=float)
    basis = pascal[:, -1:] * NODES ** k[:, None] * (1 - NODES) ** k[::-1, None]
    left = pascal / 2.0**k
    return np.linalg.inv(basis), np.hstack([left, left[::-1, ::-1]])
