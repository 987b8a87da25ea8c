"""Routh's table in any exact field: fractions, algebraic numbers, or ratios of polynomials in symbols."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from operator import not_
from typing import Any, NamedTuple

ZeroTest = Callable[[Any], bool]


class RouthRow(NamedTuple):
    """The coefficients of s^power, s^(power - 2), …: as first `computed`, and the `entries` that the table keeps.

    They differ if the row `vanished`, or began with `shift` zeros and was multiplied by 1 + weight·(-s²)^shift.
    """

    power: int
    computed: list[Any]
    entries: list[Any]
    vanished: bool = False
    shift: int = 0
    weight: int = 0

    @property
    def replaced(self) -> bool:
        """Whether it began with zero, which rules out asymptotic stability."""
        return self.vanished or self.shift > 0


class RootCount(NamedTuple):
    """The roots to the left of the imaginary axis, on it and to its right, and whether one on it is repeated."""

    left: int
    axis: int
    right: int
    repeated_on_axis: bool


@dataclass(frozen=True)
class RouthTable:
    """The `rows` for the polynomial with these `coefficients`, from its highest power down."""

    coefficients: Sequence[Any]
    rows: list[RouthRow]

    @property
    def first_column(self) -> list[Any]:
        """The pivots, none of which is zero."""
        return [row.entries[0] for row in self.rows]

    @property
    def auxiliary_rows(self) -> list[RouthRow]:
        """The rows above those that vanished. Each is a factor of the polynomial, with roots in pairs ±r."""
        return [above for above, row in pairwise(self.rows) if row.vanished]

    def margins(self) -> list[Any]:
        """Return polynomials in the coefficients that are all positive just when every root has Re s < 0.

        They are a₀Δ₁, Δ₂, a₀Δ₃, … and last a₀aₙ, where Hurwitz's determinant Δᵢ is the product of the i pivots
        below a₀. After one that is zero, the later determinants are given as zero too.
        """
        lead, margins = self.coefficients[0], []
        product = lead / lead
        for i, row in enumerate(self.rows[1:-1], 1):
            product = product * row.computed[0]
            margins.append(lead * product if i % 2 else product)
        return [*margins, lead * self.coefficients[-1]]

    def count_roots(self, positive: Sequence[bool] | None = None) -> RootCount:
        """Count from the first column. A field without an order must say which of its entries are `positive`."""
        signs = positive or [pivot > 0 for pivot in self.first_column]
        degree = len(self.rows) - 1
        changes = [above != below for above, below in pairwise(signs)]
        # The changes below an auxiliary row count its roots on the right, and it has as many on the left.
        on_axis = [row.power - 2 * sum(changes[degree - row.power :]) for row in self.auxiliary_rows]
        axis, repeated = [*on_axis, 0, 0][:2]
        return RootCount(degree - axis - sum(changes), axis, sum(changes), repeated > 0)


def routh_table(coefficients: Sequence[Any], is_zero: ZeroTest = not_) -> RouthTable:
    """Build the table from exact coefficients, highest power first. The first must not be zero.

    Below rows x and y comes the row with entries (y₁xⱼ₊₁ - x₁yⱼ₊₁)/y₁. A row of zeros becomes the derivative
    of the row above. Any other row that begins with zero is multiplied by a polynomial that is positive on the
    imaginary axis, so that no root reaches the axis or leaves it.

    >>> from fractions import Fraction
    >>> routh_table([Fraction(c) for c in (1, 1, 2, 2, 3)]).count_roots()
    RootCount(left=2, axis=0, right=2, repeated_on_axis=False)
    """
    top, computed = list(coefficients[::2]), list(coefficients[1::2])
    rows = [RouthRow(len(coefficients) - 1, top, top)]
    while rows[-1].power:
        rows.append(_with_a_pivot(computed, rows[-1], is_zero))
        computed = _eliminated(rows[-2].entries, rows[-1].entries)
    return RouthTable(coefficients, rows)


def _eliminated(upper: list[Any], lower: list[Any]) -> list[Any]:
    """Subtract the multiple of `lower` that clears the first entry of `upper`, and drop that entry."""
    ratio = upper[0] / lower[0]
    return [x - ratio * y for x, y in zip(upper[1:], lower[1:], strict=False)] + upper[len(lower) :]


def _with_a_pivot(computed: list[Any], above: RouthRow, is_zero: ZeroTest) -> RouthRow:
    power, shift = above.power - 1, _leading_zeros(computed, is_zero)
    if not shift:
        return RouthRow(power, computed, computed)
    if shift == len(computed):
        derivative = [x * (above.power - 2 * j) for j, x in enumerate(above.entries[: len(computed)])]
        return RouthRow(power, computed, derivative, vanished=True)
    one, sign = above.entries[0] / above.entries[0], (-1) ** shift
    # A multiplier that shared a root with the row above would show up later, in a false auxiliary polynomial.
    multipliers = ((w, [one * (sign * w), *[one * 0] * (shift - 1), one]) for w in count(1))
    weight = next(w for w, multiplier in multipliers if _coprime(above.entries, multiplier, is_zero))
    entries = [x + y * (sign * weight) for x, y in zip(computed, computed[shift:], strict=False)] + computed[-shift:]
    return RouthRow(power, computed, entries, shift=shift, weight=weight)


def _leading_zeros(entries: list[Any], is_zero: ZeroTest) -> int:
    return next((j for j, x in enumerate(entries) if not is_zero(x)), len(entries))


def _coprime(f: list[Any], g: list[Any], is_zero: ZeroTest) -> bool:
    """Euclid's algorithm, on coefficients with the highest power first."""
    while g:
        while len(f) >= len(g):
            f = _eliminated(f, g)
        f, g = g, f[_leading_zeros(f, is_zero) :]
    return len(f) == 1
