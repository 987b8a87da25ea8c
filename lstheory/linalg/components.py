"""Principal components of data, and the nearest matrix of lower rank."""

from dataclasses import dataclass
from math import hypot

import numpy as np

from .. import checks
from ..arrays import Array, MatrixLike
from ..display import Result, Row, counted, number
from ..errors import LinearSystemError
from ..tolerances import ROUNDING
from .bases import singular_directions


@dataclass(frozen=True, eq=False, repr=False)
class PrincipalComponents(Result):
    """The kept `directions`, as orthonormal columns, and each sample's `scores` along them.

    `approximation` is mean + directions · scores. `singular_values` lists them all, kept or not.
    """

    mean: Array
    directions: Array
    singular_values: Array
    scores: Array
    approximation: Array
    centred: bool

    @property
    def rank(self) -> int:
        """How many directions are kept."""
        return len(self.scores)

    @property
    def variances(self) -> Array:
        """σᵢ²/M for every direction, kept or not. Without centring they are mean squares."""
        return self.singular_values**2 / self.scores.shape[1]

    @property
    def share_kept(self) -> float:
        """The share of the total variance, from 0 to 1, that lies along the kept directions."""
        total = hypot(*self.singular_values)
        return (hypot(*self.singular_values[: self.rank]) / total) ** 2 if total else 1.0

    @property
    def error(self) -> float:
        """The Frobenius norm of data - approximation. Its square over M is the variance that was dropped."""
        return hypot(*self.singular_values[self.rank :])

    @property
    def spectral_error(self) -> float:
        """The induced 2-norm of data - approximation: the first singular value that was dropped."""
        return float(self.singular_values[self.rank :].max(initial=0.0))

    def _heading(self) -> str:
        n, M = self.approximation.shape
        share = f"{number(100 * self.share_kept, 4)}%"
        if not self.centred:
            return f"The nearest {n} × {M} matrix of rank at most {self.rank}. It keeps {share} of the sum of squares."
        return (
            f"{counted(M, 'sample')} in dimension {n}, and {counted(self.rank, 'principal component')} "
            f"with {share} of the variance."
        )

    def _rows(self) -> list[Row]:
        rows = [Row("singular values", self.singular_values)]
        if self.centred:
            rows += [Row("variances", self.variances), Row("mean", self.mean[:, None])]
        shown = Row("directions", self.directions) if self.centred else Row("approximation", self.approximation)
        return [*rows, *[shown] * bool(shown.value.size), Row("error", self.error)]


def principal_components(data: MatrixLike, rank: int | None = None, centre: bool = True) -> PrincipalComponents:
    """Return the `rank` orthogonal directions along which the data vary most. By default all are kept.

    The M samples are the columns. With their mean removed, X = UΣVᵀ: the directions are the first columns of U,
    which are eigenvectors of the covariance XXᵀ/M, and the scores are UᵀX. With `centre=False` nothing is removed,
    and the approximation is the truncated SVD, which no matrix of that rank betters (Eckart and Young).

    >>> line = principal_components([[0, 3, 6], [1, 5, 9]], rank=1)
    >>> line.directions.T.round(12), line.share_kept
    (array([[0.6, 0.8]]), 1.0)
    """
    data = checks.as_matrix(data, "data")
    if not data.size:
        raise LinearSystemError("data is empty. It needs a column for each sample.")
    most = min(data.shape)
    rank = most if rank is None else checks.as_whole_number(rank, "rank", 0, most)
    mean = np.zeros((len(data), 1))
    if centre:
        mean += data.mean(axis=1, keepdims=True)
        mean += (data - mean).mean(axis=1, keepdims=True)  # or constant data would vary by its rounding error
    X = data - mean
    U, sigma = singular_directions(X)
    sigma[sigma <= ROUNDING * sigma[0]] = 0.0
    directions = U[:, :rank]
    scores = directions.T @ X
    return PrincipalComponents(mean[:, 0], directions, sigma, scores, mean + directions @ scores, bool(centre))
