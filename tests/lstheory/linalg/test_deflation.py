"""Hidden modes that the staircase alone would keep, and reached ones that it alone would lose."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.coordinates import rotated, transformed
from tests.lstheory.models.test_transfer_matrix import random_entries, typed
from tests.planted import planted

STIFF = [-1e-3, -2e-3, -4e-3, -0.1, -3, -1e3, -3e3]


@pytest.mark.parametrize(("largest", "condition"), [(6, 1), (3, 1e2), (3, 1e3), (3, 1e4)])
def test_every_function_finds_the_planted_structure(largest, condition):
    for seed in range(15):
        rng = np.random.default_rng(seed)
        sizes = tuple(map(int, rng.integers(1, largest + 1, 4)))
        G = rotated(planted(seed, sizes, *rng.integers(1, 3, 2), shared=seed % 2)[0], seed)
        G = rotated(transformed(G, np.diag(np.geomspace(1, condition, G.n_states))), seed + 1)
        assert ls.controllability(G).dimension == sizes[0] + sizes[1]
        assert ls.observability(G).dimension == sizes[0] + sizes[2]
        assert ls.minimal_realization(G).n_states == sizes[0]
        assert ls.kalman_decomposition(G).sizes == sizes
        if not seed % 2:  # the modes are distinct, so each lost one costs one rank
            assert ls.pbh_test(G).controllability_ranks.count(G.n_states - 1) == sizes[2] + sizes[3]


@pytest.mark.parametrize("n", [30, 48, 100])
def test_evenly_spaced_modes_stay_controllable(n):
    assert ls.controllability((np.diag(np.arange(1.0, n + 1)), np.ones(n)))


def test_a_chain_of_weak_couplings_is_controllable():
    G = ls.StateSpace(np.diag(-np.arange(1.0, 13)) + 1e-2 * np.eye(12, k=-1), np.eye(12)[0])
    assert ls.controllability(G)
    assert set(ls.pbh_test(G).controllability_ranks) == {12}


def test_a_slow_mode_near_a_slow_zero_is_still_seen():
    assert ls.observability(ls.TransferFunction([1, 1.3e-3], np.poly(STIFF)))


@pytest.mark.parametrize("shared", STIFF)
def test_a_factor_cancels_among_modes_that_span_six_decades(shared):
    G = ls.TransferFunction(np.poly([shared, -700, -900]), np.poly(STIFF))
    minimal, s = ls.minimal_realization(G), 1j * np.abs(STIFF)
    assert minimal.n_states == 6
    assert_allclose(minimal(s).ravel(), G(s), rtol=1e-4)


@pytest.mark.parametrize("seed", [69, 110, 112, 209])
def test_repeated_shared_factors_leave_no_state_too_many(seed):
    (a, b), (c, d) = entries = random_entries(seed)
    determinant = a[0] * d[0] * b[1] * c[1] - b[0] * c[0] * a[1] * d[1], a[1] * b[1] * c[1] * d[1]
    poles = a[1].one
    for num, den in (a, b, c, d, determinant):
        poles = poles.lcm(den.quo(den.gcd(num)))
    assert ls.as_system(typed(entries)).n_states == poles.degree()
    assert ls.minimal_realization(ls.realize(typed(entries))).n_states == poles.degree()
