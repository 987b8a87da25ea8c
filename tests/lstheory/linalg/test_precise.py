"""Sums and products in twice the precision."""

from fractions import Fraction

import numpy as np

from lstheory.linalg.precise import precise

exact = np.vectorize(Fraction)


def test_products_and_sums_have_thirty_digits_in_any_units():
    rng = np.random.default_rng(0)
    A, B, C = (rng.standard_normal(shape) * 10.0 ** rng.integers(-9, 9, shape) for shape in [(3, 5), (5, 4), (3, 2)])
    found = (precise(A) @ B).T @ C - B.T @ A.T @ C
    expected = (exact(A) @ exact(B)).T @ exact(C) - exact(B.T @ A.T @ C)
    assert expected.any()
    assert (abs(exact(found.rounded) + exact(found.rest) - expected) <= 1e-30 * abs(B.T) @ abs(A.T) @ abs(C)).all()
