"""Poles, zeros and the steady gain."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.coordinates import badly_scaled, rotated, with_uncontrollable
from tests.peer import assert_same_roots, peer_model
from tests.systems import random_system


@pytest.mark.parametrize("disguise", [ls.as_system, badly_scaled])
@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize(("m", "p", "feedthrough"), [(1, 1, False), (2, 2, False), (2, 2, True), (2, 3, False)])
def test_poles_zeros_and_gain_match_the_peer(m, p, feedthrough, dt, disguise):
    G = random_system(3, 5, m, p, dt, feedthrough=feedthrough)
    peer, given = peer_model(G), disguise(G)
    assert_same_roots(ls.poles(given), peer.poles())
    assert_same_roots(ls.zeros(given), peer.zeros())
    assert_allclose(ls.dc_gain(given), np.reshape(peer.dcgain(), (p, m)), rtol=1e-9)


def test_a_tall_system_loses_rank_at_the_zero_of_its_input_filter():
    G = random_system(0, 3, 1, 2) * ls.TransferFunction([1, -2], [1, 7])
    assert_same_roots(ls.zeros(G), [2])
    assert np.linalg.matrix_rank(np.block([[G.A - 2 * np.eye(4), G.B], [G.C, G.D]])) == 4


def test_a_model_without_states_has_no_poles_or_zeros():
    G = ls.StateSpace([], [], [], [[1, 2]])
    assert ls.poles(G).size == ls.zeros(G).size == 0
    assert_allclose(ls.dc_gain(G), [[1, 2]])


@pytest.mark.parametrize(
    ("G", "gain"),
    [
        (ls.TransferFunction([5.4, 10.7, 27.6, 8.4, 0], [5.7, 22.1, 55.9, 74.8, 44.4, 8.4, 0]), [[1]]),
        (ls.TransferFunction(1, [1, -1.9, 0.9], dt=1), [[np.inf]]),
        (ls.TransferFunction(1, np.poly([-1e-5, -1e5])), [[1]]),
        (rotated(ls.StateSpace(np.diag([0, -2]), [1, 1]), 0), [[np.inf], [0.5]]),
    ],
    ids=["cancelled integrator", "accumulator", "stiff", "one channel integrates"],
)
def test_steady_gain_at_and_near_an_integrator(G, gain):
    assert_allclose(ls.dc_gain(G), gain)


def test_a_hidden_integrator_leaves_the_gain_finite():
    G = random_system(1, 3, 2, 2)
    assert_allclose(ls.dc_gain(with_uncontrollable(G, [[0, 1], [0, 0]], 1)), peer_model(G).dcgain())


@pytest.mark.parametrize("order", [4, 5, 6])
def test_zeros_far_beyond_the_poles_are_not_taken_for_rounding(order):
    zeros, poles = [-2899, -957, -590, -0.085], [-0.028, -0.017, -0.012, -0.003, -0.02, -0.001][:order]
    G = ls.realize(ls.TransferFunction(np.poly(zeros), np.poly(poles)))
    np.testing.assert_allclose(ls.zeros(G), zeros, rtol=1e-6)
    np.testing.assert_allclose(ls.transfer_function(G).num, np.poly(zeros), rtol=1e-6)


@pytest.mark.parametrize("seed", range(20))
def test_rounding_left_by_a_cancellation_makes_no_zero(seed):
    slow, hidden, *fast = -np.sort(np.random.default_rng(seed).uniform(0.2, 9, 3 + seed % 3))
    G = ls.minimal_realization(ls.TransferFunction(np.poly([hidden]), np.poly([slow, hidden, *fast])))
    assert G.n_states == 1 + len(fast)
    np.testing.assert_allclose(ls.transfer_function(G).num, [1])


@pytest.mark.parametrize(("B", "D"), [([1e-18, 1], 0), ([0, 1], 0.1 + 0.2 - 0.3)])
def test_rounding_in_place_of_an_exact_zero_makes_no_zero(B, D):
    assert ls.zeros(([[0, 1], [-2, -3]], B, [1, 0], D)).size == 0


@pytest.mark.parametrize("form", ["controller", "observer"])
@pytest.mark.parametrize(
    "zeros", [[-3000, -2000, -1500, -900, -700, -400], [-3000, -2e-3 - 1e-3j, -2e-3 + 1e-3j, 0, 0]]
)
def test_zeros_and_poles_seven_decades_apart(zeros, form):
    G = ls.realize(ls.TransferFunction(np.poly(zeros), np.poly([-3e-4, -1e-3, -2e-3, -0.01, -0.03, -0.1, -0.5])), form)
    assert_allclose(ls.zeros(G), zeros, rtol=1e-8)


def test_a_tiny_input_with_a_huge_output_keeps_its_zero():
    G = (np.diag([-1, -2]), [1, 1e-15], [1, 1e15])
    assert_allclose(ls.zeros(G), [-1.5])
    assert_allclose(ls.transfer_function(G).num, [2, 3])


@pytest.mark.parametrize(
    ("G", "gain"),
    [
        ((np.diag([-1e-8, -1e8]), [1, 1], [1, 1]), [[1e8]]),
        (([[-1e-8, 5], [0, -1e8]], [0, 1], [1, 0]), [[5]]),
        ((np.diag([0, -1e-8, -1e8]), [0, 1, 1], [1, 1, 1]), [[1e8]]),
        (ls.TransferFunction([1, 2, 3], [1, 2]), [[1.5]]),
        (ls.TransferFunction([1, 0, 0], [1, -0.5], dt=1), [[2]]),
        (ls.TransferMatrix([[[1, 4], [2, 1, 3]]], [[[1], [1, 0]]]), [[4, np.inf]]),
    ],
    ids=["diagonal", "triangular", "beside a hidden integrator", "improper", "not causal", "PD and PID"],
)
def test_steady_gain_of_very_slow_modes_and_improper_models(G, gain):
    assert_allclose(ls.dc_gain(G), gain)


@pytest.mark.parametrize("seed", range(10))
def test_an_integrator_is_not_made_stable_by_dropping_a_hidden_mode(seed):
    G = with_uncontrollable(ls.StateSpace(0, 1, 1), [[-2]], seed)
    with pytest.raises(ls.LinearSystemError, match="the mode at 0 is not stable"):
        ls.hinf_norm(G)
    assert ls.dc_gain(ls.minimal_realization(G)) == np.inf


@pytest.mark.parametrize("convert", [lambda G: G, ls.realize, lambda G: rotated(ls.realize(G), 0)])
def test_a_pole_up_to_rounding_is_a_pole_unless_it_cancels(convert):
    den, s = np.convolve([1, 0, 2], [1, 0.3]), 1j * np.sqrt(2)
    G = convert(ls.TransferFunction(1, den))
    with pytest.raises(ls.LinearSystemError, match="has a pole at"):
        G(s)
    assert_allclose(G(s + 1e-9), 1 / (2e-9 * s * (s + 0.3)), rtol=1e-4)
    assert_allclose(convert(ls.TransferFunction([1, 0, 2], den))(s), 1 / (s + 0.3))


@pytest.mark.parametrize("unit", [1e-15, 1, 1e15])
def test_zeros_ignore_the_unit_of_an_input_that_only_feeds_through(unit):
    # G = [1/(s + 1), unit; 2/(s + 2), unit], whose determinant is -unit·s/((s + 1)(s + 2)).
    G = (np.diag([-1, -2]), [[1, 0], [2, 0]], np.eye(2), [[0, unit], [0, unit]])
    assert_allclose(ls.zeros(G), [0], atol=1e-12)
