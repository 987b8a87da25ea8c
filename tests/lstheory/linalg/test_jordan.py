"""The Jordan form, on matrices that were built from a known one."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import block_diag, companion

import lstheory as ls


def block(value, size):
    a, b = complex(value).real, complex(value).imag
    cell = np.array([[a, b], [-b, a]] if b else [[a]])
    return np.kron(np.eye(size), cell) + np.eye(size * len(cell), k=len(cell))


def jordan(structure):
    return block_diag(*(block(value, size) for value, sizes in structure.items() for size in sizes))


def rotation(n, seed=0):
    return np.linalg.qr(np.random.default_rng(seed).standard_normal((n, n)))[0]


def with_roots(*roots):
    return companion(np.poly(roots).real)


def check(A, structure, accuracy=1e-9):
    found = ls.eigenstructure(A)
    assert found.block_sizes == tuple(s for value, s in structure.items() for _ in range(1 + bool(value.imag)))
    assert_allclose(found.J, jordan(structure), rtol=accuracy, atol=accuracy)
    assert_allclose(found.T @ found.J @ np.linalg.inv(found.T), A, atol=1e-7 * np.abs(A).max())
    for value, vectors, count in zip(
        found.eigenvalues, found.eigenvectors, found.geometric_multiplicities, strict=True
    ):
        assert_allclose(A @ vectors, value * vectors, atol=accuracy * np.abs(A).max())
        assert_allclose(np.linalg.norm(vectors, axis=0), 1)
        assert np.linalg.matrix_rank(vectors) == count
    return found


STRUCTURES = [
    {-1: (2, 2)},
    {-1: (3, 1)},
    {2: (1, 1, 1)},
    {0: (4, 2, 1)},
    {-2: (2, 1), 0: (1,), 3: (3, 3)},
    {0: (2,), 1j: (2, 1), 2j: (1,)},
    {-1 + 2j: (3,), 0.5: (1, 1)},
]


def test_the_example_of_the_notes():
    found = check(np.array([[4, -5], [2, -3]]), {-1: (1,), 2: (1,)})
    assert found.diagonalizable
    assert_allclose(found.T, np.array([[1, 5], [1, 2]]) / np.sqrt([2, 29]))


@pytest.mark.parametrize("structure", STRUCTURES, ids=str)
def test_hidden_blocks_are_found(structure):
    J = jordan(structure)
    for seed in range(10):
        for T in (rotation(len(J), seed), np.random.default_rng(seed).standard_normal(J.shape)):
            found = check(T @ J @ np.linalg.inv(T), structure)
            assert found.diagonalizable == all(max(sizes) == 1 for sizes in structure.values())
            assert sum(found.algebraic_multiplicities) == len(J)


def test_a_jordan_matrix_is_its_own_form():
    J = jordan({-2: (2, 1), 0: (1,), 3: (3, 3)})
    found = ls.eigenstructure(J)
    assert_array_equal(found.J, J)
    assert_allclose(found.T, np.eye(len(J)), atol=1e-14)
    assert not found.uncertainties.any()


@pytest.mark.parametrize(
    "structure",
    [{-1: (4,)}, {-1: (10,)}, {-3 + 4j: (2,)}, {-2: (3,), -1: (3,)}, {0.5: (2,), 0.8: (1,)}, {0: (2,), 1j: (2,)}],
    ids=str,
)
def test_a_companion_matrix_has_one_block_for_each_root(structure):
    roots = [root for value, (count,) in structure.items() for root in [*{value, value.conjugate()}] * count]
    found = check(with_roots(*roots), structure)
    misses = np.abs(found.eigenvalues[:, None] - roots).min(axis=1)
    assert (misses <= found.uncertainties).all()


@pytest.mark.parametrize(
    ("A", "gap"),
    [
        (with_roots(-1, -1 + 1e-5), 1e-5),
        (np.array([[-1, 1], [0, -1 + 1e-10]]), 1e-10),
        (rotation(2) @ np.diag([-1, -1 + 1e-11]) @ rotation(2).T, 1e-11),
    ],
)
def test_close_eigenvalues_stay_apart(A, gap):
    found = check(A, {-1: (1,), -1 + gap: (1,)})
    assert np.diff(found.eigenvalues) == pytest.approx(gap, rel=1e-3, abs=0)


def test_slow_modes_stay_apart_beside_a_fast_one():
    check(np.diag([-1e-8, -2e-8, -1e8]), {-1e8: (1,), -2e-8: (1,), -1e-8: (1,)})


def test_what_rounding_left_of_a_zero_does_not_split_a_double_integrator():
    A = np.array([[1e-17, 1, 0.5], [2e-17, 0, 1], [-1e-17, 1e-17, -1]])
    check(A, {-1: (1,), 0: (2,)})


@pytest.mark.parametrize("time", [1e-30, 1, 1e30])
def test_units_change_nothing(time):
    J, Q, units = jordan({-1: (3, 1), 2: (1,)}), rotation(5), np.logspace(-6, 6, 5)
    A = time * (Q @ J @ Q.T) * units / units[:, None]
    found = ls.eigenstructure(A)
    assert found.block_sizes == ((3, 1), (1,))
    assert_allclose(found.eigenvalues, [-time, 2 * time])
    assert (np.abs(A @ found.T - found.T @ found.J) <= 1e-12 * np.abs(A) @ np.abs(found.T)).all()


@pytest.mark.parametrize(
    ("A", "cause"),
    [
        (with_roots(-1, -1, -1.00001), "cannot tell whether the 3 eigenvalues near -1"),
        ([[1, 1e-14], [1e-28, 1 + 1e-14]], "cannot tell"),
        (with_roots(*range(1, 21)), "cannot tell"),
        (with_roots(-1, -1, -1, -1.01), "nearly dependent"),
        ([[1, 1], [0, 1 + 1e-14]], "are dependent"),
        (1e200 * np.eye(4, k=1), "range of floating point"),
    ],
)
def test_what_floating_point_cannot_decide_is_refused(A, cause):
    with pytest.raises(ls.LinearSystemError, match=rf"{cause}.*exact\.jordan_form"):
        ls.eigenstructure(A)


def test_small_cases_and_bad_input():
    assert ls.eigenstructure([]).J.shape == (0, 0)
    assert ls.eigenstructure(5).J == 5
    assert ls.eigenstructure(np.zeros((2, 2))).block_sizes == ((1, 1),)
    with pytest.raises(ls.LinearSystemError, match="square"):
        ls.eigenstructure([[1, 2, 3]])


def test_the_display_gives_the_multiplicities():
    text = repr(ls.eigenstructure(jordan({-3 + 4j: (2, 1)})))
    assert "Not diagonalizable: 4 independent eigenvectors in dimension 6" in text
    assert "At -3 ± 4j the algebraic multiplicity is 3 and the geometric 2, with blocks of size 2, 1" in text


@pytest.mark.parametrize("structure", STRUCTURES, ids=str)
def test_blocks_are_found_in_wild_units_whether_rotated_or_not(structure):
    J, rng = jordan(structure), np.random.default_rng(3)
    expected = ls.eigenstructure(J).block_sizes
    for seed in range(12):
        Q, units = rotation(len(J), seed) if seed % 2 else np.eye(len(J)), 10 ** rng.uniform(-6, 6, len(J))
        assert ls.eigenstructure(Q @ J @ Q.T * units / units[:, None]).block_sizes == expected


def test_blocks_that_turn_on_a_stray_entry_say_so():
    dropped, kept = (ls.eigenstructure([[1, entry], [0, 1]]) for entry in (1e-17, 1e-14))
    assert (dropped.block_sizes, kept.block_sizes) == (((1, 1),), ((2,),))
    assert "If they are meant, A has 1 distinct eigenvalue and Jordan chains of length 2." in repr(dropped)
    assert "If they are rounding error, floating point cannot decide." in repr(kept)
