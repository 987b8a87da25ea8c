"""Gramians by hand, on a finite horizon from the transition matrix, and on an infinite one from a Lyapunov equation."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from ..models.reading import SystemLike
from .elimination import eliminate
from .field import Field
from .krylov import Realization
from .lyapunov import lyapunov_working
from .notes import gathered
from .patience import patient
from .quadratic_forms import sign_of_form
from .reading import ExactSystem, exact_system
from .steps import Step, Worked, step
from .variables import in_terms_of, k, t
from .window import KINDS, Kind, Window


@dataclass(frozen=True, repr=False)
class WorkedGramian(Worked):
    """`value` is the Gramian, and it is true if its `rank` is full."""

    rank: int

    def __bool__(self) -> bool:
        return bool(self.rank == self.value.rows)

    @property
    def W(self) -> sp.ImmutableMatrix:
        """The same as `value`."""
        return self.value


@patient("gramian")
def gramian(sys: SystemLike, kind: str, horizon: Any = None, start: Any = 0, discrete: bool = False) -> WorkedGramian:
    """Return the "reachability", "controllability", "observability" or "constructibility" Gramian.

    It is taken from `start` to `start` + `horizon`, and the matrices may be written in `t`, or in `k`. For a model
    with a dt, both are multiples of it. Without a horizon it is over all time, which needs constant matrices. Then
    every mode must decay, or for the second and the fourth kind, which run time backwards, every mode must grow.

    >>> gramian((-1, 1), "reachability").value
    Matrix([[1/2]])
    """
    if not isinstance(kind, str) or kind not in KINDS:
        raise LinearSystemError(f"There is no kind {kind!r}. Choose from {', '.join(map(repr, KINDS))}.")
    if horizon is None:
        return _over_all_time(*exact_system(sys, discrete), kind)
    window, which = Window(sys, horizon, start, discrete), KINDS[kind]
    W, G = window.gramian(which), window.G
    if window.discrete:
        rank, divisors = _rank(window, window.side_by_side(which))
    elif window.varies(which):
        rank, divisors = _rank(window, W)
    else:
        rank, divisors = _krylov_rank(G, which)
    steps = _with_rank(window.steps, rank, W.rows)
    return WorkedGramian(f"The {kind} Gramian", W, steps, rank, notes=window.notes(W, divisors))


def _with_rank(steps: list[Step], rank: int, n: int) -> list[Step]:
    """Add the rank to the step that shows the Gramian."""
    *earlier, last = steps
    return [*earlier, Step(f"{last.reason} The Gramian has rank {rank} of {n}.", last.equations)]


def _rank(window: Window, M: sp.Matrix) -> tuple[int, list[sp.Expr]]:
    """Return the rank, and what it assumes not to be zero."""
    if M.has(sp.Float, sp.Integral):
        raise LinearSystemError("The Gramian has no closed form, so its rank is unknown. Use the numeric `gramian`.")
    window.require_solvable(M)
    numbers = Field(M)
    return len(eliminate(numbers, numbers.array(M)).pivots), numbers.divisors


def _krylov_rank(G: ExactSystem, kind: Kind) -> tuple[int, list[sp.Expr]]:
    """Do the same for constant matrices, where the rank is that of a Krylov matrix."""
    A, B = G.A.T if kind.dual else G.A, kind.channels(G)
    pair = Realization(ExactSystem(A, B, A[:0, :], B[:0, :]), discrete=False)
    return len(pair.krylov().pivots), pair.numbers.divisors


def _over_all_time(G: ExactSystem, discrete: bool, name: str) -> WorkedGramian:
    kind, time = KINDS[name], k if discrete else t
    if in_terms_of(sp.Tuple(G.A, kind.channels(G)), time).has(time):
        raise LinearSystemError(f"{time} stands for time, and a time-varying system needs a `horizon`.")
    rank, divisors = _krylov_rank(G, kind)
    A, B, sign = G.A if kind.dual else G.A.T, kind.channels(G), -1 if kind.backwards else 1
    # With I in the place of BBᵀ, the solution is positive definite exactly when the integral converges.
    test = lyapunov_working(A, sign * sp.eye(A.rows), discrete, "", "P")
    converges = test is not None and sign_of_form(test.value, "P").is_positive
    needed = "every mode grows, as it runs time backwards" if kind.backwards else "the system is asymptotically stable"
    if converges is False:
        raise LinearSystemError(f"The {name} Gramian over all time is taken only if {needed}. Give a finite `horizon`.")
    first, second, source = ("A^T", "A", "C^TC") if kind.dual else ("A", "A^T", "BB^T")
    left = f"{first}W{second} - W" if discrete else f"{first}W + W{second}"
    working = lyapunov_working(A, sign * B * B.T, discrete, f"{left} {'-' if kind.backwards else '+'} {source}", "W")
    assert working is not None  # the test had the same left side
    notes = gathered(working.notes, divisors)
    notes += [step(f"This is the Gramian only if {needed}.")] * (converges is None)
    steps = _with_rank(working.steps, rank, A.rows)
    return WorkedGramian(f"The {name} Gramian over all time", working.value, steps, rank, notes=notes)
