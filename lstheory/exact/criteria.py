"""What the tests of Routh and Jury share: reading the polynomial, and the conditions on its symbols."""

from dataclasses import dataclass
from itertools import dropwhile
from typing import Any, ClassVar

import sympy as sp

from ..errors import LinearSystemError
from .field import Element, Field, divisors_in
from .inequalities import is_positive, positive_range, sign_of, simplified
from .limits import degree_bound, require_few_digits, require_low_degree
from .patience import too_large
from .printing import Name, Product, Sum, descending
from .reading import exact_entries, real_form
from .steps import Step, Worked, nonzero, step
from .table_layout import Phrase, short
from .variables import in_terms_of, s, z

MOST_DEGREE_WITH_SYMBOLS = {s: 8, z: 6}
"""The entries of Jury's table grow twice as fast as those of Routh's."""

MOST_TABLE_TERMS = 200
"""In the numerators of all the entries of a table with symbols."""

GREATER, LESS = Name(r"\gt"), Name(r"\lt")


@dataclass(frozen=True, repr=False)
class WorkedCriterion(Worked):
    """`value` is the table, filled out with zeros. `stable` means asymptotically stable, and is None if it depends.

    The polynomial is stable just where all the `conditions` hold. They are () if it always is, and (False,) if it
    never is. With one symbol, `stable_range` is their solution as a set, if they are polynomials that can be solved.
    """

    stable: bool | None
    conditions: tuple[Any, ...]
    stable_range: sp.Set | None

    CLOSING_STEPS: ClassVar[int] = 2


class Characteristic:
    """A real polynomial in `x`: its `coefficients` from the highest power down, and the same as `elements`."""

    def __init__(self, given: Any, x: sp.Symbol) -> None:
        read = _read(given, x)
        self.x, self.numbers = x, Field(read)
        self.coefficients = list(dropwhile(lambda c: self.numbers.is_zero(self.numbers.element(c)), read))
        if not self.coefficients:
            raise LinearSystemError("Every number is a root of the zero polynomial. Give a coefficient that is not 0.")
        self.degree, self.had_leading_zeros = len(self.coefficients) - 1, len(self.coefficients) < len(read)
        require_low_degree(self.degree, "the polynomial")
        if self.numbers.symbols:
            require_low_degree(self.degree, "the polynomial with symbols", MOST_DEGREE_WITH_SYMBOLS[x])
        self.elements = [self.numbers.element(c) for c in self.coefficients]
        self.leading_sign = sign_of(self.numbers.expression(self.elements[0]))
        self._divisors = divisors_in(sp.Tuple(*read))
        fractions = [c for c in read if not c.is_Integer]
        self.decimals = bool(fractions) and all(c.is_Rational and pow(10, c.q, c.q) == 0 for c in fractions)

    def require_short(self, rows: list[list[Element]]) -> None:
        """Refuse a table that nobody could read."""
        if self.numbers.symbols and sum(len(x.numer) for row in rows for x in row) > MOST_TABLE_TERMS:
            raise too_large("the formulas would fill pages", "Give some symbols values")

    def shown(self, entries: list[Element]) -> list[Any]:
        """Lay out a row: in decimals if the coefficients are decimals, and rounded where it is long."""
        return [short(self.numbers.expression(x), self.decimals) for x in entries]

    def laid_out(self, sign: int = 1) -> Sum:
        """Lay out the polynomial, or its negative."""
        signed = [sign * c for c in self.coefficients]
        shown = [c if c.is_Integer else short(c, self.decimals) for c in signed]
        if not self.decimals or any(getattr(c, "rounded", False) for c in shown):
            return descending(signed, self.x)
        return Sum([Product([c, self.x ** (self.degree - i)]) for i, c in enumerate(shown) if c != 0])

    def matrix(self, rows: list[list[Element]]) -> sp.ImmutableMatrix:
        """Return a table, with zeros after its shorter rows."""
        return sp.ImmutableMatrix(
            [[*map(self.numbers.expression, row), *[0] * (len(rows[0]) - len(row))] for row in rows]
        )

    @property
    def notes(self) -> list[Step]:
        """What the answer takes for granted."""
        reason = "Where the leading coefficient is zero the degree drops. Test that polynomial by itself."
        lead = step(reason, ("", Phrase([self.coefficients[0], Name(r"\ne"), 0])))
        return [lead] * (self.leading_sign is None) + nonzero(self._divisors)

    def verdict(self, margins: list[Element]) -> tuple[bool | None, tuple[Any, ...], sp.Set | None]:
        """Return `stable`, `conditions` and `stable_range`, given what must be positive."""
        values = [self.numbers.expression(margin) for margin in margins]
        if not self.numbers.symbols:
            stable = all(map(is_positive, values))
            return stable, () if stable else (sp.false,), None
        values, (x, *others) = simplified(values), self.numbers.symbols
        # 1 + x² excludes nothing, and names the symbol even if no condition is left.
        found = None if others else positive_range(values, [1 + x**2, *self._divisors])
        if values == [0] or found == sp.EmptySet:
            return False, (sp.false,), found
        return None if values else True, tuple(sp.Gt(value, 0, evaluate=False) for value in values), found

    def conditions_step(self, reason: str, conditions: tuple[Any, ...], found: sp.Set | None) -> Step:
        """Write out the conditions, and their solution if there is one."""
        lines: list[tuple[Any, ...]] = [("", Phrase([condition.lhs, GREATER, 0])) for condition in conditions]
        if found is not None:
            (x,) = self.numbers.symbols
            pieces = sorted(found.args if found.is_Union else [found], key=lambda piece: piece.inf)
            lines += [(r"\text{or}" if i else r"\text{that is,}", _between(x, p), r"\;") for i, p in enumerate(pieces)]
        return step(reason, *lines)


