"""Array types and the small operations on them that every layer uses."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.linalg.lapack import dlange

from .tolerances import ROUNDING

Array = NDArray[Any]
"""A NumPy array, real unless it holds poles, zeros or a frequency response."""

MatrixLike = Any
"""What a user may give for a matrix: an array, nested lists, a sparse matrix or a scalar."""


def frozen(array: Array) -> Array:
    """Return a read-only copy."""
    copy = np.array(array)
    copy.flags.writeable = False
    return copy


def symmetric_part(M: Array) -> Array:
    """Return (M + Mᵀ)/2, of one matrix or of a stack of them."""
    return (M + M.swapaxes(-1, -2)) / 2


def size_of(M: Array) -> float:
    """Return the 1-norm: cheap, safe from overflow, and zero for an empty matrix."""
    return dlange("I", np.atleast_2d(np.abs(M).T))  # LAPACK reads the transpose without a copy


def unit_columns(M: Array) -> tuple[Array, Array]:
    """Scale each nonzero column to a largest entry of 1. Return the result and the divisors."""
    sizes = np.abs(M).max(axis=0, initial=0.0)
    sizes[sizes == 0] = 1.0
    return M / sizes, sizes


def without_noise(values: Array) -> Array:
    """Zero the entries that are rounding error beside the largest one."""
    floor = ROUNDING * np.abs(values[np.isfinite(values)]).max(initial=0.0)
    return np.where(np.abs(values) <= floor, 0, values)


def leading_signs(M: Array) -> Array:
    """Return the sign that makes each column's first sizeable entry positive, on any processor."""
    if M.size == 0:
        return np.ones(M.shape[1])
    first = np.argmax(np.abs(M) > 0.01 * np.abs(M).max(axis=0), axis=0)
    return np.where(M[first, np.arange(M.shape[1])] < 0, -1.0, 1.0)


def blocks(rows: list[list[Array]]) -> Array:
    """Assemble a block matrix. At slider sizes `np.block` costs more than the arithmetic around it."""
    return np.concatenate([np.concatenate(row, axis=1) for row in rows])
