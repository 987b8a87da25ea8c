"""Partial fractions by hand, with repeated and complex poles, and improper fractions."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ..errors import LinearSystemError
from ..models.conversion import transfer_function
from ..models.transfer import TransferFunction
from .field import Field, factored
from .limits import require_few_digits, require_low_degree
from .modes import Mode, modes_of, residues
from .patience import patient
from .printing import Power, Product, Ratio, Sum, descending, polynomial_in
from .reading import exact_matrix
from .roots import Root, factorize
from .steps import Step, Worked, assumptions, step
from .variables import in_terms_of, s, z


class Term(NamedTuple):
    """coefficient/(s - pole)^power."""

    pole: sp.Expr
    power: int
    coefficient: sp.Expr


@dataclass(frozen=True, repr=False)
class PartialFractions(Worked):
    """The fraction is `polynomial` plus the `terms`. `value` is that sum, with conjugate terms joined into real ones."""

    terms: tuple[Term, ...]
    polynomial: sp.Expr


def read_function(num: Any, den: Any, variable: sp.Symbol | None = None) -> tuple[sp.Expr, sp.Expr, sp.Symbol]:
    """Return a numerator and a denominator, not cancelled, from coefficients, expressions or a model."""
    if den is None and (hasattr(num, "dt") or isinstance(num, tuple)):
        G = transfer_function(num)
        if not isinstance(G, TransferFunction):
            raise LinearSystemError("This takes one input and one output. Pick a channel, as in `sys[0, 0]`.")
        if variable not in (None, z if G.dt else s):
            raise LinearSystemError(
                f"The model is in {'discrete' if G.dt else 'continuous'} time, so it is no function of {variable}."
            )
        num, den, variable = G.num, G.den, z if G.dt else s
    elif den is None and isinstance(num, list | np.ndarray):
        raise LinearSystemError("A list is only a numerator. Give the coefficients of the denominator too.")
    parts = [
        in_terms_of(exact_matrix(value, name, None, 1, "a list of coefficients, highest power first"), s, z)
        for value, name in ((num, "num"), (1 if den is None else den, "den"))
    ]
    present = {x for x in (s, z) if any(part.has(x) for part in parts)}
    variable = variable or (z if present == {z} else s)
    for part in parts:
        require_low_degree(len(part) - 1, "the fraction")
        if len(part) > 1 and part.has(variable):
            raise LinearSystemError(f"A list holds coefficients, so it cannot hold {variable}. Or give one expression.")
    above, below = (polynomial_in(variable, list(part)) for part in parts)
    if variable not in present and all(len(part) == 1 for part in parts) and (above / below).free_symbols and present:
        raise LinearSystemError(f"Write the transform in terms of {variable}, not of {present.pop()}.")
    if sp.expand(below) == 0:
        raise LinearSystemError("The denominator cannot be zero.")
    return above, below, variable


def coefficient_lists(above: sp.Expr, below: sp.Expr, x: sp.Symbol) -> tuple[list[sp.Expr], list[sp.Expr]]:
    """Return the coefficients of two polynomials whose ratio is above/below."""
    (a, b), (c, d) = sp.together(above).as_numer_denom(), sp.together(below).as_numer_denom()
    if not ((a * d).is_polynomial(x) and (b * c).is_polynomial(x)):
        raise LinearSystemError(f"The method needs a ratio of polynomials in {x}, and {above / below} is none.")
    for part in (a * d, b * c):
        require_low_degree(_degree_bound(part, x), "the fraction")
    return sp.Poly(a * d, x).all_coeffs(), sp.Poly(b * c, x).all_coeffs()


def _degree_bound(polynomial: sp.Expr, x: sp.Symbol) -> int:
    """Count without multiplying out, which for (s + 1)¹⁰⁰⁰⁰ would itself take long."""
    if polynomial.is_Pow and polynomial.has(x):
        return int(polynomial.exp) * _degree_bound(polynomial.base, x)
    if polynomial.is_Add or polynomial.is_Mul:
        degrees = [_degree_bound(part, x) for part in polynomial.args]
        return max(degrees) if polynomial.is_Add else sum(degrees)
    return int(polynomial == x)


class Expansion:
    """A fraction in lowest terms with a monic denominator, its `polynomial` part, and its `modes`."""

    def __init__(self, num: list[sp.Expr], den: list[sp.Expr], variable: sp.Symbol) -> None:
        require_few_digits(num + den)
        self.variable, self.numbers = variable, Field(num, den)
        above, below = (self._trimmed(coefficients) for coefficients in (num, den))
        if not below:
            raise LinearSystemError("The denominator cannot be zero.")
        scale = self.numbers.reciprocal(below.LC)
        self.common = above.gcd(below).monic()
        self.num, self.den = (part.mul_ground(scale) // self.common for part in (above, below))
        self.quotient, self.remainder = divmod(self.num, self.den)
        self.factorization = factorize(self.numbers, self.den, variable)
        numerator = [np.array([[c]], dtype=object) for c in self.remainder.to_dense() or [self.numbers.zero]]
        self.modes = modes_of(residues(numerator, self.den, self.factorization), self.factorization)
        self.polynomial = self.numbers.coefficients(self.quotient)

    def _trimmed(self, coefficients: list[sp.Expr]) -> Any:
        return self.numbers.polynomial(0 if self.numbers.is_zero(self.numbers.element(c)) else c for c in coefficients)

    @property
    def notes(self) -> list[Step]:
        """What an answer must say about the roots and the symbols."""
        return self.factorization.notes + assumptions(self.numbers)

    def laid_out(self, polynomial: Any) -> Sum:
        """Lay out one of the field's polynomials."""
        return descending(self.numbers.coefficients(polynomial), self.variable)

    def fraction(self) -> Ratio:
        """Lay out the whole fraction, over its factored denominator."""
        return Ratio(self.laid_out(self.num), self.factorization.product(self.variable))

    def terms(self) -> tuple[Term, ...]:
        """Return the terms, both halves of each pair included."""
        return tuple(
            Term(mode.root.at(mode.root.factor.root, side), mode.power, mode.root.at(mode.coefficient.item(), side))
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
        x, cancelled = self.variable, self.common.degree() > 0 and bool(self.num)
        reason = f"{'Cancel the common factor, and f' if cancelled else 'F'}actor the denominator."
        steps = [step(reason, *[(r"\text{common}", self.laid_out(self.common))] * cancelled, (name, self.fraction()))]
        if self.quotient and self.modes:
            rest = Ratio(self.laid_out(self.remainder), self.factorization.product(x))
            reason = "The numerator's degree is not the lower, so divide first."
            steps.append(step(reason, (name, Sum([*self.laid_out(self.quotient).terms, rest]))))
        explained = 0
        for root in self.factorization.roots:
            m, lines = root.factor.multiplicity, []
            found = {mode.power: root.at(mode.coefficient.item()) for mode in self.modes if mode.root is root}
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
        """Lay out what is left without one root's factor: the other factors, and the other root of its own quadratic."""
        factors = zip(self.factorization.factors, self.factorization.product(self.variable).factors, strict=True)
        others = [bracket for factor, bracket in factors if factor is not root.factor]
        if root.factor.polynomial.degree() == 2:
            partner = root.at(root.factor.root - 2 * self.numbers.variable)
            others.append(Power(Sum([self.variable, -partner]), root.factor.multiplicity))
        return Ratio(self.laid_out(self.remainder), Product(others or [sp.S.One]))

    def real_terms(self) -> list[tuple[sp.Expr, sp.Expr]]:
        """Return the numerator and the denominator of each term, with conjugate ones joined."""
        x, found = self.variable, []
        for root in self.factorization.roots:
            modes = [mode for mode in self.modes if mode.root is root]
            if root.is_pair:
                found += _joined(modes, x)
            else:
                found += [(root.at(mode.coefficient.item()), (x - root.value) ** mode.power) for mode in modes]
        return found


def _joined(modes: list[Mode], x: sp.Symbol) -> list[tuple[sp.Expr, sp.Expr]]:
    """Add each term to its conjugate, and divide by q = (s - σ)² + ω² until every numerator is linear."""
    if not modes:
        return []
    (sigma, omega), shifted, w = (
        modes[0].root.parts(modes[0].root.factor.root),
        sp.Dummy(real=True),
        sp.Dummy(real=True),
    )
    levels = [sp.S.Zero] * (max(mode.power for mode in modes) + 1)
    for mode in modes:
        real, imaginary = mode.root.parts(mode.coefficient.item())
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
