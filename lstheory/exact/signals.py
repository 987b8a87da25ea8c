"""Reading a signal as the tables have it: products of powers, exponentials, sines and cosines, each switched on."""

from collections import defaultdict
from functools import reduce
from typing import NamedTuple

import sympy as sp

from ..errors import LinearSystemError
from .field import factored
from .limits import require_low_degree

GATES = (sp.Heaviside, sp.DiracDelta, sp.KroneckerDelta)

Shape = tuple[int, sp.Expr, sp.Expr]
Exponentials = dict[Shape, sp.Expr]
"""The complex coefficient of each tⁿ e^((σ + jω)t), or kⁿ rᵏ e^(jωk), by (n, σ or r, ω)."""


class Entry(NamedTuple):
    """coefficient · tᵖᵒʷᵉʳ · e^(rate·t) · wave(frequency·t). In discrete time the envelope is rateᵏ."""

    coefficient: sp.Expr
    power: int
    rate: sp.Expr
    wave: type[sp.cos] | type[sp.sin]
    frequency: sp.Expr


class Piece(NamedTuple):
    """What starts at the time `delay`, counted from then: an impulse of some `weight`, and the `entries`."""

    delay: sp.Expr
    weight: sp.Expr
    entries: list[Entry]


def switching_times(signal: sp.Expr, time: sp.Symbol, discrete: bool) -> list[sp.Expr]:
    """Return what `pieces_of` takes to be positive: how long after time 0, or before, each gate acts."""
    times = {Reader(time, discrete).forwards(gate)[2][1] for gate in signal.atoms(*GATES) if gate.has(time)}
    return sorted({-at if is_early(at) else at for at in times}, key=sp.default_sort_key)


def pieces_of(signal: sp.Expr, time: sp.Symbol, discrete: bool) -> list[Piece]:
    """Split a signal, which is taken to be zero before time 0."""
    reader = Reader(time, discrete)
    weights, parts = defaultdict[sp.Expr, sp.Expr](lambda: sp.S.Zero), defaultdict[sp.Expr, sp.Expr](lambda: sp.S.Zero)
    gates = {gate: reader.forwards(gate) for gate in signal.atoms(*GATES) if gate.has(time)}
    marks = {start: sp.Dummy() for _, _, start in gates.values()}
    marked = signal.xreplace(
        {gate: constant + scale * marks[start] for gate, (constant, scale, start) in gates.items()}
    )
    if not marks:
        return [Piece(sp.S.Zero, sp.S.Zero, reader.entries(signal))]
    if not marked.is_polynomial(*marks.values()):
        raise reader.not_in_table(signal)
    for powers, factor in sp.Poly(marked, *marks.values(), domain="EX", expand=True).terms():
        present = [(*start, power) for start, power in zip(marks, powers, strict=True) if power]
        impulses = {at for is_impulse, at, _ in present if is_impulse}
        if not discrete and sum(power for is_impulse, _, power in present if is_impulse) > 1:
            raise LinearSystemError("A product of impulses has no meaning.")
        start = _latest([at for _, at, _ in present])
        if not impulses:
            parts[start] += factor.subs(time, time + start)
        elif impulses == {start}:
            weights[start] += factor.subs(time, start)
    delays = sorted({*weights, *parts}, key=sp.default_sort_key)
    return [Piece(delay, weights[delay], reader.entries(parts[delay])) for delay in delays]


def is_early(at: sp.Expr) -> bool:
    """Tell whether a time is before 0. A symbol of unknown sign counts as positive."""
    return bool(at.xreplace({x: sp.Dummy(positive=True) for x in at.free_symbols if x.is_negative is None}).is_negative)


def _latest(times: list[sp.Expr]) -> sp.Expr:
    distinct = {at for at in times if at != 0 and not is_early(at)}
    latest = sp.Max(*distinct) if distinct else sp.S.Zero
    if latest.has(sp.Max):
        raise LinearSystemError(f"It is not known which of the times {', '.join(map(str, times))} comes last.")
    return latest


