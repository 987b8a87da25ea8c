"""The worked examples of section 4.9 and chapter 5, to the digits that the course prints."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import lstheory as ls

SERVO = ls.plants.servo()


def assert_rounds_to(value, printed, decimals=6):
    assert_allclose(np.ravel(value), printed, rtol=0, atol=0.5 * 10.0**-decimals)


def test_the_plants_have_their_transfer_functions():
    s, w = 0.3 + 2j, np.array([0.568, 3.94, 10.58, 16.19])
    zeta, k = np.array([0.001, 0.001, 0.001, 0.01]), np.array([0.0165, 0.002, 0.01, 0.0002])
    assert_allclose(ls.plants.flexible_structure()(s), (k * w**2 / (s**2 + 2 * zeta * w * s + w**2)).sum())
    assert_allclose(ls.plants.placement_example()(s), (2 * s + 1) / (s**3 + s**2 - 1))
    assert_allclose(SERVO(s), 1 / (s * (s + 0.1)))
    assert_allclose(ls.plants.servo(friction=2)(s), 1 / (s * (s + 2)))


def test_4_9_hankel_singular_values():
    values = ls.hankel_singular_values(ls.plants.flexible_structure())
    assert_rounds_to(values[:4], [4.12913, 4.12088, 2.50250, 2.49750], 5)
    assert_rounds_to(values[4:], [0.500498, 0.499498, 0.005049, 0.004949])
    assert_rounds_to(ls.balanced_truncation(ls.plants.flexible_structure(), 4).error_bound, 2.01999, 5)


@pytest.mark.parametrize(
    ("truncate", "error", "frequency"), [(ls.modal_truncation, 5.00001, 10.58), (ls.balanced_truncation, 1.0, 3.94)]
)
def test_4_9_truncation_to_four_states(truncate, error, frequency):
    G = ls.plants.flexible_structure()
    reduced = truncate(G, 4)
    peak = ls.hinf_norm(G - reduced.system)
    assert_rounds_to(peak.value, error, 5)
    assert_rounds_to(peak.frequency, frequency, 2)
    assert peak.value <= reduced.error_bound


def test_5_1_pole_placement():
    law, s = ls.place(ls.plants.placement_example(), [-0.5, -1, -2]), 0.3 + 2j
    assert_allclose(law.F, [[-4.5, -4, 1]])
    assert_allclose(law.closed_loop(0.5)(s), 1 / ((s + 1) * (s + 2)))


@pytest.mark.parametrize("method", [ls.exact.ackermann, ls.exact.place_by_companion_form])
def test_5_1_by_hand(method):
    gain = method(ls.plants.placement_example(), [-0.5, -1, -2]).F
    assert gain == sp.Matrix([[sp.Rational(-9, 2), -4, 1]])


@pytest.mark.parametrize(("q", "K"), [(0.1, [0.316228, 0.701533]), (1, [1, 1.317745]), (10, [3.162278, 2.416854])])
def test_5_3_regulator(q, K):
    assert_rounds_to(-ls.lqr(SERVO, np.diag([q, 0]), 1).F, K)


def test_5_3_cost_under_noise():
    assert_rounds_to(ls.lqr(SERVO, np.diag([1, 0]), 1).noise_cost(1), 1.317745)


def test_5_4_kalman_filter():
    design = ls.kalman_filter(SERVO, 1, 1)
    assert_rounds_to(design.L, [1.317745, 0.868226])
    assert_rounds_to(np.trace(design.P), 2.548667)


@pytest.mark.parametrize("V", [1, 50])
@pytest.mark.parametrize(
    ("ratio", "L", "error"), [(0.1, [0.701533, 0.246074], 4.109323), (10, [2.416854, 2.920592], 4.111619)]
)
def test_5_4_a_filter_for_the_wrong_noise_depends_on_the_ratio_only(ratio, L, error, V):
    design = ls.kalman_filter(SERVO, ratio * V, V)
    assert_rounds_to(design.L, L)
    assert_rounds_to(np.trace(design.error_covariance(1, 1)), error)


def test_5_5_lqg_cost():
    design = ls.lqg(SERVO, np.diag([1, 0]), 1, 1, 1)
    assert_rounds_to([design.cost, design.regulation_cost, design.estimation_cost], [7.061125, 1.317745, 5.743380])
    assert_rounds_to([design.F.T, -design.K.T, design.L], [-1, -1.317745, -1, -1.317745, 1.317745, 0.868226])
