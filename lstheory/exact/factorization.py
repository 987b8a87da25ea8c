"""The roots of a polynomial: exact multiplicities always, and closed forms where they are of any use."""

from dataclasses import dataclass, replace
from itertools import combinations
from math import prod

import sympy as sp

from ..errors import LinearSystemError
from .algebra import product
from .extension import Extension, resultant
from .field import HIDDEN_RELATION, TEST_DIGITS, Element, Field, at_general_values
from .printing import Chain, Power, Product, descending
from .roots import KEPT_DIGITS, Factor, Root
from .solving import UNRESOLVED, WORKING_DIGITS, Parts, closed_forms, is_short, numerical_roots, square_roots
from .steps import Step, step
from .variables import unused

Pieces = list[tuple[Element, int]]
"""Monic irreducible polynomials, each with its power."""

NAMED = (
    "These roots have no usable closed form in the symbols, so they are given names. "
    "They are assumed to differ from each other, and from any other root."
)
NUMERICAL = "These roots have no usable closed form, so they are given numerically. Their multiplicities are exact."

HARMLESS_LOSS, MOST_LOSS = 3, 120
"""In digits, of what cancels between the terms of roots that lie close together."""

ORDER_DIGITS = 40


@dataclass(frozen=True)
class Factorization:
    """The `factors` of a polynomial, their `roots` from the smallest, and the `notes` that an answer must carry."""

    numbers: Field
    factors: list[Factor]
    roots: list[Root]
    notes: list[Step]

    def product(self, variable: sp.Symbol) -> Product:
        """Lay out the monic polynomial as a product."""
        return as_product(self.numbers, [(f.polynomial, f.multiplicity) for f in self.factors], variable)

    def values(self) -> tuple[sp.Expr, ...]:
        """Return the distinct roots, both halves of each pair included."""
        return _values(self.roots)


def as_product(numbers: Field, pieces: Pieces, variable: sp.Symbol) -> Product:
    """Lay out polynomials as a product of brackets."""
    return Product([Power(descending(numbers.coefficients(piece), variable), power) for piece, power in pieces])


def irreducible(numbers: Field, polynomial: Element) -> Pieces:
    """Factor a polynomial, over the rationals first where that is possible, as it is much the quickest."""
    coefficients = numbers.coefficients(polynomial)
    if numbers.domain.is_QQ or not all(c.is_Rational for c in coefficients):
        pieces = polynomial.factor_list()[1]
    else:
        rational = sp.Poly(coefficients, sp.Dummy()).factor_list()[1]
        pieces = [(numbers.polynomial(piece.all_coeffs()), power) for piece, power in rational]
        if not numbers.has_symbols:
            pieces = [(part, power) for piece, power in pieces for part, _ in piece.factor_list()[1]]
    return [(piece.monic(), power) for piece, power in pieces]


def cancelled(numbers: Field, above: Element, below: Pieces) -> tuple[Element, Pieces]:
    """Return a fraction in lowest terms. With symbols, this is far quicker than Euclid's algorithm."""
    left = []
    for piece, power in below:
        while power:
            quotient, remainder = divmod(above, piece)
            if not all(map(numbers.is_zero, remainder.coeffs())):
                left.append((piece, power))
                break
            above, power = quotient, power - 1
    return above, left


def factorize(numbers: Field, pieces: Pieces, variable: sp.Symbol) -> Factorization:
    """Find the roots of a polynomial from its irreducible factors."""
    roots, remarks = list[Root](), dict[Factor, str]()
    for piece, multiplicity in pieces:
        degree = piece.degree()
        # About the mean of the roots, a quadratic is x² - d, and the real and imaginary parts come apart.
        named = degree > 2 and any(c.free_symbols for c in numbers.coefficients(piece))
        centre = numbers.zero if named else -piece.to_dense()[1] / numbers.element(degree)
        root = numbers.variable + numbers.polynomials.ground_new(centre)
        centred = piece.compose(numbers.variable, root)
        if named:
            offsets, remark = _names(degree, *numbers.symbols, *_values(roots)), NAMED
        else:
            offsets, remark = _offsets(numbers.coefficients(centred))
        factor = Factor(piece, multiplicity, Extension(numbers, centred), root, remark not in (NAMED, NUMERICAL))
        roots += [Root(factor, _powers(offset, degree)) for offset in offsets]
        remarks[factor] = remark
    if numbers.has_symbols:
        _assume_distinct(numbers, list(remarks))
    notes = []
    if NUMERICAL in remarks.values() and (loss := _digits_lost(roots)) > HARMLESS_LOSS:
        roots = [replace(root, digits=KEPT_DIGITS + loss) for root in roots]
        reason = "Some roots lie close together, so their terms may nearly cancel. The result keeps more digits"
        notes.append(step(f"{reason} than are shown: {KEPT_DIGITS + loss}."))
    roots.sort(key=_order)
    for factor, remark in remarks.items():
        equation = Chain([descending(numbers.coefficients(factor.polynomial), variable), 0])
        values = _values([root for root in roots if root.factor is factor])
        notes += [step(remark, ("", equation), (sp.latex(variable), values))] * bool(remark)
    return Factorization(numbers, list(dict.fromkeys(root.factor for root in roots)), roots, notes)


