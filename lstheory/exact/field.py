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

TEST_DIGITS = 80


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


def at_general_values(problem: Any, digits: int = TEST_DIGITS) -> Any:
    """Give each symbol and unknown function a value that satisfies no relation, with the sign that it is said to have."""
    unknowns = sorted(problem.atoms(AppliedUndef, sp.Derivative, sp.Integral) | problem.free_symbols, key=str)
    values = {
        unknown: (-1 if unknown.is_nonpositive else 1) / sp.log(sp.prime(i + 2)).evalf(digits)
        for i, unknown in enumerate(unknowns)
    }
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
        self._samples: list[sp.Expr] = []
        if all(value.is_Rational for value in values):
            self.domain, elements = sp.QQ, [sp.QQ.from_sympy(value) for value in values]
        elif all(value.is_number and value.is_algebraic for value in values) and _are_few_roots(values):
            self.domain, elements = sp.construct_domain(list(values), extension=True, field=True)
        else:
            fractions, elements = sp.sfield(list(values))
            self.domain = fractions.to_domain()
            if not all(generator.is_Symbol for generator in fractions.symbols):
                self._samples = list(at_general_values(sp.Matrix(fractions.symbols)))
        self._elements = dict(zip(values, elements, strict=True))
        self.zero, self.one = self.domain.zero, self.domain.one
        self.polynomials, self.variable = sp.ring([sp.Dummy()], self.domain)
        self.divisors: list[sp.Expr] = []

    @property
    def has_symbols(self) -> bool:
        """Whether the field is more than the algebraic numbers."""
        return bool(self.domain.is_FractionField)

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
        return not x or self._vanishes(x.numer) if self._samples else not x

    def is_constant(self, x: Element) -> bool:
        """Tell whether no value of the symbols makes x zero."""
        return not self.has_symbols or x.numer.is_ground

    def _vanishes(self, polynomial: Element) -> bool:
        terms = [
            sp.expand(polynomial.ring.domain.to_sympy(c) * prod(map(pow, self._samples, powers)))
            for powers, c in polynomial.terms()
        ]
        return bool(abs(sum(terms)) <= 10.0 ** (20 - TEST_DIGITS) * sum(map(abs, terms)))

    def assume_nonzero(self, x: Element) -> None:
        """Record what x ≠ 0 asks of the symbols."""
        if self.is_zero(x):
            raise LinearSystemError(
                "The roots or functions in the entries are related in a way that the working cannot follow. "
                "Write a plain symbol for each, or give them values as decimals."
            )
        if not self.is_constant(x):
            for factor in sp.Mul.make_args(self.expression(x).as_numer_denom()[0]):
                base = factor.base if factor.is_Pow else factor
                if base.free_symbols and base.is_zero is None and not {base, -base} & set(self.divisors):
                    self.divisors.append(base)

    def reciprocal(self, x: Element) -> Element:
        """Return 1/x."""
        self.assume_nonzero(x)
        return self.one / x

    def expression(self, x: Element) -> sp.Expr:
        """Return an element as SymPy writes it, in lowest terms."""
        if self.is_zero(x):
            return sp.S.Zero
        value = self.domain.to_sympy(x)
        if self._samples and value.has(sp.sin) and value.has(sp.cos):
            value = min(value, sp.trigsimp(value), key=sp.count_ops)
        return factored(value) if self.has_symbols else value

    def matrix(self, M: Array) -> sp.ImmutableMatrix:
        """Return an array of elements as a SymPy matrix."""
        return sp.ImmutableMatrix(*M.shape, [self.expression(x) for x in M.flat])

    def coefficients(self, polynomial: Element) -> list[sp.Expr]:
        """Return the coefficients of a polynomial, highest power first."""
        return [self.expression(c) for c in polynomial.to_dense()]


def _are_few_roots(values: sp.Tuple) -> bool:
    return not values.has(sp.Function) and root_degree(values) <= MOST_ROOT_DEGREE


class Extension:
    """A field with a root of an irreducible polynomial added. Its elements are polynomials in that root.

    One computation here serves every root of the polynomial, whether or not they have a closed form.
    """

    def __init__(self, base: Field, modulus: Element) -> None:
        self.base, self.modulus = base, modulus
        self.zero, self.one = base.polynomials.zero, base.polynomials.one

    def lifted(self, M: Array) -> Array:
        """Return an array of the base field as one of this."""
        return each(self.base.polynomials.ground_new, M)

    def identity(self, size: int) -> Array:
        """Return the identity matrix."""
        return self.lifted(self.base.identity(size))

    def reduced(self, M: Array) -> Array:
        """Return the entries with the lowest powers of the root."""
        return each(lambda x: x % self.modulus, M)

    def is_zero(self, x: Element) -> bool:
        """Tell whether x is zero."""
        return all(map(self.base.is_zero, (x % self.modulus).coeffs()))

    def is_constant(self, x: Element) -> bool:
        """Tell whether no value of the symbols makes x zero."""
        return not self.base.has_symbols or (x.is_ground and self.base.is_constant(x.LC))

    def reciprocal(self, x: Element) -> Element:
        """Return 1/x, by Euclid's algorithm."""
        x = x % self.modulus
        if x.is_ground:
            return self.one.mul_ground(self.base.reciprocal(x.LC))
        if self.base.has_symbols:
            self.base.assume_nonzero(x.resultant(self.modulus))
        return x.half_gcdex(self.modulus)[0]
