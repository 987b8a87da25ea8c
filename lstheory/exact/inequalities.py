"""Strict inequalities in real symbols: deciding them, simplifying them, and solving them for one symbol."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

import sympy as sp

from .field import may_vanish

ROOT_DIGITS = 50
"""Irrational ends of ranges are put in order by this many digits, and are one end if all but ten agree."""

MOST_WORKING_DIGITS = 20_000


def is_positive(value: sp.Expr) -> bool | None:
    """Tell whether value > 0 for all the values that the symbols may take, or for none. Otherwise return None."""
    if value.is_Rational:
        return bool(value > 0)
    if value.is_number:
        return bool(value.evalf(maxn=MOST_WORKING_DIGITS) > 0)
    known = value.xreplace({x: sp.Dummy(real=True) for x in value.free_symbols if not x.is_real}).is_positive
    if known is not None or (found := positive_range([value])) is None:
        return known
    return True if found == _allowed(*value.free_symbols) else False if found == sp.EmptySet else None


def sign_of(value: sp.Expr) -> int | None:
    """Return 1 or -1 if the value always has that sign."""
    return 1 if is_positive(value) else -1 if is_positive(-value) else None


def simplified(margins: Iterable[sp.Expr]) -> list[sp.Expr]:
    """Return expressions without denominators that are all positive just where the `margins` are.

    A factor goes if its sign is known, or is fixed by another margin. [0] stands for "nowhere".
    """
    products = [_unknown_factors(margin) for margin in margins]
    for _ in products:
        for i in range(len(products)):
            sign, factors = products[i]
            if list(factors.values()) == [1]:
                (base,) = factors
                products = [other if j == i else _given(other, base, sign) for j, other in enumerate(products)]
    values = [_multiplied(*product) for product in products]
    verdicts = {value: is_positive(value) for value in values}
    return [sp.S.Zero] if False in verdicts.values() else [value for value in verdicts if not verdicts[value]]


Factors = tuple[int, dict[sp.Expr, int]]
"""A sign, and the power of each factor: 1 if it is odd, and 2 if it is even."""


def _unknown_factors(value: sp.Expr) -> Factors:
    sign, powers = int(value != 0), dict[sp.Expr, int]()
    for factor in sp.Mul.make_args(value) if sign else ():
        base, power = (factor.base, int(factor.exp)) if factor.is_Pow and factor.exp.is_Integer else (factor, 1)
        known = sign_of(base)
        if not known:
            base, known = (-base, -1) if base.could_extract_minus_sign() else (base, 1)
            powers[base] = 2 - (powers.get(base, 0) + power) % 2
        sign *= known ** (power % 2)
    return sign, powers


def _given(product: Factors, base: sp.Expr, sign: int) -> Factors:
    """Take out of a product a factor that has this sign."""
    own, powers = product
    return own * sign ** powers.get(base, 0), {other: power for other, power in powers.items() if other != base}


def _multiplied(sign: int, powers: dict[sp.Expr, int]) -> sp.Expr:
    """Put the sign inside a bracket if there is one, to read m(m - k) and not -m(k - m)."""
    bracket = next((base for base, power in powers.items() if power == 1 and base.is_Add), None)
    others = sp.Mul(*(base**power for base, power in powers.items() if base is not bracket))
    return sign * others if bracket is None else sign * bracket * others


def positive_range(values: list[sp.Expr], nonzero: Iterable[sp.Expr] = ()) -> sp.Set | None:
    """Return where all the values are positive, and the others `nonzero`, if they are rational in one symbol."""
    problem = sp.Tuple(*values, *nonzero)
    if len(problem.free_symbols) != 1:
        return None
    (x,) = problem.free_symbols
    found = [_real_roots(factor, x) for value in problem for part in value.as_numer_denom() for factor in _bases(part)]
    if None in found:
        return None
    ends = _in_order({root for roots in found for root in roots or ()})
    places = [place for place, _ in ends]
    inside = [places[0] - 1, *((a + b) / 2 for a, b in pairwise(places)), places[-1] + 1] if ends else [sp.S.Zero]
    gaps = zip(pairwise([-sp.oo, *(end for _, end in ends), sp.oo]), inside, strict=True)
    kept = [gap for gap, point in gaps if all(is_positive(value.xreplace({x: point})) for value in values)]
    return sp.Union(*(sp.Interval.open(*gap).intersect(_allowed(x)) for gap in kept))


def _bases(product: sp.Expr) -> list[sp.Expr]:
    """Return the factors whose roots matter. One that is not a polynomial is kept, since it may be undefined."""
    return may_vanish(product) if product.is_polynomial() else [product]


def _allowed(x: sp.Symbol) -> sp.Set:
    """Return the real values that the assumptions on the sign of x leave."""
    parts = {
        sp.Interval.open(-sp.oo, 0): x.is_negative,
        sp.FiniteSet(0): x.is_zero,
        sp.Interval.open(0, sp.oo): x.is_positive,
    }
    return sp.Union(*(part for part, possible in parts.items() if possible is not False))


@lru_cache(maxsize=256)
def _real_roots(value: sp.Expr, x: sp.Symbol) -> tuple[sp.Expr, ...] | None:
    if not value.is_polynomial(x):
        return None
    polynomial = sp.Poly(value, x)
    if polynomial.domain.is_ZZ or polynomial.domain.is_QQ:
        return tuple(polynomial.real_roots())
    match polynomial.all_coeffs():
        case [_]:
            return ()
        case [a, b]:
            return (sp.radsimp(-b / a),)
        case [a, b, c]:
            square = sp.expand(b**2 - 4 * a * c)
            return () if is_positive(-square) else tuple((-b + side * sp.sqrt(square)) / (2 * a) for side in (-1, 1))
    polynomial = sp.Poly(value, x, extension=True)
    return tuple(polynomial.real_roots()) if polynomial.domain.is_AlgebraicField else None


def _in_order(roots: set[sp.Expr]) -> list[tuple[sp.Rational, sp.Expr]]:
    """Sort the roots, each beside a fraction that is very near it. Of two forms of one root, keep one."""
    ends: list[tuple[sp.Rational, sp.Expr]] = []
    near = {root if root.is_Rational else sp.Rational(root.evalf(ROOT_DIGITS)): root for root in sp.ordered(roots)}
    for place, root in sorted(near.items()):
        exact = not ends or (root.is_Rational and ends[-1][1].is_Rational)
        if exact or place - ends[-1][0] > abs(place) / 10 ** (ROOT_DIGITS - 10):
            ends.append((place, root))
    return ends