def require_distinct_names(notes: list[Step]) -> None:
    """Refuse a working of several parts that have given one name to the roots of different polynomials."""
    meanings = dict[sp.Symbol, sp.Expr]()
    for equation, names in (note.equations for note in notes if note.reason == NAMED):
        terms = equation.value.forms[0].terms
        polynomial = sp.Add(*(sp.Mul(*term.factors) if isinstance(term, Product) else term for term in terms))
        gaps = [meanings.setdefault(name, polynomial) - polynomial for name in names.value]
        if any(gaps) and any(product(sp.Matrix(gaps))):
            raise LinearSystemError(
                "Several polynomials have roots with no closed form in the symbols. Give some symbols values."
            )


def _values(roots: list[Root]) -> tuple[sp.Expr, ...]:
    return tuple(root.at(root.factor.root, side) for root in roots for side in root.sides)


def _assume_distinct(numbers: Field, factors: list[Factor]) -> None:
    """Roots that meet for some values of the symbols call for another answer there."""
    # The note on named roots says so in words. Only a hidden relation could make that false for every value.
    checked = [factor for factor in factors if factor.solved]
    if numbers.hides_relations and len(checked) < len(factors):
        _require_simple_roots(numbers, factors)
    checked.sort(key=lambda factor: factor.polynomial.degree())
    for first, second in combinations(checked, 2):
        numbers.assume_nonzero(resultant(first.polynomial, second.polynomial))
    for centred in (factor.extension.modulus for factor in checked if factor.polynomial.degree() > 1):
        numbers.assume_nonzero(resultant(centred, centred.diff(numbers.variable)))


def _require_simple_roots(numbers: Field, factors: list[Factor]) -> None:
    """At general values, a discriminant that is not zero comes out the same at two precisions."""
    x, found = sp.Dummy(), []
    coefficients = sp.Matrix(numbers.coefficients(prod(factor.polynomial for factor in factors)))
    for digits in (TEST_DIGITS, 2 * TEST_DIGITS):
        values = at_general_values(coefficients, digits)
        exactly = values.xreplace({c: sp.Rational(c) for c in values.atoms(sp.Float)})
        found.append(sp.Poly(list(exactly), x).discriminant())
    if abs(found[0] - found[1]) >= abs(found[1]) / 1000:
        raise LinearSystemError(HIDDEN_RELATION)


def _precise(root: Root) -> sp.Expr:
    return at_general_values(replace(root, digits=WORKING_DIGITS).value, WORKING_DIGITS)


def _digits_lost(roots: list[Root]) -> int:
    """Estimate the size of the residues, which over unit time cancel down to about 1."""
    places = [(_precise(root), root) for root in roots]
    places += [(place.conjugate(), root) for place, root in places if root.is_pair]
    largest, worst = max(abs(place).evalf() for place, _ in places), 0
    for i, (place, _) in enumerate(places):
        others = places[:i] + places[i + 1 :]
        gaps = [abs((place - other).evalf()) for other, root in others for _ in range(root.factor.multiplicity)]
        size = abs(place.evalf())
        scales = gaps + [size] * (size != 0 or not places[i][1].factor.solved)
        if sp.prod(gap / largest for gap in scales) < 10**-MOST_LOSS:
            raise LinearSystemError(UNRESOLVED)
        worst = max(worst, int(-sp.log(sp.prod(min(gap / max(size, 1), 1) for gap in gaps), 10).evalf()))
    return worst


def _order(root: Root) -> tuple[sp.Expr, ...]:
    """Rounded, so that roots of one size are told apart by their real parts, and not by the last digit."""
    value = _precise(root)
    real, imaginary = value.as_real_imag() if value.is_finite else (sp.oo, sp.oo)
    return (real**2 + imaginary**2).evalf(ORDER_DIGITS), real


def _powers(offset: Parts, count: int) -> tuple[Parts, ...]:
    (a, b), powers = offset, [(sp.S.One, sp.S.Zero), offset]
    while len(powers) < count:
        real, imaginary = powers[-1]
        powers.append((sp.expand(real * a - imaginary * b), sp.expand(real * b + imaginary * a)))
    return tuple(powers[:count])


def _names(count: int, *taken: sp.Expr) -> list[Parts]:
    names = list[sp.Symbol]()
    while len(names) < count:
        names.append(unused("lambda", sp.Symbol("lambda"), *taken, *names))
    return [(name, sp.S.Zero) for name in names]


def _offsets(coefficients: list[sp.Expr]) -> tuple[list[Parts], str]:
    """Return the roots of a monic polynomial whose roots add to zero, a pair once, and what must be said of them."""
    if len(coefficients) == 2:
        return [(sp.S.Zero, sp.S.Zero)], ""
    if len(coefficients) == 3 and is_short(coefficients[2]):
        return square_roots(-coefficients[2])
    closed = closed_forms(tuple(coefficients))
    return (closed, "") if closed else (numerical_roots(tuple(coefficients)), NUMERICAL)
