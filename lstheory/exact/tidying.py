"""Writing a function of time as a textbook does: a sum of modes, each with its coefficient."""

from collections import defaultdict
from itertools import product

import sympy as sp

from .field import factored

LONGEST_REWRITTEN = 60
"""In operations. SymPy takes seconds to rewrite a longer coefficient, and seldom shortens it."""


def terms_of(entry: sp.Expr) -> list[sp.Expr]:
    """Multiply out the brackets. Unlike `sympy.expand`, this leaves denominators and exponents alone."""
    if entry.is_Add:
        return [term for part in entry.args for term in terms_of(part)]
    if entry.is_Mul:
        return [sp.Mul(*choice) for choice in product(*map(terms_of, entry.args))]
    return [entry]


def by_modes(entry: sp.Expr, whole_times: tuple[sp.Symbol, ...]) -> sp.Expr:
    """Collect the terms that share an exponential, a power of one of the `whole_times`, and a switch."""
    groups = defaultdict[sp.Expr, list[sp.Expr]](list)
    for term in terms_of(entry):
        coefficient, mode = _split(term, whole_times)
        groups[mode].append(coefficient)
    return sp.Add(*(_shortest(sp.Add(*coefficients)) * mode for mode, coefficients in groups.items()))


def _split(term: sp.Expr, whole_times: tuple[sp.Symbol, ...]) -> tuple[sp.Expr, sp.Expr]:
    """Return a coefficient and a mode. In the mode, aᵏbᵏ is (ab)ᵏ, which is sound as k is whole."""
    coefficient, mode, exponent = sp.S.One, sp.S.One, sp.S.Zero
    ratios = dict.fromkeys(whole_times, sp.S.One)
    for factor in sp.Mul.make_args(term):
        base, power = factor.as_base_exp()
        if base == sp.E:
            exponent += power
        elif isinstance(factor, sp.Heaviside):
            mode *= factor
        elif power.has(*whole_times) and not base.has(*whole_times):
            for part in sp.Add.make_args(sp.expand(power)):
                multiple, time = part.as_coeff_Mul()
                if time in ratios and multiple.is_Integer:
                    ratios[time] *= base**multiple
                else:
                    coefficient *= base**part
        else:
            coefficient *= factor
    while ratios:
        time, ratio = ratios.popitem()
        partner = next((other for other in ratios if ratios[other] * ratio == 1), None)
        mode *= ratio**time if partner is None else ratios.pop(partner) ** (partner - time)
    exponent = sp.Add(*terms_of(exponent))
    return coefficient, mode * sp.exp(min(exponent, sp.factor_terms(exponent), key=sp.count_ops))


def _shortest(entry: sp.Expr) -> sp.Expr:
    if entry.has(sp.Integral, sp.Sum, sp.Product, sp.Piecewise, sp.Float) or sp.count_ops(entry) > LONGEST_REWRITTEN:
        return entry
    forms = [sp.powsimp(entry), factored(entry)]
    if len(entry.atoms(sp.sin, sp.cos)) > 1:
        forms.append(sp.fu(sp.expand(sp.expand_trig(entry))))
    return min(forms, key=sp.count_ops)
