"""The matrix exponential and its series."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls

DECAYING = [[0, 1], [-2, -3]]


def test_the_notes_examples_at_many_times():
    t = np.array([-1, 0, 0.5, 20])
    a, b, c, s = np.exp(-t), np.exp(-2 * t), np.cos(t), np.sin(t)
    for A, expected in (
        (DECAYING, [[2 * a - b, a - b], [2 * b - 2 * a, 2 * b - a]]),
        ([[0, 1], [-1, 0]], [[c, s], [-s, c]]),
        ([[-1, 1], [-1, 1]], [[1 - t, t], [-t, 1 + t]]),
        ([[0, 1e12], [-1e-12, 0]], [[c, 1e12 * s], [-1e-12 * s, c]]),
    ):
        assert_allclose(ls.matrix_exponential(A, t), np.moveaxis(expected, -1, 0), rtol=1e-11)


def test_the_scalar_series_is_the_sum_of_its_terms():
    series, terms = ls.exponential_series(-2, 1.5, 8), [(-3) ** k / math.factorial(k) for k in range(8)]
    assert_allclose(series.term_sizes, np.abs(terms))
    assert_allclose(series.sums.ravel(), np.cumsum(terms))
    assert_allclose(series.errors, np.abs(np.cumsum(terms) - np.exp(-3)))
    assert not series.converged


def test_a_nilpotent_series_ends():
    series = ls.exponential_series([[-1, 1], [-1, 1]], 3, 4)
    assert_array_equal(series.term_sizes[2:], 0)
    assert_array_equal(series.sums[-1], [[-2, 3], [-3, 4]])


def test_a_high_hump_is_fatal_only_where_the_terms_cancel():
    decaying, growing = (ls.exponential_series(DECAYING, t, 200) for t in (20, -20))
    assert decaying.converged
    assert growing.converged
    assert decaying.errors[-1] > decaying.exponential_size
    assert growing.errors[-1] < 1e-11 * growing.exponential_size


def test_the_display_shows_no_digits_of_a_rounding_error():
    assert repr(ls.exponential_series(-1, 20, 100)).endswith("rounding level = 9.6e-09")  # ε · 20²⁰/20!
    assert repr(ls.exponential_series(1, 1, 2)).endswith("error = 0.72")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.matrix_exponential(1, [1, 900, 800]), "outgrows floating point at t = 800"),
        (lambda: ls.matrix_exponential([[1, 2]]), "square"),
        (lambda: ls.exponential_series(-1, 800, 900), "series outgrows floating point at term"),
        (lambda: ls.exponential_series(1, [1, 2], 3), "one number"),
        (lambda: ls.exponential_series(1, 1, 0), "terms must be a whole number"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
