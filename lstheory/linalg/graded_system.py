"""The transfer function and the minimal part of a system whose entries span many decades, in long decimals."""

from decimal import Decimal

import numpy as np

from ..arrays import Array, unit_columns
from ..tolerances import STABILITY_MARGIN, rank_tolerance
from .decimals import (
    as_decimals,
    binary_size,
    characteristic,
    determined,
    echelon,
    enough_digits,
    negligible,
    nudged,
    powers_of,
)
from .determinant import without_strays
from .graded import GRADED, has_strays, is_affordable, is_graded
from .modal_reach import PLAINLY_HIDDEN, mode_groups
from .scaling import scaled_system

Triple = tuple[Array, Array, Array]


def is_graded_channel(A: Array, B: Array, C: Array, D: Array) -> bool:
    """Tell whether a system has one input and one output, and small entries that `polynomials` would do justice to."""
    if D.shape != (1, 1):
        return False
    a, b, c = scaled_system(A, B, C)
    in_doubt = is_graded(a, b, c.T) or (_nearly_cancels(a, b, c, D.item()) and is_affordable(a))
    # An isolated entry of B, C or D brings in a zero that is all but infinite, however round the entry is.
    ends = B, np.hstack([C, D]).T
    return in_doubt and not has_strays(A, *ends) and all(np.array_equal(M, without_strays(M)) for M in ends)


def _nearly_cancels(A: Array, B: Array, C: Array, d: float) -> bool:
    """With feedthrough the zeros are the modes of A - BC/d, which may be graded though A is not."""
    with np.errstate(all="ignore"):
        left = np.abs(1 - B * C / (d * A))
    return bool(((left > STABILITY_MARGIN) & (left < 10.0**-GRADED)).any())


def polynomials(A: Array, B: Array, C: Array, D: Array) -> tuple[Array, Array]:
    """Return the numerator and the denominator of one channel as decimals, with nothing cancelled.

    A coefficient is 0 if rounding in the entries could make it so. The numerator does not start with one.
    """
    A, B, C = scaled_system(A, B, C)
    rate, reach, sight = map(binary_size, (A, B, C))
    with enough_digits(A, B, C):
        a, b, c, d = nudged(A / rate, B / reach, C / sight, D)
        time, gain = Decimal(rate), Decimal(reach) * Decimal(sight) / Decimal(rate)
        powers = powers_of(a)
        den, markov = characteristic(powers), (c[:, None] @ powers @ b[:, None])[:, :-1, 0, 0]
        proper = np.array([np.convolve(p, np.append(0, h))[: len(p)] for p, h in zip(den, markov, strict=True)])
        # `determined` expects sizes of about 1, which the gain may be far from.
        unit = min(gain, abs(d[0, 0, 0]) or gain)
        num = (gain * proper + d[:, 0] * den) / unit
        first = len(num[0]) - len(np.trim_zeros(determined(num, rank_tolerance(len(A))), "f"))
        speeds = np.array([time**k for k in range(len(A) + 1)])
        num, den = (determined(each, STABILITY_MARGIN) * speeds for each in (num, den))
        return unit * num[first:], den


def graded_minimal_part(A: Array, B: Array, C: Array, tolerance: float, keep_zeros: bool = True) -> Triple:
    """Drop the modes that a relative change of `tolerance` in the entries would hide, by elimination.

    If `keep_zeros`, the pivots spare the zero entries of B and C, and so the relative degree. Otherwise they are
    the largest, which keeps the modes insensitive.
    """
    rate, (inputs, input_units), (outputs, output_units) = binary_size(A), unit_columns(B), unit_columns(C.T)
    with enough_digits(A, inputs, outputs):
        a, b, c = nudged(A / rate, inputs, outputs.T)
        for _ in range(2):
            a, c, b = (M.swapaxes(1, 2) for M in _reached_part(a, b, c, tolerance, keep_zeros))
        A, B, C = (determined(M, PLAINLY_HIDDEN).astype(float) for M in (a, b, c))
    return rate * A, B * input_units, output_units[:, None] * C


def _reached_part(A: Array, B: Array, C: Array, tolerance: float, keep_zeros: bool) -> Triple:
    """Solve Wx = 0 for some of the states, where the rows W are those that the input misses."""
    W = np.hstack([A[:, :0], *(group.lost_rows(tolerance) for group in mode_groups(A, B))]) if A.size else A
    if not W.size:
        return A, B, C
    # That makes WB exactly 0 by a change in the pivots' entries of B, which is least beside the largest terms.
    weights = np.abs(B[0]).max(axis=1, initial=Decimal(0)) + Decimal(1).scaleb(negligible().adjusted() // 4)
    W, pivots = echelon(W, W.shape[1], weights if keep_zeros else 1)
    kept = np.delete(np.arange(A.shape[1]), pivots)
    T = np.tile(as_decimals(np.eye(A.shape[1])), (len(A), 1, 1))[:, :, kept]
    T[:, pivots] = -W[:, :, kept]
    return A[:, kept] @ T, B[:, kept], C @ T
