"""Controllability and observability by hand, from the matrices [B AB …] and [C; CA; …]."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ..arrays import Array
from ..errors import LinearSystemError
from ..models.reading import SystemLike
from .algebra import powers_of, resolvent
from .elimination import eliminate, kernel, solved
from .equations import listed
from .factorization import as_product, irreducible
from .field import Field
from .limits import require_small
from .patience import patient, too_large
from .printing import Product, Span
from .reading import ExactSystem, exact_system
from .steps import Step, Worked, assumptions, step
from .variables import unused

MOST_KRYLOV_TERMS = 200
"""The limit on the terms of a matrix, beyond the first of each entry, times the number of symbols."""

WEAKER_VERDICTS = {
    (False, True): "Yet every column of Aⁿ is in that subspace, so the pair is controllable to the origin.",
    (False, False): "A column of Aⁿ is outside that subspace, so the pair is not controllable to the origin either.",
    (True, True): "Yet Aⁿ takes all of that subspace to 0, so the pair is constructible.",
    (True, False): "Aⁿ does not take all of that subspace to 0, so the pair is not constructible either.",
}
"""For a discrete pair of less than full rank, by whether the test is the dual one, and whether it is passed."""


def require_constant(matrices: Iterable[sp.Matrix], discrete: bool, instead: str) -> None:
    """Refuse matrices written in the time. To freeze it would give a wrong verdict."""
    time = "k" if discrete else "t"
    if any(symbol.name == time for M in matrices for symbol in M.free_symbols):
        raise LinearSystemError(
            f"This method is for constant matrices, and {time} stands for time. For a time-varying system, "
            f"use `{instead}`. If {time} is a parameter, give it another name."
        )


def constant_system(sys: SystemLike, discrete: bool) -> tuple[ExactSystem, bool]:
    """Read a time-invariant system, as `exact_system` does."""
    G, discrete = exact_system(sys, discrete)
    require_constant(G, discrete, "exact.gramian")
    require_small(G.A.rows, G.A, G.C)
    return G, discrete


class Krylov(NamedTuple):
    """[B AB … Aⁿ⁻¹B], or the transpose of [C; CA; …]. Its `pivots` are the columns independent of all before them."""

    matrix: Array
    pivots: list[int]

    @property
    def basis(self) -> Array:
        """The independent columns."""
        return self.matrix[:, self.pivots]

    @property
    def groups(self) -> list[list[int]]:
        """The pivots of each input, or of each output."""
        channels = self.matrix.shape[1] // len(self.matrix)
        return [[j for j in self.pivots if j % channels == i] for i in range(channels)]


class Realization:
    """A system's matrices as arrays of one field."""

    def __init__(self, G: ExactSystem, discrete: bool) -> None:
        if not G.A.rows:
            raise LinearSystemError("There is nothing to work: the system needs a state.")
        self.discrete, self.n, self.numbers = discrete, G.A.rows, Field(*G)
        self.A, self.B, self.C = map(self.numbers.array, G[:3])
        self.D, self.variable = G.D, unused("z" if discrete else "s", *G)
        self._krylov: dict[bool, Krylov] = {}

    def powers(self, dual: bool = False) -> Array:
        """Return [B AB … Aⁿ⁻¹B], or the transpose of [C; CA; …] if `dual`."""
        A, blocks = (self.A.T, [self.C.T]) if dual else (self.A, [self.B])
        while len(blocks) < self.n:
            blocks.append(A @ blocks[-1])
        return np.hstack(blocks)

    def krylov(self, dual: bool = False) -> Krylov:
        """Return the same matrix with its pivots."""
        if dual not in self._krylov:
            M = self.powers(dual)
            self.require_short(M)
            assumed = list(self.numbers.divisors)
            done = eliminate(self.numbers, M)
            if len(done.pivots) == self.n:  # only the determinant of those columns matters, and not each pivot
                self.numbers.divisors = assumed
                self.numbers.assume_nonzero(np.prod(done.rows[range(self.n), done.pivots]))
            self._krylov[dual] = Krylov(M, done.pivots)
        return self._krylov[dual]

    def require_short(self, M: Array) -> None:
        """Judge by a matrix how long the formulas of its elimination will be. Those of a sparse model stay short."""
        if self.numbers.has_symbols:
            terms = sum(len(x.numer) + len(x.denom) - 2 for x in M.flat if x)
            if terms * len(self.numbers.domain.symbols) > MOST_KRYLOV_TERMS:
                raise too_large("the formulas would fill pages", "Give some symbols values")

    def independent(self, M: Array, after: Array | None = None) -> Array:
        """Return the columns of M that are independent of those to their left, and of the independent ones `after`."""
        known = M[:, :0] if after is None else after
        pivots = eliminate(self.numbers, np.hstack([known, M])).pivots
        return M[:, [j - known.shape[1] for j in pivots[known.shape[1] :]]]

    def completed(self, basis: Array) -> Array:
        """Add unit vectors to independent columns, the last ones first, until they are a basis."""
        return np.hstack([basis, self.independent(self.numbers.identity(self.n)[:, ::-1], basis)[:, ::-1]])

    def inverse(self, M: Array) -> Array:
        """Invert a matrix that is known to be nonsingular."""
        assumed = list(self.numbers.divisors)
        inverse = solved(self.numbers, M, self.numbers.identity(len(M)))
        self.numbers.divisors = assumed  # in lowest terms, it holds even where a pivot on the way is zero
        return inverse

    def changed(self, Q: Array) -> tuple[Array, Array, Array]:
        """Return Q⁻¹AQ, Q⁻¹B and CQ."""
        inverse = self.inverse(Q)
        return inverse @ self.A @ Q, inverse @ self.B, self.C @ Q

    def written(self, A: Array, B: Array, C: Array) -> ExactSystem:
        """Return a realization with this D, in SymPy's matrices."""
        return ExactSystem(self.numbers.matrix(A), self.numbers.matrix(B), self.numbers.matrix(C), self.D)

    def modes(self, block: Array) -> Product:
        """Lay out the characteristic polynomial of a block, in factors."""
        return as_product(self.numbers, irreducible(self.numbers, resolvent(self.numbers, block)[1]), self.variable)

    def krylov_step(self, dual: bool) -> Step:
        """Return the step that forms the matrix, and finds its rank."""
        M, pivots = self.krylov(dual)
        kind, noun = ("observability", "row") if dual else ("controllability", "column")
        if not M.size:
            return step(f"There is no {'output' if dual else 'input'}, so the {kind} matrix is empty, of rank 0.")
        reason = f"Form the {kind} matrix. Its rank is {len(pivots)}."
        if pivots and M.shape[1] > len(pivots):
            reason += f" Keep each {noun} that adds a new direction, going in order: {listed(noun, pivots)}."
        name = r"\mathcal{O}" if dual else r"\mathcal{C}"
        return step(reason, (name, self.numbers.matrix(M.T if dual else M)))


