"""Changes of coordinates, by hand, that part what can be reached and seen from what cannot."""

from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
import sympy as sp

from ..arrays import Array
from ..errors import LinearSystemError
from ..models.reading import SystemLike
from .elimination import kernel
from .krylov import Realization, constant_system
from .patience import patient
from .printing import Span
from .reading import ExactSystem
from .steps import Step, Worked, assumptions, step

KALMAN_PARTS = ("controllable and observable", "controllable only", "observable only", "neither")


@dataclass(frozen=True, repr=False)
class WorkedForm(Worked):
    """`value` is the (A, B, C, D) of the state x̂, where x = `transform` x̂. `sizes` are those of its blocks."""

    transform: sp.ImmutableMatrix
    sizes: tuple[int, ...]

    CLOSING_STEPS = 2

    @property
    def system(self) -> ExactSystem:
        """The same as `value`."""
        return self.value


def hatted(G: ExactSystem) -> list[tuple[str, Any]]:
    """Name the matrices of a system in new coordinates."""
    names = (r"\hat{A} = Q^{-1}AQ", r"\hat{B} = Q^{-1}B", r"\hat{C} = CQ")
    return [(name, M) for name, M in zip(names, G[:3], strict=True) if len(M)]


def _finished(G: Realization, title: str, steps: list[Step], Q: Array, sizes: dict[str, int]) -> WorkedForm:
    A, B, C = G.changed(Q)
    value, edges = G.written(A, B, C), pairwise(accumulate(sizes.values(), initial=0))
    blocks = {name: A[a:b, a:b] for name, (a, b) in zip(sizes, edges, strict=True) if a < b}
    modes = [(rf"\text{{{name}}}", G.modes(block), ":") for name, block in blocks.items()]
    steps += [
        step("Change to the coordinates x = Qx̂.", *hatted(value)),
        step("The characteristic polynomial of each diagonal block gives its modes.", *modes),
    ]
    return WorkedForm(title, value, steps, G.numbers.matrix(Q), tuple(sizes.values()), notes=assumptions(G.numbers))


@patient("standard_form")
def standard_form(sys: SystemLike, kind: str = "controllable", discrete: bool = False) -> WorkedForm:
    """Put the "controllable" states first, or the "observable" ones, so that A is block triangular.

    >>> standard_form(([[-1, 0], [0, -1]], [1, 1])).system.B.T
    Matrix([[1, 0]])
    """
    if not isinstance(kind, str) or kind not in ("controllable", "observable"):
        raise LinearSystemError(f'There is no kind {kind!r}. Choose "controllable" or "observable".')
    G, dual = Realization(*constant_system(sys, discrete)), kind == "observable"
    basis = G.krylov(dual).basis
    rank, completed = basis.shape[1], G.completed(basis)
    Q = G.inverse(completed.T) if dual else completed
    lines, name = ("rows", "Q⁻¹") if dual else ("columns", "Q")
    if rank == 0:
        reason = f"No state is {kind}, so any basis will do."
    elif rank == G.n:
        reason = f"Every state is {kind}, so the independent {lines} alone make {name}."
    else:
        reason = f"Start {name} with the independent {lines}, and complete it with unit vectors."
    inverse = [("Q^{-1}", G.numbers.matrix(completed.T))] * dual
    steps = [G.krylov_step(dual), step(reason, *inverse, ("Q", G.numbers.matrix(Q)))]
    return _finished(G, f"Standard form, with the {kind} part first", steps, Q, {kind: rank, f"un{kind}": G.n - rank})


@patient("kalman_decomposition")
def kalman_decomposition(sys: SystemLike, discrete: bool = False) -> WorkedForm:
    """Split the state in four: controllable and observable, controllable only, observable only, and neither.

    >>> kalman_decomposition(([[-1, 0], [0, -2]], [1, 0], [0, 1])).sizes
    (0, 1, 1, 0)
    """
    return kalman_working(Realization(*constant_system(sys, discrete)))


def kalman_working(G: Realization) -> WorkedForm:
    """Decompose a system that has been read."""
    numbers, sight = G.numbers, G.krylov(dual=True).basis.T
    reached, unseen = G.krylov().basis, kernel(numbers, sight)
    both = unseen @ kernel(numbers, kernel(numbers, reached.T).T @ unseen)
    first, last = G.independent(reached, both), G.independent(unseen, both)
    third = G.completed(np.hstack([first, both, last]))[:, first.shape[1] + unseen.shape[1] :]
    parts = [first, both, third, last]
    Q = np.hstack(parts)
    spans = {r"\mathcal{R}": reached, r"\mathcal{N}": unseen, r"\mathcal{R} ∩ \mathcal{N}": both}
    steps = [
        G.krylov_step(dual=False),
        G.krylov_step(dual=True),
        step(
            "The range of the first is the reachable subspace R, and the kernel of the second the unobservable one, N.",
            *((name, Span(numbers.matrix(basis))) for name, basis in spans.items()),
        ),
        step(
            "Q₂ is a basis of what they share. Q₁ extends it to one of R, and Q₄ to one of N. Q₃ completes the basis."
            + " A block that needs no column is left out." * any(not part.size for part in parts),
            *((f"Q_{i}", numbers.matrix(part)) for i, part in enumerate(parts, 1) if 0 < part.size < Q.size),
            ("Q", numbers.matrix(Q)),
        ),
    ]
    sizes = {name: part.shape[1] for name, part in zip(KALMAN_PARTS, parts, strict=True)}
    return _finished(G, "Kalman decomposition", steps, Q, sizes)
