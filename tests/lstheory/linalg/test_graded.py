"""Models whose entries span many decades, and still determine their slow modes and weak inputs."""

import decimal

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from lstheory.linalg import decimals
from tests import many_digits
from tests.coordinates import rotated, transformed
from tests.planted import dual, with_indices
from tests.systems import random_system

SEEDS = range(4)


def speeds(rng, n, decades):
    return rng.permutation(np.logspace(-decades / 2, decades / 2, n) * rng.uniform(1, 2, n))


def with_lost_states(seed, kind):
    """Return a triangular system of six states, shuffled, and the modes of the two that no input drives."""
    rng = np.random.default_rng(seed)
    rates = speeds(rng, 6, 1 if kind == "units" else 18)
    coupling = np.triu(rng.standard_normal((6, 6)), 1) * np.minimum.outer(rates, rates) * (kind != "diagonal")
    B = rng.standard_normal((6, 1 + seed % 2)) * (np.arange(6) < 4)[:, None]
    G = ls.StateSpace(coupling - np.diag(rates), B, rng.standard_normal(6))
    units = speeds(rng, 6, 18) if kind == "units" else np.ones(6)
    return transformed(G, np.diag(units)[:, rng.permutation(6)]), np.sort(-rates[4:])


def stiff(seed, kind, decades):
    rng = np.random.default_rng(seed)
    rates = speeds(rng, 4, decades)
    if kind == "companion":
        return ls.realize(ls.TransferFunction(np.poly(-speeds(rng, 3, decades)), np.poly(-rates)))
    roots, spin = np.sqrt(rates), rng.standard_normal((4, 4))
    A = 0.3 * (spin - spin.T) * np.outer(roots, roots) * (kind == "graded") - np.diag(rates)
    G = ls.StateSpace(A, roots * rng.standard_normal(4), roots * rng.standard_normal(4))
    return rotated(G, seed) if kind == "dense" else G


def test_units_do_not_decide_controllability():
    G = ls.StateSpace(np.diag([1, 1.0001, -2]), [1e-7, 1, 1e7], [1e7, 1, 1e-7])
    assert ls.controllability(G)
    assert ls.observability(G)
    assert ls.kalman_decomposition(G).sizes == (3, 0, 0, 0)
    assert_allclose(many_digits.poles(G.A, G.B, ls.place(G, [-1, -2, -3]).F), [-3, -2, -1], rtol=1e-6)


@pytest.mark.parametrize("kind", ["diagonal", "triangular", "units"])
@pytest.mark.parametrize("seed", SEEDS)
def test_every_function_finds_the_lost_modes(seed, kind):
    G, lost = with_lost_states(seed, kind)
    reached, seen, test = ls.controllability(G), ls.observability(dual(G)), ls.pbh_test(G)
    assert reached.dimension == seen.dimension == sum(reached.indices) == 4
    assert reached.stabilizable
    assert_allclose(reached.basis[~G.B.any(axis=1)], 0, atol=1e-12)
    assert_allclose(test.eigenvalues, np.sort(G.A.diagonal()), rtol=1e-12)
    form = ls.kalman_decomposition(G)
    assert form.sizes == (4, 0, 2, 0)
    for found in (reached.lost_modes, test.eigenvalues[np.array(test.controllability_ranks) < 6], form.modes[2]):
        assert_allclose(found, lost, rtol=1e-12)
    minimal, s = ls.minimal_realization(G), -1j * G.A.diagonal()
    assert minimal.n_states == 4
    assert_allclose(minimal(s), G(s), rtol=1e-8)


@pytest.mark.parametrize(
    ("block", "B", "lost", "left"),
    [
        (-np.eye(2), [1, 2], [-1], [[1, -0.5, 0, 0]]),
        ([[-1, 1], [0, -1]], [1, 0], [-1], [[0, 1, 0, 0]]),
        ([[-1, 1], [0, -1]], [0, 1], [], None),
        ([[0, 1], [0, 0]], [0, 0], [0, 0], [[0, 1, 0, 0]]),
        ([[0, 1], [-1, 0]], [0, 0], [-1j, 1j], [[1, -1j, 0, 0]]),
    ],
)
def test_slow_modes_that_repeat_or_turn(block, B, lost, left):
    A = np.diag([0, 0, -1, -1e9])
    A[:2, :2] = 1e-9 * np.array(block)
    found = ls.controllability((A, [*B, 1, 1]))
    assert_allclose(found.lost_modes, 1e-9 * np.array(lost), rtol=1e-12)
    assert found.stabilizable == (np.real(lost) < 0).all()
    if lost:
        assert_allclose(ls.pbh_test((A, [*B, 1, 1])).left_eigenvectors[-1], left, atol=1e-12)


