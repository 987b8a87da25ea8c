"""The PBH rank and eigenvector tests."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag

import lstheory as ls
from tests.coordinates import rotated, transformed, with_uncontrollable
from tests.planted import DISGUISES, NOTES_EXAMPLE, dual, in_other_units, planted
from tests.systems import random_system

SPIN = [[-1, 2], [-2, -1]]


def test_the_example_of_the_notes():
    test = ls.pbh_test(NOTES_EXAMPLE)
    assert_allclose(test.eigenvalues, [-2, -1, 0])
    assert (test.controllability_ranks, test.observability_ranks) == ((2, 3, 3), (3, 2, 3))
    assert_allclose(test.left_eigenvectors[0], [[1, -2, 1]])
    assert_allclose(test.right_eigenvectors[1], [[1], [0], [-1]])
    assert repr(test).startswith("PBH test with 3 states. Uncontrollable: -2. Unobservable: -1.\n")
    assert "| −2 | 2 | 0 | [1, −2, 1] | 3 |" in test._repr_markdown_()


@pytest.mark.parametrize("disguise", DISGUISES)
@pytest.mark.parametrize("shared", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_ranks_are_those_of_the_planted_matrices(seed, shared, disguise):
    plain, modes = planted(seed, (2, 2, 1, 2), 1 + seed % 2, 1 + seed // 2, shared=shared)
    G, values = DISGUISES[disguise](plain, seed), np.unique(np.concatenate(modes))
    test = ls.pbh_test(G)
    assert_allclose(test.eigenvalues, values, atol=1e-9)
    for i, value in enumerate(values):
        shifted = value * np.eye(7) - plain.A
        assert test.controllability_ranks[i] == np.linalg.matrix_rank(np.hstack([shifted, plain.B]))
        assert test.observability_ranks[i] == np.linalg.matrix_rank(np.vstack([shifted, plain.C]))
        assert (test.controllability_margins[i] > 0) == (test.controllability_ranks[i] == 7)
        for w, H in ((test.left_eigenvectors[i], G), (test.right_eigenvectors[i].T, dual(G))):
            assert (abs(w @ H.A - value * w) <= 1e-9 * abs(w) @ abs(H.A)).all()
            assert (abs(w @ H.B) <= 1e-9 * abs(w) @ abs(H.B)).all()


@pytest.mark.parametrize(
    ("block", "values", "lost"),
    [
        (3 * np.eye(3), [3], 3),
        (3 * np.eye(3) + np.eye(3, k=1), [3], 1),
        (block_diag([[3, 1], [0, 3]], 3), [3], 2),
        (block_diag(SPIN, SPIN), [-1 - 2j, -1 + 2j], 2),
    ],
)
def test_the_rank_falls_by_the_number_of_lost_eigenvectors(block, values, lost):
    G = with_uncontrollable(random_system(0, 3), block, 1)
    test = ls.pbh_test(G)
    failing = np.flatnonzero(test.controllability_margins == 0)
    assert_allclose(test.eigenvalues[failing], values)
    for i in failing:
        w = test.left_eigenvectors[i]
        assert np.linalg.matrix_rank(w) == G.n_states - test.controllability_ranks[i] == lost
        assert_allclose(w @ np.hstack([test.eigenvalues[i] * np.eye(G.n_states) - G.A, G.B]), 0, atol=1e-10)


def test_the_margin_of_a_weakly_reached_mode():
    # At λ = 1 the scaled matrix is [2 0 1; 0 0 ε], whose least singular value is near 2ε/√5.
    test = ls.pbh_test(rotated(ls.StateSpace(np.diag([-1, 1]), [1, 1e-6]), 3))
    assert_allclose(test.controllability_margins[1], 2e-6 / np.sqrt(5), rtol=1e-6)


def test_margins_do_not_depend_on_the_units_of_signals_or_time():
    G = random_system(0, 5, 2, 3)
    first, second = ls.pbh_test(G), ls.pbh_test(in_other_units(G))
    assert_allclose(second.controllability_margins, first.controllability_margins)
    assert_allclose(second.observability_margins, first.observability_margins)


def test_no_states_and_no_dynamics():
    assert "no states" in repr(ls.pbh_test(random_system(0, 0)))
    test = ls.pbh_test((np.zeros((2, 2)), [0, 0]))
    assert (test.controllability_ranks, test.observability_ranks) == ((0,), (2,))


def test_a_lost_mode_within_the_scatter_of_a_long_chain_is_refused():
    G = with_uncontrollable(ls.StateSpace(np.eye(7, k=1), np.eye(7)[6], dt=1), [[1e-3]], 0)
    assert not ls.controllability(G).to_origin
    with pytest.raises(ls.LinearSystemError, match=r"cannot tell the lost mode at 0\.001"):
        ls.pbh_test(G)


def test_lost_modes_are_found_in_ill_conditioned_coordinates():
    for seed in range(20):
        G = rotated(transformed(rotated(planted(seed, (3, 0, 2, 0))[0], seed), np.diag(np.geomspace(1, 1e4, 5))), 99)
        assert ls.pbh_test(G).controllability_ranks.count(4) == 2


def test_full_rank_is_never_claimed_on_a_margin_of_rounding_error():
    G = ls.realize(ls.TransferFunction([1, 300], np.poly([-1e-3, -2e-3, -4e-3, -0.1, -3, -1e3, -3e3])))
    assert ls.pbh_test(G).observability_ranks == (7,) * 7
    # An entry that looks like rounding error leaves no reason to trust the other small ones.
    G = ls.StateSpace(G.A, G.B, G.C + 1e-15 / 3 * np.eye(7)[-1])
    assert ls.observability(G)
    with pytest.raises(ls.LinearSystemError, match="as small as rounding error would lose it"):
        ls.pbh_test(G)
