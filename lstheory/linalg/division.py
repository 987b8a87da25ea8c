"""A polynomial divided by a characteristic polynomial without rounding, since every float is a fraction."""

import numpy as np

from ..arrays import Array
from ..errors import LinearSystemError


def polynomial_remainder(A: Array, f: Array) -> tuple[Array, Array]:
    """Return r = f mod det(sI - A) and r(A), by long division in the variable w = ds that makes M = dA whole."""
    (M, d), (whole, below), n = _integers(A), _integers(f), len(A)
    identity = np.eye(n, dtype=object)
    characteristic, adjugate = np.zeros(n, dtype=object), identity
    for k in range(n):  # Faddeev and LeVerrier
        product = M @ adjugate
        characteristic[k] = -product.trace() // (k + 1)
        adjugate = product + characteristic[k] * identity
    remainder, power = np.zeros(n, dtype=object), 1
    for coefficient in whole:
        lead, remainder = remainder[0], np.roll(remainder, -1)
        remainder[-1] = coefficient * power
        remainder, power = remainder - lead * characteristic, power * d
    value, below = 0 * identity, below * power // d
    for coefficient in remainder:
        value = value @ M + coefficient * identity
    try:
        in_s = [coefficient * d ** (n - 1 - k) / below for k, coefficient in enumerate(remainder)]
        return np.array(in_s), (value / below).astype(float)
    except OverflowError:
        raise LinearSystemError("f(A) or its remainder is too large for floating point. Scale A down.") from None


def _integers(values: Array) -> tuple[Array, int]:
    """Write floats as Python integers over one power of two."""
    ratios = [value.as_integer_ratio() for value in values.ravel().tolist()]
    common = max(below for _, below in ratios)
    return np.array([above * (common // below) for above, below in ratios], dtype=object).reshape(values.shape), common
