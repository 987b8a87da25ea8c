"""Eigenvalues: their order, their stability, and whether two sets of them agree."""

import numpy as np
from scipy.linalg import eig

from ..arrays import Array, size_of
from ..tolerances import EPS, POLE_CLUSTER, POLE_MATCH, ROUNDING, STABILITY_MARGIN
from .scaling import balancing, rescaled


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
    values, A = eigenvalues(A), rescaled(A, balancing(A))
    scale, inside = size_of(A), margins(values, discrete)
    unstable = inside <= STABILITY_MARGIN * scale
    # Rounding can leave a sensitive mode of the boundary further inside than the margin.
    for i in np.flatnonzero(~unstable & (inside <= np.sqrt(EPS) * scale)):
        nearest = _on_boundary(values[i], discrete)
        if _could_be_at(nearest, values[i], A, STABILITY_MARGIN * scale):
            unstable[i], values[i] = True, nearest
    return values[unstable]


def boundary_modes(A: Array, discrete: bool, scale: float) -> Array:
    """Return the eigenvalues that a rounding error, beside `scale`, would put on the boundary."""
    pairs = [(_on_boundary(value, discrete), value) for value in eigenvalues(A)]
    return np.array([z for z, value in pairs if _could_be_at(z, value, A, ROUNDING * len(A) * scale)], dtype=complex)


def settled_eigenvalues(A: Array, discrete: bool) -> Array:
    """Return the eigenvalues, with repeated ones that rounding has scattered off the boundary put back on it."""
    A = rescaled(A, balancing(A))
    error = STABILITY_MARGIN * size_of(A)
    values, left, right = eig(A, left=True, check_finite=False)
    alignment = np.abs((left.conj() * right).sum(axis=0))
    for i in np.flatnonzero(np.abs(margins(values, discrete)) * alignment <= len(A) * error):
        places = (complex(discrete), _on_boundary(values[i], discrete))
        values[i] = next((z for z in places if _could_be_at(z, values[i], A, error)), values[i])
    return in_order(values)


def _on_boundary(value: complex, discrete: bool) -> complex:
    return complex(np.exp(1j * np.angle(value))) if discrete else complex(0.0, value.imag)


def _could_be_at(z: complex, value: complex, A: Array, error: float) -> bool:
    """Tell whether an `error` in A could have moved an eigenvalue from z to `value`.

    Rounding moves a defective eigenvalue far, so the distance is no guide. The test is whether zI - A
    is singular. The point halfway is tested too, or -1 would be blamed for an eigenvalue at 0.
    """
    return all(np.linalg.norm(p * np.eye(len(A)) - A, -2) <= error for p in (z, (z + value) / 2))


def pairing(first: Array, second: Array) -> Array:
    """Return for each entry of `first` the index of its own nearby entry of `second`."""
    from scipy.optimize import linear_sum_assignment  # slow to import, and seldom needed

    return linear_sum_assignment(np.abs(first[:, None] - second))[1]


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
