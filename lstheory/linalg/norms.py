"""Norms of vectors, and the norms of matrices that they induce."""

from dataclasses import dataclass
from numbers import Real

import numpy as np

from .. import checks
from ..arrays import Array, MatrixLike, leading_signs
from ..display import Result, Row
from ..errors import LinearSystemError
from ..tolerances import ROUNDING
from .bases import singular_directions

FORMULAS = {
    1.0: "the largest column sum of absolute values",
    2.0: "the largest singular value",
    np.inf: "the largest row sum of absolute values",
}


@dataclass(frozen=True, eq=False, repr=False)
class InducedNorm(Result):
    """The largest gain of A in the `p`-norm, and a `direction`, of norm 1, that has it."""

    value: float
    direction: Array
    p: float

    def _heading(self) -> str:
        return f"The induced {f'{self.p:g}'.replace('inf', '∞')}-norm: {FORMULAS[self.p]}."

    def _rows(self) -> list[Row]:
        return [Row("value", self.value), Row("direction", self.direction[:, None])]


def vector_norm(x: MatrixLike, p: float = 2) -> float:
    """Return ‖x‖ₚ = (Σ|xᵢ|ᵖ)^(1/p) for p ≥ 1. For p = `np.inf` it is the largest |xᵢ|.

    >>> [vector_norm([3, -4], p) for p in (1, 2, np.inf)]
    [7.0, 5.0, 4.0]
    """
    sizes, p = np.abs(checks.as_numbers(x, "x", complex_allowed=True)), _as_order(p)
    if sizes.squeeze().ndim > 1:
        raise LinearSystemError(f"x must be a vector, not of shape {sizes.shape}. For a matrix, see `induced_norm`.")
    largest = float(sizes.max(initial=0.0))
    if p == 1 or not largest:
        return float(sizes.sum())
    return largest * float(np.linalg.norm(sizes.ravel() / largest, p))  # so that no power overflows


def induced_norm(A: MatrixLike, p: float = 2) -> InducedNorm:
    """Return the largest ‖Ax‖ₚ over ‖x‖ₚ = 1, and an x that attains it, for p = 1, 2 or `np.inf`.

    >>> gain = induced_norm([[1, -2], [3, 1]], 1)
    >>> gain.value, gain.direction
    (4.0, array([1., 0.]))
    """
    A, p = checks.as_matrix(A, "A"), _as_order(p)
    if p not in FORMULAS:
        raise LinearSystemError(f"An induced norm has a formula only for p = 1, 2 or np.inf, but p is {p:g}.")
    if not A.size:
        raise LinearSystemError("A is empty, so it has no gain.")
    if p == 2:
        directions, sigma = singular_directions(A.T)
        return InducedNorm(float(sigma[0]), directions[:, 0], p)
    sums = np.abs(A).sum(axis=0 if p == 1 else 1)
    best = np.argmax(sums >= (1 - ROUNDING) * sums.max())
    direction = (np.arange(len(sums)) == best) * 1.0 if p == 1 else np.where(A[best] < 0, -1.0, 1.0)
    return InducedNorm(float(sums.max()), direction * leading_signs(direction[:, None]), p)


def _as_order(p: object) -> float:
    if not isinstance(p, Real) or isinstance(p, bool) or not float(p) >= 1:
        raise LinearSystemError(
            f"p must be a number of at least 1, or np.inf, but it is {p!r}. Below 1 the triangle inequality fails."
        )
    return float(p)
