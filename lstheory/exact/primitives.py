"""The integrals and products that SymPy finds slowly, or writes as no textbook would."""

from collections import Counter

import sympy as sp

from ..errors import LinearSystemError
from .limits import MOST_DEGREE
from .signals import Entry, Reader
from .variables import k, k0


def separable(entry: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Split each exponential, power and wave into a part that holds x and a part that does not."""

    def split(part: sp.Expr) -> sp.Expr:
        if isinstance(part, sp.sin | sp.cos):
            rest, moving = sp.expand(part.args[0]).as_independent(x, as_Add=True)
            return part.func(moving) * sp.cos(rest) + part.func(moving + sp.pi / 2) * sp.sin(rest)
        base, power = part.as_base_exp()
        rest, moving = sp.expand(power).as_independent(x, as_Add=True)
        return base**rest * base**moving

    parts = [*entry.atoms(sp.sin, sp.cos, sp.exp), *(power for power in entry.atoms(sp.Pow) if power.exp.has(x))]
    return entry.xreplace({part: split(part) for part in parts if part.has(x)})


def primitive_of(function: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """Return a function with this derivative, for general values of the symbols, or the integral left standing."""
    try:
        return sp.Add(*(_by_parts(entry, x) for entry in Reader(x, discrete=False).entries(function)))
    except LinearSystemError:
        pass  # it is not in the table
    has_wave = any(wave.has(x) for wave in function.atoms(sp.sin, sp.cos, sp.sinh, sp.cosh))
    if not (has_wave and any(growth.exp.diff(x).has(x) for growth in function.atoms(sp.exp))):
        return in_general(sp.integrate(function, x), x)
    # SymPy would search for minutes where a wave meets a curved exponent. Only a substitution is tried.
    growth = sp.Mul(*(factor for factor in sp.Mul.make_args(function) if isinstance(factor, sp.exp)))
    ratio = sp.cancel(function / growth.diff(x)) if growth.has(x) else x
    return sp.Integral(function, x) if ratio.has(x) else ratio * growth


def _by_parts(entry: Entry, x: sp.Symbol) -> sp.Expr:
    """Each round differentiates the power, and integrates e^(σx)(p cos ωx + q sin ωx) into another of that kind."""
    coefficient, power, sigma, wave, omega = entry
    if sigma == omega == 0:
        return coefficient * x ** (power + 1) / (power + 1)
    (p, q), size, total = (1, 0) if wave is sp.cos else (0, 1), sigma**2 + omega**2, sp.S.Zero
    for j in range(power + 1):
        p, q = (sigma * p - omega * q) / size, (omega * p + sigma * q) / size
        total += (-1) ** j * sp.ff(power, j) * x ** (power - j) * (p * sp.cos(omega * x) + q * sp.sin(omega * x))
    return coefficient * sp.exp(sigma * x) * total


def in_general(value: sp.Expr, *times: sp.Symbol) -> sp.Expr:
    """Keep the case of general values of the symbols. The others show as divisors of the answer."""
    for cases in value.atoms(sp.Piecewise):
        tests = cases.atoms(sp.core.relational.Relational)
        if all(isinstance(test, sp.Eq | sp.Ne) and not test.has(*times) for test in tests):
            value = value.xreplace({cases: cases.xreplace({test: sp.S(isinstance(test, sp.Ne)) for test in tests})})
    return value


def telescoped(shifts: Counter[sp.Expr], earliest: sp.Expr) -> sp.Expr:
    """Multiply up factors k + a from k0 ≥ `earliest`. Those above the line cancel those below, whole steps away."""
    above, below = (sorted(powers.elements(), key=sp.default_sort_key) for powers in (+shifts, -shifts))
    # Where a factor passes through zero, the short forms would be 0/0.
    safe = {a for a in shifts if a.is_number and not (a.is_integer and a + earliest <= 0)}
    total = sp.S.One
    for a in [a for a in above if a in safe]:
        for b in [b for b in below if b in safe and (b - a).is_Integer and abs(b - a) <= MOST_DEGREE][:1]:
            ends = sp.prod((k0 + min(a, b) + i) / (k + min(a, b) + i) for i in range(abs(b - a)))
            total *= ends if a < b else 1 / ends
            above.remove(a)
            below.remove(b)

    def rising(a: sp.Expr) -> sp.Expr:
        if a in safe and a.is_integer:
            return sp.factorial(k + a - 1) / sp.factorial(k0 + a - 1)
        return sp.rf(k0 + a, k - k0)

    return total * sp.prod(map(rising, above)) / sp.prod(map(rising, below))
