"""Observers, the Kalman filter and the LQG controller."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import block_diag, expm

import lstheory as ls
from tests.peer import peer_model
from tests.systems import random_system

SERVO = ls.plants.servo()
POLES = [-0.5, -0.6 + 0.3j, -0.6 - 0.3j]
B1 = np.array([[1.0, 0.0], [0.5, 1.0], [0.0, -1.0]])
W = np.array([[2.0, 0.5], [0.5, 1.0]])
Q = np.diag([1.0, 2.0, 3.0])


@pytest.fixture(params=[(None, 1), (None, 2), (0.5, 1), (0.5, 2)], ids=str)
def G(request):
    dt, channels = request.param
    return random_system(5, 3, channels, channels, dt, feedthrough=True)


@pytest.fixture
def V(G):
    return 0.3 * np.eye(G.n_outputs) + 0.1


def covariance(A, B, intensity, dt):
    spread = B @ intensity @ B.T
    return (control.dlyap if dt else control.lyap)(A, (spread + spread.T) / 2)


def assert_sample_covariance(samples, expected):
    """With 40,000 samples that decorrelate within ten, the standard error is at most 2%."""
    units = np.sqrt(np.outer(expected.diagonal(), expected.diagonal()))
    assert_allclose(np.atleast_2d(np.cov(samples.T)) / units, expected / units, atol=0.06)


def test_observer_poles_and_error(G, V):
    design = ls.observer(G, POLES, B1)
    loop = G.A - design.L @ G.C
    assert_allclose(np.poly(loop), np.poly(POLES))
    peer = control.ss(loop, B1, np.eye(3), 0, G.dt or 0)
    assert design.error_gain().value == pytest.approx(control.linfnorm(peer)[0], rel=1e-7)
    assert_allclose(design.error_covariance(W), covariance(loop, B1, W, G.dt))
    assert_allclose(design.error_covariance(W, V), covariance(loop, np.hstack([B1, -design.L]), block_diag(W, V), G.dt))


def test_observer_gain_agrees_with_python_control():
    assert_allclose(ls.observer(SERVO, [-2, -3]).L.T, control.place(SERVO.A.T, SERVO.C.T, [-2, -3]))


def test_the_estimator_recovers_the_state_but_for_the_noises(G):
    design, s, m = ls.observer(G, POLES, B1), 0.3 + 2j, G.n_inputs
    resolvent, estimator = np.linalg.inv(s * np.eye(3) - G.A), design.estimator(s)
    from_u, from_y = estimator[:, :m], estimator[:, m:]
    assert_allclose(from_u + from_y @ (G.C @ resolvent @ G.B + G.D), resolvent @ G.B)
    assert_allclose(design.disturbance_to_error(s), (np.eye(3) - from_y @ G.C) @ resolvent @ B1)
    assert_allclose(design.noise_to_error(s), -from_y)


def test_without_noise_the_error_ignores_the_input(G):
    design, t, x0 = ls.observer(G, POLES), 0.5 * np.arange(12), np.array([1.0, 2.0, 3.0])
    u = np.random.default_rng(0).standard_normal((12, G.n_inputs))
    run, loop = design.simulate(t, u, x0, estimate0=[1, 1, 1]), G.A - design.L @ G.C
    step = loop if G.dt else expm(0.5 * loop)
    assert_allclose(run.error, [np.linalg.matrix_power(step, k) @ (x0 - 1) for k in range(12)], atol=1e-9)
    peer = control.forced_response(peer_model(G), t, u.T, x0, squeeze=False)
    assert_allclose(run.y, peer.outputs.T, atol=1e-9)


def test_the_simulated_error_has_the_steady_covariance(G, V):
    design = ls.observer(G, POLES, B1)
    run = design.simulate(0.5 * np.arange(40_000), W=W, V=V, seed=1)
    expected = covariance(G.A - design.L @ G.C, np.hstack([B1, -design.L]), block_diag(W, V), G.dt)
    assert_sample_covariance(run.error, expected)
    assert_sample_covariance(run.x, covariance(G.A, B1, W, G.dt))
    assert_sample_covariance(run.y - run.x @ G.C.T, V if G.dt else V / 0.5)


def test_one_seed_shows_every_observer_the_same_plant():
    def measured(pole, seed):
        return ls.observer(SERVO, [pole, pole]).simulate(np.linspace(0, 5, 51), W=1, V=1, seed=seed).y

    assert_allclose(measured(-1, seed=3), measured(-9, seed=3), atol=1e-9)
    assert not np.allclose(measured(-1, seed=3), measured(-1, seed=4))


def test_kalman_filter_agrees_with_python_control(G, V):
    design = ls.kalman_filter(G, W, V, B1)
    L, P, _ = (control.dlqe if G.dt else control.lqe)(G.A, B1, G.C, W, V)
    assert_allclose(design.L, L, rtol=1e-8)
    assert_allclose(design.P, P, rtol=1e-8)
    assert_allclose(design.error_covariance(W, V), P, rtol=1e-8)
    assert_allclose(np.poly(design.poles), np.poly(G.A - L @ G.C), atol=1e-8)


@pytest.mark.parametrize("ratio", [0.1, 10])
def test_a_filter_for_the_wrong_noise_is_worse_in_every_direction(G, V, ratio):
    excess = ls.kalman_filter(G, ratio * W, V, B1).error_covariance(W, V) - ls.kalman_filter(G, W, V, B1).P
    assert np.linalg.eigvalsh(excess)[0] > 0


def test_lqg_loop_and_cost(G, V):
    R = 2 * np.eye(G.n_inputs)
    design = ls.lqg(G, Q, R, W, V, B1)
    K, loop, weight = design.controller, design.closed_loop, block_diag(Q, R)
    peer = control.feedback(peer_model(G), peer_model(K), sign=1)
    assert_allclose(loop.A, peer.A, atol=1e-10)
    assert_allclose(np.poly(design.poles), np.poly(peer.A), atol=1e-8)
    steady = loop.C @ covariance(loop.A, loop.B, block_diag(W, V), G.dt) @ loop.C.T
    assert design.cost == pytest.approx(np.trace(weight @ steady), rel=1e-8)

    F = design.regulator.F
    known_state = np.trace((Q + F.T @ R @ F) @ covariance(G.A + G.B @ F, B1, W, G.dt))
    assert design.regulation_cost == pytest.approx(known_state, rel=1e-8)
    assert design.estimation_cost == pytest.approx(np.trace(weight @ steady) - known_state, rel=1e-8)

    run = design.simulate(0.5 * np.arange(40_000), seed=2)
    assert_sample_covariance(np.hstack([run.x, run.u]), steady)
    assert_sample_covariance(run.y - run.x @ G.C.T - run.u @ G.D.T, V if G.dt else V / 0.5)


def test_lqg_starts_where_it_is_told():
    run = ls.lqg(SERVO, np.eye(2), 1, 1, 1).simulate([0, 1], [1, 2], estimate0=[3, 4])
    assert_allclose([run.x[0], run.estimate[0]], [[1, 2], [3, 4]])


@pytest.mark.parametrize(
    ("design", "heading"),
    [
        (lambda: ls.observer(SERVO, [-1, -2]), "Observer"),
        (lambda: ls.observer(SERVO, [1, -2]), "NOT asymptotically stable"),
        (lambda: ls.kalman_filter(SERVO, 1, 1), "Kalman filter"),
        (lambda: ls.lqg(SERVO, np.eye(2), 1, 1, 1), "LQG controller"),
    ],
)
def test_display(design, heading):
    assert heading in repr(design())
    assert "L = [" in repr(design())


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.observer((np.diag([-2, 1]), [1, 1], [0, 1]), [-1, -3]), "mode at -2 is unobservable"),
        (lambda: ls.observer(SERVO, [-1, 1j]), "unpaired"),
        (lambda: ls.observer(SERVO, [-1, -2], B1=np.eye(3)), "B1 must have 2 rows"),
        (lambda: ls.observer(SERVO, [1, -2]).error_gain(), "no finite gain"),
        (lambda: ls.observer(SERVO, [0, -2]).error_covariance(1, 1), "no steady covariance"),
        (lambda: ls.observer(SERVO, [-1, -2]).simulate([0, 1], estimate0=[1]), "estimate0 must be a vector"),
        (lambda: ls.kalman_filter(SERVO, np.eye(2), 1), "W must be 1 × 1"),
        (lambda: ls.kalman_filter(SERVO, -1, 1), "W must be positive semidefinite"),
        (lambda: ls.kalman_filter(SERVO, np.nan, 1), "NaN"),
        (lambda: ls.kalman_filter(SERVO, 1, 0), "V must be positive definite"),
        (lambda: ls.kalman_filter(SERVO, 0, 1), "out of the process noise's reach"),
        (lambda: ls.kalman_filter((SERVO.A, SERVO.B, [0, 1]), 1, 1), "mode at 0 is unobservable"),
        (lambda: ls.lqg((SERVO.A, SERVO.B, [0, 1]), np.eye(2), 1, 1, 1), "not detectable"),
        (lambda: ls.lqg((np.diag([2, 1]), [0, 1], [1, 1]), np.eye(2), 1, 1, 1), "not stabilizable"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()


@pytest.mark.parametrize("dt", [None, 1])
def test_the_output_covariance_is_that_of_the_whole_loop(dt):
    G = ls.StateSpace([[0.5, 1], [-0.3, 1.1]], [0.2, 1], [1, 0.4], 0.3, dt)
    design = ls.lqg(G, np.eye(2), 1, W=2, V=0.5)
    loop = design.closed_loop
    state = (control.dlyap if dt else control.lyap)(loop.A, loop.B @ np.diag([2, 0.5]) @ loop.B.T)
    seen = np.hstack([G.C, G.D]) @ loop.C
    assert_allclose(design.output_covariance, seen @ state @ seen.T)
