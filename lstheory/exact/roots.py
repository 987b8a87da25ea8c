"""The roots of a polynomial: exact multiplicities always, and closed forms where they are of any use."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import mpmath
import numpy as np
import sympy as sp

from ..arrays import Array
from ..errors import LinearSystemError
from .field import Element, Extension, Field, at_general_values, each, factored
from .printing import Chain, Power, Product, descending
from .steps import Step, step
from .variables import unused

Parts = tuple[sp.Expr, sp.Expr]
"""A real and an imaginary part."""

WORKING_DIGITS, KEPT_DIGITS = 120, 15
NEGLIGIBLE = 1e-80
"""At the working precision, a sum this small beside its terms is exactly 0."""

LONGEST_CLOSED_FORM = 8
"""The most operations in the real or the imaginary part of a root, past the second degree."""


@dataclass(frozen=True, eq=False)
class Factor:
    """A monic irreducible `polynomial`. In its `extension`, the element `root` stands for any of its roots."""

    polynomial: Element
    multiplicity: int
    extension: Extension
    root: Element


@dataclass(frozen=True, eq=False)
class Root:
    """A root of a `factor`. A complex pair is one `Root`, whose `imaginary` part is not 0."""

    factor: Factor
    powers: tuple[Parts, ...]
    """The powers of the extension's variable, at this root."""

    def parts(self, x: Element) -> Parts:
        """Return the real and imaginary parts of an element of the extension, at this root."""
        numbers = self.factor.extension.base
        modulus = self.factor.extension.modulus
        x = x % modulus
        terms = [(c * a, c * b) for c, (a, b) in zip(numbers.coefficients(x)[::-1], self.powers, strict=False)]
        if numbers.has_symbols and len(terms) == modulus.degree() == 2:
            # Textbooks write 1/√d, and not √d/d.
            c, (a, b) = numbers.expression(-x.LC * modulus.to_dense()[-1]), self.powers[1]
            terms[1] = min(terms[1], (c / a, b) if b == 0 else (a, -c / b), key=sp.count_ops)
        return _total([a for a, _ in terms]), _total([b for _, b in terms])

    def at(self, x: Element, conjugate: bool = False) -> sp.Expr:
        """Return the value of an element at this root, or at the other of its pair."""
        real, imaginary = self.parts(x)
        return real + sp.I * (-imaginary if conjugate else imaginary)

    def matrix(self, M: Array, conjugate: bool = False) -> sp.ImmutableMatrix:
        """Return the values of an array of elements."""
        return sp.ImmutableMatrix(*M.shape, list(each(lambda x: self.at(x, conjugate), M).flat))

    def matrix_parts(self, M: Array) -> tuple[sp.ImmutableMatrix, sp.ImmutableMatrix]:
        """Return the real and imaginary parts of an array of elements."""
        real, imaginary = (sp.ImmutableMatrix(*M.shape, p) for p in zip(*map(self.parts, M.flat), strict=True))
        return real, imaginary

    @property
    def value(self) -> sp.Expr:
        """The root itself."""
        return self.at(self.factor.root)

    @property
    def is_pair(self) -> bool:
        """Whether it stands for two conjugate roots."""
        return any(imaginary != 0 for _, imaginary in self.powers)

    @property
    def sides(self) -> tuple[bool, ...]:
        """The values of `conjugate` that give every root that this one stands for."""
        return (False, True) if self.is_pair else (False,)


def _total(terms: list[sp.Expr]) -> sp.Expr:
    terms = [term for term in terms if term != 0]
    total = sp.Add(*terms)
    if not total.has(sp.Float):
        return sp.expand(total) if total.is_number else total
    if not total.is_number:
        return sp.expand(total).evalf(KEPT_DIGITS)
    total = total.evalf(WORKING_DIGITS)
    return total.evalf(KEPT_DIGITS) if abs(total) > NEGLIGIBLE * sum(abs(term.evalf()) for term in terms) else sp.S.Zero


