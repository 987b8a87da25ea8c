"""What is accepted as input, and how the rest is refused."""

from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import sparse

from lstheory import LinearSystemError, checks


@pytest.mark.parametrize(
    "given",
    [[[1, 0]], np.array([[True, False]]), np.array([[1 + 0j, 0]]), [[Fraction(1), 0]], sparse.csr_array([[1, 0]])],
)
def test_any_real_numbers_become_floats(given):
    assert_array_equal(checks.as_numbers(given, "M"), np.array([[1.0, 0.0]]), strict=True)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ([[1, np.nan]], r"M\[0, 1\] is NaN"),
        (np.inf, "M is infinite"),
        ([[1, 2], [3]], "different lengths"),
        ("1 + 1", "not text"),
        ([1, None], "not text or None"),
        ([Fraction(1), "2"], "not text"),
        ({1: 2}, "must hold numbers"),
        ([1j], "complex entry"),
    ],
)
def test_anything_else_is_refused(given, cause):
    with pytest.raises(LinearSystemError, match=cause):
        checks.as_numbers(given, "M")


@pytest.mark.parametrize(
    ("given", "rows", "columns", "shape"),
    [(3, 1, 1, (1, 1)), ([1, 2], 2, None, (2, 1)), ([1, 2], None, 2, (1, 2)), ([1, 2], None, 1, (2, 1))],
)
def test_a_scalar_or_flat_list_takes_the_shape_that_fits(given, rows, columns, shape):
    assert checks.as_matrix(given, "M", rows, columns).shape == shape


@pytest.mark.parametrize(
    ("check", "arguments", "cause"),
    [
        (checks.as_matrix, (1, "M", 2, 2), "be 2 × 2, but it is a scalar"),
        (checks.as_matrix, ([1, 2, 3], "M", 2), "have 2 rows, but it is a list of 3"),
        (checks.as_matrix, (np.ones((2, 2, 2)), "M"), "be a matrix"),
        (checks.as_square, ([[1, 2]], "A"), "A must be square"),
        (checks.as_state, (np.eye(2), "x0", 4), "x0 must be a vector"),
        (checks.as_symmetric, ([[1, 2], [3, 1]], "Q", 2, "state"), r"Q\[0, 1\] = 2 and Q\[1, 0\] = 3"),
        (checks.as_semidefinite, ([[1, 2], [2, 1]], "Q", 2, "state"), "semidefinite.*eigenvalue -1"),
        (checks.as_definite, ([[1, 1], [1, 1]], "R", 2, "input", "it is free"), "eigenvalue 0: it is free"),
        (checks.as_positive, (0, "h"), "one positive number"),
        (checks.as_positive, ([1, 2], "h"), "one positive number"),
        (checks.as_whole_number, (1.5, "k", 0), "of at least 0"),
        (checks.as_whole_number, (True, "k", 0), "whole number"),
        (checks.as_whole_number, (4, "k", 0, 3), "from 0 to 3"),
        (checks.as_poles, ([-1], 2), "list of 2 poles"),
        (checks.as_poles, ([-1 + 1j, -1 - 2j], 2), r"-1 \+ 1j is unpaired"),
        (checks.as_poles, ([1j, 1j, -1j], 3), "unpaired"),
    ],
)
def test_a_refusal_names_its_cause(check, arguments, cause):
    with pytest.raises(LinearSystemError, match=cause):
        check(*arguments)


@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_rounding_is_forgiven_in_any_units(unit):
    Q = checks.as_semidefinite(unit * np.array([[1, 1 + 1e-15], [1, 1]]), "Q", 2, "state")
    assert_array_equal(Q, Q.T)


def test_definiteness_does_not_depend_on_units():
    units = np.outer([1e-10, 1e10], [1e-10, 1e10])
    assert checks.is_definite(np.array([[2, 1], [1, 2]]) * units)
    assert not checks.is_definite(np.array([[1, 2], [2, 1]]) * units)


def test_poles_are_paired_exactly():
    assert_array_equal(checks.as_poles([-1 + 2j, -3 + 1e-16j, -1 - (2 + 1e-14) * 1j], 3), [-1 + 2j, -1 - 2j, -3])
