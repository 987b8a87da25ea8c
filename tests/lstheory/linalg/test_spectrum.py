"""Ordering eigenvalues, and telling on which side of the boundary they lie."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import block_diag, companion

from lstheory.linalg import spectrum


def disguised(A, seed):
    T = np.random.default_rng(seed).standard_normal(A.shape)
    return np.linalg.solve(T, A @ T)


def test_the_last_bit_does_not_decide_the_order():
    values = np.array([-1 + 2j, -1 + 1e-15 - 2j, -3])
    assert_array_equal(spectrum.in_order(values), values[::-1])


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize("kind", ["repeated", "undamped"])
def test_a_boundary_mode_is_unstable_in_any_coordinates(kind, discrete):
    block = np.eye(2, k=1) + discrete * np.eye(2) if kind == "repeated" else [[0, 1], [-1, 0]]
    A = block_diag(block, -0.5)
    assert [seed for seed in range(200) if not spectrum.unstable_modes(disguised(A, seed), discrete).size] == []


@pytest.mark.parametrize("A", [np.diag([-1e-6, -1e6]), [[-1e-9, 1], [-1, -1e-9]], companion(np.poly([-1e-4, -1e4]))])
def test_a_slow_mode_is_still_stable(A):
    assert spectrum.unstable_modes(np.array(A), discrete=False).size == 0


def test_boundary_modes_finds_a_scattered_triple_and_spares_its_neighbour():
    A = disguised(block_diag(np.eye(3, k=1), -1), 0)
    assert_allclose(spectrum.boundary_modes(A, False, np.linalg.norm(A, 1)), np.zeros(3), atol=1e-4)


def test_only_boundary_modes_are_settled():
    assert_allclose(spectrum.settled_eigenvalues(companion(np.poly([1, 1, 1, 0.5])), True), [0.5, 1, 1, 1], rtol=1e-12)
    assert_array_equal(spectrum.settled_eigenvalues(np.eye(3, k=1) - np.eye(3), False), [-1, -1, -1])


def test_a_scattered_repeated_eigenvalue_agrees_but_a_shifted_one_does_not():
    wanted = np.full(5, -2 + 0j)
    found = np.roots(np.poly(wanted))
    assert spectrum.modes_agree(found, wanted, 1.0)
    assert not spectrum.modes_agree(found + 1e-3, wanted, 1.0)


def test_pairing_uses_each_entry_once():
    assert_array_equal(spectrum.pairing(np.array([1.0, 1.1j, 0.9]), np.array([1j, 0.5, 1.0])), [2, 0, 1])


def test_shuffled_modes_are_put_back_on_their_branches():
    branches = np.array([-4, -3 - 1j, -3 + 1j, -2 + 3j]) + np.outer(np.linspace(0, 3, 40), [1, 0, -1, -1])
    shuffled = np.random.default_rng(0).permuted(branches, axis=1)
    assert_array_equal(spectrum.in_branches(shuffled), branches)
