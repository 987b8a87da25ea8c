"""The one-sided Laplace and z-transforms by hand, from the tables."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from .factorization import as_product, cancelled, irreducible
from .field import Field, factored
from .patience import patient
from .printing import Chain, Product, Ratio, Sum, descending, polynomial_in
from .ratios import coefficient_lists
from .reading import exact_number, real_form
from .signals import Entry, Piece, pieces_of, switching_times
from .steps import Step, Worked, delays_note, step
from .variables import in_terms_of, k, s, t, z


@dataclass(frozen=True, repr=False)
class WorkedTransform(Worked):
    """The transform `value`. It converges where Re s, or |z|, is greater than `boundary`."""

    boundary: sp.Expr


@patient("simulate")
def laplace(signal: Any) -> WorkedTransform:
    """Return ∫ f(t) e^(-st) dt from 0⁻ to ∞, for an expression in `t`.

    >>> laplace(t * sp.exp(-2 * t)).value
    (s + 2)**(-2)
    """
    return transform(read_signal(signal, "The signal", discrete=False), discrete=False)


@patient("simulate")
def z_transform(signal: Any) -> WorkedTransform:
    """Return Σ f(k) z⁻ᵏ over k ≥ 0, for an expression in `k`.

    >>> z_transform(2**k).value
    z/(z - 2)
    """
    return transform(read_signal(signal, "The signal", discrete=True), discrete=True)


def read_signal(value: Any, name: str, discrete: bool) -> sp.Expr:
    """Return a real expression in t, or in k."""
    time, frequency = (k, z) if discrete else (t, s)
    signal = real_form(in_terms_of(exact_number(value, name), t, frequency, time))
    if signal is None:
        raise LinearSystemError(f"{name} must be real. Write it with sines and cosines.")
    for wrong in (frequency, t) if discrete else (frequency,):
        if signal.has(wrong):
            raise LinearSystemError(f"{name} must be a function of {time}, but it holds {wrong}.")
    return signal


def transform(signal: sp.Expr, discrete: bool) -> WorkedTransform:
    """Transform a signal that has been read."""
    time, x, title = (k, z, "z-transform") if discrete else (t, s, "Laplace transform")
    pieces = [piece for piece in pieces_of(signal, time, discrete) if piece.weight != 0 or piece.entries]
    steps, parts, shown = list[Step](), [], []
    for piece in pieces:
        shift = z**-piece.delay if discrete else sp.exp(-s * piece.delay)
        working, total, layout = _transformed(piece, discrete)
        steps += working
        parts.append(shift * total)
        shown.append(Product([shift, layout]))
    rates = [abs(entry.rate) if discrete else entry.rate for piece in pieces for entry in piece.entries]
    least = sp.S.Zero if discrete else -sp.oo
    boundary = sp.Max(*rates) if rates else least
    reason = (
        "The transform is the same combination of these."
        if pieces
        else "The signal is zero from time 0 on, and so is its transform."
    )
    if any(piece.delay != 0 for piece in pieces):
        reason = f"A delay d multiplies the transform by {'z⁻ᵈ' if discrete else 'exp(-sd)'}. Add the parts."
    region = [("|z|" if discrete else r"\operatorname{Re}\,s", boundary, r"\gt")] * bool(rates)
    steps.append(step(reason + " It converges beyond every pole." * bool(rates), (f"F({x})", Sum(shown)), *region))
    notes = delays_note(switching_times(signal, time, discrete))
    if signal.free_symbols and not signal.has(time):
        notes.append(step(f"This holds no {time}, so it is taken as a constant.", ("", signal)))
    return WorkedTransform(title, sp.Add(*parts), steps, boundary, notes=notes)


def _transformed(piece: Piece, discrete: bool) -> tuple[list[Step], sp.Expr, Any]:
    time, x = (k, z) if discrete else (t, s)
    impulse = sp.KroneckerDelta(k, 0) if discrete else sp.DiracDelta(t)
    rows = [(piece.weight, impulse, sp.S.One)] * (piece.weight != 0)
    rows += [(entry.coefficient, _in_time(entry, discrete), _from_table(entry, discrete)) for entry in piece.entries]
    combination = Sum([Product([c, signal]) for c, signal, _ in rows])
    if piece.delay == 0:
        opening = step("Write the signal as a sum of entries of the table.", (f"f({time})", combination))
    else:
        opening = step(
            "Write the part that starts at d, with time counted from then.", ("d", piece.delay), ("", combination)
        )
    reason = "Look up each entry."
    if any(entry.power for entry in piece.entries):
        reason += " Each factor k acts as -z d/dz." if discrete else " Each factor t acts as -d/ds."
    lookup = step(reason, *(("", Chain([signal, image], r"\to")) for _, signal, image in rows))
    terms = [c * image for c, _, image in rows]
    if len({(entry.rate, entry.frequency) for entry in piece.entries}) > 1 and sp.Tuple(*terms).has(sp.sin, sp.cos):
        return [opening, lookup], sp.Add(*terms), Sum(terms)  # one fraction would multiply out cos 1, sin 2, …
    return [opening, lookup], *_one_fraction(terms, x)


def _in_time(entry: Entry, discrete: bool) -> sp.Expr:
    time, envelope = (k, entry.rate**k) if discrete else (t, sp.exp(entry.rate * t))
    return time**entry.power * envelope * entry.wave(entry.frequency * time)


def _from_table(entry: Entry, discrete: bool) -> sp.Expr:
    _, power, r, wave, w = entry
    if discrete:
        below = z - r if w == 0 else z**2 - 2 * r * sp.cos(w) * z + r**2
        above = z if w == 0 else z * (z - r * sp.cos(w)) if wave is sp.cos else z * r * sp.sin(w)
    else:
        below = s - r if w == 0 else (s - r) ** 2 + w**2
        above = sp.S.One if w == 0 else s - r if wave is sp.cos else w
    x, scale = (z, -z) if discrete else (s, -1)
    for j in range(1, power + 1):  # the quotient rule, which keeps the denominator a power
        above = factored(sp.expand(scale * (above.diff(x) * below - j * above * below.diff(x))))
    return above / below ** (power + 1)


def _one_fraction(terms: list[sp.Expr], x: sp.Symbol) -> tuple[sp.Expr, Any]:
    """Return the sum in lowest terms, over monic factors. An irrational gain stands in front."""
    num, den = coefficient_lists(sp.Add(*terms), sp.S.One, x)
    numbers = Field(num, den)
    above, below = numbers.polynomial(num), numbers.polynomial(den)
    if not above:
        return sp.S.Zero, sp.S.Zero
    above, pieces = cancelled(numbers, above.quo_ground(below.LC), irreducible(numbers, below))
    bottom = sp.Mul(*(polynomial_in(x, numbers.coefficients(piece)) ** power for piece, power in pieces))
    brackets, top = as_product(numbers, pieces, x), numbers.coefficients(above)
    if len(top) > 1 and top[0].is_number and not top[0].is_Rational:
        gain, top = top[0], numbers.coefficients(above.monic())
        return gain * polynomial_in(x, top) / bottom, Product([gain, Ratio(descending(top, x), brackets)])
    whole = factored(polynomial_in(x, top))
    return whole / bottom, Ratio(whole if sp.denom(whole) == 1 and not whole.is_Add else descending(top, x), brackets)
