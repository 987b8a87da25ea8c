"""The four fundamental subspaces of a matrix."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg.lapack import dgejsv

from .. import checks
from ..arrays import Array, MatrixLike
from ..display import Result, Row, number
from ..limits import require_entries
from .bases import standard_basis
from .rank import scaled_svd


@dataclass(frozen=True, eq=False, repr=False)
class FourSubspaces(Result):
    """Orthonormal bases, as columns. `row_space` and `kernel` split the inputs, `range` and `left_kernel` the outputs.

    Of the `singular_values`, those past the `rank` are 0.
    """

    rank: int
    singular_values: Array
    range: Array
    kernel: Array
    row_space: Array
    left_kernel: Array
    _plain_rank: int

    def _heading(self) -> str:
        m, n = len(self.range), len(self.kernel)
        return (
            f"A {m} × {n} matrix of rank {self.rank}. The range and the row space have dimension {self.rank}, "
            f"the kernel {n - self.rank} and the left kernel {m - self.rank}."
        ) + scaling_caveat(self.rank, self._plain_rank)

    def _rows(self) -> list[Row]:
        bases = {"range": self.range, "kernel": self.kernel, "row space": self.row_space}
        bases["left kernel"] = self.left_kernel
        sigma = listed(self.singular_values) if self.rank > self._plain_rank else self.singular_values
        return [Row("singular values", sigma), *(Row(name, Q) for name, Q in bases.items() if Q.size)]


def scaling_caveat(rank: int, plain_rank: int) -> str:
    """Return a sentence for a rank that only scaling has shown, or nothing."""
    if rank == plain_rank:
        return ""
    return f" Some rows or columns of A are tiny beside the rest: if they are rounding error, the rank is {plain_rank}."


def listed(values: Array) -> str:
    """Write out a vector whose tiny entries are real, which a displayed matrix would show as 0."""
    return ", ".join(map(number, values))


def four_subspaces(A: MatrixLike) -> FourSubspaces:
    """Return the rank of A, and orthonormal bases of range(A), ker(A), range(Aᵀ) and ker(Aᵀ).

    ker(A) is the orthogonal complement of range(Aᵀ), and ker(Aᵀ) that of range(A). The rank is what rounding the
    entries could not lower, so units do not decide it: diag(1, 1e-20) has rank 2. Each basis depends on its
    subspace alone. Its vectors are not singular vectors: for those, see `principal_components`.

    >>> spaces = four_subspaces([[1, 2], [2, 4]])
    >>> spaces.rank, (spaces.kernel.T * 5**0.5).round(12)
    (1, array([[ 2., -1.]]))
    """
    A = checks.as_matrix(A, "A")
    require_entries(max(A.shape) ** 2, "A basis of the whole space")
    svd = scaled_svd(A)
    rank, outputs, inputs = svd.rank, svd.range(complete=True), svd.row_space()
    sigma = _graded_singular_values(A) if rank > svd.plain_rank else np.linalg.svd(A, compute_uv=False)
    sigma[rank:] = 0.0
    bases = (outputs[:, :rank], inputs[:, rank:], inputs[:, :rank], outputs[:, rank:])
    span, kernel, row_space, left_kernel = map(standard_basis, bases)
    return FourSubspaces(rank, sigma, span, kernel, row_space, left_kernel, svd.plain_rank)


def _graded_singular_values(A: Array) -> Array:
    """Use Jacobi's method, which keeps the singular values that are small through scaling."""
    sigma, _, _, work, *_ = dgejsv(A if len(A) >= A.shape[1] else A.T, joba=2, jobu=3, jobv=3, jobr=0, jobp=0)
    return sigma * (work[0] / work[1])