@dataclass(frozen=True)
class Factorization:
    """The `factors` of a polynomial, their `roots` from the smallest, and the `notes` that an answer must carry."""

    numbers: Field
    factors: list[Factor]
    roots: list[Root]
    notes: list[Step]

    def product(self, variable: sp.Symbol) -> Product:
        """Lay out the monic polynomial as a product."""
        brackets = (descending(self.numbers.coefficients(f.polynomial), variable) for f in self.factors)
        return Product([Power(b, f.multiplicity) for b, f in zip(brackets, self.factors, strict=True)] or [sp.S.One])

    def values(self) -> tuple[sp.Expr, ...]:
        """Return the distinct roots, both halves of each pair included."""
        return tuple(root.at(root.factor.root, side) for root in self.roots for side in root.sides)


def factorize(numbers: Field, polynomial: Element, variable: sp.Symbol) -> Factorization:
    """Split a polynomial into irreducible factors, and find their roots."""
    roots, notes = list[Root](), list[Step]()
    pieces = [(piece.monic(), power) for piece, power in _irreducible(numbers, polynomial)]
    if numbers.has_symbols:  # roots that meet for some values of the symbols call for another answer there
        for (first, _), (second, _) in combinations(pieces, 2):
            numbers.assume_nonzero(first.resultant(second))
    for piece, multiplicity in pieces:
        degree = piece.degree()
        # About the mean of the roots, a quadratic is x² - d, and the real and imaginary parts come apart.
        named = degree > 2 and any(c.free_symbols for c in numbers.coefficients(piece))
        centre = numbers.zero if named else -piece.to_dense()[1] / numbers.element(degree)
        root = numbers.variable + numbers.polynomials.ground_new(centre)
        centred = piece.compose(numbers.variable, root)
        if numbers.has_symbols and degree > 1:
            numbers.assume_nonzero(centred.discriminant())
        factor = Factor(piece, multiplicity, Extension(numbers, centred), root)
        offsets, note = _offsets(
            numbers.coefficients(centred), [*numbers.coefficients(polynomial), *(r.value for r in roots)]
        )
        found = [Root(factor, _powers(offset, degree)) for offset in offsets]
        roots += found
        if note:
            values = tuple(r.at(root, side) for r in found for side in r.sides)
            notes.append(
                step(note, ("", Chain([descending(numbers.coefficients(piece), variable), 0])), (variable.name, values))
            )
    roots.sort(key=_order)
    return Factorization(numbers, list(dict.fromkeys(root.factor for root in roots)), roots, notes)


def _irreducible(numbers: Field, polynomial: Element) -> list[tuple[Element, int]]:
    """Factor over the rationals first where that is possible, as it is much the quickest."""
    coefficients = numbers.coefficients(polynomial)
    if numbers.domain.is_QQ or not all(c.is_Rational for c in coefficients):
        return list(polynomial.factor_list()[1])
    rational = sp.Poly(coefficients, sp.Dummy()).factor_list()[1]
    pieces = [(numbers.polynomial(piece.all_coeffs()), power) for piece, power in rational]
    if numbers.has_symbols:
        return pieces
    return [(part, power) for piece, power in pieces for part, _ in piece.factor_list()[1]]


def _order(root: Root) -> tuple[float, ...]:
    value = at_general_values(root.value, KEPT_DIGITS + 5)
    return (float(f"{float(abs(value)):.12g}"), float(sp.re(value))) if value.is_number else (np.inf,)


def _powers(offset: Parts, count: int) -> tuple[Parts, ...]:
    (a, b), powers = offset, [(sp.S.One, sp.S.Zero), offset]
    while len(powers) < count:
        real, imaginary = powers[-1]
        powers.append((sp.expand(real * a - imaginary * b), sp.expand(real * b + imaginary * a)))
    return tuple(powers[:count])


def _offsets(coefficients: list[sp.Expr], earlier: list[sp.Expr]) -> tuple[Iterable[Parts], str]:
    """Return the roots of a monic polynomial, a pair once, and what must be said of them."""
    zero, degree = sp.S.Zero, len(coefficients) - 1
    if degree == 1:
        return [(zero, zero)], ""
    if degree == 2:
        return square_roots(-coefficients[2])
    if sp.Tuple(*coefficients).free_symbols:
        names = list[sp.Symbol]()
        for _ in range(degree):
            names.append(unused("lambda", sp.Symbol("lambda"), *coefficients, *earlier, *names))
        return [
            (name, zero) for name in names
        ], "These roots have no usable closed form in the symbols, so they are given names."
    if closed := _closed_forms(tuple(coefficients)):
        return closed, ""
    note = "These roots have no usable closed form, so they are given numerically. Their multiplicities are exact."
    return _numerical(tuple(coefficients)), note


