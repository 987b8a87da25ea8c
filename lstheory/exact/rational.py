"""Partial fractions by hand, with repeated and complex poles, and improper fractions."""

from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from .factorization import cancelled, factorize, irreducible
from .field import Element, Field, factored
from .modes import Mode, modes_of, residues
from .patience import patient
from .printing import Power, Product, Ratio, Sum, descending, polynomial_in
from .ratios import coefficient_lists, read_function
from .roots import Factor, Root
from .steps import Step, Worked, assumptions, step


class Term(NamedTuple):
    """coefficient/(s - pole)^power."""

    pole: sp.Expr
    power: int
    coefficient: sp.Expr


@dataclass(frozen=True, repr=False)
class PartialFractions(Worked):
    """The fraction is `polynomial` plus the `terms`. `value` is that sum, with conjugate terms joined."""

    terms: tuple[Term, ...]
    polynomial: sp.Expr


class Expansion:
    """A fraction in lowest terms with a monic denominator, its `polynomial` part, and its `modes`."""

    def __init__(self, num: list[sp.Expr], den: list[sp.Expr], variable: sp.Symbol) -> None:
        self.variable, self.numbers = variable, Field(num, den)
        above, below = map(self.numbers.polynomial, (num, den))
        scale = self.numbers.reciprocal(below.LC)
        self.num, pieces = cancelled(self.numbers, above.mul_ground(scale), irreducible(self.numbers, below))
        self.den = prod((piece**power for piece, power in pieces), start=self.numbers.polynomials.one)
        self.common = below.mul_ground(scale) // self.den
        self.quotient, self.remainder = divmod(self.num, self.den)
        self.factorization = factorize(self.numbers, pieces, variable)
        numerator = [np.array([[c]], dtype=object) for c in self.remainder.to_dense() or [self.numbers.zero]]
        self.modes = modes_of(residues(numerator, self.den, self.factorization), self.factorization)
        self.polynomial = self.numbers.coefficients(self.quotient)

    @property
    def notes(self) -> list[Step]:
        """What an answer must say about the roots and the symbols."""
        return self.factorization.notes + assumptions(self.numbers)

    def laid_out(self, polynomial: Element) -> Sum:
        """Lay out one of the field's polynomials."""
        return descending(self.numbers.coefficients(polynomial), self.variable)

    def fraction(self) -> Ratio:
        """Lay out the whole fraction, over its factored denominator."""
        return Ratio(self.laid_out(self.num), self.factorization.product(self.variable))

    def terms(self) -> tuple[Term, ...]:
        """Return the terms, both halves of each pair included."""
        return tuple(
            Term(mode.root.at(mode.root.factor.root, side), mode.power, mode.matrix(side)[0])
            for root in self.factorization.roots
            for side in root.sides
            for mode in self.modes
            if mode.root is root
        )

    def total(self) -> Sum:
        """Lay out the polynomial part and the terms."""
        fractions = [Ratio(c, Power(Sum([self.variable, -pole]), power)) for pole, power, c in self.terms()]
        return Sum([*self.laid_out(self.quotient).terms, *fractions])

    def steps(self, name: str) -> list[Step]:
        """Return the working, for a fraction of this name."""
        x, has_common = self.variable, self.common.degree() > 0 and bool(self.num)
        reason = "Cancel the common factor. " * has_common
        reason += "Factor the denominator." if self.modes else "There is no pole, and so nothing to expand."
        steps = [step(reason, *[(r"\text{common}", self.laid_out(self.common))] * has_common, (name, self.fraction()))]
        if self.quotient and self.modes:
            rest = Ratio(self.laid_out(self.remainder), self.factorization.product(x))
            reason = "The numerator's degree is not the lower, so divide first."
            steps.append(step(reason, (name, Sum([*self.laid_out(self.quotient).terms, rest]))))
        explained = 0
        for root in self.factorization.roots:
            m, lines = root.factor.multiplicity, []
            found = {mode.power: mode.matrix()[0] for mode in self.modes if mode.root is root}
            if m == 1:
                reason = f"Cover up the factor ({x} - p), and put {x} = p in what is left."
                lines = [("c", found.get(1, sp.S.Zero))]
            else:
                reason = (
                    f"The pole p has multiplicity {m}. Cover up its factor, to leave h({x}). The Taylor coefficients "
                    "of h at p belong to the powers from the highest down."
                )
                derivatives = ["h(p)", "h'(p)", "h''(p)/2", *(f"h^{{({j})}}(p)/{j}!" for j in range(3, m))]
                lines = [(f"c_{{{m - j}}} = {derivatives[j]}", found.get(m - j, sp.S.Zero)) for j in range(m)]
            reason, explained = "Likewise." if m == explained else reason, m
            reason += " The conjugate pole has the conjugate values." * root.is_pair
            covered = [(f"h({x})", self._covered(root))] * (root.factor.polynomial.degree() <= 2)
            steps.append(step(reason, ("p", root.value), *covered, *lines))
        return [*steps, step("Add the terms.", (name, self.total()))] if self.modes else steps

    def _covered(self, root: Root) -> Ratio:
        """Lay out what is left without one root: the other factors, and the other root of its own quadratic."""
        factors = zip(self.factorization.factors, self.factorization.product(self.variable).factors, strict=True)
        others = [bracket for factor, bracket in factors if factor is not root.factor]
        if root.factor.polynomial.degree() == 2:
            partner = root.at(root.factor.root - 2 * self.numbers.variable)
            others.append(Power(Sum([self.variable, -partner]), root.factor.multiplicity))
        return Ratio(self.laid_out(self.remainder), Product(others))

    def real_terms(self) -> list[tuple[sp.Expr, sp.Expr]]:
        """Return the numerator and the denominator of each term, with conjugate ones joined."""
        x, found = self.variable, []
        for root in self.factorization.roots:
            modes = [mode for mode in self.modes if mode.root is root]
            if root.is_pair and root.factor.polynomial.degree() == 2 and not root.factor.keeps_divisors:
                found += self._over_a_quadratic(root.factor, modes)
            elif root.is_pair:
                found += _joined(modes, x)
            else:
                found += [(mode.matrix()[0], (x - root.value) ** mode.power) for mode in modes]
        return found

    def _over_a_quadratic(self, factor: Factor, modes: list[Mode]) -> list[tuple[sp.Expr, sp.Expr]]:
        """Do what `_joined` does without leaving the field, where long formulas in symbols stay in lowest terms."""
        numbers, q, x = self.numbers, factor.polynomial, self.variable
        shifted, square = 2 * numbers.variable - factor.root, -factor.extension.modulus.coeff(1)
        total = numbers.polynomials.zero
        for mode in modes:
            # With r² = square, c/(shifted - r) is c (shifted + r)/q. The part that is odd in r cancels.
            c = mode.coefficient.item()
            even, odd = (numbers.polynomials.ground_new(c.coeff(part)) for part in (1, numbers.variable))
            for _ in range(mode.power):
                even, odd = even * shifted + odd.mul_ground(square), even + odd * shifted
            total += 2 * even * q ** (factor.multiplicity - mode.power)
        found = []
        for power in range(factor.multiplicity, 0, -1):
            total, rest = divmod(total, q)
            top, bottom = (polynomial_in(x, numbers.coefficients(part)) for part in (rest, q))
            found += [(top, bottom**power)] * (top != 0)
        return found[::-1]


