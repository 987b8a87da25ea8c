"""Hankel singular values and balanced truncation, by the square-root method.

See M. Tombs and I. Postlethwaite, Int. J. Control 46 (1987).
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, leading_signs, size_of
from ..checks import as_whole_number
from ..display import Result, Row, counted, number, the_modes_at
from ..errors import LinearSystemError
from ..linalg.bases import standard_basis
from ..linalg.graded_modes import by_time_scale, is_stiff
from ..linalg.lyapunov import gramian_root
from ..linalg.scaling import rescaled, state_scaling
from ..linalg.schur import real_schur
from ..linalg.spectrum import margins, unstable_modes
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..tolerances import EPS, ROUNDING, SYMMETRY, rank_tolerance
from .reduced_model import ReducedModel


@dataclass(frozen=True, eq=False, repr=False)
class BalancedRealization(Result):
    """A `system` whose two Gramians are both diag(`hankel_values`), less the states whose value is 0.

    `transform` is the Q of x = Qx̂, with Â = Q⁻¹AQ. If states were dropped it has that many fewer columns, and
    gives x up to a part that the output never sees.
    """

    system: StateSpace
    hankel_values: Array
    transform: Array

    def truncate(self, order: int) -> ReducedModel:
        """Keep the first `order` states. See `balanced_truncation`."""
        G, values = self.system, self.hankel_values
        r = min(as_whole_number(order, "order", 0, len(values)), G.n_states)
        reduced = StateSpace(G.A[:r, :r], G.B[:r], G.C[:, :r], G.D, G.dt)
        if unstable_modes(reduced.A, G.discrete).size:
            raise LinearSystemError(
                f"Order {r} cuts between Hankel singular values that are equal or lost in rounding "
                f"({number(values[r - 1])}), and the truncation is not stable. Choose another order."
            )
        dropped = values[r:]
        distinct = np.diff(dropped, prepend=np.inf) < -SYMMETRY * dropped
        return ReducedModel(reduced, 2 * float(dropped[distinct].sum()), "balanced")

    def least_error(self, order: int) -> float:
        """Return σ(order + 1): no stable model of that order, however it is found, has a smaller H∞ error."""
        r = as_whole_number(order, "order", 0, len(self.hankel_values))
        return float(self.hankel_values[r:].max(initial=0.0))

    def _heading(self) -> str:
        return f"Balanced realization with {counted(self.system.n_states, 'state')}"

    def _rows(self) -> list[Row]:
        return [Row("Hankel singular values", self.hankel_values)]


def balanced_realization(sys: SystemLike) -> BalancedRealization:
    """Return the coordinates of a stable system in which each state is as easy to reach as to see."""
    G = as_system(sys)
    units = state_scaling(G.A, G.B, G.C)
    A, B, C = rescaled(G.A, units), G.B / units[:, None], G.C * units
    form, T = real_schur(A), None
    if not G.discrete and is_stiff(form.modes, size_of(A)):
        A, B, C, T = by_time_scale(A, B, C)
        form = real_schur(A)
    if margins(form.modes, G.discrete).min(initial=np.inf) <= np.sqrt(EPS) * size_of(A):
        _require_stable(G, form.modes)
    reach, sight = gramian_root(form, B, G.discrete), gramian_root(form.transposed(), C.T, G.discrete)
    U, values, Vt = np.linalg.svd(sight.T @ reach)
    # Beside the terms of the product, since for G = 0 the largest value is rounding error too.
    noise = ROUNDING * (np.abs(sight.T) @ np.abs(reach)).max(initial=0.0)
    kept = values > noise
    left, right = sight @ U[:, kept] / np.sqrt(values[kept]), reach @ Vt[kept].T / np.sqrt(values[kept])
    signs = leading_signs(B.T @ left)
    left, right = _with_ties_settled(left * signs, right * signs, B, values[kept])
    system = StateSpace(left.T @ A @ right, left.T @ B, C @ right, G.D, G.dt)
    return BalancedRealization(system, values * kept, units[:, None] * (right if T is None else T @ right))


def _require_stable(G: StateSpace, computed: Array) -> None:
    """Look closely at modes that the Schur form puts near the boundary, or beyond it."""
    unstable = unstable_modes(G.A, G.discrete)
    if not unstable.size:
        unstable = computed[margins(computed, G.discrete) <= 0]
    if unstable.size:
        raise LinearSystemError(
            f"The Gramians exist only for an asymptotically stable system, but {the_modes_at(unstable)} "
            "not stable. Use `modal_truncation`, which keeps such modes, or stabilize the system first."
        )


def _with_ties_settled(left: Array, right: Array, B: Array, values: Array) -> tuple[Array, Array]:
    """States with equal values stay balanced under any rotation. Choose one by rule: the input's first."""
    steps = np.flatnonzero(-np.diff(values) > rank_tolerance(len(values)) * values[1:]) + 1
    if len(steps) + 1 >= len(values):
        return left, right
    both, driven = np.vstack([left, right]), B.T @ left
    both = np.vstack([driven * (size_of(both) / (size_of(driven) or 1.0)), both])
    both = np.hstack([standard_basis(tied) if tied.shape[1] > 1 else tied for tied in np.split(both, steps, axis=1)])
    left, right = np.split(both[len(driven) :], 2)
    return left, right


def hankel_singular_values(sys: SystemLike) -> Array:
    """Return the square roots of the eigenvalues of the Gramians' product, descending. A hidden mode gives 0.

    >>> hankel_singular_values((-1, 1, 4))
    array([2.])
    """
    return np.array(balanced_realization(sys).hankel_values)


def balanced_truncation(sys: SystemLike, order: int) -> ReducedModel:
    """Keep the `order` states with the largest Hankel singular values, or fewer if those are exact.

    The H∞ error is at most `.error_bound`: twice the sum of the distinct values that are dropped.
    """
    return balanced_realization(sys).truncate(order)
