"""A system over a finite span of time: its transition matrix there, and the sums that make its Gramians."""

from contextlib import suppress
from functools import cache
from itertools import combinations_with_replacement
from math import prod
from typing import Any, NamedTuple

import sympy as sp

from ..errors import LinearSystemError
from ..models.reading import SystemLike
from ..models.time_varying import TimeVaryingSystem
from ..structure.horizon import as_horizon
from .algebra import inverse, pivot_columns, product
from .calculus import UNDEFINED, Calculus
from .notes import gathered
from .patience import too_large
from .printing import Chain, written
from .reading import ExactSystem, exact_number, exact_system
from .steps import Step, step
from .tidying import terms_of
from .transition import transition_matrix
from .variables import in_terms_of, t, t0

MOST_STEPS = 20

MOST_TRANSITION_OPERATIONS = 120
"""In the entries of a discrete transition matrix that are not rational."""

MOST_PRODUCTS = 200
"""The limit on the terms to integrate, in the entries of MMᵀ on and above the diagonal."""

MOST_DETERMINANT_TERMS = 100
"""The limit on the product, over the rows of a matrix to eliminate, of the most terms in one entry."""


class Kind(NamedTuple):
    """A Gramian's `name` and the `formula` for its factor M, in LaTeX. It is of the outputs if `dual`."""

    name: str
    formula: str
    dual: bool
    backwards: bool

    @property
    def at_end(self) -> bool:
        """Whether it speaks of the state at the end of the span, and not at the start."""
        return self.dual == self.backwards

    def channels(self, G: ExactSystem) -> sp.ImmutableMatrix:
        """Return B, or Cᵀ."""
        return G.C.T if self.dual else G.B


KINDS = {
    "reachability": Kind("W_r", r"\Phi(t_1; \tau)B", dual=False, backwards=False),
    "controllability": Kind("W_c", r"\Phi(t_0; \tau)B", dual=False, backwards=True),
    "observability": Kind("W_o", r"\Phi(\tau; t_0)^TC^T", dual=True, backwards=False),
    "constructibility": Kind("W_{cn}", r"\Phi(\tau; t_1)^TC^T", dual=True, backwards=True),
}


