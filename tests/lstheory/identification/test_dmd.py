"""Delay-embedded DMD against the systems that made the data."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.signal import lfilter

import lstheory as ls
from tests.peer import assert_same_roots
from tests.systems import random_system

K, POINTS = np.arange(300), np.exp(1j * np.linspace(0, 3, 7))
U = np.random.default_rng(0).standard_normal(len(K))
POLES = [0.9, 0.5 + 0.6j, 0.5 - 0.6j]
DEN = np.poly(POLES)
Y = lfilter([0, 1, 0.8, -0.3], DEN, U)


@pytest.mark.parametrize("rank_given", [False, True])
@pytest.mark.parametrize(
    ("n", "m", "p", "delays"), [(1, 1, 1, 1), (4, 1, 1, 4), (4, 1, 1, 15), (6, 2, 3, 2), (5, 3, 2, 9), (0, 1, 1, 2)]
)
def test_a_system_is_recovered_in_any_units_from_any_state(n, m, p, delays, rank_given):
    G, rng = random_system(n, n, m, p, dt=0.5, feedthrough=True), np.random.default_rng(1)
    u = rng.standard_normal((len(K), m))
    y = ls.simulate(G, 0.5 * K, u, 10 * rng.standard_normal(n)).y
    into, out = np.geomspace(1e-9, 1e6, m), np.geomspace(1e12, 1e-7, p)
    model = ls.delay_dmd(u * into, y * out, delays, n if rank_given else None, dt=0.5)
    assert (model.rank, np.count_nonzero(model.singular_values), model.system.dt) == (n, n, 0.5)
    assert_same_roots(model.poles, np.linalg.eigvals(G.A))
    assert_allclose(model.system(POINTS) * into / out[:, None], G(POINTS), atol=1e-9)
    assert model.prediction_error < 1e-12


def test_no_feedthrough_or_zero_is_invented():
    G = ls.transfer_function(ls.delay_dmd(U, lfilter([0, 0, 0, 2], DEN, U), 7).system)
    assert_allclose(G.num, [2])
    assert_allclose(G.den, DEN)


def test_free_motion_shows_even_a_mode_that_dies_within_the_delays():
    model = ls.delay_dmd(None, 0.95**K * np.cos(0.4 * K) + 0.05**K + 1, 15)
    assert_same_roots(model.poles, [1, 0.05, 0.95 * np.exp(0.4j), 0.95 * np.exp(-0.4j)])
    assert model.system.n_inputs == 0


def test_fast_sampling_keeps_every_state():
    poles = np.exp(0.002 * np.array([-1, -3, -0.2 + 2j, -0.2 - 2j]))
    u = np.random.default_rng(0).standard_normal(2000)
    y = sum(lfilter([0, 1], [1, -pole], u) for pole in poles).real
    assert_same_roots(ls.delay_dmd(u, y, 20).poles, poles, atol=1e-7)


def test_outputs_alone_are_the_notes_least_squares_and_are_biased_by_zeros():
    Z = np.array([Y[2:], Y[1:-1], Y[:-2]])
    AB = Z[:, 1:] @ np.linalg.pinv(np.vstack([Z[:, :-1], U[2:-1]]))
    model = ls.delay_dmd(U, Y, 3, past_inputs=False)
    assert_same_roots(model.poles, np.linalg.eigvals(AB[:, :3]))
    miss = Y[3:] - AB[0] @ np.vstack([Z[:, :-1], U[2:-1]])
    assert model.prediction_error == pytest.approx(np.linalg.norm(miss) / np.linalg.norm(Y[3:]))
    assert np.abs(model.poles - 0.9).min() > 0.02


def test_outputs_alone_are_exact_when_only_the_last_input_enters():
    model = ls.delay_dmd(U, lfilter([0, 1], DEN, U), 3, past_inputs=False)
    assert_allclose(model.system(POINTS).ravel(), POINTS**2 / np.polyval(DEN, POINTS))


def test_more_delays_average_out_the_bias_of_noise():
    noisy = Y + 0.2 * Y.std() * np.random.default_rng(1).standard_normal(len(K))
    few, many = (np.abs(ls.delay_dmd(U, noisy, d, 3).poles - np.sort_complex(POLES)).max() for d in (3, 15))
    assert many < 0.015 < 0.05 < few
    assert ls.delay_dmd(U, noisy, 15).rank == 15


def test_an_unstable_system_is_found_from_a_short_record_and_refused_from_a_long_one():
    y = lfilter([0, 1], np.poly([1.2, 0.5]), U)
    model = ls.delay_dmd(U[:50], y[:50], 3)
    assert_same_roots(model.poles, [1.2, 0.5])
    assert not model.stable
    with pytest.raises(ls.LinearSystemError, match="Use only the first"):
        ls.delay_dmd(U, y, 3)


@pytest.mark.parametrize("u", [0 * K, 1 + 0 * K, np.sin(K), np.sin(K) + np.sin(2 * K), np.c_[U, 2 * U]])
def test_a_poor_input_is_refused(u):
    y = lfilter([0, 1, 0.8], DEN, u.reshape(len(K), -1)[:, 0])
    with pytest.raises(ls.LinearSystemError, match="does not excite"):
        ls.delay_dmd(u[200:], y[200:], 3)


def test_just_enough_sinusoids_will_do():
    u = sum(np.sin(w * K) for w in (0.3, 1, 1.7, 2.5))
    assert_same_roots(ls.delay_dmd(u, lfilter([0, 1, 0.8], DEN, u), 3).poles, POLES)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((U[:9], Y[:9], 3), "at least 10 samples"),
        ((U[:12], Y[:12], 3), "at least 13 samples"),
        ((None, Y[:5], 3), "at least 6 samples"),
        ((U[1:], Y, 3), "each of 300 instants"),
        ((U, Y, 0), "delays must be"),
        ((U, Y, 2, 3), "room for only 2 states"),
        ((U, Y, 6, 4), "show only 3 states"),
        ((U, Y, 3, 3, None), "dt"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ls.LinearSystemError, match=message):
        ls.delay_dmd(*arguments)
