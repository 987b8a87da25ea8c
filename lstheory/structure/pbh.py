"""The Popov-Belevitch-Hautus test: which modes the input misses, and which the output."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, frozen, size_of, unit_columns
from ..display import LARGEST_SHOWN, Result, counted, inline_matrix, modes, number
from ..errors import LinearSystemError
from ..linalg.distinct import gathered_eigenvalues
from ..linalg.echelon import echelon_basis
from ..linalg.graded_modes import graded_modes
from ..linalg.graded_staircase import GradedStaircase
from ..linalg.repeated import CLEAR_GAP
from ..linalg.scaling import balancing, rescaled
from ..linalg.spectrum import in_order
from ..linalg.staircase import is_reordering, staircase
from ..models.reading import SystemLike, as_system
from ..tolerances import POLE_MATCH, ROUNDING

COLUMNS = ("λ", "rank [λI - A, B]", "margin", "left eigenvector", "rank [λI - A; C]", "margin", "right eigenvector")


@dataclass(frozen=True, eq=False, repr=False)
class PBHTest(Result):
    """For each of the distinct `eigenvalues`, the ranks of [λI - A, B] and of [λI - A; C].

    The rows w of `left_eigenvectors[i]` have wA = λw and wB = 0, and the columns v of `right_eigenvectors[i]` have
    Av = λv and Cv = 0. There is one for each rank that is lost. A margin is the matrix's n-th singular value, once the
    states are balanced and A and each input or output have size 1: the relative change that would lose the mode.
    """

    eigenvalues: Array
    controllability_ranks: tuple[int, ...]
    controllability_margins: Array
    left_eigenvectors: tuple[Array, ...]
    observability_ranks: tuple[int, ...]
    observability_margins: Array
    right_eigenvectors: tuple[Array, ...]

    def _heading(self) -> str:
        if not self.eigenvalues.size:
            return "PBH test with no states: there is no mode to lose"
        uncontrollable, unobservable = (
            modes(self.eigenvalues[np.array(ranks) < len(self.right_eigenvectors[0])])
            for ranks in (self.controllability_ranks, self.observability_ranks)
        )
        states = counted(len(self.right_eigenvectors[0]), "state")
        return f"PBH test with {states}. Uncontrollable: {uncontrollable}. Unobservable: {unobservable}."

    def _table(self) -> list[list[str]]:
        rows = [
            [
                number(value),
                *_cells(self.controllability_ranks[i], self.controllability_margins[i], self.left_eigenvectors[i], ""),
                *_cells(self.observability_ranks[i], self.observability_margins[i], self.right_eigenvectors[i].T, "ᵀ"),
            ]
            for i, value in enumerate(self.eigenvalues)
        ]
        return [list(COLUMNS), *rows] if rows else []

    def __repr__(self) -> str:
        table = self._table()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        return "\n".join([self._heading(), *(f"  {'   '.join(map(str.ljust, row, widths))}".rstrip() for row in table)])

    def _repr_markdown_(self) -> str:
        # Markdown would close up the two spaces that part a vector's entries.
        lines = ["| " + " | ".join(row).replace("-", "−").replace("  ", ", ") + " |" for row in self._table()]
        if lines:
            lines.insert(1, "|:-:" * len(COLUMNS) + "|")
        return "\n".join([self._heading(), "", *lines]).strip()


def _cells(rank: int, margin: float, vectors: Array, mark: str) -> list[str]:
    shown = vectors.size and vectors.shape[1] <= LARGEST_SHOWN
    return [str(rank), number(margin, 2), inline_matrix(vectors, 4) + mark if shown else "…" * bool(vectors.size)]


def pbh_test(sys: SystemLike) -> PBHTest:
    """Find the rank of [λI - A, B] and of [λI - A; C] at each eigenvalue. Below n, a mode at λ is lost.

    The staircase forms decide, so the answer is that of `controllability` and `observability`. The rank falls by the
    number of lost eigenvectors, which is less than the number of lost states if those form a Jordan chain.

    >>> test = pbh_test(([[1, 1], [0, 1]], [1, 0], [1, 0]))
    >>> test.controllability_ranks, test.left_eigenvectors[0].tolist(), test.observability_ranks
    ((1,), [[0.0, 1.0]], (2,))
    """
    G = as_system(sys)
    A = rescaled(G.A, balancing(G.A))
    gathered = gathered_eigenvalues(A, size_of(A))
    if graded := graded_modes(G.A, gathered):
        gathered = in_order(graded[0])
    values = np.array(list(dict.fromkeys(gathered)), complex)
    input_ranks, input_margins, left = _one_side(G.A, G.B, values)
    output_ranks, output_margins, right = _one_side(G.A.T, G.C.T, values)
    return PBHTest(values, input_ranks, input_margins, tuple(w.T for w in left), output_ranks, output_margins, right)


def _one_side(A: Array, B: Array, values: Array) -> tuple[tuple[int, ...], Array, tuple[Array, ...]]:
    """Return the ranks, the margins, and columns w with Aᵀw = λw and Bᵀw = 0."""
    n, form = len(A), staircase(A, B)
    scale = size_of(form.A) or 1.0
    witnesses = [np.zeros((n, 0))] * len(values)
    for part in form.lost_parts:
        for mode, copies in zip(*np.unique(part.modes, return_counts=True), strict=True):
            i = int(np.abs(values - mode).argmin())
            if abs(values[i] - mode) > POLE_MATCH * scale or witnesses[i].size:
                raise LinearSystemError(
                    f"Floating point cannot tell the lost mode at {number(mode, 4)} from the other eigenvalues of A "
                    "near it. `controllability(sys)` and `observability(sys)` do not need to, and list the lost modes."
                )
            shifted = part.block.T - (mode if mode.imag else mode.real) * np.eye(len(part.block))
            _, sigma, Vh = np.linalg.svd(shifted)
            count = int(np.clip((sigma <= CLEAR_GAP * part.error).sum(), 1, copies))
            basis, pivots = echelon_basis(part.rows.T @ Vh[-count:].conj().T)
            witnesses[i] = basis / form.units[:, None] * form.units[pivots]
    size, inputs = np.linalg.norm(form.A, 2) if form.A.any() else 1.0, unit_columns(form.B)[0]
    inputs = inputs / np.maximum(np.linalg.norm(inputs, axis=0), 1.0)
    margins = [
        0.0 if w.size else np.linalg.norm(np.hstack([(value * np.eye(n) - form.A) / size, inputs]), -2)
        for value, w in zip(values, witnesses, strict=True)
    ]
    for value, w, margin in zip(values, witnesses, margins, strict=True):
        if margin <= ROUNDING and not w.size and not (is_reordering(form.Z) or isinstance(form, GradedStaircase)):
            raise LinearSystemError(
                f"Floating point cannot tell whether the mode at {number(value, 4)} is lost: the staircase form keeps "
                "it, but a change as small as rounding error would lose it. Use better-conditioned coordinates, "
                "or exact entries and `lstheory.exact`."
            )
    return tuple(n - w.shape[1] for w in witnesses), np.array(margins), tuple(map(frozen, witnesses))
