"""Roots and factors of polynomials in long decimals, highest power first. Each root is right beside its own size."""

from cmath import exp
from decimal import Decimal, getcontext
from itertools import pairwise

import numpy as np

from ..arrays import Array
from ..errors import LinearSystemError
from ..tolerances import EPS
from .decimals import ENTRY_DIGITS, as_decimals, solved
from .determinant import MOST_SWEEPS, in_pairs

NEWTON_STEPS = 30


def roots_of(p: Array) -> Array:
    """Return the roots as floats, by Aberth's iteration."""
    core = list(np.trim_zeros(p, "b"))
    roots = _starts(core)
    live = list(range(len(roots)))
    for _ in range(MOST_SWEEPS):
        for i in live[:]:
            z, newton = roots[i], _newton_step(core, roots[i])
            roots[i] -= newton / (1 - newton * sum(1 / (z - other) for other in roots if other != z))
            if abs(newton) <= 2 * EPS * abs(z):
                live.remove(i)
        if not live:
            found = np.array(roots, complex)
            real, imaginary = (part * (np.abs(part) > 100 * EPS * np.abs(found)) for part in (found.real, found.imag))
            return np.append(in_pairs(real + 1j * imaginary), np.zeros(len(p) - len(core)))
    raise _unsettled()


def _starts(p: list[Decimal]) -> list[complex]:
    """Spread points on circles whose radii are the slopes of the upper hull of log|coefficient|."""
    hull: list[tuple[int, float]] = []
    for k, coefficient in enumerate(p):
        if coefficient:
            height = coefficient.adjusted() + float(np.log10(float(abs(coefficient).scaleb(-coefficient.adjusted()))))
            while len(hull) > 1 and _slope(hull[-2], hull[-1]) <= _slope(hull[-1], (k, height)):
                hull.pop()
            hull.append((k, height))
    return [
        10 ** _slope(a, b) * exp(1j * (0.7 + a[0] + 2 * np.pi * k / (b[0] - a[0])))
        for a, b in pairwise(hull)
        for k in range(b[0] - a[0])
    ]


def _slope(a: tuple[int, float], b: tuple[int, float]) -> float:
    return (b[1] - a[1]) / (b[0] - a[0])


def _newton_step(p: list[Decimal], z: complex) -> complex:
    """Return p(z)/p'(z), by Horner's rule on the real and imaginary parts."""
    x, y = Decimal(f"{z.real:.18e}"), Decimal(f"{z.imag:.18e}")
    a = b = c = d = Decimal(0)
    for coefficient in p:
        c, d = c * x - d * y + a, c * y + d * x + b
        a, b = a * x - b * y + coefficient, a * y + b * x
    shift = -max(abs(c), abs(d)).adjusted()
    a, b, c, d = (part.scaleb(shift) for part in (a, b, c, d))
    return complex(a, b) / complex(c, d) if a or b else 0j


def with_roots(roots: Array) -> Array:
    """Return the monic polynomial of roots that are real or in conjugate pairs."""
    p, upper = as_decimals(np.ones(1)), roots[roots.imag >= 0]
    for x, y in zip(as_decimals(upper.real), as_decimals(upper.imag), strict=True):
        p = np.convolve(p, np.array([1, -2 * x, x * x + y * y] if y else [1, -x], object))
    return p


def cofactor(p: Array, roots: Array) -> Array:
    """Divide p by its factor whose roots are near these, which Newton's method finds to all the digits."""
    f, k, settled = with_roots(roots), len(roots), Decimal(1).scaleb(ENTRY_DIGITS - getcontext().prec)
    for _ in range(NEWTON_STEPS):
        q, remainder = _divided(p, f)
        if np.abs(remainder).max() <= settled:
            return q
        # The change g in f must have qg = remainder, modulo f.
        columns = [_divided(np.append([0] * k, q), f)[1]]
        for _ in range(k - 1):
            columns.append(_divided(np.append(columns[-1], 0), f)[1])
        f[1:] += solved(np.column_stack(columns[::-1]), remainder[:, None])[:, 0]
    raise _unsettled()


def _unsettled() -> LinearSystemError:
    return LinearSystemError(
        "The entries of this model span so many decades, and its modes or zeros are so sensitive to them, that these "
        "cannot be told apart. Use better-conditioned coordinates, or exact entries and `lstheory.exact`."
    )


def _divided(p: Array, monic: Array) -> tuple[Array, Array]:
    rest, steps = p.copy(), len(p) - len(monic) + 1
    for k in range(steps):
        rest[k + 1 : k + len(monic)] -= rest[k] * monic[1:]
    return rest[:steps], rest[steps:]
