"""The thresholds that decide the numeric tier's answers and refusals. All are relative."""

import sys

EPS = sys.float_info.epsilon

ROUNDING = 100 * EPS
"""A quantity this small beside the terms that formed it may be rounding error."""

STABILITY_MARGIN = 10 * EPS
"""A mode must lie this far inside the boundary, beside the size of A, to count as stable."""

SYMMETRY = 1e-10
"""Asymmetry that is forgiven in a weight or a covariance."""

CONJUGATE = 1e-10
"""Mismatch that is forgiven between the two halves of a complex pair."""

POLE_MATCH = 1e-5
"""How closely an achieved pole, or a fixed mode, must agree with the requested one."""

POLE_MISS = 1e-3
"""How far off a sensitive pole may be, if no gain does better. The result then shows where it is."""

POLE_CLUSTER = 1e-2
"""Poles this close are compared as a group, since rounding scatters a repeated eigenvalue."""

SCATTER = ROUNDING ** (1 / 4)
"""How far from the real axis rounding throws the copies of a mode that repeats up to four times."""

RESIDUAL = 1e-7
"""The largest residual with which the solution of a matrix equation is still returned."""

FAST_PATH = 1e-10
"""The estimated error at which a fast method hands over to a slower, stable one."""

GROWTH = 1e2
"""The norm past which a transition matrix is no longer squared to take longer steps."""

PEAK_GAIN = 1e-10
"""The accuracy to which an H-infinity norm is bracketed."""

TIME_GRID = 1e-9
"""Difference, beside one step, below which two instants are the same."""

SEPARATION = 1e7
"""The condition number past which modes are not separated, and a Riccati solution is looked at twice."""


def rank_tolerance(size: int) -> float:
    """Return the singular value, beside a matrix's norm, that `size` orthogonal steps may leave of a zero."""
    return ROUNDING * max(size, 10)
