"""Jury's table in any exact field: fractions, algebraic numbers, or ratios of polynomials in symbols."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import not_
from typing import Any

FIRST_DIVIDED_ROW = 3
"""Counting a as row 0. From d on, each row has the first entry of the row two above as a factor."""


@dataclass(frozen=True)
class JuryTable:
    """The `rows` a, b, c, …, each from the power z⁰ up, and without their reversed copies."""

    rows: list[list[Any]]

    @property
    def at_one(self) -> Any:
        """d(1)."""
        return sum(self.rows[0])

    @property
    def at_minus_one(self) -> Any:
        """(-1)ⁿd(-1)."""
        return sum(x * (-1) ** i for i, x in enumerate(self.rows[0][::-1]))

    def margins(self) -> list[Any]:
        """Return polynomials in the coefficients that are all positive just when every root has |z| < 1.

        They are aₙd(1), aₙ(-1)ⁿd(-1), and two for each row's comparison of sizes. Where the earlier conditions hold,
        b₀ is negative and the later rows begin with positive entries, so no absolute value is needed.
        """
        a = self.rows[0]
        margins = [a[-1] * x for x in (self.at_one, self.at_minus_one)]
        if len(a) > 2:
            margins += [a[-1] * (a[-1] - a[0]), a[-1] * (a[-1] + a[0])]
        for i in range(1, len(self.rows)):
            size, last = _size_of_first(self.rows, i), self.rows[i][-1]
            margins += [size - last, size + last]
        return margins

    def holds(self) -> list[bool]:
        """Test d(1) > 0, (-1)ⁿd(-1) > 0, |a₀| < aₙ, |b₀| > |bₙ₋₁|, …, for fractions with aₙ > 0 and n ≥ 1."""
        a, *later = self.rows
        sizes = [abs(row[0]) > abs(row[-1]) for row in later]
        return [self.at_one > 0, self.at_minus_one > 0, abs(a[0]) < a[-1], *sizes]


def jury_table(coefficients: Sequence[Any], is_zero: Callable[[Any], bool] = not_) -> JuryTable:
    """Build the table from exact coefficients, highest power first. The first must not be zero.

    Below a row x₀, …, xₘ comes the row x₀xₖ - xₘxₘ₋ₖ. From d on it is divided by a factor that it always has, or the
    entries would double in length at each row. The table ends with three entries, or with a computed row that
    begins with zero, and so fails its condition.

    >>> jury_table([20, -36, 21, -4]).rows
    [[-4, 21, -36, 20], [-384, 636, -276]]
    """
    rows = [list(coefficients[::-1])]
    while len(last := rows[-1]) > 3 and not (rows[1:] and is_zero(last[0])):
        row = [last[0] * x - last[-1] * y for x, y in zip(last[:-1], last[:0:-1], strict=True)]
        if len(rows) >= FIRST_DIVIDED_ROW:
            divisor = _size_of_first(rows, len(rows) - 2)
            row = [x / divisor for x in row]
        rows.append(row)
    return JuryTable(rows)


def _size_of_first(rows: list[list[Any]], i: int) -> Any:
    """Return -b₀, c₀, d₀, …, which is positive where the conditions on the rows above hold."""
    return -rows[i][0] if i == 1 else rows[i][0]