class Window:
    """A system, which may vary with time, from `start` to `end`. It gathers the `steps` of a working.

    In discrete time both count samples.
    """

    def __init__(self, sys: SystemLike, horizon: Any, start: Any, discrete: bool) -> None:
        if isinstance(sys, TimeVaryingSystem):
            raise LinearSystemError(
                "A TimeVaryingSystem holds numeric functions, which cannot be worked by hand. Pass a tuple of "
                "matrices written in `exact.t` or `exact.k`, or use the numeric function of this name."
            )
        G, self.discrete = exact_system(sys, discrete)
        if not G.A.rows:
            raise LinearSystemError("There is nothing to work: the system needs a state.")
        if dt := getattr(sys, "dt", None):
            horizon, start = _in_samples(horizon, start, float(dt))
        self.time = time = Calculus(self.discrete, start)
        self.G = ExactSystem(*(time.read(M, name) for M, name in zip(G, "ABCD", strict=True)))
        self.length = in_terms_of(exact_number(horizon, "horizon"), t, t0)
        if self.length.is_positive is False:
            raise LinearSystemError(f"horizon must be positive, but it is {horizon}.")
        self.start, self.end, self.steps = time.start, time.start + self.length, list[Step]()
        if self.discrete:
            if not (self.length.is_Integer and self.start.is_Integer):
                raise LinearSystemError("In discrete time, start and horizon must be whole numbers of samples.")
            if self.length > MOST_STEPS:
                raise too_large(f"there are {self.length} steps, and the exact tier takes {MOST_STEPS}", "Take fewer")
        else:
            time.read(sp.Matrix(list(self.length.free_symbols - {t, t0})), "horizon")  # it may be called τ
            self.Phi = time.noted(transition_matrix(self.G.A))
            self.steps.append(step("Find the transition matrix.", (r"\Phi(t; t_0)", self.Phi)))

    def varies(self, kind: Kind) -> bool:
        """Tell whether the matrices of a Gramian hold the time."""
        return bool(sp.Tuple(self.G.A, kind.channels(self.G)).has(self.time.now))

    def at(self, M: sp.Matrix, instant: sp.Expr) -> sp.Matrix:
        """Return one of the system's matrices at some time."""
        value = M.subs(self.time.now, instant)
        if value.has(*UNDEFINED):
            raise _infinite_at(instant)
        return value

    def transition(self, to: sp.Expr, since: sp.Expr) -> sp.Matrix:
        """Return Φ(to; since)."""
        if not self.discrete:
            return self.Phi.subs({t: to, t0: since}, simultaneous=True)
        factors = [self.at(self.G.A, i) for i in reversed(range(min(to, since), max(to, since)))]
        forwards = product(sp.eye(self.G.A.rows), *factors)
        if sum(sp.count_ops(entry) for entry in forwards if not entry.is_Rational) > MOST_TRANSITION_OPERATIONS:
            raise too_large("the formulas would fill pages", "Take fewer steps, or give some symbols values")
        if to < since and len(pivot_columns(forwards)) < forwards.rows:
            raise LinearSystemError(
                "This Gramian runs time backwards, and A is singular. See `.to_origin` of `exact.controllability`, "
                "or `.constructible` of `exact.observability`."
            )
        return forwards if to >= since else inverse(forwards)

    def effect(self, kind: Kind, instant: sp.Expr) -> sp.Matrix:
        """Return how the input at one time moves the state, or the transpose of how the state shows in the output."""
        anchor, channels = self.end if kind.at_end else self.start, self.at(kind.channels(self.G), instant)
        if kind.dual:
            return self.transition(instant, anchor).T * channels
        return self.transition(anchor, instant + int(self.discrete)) * channels

    def side_by_side(self, kind: Kind) -> sp.Matrix:
        """Return the effects at the samples, the earliest first."""
        return sp.Matrix.hstack(*(self.effect(kind, i) for i in range(self.start, self.end)))

    def gramian(self, kind: Kind) -> sp.ImmutableMatrix:
        """Return a Gramian, and note its steps."""
        if not kind.channels(self.G).cols:
            W = sp.ImmutableMatrix.zeros(self.G.A.rows)
            self.steps = [step(f"There is no {'output' if kind.dual else 'input'} to add up.", (kind.name, W))]
            return W
        if self.discrete:
            M = self.side_by_side(kind)
            self.require_solvable(M)
            M, W = product(M), sp.ImmutableMatrix(product(M, M.T))
            anchor = "k₁" if kind.at_end else "k₀"
            term = f"Φ(k; {anchor})ᵀCᵀ" if kind.dual else f"Φ({anchor}; k + 1)B"
            span = f"from k₀ = {self.start} to just before k₁ = {self.end}"
            self.steps += [
                step(f"Set {term} side by side, for each k {span}.", ("M", M)),
                step("Multiply by the transpose, which sums over the steps.", (f"{kind.name} = MM^T", W)),
            ]
            return W
        self._require_finite(kind)
        tau = self.time.between
        if self.varies(kind):
            W = self._integrated(self.effect(kind, tau), self.start, self.end)
        else:  # in the time that has passed, or is left, the modes need no multiplying out
            elapsed = self.end - tau if kind.at_end else self.start + tau
            W = self._integrated(self.effect(kind, elapsed), sp.S.Zero, self.length)
        M = self.time.tidied(self.effect(kind, tau))
        formula = kind.formula.replace(r"\tau", written(tau, typeset=True))
        self.steps += [
            step("Form the factor of the integrand.", (f"M = {formula}", M), *self._ends()),
            step("Integrate MMᵀ from t₀ to t₁.", (kind.name, W)),
        ]
        return W

    def _ends(self) -> list[tuple[str, sp.Expr]]:
        """Say what t₀ and t₁ are, unless that is what the user calls them."""
        return [(name, end) for name, end in (("t_0", self.start), ("t_1", self.end)) if str(end) != name]

    def _integrated(self, M: sp.Matrix, start: sp.Expr, end: sp.Expr) -> sp.ImmutableMatrix:
        """Integrate MMᵀ term by term, as most products of modes come up in many entries."""
        tau, frozen = self.time.between, sp.Dummy()
        _require_few_products(M, tau)
        M = self.time.tidied(M)
        # The end may itself be written in t, which the integral takes for its upper limit.
        terms = [[terms_of(entry) if entry != 0 else [] for entry in row] for row in M.subs(t, frozen).tolist()]
        places = list(combinations_with_replacement(range(M.rows), 2))
        columns = {(i, j): list(zip(terms[i], terms[j], strict=True)) for i, j in places}

        @cache
        def integral(mode: sp.Expr) -> sp.Expr:
            mode = mode.replace(lambda x: x.is_Pow and isinstance(x.base, sp.Heaviside), lambda x: x.base)
            return self.time.accumulated(mode, start).subs({t: end, frozen: t}, simultaneous=True)

        W = sp.zeros(M.rows)
        for (i, j), pairs in columns.items():
            products = ((a * b).as_independent(tau, as_Add=False) for left, right in pairs for a in left for b in right)
            W[i, j] = sp.Add(*(weight.subs(frozen, t) * integral(mode) for weight, mode in products))
        W = self.time.tidied(W)
        return sp.ImmutableMatrix(*W.shape, lambda i, j: W[min(i, j), max(i, j)])

    def _require_finite(self, kind: Kind) -> None:
        """A primitive would step over a pole, and give a finite answer that is wrong."""
        if self.start.is_number and self.end.is_number:
            for entry in (*self.G.A, *kind.channels(self.G)):
                for part in (part for part in entry.atoms(sp.Pow, sp.tan) if part.free_symbols == {t}):
                    with suppress(NotImplementedError):
                        poles = sp.singularities(part, t, sp.Interval(self.start, self.end))
                        if isinstance(poles, sp.FiniteSet):
                            raise _infinite_at(min(poles))

    def require_solvable(self, M: sp.Matrix) -> None:
        """Refuse to eliminate a matrix whose rank goes by cases, or whose determinant would fill pages."""
        if M.has(sp.Heaviside, sp.Piecewise, sp.Max, sp.Min):
            raise LinearSystemError("The rank depends on whether a switch falls within the span. Give its ends values.")
        if len(M.free_symbols) > 1 or M.has(sp.Function, sp.E):
            longest = (max((len(terms_of(entry)) for entry in row), default=1) for row in M.tolist())
            if prod(longest) > MOST_DETERMINANT_TERMS:
                raise too_large("the formulas would fill pages", "Take fewer states or symbols")

    def notes(self, answer: sp.Matrix, divisors: list[sp.Expr]) -> list[Step]:
        """Return what an answer assumes. Of the `divisors`, those that only ask for a positive horizon are left out."""
        parameters = sp.Tuple(*self.G).free_symbols - {self.time.now}
        divisors = [x for x in divisors if x.free_symbols & parameters]
        notes = gathered(self.time.conditions(answer), divisors)
        if not self.length.is_positive:
            notes.append(step("The horizon is taken to be positive.", ("", Chain([self.length, 0], r"\gt"))))
        return notes