class Reader:
    """The table of one kind of time."""

    def __init__(self, time: sp.Symbol, discrete: bool) -> None:
        self.time, self.discrete, self.flat = time, discrete, sp.Integer(discrete)

    def not_in_table(self, part: sp.Expr) -> LinearSystemError:
        x = self.time
        table = (
            "powers of k, aᵏ, sines, cosines, KroneckerDelta"
            if self.discrete
            else "powers of t, exponentials, sines, cosines, DiracDelta"
        )
        return LinearSystemError(
            f"{part} is not in the table, which has sums and products of {table} and `exact.unit_step({x} - delay)`."
        )

    def linear(self, argument: sp.Expr, whole: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
        """Return a and b of at + b."""
        slope = sp.expand(argument.diff(self.time))
        if slope.has(self.time):
            raise self.not_in_table(whole)
        return slope, argument.subs(self.time, 0)

    def forwards(self, gate: sp.Expr) -> tuple[int, sp.Expr, tuple[bool, sp.Expr]]:
        """Write a gate as constant + scale × (an impulse at, or a step from, some time)."""
        is_impulse = not isinstance(gate, sp.Heaviside)
        argument = gate.args[1] - gate.args[0] if isinstance(gate, sp.KroneckerDelta) else gate.args[0]
        slope, offset = self.linear(argument, gate)
        wrong_kind = isinstance(gate, sp.DiracDelta if self.discrete else sp.KroneckerDelta)
        if wrong_kind or not slope.is_number or slope == 0 or (isinstance(gate, sp.DiracDelta) and len(gate.args) > 1):
            raise self.not_in_table(gate)
        at = -offset / slope
        if self.discrete and at.is_number and not at.is_integer:
            raise LinearSystemError(f"{gate} acts at k = {at}, which is no whole number.")
        if is_impulse:
            return 0, sp.S.Zero if is_early(at) else sp.S.One if self.discrete else 1 / abs(slope), (True, at)
        return (0, sp.S.One, (False, at)) if slope > 0 else (1, -sp.S.One, (False, at + self.flat))

    def entries(self, signal: sp.Expr) -> list[Entry]:
        """Join each exponential with its conjugate."""
        found = []
        for (power, rate, frequency), coefficient in self.exponentials(signal).items():
            if not frequency.could_extract_minus_sign():
                real, imaginary = sp.expand(coefficient).as_independent(sp.I, as_Add=True)
                scale = 1 if frequency == 0 else 2
                for c, wave in ((real, sp.cos), (sp.expand(sp.I * imaginary), sp.sin)):
                    c = sp.trigsimp(c) if c.has(sp.sin, sp.cos) else c
                    found += [Entry(factored(scale * c), power, rate, wave, frequency)] * (c != 0)
        return found

    def exponentials(self, part: sp.Expr) -> Exponentials:
        zero, one = sp.S.Zero, sp.S.One
        if not part.has(self.time):
            return {(0, self.flat, zero): part}
        if part == self.time:
            return {(1, self.flat, zero): one}
        if part.is_Add:
            return _collected([item for term in part.args for item in self.exponentials(term).items()])
        if part.is_Mul:
            return reduce(self.multiplied, map(self.exponentials, part.args))
        if isinstance(part, sp.sinh | sp.cosh):
            return self.exponentials(part.rewrite(sp.exp))
        if isinstance(part, sp.sin | sp.cos):
            frequency, phase = self.linear(part.args[0], part)
            half = (sp.cos(phase) + sp.I * sp.sin(phase)) / 2 * (1 if isinstance(part, sp.cos) else -sp.I)
            return {(0, self.flat, frequency): half, (0, self.flat, -frequency): half.subs(sp.I, -sp.I)}
        base, exponent = part.as_base_exp()
        if exponent.is_Integer and exponent > 1:
            require_low_degree(int(exponent), "a power in the signal")
            return reduce(self.multiplied, [self.exponentials(base)] * int(exponent))
        if base.has(self.time) or base == 0 or (base.is_negative and not self.discrete):
            raise self.not_in_table(part)
        slope, offset = self.linear(exponent, part)
        if base.is_negative and not (slope.is_integer and offset.is_integer):
            raise self.not_in_table(part)
        return {(0, base**slope if self.discrete else slope * sp.log(base), zero): base**offset}

    def multiplied(self, first: Exponentials, second: Exponentials) -> Exponentials:
        product = _collected(
            [
                ((n + m, r * q if self.discrete else sp.expand(r + q), sp.expand(v + w)), sp.expand(c * d))
                for (n, r, v), c in first.items()
                for (m, q, w), d in second.items()
            ]
        )
        require_low_degree(len(product) + max(power for power, _, _ in product) - 1, "the transform")
        return product


def _collected(items: list[tuple[Shape, sp.Expr]]) -> Exponentials:
    total = Exponentials()
    for shape, coefficient in items:
        total[shape] = total.get(shape, 0) + coefficient
    return total
