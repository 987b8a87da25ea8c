"""Matrix sums and products to twice the working precision, for residuals that rounding would swamp.

See T. Ogita, S. Rump and S. Oishi, SIAM J. Sci. Comput. 26 (2005).
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array


@dataclass(frozen=True)
class Precise:
    """A matrix held as its `rounded` value and the `rest`. It stands to the left of a plain one."""

    rounded: Array
    rest: Array

    @property
    def T(self) -> "Precise":
        """The transpose."""
        return Precise(self.rounded.T, self.rest.T)

    def __add__(self, other: "Precise | Array") -> "Precise":
        other = precise(other)
        total, lost = _exact_sum(self.rounded, other.rounded)
        return Precise(*_exact_sum(total, lost + self.rest + other.rest))

    def __sub__(self, other: "Precise | Array") -> "Precise":
        other = precise(other)
        return self + Precise(-other.rounded, -other.rest)

    def __matmul__(self, other: "Precise | Array") -> "Precise":
        other = precise(other)
        rest = self.rounded @ other.rest + self.rest @ other.rounded
        total = np.zeros_like(rest)
        columns, rows = _with_halves(self.rounded.T[:, :, None]), _with_halves(other.rounded)
        for a, a_high, a_low, b, b_high, b_low in zip(*columns, *rows, strict=True):
            product = a * b
            total, lost = _exact_sum(total, product)
            rest += lost + (a_high * b_high - product + a_high * b_low + a_low * b_high + a_low * b_low)
        return Precise(*_exact_sum(total, rest))


def precise(M: Precise | Array) -> Precise:
    """Return M, ready for precise arithmetic."""
    return M if isinstance(M, Precise) else Precise(M, np.zeros_like(M))


def _exact_sum(a: Array, b: Array) -> tuple[Array, Array]:
    total = a + b
    b_share = total - a
    return total, (a - (total - b_share)) + (b - b_share)


def _with_halves(M: Array) -> tuple[Array, Array, Array]:
    """Return M and two parts of 26 bits, whose products are exact."""
    stretched = M * (2**27 + 1)
    high = stretched - (stretched - M)
    return M, high, M - high
