"""The matrix exponential, and the power series that defines it but should not compute it."""

from dataclasses import dataclass
from math import prod

import numpy as np
from scipy.linalg import expm

from ..arrays import Array, MatrixLike
from ..checks import as_numbers, as_square, as_whole_number, shape_of
from ..display import Result, Row, counted, number
from ..errors import LinearSystemError
from ..limits import require_entries, require_samples
from ..tolerances import EPS
from .scaling import balancing, rescaled

MOST_TERMS = 5000
"""More than any series needs whose terms floating point can hold."""


def matrix_exponential(A: MatrixLike, t: MatrixLike = 1) -> Array:
    """Return e^(At), or one matrix for each entry of an array t, by scaling and squaring.

    >>> matrix_exponential([[-1, 1], [-1, 1]], 3).round(12)
    array([[-2.,  3.],
           [-3.,  4.]])
    """
    A = as_square(A, "A")
    require_samples(prod(shape_of(t)), A.size, "e^(At)")
    times = as_numbers(t, "t")
    if not (A.size and times.size):
        return np.zeros(times.shape + A.shape)
    d = balancing(A)
    with np.errstate(all="ignore"):
        values = rescaled(expm(rescaled(A, d) * times[..., None, None]), 1 / d)
    lost = times[~np.isfinite(values).all(axis=(-2, -1))]
    if lost.size:
        raise LinearSystemError(
            f"Computing e^(At) outgrows floating point at t = {number(min(lost, key=abs))}. Take a shorter time."
        )
    return values


@dataclass(frozen=True, eq=False, repr=False)
class ExponentialSeries(Result):
    """The `sums` of the terms (At)ᵏ/k!, beside the true `exponential`. Sizes are Frobenius norms.

    `term_sizes[k]` is the size of term k, `sums[k]` adds terms 0 to k, and `errors[k]` is ‖sums[k] - e^(At)‖.
    """

    sums: Array
    term_sizes: Array
    errors: Array
    exponential: Array

    @property
    def exponential_size(self) -> float:
        """‖e^(At)‖."""
        return float(_sizes(self.exponential))

    @property
    def rounding_level(self) -> float:
        """The rounding error of the largest term, ε · max ‖(At)ᵏ/k!‖, which no later term takes back."""
        return float(EPS * self.term_sizes.max())

    @property
    def converged(self) -> bool:
        """Whether what is left of the error is rounding, so that more terms would not help."""
        return bool(min(self.errors[-1], self.term_sizes[-2:].max()) <= self.rounding_level)

    def _heading(self) -> str:
        ending = ". What error is left is rounding, which more terms do not mend" if self.converged else ""
        return f"The series for e^(At) to {counted(len(self.sums), 'term')}{ending}"

    def _rows(self) -> list[Row]:
        # The digits of a rounding error depend on the processor, and its level does not.
        error = Row("rounding level", self.rounding_level) if self.converged else Row("error", self.errors[-1])
        rows = [Row("size of the exponential", self.exponential_size), Row("largest term", self.term_sizes.max())]
        return [*rows, Row(error.name, number(error.value, 2))]


def exponential_series(A: MatrixLike, t: float, terms: int) -> ExponentialSeries:
    """Add up the first `terms` terms of e^(At) = I + At + (At)²/2! + … in plain floating point.

    >>> exponential_series(1, 1, 4).sums.ravel()
    array([1.        , 2.        , 2.5       , 2.66666667])
    """
    A, time = as_square(A, "A"), as_numbers(t, "t")
    if time.size != 1:
        raise LinearSystemError(f"t must be one number, but it holds {time.size}.")
    count = as_whole_number(terms, "terms", 1, MOST_TERMS)
    require_entries(count * A.size, "The series")
    series = np.empty((count, *A.shape))
    exponential = matrix_exponential(A, time.item())
    series[0] = np.eye(len(A))
    with np.errstate(all="ignore"):
        factors = A * time.item() / np.arange(1, len(series))[:, None, None]
        for k, factor in enumerate(factors):
            np.dot(series[k], factor, out=series[k + 1])
        sums = series.cumsum(axis=0)
        errors = _sizes(sums - exponential)
    if not np.isfinite(errors).all():
        raise LinearSystemError(
            f"The series outgrows floating point at term {np.argmin(np.isfinite(errors))}, although e^(At) does not. "
            "Take a shorter time, or use `matrix_exponential`."
        )
    return ExponentialSeries(sums, _sizes(series), errors, exponential)


def _sizes(M: Array) -> Array:
    """Return Frobenius norms, without the squares that overflow."""
    return np.hypot.reduce(M, axis=(-2, -1), initial=0.0)
