"""Polynomials multiplied out from chosen roots, for the tests of Routh and Jury."""

from collections import Counter
from fractions import Fraction

import numpy as np


def _multiplied(roots, scale):
    """A root is (real part, imaginary part), and stands for its conjugate too."""
    product = np.array([Fraction(scale)], dtype=object)
    for a, b in roots:
        product = np.convolve(product, np.array([1, -2 * a, a * a + b * b] if b else [1, -a], dtype=object))
    return list(product)


def about_the_axis(random):
    """Return coefficients and (left, axis, right, repeated on the axis). Small roots make zero pivots common."""
    roots = []
    for _ in range(random.randint(0, 4)):
        a, b = random.randint(-2, 2), random.randint(0, 2)
        roots += random.choice([[(a, b)], [(a, b)], [(-abs(a) - 1, b)], [(a, b), (-a, b)], [(a, b)] * 2])
    sides = Counter(np.sign(a) for a, b in roots for _ in range(2 if b else 1))
    repeated = any(a == 0 and times > 1 for (a, _), times in Counter(roots).items())
    return _multiplied(roots, random.choice([1, -1, 3, "-1/2"])), (sides[-1], sides[0], sides[1], repeated)


def about_the_circle(random):
    """Return coefficients and whether every root is inside. Some are on the circle, and some in pairs r and 1/r."""
    tenths = [(random.randint(-7, 7), random.choice([0, random.randint(1, 7)])) for _ in range(random.randint(0, 6))]
    special = [[(10, 0)], [(-10, 0)], [(6, 8)], [(0, 10)], [(-8, 6)] * 2, [(5, 0), (20, 0)], [(7, 8)], [(-11, 0)]]
    tenths += random.choice([[], random.choice(special)])
    roots = [(Fraction(a, 10), Fraction(b, 10)) for a, b in tenths]
    return _multiplied(roots, random.choice([1, -1, 3, "-1/2"])), all(a * a + b * b < 1 for a, b in roots)
