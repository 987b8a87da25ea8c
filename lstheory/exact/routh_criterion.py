"""Routh's criterion by hand: how many roots lie left of the imaginary axis, on it, and right of it."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..display import counted
from ..stability.routh_table import RootCount, RouthRow, RouthTable, routh_table
from .criteria import Characteristic, WorkedCriterion
from .inequalities import sign_of
from .patience import patient
from .printing import Name, Sum, descending, polynomial_in
from .steps import Step, step
from .table_layout import Rule, Table
from .variables import s


@dataclass(frozen=True, repr=False)
class WorkedRouth(WorkedCriterion):
    """`left`, `axis` and `right` count roots with their multiplicities. They are None if they depend on symbols.

    `auxiliary` holds a monic polynomial for each row of zeros, and each is a factor of the one before.
    """

    left: int | None
    axis: int | None
    right: int | None
    repeated_on_axis: bool | None
    first_column: tuple[sp.Expr, ...]
    auxiliary: tuple[sp.Expr, ...]


@patient("numpy.roots")
def routh(coefficients: Any) -> WorkedRouth:
    """Locate the roots of a polynomial, given by its coefficients, highest power first, or as an expression in `s`.

    Each change of sign in the first column of the table is a root with Re s > 0. Symbols stand for real numbers.

    >>> table = routh([1, 1, -6, 0, 1, 1, -6])
    >>> table.left, table.axis, table.right, table.auxiliary
    (3, 0, 3, (s**4 + 1,))
    >>> routh([1, 3, 2, sp.Symbol("k")]).stable_range
    Interval.open(0, 6)
    """
    p = Characteristic(coefficients, s)
    table = routh_table(p.elements, p.numbers.is_zero)
    p.require_short([row.entries for row in table.rows])
    column = tuple(map(p.numbers.expression, table.first_column))
    stable, conditions, stable_range = p.verdict(table.margins())
    signs = [p.leading_sign or 1] * len(column) if stable else [sign_of(pivot) for pivot in column]
    count = None if None in signs else table.count_roots([sign == 1 for sign in signs])
    steps = _working(p, table)
    if count:
        stable = count.left == p.degree
        conditions = () if stable else (sp.false,)
        steps.append(_count_step(p, table, count))
    elif stable is None:
        reason = (
            "Every root has Re s < 0 just when the whole first column has one sign, with no zero. Multiply its "
            "entries together from the top to clear the denominators, and drop factors whose sign is known. "
            "It is asymptotically stable exactly when all these hold."
        )
        steps.append(p.conditions_step(reason, conditions, stable_range))
    else:
        replaced = any(row.replaced for row in table.rows)
        why = "A row began with zero" if replaced else "The first column cannot have one strict sign"
        steps.append(step(f"{why}, whatever the symbols are. So the polynomial is never asymptotically stable."))
    left, axis, right, repeated = count or (None, None, None, None)
    auxiliary = tuple(polynomial_in(s, _spread(p, _monic(row))) for row in table.auxiliary_rows)
    value = p.matrix([row.entries for row in table.rows])
    found = (stable, conditions, stable_range, left, axis, right, repeated, column, auxiliary)
    return WorkedRouth("Routh's criterion", value, steps, *found, notes=p.notes)


def _monic(row: RouthRow) -> RouthRow:
    return row._replace(entries=[x / row.entries[0] for x in row.entries])


def _spread(p: Characteristic, row: RouthRow) -> list[sp.Expr]:
    """Return all the coefficients of the polynomial that a row stands for."""
    return [c for x in row.entries for c in (p.numbers.expression(x), sp.S.Zero)][: row.power + 1]


def _rows(p: Characteristic, rows: list[RouthRow], *, computed: bool = False) -> tuple[str, Table]:
    labels = [Name(f"s^{{{row.power}}}") for row in rows]
    return "", Table(labels, [p.shown(row.computed if computed else row.entries) for row in rows])


def _working(p: Characteristic, table: RouthTable) -> list[Step]:
    reason = "Drop the leading zeros. " * p.had_leading_zeros
    reason += "Deal the coefficients in turn into the first two rows." if p.degree else "A constant has one row."
    steps = [step(reason, ("p(s)", p.laid_out()), _rows(p, table.rows[:2], computed=True))]
    for i, row in enumerate(table.rows[1:], 1):
        if i == 2:
            reason = "Make each new row from the two above it, x and then y. A missing entry is 0."
            rule = (r"\text{entry }i", Rule(r"(y_1\,x_{i+1} - x_1\,y_{i+1})/y_1"))
            steps.append(step(reason, rule, _rows(p, [row], computed=True)))
        elif i > 2:
            steps.append(step("Likewise.", _rows(p, [row], computed=True)))
        if row.vanished:
            steps.append(_zero_row_step(p, row, table.rows[i - 1], first=table.rows[i - 1] is table.auxiliary_rows[0]))
        elif row.shift:
            steps.append(_zero_pivot_step(p, row))
    return [*steps, step("The table is complete.", _rows(p, table.rows))]


def _zero_row_step(p: Characteristic, row: RouthRow, above: RouthRow, first: bool) -> Step:
    reason = (
        "The whole row is zero. The row above it gives the auxiliary polynomial A, a factor of p whose roots lie "
        "symmetrically about the origin and include all those on the axis."
        if first
        else "The row is zero again. This auxiliary polynomial holds the repeated roots of the one before."
    )
    lines = [(name, descending(_spread(p, source), s)) for name, source in (("A(s)", above), ("A'(s)", row))]
    return step(f"{reason} Replace the zeros by the coefficients of its derivative.", *lines, _rows(p, [row]))


def _zero_pivot_step(p: Characteristic, row: RouthRow) -> Step:
    multiple = (-1) ** row.shift * row.weight
    reason = (
        f"The row begins with {counted(row.shift, 'zero')}, but is not all zero. Shift a copy "
        f"{counted(row.shift, 'place')} to the left, and {'add' if multiple > 0 else 'subtract'} "
        f"{'it' if row.weight == 1 else f'{row.weight} times that copy'}. This multiplies the row's polynomial by q, "
        "which is positive all along the imaginary axis, so the counts of roots do not change."
    )
    reason += " With a smaller multiple, q would share a root with the row above." * (row.weight > 1)
    return step(reason, ("q(s)", Sum([sp.S.One, multiple * s ** (2 * row.shift)])), _rows(p, [row]))


def _count_step(p: Characteristic, table: RouthTable, count: RootCount) -> Step:
    meaning = "and each is a root on the right" if count.right else "so no root is on the right"
    reason = f"The first column has {counted(count.right, 'change')} of sign, {meaning}. "
    if table.auxiliary_rows:
        degree = table.auxiliary_rows[0].power
        pairs = (degree - count.axis) // 2
        reason += (
            f"From the row of the {'first ' * (len(table.auxiliary_rows) > 1)}auxiliary polynomial down it has "
            f"{counted(pairs, 'change')}, so that polynomial has {degree} - 2·{pairs} = "
            f"{counted(count.axis, 'root')} on the axis. "
        )
    if count.repeated_on_axis:
        reason += "By the same count the second has some there too, so a root on the axis is repeated. "
    elif count.axis:
        reason += "No root on the axis is repeated. "
    reason += f"The polynomial is {'not ' * (count.left < p.degree)}asymptotically stable."
    return step(reason, *((rf"\text{{{name}}}", getattr(count, name)) for name in ("left", "axis", "right")))
