"""Jury's criterion by hand: whether every root lies inside the unit circle."""

from dataclasses import dataclass
from string import ascii_lowercase
from typing import Any, NamedTuple

import sympy as sp

from ..stability.jury_table import FIRST_DIVIDED_ROW, JuryTable, jury_table
from .criteria import GREATER, LESS, Characteristic, WorkedCriterion
from .field import Element
from .inequalities import is_positive, sign_of
from .patience import patient
from .printing import Name, plain
from .steps import Step, step
from .table_layout import Phrase, Rule, Table, short_pair
from .variables import z

ROW_LETTERS = [letter for letter in ascii_lowercase if letter not in "ijkno"]
"""The others would read as an index, the degree or a zero."""

VERDICTS = {True: "holds", False: "fails", None: "depends"}


class Check(NamedTuple):
    """One of Jury's conditions, its two sides, and whether it `holds`, which is None if that depends on symbols."""

    name: str
    left: sp.Expr
    right: sp.Expr
    holds: bool | None


@dataclass(frozen=True, repr=False)
class WorkedJury(WorkedCriterion):
    """`rows` are a, b, c, … from z⁰ up, without the reversed copies that `value` has. `checks` are the conditions."""

    rows: tuple[tuple[sp.Expr, ...], ...]
    checks: tuple[Check, ...]


@patient("numpy.roots")
def jury(coefficients: Any) -> WorkedJury:
    """Test a polynomial d, given by its coefficients, highest power first, or as an expression in `z`.

    With aₙ > 0, every root has |z| < 1 just when d(1) > 0, (-1)ⁿd(-1) > 0, |a₀| < aₙ, and in each later row of
    the table the first entry is larger in size than the last. Symbols stand for real numbers.

    >>> table = jury([1, -1.8, 1.05, -0.2])
    >>> table.stable, table.rows[1]
    (True, (-24/25, 159/100, -69/100))
    >>> jury([1, -1, sp.Symbol("k")]).stable_range
    Interval.open(0, 1)
    """
    d = Characteristic(coefficients, z)
    sign = d.leading_sign or 1
    table = jury_table([x * sign for x in d.elements], d.numbers.is_zero)
    d.require_short(table.rows)
    checks, layout = _checks(d, table)
    failed = any(check.holds is False for check in checks)
    stable, conditions, stable_range = d.verdict([d.numbers.zero] if failed else table.margins())
    steps = _working(d, table, sign)
    if checks:
        reason = "Test the conditions."
        reason += " The first three allow for either sign of the leading coefficient." * (d.leading_sign is None)
        steps[-1] = step(f"{steps[-1].reason} {reason}", *steps[-1].equations, ("", layout))
    if stable is None:
        reason = "Split each comparison of sizes in two. It is asymptotically stable exactly when all these hold."
        steps.append(d.conditions_step(reason, conditions, stable_range))
    elif stable:
        why = "Every condition holds, so every root is inside the unit circle" if checks else "A constant has no root"
        steps.append(step(f"{why}. The polynomial is asymptotically stable."))
    else:
        why = "A condition fails" if failed else "The conditions never hold together"
        steps.append(step(f"{why}, so a root is on the unit circle or outside. It is not asymptotically stable."))
    rows = tuple(tuple(map(d.numbers.expression, row)) for row in table.rows)
    found = (stable, conditions, stable_range, rows, checks)
    return WorkedJury("Jury's criterion", d.matrix(_doubled(table)), steps, *found, notes=d.notes)


def _doubled(table: JuryTable) -> list[list[Element]]:
    """Return the rows as the paper has them: each but the last is followed by its reverse."""
    return [copy for row in table.rows for copy in (row, row[::-1])][:-1]


def _working(d: Characteristic, table: JuryTable, sign: int) -> list[Step]:
    reason = "Drop the leading zeros. " * d.had_leading_zeros
    reason += "Change every sign, to make the leading coefficient positive. " * (sign < 0)
    reason += "Row a holds the coefficients, from the lowest power up."
    steps = [step(reason, ("d(z)", d.laid_out(sign)), ("a", tuple(d.shown(table.rows[0]))))]
    for i, row in enumerate(table.rows[1:], 1):
        x, new, m = ROW_LETTERS[i - 1], ROW_LETTERS[i], len(row)
        rule = rf"{x}_0\,{x}_i - {x}_{{{m}}}\,{x}_{{{m}-i}}"
        reason = "Likewise."
        if i >= FIRST_DIVIDED_ROW:
            rule = f"({rule})/" + ("(-b_0)" if i == FIRST_DIVIDED_ROW else f"{ROW_LETTERS[i - 2]}_0")
        if i == FIRST_DIVIDED_ROW:
            reason += " From here on, divide out a common factor. That keeps the entries short, and changes no test."
        if i == 1:
            reason = "Write the row backwards under itself. Each new entry is a determinant with the first column."
        steps.append(step(reason, ("", Rule(f"{new}_i = {rule}")), (new, tuple(d.shown(row)))))
    reason = "The table ends at a row of three entries." if d.degree > 2 else "Up to degree 2, row a is the table."
    if len(table.rows[-1]) > 3:
        reason = "The last row begins with zero, so its condition fails, and the table can stop."
    labels = [Name(label) for letter in ROW_LETTERS[: len(table.rows)] for label in (letter, "")][:-1]
    powers = [Name(f"z^{{{i}}}") for i in range(d.degree + 1)]
    return [*steps, step(reason, ("", Table([Name(""), *labels], [powers, *map(d.shown, _doubled(table))])))]


def _checks(d: Characteristic, table: JuryTable) -> tuple[tuple[Check, ...], Table]:
    """Return the conditions, and their layout."""
    n, a, expression = d.degree, table.rows[0], d.numbers.expression
    lead = f"a_{{{n}}}"
    times, factor, size = ("", d.numbers.one, lead) if d.leading_sign else (rf"{lead}\,", a[-1], f"|{lead}|")
    ends = {"d(1)": table.at_one, rf"(-1)^{{{n}}}\,d(-1)": table.at_minus_one}
    found = []
    for name, x in ends.items() if n else ():
        value = expression(factor * x)
        found.append((rf"{times}{name} \gt 0", value, GREATER, sp.S.Zero, is_positive(value)))
    for letter, row in zip(ROW_LETTERS, table.rows if n else (), strict=False):
        first, last = _size(expression(row[0])), _size(expression(row[-1]))
        gap = expression(row[0] - row[-1]) * expression(row[0] + row[-1])
        if row is a:
            found.append((rf"|a_0| \lt {size}", first, LESS, last, is_positive(-gap)))
        else:
            found.append((rf"|{letter}_0| \gt |{letter}_{{{len(row) - 1}}}|", first, GREATER, last, is_positive(gap)))
    checks, cells = [], []
    for name, left, relation, right, holds in found:
        checks.append(Check(plain(name), left, right, holds))
        shown = short_pair(left, right, d.decimals)
        cells.append([Phrase([shown[0], relation, shown[1]]), Name(rf"\text{{{VERDICTS[holds]}}}")])
    return tuple(checks), Table([Name(name) for name, *_ in found], cells)


def _size(value: sp.Expr) -> sp.Expr:
    sign = 1 if value == 0 else sign_of(value)
    return sign * value if sign else sp.Abs(value, evaluate=False)
