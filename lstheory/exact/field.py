"""The numbers of one problem: fractions of polynomials in its symbols, where nothing swells and zero is known."""

from collections.abc import Callable, Iterable
from itertools import combinations
from math import prod
from typing import Any

import numpy as np
import sympy as sp
from sympy.core.function import AppliedUndef

from ..arrays import Array
from ..errors import LinearSystemError

Element = Any
"""A member of a field, or a polynomial over it, in SymPy's fast internal form. Matrices of them are NumPy arrays."""

LARGEST_FACTORED = 10**12
"""Factoring slows down steeply with the length of the coefficients, and long ones hide no readable factor."""

MOST_ROOT_DEGREE = 4
"""The limit on the product of the degrees of the roots: two square roots, or one cube or fourth root."""

MOST_FACTORED_TERMS = 12
"""From a longer polynomial, only the factors that the problem has already met are taken out."""

TEST_DIGITS = 80
TEST_POINTS = 3

HIDDEN_RELATION = (
    "The roots or functions in the entries are related in a way that the working cannot follow. "
    "Write a plain symbol for each, or give them values as decimals."
)


def factored(value: sp.Expr) -> sp.Expr:
    """Return the value as a product, where that is quick."""
    long = any(max(abs(number.p), number.q) > LARGEST_FACTORED for number in value.atoms(sp.Rational))
    return value if long or value.is_Atom or value.has(sp.Float) else sp.factor(value)


def radicals(problem: sp.Basic) -> set[tuple[sp.Expr, int]]:
    """Return the base and the degree of each root."""
    powers = problem.atoms(sp.Pow)
    return {(power.base, power.exp.q) for power in powers if power.exp.is_Rational and power.exp.q > 1}


def root_degree(problem: sp.Basic) -> int:
    """Bound the degree of the field that the roots span. √6 is nothing new beside √2 and √3."""
    roots = radicals(problem)
    products = {(a * b, degree) for (a, degree), (b, other) in combinations(roots, 2) if degree == other}
    return prod(degree for _, degree in roots - products)


def at_general_values(problem: Any, digits: int = TEST_DIGITS, point: int = 0) -> Any:
    """Give each symbol and unknown function a value that satisfies no relation, and has the sign that it must.

    The values at `point` 0 are small and positive. The later points have large and negative ones, to tell |a| from a.
    """
    unknowns = sorted(problem.atoms(AppliedUndef, sp.Derivative, sp.Integral) | problem.free_symbols, key=str)
    values = {}
    for i, unknown in enumerate(unknowns):
        size = sp.log(sp.prime(i + 2)).evalf(digits) ** (-1, 1, 2)[point]
        negative = unknown.is_nonpositive or (not unknown.is_nonnegative and (False, True, i % 2)[point])
        values[unknown] = -size if negative else size
    return problem.xreplace(values).evalf(digits)


def each(function: Callable[[Any], Any], M: Array) -> Array:
    """Apply a function to each entry of an array of objects."""
    return np.frompyfunc(function, 1, 1)(M)


