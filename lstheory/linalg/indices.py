"""The controllability indices, by orthogonalizing the columns b₁ … b_m, Ab₁ … as they are formed."""

import numpy as np

from ..arrays import Array, size_of, unit_columns
from ..errors import LinearSystemError
from ..tolerances import rank_tolerance
from .decimals import binary_size, enough_digits, nudged
from .graded_staircase import GradedStaircase
from .modal_reach import searched_indices
from .staircase_form import Staircase

LARGEST_NOISE = 1e-9
"""No new direction longer than this is put down to the rounding that earlier short steps have magnified."""


def controllability_indices(form: Staircase) -> tuple[int, ...]:
    """Count, for each input, its columns that are independent of all earlier ones. They add up to the dimension."""
    r, tolerance = form.dimension, rank_tolerance(len(form.A))
    A, B = form.A[:r, :r] / (size_of(form.A) or 1.0), unit_columns(form.B[:r])[0]
    if B.shape[1] == 1:
        return (r,)
    if isinstance(form, GradedStaircase):
        whole, inputs = form.pair[0] / binary_size(form.pair[0]), unit_columns(form.pair[1])[0]
        with enough_digits(whole, inputs):
            if sum(indices := searched_indices(*nudged(whole, inputs))) == r:
                return indices
    for ceiling in (LARGEST_NOISE, tolerance):
        if sum(indices := _search(A, B, tolerance, ceiling)) == r:
            return indices
    raise LinearSystemError(
        f"Floating point cannot share the {r} dimensions among the indices: some of them hang on a coupling "
        "that is as small as rounding error. See the margins of `pbh_test(sys)`."
    )


def _search(A: Array, B: Array, noise: float, ceiling: float) -> tuple[int, ...]:
    """A times a column's new part differs from A times the column by earlier columns only, so it stands in for it."""
    basis, indices, live = np.zeros((len(A), 0)), [0] * B.shape[1], dict(enumerate(B.T))
    while live:
        shortest = 1.0
        for i, column in list(live.items()):
            for _ in range(2):  # once leaves a short remainder far from orthogonal
                column = column - basis @ (basis.T @ column)
            length = float(np.linalg.norm(column))
            if length <= min(noise / shortest, ceiling):
                del live[i]
                continue
            basis, shortest = np.column_stack([basis, column / length]), min(shortest, length)
            live[i] = A @ basis[:, -1]
            indices[i] += 1
        noise = min(noise / shortest, ceiling)
    return tuple(indices)
