"""Lyapunov's estimate of the region of attraction of an equilibrium."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_definite, as_matrix, as_numbers, as_state, as_whole_number
from ..display import Result, Row, counted, number
from ..errors import LinearSystemError
from ..limits import MOST_SAMPLES
from ..linalg.lyapunov import lyapunov
from ..models.linearization import Equilibrium
from ..models.nonlinear import NonlinearSystem
from .indirect import judge
from .level_search import Shells, largest_level, to_ellipsoid
from .operating_point import OperatingPoint, operating_point

SIMILAR = 25
"""The condition number of one P beside another, up to which they share their samples of f."""


@dataclass(frozen=True, eq=False, repr=False)
class RegionOfAttraction(Result):
    """The ellipsoid V = δxᵀPδx < `level` round the equilibrium `x`, in which V was found to decrease.

    `limiting_state` is on its boundary, where V stops decreasing or f has no value. It is None if no such state
    was found, and `level` is then the largest that was searched.
    """

    x: Array
    P: Array
    Q: Array
    level: float
    limiting_state: Array | None
    _shells: Shells

    def V(self, x: MatrixLike) -> float | Array:
        """Return δxᵀPδx for a state, or for each row of an array of states."""
        n, given = len(self.x), as_numbers(x, "x")
        one = given.ndim < 2 or (given.shape == (n, 1) and n > 1)
        offsets = (as_state(x, "x", n) if one else as_matrix(x, "x", None, n, "one for each state")) - self.x
        values = (offsets @ self.P * offsets).sum(axis=-1)
        return float(values) if one else values

    def contains(self, x: MatrixLike) -> bool | Array:
        """Tell whether a state is inside, or each row of an array of states. One outside may converge too."""
        return self.V(x) < self.level

    def boundary(self, points: int = 200) -> Array:
        """Return the ellipse V = level of a system with two states, as a closed curve with a row for each point."""
        if len(self.x) != 2:
            raise LinearSystemError(
                f"The boundary is a curve only in the plane, and this system has {counted(len(self.x), 'state')}. "
                "Use `contains`, or `P` and `level`."
            )
        angles = np.linspace(0, 2 * np.pi, as_whole_number(points, "points", 2, MOST_SAMPLES))
        return self.x + np.sqrt(self.level) * np.column_stack([np.cos(angles), np.sin(angles)]) @ to_ellipsoid(self.P)

    def with_weight(self, Q: MatrixLike) -> "RegionOfAttraction":
        """Return the estimate for another Q. It is much quicker than a new search, as it reuses the values of f."""
        return _estimate(self._shells.point, Q, self._shells)

    def _heading(self) -> str:
        found = (
            "V decreased at every state tried, out to this level, where the search ends"
            if self.limiting_state is None
            else "V decreased at every state tried below this level"
        )
        return f"Region of attraction δxᵀPδx < level: an estimate by numerical search, not a proof. {found}."

    def _rows(self) -> list[Row]:
        rows = [Row("P", self.P), Row("level", number(self.level, 5))]
        if self.limiting_state is None:
            return rows
        # The search finds it to about 4 digits of the ellipsoid's width along each state.
        widths = np.sqrt(self.level * (to_ellipsoid(self.P) ** 2).sum(axis=0))
        places = 2 - np.floor(np.log10(widths) + 1e-6).astype(int)
        return [*rows, Row("limited near x", np.array(list(map(np.round, self.limiting_state, places))))]


def region_of_attraction(
    sys: NonlinearSystem, x: MatrixLike | Equilibrium, u: MatrixLike | None = None, Q: MatrixLike | None = None
) -> RegionOfAttraction:
    """Estimate which states converge to an equilibrium, by the largest level set in which V = δxᵀPδx decreases.

    P solves AᵀP + PA + Q = 0, or AᵀPA - P + Q = 0, for the linearization. Q is I by default, and δx is the
    deviation from x. x and u are as for `linearize`. The true region is usually larger.

    The search samples f along rays, from 1e-6 to 1e6 times the larger of 1 and the equilibrium's size, and refines
    the failures that it meets. It can miss a narrow one, the more easily the more states there are.

    >>> region = region_of_attraction(NonlinearSystem(lambda x, u: -x + x**3, 1), 0)
    >>> round(region.level, 9), region.contains(0.99), region.contains(1.01)
    (0.5, True, False)
    """
    point = operating_point(sys, x, u)
    found = judge(point)
    if found.verdict != "asymptotically stable":
        raise LinearSystemError(
            "This estimate needs an asymptotically stable linearization, or no positive definite P exists. "
            + found.reason
        )
    return _estimate(point, np.eye(sys.n_states) if Q is None else Q, None)


def _estimate(point: OperatingPoint, Q: MatrixLike, shells: Shells | None) -> RegionOfAttraction:
    Q = as_definite(Q, "Q", len(point.x), "state", "V would not decrease in every direction")
    P = lyapunov(point.linearization.A, Q, point.sys.discrete)
    if shells is None or np.linalg.cond(to_ellipsoid(shells.shape) @ np.linalg.cholesky(P)) ** 2 > SIMILAR:
        shells = Shells(point, P)
    level, offset = largest_level(shells, P, Q)
    return RegionOfAttraction(point.x, P, Q, level, None if offset is None else point.x + offset, shells)
