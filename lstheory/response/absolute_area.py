"""The integral, or the sum, of the absolute value of a decaying impulse response."""

import numpy as np

from ..arrays import Array
from ..display import modes
from ..errors import LinearSystemError
from ..tolerances import ROUNDING
from .bernstein import absolute_area
from .decay import BATCHES, Decay, slowest_first

NEGLIGIBLE_AREA = 1e-11
"""A mode is dropped once all that it can still add is this small beside the area so far."""

MOST_PIECES, MOST_SAMPLES = 2_000_000, 100_000_000
"""The work, of several seconds, past which a continuous or a discrete response is refused."""


def absolute_areas(A: Array, B: Array, C: Array, discrete: bool) -> Array:
    """Return ∫|Ce^(At)B| dt over t ≥ 0, or Σ|CAᵏB| over k ≥ 0, entry by entry. A is stable."""
    areas = np.zeros((len(C), B.shape[1]))
    if len(A):
        T, B, C = slowest_first(A, B, C, discrete)
        for i, j in np.ndindex(areas.shape):
            areas[i, j] = _area(Decay(T, B[:, j], C[i], discrete))
    return areas


def _area(rest: Decay) -> float:
    area, work, count = 0.0, 0, BATCHES[0]
    while True:
        alive = rest.areas_to_come() > NEGLIGIBLE_AREA * area + np.finfo(float).tiny
        if not alive.all():
            rest, count = rest.keeping(alive), BATCHES[0]
        values = rest.T.diagonal()
        if not len(values):
            return area
        if rest.discrete and len(values) == 1 and not values[0].imag:
            return area + float(abs((rest.c @ rest.x).real) / (1 - abs(values[0])))
        if not rest.discrete and _is_ringing_pair(values):
            # Each half period repeats the one before, scaled, so the rest is a geometric series.
            half_period = np.pi / abs(values[0].imag)
            first = half_period / 4 * absolute_area(rest.pieces(half_period / 4, 4)[0])
            return area + first / -float(np.expm1(values.real.mean() * half_period))
        if work > (MOST_SAMPLES if rest.discrete else MOST_PIECES):
            raise LinearSystemError(
                f"The L1 norm is finite, but the modes at {modes(values, 9)} decay too slowly for their impulse "
                "response to be followed to its end. Add damping, or use `hinf_norm`, which is a lower bound "
                "for one input and one output."
            )
        length = rest.piece_length
        pieces, rest = rest.pieces(length, count)
        area, work, count = area + length * absolute_area(pieces), work + count, min(2 * count, BATCHES[1])


def _is_ringing_pair(values: Array) -> bool:
    if len(values) != 2:
        return False
    first, second = values
    return bool(abs(first.imag) > -first.real and abs(first - second.conj()) <= ROUNDING * abs(first))
