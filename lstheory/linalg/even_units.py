"""Units in which all of a system's entries are of like size, if there are any.

Balancing has no rule for a state that only drives others or is only driven, so it leaves that one's unit as given.
A least-squares fit to the entries' logarithms has: R. Ward, SIAM J. Sci. Stat. Comput. 2 (1981).
"""

import numpy as np

from ..arrays import Array, blocks
from .graded import GRADED, LARGEST_GRADED, decades, has_strays

EVEN = 3
"""The most decades that the entries may still span. Past that, their sizes are not the units' doing."""


def in_even_units(A: Array, B: Array, C: Array, D: Array) -> tuple[tuple[Array, Array, Array, Array], float] | None:
    """Return the system in new units of x, u, y and time, with the rate that A was divided by, or None if none help."""
    M, n, (p, m) = blocks([[A, B], [C, D]]), len(A), D.shape
    if n > LARGEST_GRADED or decades(M) < GRADED or has_strays(A, B, C.T):
        return None
    # The unknown exponents are those of the states, the inputs, the outputs and time, in that order.
    unknowns = np.eye(n + m + p + 1)
    left, right = np.vstack([unknowns[:n] + unknowns[-1], unknowns[n + m : -1]]), unknowns[: n + m]
    rows, columns = np.nonzero(M)
    powers = np.linalg.lstsq(left[rows] - right[columns], np.log2(np.abs(M[rows, columns])))[0].round()
    M = np.ldexp(M, (right @ powers - (left @ powers)[:, None]).astype(int))
    return ((M[:n, :n], M[:n, n:], M[n:, :n], M[n:, n:]), 2.0 ** powers[-1]) if decades(M) <= EVEN else None