class Field:
    """The smallest convenient field that holds some values. `divisors` are the expressions assumed not to be zero.

    A function or a root of a symbol is taken as a further symbol. As that hides relations such as
    sin² + cos² = 1, whatever holds one is tested for zero by its value, to many digits.
    """

    def __init__(self, *groups: Iterable[sp.Expr]) -> None:
        values = sp.Tuple(*dict.fromkeys([sp.S.One, *(value for group in groups for value in group)]))
        self._samples: list[sp.Matrix] = []
        if all(value.is_Rational for value in values):
            self.domain, elements = sp.QQ, [sp.QQ.from_sympy(value) for value in values]
        elif all(value.is_number and value.is_algebraic for value in values) and _are_few_roots(values):
            self.domain, elements = sp.construct_domain(list(values), extension=True, field=True)
        else:
            fractions, elements = sp.sfield(list(values))
            self.domain = fractions.to_domain()
            if not all(generator.is_Symbol for generator in fractions.symbols):
                self._samples = [at_general_values(sp.Matrix(fractions.symbols), point=i) for i in range(TEST_POINTS)]
        self._elements = dict(zip(values, elements, strict=True))
        self.zero, self.one = self.domain.zero, self.domain.one
        self.polynomials, self.variable = sp.ring([sp.Dummy()], self.domain)
        self.symbols: set[sp.Symbol] = values.free_symbols
        self.divisors: list[sp.Expr] = []
        self._factors: list[Element] = []
        self._expressions: dict[Element, sp.Expr] = {}
        self._products: dict[Element, sp.Expr] = {}

    @property
    def has_symbols(self) -> bool:
        """Whether the field is more than the algebraic numbers."""
        return bool(self.domain.is_FractionField)

    @property
    def hides_relations(self) -> bool:
        """Whether it takes a function or a root as a further symbol."""
        return bool(self._samples)

    def element(self, value: sp.Expr | int) -> Element:
        """Return a value that the field was made for, or a rational number."""
        return self._elements[value] if value in self._elements else self.domain.from_sympy(sp.Rational(value))

    def array(self, M: sp.Matrix) -> Array:
        """Return a matrix of values that the field was made for."""
        return each(self.element, np.array(list(M), dtype=object).reshape(M.shape))

    def polynomial(self, coefficients: Iterable[sp.Expr]) -> Element:
        """Return the polynomial with these values as coefficients, highest power first."""
        return self.polynomials.from_list([self.element(c) for c in coefficients])

    def identity(self, size: int) -> Array:
        """Return the identity matrix."""
        return self.array(sp.eye(size))

    def reduced(self, M: Array) -> Array:
        """Return the entries in their lowest terms, which in a field they always are."""
        return M

    def is_zero(self, x: Element) -> bool:
        """Tell whether x is zero for all values of the symbols."""
        return not x or (self.hides_relations and all(_vanishes(x.numer, sample) for sample in self._samples))

    def is_constant(self, x: Element) -> bool:
        """Tell whether no value of the symbols makes x zero."""
        return not self.has_symbols or x.numer.is_ground

    def assume_nonzero(self, x: Element) -> None:
        """Record what x ≠ 0 asks of the symbols."""
        if self.is_zero(x):
            raise LinearSystemError(HIDDEN_RELATION)
        if not self.is_constant(x):
            self._learn(x.numer, longest=4 * MOST_FACTORED_TERMS)
            known = self.divisors
            known += [y for y in may_vanish(self.expression(x).as_numer_denom()[0]) if not {y, -y} & set(known)]

    def reciprocal(self, x: Element) -> Element:
        """Return 1/x."""
        self.assume_nonzero(x)
        return self.one / x

    def expression(self, x: Element) -> sp.Expr:
        """Return an element as SymPy writes it, in lowest terms."""
        if not self.has_symbols:
            return self.domain.to_sympy(x)
        if x not in self._expressions:
            self._expressions[x] = sp.S.Zero if self.is_zero(x) else self._written(x)
        return self._expressions[x]

    def _written(self, x: Element) -> sp.Expr:
        if not self.hides_relations:
            below = self._product(x.denom)
            return _undistributed(self._product(x.numer), 1 / below)
        value = self.domain.to_sympy(x)
        if len(x.numer) + len(x.denom) > 2 * MOST_FACTORED_TERMS:
            return value
        if value.has(sp.sin) and value.has(sp.cos):
            value = min(value, sp.trigsimp(value), key=sp.count_ops)
        return factored(value)

    def _product(self, polynomial: Element) -> sp.Expr:
        if polynomial not in self._products:
            factors = self._learn(polynomial, MOST_FACTORED_TERMS)
            self._products[polynomial] = _undistributed(*(factor.as_expr() for factor in factors))
        return self._products[polynomial]

    def _learn(self, polynomial: Element, longest: int) -> list[Element]:
        """Return factors of a polynomial, and remember them. Trying the old ones first spares most of the factoring."""
        ring = polynomial.ring
        scale = polynomial.content() * (-1 if ring.domain.is_negative(polynomial.LC) else 1)
        common = (tuple(map(min, zip(*polynomial.monoms(), strict=True))), scale)
        found, rest = [ring.term_new(*common)], polynomial.quo_term(common)
        for factor in self._factors:
            while len(rest) > 1 and ring.monomial_div(rest.LM, factor.LM) is not None:
                quotient, remainder = rest.div(factor)
                if remainder:
                    break
                found, rest = [*found, factor], quotient
        if not (ring.domain.is_ZZ and 1 < len(rest) <= longest and rest.max_norm() <= LARGEST_FACTORED):
            return [*found, rest]
        unit, pieces = rest.factor_list()
        self._factors += [piece for piece, _ in pieces]
        return [*found, ring(unit), *(piece for piece, power in pieces for _ in range(power))]

    def matrix(self, M: Array) -> sp.ImmutableMatrix:
        """Return an array of elements as a SymPy matrix."""
        return sp.ImmutableMatrix(*M.shape, [self.expression(x) for x in M.flat])

    def coefficients(self, polynomial: Element) -> list[sp.Expr]:
        """Return the coefficients of a polynomial, highest power first."""
        return [self.expression(c) for c in polynomial.to_dense()]


def may_vanish(product: sp.Expr) -> list[sp.Expr]:
    """Return the factors of a product that some values of the symbols would make zero."""
    bases = (factor.base if factor.is_Pow else factor for factor in sp.Mul.make_args(product))
    bases = (base.args[0] if isinstance(base, sp.Abs) else base for base in bases)
    return [base for base in bases if base.free_symbols and base.is_zero is None]


def divisors_in(value: sp.Basic) -> list[sp.Expr]:
    """Return the factors of its denominators that some values of the symbols would make zero."""
    bases = {power.base for power in value.atoms(sp.Pow) if power.exp.is_number and power.exp.is_negative}
    found = {x for base in bases for x in may_vanish(sp.numer(factored(base))) if not x.has(sp.Dummy)}
    return sorted(found, key=sp.default_sort_key)


def _undistributed(*factors: sp.Expr) -> sp.Expr:
    """Multiply as `sympy.factor` does, which leaves 2(a + b) as it is."""
    pairs = [factor.as_coeff_Mul() for factor in factors]
    number, rest = sp.Mul(*(c for c, _ in pairs)), sp.Mul(*(rest for _, rest in pairs))
    return sp.Mul(number, rest, evaluate=False) if rest.is_Add and abs(number) != 1 else number * rest


def _vanishes(polynomial: Element, sample: sp.Matrix) -> bool:
    to_sympy = polynomial.ring.domain.to_sympy
    terms = [sp.expand(to_sympy(c) * prod(map(pow, sample, powers))) for powers, c in polynomial.terms()]
    total = abs(sp.Add(*terms))
    return bool(total.is_comparable and total <= 10.0 ** (20 - TEST_DIGITS) * sum(map(abs, terms)))


def _are_few_roots(values: sp.Tuple) -> bool:
    return not values.has(sp.Function) and root_degree(values) <= MOST_ROOT_DEGREE
