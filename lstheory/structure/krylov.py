"""The controllability and observability matrices, as they are written on paper."""

import numpy as np

from ..arrays import Array
from ..errors import LinearSystemError
from ..limits import require_entries
from ..models.reading import SystemLike, as_system


def controllability_matrix(sys: SystemLike) -> Array:
    """Return [B, AB, …, Aⁿ⁻¹B]. Rounding soon spoils its rank, so let `controllability` decide that.

    >>> controllability_matrix(([[0, 1], [-2, -3]], [0, 1]))
    array([[ 0.,  1.],
           [ 1., -3.]])
    """
    G = as_system(sys)
    return _powers(G.A, G.B, "controllability")


def observability_matrix(sys: SystemLike) -> Array:
    """Return [C; CA; …; CAⁿ⁻¹]. Rounding soon spoils its rank, so let `observability` decide that.

    >>> observability_matrix(([[0, 1], [-2, -3]], [0, 1], [1, 1]))
    array([[ 1.,  1.],
           [-2., -2.]])
    """
    G = as_system(sys)
    return _powers(G.A.T, G.C.T, "observability").T


def _powers(A: Array, B: Array, name: str) -> Array:
    n, m = B.shape
    require_entries(n * n * m, f"The {name} matrix")
    matrix = np.empty((n, n * m))
    with np.errstate(over="ignore", invalid="ignore"):
        for k in range(n):
            if not np.isfinite(B).all():
                raise LinearSystemError(
                    f"The {name} matrix overflows floating point at the power {k} of A. "
                    f"Use `{name}(sys)`, which forms no powers."
                )
            matrix[:, k * m : (k + 1) * m], B = B, A @ B
    return matrix