def _between(x: sp.Symbol, piece: sp.Interval) -> Phrase:
    """Lay out an interval. An end is closed only at 0, for a symbol that is assumed not to pass it."""
    low, high = short(piece.start), short(piece.end)
    if piece.end.is_infinite:
        return Phrase([x, GREATER if piece.left_open else Name("≥"), low])
    start = [] if piece.start.is_infinite else [low, LESS if piece.left_open else Name("≤")]
    return Phrase([*start, x, LESS if piece.right_open else Name("≤"), high])


def _read(given: Any, x: sp.Symbol) -> list[sp.Expr]:
    """Return the coefficients of a list or of an expression."""
    if hasattr(given, "dt"):
        raise LinearSystemError("This tests a polynomial, not a model. Give its characteristic polynomial, as `G.den`.")
    if isinstance(given, sp.Poly) and given.is_univariate and given.gen.name not in ("s", "z"):
        given = given.all_coeffs()
    entries, shape = exact_entries(given, "the polynomial")
    if not entries or sum(side > 1 for side in shape) > 1:
        raise LinearSystemError(f"Give one list of coefficients, highest power first, or an expression in {x}.")
    entries = [in_terms_of(entry, s, z) for entry in entries]
    if not shape:
        entries = _coefficients(entries[0], x)
    elif any(entry.has(x) for entry in entries):
        raise LinearSystemError(f"A list holds coefficients, so it cannot hold {x}. Or give one expression.")
    real = [real_form(entry) for entry in entries]
    if None in real or any(symbol.is_real is False for symbol in sp.Tuple(*entries).free_symbols):
        raise LinearSystemError("The test needs real coefficients, but one of these is complex.")
    require_few_digits(real)
    return real


def _coefficients(expression: sp.Expr, x: sp.Symbol) -> list[sp.Expr]:
    if expression.free_symbols and not expression.has(x):
        hint = {s: " For discrete time, use `exact.jury`.", z: " For continuous time, use `exact.routh`."}[x]
        raise LinearSystemError(f"Write the polynomial in terms of `exact.{x}`." + hint * expression.has(s, z))
    if not expression.is_polynomial(x):
        raise LinearSystemError(f"{expression} is not a polynomial in {x}. Of a fraction, give the denominator.")
    require_low_degree(degree_bound(expression, x), "the polynomial")
    return list(sp.Poly(expression, x).all_coeffs())
