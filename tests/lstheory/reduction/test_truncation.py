"""Hankel singular values, and balanced and modal truncation."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.peer import peer_model
from tests.systems import random_system


@pytest.fixture(params=[(None, 1, 1), (None, 2, 3), (0.1, 1, 1), (0.1, 3, 2)], ids=str)
def G(request):
    dt, m, p = request.param
    return random_system(7, 6, m, p, dt, feedthrough=True)


def error(G, reduced):
    return control.linfnorm(peer_model(ls.as_system(G)) - peer_model(reduced.system))[0]


def gramians(G):
    solve = control.dlyap if G.discrete else control.lyap
    return solve(G.A, G.B @ G.B.T), solve(G.A.T, G.C.T @ G.C)


def lags(*poles):
    return ls.TransferFunction(1, np.poly(poles).real)


def test_both_gramians_of_the_balanced_realization_hold_the_hankel_values(G):
    balanced, (P, Q) = ls.balanced_realization(G), gramians(G)
    assert_allclose(ls.hankel_singular_values(G) ** 2, np.sort(np.linalg.eigvals(P @ Q).real)[::-1], atol=1e-10)
    for gramian in gramians(balanced.system):
        assert_allclose(gramian, np.diag(balanced.hankel_values), atol=1e-9)
    assert_allclose(balanced.system(2j), G(2j))


def test_hankel_values_ignore_the_units_of_the_states(G):
    units = np.logspace(-8, 8, 6)
    scaled = ls.StateSpace(G.A * units / units[:, None], G.B / units[:, None], G.C * units, G.D, G.dt)
    assert_allclose(ls.hankel_singular_values(scaled), ls.hankel_singular_values(G), rtol=1e-8)


@pytest.mark.parametrize(("m", "p"), [(1, 1), (2, 3)])
def test_balanced_truncation_agrees_with_python_control(m, p):
    G = random_system(8, 5, m, p, feedthrough=True)
    assert_allclose(ls.hankel_singular_values(G), control.hsvd(peer_model(G)), rtol=1e-6)
    assert_allclose(ls.balanced_truncation(G, 2).system(1j), control.balred(peer_model(G), 2)(1j), rtol=1e-8)


@pytest.mark.parametrize("order", range(6))
def test_the_balanced_error_lies_between_its_bounds(G, order):
    balanced, reduced = ls.balanced_realization(G), ls.balanced_truncation(G, order)
    assert reduced.system.n_states == order
    assert reduced.error_bound == pytest.approx(2 * balanced.hankel_values[order:].sum())
    assert balanced.least_error(order) == balanced.hankel_values[order]
    # Dropping one state attains the upper bound.
    assert balanced.least_error(order) <= error(G, reduced) <= reduced.error_bound * (1 + 1e-6)


@pytest.mark.parametrize("order", [2, 3, 4])
def test_hidden_modes_have_hankel_value_zero_and_cost_nothing_to_drop(order):
    A = [[2, -4, 4, -2], [-1, 1, -4, 2], [3, -1, 1, -3], [14, -14, 20, -15]]
    G = ls.StateSpace(A, [0, 1, 1, 0], [1, 0, 1, 0])
    assert_allclose(ls.hankel_singular_values(G), [*control.hsvd(control.ss(control.tf([1, 8], [1, 8, 15]))), 0, 0])
    reduced = ls.balanced_truncation(G, order)
    assert (reduced.system.n_states, reduced.error_bound) == (2, 0)
    assert_allclose(reduced.system(1j), (1j + 8) / (-1 + 8j + 15))


def test_equal_hankel_values_count_once_in_the_bound():
    all_pass = ls.TransferFunction([1, -1, 2], [1, 1, 2])
    assert_allclose(ls.hankel_singular_values(all_pass), [1, 1])
    reduced = ls.balanced_truncation(all_pass, 0)
    assert reduced.error_bound == pytest.approx(2)
    assert error(all_pass, reduced) == pytest.approx(2)


def test_a_cut_between_equal_hankel_values_is_refused_if_it_is_not_stable():
    all_pass = ls.StateSpace([[0, 1], [-1, -2]], [0, 2], [0, -2], 1)
    assert_allclose(gramians(all_pass), [np.eye(2), np.eye(2)], atol=1e-12)
    with pytest.raises(ls.LinearSystemError, match="equal or lost in rounding"):
        ls.BalancedRealization(all_pass, np.ones(2), np.eye(2)).truncate(1)


def test_modal_truncation_keeps_the_slowest_terms_of_the_partial_fractions(G):
    values, V = np.linalg.eig(G.A)
    ranking = np.argsort(np.abs(np.log(values + 0j) if G.discrete else values))
    values, left, right = values[ranking], (G.C @ V)[:, ranking], np.linalg.solve(V, G.B)[ranking]
    peaks = np.linalg.norm(left, axis=0) * np.linalg.norm(right, axis=1)
    peaks /= 1 - np.abs(values) if G.discrete else -values.real
    for order in (k for k in range(6) if abs(values[:k].sum().imag) < 1e-9):
        reduced = ls.modal_truncation(G, order)
        assert_allclose(reduced.system(2j), left[:, :order] / (2j - values[:order]) @ right[:order] + G.D)
        assert reduced.error_bound == pytest.approx(peaks[order:].sum())
        assert error(G, reduced) <= reduced.error_bound * (1 + 1e-9)


def test_modal_truncation_keeps_an_unstable_mode_however_fast():
    reduced = ls.modal_truncation(lags(9, -1), 1)
    assert_allclose(reduced.system(1j), 0.1 / (1j - 9))
    assert reduced.error_bound == pytest.approx(0.1)


@pytest.mark.parametrize("copies", [2, 3])
def test_a_dropped_defective_mode_has_a_useful_bound(copies):
    G = lags(-1, *[-5] * copies)
    reduced = ls.modal_truncation(G, 1)
    assert_allclose(reduced.system(1j), 4.0**-copies / (1j + 1))
    assert error(G, reduced) <= reduced.error_bound <= 2 * copies * error(G, reduced)


@pytest.mark.parametrize("truncate", [ls.balanced_truncation, ls.modal_truncation])
def test_keeping_every_state_is_exact(truncate, G):
    reduced = truncate(G, 6)
    assert reduced.error_bound == 0
    assert_allclose(reduced.system(2j), G(2j))
    assert "truncation to 6 states" in repr(reduced)
    assert_allclose(truncate(ls.TransferFunction(3, 1), 0).system.D, [[3]])


@pytest.mark.parametrize(
    ("truncate", "sys", "order", "cause"),
    [
        (ls.balanced_truncation, lags(0, -1), 1, "mode at 0 is not stable"),
        (ls.balanced_truncation, ls.StateSpace(-2, 1, dt=1), 0, "mode at -2 is not stable"),
        (ls.balanced_truncation, lags(-1, -2), 3, "from 0 to 2"),
        (ls.balanced_truncation, lags(-1, -2), 1.5, "whole number"),
        (ls.modal_truncation, lags(-1, -2), -1, "from 0 to 2"),
        (ls.modal_truncation, lags(0, 1, -3), 1, "Keep at least 2"),
        (ls.modal_truncation, lags(-1 + 1j, -1 - 1j, -5), 1, "split the complex pair"),
        (ls.modal_truncation, lags(-1, -1, -5), 1, "split the repeated mode at -1,"),
        (ls.modal_truncation, lags(-1, -1, -1, -5), 1, "split the repeated mode at -1,"),
        (ls.modal_truncation, lags(-1, -1, -1, -5), 2, "split the repeated mode at -1,"),
        (ls.modal_truncation, lags(*[-1 + 2j, -1 - 2j] * 2), 2, "split the repeated mode at -1 ± 2j"),
    ],
)
def test_refusals(truncate, sys, order, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        truncate(sys, order)
