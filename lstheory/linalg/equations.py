"""Linear equations Ax = b, with one solution, none or many."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .. import checks
from ..arrays import Array, MatrixLike
from ..display import Result, Row, counted, number
from ..errors import LinearSystemError
from ..tolerances import EPS, SEPARATION
from .bases import standard_basis
from .rank import ScaledSVD, scaled_svd
from .subspaces import listed, scaling_caveat


@dataclass(frozen=True, eq=False, repr=False)
class LinearSolution(Result):
    """The shortest `x` among those that bring Ax nearest to b. The others differ from it by a vector of the `kernel`.

    `projection` is Ax, the point of the range nearest to b, and `residual` is the vector b - Ax.
    `condition` is the condition number of A on its row space, in units that suit its rows and columns.
    """

    x: Array
    solutions: Literal["one", "none", "many"]
    projection: Array
    residual: Array
    kernel: Array
    rank: int
    condition: float
    _plain_rank: int

    def _heading(self) -> str:
        free = self.kernel.shape[1]
        if self.solutions == "one":
            text = "One solution: b is in the range of A, and the kernel holds only 0."
        elif self.solutions == "many":
            text = (
                f"Many solutions: b is in the range of A, and the kernel has dimension {free}. "
                "This x is the shortest, and adding any vector of the kernel gives another."
            )
        else:
            which = "the shortest of the many least-squares solutions" if free else "the least-squares solution"
            text = f"No solution: b is outside the range of A. This x is {which}: it brings Ax nearest to b."
        if self.condition > SEPARATION:
            digits = counted(round(-np.log10(EPS * self.condition)), "digit")
            text += f" The condition number is {number(self.condition, 1)}, so trust about {digits} of x at most."
        return text + scaling_caveat(self.rank, self._plain_rank)

    def _rows(self) -> list[Row]:
        vectors = {"x": self.x}
        if self.solutions == "none":
            vectors |= {"projection": self.projection, "residual": self.residual}
        graded = self.rank > self._plain_rank
        rows = [Row(name, listed(vector) if graded else vector[:, None]) for name, vector in vectors.items()]
        return rows + [Row("kernel", self.kernel)] * bool(self.kernel.size)


def solve_linear(A: MatrixLike, b: MatrixLike) -> LinearSolution:
    """Solve Ax = b, or come as near as possible: x = A⁺b minimizes |Ax - b|, and then |x|.

    There is a solution if [A b] has the rank of A, and only one if that is the number of unknowns. Ranks are decided
    as in `four_subspaces`, whatever the units of the equations and the unknowns.

    >>> fit = solve_linear([[1], [1]], [1, 3])
    >>> fit.solutions, fit.x.round(12), fit.residual.round(12)
    ('none', array([2.]), array([-1.,  1.]))
    """
    A = checks.as_matrix(A, "A")
    b = checks.as_matrix(b, "b", len(A), 1, "an entry for each row of A")[:, 0]
    svd = scaled_svd(A)
    inputs = svd.row_space()
    row_space, kernel = inputs[:, : svd.rank], standard_basis(inputs[:, svd.rank :])
    solvable = svd.rank == len(A) or scaled_svd(np.column_stack([A, b])).rank <= svd.rank
    if solvable:
        projection = b
    else:
        span = svd.range()
        projection = span @ (span.T @ b)
    with np.errstate(all="ignore"):
        x = _shortest(svd, row_space, projection)
        x += _shortest(svd, row_space, projection - A @ x)  # refinement gives the small entries their digits
    if not np.isfinite(x).all():
        raise LinearSystemError("x is too large for floating point. Choose other units for A or b.")
    if not kernel.size:  # an unknown that no equation feels is rounding error, and may be large in its own units
        terms = np.abs(A * x)
        x[(terms <= EPS * terms.sum(axis=1, keepdims=True)).all(axis=0)] = 0.0
    solutions: Literal["one", "none", "many"] = "none" if not solvable else "many" if kernel.size else "one"
    return LinearSolution(x, solutions, projection, b - projection, kernel, svd.rank, svd.condition, svd.plain_rank)


def _shortest(svd: ScaledSVD, row_space: Array, b: Array) -> Array:
    """Return the solution in the row space, for a b in the range."""
    x = svd.V @ (svd.U.T @ (b / svd.rows) / svd.sigma) / svd.columns
    return x if svd.rank == len(x) else row_space @ (row_space.T @ x)
