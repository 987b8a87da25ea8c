"""Which modes the input reaches, decided one mode at a time in long decimals, for entries that span many decades.

If det(sI - A) = f(s)q(s), where f holds one mode's copies, then q(A) removes every other mode. So the rank of
q(A)[B, AB, …] is the number of those copies that are reached, and no fast mode swamps a slow one.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..tolerances import ROUNDING
from .decimals import characteristic, margin, powers_of, projected_out, spanning
from .graded_modes import linked, mode_filter, moves
from .long_polynomials import roots_of

PLAINLY_REACHED = 1e-11
"""A mode is reached if it would take a larger relative change in the entries to hide it."""

PLAINLY_HIDDEN = ROUNDING / 4
"""A mode is hidden if a smaller change would do. In between, the staircase form decides."""

APART = 200
"""Modes are taken one at a time if they lie this many times further apart than the nudges move them."""


@dataclass(frozen=True)
class ModeGroup:
    """Modes that belong together: their number, q(A), and a basis of what is reached, with a margin for each vector."""

    size: int
    filter: Array
    reached: list[Array]
    margins: list[float]

    def rank(self, tolerance: float) -> int:
        """Count the modes that no relative change of `tolerance` in the entries would hide."""
        return sum(each > tolerance for each in self.margins)

    def lost_rows(self, tolerance: float) -> Array:
        """Return a stack of orthogonal rows w that A maps among themselves, with wB = 0."""
        rank = self.rank(tolerance)
        rows = spanning(self.filter, self.size if rank < self.size else 0)
        if not 0 < rank < self.size:
            return rows
        lengths = (rows * rows).sum(axis=2)[:, None]
        shadows = (np.stack(self.reached[:rank], axis=1) @ rows.swapaxes(1, 2) / lengths) @ rows
        for direction in spanning(shadows, rank).swapaxes(0, 1):
            rows = projected_out(rows, direction)
        return spanning(rows, self.size - rank)


def mode_groups(A: Array, B: Array) -> list[ModeGroup]:
    """Sort the modes of a stack of pairs into groups, and climb a staircase in each."""
    powers = powers_of(A)
    p = characteristic(powers)
    roots = [roots_of(each) for each in p]
    groups = []
    for members in linked(roots[0].real + 1j * np.abs(roots[0].imag), APART * moves(roots)):
        only_these, size = mode_filter(powers, p, roots[0][members]), int(members.sum())
        groups.append(ModeGroup(size, only_these, *_climb(A, (only_these @ B).swapaxes(1, 2), size)))
    return groups


def _climb(A: Array, waiting: Array, size: int) -> tuple[list[Array], list[float]]:
    """Take the best determined of the `waiting` rows, and let A times it wait in its place."""
    reached, margins = list[Array](), list[float]()
    while len(reached) < size and waiting.shape[1]:
        found = [margin(row) for row in waiting.swapaxes(0, 1)]
        best = int(np.argmax(found))
        if found[best] <= PLAINLY_HIDDEN:
            break
        reached.append(waiting[:, best].copy())
        margins.append(min([found[best], *margins]))
        if len(reached) < size:
            waiting[:, best] = (A @ reached[-1][:, :, None])[:, :, 0]
            for direction in reached:
                waiting = projected_out(waiting, direction)
    return reached, margins


def searched_indices(A: Array, B: Array) -> tuple[int, ...]:
    """Count, for each input of a stack, its columns in [B, AB, …] that are plainly independent of all earlier ones."""
    basis, indices, live = list[Array](), [0] * B.shape[2], dict(enumerate(B.transpose(2, 0, 1)[:, :, None]))
    while live:
        for i, row in list(live.items()):
            for direction in basis:
                row = projected_out(row, direction)
            if margin(row) <= PLAINLY_REACHED:
                del live[i]
                continue
            basis.append(row[:, 0])
            live[i] = row @ A.swapaxes(1, 2)
            indices[i] += 1
    return tuple(indices)


def deciding_tolerance(plain: int, possible: int, found: int) -> float | None:
    """Return the tolerance that gives the count nearest to what a staircase `found`, or None to let that stand."""
    return PLAINLY_REACHED if plain >= found else PLAINLY_HIDDEN if possible <= found else None