@pytest.mark.parametrize("indices", [(3, 1), (1, 3), (2, 2)])
def test_indices_of_fast_chains_beside_slow_modes(indices):
    A, B = np.diag([0, 0, 0, 0, -1e-16, -1e-8]), np.zeros((6, 3))
    A[:4, :4], B[:4, :2] = with_indices(1, indices)
    B[4:, 2] = 1
    assert ls.controllability((A, B)).indices == (*indices, 2)


@pytest.mark.parametrize("seed", range(10))
def test_what_rounding_leaves_in_modal_coordinates_is_no_input(seed):
    V = np.linalg.qr(np.random.default_rng(seed).standard_normal((4, 4)))[0]
    G = transformed(transformed(ls.StateSpace(np.diag([0, -1e-3, -1, -1e3]), [0, 1, 1, 1]), V), V.T)
    found = ls.controllability(G)
    assert (found.dimension, found.stabilizable) == (3, False)


def test_an_entry_that_may_be_rounding_error_brings_a_caveat():
    A, weak = np.diag([-1, -2]), [1, 1e-15 / 3]
    assert ls.controllability((A, [1, 1e-15]))
    assert "If they are meant, the dimension is 2." in repr(ls.controllability((A, weak)))
    assert "every lost mode decays" in ls.controllability((np.diag([-1e-17 / 3, -1]), [0, 1])).caveat
    assert not ls.controllability((A, [1, 0])).caveat
    with pytest.raises(ls.LinearSystemError, match="If they are meant"):
        ls.place((A, weak), [-3, -4])


SLOW = [-0.8 + 1j, -0.8 - 1j, -0.33, -0.03 + 0.09j, -0.03 - 0.09j, -0.005 + 0.01j, -0.005 - 0.01j]
FAST = [-298, -34, -0.12 + 0.07j, -0.12 - 0.07j, -25 + 14j, -25 - 14j, -8.9]


@pytest.mark.parametrize("form", ["controller", "observer"])
def test_slow_zeros_behind_a_feedthrough(form):
    G = ls.realize(ls.TransferFunction(0.76 * np.poly(SLOW), np.poly(FAST)), form)
    expected = many_digits.zeros(G)
    assert_allclose(ls.zeros(G), expected, rtol=1e-9)
    assert_allclose(ls.transfer_function(G).num, 0.76 * np.poly(expected), rtol=1e-9)


@pytest.mark.parametrize("form", ["controller", "observer"])
@pytest.mark.parametrize("seed", range(8))
def test_shared_factors_among_roots_that_span_seven_decades(seed, form):
    roots = -speeds(np.random.default_rng(seed), 11, 7)
    shared, poles, zeros = roots[:2], roots[2:7], roots[7 : 8 + seed % 4]
    tf = ls.TransferFunction(np.poly([*shared, *zeros]), np.poly([*shared, *poles]))
    G, s = ls.realize(tf, form), -1j * roots
    test = ls.observability if form == "controller" else ls.controllability
    assert_allclose(test(G).lost_modes, np.sort(shared), rtol=1e-9)
    for minimal in map(ls.minimal_realization, (G, tf)):
        assert_allclose(ls.poles(minimal), np.sort(poles), rtol=1e-7)
        assert_allclose(minimal(s).ravel(), tf(s), rtol=1e-6)


@pytest.mark.parametrize("decades", [3, 7])
def test_a_minimal_realization_gains_no_far_zeros(decades):
    for seed in range(20):
        roots = -speeds(np.random.default_rng(seed), 8, decades)
        G = ls.realize(ls.TransferFunction(np.poly(roots[:3]), np.poly(roots[2:])))
        assert_allclose(ls.zeros(ls.minimal_realization(G)), np.sort(roots[:2]), rtol=1e-5)


def test_a_fraction_keeps_a_pole_that_its_realization_all_but_hides():
    zeros, poles = [-1e-3, -2e-3, -3e-3, -4e-3, -7], [-5e-3, -1e3, -2e3, -3e3, -7]
    minimal = ls.minimal_realization(ls.TransferFunction(np.poly(zeros), np.poly(poles)))
    assert_allclose(ls.poles(minimal), np.sort(poles[:-1]))