def _require_few_products(M: sp.Matrix, tau: sp.Symbol) -> None:
    """Count the modes of each entry. A wave is two, as it is two exponentials."""

    def count(entry: sp.Expr) -> int:
        modes = {term.as_independent(tau, as_Add=False)[1] for term in terms_of(entry) if term != 0}
        return sum(1 + mode.has(sp.sin, sp.cos) for mode in modes)

    columns = ([count(entry) for entry in column] for column in M.T.tolist())
    if sum(a * b for column in columns for a, b in combinations_with_replacement(column, 2)) > MOST_PRODUCTS:
        raise too_large("the Gramian would fill pages", "Take fewer states, or modal coordinates")


def _infinite_at(instant: sp.Expr) -> LinearSystemError:
    return LinearSystemError(f"The system has no finite value at the time {instant}. Choose a span without it.")


def _in_samples(horizon: Any, start: Any, dt: float) -> tuple[int, int]:
    """Count as the numeric tier does, for which 3 × 0.1 is three samples of 0.1 too."""
    times = exact_number(horizon, "horizon"), exact_number(start, "start")
    if not all(time.is_comparable for time in times):
        raise LinearSystemError("In discrete time, start and horizon must be whole numbers of samples.")
    span = as_horizon(float(times[0]), float(times[1]), dt)
    return round(span.length / dt), round(span.start / dt)
