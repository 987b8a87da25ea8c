"""Matrices whose small entries are data, and not what an earlier computation left in place of a 0.

An orthogonal step rounds every entry beside the largest. For such matrices that discards what decides the answer.
"""

import numpy as np

from ..arrays import Array, size_of, unit_columns
from ..tolerances import rank_tolerance
from .scaling import balancing, rescaled

GRADED = 6
"""The decades that the entries must span before orthogonal steps are in doubt."""

ISOLATED = 8
"""Entries at the level of rounding error are taken for it if this many decades part them from all the others."""

TYPED_DIGITS = 10
"""Rounding leaves no number as round as this."""

LARGEST_GRADED = 24
"""The most states that are worked in long decimals. The cost grows as their fifth power."""

MOST_DECADES = 1000
"""The most decades that a power of A may span, which bounds the length of those decimals."""


def decades(M: Array) -> float:
    """Return the decades that the nonzero entries span."""
    sizes = np.abs(M[M != 0])
    return float(np.log10(sizes.max()) - np.log10(sizes.min())) if sizes.size else 0.0


def is_graded(A: Array, *signals: Array) -> bool:
    """Tell whether A and the `signals`, which have a column for each input or output, span many decades together."""
    if not 0 < len(A) <= LARGEST_GRADED:
        return False
    spans = [decades(A), *(decades(unit_columns(M)[0]) for M in signals)]
    return max(*spans, sum(spans) / 1.5) >= GRADED and is_affordable(A)


def is_affordable(A: Array) -> bool:
    """Tell whether A is small enough to be worked in long decimals."""
    return len(A) <= LARGEST_GRADED and len(A) * decades(A) <= MOST_DECADES


def has_strays(A: Array, *signals: Array) -> bool:
    """Tell whether some entries look like rounding error. The other small ones then deserve no trust either."""
    sizes, tolerance = np.abs(A), rank_tolerance(len(A))
    # An entry that is large only through the states' units is no measure of the others.
    ceiling = tolerance * min(sizes.max(initial=0.0), size_of(rescaled(A, balancing(A))))
    tiny, rates = (A != 0) & (sizes <= ceiling), sizes.diagonal()
    # No choice of units makes a coupling tiny in both directions.
    idle = tiny & tiny.T & (sizes < np.sqrt(tolerance) * np.maximum(rates, rates[:, None]))
    return (
        _looks_computed(A[idle])
        or _stand_apart(sizes, tiny)
        or any(has_isolated(column, len(A)) for M in signals for column in M.T)
    )


def has_isolated(entries: Array, n: int) -> bool:
    """Tell whether entries at the level of rounding error, for n states, stand far below all the others."""
    sizes = np.abs(entries)
    return _stand_apart(sizes, (sizes > 0) & (sizes <= rank_tolerance(n) * sizes.max(initial=0.0)))


def _stand_apart(sizes: Array, tiny: Array) -> bool:
    """A gap means little among entries that are as far apart themselves."""
    if not tiny.any():
        return False
    others = sizes[~tiny & (sizes > 0)]
    gap = np.log10(others.min()) - np.log10(sizes[tiny].max())
    return decades(others) < ISOLATED <= gap and _looks_computed(sizes[tiny])


def _looks_computed(entries: Array) -> bool:
    return any(float(f"{entry:.{TYPED_DIGITS}g}") != entry for entry in entries)
