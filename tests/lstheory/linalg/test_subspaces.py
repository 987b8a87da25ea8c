"""The four subspaces, against their definitions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls

NOTES = np.array([[1, 3, 3, 2], [2, 6, 9, 5], [-1, -3, 3, 0]])


def test_the_example_of_the_notes():
    spaces = ls.four_subspaces(NOTES)
    kernel = np.transpose([[-3, 1, 0, 0], [-1, 0, -1 / 3, 1]])
    assert spaces.rank == 2
    assert_allclose(spaces.kernel @ spaces.kernel.T @ kernel, kernel, atol=1e-14)
    assert_allclose(spaces.left_kernel[:, 0], np.array([5, -2, 1]) / np.sqrt(30))
    assert "rank 2" in repr(spaces)
    assert "tiny" not in repr(spaces)


@pytest.mark.parametrize(("m", "n", "rank"), [(5, 3, 3), (3, 5, 3), (6, 7, 2), (4, 4, 4), (2, 3, 0), (2, 0, 0)])
def test_the_bases_are_orthonormal_and_split_both_spaces(m, n, rank):
    rng = np.random.default_rng(m)
    A = rng.standard_normal((m, rank)) @ rng.standard_normal((rank, n))
    spaces = ls.four_subspaces(A)
    assert spaces.rank == spaces.range.shape[1] == spaces.row_space.shape[1] == rank
    for size, parts in ((m, [spaces.range, spaces.left_kernel]), (n, [spaces.row_space, spaces.kernel])):
        assert_allclose(np.hstack(parts).T @ np.hstack(parts), np.eye(size), atol=1e-13)
    assert_allclose(A @ spaces.kernel, 0, atol=1e-13)
    assert_allclose(A.T @ spaces.left_kernel, 0, atol=1e-13)
    assert_allclose(spaces.singular_values**2, np.linalg.eigvalsh(A @ A.T)[::-1][: min(m, n)], atol=1e-12)


def test_a_basis_depends_on_its_subspace_alone():
    mixed = ls.four_subspaces(np.random.default_rng(0).standard_normal((5, 3)) @ NOTES)
    assert_allclose(mixed.kernel, ls.four_subspaces(NOTES).kernel, atol=1e-13)
    assert_allclose(mixed.row_space, ls.four_subspaces(NOTES).row_space, atol=1e-13)


def test_a_tiny_row_counts_and_the_display_says_so():
    spaces = ls.four_subspaces([[1, 2, 3], [3, 6, 9], [1e-20, 0, 0]])
    assert spaces.rank == 2
    assert_allclose(spaces.left_kernel[:, 0], np.array([3, -1, 0]) / np.sqrt(10), atol=1e-14)
    assert "if they are rounding error, the rank is 1" in repr(spaces)
    assert_allclose(ls.four_subspaces([[1e-20, 2e-20], [1, 1]]).singular_values.prod(), 1e-20, rtol=1e-12)  # |det|


@pytest.mark.parametrize("scale", [1e-300, 1e300])
def test_the_ends_of_the_range_of_floats(scale):
    assert_allclose(ls.four_subspaces(scale * NOTES).kernel, ls.four_subspaces(NOTES).kernel, atol=1e-13)


def test_units_do_not_hide_the_rank_of_a_sparse_matrix():
    assert ls.four_subspaces((np.eye(4) + np.eye(4, k=1)) * [1, 1e20, 1e40, 1e60]).rank == 4
