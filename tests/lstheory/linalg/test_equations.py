"""Linear equations, against the pseudoinverse in rational arithmetic."""

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose
from scipy.linalg import hilbert

import lstheory as ls

SINGULAR = [[1, 3, 3, 2], [2, 6, 9, 5], [-1, -3, 3, 0]]


def test_the_examples_of_the_notes():
    found = ls.solve_linear([[2, 1, 1], [4, 1, 0], [-2, 2, 1]], [1, -2, 7])
    assert_allclose(found.x, [-1, 2, 1])
    assert repr(found).startswith("One solution")
    assert repr(ls.solve_linear(SINGULAR, [1, 1, -3])).startswith("Many solutions")
    missed = ls.solve_linear(SINGULAR, [1, 1, 1])
    assert "No solution" in repr(missed)
    assert "shortest of the many least-squares" in repr(missed)
    assert_allclose(missed.residual, np.array([5, -2, 1]) * 4 / 30)


@pytest.mark.parametrize(("row_span", "column_span"), [(0, 0), (50, 0), (0, 50), (50, 50)])
def test_the_case_and_the_answer_are_the_exact_ones_in_any_units(row_span, column_span):
    rng, seen = np.random.default_rng(1), set()
    for trial in range(30):
        m, n = rng.integers(1, 5, 2)
        inner = rng.integers(1, min(m, n) + 1)
        M = rng.integers(1, 4, (m, inner)) @ rng.integers(-3, 4, (inner, n))
        rows = 2.0 ** rng.integers(-row_span, row_span + 1, m)
        columns = 2.0 ** rng.integers(-column_span, column_span + 1, n)
        A, b = rows[:, None] * M * columns, rows * (M @ rng.integers(1, 4, n) if trial % 2 else rng.integers(1, 9, m))
        exact_A, exact_b = (sympy.Matrix(array).applyfunc(sympy.Rational) for array in (A, b))
        rank, found = exact_A.rank(), ls.solve_linear(A, b)
        case = "none" if exact_A.row_join(exact_b).rank() > rank else "many" if rank < n else "one"
        assert (found.solutions, found.rank, found.kernel.shape) == (case, rank, (n, n - rank))
        x = np.array(exact_A.pinv() * exact_b, float).ravel()
        # Each unknown is judged by its effect on Ax, which is all that rounded data determine.
        assert np.abs(A * (found.x - x)).max() <= 1e-10 * np.abs(b).max()
        assert_allclose(found.projection, A @ x, atol=1e-10 * np.abs(b).max())
        assert_allclose(found.projection + found.residual, b, atol=1e-14 * np.abs(b).max())
        seen.add(case)
    assert len(seen) == 3


def test_a_small_equation_is_not_lost_beside_a_large_one():
    assert ls.solve_linear([[1, 0], [0, 1], [0, 1]], [1e20, 1, 2]).solutions == "none"
    assert ls.solve_linear([[1], [1]], [1e-30, 2e-30]).solutions == "none"
    found = ls.solve_linear(np.diag([1, 1e-20]), [1, 1])
    assert "x = 1, 1e+20" in repr(found)
    assert_allclose(ls.solve_linear([[1, 1e-20]], 1).x, [1, 1e-20])


def test_rounding_does_not_make_equations_contradict():
    rng = np.random.default_rng(0)
    A, x = rng.standard_normal((3000, 4)), rng.standard_normal(4)
    found = ls.solve_linear(A, A @ x)
    assert found.solutions == "one"
    assert_allclose(found.x, x)
    assert ls.solve_linear([[0.1, 0.2], [0.3, 0.6]], [0.7, 2.1]).solutions == "many"


def test_a_sensitive_answer_says_so():
    assert "digits of x at most" in repr(ls.solve_linear(hilbert(8), np.ones(8)))
    assert "digits" not in repr(ls.solve_linear(hilbert(3), np.ones(3)))


def test_a_zero_matrix():
    assert ls.solve_linear(np.zeros((2, 2)), [0, 0]).solutions == "many"
    assert_allclose(ls.solve_linear(np.zeros((2, 2)), [1, 0]).residual, [1, 0])


@pytest.mark.parametrize(
    ("A", "b", "cause"),
    [(np.eye(2), [1, 2, 3], "an entry for each row"), (1, np.nan, "NaN"), (1e-200, 1e200, "too large")],
)
def test_refusals(A, b, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.solve_linear(A, b)
