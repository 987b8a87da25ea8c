"""Roots of det(M - sE) that the pencil leaves out."""

import numpy as np
import pytest

from lstheory.linalg.determinant import checked_roots


def test_a_zero_twenty_decades_beyond_the_other_is_found():
    # d + 1/s + 1/(s - p) has its zeros at p/2 and -2/d, to a relative d.
    for p in np.linspace(-1, -0.1, 200):
        M = np.array([[0, 0, 1], [0, p, 1], [1, 1, 1e-20]])
        assert np.sort(checked_roots(M, 2, np.array([p / 2 + 0j]), 2)) == pytest.approx([-2e20, p / 2], rel=1e-12)
