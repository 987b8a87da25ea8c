"""The Cayley-Hamilton remainder, against closed forms and SciPy's matrix functions."""

import cmath
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import linalg

import lstheory as ls

TURN = np.linalg.qr(np.random.default_rng(0).standard_normal((4, 4)))[0]
NILPOTENT = TURN @ np.eye(4, k=1) @ TURN.T


def with_roots(*roots):
    return linalg.companion(np.poly(roots).real)


def test_the_example_of_the_notes():
    r = ls.matrix_remainder([[3, 1], [1, 2]], [1, 3, 2, 1, 1])
    assert_array_equal(r.coefficients, [146, -184])
    assert_array_equal(r.value, [[254, 146], [146, 108]])
    assert_allclose(r(r.eigenvalues), np.polyval([1, 3, 2, 1, 1], r.eigenvalues))
    assert r(2) == 108


def test_a_matrix_satisfies_its_characteristic_polynomial():
    r = ls.matrix_remainder([[3, 1], [1, 2]], [1, -5, 5])
    assert not r.coefficients.any()
    assert not r.value.any()
    assert_allclose(ls.matrix_remainder(NILPOTENT, lambda s: s**4).value, 0, atol=1e-14)


@pytest.mark.parametrize("degree", [0, 2, 9])
def test_a_polynomial_leaves_one_remainder_however_it_is_given(degree):
    rng = np.random.default_rng(degree)
    A, f = rng.standard_normal((4, 4)), rng.standard_normal(degree + 1)
    expected = np.polyadd(np.zeros(4), np.polydiv(f, np.poly(A))[1])
    for given in (f, lambda s: np.polyval(f, s)):
        r = ls.matrix_remainder(A, given)
        assert_allclose(r.coefficients, expected, atol=1e-10)
        assert_allclose(r.value, sum(c * np.linalg.matrix_power(A, k) for k, c in enumerate(f[::-1])), atol=1e-10)


@pytest.mark.parametrize("gap", [1, 1e-2, 1e-5, 1e-8, 1e-12, 1e-15, 0])
def test_no_digits_are_lost_as_eigenvalues_merge(gap):
    gap = (1 + gap) - 1
    slope = np.e * (np.expm1(gap) / gap if gap else 1)
    r = ls.matrix_remainder([[1, 1], [0, 1 + gap]], np.exp)
    assert_allclose(r.coefficients, [slope, np.e - slope], atol=1e-13, rtol=0)


def test_at_a_fourfold_eigenvalue_the_remainder_is_the_taylor_polynomial():
    r = ls.matrix_remainder(NILPOTENT, np.exp)
    assert_allclose(r.coefficients, [1 / 6, 1 / 2, 1, 1], rtol=1e-12)
    assert_allclose(r.eigenvalues, np.zeros(4), atol=1e-14)
    assert_allclose(r([[1, 2]]), [[8 / 3, 19 / 3]])
    assert "derivatives" in repr(r)


@pytest.mark.parametrize(
    ("f", "peer"),
    [
        (np.exp, linalg.expm),
        (np.sqrt, linalg.sqrtm),
        (cmath.log, linalg.logm),
        (lambda s: 1 / s, linalg.inv),
        (lambda s: np.exp(1j * s), lambda A: linalg.expm(1j * A)),
        (lambda s: s**65, lambda A: np.linalg.matrix_power(A, 65)),
    ],
)
@pytest.mark.parametrize("roots", [(1, 1, 1, 4), (3 + 4j, 3 - 4j) * 2, (0.5, 0.5001, 2, 2.0001), (2,)])
def test_matrix_functions(f, peer, roots):
    A = with_roots(*roots)
    r, expected = ls.matrix_remainder(A, f), peer(A)
    assert_allclose(r.value, expected, atol=1e-10 * np.abs(expected).max())
    assert np.iscomplexobj(r.value) == (np.abs(expected.imag).max() > 1e-9)


def test_a_high_power_does_not_pass_for_a_low_one():
    assert_allclose(ls.matrix_remainder([[0, 1], [0, 0]], lambda s: s + s**65).coefficients, [1, 0], atol=1e-13)


@pytest.mark.parametrize(
    ("A", "f", "cause"),
    [
        (NILPOTENT, np.sqrt, "not analytic"),
        ([[1, 2], [2, 4]], lambda s: 1 / s, "none is found at 0"),
        (np.diag([-1, 2]), np.log, "none is found at -1"),
        (np.diag([1, 2]), abs, "not analytic"),
        (np.diag([1, 2]), np.conj, "not analytic"),
        (1000, np.exp, "overflows"),
        (1, math.exp, "complex number"),
        (with_roots(-1, -10, -100, -1e3, -1e4), np.exp, "Rounding error spoils"),
        (np.eye(13), np.exp, "1 to 12 rows"),
        (1e200, [1, 0, 0], "too large"),
        (1, np.eye(2), "list of 1 to"),
        (1, "exp(s)", "not text"),
    ],
)
def test_refusals(A, f, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.matrix_remainder(A, f)
