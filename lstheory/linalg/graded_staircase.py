"""The staircase form of a pair whose entries span many decades, found one mode at a time."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, unit_columns
from .decimals import as_decimals, as_floats, binary_size, enough_digits, nudged, projected_out, spanning, unit_rows
from .graded import has_strays, is_affordable
from .graded_modes import modes_with_errors
from .modal_reach import PLAINLY_HIDDEN, PLAINLY_REACHED, deciding_tolerance, mode_groups
from .scaling import rescaled, state_scaling
from .spectrum import in_order, margins
from .staircase_form import LostPart, Staircase


@dataclass(frozen=True)
class GradedStaircase(Staircase):
    """The same for entries that span many decades, where each lost mode has an error of its own.

    `pair` is (A, B) in the `units`, before Z has mixed its large entries with its small ones.
    """

    pair: tuple[Array, Array]
    parts: list[LostPart]

    @property
    def lost_parts(self) -> list[LostPart]:
        """What the input cannot reach, in parts that share no mode."""
        return self.parts

    @property
    def lost_modes(self) -> Array:
        """The eigenvalues of `lost_block`, with the copies of a repeated one equal."""
        return self._lost_where(lambda part: np.ones(len(part.modes), bool))

    gathered_lost_modes = lost_modes

    def lost_unstable(self, discrete: bool) -> Array:
        """Return the lost modes that do not decay by more than their own error."""
        return self._lost_where(lambda part: margins(part.modes, discrete) <= part.error)

    def lost_on_boundary(self, discrete: bool) -> Array:
        """Return the lost modes that lie on the stability boundary."""
        return self._lost_where(lambda part: np.abs(margins(part.modes, discrete)) <= part.error)

    def _lost_where(self, test: Callable[[LostPart], Array]) -> Array:
        return in_order(np.array([mode for part in self.parts for mode in part.modes[test(part)]]))


def stray_caveat(A: Array, B: Array, form: Staircase, discrete: bool) -> str:
    """Say so if the verdict in the `form` would change were the entries that look like rounding error meant."""
    if form.dimension == len(A) or not (is_affordable(A) and has_strays(A, B)):
        return ""
    units = state_scaling(A, B)
    meant = mode_by_mode(rescaled(A, units), B / units[:, None], units, form.dimension) or form
    if meant.dimension > form.dimension:
        change = f"the dimension is {meant.dimension}"
    elif form.lost_unstable(discrete).size and not meant.lost_unstable(discrete).size:
        change = "every lost mode decays"
    else:
        return ""
    return f"Entries over 12 decades below the largest are taken for rounding error. If they are meant, {change}."


def mode_by_mode(A: Array, B: Array, units: Array, found: int) -> GradedStaircase | None:
    """Judge each entry beside its own size. Return None if that leaves room for the dimension that was `found`."""
    n, rate, inputs = len(A), binary_size(A), unit_columns(B)[0]
    with enough_digits(A, inputs):
        a, b = nudged(A / rate, inputs)
        groups = mode_groups(a, b)
        plain, possible = (sum(group.rank(each) for group in groups) for each in (PLAINLY_REACHED, PLAINLY_HIDDEN))
        if (tolerance := deciding_tolerance(plain, possible, found)) is None:
            return None
        lost = [rows for group in groups if (rows := group.lost_rows(tolerance)).size]
        parts = [_lost_part(a, rows, rate) for rows in lost]
        dimension = n - sum(len(part.rows) for part in parts)
        hidden = spanning(np.hstack([a[:, :0], *lost])[:1], n - dimension)
        axes = as_decimals(np.eye(n))[None]
        for direction in hidden.swapaxes(0, 1):
            axes = projected_out(axes, direction)
        Z = unit_rows(np.vstack([spanning(axes, dimension)[0], hidden[0]])).T
    return GradedStaircase(Z.T @ A @ Z, Z.T @ B, Z, units, dimension, (A, B), parts)


def _lost_part(A: Array, rows: Array, rate: float) -> LostPart:
    squares = (rows * rows).sum(axis=2)
    block, lengths = rows @ A @ rows.swapaxes(1, 2) / squares[:, None], np.sqrt(as_floats(squares[0]))
    modes, errors = modes_with_errors(block)
    return LostPart(
        unit_rows(rows[0]), rate * rescaled(as_floats(block[0]), lengths), rate * modes, rate * errors.max()
    )
