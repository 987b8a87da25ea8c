"""Integrals over continuous time, and the sums and products that take their place in discrete time."""

from collections import Counter
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from .factorization import require_distinct_names
from .field import divisors_in
from .primitives import in_general, primitive_of, separable, telescoped
from .printing import Chain, written
from .reading import exact_number, real_form
from .signals import GATES, Reader
from .steps import Step, Worked, nonzero, step
from .tidying import by_modes, terms_of
from .variables import in_terms_of, k, k0, t, t0, unit_step, unused

UNDEFINED = (sp.nan, sp.zoo, sp.oo, -sp.oo)


class Calculus:
    """The times of one working: from `then`, through `between`, to `now`. It gathers the `steps` and the `notes`.

    `then` is always a symbol, and `start` is the value that the user gave it.
    """

    def __init__(self, discrete: bool, start: Any) -> None:
        self.discrete, (self.now, self.then) = discrete, (k, k0) if discrete else (t, t0)
        self.start = self.then if start is None else in_terms_of(exact_number(start, "start"), self.now, self.then)
        if real_form(self.start) is None or (discrete and self.start.is_integer is False):
            raise LinearSystemError(f"start must be a {'whole' if discrete else 'real'} number, but it is {start}.")
        if self.start.has(self.now):
            raise LinearSystemError(f"start is a fixed time, so it cannot hold {self.now}.")
        self._given = sp.Tuple(self.start)
        self.steps, self.notes = list[Step](), list[Step]()

    @property
    def between(self) -> sp.Symbol:
        """τ, unless the problem has a τ of its own."""
        return unused("tau", self._given)

    def name(self, start: sp.Expr) -> str:
        """Return the name of Φ from some time to now."""
        return rf"\Phi({self.now}; {written(start, typeset=True)})"

    def read(self, M: sp.Matrix, name: str) -> sp.Matrix:
        """Return a matrix as a function of `now`, which must be finite at the start."""
        for symbol in M.free_symbols:
            if symbol.name in (self.then.name, "t" * self.discrete):
                raise LinearSystemError(
                    f"Time is written {self.now} here, and the name {symbol} in {name} is taken. Choose another."
                )
        M = in_terms_of(M, self.now)
        if M.subs(self.now, self.start).has(*UNDEFINED):
            raise LinearSystemError(f"{name} has no value at the time {self.start}. Start at another.")
        self._given += (M,)
        return M

    def noted(self, part: Worked) -> sp.Matrix:
        """Take over the notes of a part of the working, and return its value."""
        self.notes += part.notes
        require_distinct_names(self.notes)
        return part.value

    def carried(self, Phi: sp.Matrix, drive: sp.Matrix) -> sp.Matrix:
        """Return Φ(now; τ) drive(τ). A discrete input acts one step late."""
        tau = self.between
        return Phi.xreplace({self.then: tau + int(self.discrete)}) * drive.subs(self.now, tau)

    def gathered(self, carried: sp.Matrix, start: sp.Expr) -> sp.Matrix:
        """Return the total of each entry over τ, from the start."""
        return self.tidied(carried.applyfunc(lambda entry: self.accumulated(entry, start)))

    def accumulated(self, entry: sp.Expr, start: sp.Expr) -> sp.Expr:
        """Integrate over `between` up to now, or sum up to one step before."""
        inner = (sp.Symbol(bound.name) for bound in entry.atoms(sp.Dummy))  # of sums or integrals left standing
        x = sp.Dummy(unused("tau", self._given, *inner).name, **{"integer" if self.discrete else "real": True})
        total = self._total(entry.subs(self.between, x), x, start, self.now)
        if total.has(*UNDEFINED):
            raise LinearSystemError(f"The total from the time {start} is infinite. Start at another.")
        return total

    def _total(self, entry: sp.Expr, x: sp.Symbol, start: sp.Expr, end: sp.Expr) -> sp.Expr:
        total = sp.S.Zero
        for term in terms_of(separable(entry, x)):
            constant, function = term.as_independent(x, as_Add=False)
            gates = [f for f in sp.Mul.make_args(function) if isinstance(f, GATES)]
            if gates:
                gate = min(gates, key=lambda gate: isinstance(gate, sp.Heaviside))  # an impulse settles the others
                total += constant * self._gated(gate, function / gate, x, start, end)
            else:
                total += constant * self._plain(sp.powsimp(function), x, start, end)
        return total

    def _gated(self, gate: sp.Expr, rest: sp.Expr, x: sp.Symbol, start: sp.Expr, end: sp.Expr) -> sp.Expr:
        """SymPy would take half of an impulse at the start, and leave a sum of steps standing."""
        constant, scale, (is_impulse, at) = Reader(x, self.discrete).forwards(gate)
        if is_impulse:
            scale = 1 if self.discrete else 1 / abs(gate.args[0].diff(x))
            within = unit_step(at - start) * unit_step(end - int(self.discrete) - at)
            if within == 0:
                return sp.S.Zero
            value, divisors = rest.subs(x, at), [power.base for power in rest.atoms(sp.Pow) if power.exp.is_negative]
            if at.has(self.now) and (rest.has(sp.factorial, sp.rf) or sp.Tuple(*divisors).has(x)):
                # Until the step comes on, the formula may be infinite, and 0 times that is not 0.
                value = value.xreplace({self.now: sp.Max(self.now, self.now - at + start)})
            return scale * value * within
        total = constant * self._total(rest, x, start, end) if constant else sp.S.Zero
        for sign, limit in ((scale, end), (-scale, start)):
            if unit_step(limit - at) != 0:
                total += sign * unit_step(limit - at) * self._total(rest, x, at, limit)
        return total

    def _plain(self, function: sp.Expr, x: sp.Symbol, start: sp.Expr, end: sp.Expr) -> sp.Expr:
        if self.discrete:
            first, last = sp.Dummy(integer=True), sp.Dummy(integer=True)
            total = in_general(sp.summation(function, (x, first, last - 1)), first, last)
            total = total.xreplace({first: start, last: end})
            is_usable = not total.has(*UNDEFINED, sp.hyper, sp.lowergamma)
            return total if is_usable else sp.Sum(function, (x, start, end - 1))
        primitive = primitive_of(function, x)
        if primitive.has(sp.Integral):
            return sp.Integral(function, (x, start, end))
        total = sp.S.Zero
        for term in terms_of(primitive):
            weight, part = term.as_independent(x, as_Add=False)
            if isinstance(part, sp.log):  # the ratio is positive, where each end may be negative
                total += weight * sp.log(part.args[0].subs(x, end) / part.args[0].subs(x, start))
            else:
                total += weight * (part.subs(x, end) - part.subs(x, start))
        return total

    def multiplied(self, entry: sp.Expr) -> sp.Expr:
        """Multiply up a function of k, from then to one step before now."""
        j, total, shifts = sp.Dummy("j", integer=True), sp.S.One, Counter[sp.Expr]()
        for factor in sp.Mul.make_args(sp.factor(entry)):
            base, power = factor.as_base_exp()
            slope = base.diff(k) if base.is_polynomial(k) else k
            if not base.has(k):
                total *= base ** self.accumulated(power.subs(k, self.between), k0)
            elif power.is_Integer and slope.is_number:
                total *= slope ** (power * (k - k0))
                shifts[sp.expand(base / slope - k)] += int(power)
            else:
                total *= sp.Product(factor.subs(k, j), (j, k0, k - 1))
        return total * telescoped(shifts, self.start if self.start.is_number else sp.S.Zero)

    def tidied(self, M: sp.Matrix) -> sp.ImmutableMatrix:
        """Return each entry as a sum of modes."""
        if M.has(sp.nan, sp.zoo):
            raise LinearSystemError(f"The system is singular at the time {self.start}. Start at another.")
        whole_times = (self.now, self.between, self.then) if self.discrete else ()
        return sp.ImmutableMatrix(M.applyfunc(lambda entry: by_modes(entry, whole_times)))

    def conditions(self, answer: sp.Matrix) -> list[Step]:
        """Return the notes so far, and what else the answer assumes: its divisors, and a span of time."""
        said = [line.value for note in self.notes for line in note.equations if isinstance(line.value, Chain)]
        known = {*(chain.forms[0] for chain in said if chain.relation == r"\ne"), *divisors_in(self._given)}
        constants = self._given.free_symbols - {self.now, self.then}
        divisors = [x for x in divisors_in(answer) if x.free_symbols <= constants and not {x, -x} & known]
        notes = self.notes + nonzero(divisors)
        if answer.has(sp.Integral, sp.Sum):
            notes.append(step("No closed form was found for an integral or a sum, so it is left standing."))
        breaks = [*divisors_in(self._given), *self._given.atoms(sp.log, sp.tan)]
        if any(part.has(self.now) for part in breaks):
            notes.append(step("This holds as long as the given functions stay finite."))
        if self.discrete and self.start == self.then:
            notes.append(step(f"This is for k ≥ k₀{' ≥ 0' * self._given.has(k)}."))
        return notes
