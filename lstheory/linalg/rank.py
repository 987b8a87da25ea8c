"""Rank and range in a way that the units of the rows and columns do not decide."""

from typing import NamedTuple

import numpy as np
from scipy.linalg.lapack import zgecon, zgetrf

from ..arrays import Array
from ..tolerances import ROUNDING, rank_tolerance

WELL_CONDITIONED = 100
"""The factor by which other units must be able to lower the condition number to be worth taking."""

UNLIKE_UNITS = 1e6
"""The ratio of units past which rounding in one row of a basis spoils another."""

WIDEST_UNITS = 1000
"""The span of units, as a power of two, that floating point still has room for."""

ESTIMATE_MARGIN = 1e3
"""How far, times the size of a matrix, its estimated distance from singular must clear the error to be believed."""


def is_singular(M: Array, error: float = ROUNDING) -> bool:
    """Tell whether a square M, in the units given, is within `error` of a singular matrix."""
    # An LU's estimate mostly spares the SVD, which matters when each lightly damped root of a large model asks.
    if zgecon(zgetrf(M)[0], 1.0)[0] > ESTIMATE_MARGIN * len(M) * error:
        return False
    return bool(np.linalg.norm(M, -2) <= error)


class ScaledSVD(NamedTuple):
    """A = diag(rows) U diag(sigma) Vᵀ diag(columns), without the singular values that are rounding error."""

    rows: Array
    U: Array
    sigma: Array
    V: Array
    columns: Array
    plain_rank: int
    """The rank that A seems to have in its own units."""

    @property
    def rank(self) -> int:
        return len(self.sigma)

    @property
    def condition(self) -> float:
        return float(self.sigma[0] / self.sigma[-1]) if self.rank else 1.0

    def range(self, complete: bool = False) -> Array:
        """Return an orthonormal basis of the range of A, and after it, if `complete`, one of the left kernel."""
        return _orthonormal(self.U * self.sigma, self.rows, complete)

    def row_space(self) -> Array:
        """Return an orthonormal basis of the row space of A, and after it one of the kernel."""
        return _orthonormal(self.V * self.sigma, self.columns, complete=True)


def scaled_svd(A: Array) -> ScaledSVD:
    """Return the SVD in the units that show the highest rank.

    Rounding the entries is harmless in any units, so a singular value that stands clear in some units is real.
    """
    m, n = A.shape
    sizes = np.where(A != 0, np.frexp(A)[1], -np.inf)
    plain = _svd_in_units(A, np.full(m, _largest(sizes.ravel(), 0)), np.zeros(n))
    if not plain.rank or (plain.rank == min(m, n) and plain.condition < WELL_CONDITIONED):
        return plain
    tried = [plain]
    for columns in (_fitted_columns(sizes), _largest(sizes, 0), np.zeros(n)):
        rows = _largest(sizes - columns, 1)
        columns = _largest(sizes - rows[:, None], 0)
        if np.ptp(rows) < WIDEST_UNITS and np.ptp(columns) < WIDEST_UNITS:
            shift = (rows.max() + rows.min() - columns.max() - columns.min()) // 4
            tried.append(_svd_in_units(A, rows - shift, columns + shift))
    best = max(tried, key=lambda svd: (svd.rank, -svd.condition))
    # The earlier units distort A less, so they keep more digits of a least-squares answer.
    fit = (svd for svd in tried if svd.rank == best.rank and svd.condition <= WELL_CONDITIONED * best.condition)
    return next(fit)._replace(plain_rank=plain.rank)


def _largest(sizes: Array, axis: int) -> Array:
    """Return the exponent of each row or column. One that is all zeros takes the largest of the others."""
    largest = sizes.max(axis=axis, initial=-np.inf)
    return np.where(np.isfinite(largest), largest, np.nan_to_num(largest.max(initial=-np.inf), neginf=0.0))


def _fitted_columns(sizes: Array) -> Array:
    """Fit log|aᵢⱼ| ≈ rᵢ + cⱼ over the nonzero entries, and return c. That undoes any scaling, even of a sparse A."""
    present = np.isfinite(sizes)
    logs, shares = np.where(present, sizes, 0.0), present / np.maximum(present.sum(axis=1, keepdims=True), 1)
    normal = np.diag(present.sum(axis=0)) - shares.T @ present
    return np.linalg.lstsq(normal, logs.sum(axis=0) - shares.T @ logs.sum(axis=1), rcond=1e-10)[0].round()


def _svd_in_units(A: Array, rows: Array, columns: Array) -> ScaledSVD:
    """Divide the rows and columns by these powers of two, and decompose."""
    U, sigma, Vt = np.linalg.svd(np.ldexp(A, -(rows[:, None] + columns - 1).astype(int)), full_matrices=False)
    rank = int((sigma > rank_tolerance(len(sigma)) * sigma.max(initial=0.0)).sum())
    return ScaledSVD(2.0 ** (rows - 1), U[:, :rank], sigma[:rank], Vt[:rank].T, 2.0**columns, rank)


def orthonormal_in_units(M: Array, units: Array) -> Array:
    """Return an orthonormal basis of the span of diag(units) M, where M has orthonormal columns."""
    if not M.size or units.max() <= UNLIKE_UNITS * units.min():
        return np.linalg.qr(units[:, None] * M)[0]
    return _orthonormal(M, units, complete=False)


def _orthonormal(M: Array, units: Array, complete: bool) -> Array:
    """Orthonormalize the columns of diag(units) M, where M has orthogonal columns.

    Rounding error in a large row would swamp a small one. So M is first turned to echelon form, from the largest
    row down, with exact zeros where a row depends on larger ones.
    """
    order = np.argsort(-units, kind="stable")
    M, pivots = M[order], list[int]()
    noise = rank_tolerance(M.shape[1]) * np.abs(M).max(initial=0.0) / (2 * np.sqrt(len(M) + 1))
    for i in range(len(M)):
        if len(pivots) == M.shape[1]:
            break
        rest = M[i:, len(pivots) :]
        if (length := np.linalg.norm(rest[0])) <= noise:
            rest[0] = 0.0
            continue
        mirror = rest[0].copy()
        mirror[0] += np.copysign(length, mirror[0])
        rest -= np.outer(rest @ mirror, 2 * mirror / (mirror @ mirror))
        rest[0, 1:] = 0.0
        pivots.append(i)
    # With the pivots on the diagonal, no reflection carries a small row's numbers through a large one.
    first = np.concatenate([pivots, np.delete(np.arange(len(M)), pivots)]).astype(int)
    order = order[first]
    Q = np.linalg.qr(M[first] * (units[order] / units.max(initial=0.0))[:, None], "complete" if complete else "reduced")
    return Q[0][np.argsort(order)]