@dataclass(frozen=True, repr=False)
class WorkedRank(Worked):
    """True if the Krylov `matrix` has full rank. `value` is that rank, and `indices` its share for each channel.

    The columns of `basis` span the reachable subspace, or the row space of the observability matrix.
    Those of `lost` span its orthogonal complement.
    """

    matrix: sp.ImmutableMatrix
    basis: sp.ImmutableMatrix
    lost: sp.ImmutableMatrix
    indices: tuple[int, ...]

    def __bool__(self) -> bool:
        return not self.lost.cols

    @property
    def dimension(self) -> int:
        """The rank."""
        return int(self.value)


@dataclass(frozen=True, repr=False)
class WorkedControllability(WorkedRank):
    """`to_origin` tells whether every state can be driven to 0. Only in discrete time is that the weaker property."""

    to_origin: bool


@dataclass(frozen=True, repr=False)
class WorkedObservability(WorkedRank):
    """`lost` spans the unobservable subspace. It is `constructible` if the past outputs fix the present state."""

    constructible: bool


@patient("controllability")
def controllability(sys: SystemLike, discrete: bool = False) -> WorkedControllability:
    """Find the rank and the range of [B AB … Aⁿ⁻¹B]. In discrete time, full rank is reachability.

    >>> controllability(([[0, 1], [0, 0]], [1, 0])).basis.T
    Matrix([[1, 0]])
    """
    G = Realization(*constant_system(sys, discrete))
    fields, to_origin = _rank_test(G, dual=False)
    return WorkedControllability("The controllability matrix", to_origin=to_origin, **fields)


@patient("observability")
def observability(sys: SystemLike, discrete: bool = False) -> WorkedObservability:
    """Find the rank and the kernel of [C; CA; …; CAⁿ⁻¹].

    >>> observability(([[0, 1], [0, 0]], [0, 1], [0, 1])).lost.T
    Matrix([[1, 0]])
    """
    G = Realization(*constant_system(sys, discrete))
    fields, constructible = _rank_test(G, dual=True)
    return WorkedObservability("The observability matrix", constructible=constructible, **fields)


def _rank_test(G: Realization, dual: bool) -> tuple[dict[str, Any], bool]:
    """Return the fields of a `WorkedRank`, and whether the weaker property holds."""
    numbers, krylov = G.numbers, G.krylov(dual)
    rank, basis = len(krylov.pivots), numbers.matrix(krylov.basis)
    lost = numbers.matrix(kernel(numbers, krylov.basis.T) if rank < G.n else krylov.basis[:, :0])
    full = "observable" if dual else "reachable" if G.discrete else "controllable"
    steps, weaker = [G.krylov_step(dual)], rank == G.n
    short = f"The rank is less than {G.n}, so the pair is not {full}."
    if rank == G.n:
        steps.append(step(f"The rank is the number of states, so the pair is {full}."))
    elif dual:
        steps.append(step(f"{short} The states in this subspace give no output.", (r"\ker\,\mathcal{O}", Span(lost))))
    else:
        reached = (r"\operatorname{range}\,\mathcal{C}", Span(basis))
        steps.append(step(f"{short} Only this subspace can be reached.", reached))
    if rank < G.n and G.discrete:
        power = powers_of(numbers, G.A, G.n + 1)[-1]
        weaker = not G.independent(power.T if dual else power, krylov.basis).size
        steps.append(step(WEAKER_VERDICTS[dual, weaker], (f"A^{{{G.n}}}", numbers.matrix(power))))
    fields = {
        "value": rank,
        "steps": steps,
        "matrix": numbers.matrix(krylov.matrix.T if dual else krylov.matrix),
        "basis": basis,
        "lost": lost,
        "indices": tuple(map(len, krylov.groups)),
        "notes": assumptions(numbers),
    }
    return fields, weaker
