"""Eigenvalues: their order, their stability, and whether two sets of them agree."""

import numpy as np

from ..arrays import Array, size_of
from ..tolerances import POLE_CLUSTER, POLE_MATCH, ROUNDING, STABILITY_MARGIN
from .scaling import balancing, rescaled


def in_order(values: Array) -> Array:
    """Sort by real part, then by imaginary part, without letting the last bits decide."""
    values = np.asarray(values, dtype=complex)
    return values[np.lexsort((values.imag, values.real.astype(np.float32)))]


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
    return not_decaying(eigenvalues(A), discrete, balanced_size(A))


def boundary_modes(A: Array, discrete: bool, scale: float) -> Array:
    """Return the eigenvalues that a rounding error, beside `scale`, would put on the boundary.

    Rounding moves a defective eigenvalue far, so its distance from the boundary is no guide. The
    test is whether zI - A is singular at the nearest point z of the boundary.
    """
    values = eigenvalues(A)
    nearest = np.exp(1j * np.angle(values)) if discrete else 1j * values.imag
    found = []
    for index, z in enumerate(nearest):
        # The point halfway is tested too, or -1 would be blamed for an eigenvalue at 0.
        points = (z, (z + values[index]) / 2)
        if all(np.linalg.norm(p * np.eye(len(A)) - A, -2) <= ROUNDING * len(A) * scale for p in points):
            found.append(z)
    return np.array(found, dtype=complex)


def pairing(first: Array, second: Array) -> Array:
    """Return for each entry of `first` the index of its own nearby entry of `second`."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    return linear_sum_assignment(np.abs(first[:, None] - second))[1]


def modes_agree(found: Array, wanted: Array, floor: float) -> bool:
    """Tell whether found[i] is wanted[i] for each i, relative to its size or at least to `floor`.

    A k-fold eigenvalue is computed only to the k-th root of the precision, but the polynomial of
    the whole cluster is accurate, so clusters are compared by their polynomials.
    """
    sizes = np.maximum(np.abs(wanted), floor)
    if (np.abs(found - wanted) <= POLE_MATCH * sizes).all():
        return True
    near = np.abs(wanted[:, None] - wanted) <= POLE_CLUSTER * np.maximum(sizes[:, None], sizes)
    for _ in range(len(wanted).bit_length()):
        near = near @ near
    for cluster in np.unique(near, axis=0):
        centre, size = wanted[cluster].mean(), sizes[cluster].max()
        gap = np.poly((found[cluster] - centre) / size) - np.poly((wanted[cluster] - centre) / size)
        if not np.abs(gap).max() <= POLE_MATCH * cluster.sum():
            return False
    return True
