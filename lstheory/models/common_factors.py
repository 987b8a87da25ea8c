"""Factors that polynomials share, found from their coefficients, since repeated roots are too sensitive to match."""

import numpy as np
from scipy.linalg import convolution_matrix

from ..arrays import Array, unit_columns
from ..tolerances import ROUNDING
from .transfer import TransferFunction


def lowest_terms(G: TransferFunction) -> TransferFunction:
    """Cancel the common factors, and make the denominator monic."""
    if not G.num.any():
        return TransferFunction(0, 1, G.dt)
    den, num = _cofactors(G.num / G.num[0], G.den / G.den[0])
    return TransferFunction(G.num[0] / G.den[0] * num, den, G.dt)


def over_common_denominator(entries: list[TransferFunction]) -> list[TransferFunction]:
    """Rewrite the entries over the monic least common multiple of their denominators."""
    common, numerators = np.ones(1), list[Array]()
    for entry in entries:
        new, missing = _cofactors(common, entry.den / entry.den[0] if entry.num.any() else np.ones(1))
        common = np.convolve(common, new)
        numerators = [*(np.convolve(num, new) for num in numerators), np.convolve(entry.num / entry.den[0], missing)]
    return [TransferFunction(num, common, entries[0].dt) for num in numerators]


def _cofactors(a: Array, b: Array) -> tuple[Array, Array]:
    """Return the monic u and v of least degree for which a·u = b·v to rounding. a and b are monic."""
    cores = np.trim_zeros(a, "b"), np.trim_zeros(b, "b")
    surplus = (len(a) - len(cores[0])) - (len(b) - len(cores[1]))  # of roots at 0, which are exact
    attempts = (_with_shared_degree(*cores, shared) for shared in range(min(map(len, cores)) - 1, 0, -1))
    u, v = next(filter(None, attempts), cores[::-1])
    return np.append(u, np.zeros(max(-surplus, 0))), np.append(v, np.zeros(max(surplus, 0)))


def _with_shared_degree(a: Array, b: Array, shared: int) -> tuple[Array, Array] | None:
    """Solve a·u = b·v by least squares, each coefficient beside the terms that form it, or return None."""
    k, sizes = len(b) - shared, _envelope(a)
    M = np.hstack([convolution_matrix(a, k), -convolution_matrix(b, len(a) - shared)])
    free, x = np.ones(M.shape[1], dtype=bool), np.zeros(M.shape[1])
    free[[0, k]], x[[0, k]] = False, 1.0
    terms = np.convolve(sizes, abs(b[-1]) ** (np.arange(k) / (len(b) - 1)))  # a guess, until u is known
    for _ in range(3):
        columns, units = unit_columns(M[:, free] / terms[:, None])
        x[free] -= np.linalg.lstsq(columns, M @ x / terms)[0] / units
        terms = np.convolve(sizes, _envelope(x[:k]))
        if not terms.all():
            return None
    if (np.abs(M @ x) > ROUNDING * terms).any():
        return None
    u, v = (np.where(np.abs(part) <= ROUNDING * _envelope(part), 0.0, part) for part in (x[:k], x[k:]))
    return u, v


def _envelope(monic: Array) -> Array:
    """Return the coefficients that the polynomial would have if none of its roots' products cancelled."""
    return np.atleast_1d(np.poly(-np.abs(np.roots(monic))))
