"""Standard forms and the Kalman decomposition."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.coordinates import badly_scaled, rotated, transformed
from tests.peer import assert_same_roots
from tests.planted import DISGUISES, NOTES_EXAMPLE, assert_similar, in_other_units, kalman_zeros, planted, skewed

SIZES = [*product([0, 2], repeat=4), (1, 1, 1, 1), (3, 1, 2, 3)]


@pytest.mark.parametrize("disguise", DISGUISES)
@pytest.mark.parametrize(("m", "p", "dt", "shared"), [(1, 1, None, False), (1, 2, 1, True), (3, 2, None, True)])
def test_planted_blocks_are_recovered(disguise, m, p, dt, shared):
    for seed, sizes in enumerate(SIZES):
        G, modes = planted(seed, sizes, m, p, dt, shared)
        G = DISGUISES[disguise](G, seed)
        found = ls.kalman_decomposition(G)
        assert found.sizes == sizes
        assert ls.controllability(G).dimension == sizes[0] + sizes[1]
        assert ls.observability(G).dimension == sizes[0] + sizes[2]
        assert ls.minimal_realization(G).n_states == found.minimal.n_states == sizes[0]
        assert_similar(G, found)
        in_A, in_B, in_C = kalman_zeros(sizes)
        assert not any(M.any() for M in (found.system.A[in_A], found.system.B[in_B], found.system.C[:, in_C]))
        for block, expected in zip(found.modes, modes, strict=True):
            assert_same_roots(block, expected)
        assert_allclose(found.minimal(1 + 2j), G(1 + 2j), rtol=1e-8)


@pytest.mark.parametrize("disguise", DISGUISES)
def test_standard_forms_split_off_the_lost_part(disguise):
    for seed, sizes in enumerate(SIZES):
        G, modes = planted(seed, sizes, 2, 2, dt=0.1, shared=True)
        G = DISGUISES[disguise](G, seed)
        reached, seen = ls.standard_form(G), ls.standard_form(G, "observable")
        r, o = sizes[0] + sizes[1], sizes[0] + sizes[2]
        assert (reached.sizes, seen.sizes) == ((r, G.n_states - r), (o, G.n_states - o))
        assert not np.hstack([reached.system.A[r:, :r], reached.system.B[r:]]).any()
        assert not np.vstack([seen.system.A[:o, o:], seen.system.C[:, o:]]).any()
        for form, lost in ((reached, modes[2]), (seen, modes[1])):
            assert_similar(G, form)
            assert_same_roots(form.modes[1], np.concatenate([lost, modes[3]]))


@pytest.mark.parametrize("rate", [1e-9, 3e7])
def test_units_of_signals_and_time_do_not_change_the_transform(rate):
    G = skewed(planted(0, (2, 1, 2, 1), 2, 2)[0], 0)
    first, second = ls.kalman_decomposition(G), ls.kalman_decomposition(in_other_units(G, rate))
    assert first.sizes == second.sizes == (2, 1, 2, 1)
    assert_allclose(second.transform, first.transform, atol=1e-10)


def test_strongly_skewed_coordinates():
    for seed in range(30):
        G = rotated(transformed(rotated(planted(seed, (2, 2, 1, 1))[0], seed), np.diag(np.geomspace(1, 200, 6))), 99)
        minimal = ls.minimal_realization(G)
        assert (minimal.n_states, ls.kalman_decomposition(G).sizes) == (2, (2, 2, 1, 1))
        assert_allclose(minimal(1j), G(1j), rtol=1e-7)


def test_a_sparse_model_in_wild_state_units():
    G = badly_scaled(planted(0, (2, 2, 2, 2))[0])
    found = ls.kalman_decomposition(G)
    assert found.sizes == (2, 2, 2, 2)
    assert_allclose(found.minimal(1j), G(1j), rtol=1e-9)


def test_subspaces_at_a_small_angle_do_not_meet():
    G = rotated(ls.StateSpace(-np.eye(2), [1, 0], [1e-5, 1]), 0)
    assert ls.kalman_decomposition(G).sizes == (1, 0, 0, 1)


def test_the_example_of_the_notes():
    G, Q = NOTES_EXAMPLE, np.array([[1, 0, 0], [1, 1, 0], [1, 2, 1]])
    assert_allclose(ls.change_coordinates(G, np.linalg.inv(Q)).A, [[0, 1, 1], [0, -1, 0], [0, 0, -2]], atol=1e-14)
    assert_allclose(np.linalg.solve(Q, ls.standard_form(G).transform)[2], [0, 0, 1], atol=1e-14)
    found = ls.kalman_decomposition(G)
    assert found.sizes == (1, 1, 1, 0)
    assert_allclose(np.concatenate(found.modes), [0, -1, -2])
    assert_allclose(found.minimal(2j), [[1 / 2j, 1 / 2j]])
    assert_allclose(found.transform, [[0, 1, 0], [1, 0, 0], [2, -1, 1]])
    assert "modes, controllable only = -1\n" in repr(found)
    assert repr(ls.standard_form(G, "observable")).startswith("Standard form: 2 observable states and 1 unobservable")


def test_a_common_factor_makes_the_controller_form_unobservable():
    found = ls.kalman_decomposition(ls.realize(ls.TransferFunction([-1, 1], [1, 2, 0, -2, -1])))
    assert found.sizes == (3, 1, 0, 0)
    assert_allclose(np.concatenate(found.modes), [-1, -1, -1, 1])
    assert_allclose(found.minimal(2j), -1 / (2j + 1) ** 3)


def test_ranks_that_do_not_fit_together_are_refused():
    with pytest.raises(ls.LinearSystemError, match="do not fit together"):
        ls.kalman_decomposition((np.diag([-1, -2]), [1, 1e-15 / 3], [1, 3e15]))


def test_an_unknown_kind_is_refused():
    with pytest.raises(ls.LinearSystemError, match='Choose "controllable" or "observable"'):
        ls.standard_form(NOTES_EXAMPLE, "observer")
