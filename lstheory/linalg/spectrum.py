"""Eigenvalues: their order, their stability, and whether two sets of them agree."""

from functools import cache

import numpy as np
from scipy.linalg import eig

from ..arrays import Array, size_of
from ..tolerances import EPS, POLE_CLUSTER, POLE_MATCH, ROUNDING, STABILITY_MARGIN, rank_tolerance
from .graded_modes import graded_modes
from .rank import is_singular
from .scaling import balancing, rescaled

PART_WAY = 2**-0.5
"""Where a point between two eigenvalues is taken. Exactly halfway there is often a third, as among 0, -1 and -2."""


def in_order(values: Array) -> Array:
    """Sort by real part, then by imaginary part, without letting the last bits decide."""
    values = np.asarray(values, dtype=complex)
    fractions, exponents = np.frexp(values.real)
    return values[np.lexsort((values.imag, np.ldexp(fractions.astype(np.float32).astype(float), exponents)))]


def eigenvalues(A: Array) -> Array:
    """Return the eigenvalues of A, sorted."""
    return in_order(np.linalg.eigvals(A))


def margins(values: Array, discrete: bool) -> Array:
    """Return how far each mode lies inside the stability boundary. Outside, that is negative."""
    return 1 - np.abs(values) if discrete else -values.real


def boundary_name(discrete: bool) -> str:
    """Name the stability boundary."""
    return "the unit circle" if discrete else "the imaginary axis"


def balanced_size(A: Array) -> float:
    """Return the size of A that its eigenvalues' rounding errors are proportional to."""
    return size_of(rescaled(A, balancing(A)))


def not_decaying(values: Array, discrete: bool, scale: float) -> Array:
    """Return the modes on or outside the boundary, of a matrix of size `scale`."""
    return values[margins(values, discrete) <= STABILITY_MARGIN * scale]


def unstable_modes(A: Array, discrete: bool) -> Array:
    """Return the eigenvalues of A that keep it from being asymptotically stable."""
    values = eigenvalues(A)
    if not discrete and (graded := graded_modes(A, values)):
        return in_order(graded[0][margins(graded[0], discrete) <= graded[1]])
    A = rescaled(A, balancing(A))
    scale, inside = size_of(A), margins(values, discrete)
    unstable = inside <= STABILITY_MARGIN * scale
    # Rounding can leave a sensitive mode of the boundary further inside than the margin.
    near = np.flatnonzero(~unstable & (inside <= np.sqrt(EPS) * scale))
    values[near], unstable[near] = _settled(values[near], A, discrete, STABILITY_MARGIN * scale)
    return values[unstable]


def boundary_modes(A: Array, discrete: bool, scale: float) -> Array:
    """Return the eigenvalues that a rounding error, beside `scale`, would put on the boundary."""
    values, on_boundary = _settled(eigenvalues(A), A, discrete, ROUNDING * len(A) * scale)
    return values[on_boundary]


def settled_eigenvalues(A: Array, discrete: bool) -> Array:
    """Return the eigenvalues, with repeated ones that rounding has scattered off the boundary put back on it."""
    A = rescaled(A, balancing(A))
    error = STABILITY_MARGIN * size_of(A)
    values, left, right = eig(A, left=True, check_finite=False)
    near = np.abs(margins(values, discrete) * (left.conj() * right).sum(axis=0)) <= len(A) * error
    values[near] = _settled(values[near], A, discrete, error)[0]
    return in_order(values)


def points_by_decade(A: Array) -> Array:
    """Return a point away from both axes in each decade that holds a mode of A."""
    rates = np.abs(settled_eigenvalues(A, discrete=False))
    return np.exp(1j) * 10 ** np.unique(np.log10(rates[rates > rank_tolerance(len(A)) * size_of(A)]).round())


def _settled(values: Array, A: Array, discrete: bool, error: float) -> tuple[Array, Array]:
    """Put back on the boundary the eigenvalues that an `error` in A could have moved off it, and tell which.

    Rounding moves a defective eigenvalue far, so the distance is no guide. The test is whether zI - A
    is singular. A point between is tested too, or -1 would be blamed for an eigenvalue at 0.
    """
    settled, moved = values.copy(), np.zeros(len(values), bool)
    if not len(values):
        return settled, moved
    is_root = cache(lambda z: is_singular(z * np.eye(len(A)) - A, error))
    for i, value in enumerate(values):
        nearest = np.exp(1j * np.angle(value)) if discrete else 1j * value.imag
        for z in (complex(discrete), nearest):
            if abs(z - value) <= error or (is_root(z) and is_root(z + PART_WAY * (value - z))):
                settled[i], moved[i] = z, True
                break
    return settled, moved


def pairing(first: Array, second: Array) -> Array:
    """Return for each entry of `first` the index of its own nearby entry of `second`."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    return linear_sum_assignment(np.abs(first[:, None] - second))[1]


def in_branches(rows: Array) -> Array:
    """Reorder each row of modes, so that a column follows one branch from its place in the sorted first row."""
    from scipy.optimize import linear_sum_assignment

    rows = np.vstack([in_order(rows[0]), rows[1:]])
    orders = [np.arange(rows.shape[1])]
    for distances in np.abs(rows[:-1, :, None] - rows[1:, None]):
        orders.append(linear_sum_assignment(distances)[1][orders[-1]])
    return np.take_along_axis(rows, np.array(orders), axis=1)


def modes_agree(found: Array, wanted: Array, floor: float, tolerance: float = POLE_MATCH) -> bool:
    """Tell whether found[i] is wanted[i] for each i, relative to its size or at least to `floor`.

    A k-fold eigenvalue is computed only to the k-th root of the precision, but the polynomial of
    the whole cluster is accurate, so clusters are compared by their polynomials.
    """
    sizes = np.maximum(np.abs(wanted), floor)
    if (np.abs(found - wanted) <= tolerance * sizes).all():
        return True
    near = np.abs(wanted[:, None] - wanted) <= POLE_CLUSTER * np.maximum(sizes[:, None], sizes)
    for _ in range(len(wanted).bit_length()):
        near = near @ near
    for cluster in np.unique(near, axis=0):
        centre, size = wanted[cluster].mean(), sizes[cluster].max()
        gap = np.poly((found[cluster] - centre) / size) - np.poly((wanted[cluster] - centre) / size)
        if not np.abs(gap).max() <= tolerance * cluster.sum():
            return False
    return True
