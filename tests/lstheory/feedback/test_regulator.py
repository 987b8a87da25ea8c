"""`lqr` on an infinite horizon."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.systems import random_system

SERVO = ls.plants.servo()


@pytest.mark.parametrize("m", [1, 3])
@pytest.mark.parametrize("dt", [None, 0.1])
def test_gain_and_costs(dt, m):
    G, rng = random_system(0, 4, m, dt=dt, stable=False), np.random.default_rng(1)
    root = rng.standard_normal((4 + m, 4 + m))
    weights = root @ root.T
    Q, S, R = weights[:4, :4], weights[:4, 4:], weights[4:, 4:]
    law = ls.lqr(G, Q, R, S)
    solve, lyapunov = (control.dlqr, control.dlyap) if dt else (control.lqr, control.lyap)
    K, X, poles = solve(G.A, G.B, Q, R, S)
    assert_allclose(law.K, K, rtol=1e-7)
    assert_allclose(law.X, X, rtol=1e-7)
    assert_allclose(np.poly(law.poles), np.poly(poles), atol=1e-5)
    assert law.stable

    loop, signals = G.A + G.B @ law.F, np.vstack([np.eye(4), law.F])
    price, x0, B1 = signals.T @ weights @ signals, rng.standard_normal(4), rng.standard_normal((4, 2))
    for cost, spread in [
        (law.cost(x0), np.outer(x0, x0)),
        (law.noise_cost(np.diag([1, 4]), B1), B1 @ np.diag([1, 4]) @ B1.T),
        (law.noise_cost(np.eye(m)), G.B @ G.B.T),
    ]:
        assert cost == pytest.approx(np.trace(price @ lyapunov(loop, (spread + spread.T) / 2)), rel=1e-8)


@pytest.mark.parametrize("r", [1e-12, 1, 1e12])
def test_double_integrator_in_closed_form(r):
    law = ls.lqr((np.eye(2, k=1), [0, 1]), np.diag([1, 0]), r)
    assert_allclose(law.K, [[r**-0.5, np.sqrt(2) * r**-0.25]], rtol=1e-8)


def test_an_unweighted_unstable_mode_is_mirrored():
    assert_allclose(ls.lqr((3, 1), 0, 1).poles, [-3])


def test_a_stable_mode_need_not_be_controllable():
    assert_allclose(ls.lqr((np.diag([-2, 0]), [0, 1]), np.eye(2), 1).poles, [-2, -1])


def test_asymmetry_of_rounding_size_is_accepted():
    law = ls.lqr(SERVO, [[1, 1e-15], [0, 1]], 1)
    assert_allclose(law.K, control.lqr(SERVO.A, SERVO.B, np.eye(2), 1)[0])


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize("dt", [None, 0.1])
def test_the_locus_holds_the_optimal_poles(dt, m):
    G, scales = random_system(2, 3, m, dt=dt, stable=False), [0.01, 1, 100]
    for scale, poles in zip(scales, ls.lqr(G, np.eye(3), 2 * np.eye(m)).locus(scales), strict=True):
        K = (control.dlqr if dt else control.lqr)(G.A, G.B, np.eye(3), 2 * scale * np.eye(m))[0]
        assert_allclose(np.poly(poles), np.poly(G.A - G.B @ K), rtol=1e-7, atol=1e-10)


def test_each_column_of_the_locus_is_one_branch():
    scales = np.logspace(-2, 2, 50)
    points = ls.lqr((np.eye(2, k=1), [0, 1]), np.diag([1, 0]), 1).locus(scales)
    assert_allclose(points, np.outer(scales**-0.25, [-1 - 1j, -1 + 1j]) / np.sqrt(2))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.lqr(SERVO, 1, 1), "Q must be 2 × 2"),
        (lambda: ls.lqr(SERVO, np.eye(2), np.eye(2)), "R must be 1 × 1"),
        (lambda: ls.lqr(SERVO, np.eye(2), np.nan), "NaN"),
        (lambda: ls.lqr(SERVO, [[1, 1], [0, 1]], 1), "Q must be symmetric"),
        (lambda: ls.lqr(SERVO, np.diag([1, -1]), 1), "Q must be positive semidefinite"),
        (lambda: ls.lqr(SERVO, np.eye(2), 0), "R must be positive definite"),
        (lambda: ls.lqr(SERVO, np.eye(2), 1, [2, 0]), "S makes the cost indefinite"),
        (lambda: ls.lqr((np.diag([2, 1]), [0, 1]), np.eye(2), 1), "mode at 2 is uncontrollable"),
        (lambda: ls.lqr((np.eye(2, k=1), [0, 1]), np.diag([0, 1]), 1), "mode at 0 is on the imaginary axis"),
        (lambda: ls.lqr(ls.StateSpace(-1, 1, dt=1), 0, 1), "mode at -1 is on the unit circle"),
        (lambda: ls.lqr(SERVO, np.eye(2), 1, terminal_weight=np.eye(2)), "give the `horizon`"),
        (lambda: ls.lqr(SERVO, np.eye(2), 1).cost([1, 2, 3]), "x0 must be a vector"),
        (lambda: ls.lqr(SERVO, np.eye(2), 1).noise_cost(-1), "W must be positive semidefinite"),
        (lambda: ls.lqr(SERVO, np.eye(2), 1).locus([1, 0]), "positive scales"),
        (lambda: ls.lqr(SERVO, np.eye(2), 1, [0.5, 0]).locus([1]), "no cross weight"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
