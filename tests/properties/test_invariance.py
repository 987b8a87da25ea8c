"""Answers do not depend on coordinates or units, and the dual system has the dual answers."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import lstheory as ls
from tests.coordinates import rotated, transformed
from tests.planted import dual, skewed
from tests.properties.strategies import any_systems, seeded, seeds, stable_systems

POINT = 0.37 + 1.21j


def in_state_units(G, seed):
    return transformed(G, np.diag(10 ** np.random.default_rng(seed).uniform(-3, 3, G.n_states)))


coordinates = st.sampled_from([rotated, skewed, in_state_units])
factors = st.integers(-8, 8).map(lambda power: 7.0**power)


def structure(G):
    reached, seen, verdict = ls.controllability(G), ls.observability(G), ls.classify_stability(G)
    return {
        "reached": (reached.dimension, reached.stabilizable),
        "seen": (seen.dimension, seen.detectable),
        "order": ls.minimal_realization(G).n_states,
        "stability": (verdict.verdict, verdict.input_output_stable),
    }


def assert_same_polynomial(first, second):
    """Rounding scatters repeated roots, but not the polynomial that they make."""
    assert len(first) == len(second)
    gap = np.abs(np.poly(first) - np.poly(second))
    assert np.all(gap <= 1e-7 * np.poly(-1 - np.abs(second)))


def sizes_of(G):
    strictly_proper = ls.StateSpace(G.A, G.B, G.C, dt=G.dt)
    return np.array([ls.h2_norm(strictly_proper).value, ls.hinf_norm(G).value, ls.hankel_singular_values(G)[0]])


@seeded(120)
@given(any_systems(), coordinates, seeds)
def test_coordinates_change_neither_structure_nor_transfer_matrix(G, change, seed):
    H = change(G, seed)
    assert structure(H) == structure(G)
    assert_same_polynomial(ls.poles(H), ls.poles(G))
    assert_same_polynomial(ls.zeros(H), ls.zeros(G))
    assert_allclose(H(POINT), G(POINT), rtol=1e-8, atol=1e-10)
    assert_allclose(ls.dc_gain(H), ls.dc_gain(G), rtol=1e-8, atol=1e-9)


@seeded(80)
@given(any_systems(), factors, factors, factors)
def test_units_of_signals_and_time_only_scale_the_answers(G, input_unit, output_unit, rate):
    u, y = input_unit ** np.arange(1, G.n_inputs + 1), output_unit ** np.arange(1, G.n_outputs + 1)[:, None]
    rate = 1 if G.discrete else rate
    H = ls.StateSpace(rate * G.A, rate * G.B * u, y * G.C, y * G.D * u, G.dt)
    assert structure(H) == structure(G)
    assert_same_polynomial(ls.zeros(H) / rate, ls.zeros(G))
    assert_allclose(H(rate * POINT) / y / u, G(POINT), rtol=1e-8, atol=1e-10)
    assert_allclose(ls.dc_gain(H) / y / u, ls.dc_gain(G), rtol=1e-8, atol=1e-9)


@seeded(30)
@given(stable_systems(), coordinates, seeds, factors)
def test_norms_ignore_coordinates_and_scale_with_the_gain(G, change, seed, gain):
    assert_allclose(sizes_of(gain * change(G, seed)), gain * sizes_of(G), rtol=1e-7)


@seeded(80)
@given(any_systems())
def test_duality_swaps_reached_and_seen(G):
    wanted = structure(G)
    assert structure(dual(G)) == wanted | {"reached": wanted["seen"], "seen": wanted["reached"]}
    both, reached, seen, neither = ls.kalman_decomposition(G).sizes
    assert ls.kalman_decomposition(dual(G)).sizes == (both, seen, reached, neither)
    assert ls.pbh_test(dual(G)).observability_ranks == ls.pbh_test(G).controllability_ranks
    assert_same_polynomial(ls.zeros(dual(G)), ls.zeros(G))


@seeded(25)
@given(stable_systems())
def test_duality_keeps_the_norms_and_turns_a_regulator_into_a_filter(G):
    assert_allclose(sizes_of(dual(G)), sizes_of(G), rtol=1e-7)
    Q, R = np.eye(G.n_states), np.eye(G.n_inputs)
    assert_same_polynomial(ls.kalman_filter(dual(G), Q, R, Q).poles, ls.lqr(G, Q, R).poles)


def test_the_zeros_of_sparse_systems_do_not_depend_on_any_unit():
    for seed in range(750, 1050):
        rng = np.random.default_rng(seed)
        n, m, p = rng.integers(1, 6), rng.integers(1, 3), rng.integers(1, 3)
        A, B, C, D = (rng.integers(-2, 3, s) * (rng.random(s) < 0.55) for s in ((n, n), (n, m), (p, n), (p, m)))
        D = D * (rng.random() < 0.3)
        x, rate = 10 ** rng.uniform(-6, 6, n), 10.0 ** rng.integers(-5, 6)
        u, y = 10 ** rng.uniform(-4, 4, m), 10 ** rng.uniform(-4, 4, (p, 1))
        scaled = (rate * A * x / x[:, None], rate * B * u / x[:, None], y * C * x, y * D * u)
        assert_same_polynomial(ls.zeros(scaled) / rate, ls.zeros((A, B, C, D)))
