"""Solving one irreducible polynomial: by a formula if that comes out short, and otherwise numerically."""

from functools import lru_cache

import mpmath
import numpy as np
import sympy as sp

from ..errors import LinearSystemError
from .field import LARGEST_FACTORED, factored

Parts = tuple[sp.Expr, sp.Expr]
"""A real and an imaginary part."""

WORKING_DIGITS = 200
NEGLIGIBLE = 1e-160
"""At the working precision, a sum this small beside its terms is exactly 0."""

LONGEST_CLOSED_FORM = 8
"""The most operations in the real or the imaginary part of a root, past the second degree."""

MOST_ITERATIONS = 300
UNRESOLVED = (
    "The roots are too close together, or too different in size, to be found even numerically. Round the numbers."
)


def is_short(square: sp.Expr) -> bool:
    """Tell whether a square root is of any use as it stands. That of a float's 30-digit square is not."""
    return bool(square.free_symbols) or all(max(abs(x.p), x.q) <= LARGEST_FACTORED for x in square.atoms(sp.Rational))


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
        return sp.expand(sp.sqrtdenest(sp.sqrt(square)))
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
def closed_forms(coefficients: tuple[sp.Expr, ...]) -> list[Parts]:
    """Solve what needs no general formula, such as s⁴ + 3s² + 1 or s³ - 2, if the roots come out short."""
    if len(coefficients) > 5 or not all(c.is_Rational and max(abs(c.p), c.q) < 10**6 for c in coefficients):
        return []
    if len(coefficients) == 5 and coefficients[1] == coefficients[3] == 0:
        roots = _of_a_biquadratic(coefficients[2], coefficients[4])
    else:
        found = sp.roots(sp.Poly(coefficients, sp.Dummy()), cubics=False, quartics=False, multiple=True)
        roots = [(a, b) for a, b in (root.as_real_imag() for root in found) if b.evalf(chop=True) >= 0]
    if any(part.has(sp.Function, sp.I) or sp.count_ops(part) > LONGEST_CLOSED_FORM for root in roots for part in root):
        return []
    return roots if sum(1 + (b != 0) for _, b in roots) == len(coefficients) - 1 else []


def _of_a_biquadratic(p: sp.Expr, q: sp.Expr) -> list[Parts]:
    """Solve x⁴ + px² + q = 0."""
    if p**2 > 4 * q:
        squares = (-p / 2 + sign * sp.sqrt(p**2 / 4 - q) for sign in (1, -1))
        return [root for square in squares for root in square_roots(square)[0]]
    real, imaginary = (_root_of(sp.sqrt(q) / 2 + sign * p / 4) for sign in (-1, 1))
    return [(-real, imaginary), (real, imaginary)]


@lru_cache(maxsize=64)
def numerical_roots(coefficients: tuple[sp.Expr, ...]) -> list[Parts]:
    """Return the roots of a monic polynomial to the working precision, a pair once."""
    precise = mpmath.mp.clone()  # the shared context's precision belongs to the user, and to other threads
    precise.dps = WORKING_DIGITS
    values = [precise.mpf(c.evalf(WORKING_DIGITS)) for c in coefficients]
    # Scaled to roots of size 1, since the iteration's test of convergence is absolute.
    size = max(precise.root(abs(c), i) for i, c in enumerate(values) if i)
    values = [c / size**i for i, c in enumerate(values)]
    # Guesses that are equal, real or conjugate would stay so.
    guesses = np.roots(np.array(values, dtype=float)) + 1e-9 * (0.4 + 0.9j) ** np.arange(1, len(values))
    try:
        found = precise.polyroots(values, MOST_ITERATIONS, extraprec=400, roots_init=list(map(precise.mpc, guesses)))
    except (precise.NoConvergence, ZeroDivisionError):
        raise LinearSystemError(UNRESOLVED) from None
    real, imaginary = (
        [sp.Float(size * x, WORKING_DIGITS) if abs(x) > NEGLIGIBLE else sp.S.Zero for x in map(part, found)]
        for part in (precise.re, precise.im)
    )
    return [(a, b) for a, b in zip(real, imaginary, strict=True) if b >= 0]
