"""Round numbers for the ranges of controls and axes that are fitted to a user's problem."""

from math import floor, log10

import numpy as np

from lstheory.arrays import MatrixLike


def decade(value: float) -> float:
    """Return the nearest power of ten."""
    return 10.0 ** round(log10(value))


def round_number(value: float, digits: tuple[float, ...] = (1, 1.5, 2, 3, 4, 5, 6, 8)) -> float:
    """Return the nearest positive number that starts with one of these `digits`."""
    power = floor(log10(value))
    nearest = min((*digits, 10), key=lambda digit: abs(log10(digit / value) + power))
    return float(f"{nearest}e{power}")


def limits_around(*curves: MatrixLike, room: float, symmetric: bool = False) -> tuple[float, float]:
    """Return limits that hold 0, and the curves when they have grown `room` times."""
    values = np.concatenate([[0.0], *map(np.ravel, curves)])
    size = np.abs(values).max() or 1.0
    low, high = (max(size if symmetric else side, 0.03 * size) * room for side in (-values.min(), values.max()))
    return -low, high
