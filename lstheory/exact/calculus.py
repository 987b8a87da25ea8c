"""Integrals over continuous time, and the sums and products that take their place in discrete time."""

from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from .reading import exact_number
from .steps import Step, Worked, nonzero, step
from .variables import in_terms_of, k, k0, t, t0


class Calculus:
    """The times of one working: from `then`, through `between`, to `now`. It gathers the `steps` and the `notes`.

    `then` is always a symbol, and `start` is the value that the user gave it.
    """

    def __init__(self, discrete: bool, start: Any) -> None:
        self.discrete, (self.now, self.then) = discrete, (k, k0) if discrete else (t, t0)
        self.start = self.then if start is None else exact_number(start, "start")
        if self.start.is_real is False or (discrete and self.start.is_integer is False):
            raise LinearSystemError(f"start must be a {'whole' if discrete else 'real'} number, but it is {start}.")
        self.between = sp.Symbol("tau")
        self.name = rf"\Phi({self.now}; {self.then if start is None else sp.latex(self.start)})"
        self.steps, self.notes = list[Step](), list[Step]()

    def read(self, M: sp.Matrix) -> sp.Matrix:
        """Return a matrix as a function of `now`."""
        for symbol in M.free_symbols:
            if symbol.name in (self.then.name, "tau", "t" * self.discrete):
                raise LinearSystemError(
                    f"Time is written {self.now} here, and the name {symbol} is taken. Choose another."
                )
        return in_terms_of(M, self.now)

    def noted(self, part: Worked) -> sp.Matrix:
        """Take over the notes of a part of the working, and return its value."""
        self.notes += part.notes
        return part.value

    def carried(self, Phi: sp.Matrix, drive: sp.Matrix, start: sp.Expr) -> tuple[sp.Matrix, sp.Matrix]:
        """Return Φ(now; τ) drive(τ), and its total over τ from the start. A discrete input acts one step late."""
        each = Phi.subs(self.then, self.between + int(self.discrete)) * drive.subs(self.now, self.between)
        each = self.tidied(each)
        return each, self.tidied(each.applyfunc(lambda entry: self.accumulated(entry, start)))

    def accumulated(self, entry: sp.Expr, start: sp.Expr) -> sp.Expr:
        """Integrate over `between` up to now, or sum up to one step before."""
        x = sp.Dummy("tau", **{"integer" if self.discrete else "real": True})
        entry = sp.expand(entry.subs(self.between, x))
        if self.discrete:
            terms = (term.as_independent(x, as_Add=False) for term in sp.Add.make_args(entry))
            return sp.Add(*(c * self._in_general(sp.summation(sp.powsimp(f), (x, start, k - 1))) for c, f in terms))
        total = sp.S.Zero
        for constant, function in (term.as_independent(x, as_Add=False) for term in sp.Add.make_args(entry)):
            primitive = self._in_general(sp.integrate(sp.powsimp(function), x), x)
            if primitive.has(sp.Integral):
                self.notes.append(step("No closed form was found for an integral, so it is left standing."))
                total += constant * sp.Integral(function, (x, start, t))
            else:
                total += constant * (primitive.subs(x, t) - primitive.subs(x, start))
        if total.has(sp.nan, sp.zoo, sp.oo, -sp.oo):
            raise LinearSystemError(f"The integral from {start} is infinite. Start at another time.")
        return total

    def multiplied(self, entry: sp.Expr) -> sp.Expr:
        """Multiply up a function of k, from then to one step before now."""
        j = sp.Dummy("j", integer=True)
        return sp.product(entry.subs(k, j), (j, k0, k - 1))

    def _in_general(self, value: sp.Expr, *also_times: sp.Symbol) -> sp.Expr:
        """Keep the case of general values of the symbols, and note what that leaves out."""
        for cases in value.atoms(sp.Piecewise):
            tests = cases.atoms(sp.core.relational.Relational)
            if all(
                isinstance(test, sp.Eq | sp.Ne) and not test.has(self.now, self.then, *also_times) for test in tests
            ):
                self.notes += nonzero([test.lhs - test.rhs for test in sorted(tests, key=str)])
                value = value.xreplace({cases: cases.xreplace({test: sp.S(isinstance(test, sp.Ne)) for test in tests})})
        return value

    def tidied(self, M: sp.Matrix) -> sp.ImmutableMatrix:
        """Return each entry in the shortest of a few forms."""
        if M.has(sp.nan, sp.zoo):
            raise LinearSystemError(f"The system is singular at the time {self.start}. Start at another.")
        return sp.ImmutableMatrix(M.applyfunc(_shortest))


def _shortest(entry: sp.Expr) -> sp.Expr:
    if entry.has(sp.Integral, sp.Sum, sp.Product, sp.Float):
        return entry
    expanded = sp.expand(entry, power_base=False)
    forms = [entry, sp.powsimp(expanded), sp.powsimp(sp.factor_terms(expanded))]
    if entry.is_rational_function():
        forms.append(sp.factor(entry))
    if entry.has(sp.sin, sp.cos):
        forms.append(sp.powsimp(sp.fu(sp.expand_trig(expanded))))
    return min(forms, key=sp.count_ops)
