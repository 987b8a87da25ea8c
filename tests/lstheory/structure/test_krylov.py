"""The controllability and observability matrices, and where their rank fails."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.systems import random_system


def test_the_matrices_match_the_peer():
    G = random_system(0, 4, 2, 3)
    assert_allclose(ls.controllability_matrix(G), control.ctrb(G.A, G.B))
    assert_allclose(ls.observability_matrix(G), control.obsv(G.A, G.C))
    assert ls.controllability_matrix(random_system(0, 0)).shape == (0, 0)


@pytest.mark.parametrize("modes", [np.arange(1, 13), [-1, -1e3, -1e6, -1e9], -1e6 * np.arange(1, 5)])
def test_the_paper_method_loses_rank_where_the_staircase_does_not(modes):
    pair = np.diag(modes), np.ones(len(modes))  # distinct modes, each driven: controllable, by Vandermonde
    assert np.linalg.matrix_rank(ls.controllability_matrix(pair)) < len(modes)
    assert ls.controllability(pair).dimension == len(modes)


def test_overflow_is_refused():
    with pytest.raises(ls.LinearSystemError, match="overflows floating point at the power 2"):
        ls.observability_matrix((1e200 * np.eye(3), np.ones(3)))