def _joined(modes: list[Mode], x: sp.Symbol) -> list[tuple[sp.Expr, sp.Expr]]:
    """Add each term to its conjugate, and divide by q = (s - σ)² + ω² until every numerator is linear."""
    if not modes:
        return []
    root = modes[0].root
    sigma, omega = root.parts(root.factor.root)
    shifted, w = sp.Dummy(real=True), sp.Dummy(real=True)
    levels = [sp.S.Zero] * (max(mode.power for mode in modes) + 1)
    for mode in modes:
        real, imaginary = (part[0] for part in mode.parts())
        along, across = sp.expand((shifted + sp.I * w) ** mode.power).as_real_imag()
        for weight, part in ((2 * real, along), (-2 * imaginary, across)):
            for level in range(mode.power, 0, -1):
                part, rest = sp.div(part, shifted**2 + w**2, shifted)
                levels[level] += weight * rest.xreplace({shifted: x - sigma, w: omega})
    q = sp.collect(sp.expand((x - sigma) ** 2 + omega**2), x)
    return [(sp.collect(sp.expand(top), x, factored), q**level) for level, top in enumerate(levels) if top != 0]


@patient("realize(tf, 'modal')")
def partial_fractions(num: Any, den: Any = None) -> PartialFractions:
    """Expand num/den. They are coefficients with the highest power first, or expressions in `s` or `z`.

    Without `den`, `num` is the whole fraction, or a model.

    >>> partial_fractions([1], [1, 3, 2]).terms
    (Term(pole=-1, power=1, coefficient=1), Term(pole=-2, power=1, coefficient=-1))
    """
    above, below, x = read_function(num, den)
    expansion = Expansion(*coefficient_lists(above, below, x), x)
    steps, real = expansion.steps(f"F({x})"), expansion.real_terms()
    polynomial = polynomial_in(x, expansion.polynomial)
    if any(mode.root.is_pair for mode in expansion.modes):
        joined = Sum([*expansion.laid_out(expansion.quotient).terms, *(Ratio(*term) for term in real)])
        steps.append(step("Join the conjugate terms into real ones.", (f"F({x})", joined)))
    value = polynomial + sp.Add(*(top / bottom for top, bottom in real))
    return PartialFractions("Partial fractions", value, steps, expansion.terms(), polynomial, notes=expansion.notes)
