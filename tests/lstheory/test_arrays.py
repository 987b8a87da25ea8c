"""The small array operations."""

import numpy as np
from numpy.testing import assert_array_equal

from lstheory import arrays

M = np.array([[0.0, -4.0, 1e-9], [0.0, 2.0, -1.0]])


def test_frozen_is_a_read_only_copy():
    copy = arrays.frozen(M)
    assert_array_equal(copy, M)
    assert not copy.flags.writeable
    assert not np.shares_memory(copy, M)


def test_symmetric_part_acts_on_each_matrix_of_a_stack():
    stack = np.arange(8.0).reshape(2, 2, 2)
    assert_array_equal(arrays.symmetric_part(stack), [(X + X.T) / 2 for X in stack])


def test_size_is_the_one_norm():
    assert arrays.size_of(M) == np.linalg.norm(M, 1)
    assert arrays.size_of(np.zeros((0, 0))) == 0


def test_unit_columns_leaves_a_zero_column():
    scaled, sizes = arrays.unit_columns(M)
    assert_array_equal(sizes, [1, 4, 1])
    assert_array_equal(scaled * sizes, M)


def test_leading_signs_pass_over_tiny_entries():
    assert_array_equal(arrays.leading_signs(M), [1, -1, -1])


def test_blocks_agrees_with_numpy():
    rows = [[M, np.eye(2)], [np.ones((1, 3)), np.zeros((1, 2))]]
    assert_array_equal(arrays.blocks(rows), np.block(rows))
