"""Controllability, observability and minimal realizations."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.coordinates import badly_scaled, rotated, with_uncontrollable
from tests.peer import assert_same_roots, peer_model
from tests.planted import DISGUISES, NOTES_EXAMPLE, dual, in_other_units, with_indices
from tests.systems import random_system


@pytest.mark.parametrize("dt", [None, 1])
@pytest.mark.parametrize(("n", "m"), [(0, 1), (1, 1), (6, 1), (20, 3)])
def test_a_random_system_is_minimal_in_any_units(n, m, dt):
    G = badly_scaled(random_system(n, n, m, m, dt))
    assert ls.controllability(G)
    assert ls.observability(G)
    assert ls.minimal_realization(G).n_states == n


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize(
    ("block", "dt", "decays"),
    [
        ([[-2]], None, True),
        ([[-2]], 1, False),
        ([[0.5]], None, False),
        ([[0.5]], 1, True),
        ([[0, 1], [-1, 0]], None, False),
        ([[0, 1], [-1, 0]], 1, False),
        ([[-1, 1], [0, -1]], None, True),
    ],
)
def test_lost_modes_are_found_behind_a_rotation(block, dt, decays, m):
    G = with_uncontrollable(random_system(m, 4, m, 2, dt), block, seed=7)
    reached, seen, krylov = ls.controllability(G), ls.observability(dual(G)), control.ctrb(G.A, G.B)
    assert reached.stabilizable == seen.detectable == decays
    for result in (reached, seen):
        assert not result
        assert result.dimension == 4
        assert_same_roots(result.lost_modes, np.linalg.eigvals(block), atol=1e-6)
        assert_allclose(result.basis.T @ result.basis, np.eye(4), atol=1e-12)
        assert_allclose(result.basis @ result.basis.T @ krylov, krylov, atol=1e-11 * np.abs(krylov).max())


@pytest.mark.parametrize("block", [[[1, 1], [0, 1]], [[0, 1], [-1, 0]]])
def test_a_lost_mode_on_the_unit_circle_is_never_stabilizable(block):
    systems = [with_uncontrollable(random_system(seed, 5, dt=1), block, seed) for seed in range(60)]
    assert not any(ls.controllability(G).stabilizable for G in systems)


def test_controllable_where_the_krylov_matrix_loses_rank():
    A, B = np.diag(np.arange(1.0, 21)), np.ones((20, 1))
    assert np.linalg.matrix_rank(control.ctrb(A, B)) < 20
    assert ls.controllability((A, B)).dimension == 20


def test_twin_sensors_of_a_stiff_plant_lose_one_mode():
    A = np.diag([-205.5237, -205.5237, -0.0646, -0.0646, 0, -43.4783, -43.4783])
    A[0, 1] = A[1, 0] = 198.3209
    A[0, 2] = A[1, 3] = 7.2028
    A[2, 0] = A[3, 1] = 0.0646
    A[5, 0] = A[6, 1] = 463.7826
    A[0, 4] = -0.3256
    assert_same_roots(ls.controllability((A, 0.56 * np.eye(7)[4])).lost_modes, [-43.4783])
    G = ls.StateSpace(A, 0.56 * np.eye(7)[4])
    assert np.linalg.matrix_rank(ls.controllability_matrix(G)) < 6
    assert ls.kalman_decomposition(G).sizes == (6, 0, 1, 0)
    assert ls.pbh_test(G).controllability_ranks == (7, 6, 7, 7, 7)  # -43.4783 and 0 are double


@pytest.mark.parametrize("twin", [[[-40.0]], [[-5.0, 40.0], [-40.0, -5.0]]], ids=["real", "complex"])
@pytest.mark.parametrize("seed", range(5))
def test_identical_filters_on_one_signal_lose_one_copy(seed, twin):
    sensor = ls.StateSpace(twin, np.ones(len(twin)), np.eye(len(twin))[0])
    plant = ls.StateSpace(np.diag([-400, -7, -0.1, -0.02]), np.ones(4), np.ones(4))
    result = ls.controllability(rotated((sensor + sensor) * plant, seed))
    assert_same_roots(result.lost_modes, np.linalg.eigvals(twin))


def test_the_verdict_is_displayed():
    G = ls.StateSpace(np.diag([1, -2]), [1, 1], [0, 1])
    assert repr(ls.controllability(G)) == "Controllable: dimension 2 of 2"
    assert repr(ls.observability(G)) == "Not observable, and not detectable: dimension 1 of 2\n  lost modes = 1"


@pytest.mark.parametrize("dt", [None, 1])
@pytest.mark.parametrize("m", [1, 2])
def test_minimal_realization_keeps_the_transfer_matrix_and_matches_the_peer(m, dt):
    G = random_system(0, 3, m, 2, dt, feedthrough=True)
    padded = dual(with_uncontrollable(dual(with_uncontrollable(G, [[2]], 1)), [[-3]], 2))
    minimal = ls.minimal_realization(padded)
    assert_allclose(minimal([1j, 5]), G([1j, 5]), rtol=1e-9)
    assert_same_roots(ls.poles(minimal), peer_model(padded).minreal(1e-9).poles())
    assert (minimal.n_states, minimal.dt) == (3, dt)


@pytest.mark.parametrize("G", [random_system(0, 4, 2, 2), rotated(ls.StateSpace(np.eye(3, k=1), [0, 0, 1]), 0)])
def test_copies_merge_or_cancel(G):
    assert ls.minimal_realization(G + G).n_states == G.n_states
    assert ls.minimal_realization(G - G).n_states == 0


def test_a_state_with_a_tiny_input_and_a_huge_output_is_kept():
    assert ls.minimal_realization((np.diag([-1, -2]), [1, 1e-15], [1, 1e15])).n_states == 2


def test_the_slow_modes_of_a_stiff_system_are_kept():
    num = np.poly([-317, -6081, -172.4, -38.8, -3734, -0.0178])
    tf = ls.TransferFunction(num, np.poly([-13.2, -1.258, -0.2766, -0.2073, -0.01305, -8438, -0.06306]))
    s = 1j * np.logspace(-3, 1, 5)
    assert_allclose(ls.minimal_realization(tf)(s).ravel(), tf(s), rtol=1e-6)


@pytest.mark.parametrize("disguise", DISGUISES)
@pytest.mark.parametrize("indices", [(4,), (2, 2), (5, 1), (1, 4), (3, 1, 2), (2, 0, 3), (0, 2)])
def test_planted_indices_are_recovered(indices, disguise):
    for seed in range(3):
        G = ls.StateSpace(*with_indices(seed, indices))
        for each in (G, with_uncontrollable(G, [[0.5]], seed)):
            each = DISGUISES[disguise](each, seed)
            assert ls.controllability(each).indices == ls.observability(dual(each)).indices == indices
            assert ls.controllability(in_other_units(each)).indices == indices


def test_indices_are_searched_power_by_power():
    # The first input alone reaches everything, so a search input by input would give (5, 0).
    assert ls.controllability(random_system(0, 5, 2)).indices == (3, 2)
    assert ls.controllability(random_system(0, 61, 3)).indices == (21, 20, 20)
    assert ls.controllability(random_system(0, 0, 2)).indices == (0, 0)
    assert ls.controllability(NOTES_EXAMPLE).indices == (1, 1)


@pytest.mark.parametrize(
    ("block", "vanishes"),
    [
        ([[0]], True),
        (np.zeros((2, 2)), True),
        (np.eye(4, k=1), True),
        (np.diag([1, 1, 0], k=1), True),
        ([[1e-9]], False),
        (np.diag([1e-9, -1e-9]), False),
        ([[0, 1], [0, 1e-3]], False),
        (1e-3 * np.roll(np.eye(5), 1, axis=0), False),
    ],
)
def test_only_lost_modes_at_zero_let_every_state_be_driven_to_the_origin(block, vanishes):
    for seed in range(10):
        G = with_uncontrollable(random_system(seed, 3, 1 + seed % 2, dt=1), block, seed)
        assert not ls.controllability(G)
        assert ls.controllability(G).to_origin == ls.observability(dual(G)).constructible == vanishes
        assert not ls.controllability((G.A, G.B)).to_origin


def test_a_lost_chain_at_zero_behind_a_weak_step():
    assert ls.controllability(with_uncontrollable(random_system(80, 4, dt=1), np.eye(5, k=1), 80)).to_origin


def test_the_discrete_verdict_tells_reachable_from_controllable():
    G = ls.StateSpace(np.eye(3, k=1), [1, 0, 0], [1, 0, 0], dt=1)
    lost = "dimension 1 of 3\n  lost modes = 0, 0"
    assert repr(ls.controllability(rotated(G, 0))) == f"Not reachable, but controllable to the origin: {lost}"
    assert repr(ls.observability(rotated(dual(G), 0))) == f"Not observable, but constructible: {lost}"
    assert repr(ls.controllability(dual(G))) == "Reachable: dimension 3 of 3"
    assert ls.controllability(dual(G)).to_origin


def test_a_mode_thirteen_decades_slower_than_the_fastest_is_reached():
    assert ls.controllability((np.diag([-1e-6, -1, -1e7]), [1, 1, 1])).dimension == 3
