"""The inverse Laplace and z-transforms by hand, through partial fractions."""

from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from .factorization import require_distinct_names
from .modes import in_time
from .patience import patient
from .rational import Expansion
from .ratios import coefficient_lists, read_function
from .signals import is_early
from .steps import Step, Worked, delays_note, step
from .variables import k, s, t, unit_step, z


@patient("impulse_response")
def inverse_laplace(num: Any, den: Any = None) -> Worked:
    """Return the signal, for t ≥ 0, whose transform is num/den. They are given as to `partial_fractions`.

    An expression may hold delays exp(-sT). An improper fraction gives impulses.

    >>> inverse_laplace([1], [1, 2, 2]).value
    exp(-t)*sin(t)
    """
    return inverted(*read_function(num, den, s), "f")


@patient("impulse_response")
def inverse_z_transform(num: Any, den: Any = None) -> Worked:
    """Return the sequence, for k ≥ 0, whose transform is num/den. They are given as to `partial_fractions`.

    >>> inverse_z_transform([1, 0], [1, -0.5]).value
    (1/2)**k
    """
    return inverted(*read_function(num, den, z), "f")


def inverted(above: sp.Expr, below: sp.Expr, x: sp.Symbol, letter: str) -> Worked:
    """Invert a transform in s or z. `letter` names the signal, and its capital the transform."""
    time, capital = k if x == z else t, letter[0].upper() + letter[1:]
    if time.name in {symbol.name for symbol in (above / below).free_symbols}:
        raise LinearSystemError(f"The transform holds {time}, which stands for time. Give that constant another name.")
    steps, notes, value = list[Step](), list[Step](), sp.S.Zero
    parts = _by_delay(above, below, x)
    for delay, (top, bottom) in parts.items():
        alone = len(parts) == 1 and delay == 0
        expansion, signal, working = _without_delay(top, bottom, x, *((letter, capital) if alone else ("w", "W")))
        if not alone:
            steps.append(step("Take the part that is delayed by d, without its delay.", ("d", delay)))
        steps, notes = steps + working, notes + expansion.notes
        impulses = sp.Add(*(term for term in sp.Add.make_args(signal) if term.has(sp.DiracDelta)))
        gate = sp.S.One if delay == 0 else unit_step(time - delay)
        value += (signal - impulses).subs(time, time - delay) * gate + impulses.subs(time, time - delay)
    if list(parts) != [0]:
        steps.append(step("Delay each part by its d, and add.", (f"{letter}({time})", value)))
    require_distinct_names(notes)
    notes += delays_note(list(parts))
    return Worked("Inverse z-transform" if x == z else "Inverse Laplace transform", value, steps, notes=notes)


def _without_delay(
    above: sp.Expr, below: sp.Expr, x: sp.Symbol, letter: str, capital: str
) -> tuple[Expansion, sp.Expr, list[Step]]:
    num, den = coefficient_lists(above, below, x)
    if x == s:
        expansion = Expansion(num, den, s)
        impulses = sp.Add(*(c * sp.DiracDelta(t, j) for j, c in enumerate(expansion.polynomial[::-1])))
        signal = in_time(expansion.modes, (1, 1), t, discrete=False)[0] + impulses
        steps = expansion.steps(f"{capital}(s)")
        reason = "By the table, 1/(s - p) is exp(pt)." * bool(expansion.modes)
        repeated = " A power m multiplies that by tᵐ⁻¹/(m - 1)!."
    else:
        expansion = Expansion(num, [*den, sp.S.Zero], z)
        if expansion.polynomial:
            raise LinearSystemError(
                "The numerator has a higher degree than the denominator, so the sequence would start before k = 0. "
                "No one-sided z-transform is improper."
            )
        signal = in_time(expansion.modes, (1, 1), k, discrete=True)[0]
        steps = expansion.steps(f"{capital}(z)/z")
        reason = "Multiply by z again. By the table, z/(z - p) is pᵏ, which for p = 0 is δ(k)."
        repeated = " With a power m it is k(k - 1)…(k - m + 2) pᵏ⁻ᵐ⁺¹/(m - 1)!, or δ(k - m + 1)."
    reason += repeated * any(mode.power > 1 for mode in expansion.modes)
    reason += " Conjugate terms add to twice the real part." * any(mode.root.is_pair for mode in expansion.modes)
    reason += " A constant is an impulse, and each factor s differentiates it." * bool(expansion.polynomial)
    reason = reason.strip() if signal != 0 else "Only the zero signal has this transform."
    return expansion, signal, [*steps, step(reason, (f"{letter}({k if x == z else t})", signal))]


def _by_delay(above: sp.Expr, below: sp.Expr, x: sp.Symbol) -> dict[sp.Expr, tuple[sp.Expr, sp.Expr]]:
    """Group the terms by their factor exp(-sd), or z⁻ᵈ for a symbol d."""
    whole = above / below
    candidates = (
        whole.atoms(sp.exp) if x == s else {p for p in whole.atoms(sp.Pow) if p.base == z and not p.exp.is_number}
    )
    marks = {factor: sp.Dummy() for factor in candidates if factor.has(x)}
    if not marks:
        return {sp.S.Zero: (above, below)}
    top, bottom = sp.together(whole.xreplace(marks)).as_numer_denom()
    exponents = [factor.as_base_exp()[1] for factor in marks]
    delays = [-sp.expand(e).diff(s) if x == s else -e for e in exponents]
    if bottom.has(*marks.values()) or not top.is_polynomial(*marks.values()) or sp.Tuple(*delays).has(x):
        raise LinearSystemError(f"The method needs fractions times delays, and {whole} is no sum of those.")
    gains = [sp.exp(e.subs(s, 0)) if x == s else sp.S.One for e in exponents]
    parts = dict[sp.Expr, sp.Expr]()
    for powers, factor in sp.Poly(top, *marks.values()).terms():
        delay = sp.Add(*(power * d for power, d in zip(powers, delays, strict=True)))
        if is_early(delay):
            raise LinearSystemError(f"The transform holds an advance by {-delay}, so the signal starts before time 0.")
        parts[delay] = parts.get(delay, 0) + factor * sp.Mul(*map(pow, gains, powers))
    return {delay: (parts[delay], bottom) for delay in sorted(parts, key=sp.default_sort_key)}
