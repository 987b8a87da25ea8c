"""Terms coefficient/(s - root)ᵖ: finding them in a fraction, and what they are in time."""

from dataclasses import dataclass, replace
from math import factorial

import numpy as np
import sympy as sp

from ..arrays import Array
from .factorization import Factorization
from .field import Element, each, factored
from .roots import Factor, Root
from .solving import Parts

Residues = dict[Factor, tuple[list[Array], Element]]
"""For each factor, the coefficients of 1/(s - root), 1/(s - root)², … over its extension, and a divisor or None."""


@dataclass(frozen=True)
class Mode:
    """The term (`coefficient`/`divisor`)/(s - `root`)^`power`, with its conjugate if the root is one of a pair."""

    root: Root
    power: int
    coefficient: Array
    divisor: Element

    def matrix(self, conjugate: bool = False) -> sp.ImmutableMatrix:
        """Return the value of the coefficient."""
        return self.root.matrix(self.coefficient, conjugate, self.divisor)

    def parts(self) -> tuple[sp.ImmutableMatrix, sp.ImmutableMatrix]:
        """Return the real and imaginary parts of the coefficient."""
        return self.root.matrix_parts(self.coefficient, self.divisor)


def residues(numerator: list[Array], denominator: Element, factorization: Factorization) -> Residues:
    """Expand a matrix of polynomials, highest power first, over a common denominator.

    About a root of multiplicity m, the denominator is (s - root)ᵐ g(s). The coefficients that are wanted
    are the first m of the Taylor series of numerator/g.
    """
    found = Residues()
    for factor in factorization.factors:
        numbers, m = factor.extension, factor.multiplicity
        above = _taylor(factor, numerator, m)
        below = _taylor(factor, [np.array([c], dtype=object) for c in denominator.to_dense()], 2 * m)[m:]
        if factor.keeps_divisors:
            found[factor] = above, below[0][0]
            continue
        reciprocal, series = numbers.reciprocal(below[0][0]), list[Array]()
        for j in range(m):
            rest = above[j]
            for i in range(j):
                rest = rest - series[i] * below[j - i][0]
            series.append(numbers.reduced(rest * reciprocal))
        found[factor] = series[::-1], None
    return found


def _taylor(factor: Factor, coefficients: list[Array], count: int) -> list[Array]:
    """Return the first Taylor coefficients of a polynomial about a root, by repeated synthetic division."""
    numbers = factor.extension
    series = [np.full(coefficients[0].shape, numbers.zero, dtype=object)] * count
    for coefficient in coefficients:
        carried = [numbers.lifted(coefficient), *series[:-1]]
        series = [numbers.reduced(term * factor.root + carry) for term, carry in zip(series, carried, strict=True)]
    return series


def modes_of(found: Residues, factorization: Factorization) -> list[Mode]:
    """List the terms that are not zero, root by root."""
    return [
        Mode(root, power, coefficient, found[root.factor][1])
        for root in factorization.roots
        for power, coefficient in enumerate(found[root.factor][0], 1)
        if not all(map(root.factor.extension.is_zero, coefficient.flat))
    ]


def in_time(modes: list[Mode], shape: tuple[int, ...], time: sp.Symbol, discrete: bool) -> sp.ImmutableMatrix:
    """Return the real signal whose Laplace transform is the sum of the modes, or whose z-transform is z times it."""
    return added([term for mode in modes for term in real_terms(mode, time, discrete)], shape)


def added(terms: list[tuple[sp.ImmutableMatrix, sp.Expr]], shape: tuple[int, ...]) -> sp.ImmutableMatrix:
    """Add up constant matrices, each times its signal."""
    return sp.ImmutableMatrix(*shape, lambda i, j: sp.Add(*(M[i, j] * signal for M, signal in terms)))


def real_terms(mode: Mode, time: sp.Symbol, discrete: bool) -> list[tuple[sp.ImmutableMatrix, sp.Expr]]:
    """Return a mode in time as constant matrices, each with the signal that it multiplies."""
    root, delay = mode.root, mode.power - 1
    real, imaginary = root.parts(root.factor.root)
    if not discrete:
        envelope, angle = time**delay / factorial(delay) * sp.exp(real * time), imaginary
    elif root.value == 0:
        envelope, angle = sp.KroneckerDelta(time, delay), sp.S.Zero
    else:
        numbers = root.factor.extension
        if delay:  # the table has root^(k - delay)/delay!, and what does not depend on k joins the coefficient
            scale = numbers.reciprocal(root.factor.root**delay * factorial(delay))
            mode = replace(mode, coefficient=each(lambda x: x * scale, mode.coefficient))
        radius, angle = real, sp.S.Zero
        if root.is_pair:
            numbers.base.assume_nonzero(root.factor.polynomial.to_dense()[-1])  # a root at 0 has no angle
            radius, angle = _polar(real, imaginary, root.digits)
        envelope = sp.prod(time - i for i in range(delay)) * radius**time
    along, across = mode.parts()
    if not root.is_pair:
        return [(along, envelope)]
    return [(2 * along, envelope * sp.cos(angle * time)), (-2 * across, envelope * sp.sin(angle * time))]


def _polar(real: sp.Expr, imaginary: sp.Expr, digits: int) -> Parts:
    """Return r and θ with r cos θ and r sin θ the two parts. With symbols, r may be negative."""
    if real.has(sp.Float) or imaginary.has(sp.Float):
        return sp.sqrt(real**2 + imaginary**2).evalf(digits), sp.atan2(imaginary, real).evalf(digits)
    for wave in real.atoms(sp.cos):
        radius, angle = sp.cancel(real / wave), wave.args[0]
        for sign in (1, -1):
            if sp.expand(radius * sp.sin(sign * angle) - imaginary) == 0:
                return radius, sign * angle
    # Where values make the frequency imaginary, SymPy continues atan2 as a logarithm, and the formula still holds.
    return sp.sqrt(factored(sp.expand(real**2 + imaginary**2))), sp.atan2(imaginary, real)
