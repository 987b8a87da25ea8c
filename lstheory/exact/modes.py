"""Terms coefficient/(s - root)ᵖ: finding them in a fraction, and what they are in time."""

from dataclasses import dataclass
from math import factorial

import numpy as np
import sympy as sp

from ..arrays import Array
from .field import Element, each, factored
from .roots import Factor, Factorization, Root

Residues = dict[Factor, list[Array]]
"""For each factor, the coefficient of 1/(s - root), of 1/(s - root)², …, as matrices over its extension."""


@dataclass(frozen=True)
class Mode:
    """The term `coefficient`/(s - `root`)^`power`, with its conjugate if the root is one of a pair."""

    root: Root
    power: int
    coefficient: Array


def residues(numerator: list[Array], denominator: Element, factorization: Factorization) -> Residues:
    """Expand a matrix of polynomials, highest power first, over a common denominator.

    About a root of multiplicity m, the denominator is (s - root)ᵐ g(s). The coefficients that are wanted
    are the first m of the Taylor series of numerator/g.
    """
    found = {}
    for factor in factorization.factors:
        numbers, m = factor.extension, factor.multiplicity
        above = _taylor(factor, numerator, m)
        below = _taylor(factor, [np.array([c], dtype=object) for c in denominator.to_dense()], 2 * m)[m:]
        reciprocal, series = numbers.reciprocal(below[0][0]), list[Array]()
        for j in range(m):
            rest = above[j]
            for i in range(j):
                rest = rest - series[i] * below[j - i][0]
            series.append(numbers.reduced(rest * reciprocal))
        found[factor] = series[::-1]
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
        Mode(root, power, coefficient)
        for root in factorization.roots
        for power, coefficient in enumerate(found[root.factor], 1)
        if not all(map(root.factor.extension.is_zero, coefficient.flat))
    ]


def in_time(modes: list[Mode], shape: tuple[int, ...], time: sp.Symbol, discrete: bool) -> sp.ImmutableMatrix:
    """Return the real signal whose Laplace transform is the sum of the modes, or whose z-transform is z times it."""
    terms = [term for mode in modes for term in real_terms(mode, time, discrete)]
    return sp.ImmutableMatrix(*shape, lambda i, j: sp.Add(*(M[i, j] * signal for M, signal in terms)))


def real_terms(mode: Mode, time: sp.Symbol, discrete: bool) -> list[tuple[sp.ImmutableMatrix, sp.Expr]]:
    """Return a mode in time as constant matrices, each with the signal that it multiplies."""
    root, delay, coefficient = mode.root, mode.power - 1, mode.coefficient
    real, imaginary = root.parts(root.factor.root)
    if not discrete:
        envelope, angle = time**delay / factorial(delay) * sp.exp(real * time), imaginary
    elif root.value == 0:
        envelope, angle = sp.KroneckerDelta(time, delay), sp.S.Zero
    else:
        if delay:  # the table has root^(k - delay), and the factor that does not depend on k joins the coefficient
            coefficient = coefficient * root.factor.extension.reciprocal(root.factor.root) ** delay
        radius, angle = _polar(real, imaginary) if root.is_pair else (real, sp.S.Zero)
        envelope = sp.prod(time - i for i in range(delay)) * radius**time
        coefficient = each(
            lambda x: x.mul_ground(root.factor.extension.base.element(1) / factorial(delay)), coefficient
        )
    along, across = root.matrix_parts(coefficient)
    if not root.is_pair:
        return [(along, envelope)]
    return [(2 * along, envelope * sp.cos(angle * time)), (-2 * across, envelope * sp.sin(angle * time))]


def _polar(real: sp.Expr, imaginary: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Return r and θ with r cos θ and r sin θ the two parts. With symbols, r may be negative."""
    if real.has(sp.Float) or imaginary.has(sp.Float):
        return sp.sqrt(real**2 + imaginary**2).evalf(), sp.atan2(imaginary, real).evalf()
    for wave in real.atoms(sp.cos):
        radius, angle = sp.cancel(real / wave), wave.args[0]
        for sign in (1, -1):
            if sp.expand(radius * sp.sin(sign * angle) - imaginary) == 0:
                return radius, sign * angle
    radius = sp.sqrt(factored(sp.expand(real**2 + imaginary**2)))
    if real.free_symbols or imaginary.free_symbols:
        # A logarithm, unlike atan2, stays right where the symbols make the frequency imaginary.
        is_real = not any(power.exp == sp.S.Half and power.free_symbols for power in imaginary.atoms(sp.Pow))
        return radius, sp.atan2(imaginary, real) if is_real else -sp.I * sp.log((real + sp.I * imaginary) / radius)
    return radius, sp.atan2(imaginary, real)
