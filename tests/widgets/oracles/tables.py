"""Oracles for the panels of Routh's and Jury's tables."""

import numpy as np
from numpy.testing import assert_allclose
from scipy import signal


def _closed_loop(k1, k2, k3):
    return np.array([[1, 1, 0], [0, 1, 1], [k1, k2, 1 + k3]])


def routh_region(result, k1, k2, k3):
    A = _closed_loop(k1, k2, k3)
    assert_allclose(np.poly(result.roots), np.poly(A), atol=1e-9)
    # A triple eigenvalue is found only to 1e-5. On the sliders' grid, a root off the axis is over 1e-4 from it.
    sides = list(np.sign(np.linalg.eigvals(A).real.round(4)))
    assert result.count[:3] == (sides.count(-1), sides.count(0), sides.count(1))
    assert result.stable == (sides.count(-1) == 3)
    return True


def jury_test(result, a1, a0):
    roots = (-a1 + np.array([1, -1]) * np.emath.sqrt(round(a1**2 - 4 * a0, 9))) / 2
    assert_allclose(np.poly(result.roots), [1, a1, a0], atol=1e-9)
    assert result.stable == (abs(roots).max() < 1 - 1e-9)
    assert result.holds == [x.real > 1e-9 for x in (np.prod(1 - roots), np.prod(1 + roots), 1 - abs(np.prod(roots)))]
    y = signal.lfilter([1.0], [1, a1, a0], result.response.t == 0)
    assert_allclose(result.response.y.ravel(), y, atol=1e-9 * abs(y).max())
    return True