def test_roots_of_a_polynomial_that_span_thirty_decades():
    roots = -np.logspace(15, -15, 6)
    assert_allclose(ls.poles(ls.TransferFunction(1, np.poly(roots))), roots, rtol=1e-12)


@pytest.mark.parametrize(("kind", "decades"), [("dense", 13), ("graded", 13), ("companion", 13), ("companion", 18)])
@pytest.mark.parametrize("seed", SEEDS)
def test_hankel_values_and_placed_poles_of_stiff_models(seed, kind, decades):
    G = stiff(seed, kind, decades)
    expected = many_digits.hankel_values(G)
    assert_allclose(ls.hankel_singular_values(G), expected, rtol=1e-8, atol=1e-13 * expected[0])
    wanted = -np.logspace(decades / 2, -decades / 2, 4)
    law = ls.place(G, wanted)
    assert_allclose(law.poles, many_digits.poles(G.A, G.B, law.F), rtol=1e-5)
    assert_allclose(law.poles, wanted, rtol=1e-3)


def test_dense_entries_do_not_determine_a_slow_mode():
    G = stiff(0, "dense", 13)
    nudged = ls.StateSpace(np.nextafter(G.A, np.inf), G.B, G.C)
    assert np.abs(many_digits.hankel_values(nudged) / many_digits.hankel_values(G) - 1).max() > 1e-5


@pytest.mark.parametrize("seed", SEEDS)
def test_a_mode_eighteen_decades_slower_is_no_integrator(seed):
    G = stiff(seed, "companion", 18)
    modes, P = many_digits.poles(G.A, G.B, 0 * G.C), many_digits.lyapunov(G.A.T, G.B @ G.B.T, False)
    assert_allclose(ls.poles(G), modes, rtol=1e-12)
    assert_allclose(ls.poles(ls.modal_truncation(G, 1).system), modes[-1:], rtol=1e-9)
    for found in (ls.solve_lyapunov(G.A.T, G.B @ G.B.T), ls.gramian(G, "reachability").W):
        assert_allclose(found.diagonal(), P.diagonal(), rtol=1e-8)
    assert_allclose(ls.h2_norm(G).value ** 2, (G.C @ P @ G.C.T).item(), rtol=1e-8)


def test_the_peak_gain_of_a_very_slow_mode():
    assert_allclose(ls.hinf_norm((np.diag([1, -1e-8, -1e8]), [0, 1, 1], [1, 1, 1])).value, 1e8)
    assert_allclose(ls.hinf_norm(ls.TransferFunction(1, np.poly([-1e-9, -2, -1e9]))).value, 0.5)
    with pytest.raises(ls.LinearSystemError, match="mode at 1e-09 is not stable"):
        ls.hinf_norm(ls.TransferFunction(1, np.poly([1e-9, -2, -1e9])))


def test_the_decimal_settings_of_the_caller_do_not_matter():
    with decimal.localcontext(prec=3, traps=[decimal.Inexact, decimal.FloatOperation]):
        assert ls.controllability((np.diag([-1e-9, -2e-9, -1e9]), [1, 1, 1]))


@pytest.mark.parametrize("seed", range(5))
def test_ordinary_models_stay_in_floats(seed, monkeypatch):
    monkeypatch.setattr(decimals, "localcontext", lambda _: pytest.fail("Long decimals were used."))
    G = random_system(seed, 4, feedthrough=seed % 2)
    for function in (ls.zeros, ls.transfer_function, ls.kalman_decomposition, ls.hankel_singular_values, ls.hinf_norm):
        function(G)
    assert ls.minimal_realization(G + G).n_states == 4
    assert ls.place(G, [0, -1, -2, -3]).drift == 0


@pytest.mark.parametrize(("slow", "verdict"), [(-1.1e-8, "asymptotically stable"), (1.1e-8, "unstable"), (0, "stable")])
def test_the_verdict_follows_a_mode_sixteen_decades_slower_than_the_fastest(slow, verdict):
    assert ls.classify_stability(ls.TransferFunction([1, 2], np.poly([slow, -1.3, -1.7e8]))).verdict == verdict


@pytest.mark.parametrize("slow", [-2e-9, 2e-9])
def test_a_design_is_as_stable_as_its_slowest_pole(slow):
    assert ls.place((np.diag([-1e-9, -1, -1e9]), [1, 1, 1]), [slow, -2, -2e9]).stable == (slow < 0)
