"""Tables with labelled rows, and numbers that are short enough to stand in them."""

import re
from dataclasses import dataclass
from decimal import Context
from typing import Any

import sympy as sp

from ..display import DIGITS, latex_numbers
from .printing import plain, written

LONGEST_EXACT = 10
"""A number with a longer numerator, denominator or decimal form is shown rounded."""

INDENT = " " * 5


class Layout:
    """A form that writes itself. `written` reaches it through SymPy's printers."""

    def write(self, typeset: bool) -> str:
        """Return plain text, or LaTeX if `typeset`."""
        raise NotImplementedError

    def _sympystr(self, _: Any) -> str:
        return self.write(typeset=False)

    def _latex(self, _: Any) -> str:
        return self.write(typeset=True)


@dataclass(frozen=True)
class Table(Layout):
    """Rows of any lengths, each with its label before a bar."""

    labels: list[Any]
    rows: list[list[Any]]

    def write(self, typeset: bool) -> str:
        width = max(map(len, self.rows))
        cells = [
            [written(cell, typeset) for cell in (label, *row)] + [""] * (width - len(row))
            for label, row in zip(self.labels, self.rows, strict=True)
        ]
        if typeset:
            # An array shrinks its fractions, until a gain's subscript cannot be read.
            lines = (" & ".join(row).replace(r"\frac", r"\dfrac") for row in cells)
            body = r"\\[3pt] ".join(lines)
            return rf"\begin{{array}}{{c|{'c' * width}}}{body}\end{{array}}"
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = (f"{label:<{widths[0]}} | " + "   ".join(map(str.rjust, row, widths[1:])) for label, *row in cells)
        return f"\n{INDENT}".join(line.rstrip() for line in lines)


@dataclass(frozen=True)
class Phrase(Layout):
    """Parts side by side, such as the two sides of an inequality and its sign."""

    parts: list[Any]

    def write(self, typeset: bool) -> str:
        return " ".join(written(part, typeset) for part in self.parts)


@dataclass(frozen=True)
class Rule(Layout):
    """One of our own formulas, with subscripts that plain text has to put in brackets."""

    typeset: str

    def write(self, typeset: bool) -> str:
        return self.typeset if typeset else plain(re.sub(r"_\{(.*?)\}|_(\w)", r"[\1\2]", self.typeset))


@dataclass(frozen=True)
class Digits(Layout):
    """A decimal, marked if it is `rounded`."""

    text: str
    rounded: bool

    def write(self, typeset: bool) -> str:
        mark = (r"{\approx}" if typeset else "≈") * self.rounded
        return mark + (latex_numbers(self.text) if typeset else self.text)


def short(value: sp.Expr, decimals: bool = False, digits: int = DIGITS) -> Any:
    """Return a long number rounded. With `decimals`, write a fraction as a decimal if that is exact and short."""
    if not value.is_number or value.is_infinite:
        return value
    if decimals and value.is_Rational and 10**LONGEST_EXACT % value.q == 0:
        context = Context(prec=LONGEST_EXACT)
        exact = context.divide(value.p, value.q)
        if not any(context.flags.values()):
            return Digits(f"{exact:f}", rounded=False)
    long = any(max(abs(x.p), x.q) >= 10**LONGEST_EXACT for x in value.atoms(sp.Rational))
    if not (long or value.has(sp.CRootOf) or sp.count_ops(value) > 2 * LONGEST_EXACT):
        return value
    # A float would overflow on the last rows of a large table.
    return Digits(f"{Context(prec=digits).create_decimal(str(value.evalf(digits + 5))):g}", rounded=True)


def short_pair(left: sp.Expr, right: sp.Expr, decimals: bool) -> tuple[Any, Any]:
    """Shorten the sides of a comparison, keeping the digits that it takes to tell them apart."""
    digits = DIGITS
    if left.is_Rational and right.is_Rational and left != right:
        digits = max(digits, 2 + int(sp.log(max(abs(left), abs(right)).evalf() / abs(left - right), 10)))
    return short(left, decimals, digits), short(right, decimals, digits)