def square_roots(square: sp.Expr) -> tuple[list[Parts], str]:
    """Tell a real pair from a complex one. A symbol of which nothing is assumed counts as positive here."""
    positive = {x: sp.Dummy(positive=True) for x in square.free_symbols if x.is_nonpositive is None}
    if square.has(sp.sin, sp.cos):
        square = sp.trigsimp(square)
    sign = factored(square).xreplace(positive)
    if sign.is_nonnegative or (sign.is_number and sign.evalf(WORKING_DIGITS) > 0):
        return [(-_root_of(square), sp.S.Zero), (_root_of(square), sp.S.Zero)], ""
    frequency = _root_of(-square)
    certain = sign.is_number or not any(power.exp == sp.S.Half for power in frequency.atoms(sp.Pow))
    note = "The roots are written as a complex pair. Where they are real, the formulas hold with imaginary frequencies."
    return [(sp.S.Zero, frequency)], "" if certain or sign.is_nonpositive else note


def _root_of(square: sp.Expr) -> sp.Expr:
    """Return either square root, with what can come out of it taken out: ω for ω², not |ω|."""
    if square.is_number and not square.has(sp.Function):
        return sp.sqrtdenest(sp.sqrt(square))
    outside = inside = sp.S.One
    for base, power in factored(square).as_powers_dict().items():
        if base.is_Rational and power.is_Integer:
            whole, rest = sp.sqrt(abs(base) ** power).as_coeff_Mul()
            outside, inside = outside * whole, inside * rest**2 * sp.sign(base) ** power
        else:
            half = int(power / 2) if power.is_Integer else 0 if power.is_Rational else power / 2
            outside, inside = outside * base**half, inside * base ** (power - 2 * half)
    return outside * sp.sqrt(sp.expand(inside))


@lru_cache(maxsize=64)
def _closed_forms(coefficients: tuple[sp.Expr, ...]) -> list[Parts]:
    """Solve what needs no general formula, such as s⁴ + 3s² + 1 or s³ - 2, if the roots come out short."""
    if len(coefficients) > 5 or not all(c.is_Rational and max(abs(c.p), c.q) < 10**6 for c in coefficients):
        return []
    found = sp.roots(sp.Poly(coefficients, sp.Dummy()), cubics=False, quartics=False, multiple=True)
    parts = [tuple(sp.sqrtdenest(part) for part in root.as_real_imag()) for root in found]
    pieces = [part for root in parts for part in root]
    if len(found) < len(coefficients) - 1 or any(
        part.has(sp.Function) or sp.count_ops(part) > LONGEST_CLOSED_FORM for part in pieces
    ):
        return []
    return [(real, imaginary) for real, imaginary in parts if imaginary >= 0]


@lru_cache(maxsize=64)
def _numerical(coefficients: tuple[sp.Expr, ...]) -> list[Parts]:
    with mpmath.workdps(WORKING_DIGITS):
        values = [mpmath.mpf(c.evalf(WORKING_DIGITS)) for c in coefficients]
        # Scaled to roots of size 1, since the iteration's test of convergence is absolute.
        size = max(abs(c) ** (mpmath.mpf(1) / i) for i, c in enumerate(values) if i)
        try:
            found = mpmath.polyroots([c / size**i for i, c in enumerate(values)], maxsteps=2000, extraprec=400)
        except mpmath.libmp.NoConvergence:
            raise LinearSystemError("The roots are too close together to be found, even numerically.") from None
        real, imaginary = (
            [sp.Float(size * x, WORKING_DIGITS) if abs(x) > NEGLIGIBLE else sp.S.Zero for x in map(part, found)]
            for part in (mpmath.re, mpmath.im)
        )
    return [(a, b) for a, b in zip(real, imaginary, strict=True) if b >= 0]
