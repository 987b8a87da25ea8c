"""The four Gramians against their defining integrals and sums, and closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad_vec
from scipy.linalg import expm, solve_continuous_lyapunov, solve_discrete_lyapunov

import lstheory as ls

KINDS = ["reachability", "controllability", "observability", "constructibility"]
rng = np.random.default_rng(4)
A, B, C = rng.standard_normal((3, 3)), rng.standard_normal((3, 2)), rng.standard_normal((2, 3))
TURN = np.linalg.qr(rng.standard_normal((3, 3)))[0]


def square(kind, Phi, B, C, t0, t1, now, acts):
    M = {
        "reachability": lambda: Phi(t1, acts) @ B,
        "controllability": lambda: Phi(t0, acts) @ B,
        "observability": lambda: (C @ Phi(now, t0)).T,
        "constructibility": lambda: (C @ Phi(now, t1)).T,
    }[kind]()
    return M @ M.T


def check(found, W, rank):
    assert (found.rank, bool(found)) == (rank, rank == len(W))
    assert_allclose(found.W, W, rtol=0, atol=1e-9 * np.abs(W).max())
    assert_allclose(found.directions * found.eigenvalues @ found.directions.T, W, rtol=0, atol=1e-9 * np.abs(W).max())
    assert_allclose(found.directions.T @ found.directions, np.eye(len(W)), atol=1e-12)


@pytest.mark.parametrize("kind", KINDS)
def test_continuous_time_is_the_defining_integral(kind):
    W = quad_vec(lambda s: square(kind, lambda t, s: expm(A * (t - s)), B, C, 1, 3, s, s), 1, 3)[0]
    check(ls.gramian((A, B, C), kind, 2, start=1), W, 3)


@pytest.mark.parametrize("kind", KINDS)
def test_time_varying_is_the_defining_integral(kind):
    def Phi(t, s):
        return np.array([[np.exp(s - t), 0], [(t**2 - s**2) / 2 * np.exp(s - t), np.exp(s - t)]])

    G = ls.TimeVaryingSystem(lambda t: [[-1, 0], [t, -1]], lambda t: [[1, t], [0, 5]], lambda t: [np.sin(t), 1])
    W = quad_vec(lambda s: square(kind, Phi, G.at(s).B, G.at(s).C, 1, 3, s, s), 1, 3)[0]
    check(ls.gramian(G, kind, 2, start=1), W, 2)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("steps", [1, 2, 7])
@pytest.mark.parametrize("drift", [0, 0.1])
def test_discrete_time_is_the_defining_sum(kind, steps, drift):
    varying = ls.TimeVaryingSystem(lambda k: TURN + drift * k * np.eye(3), lambda k: B + drift * k, C, dt=0.5)
    Psi = [np.eye(3)]
    for k in range(2 + steps):
        Psi.append(varying.at(k / 2).A @ Psi[-1])
    W = sum(
        square(kind, lambda k, j: Psi[k] @ np.linalg.inv(Psi[j]), B + drift * k, C, 2, 2 + steps, k, k + 1)
        for k in range(2, 2 + steps)
    )
    check(ls.gramian(varying if drift else varying.at(0), kind, steps / 2, start=1), W, min(2 * steps, 3))


def test_an_infinite_horizon_solves_the_lyapunov_equation():
    S, Z = A - 4 * np.eye(3), TURN / 2
    check(ls.gramian((S, B, C), "reachability"), solve_continuous_lyapunov(S, -B @ B.T), 3)
    check(ls.gramian((-S, B, C), "constructibility"), solve_continuous_lyapunov(S.T, -C.T @ C), 3)
    check(ls.gramian(ls.StateSpace(Z, B, C, dt=1), "observability"), solve_discrete_lyapunov(Z.T, C.T @ C), 3)
    back = ls.StateSpace(np.linalg.inv(Z), B, dt=1)
    check(ls.gramian(back, "controllability"), solve_discrete_lyapunov(Z, Z @ B @ B.T @ Z.T), 3)


def test_the_notes_time_varying_example():
    G = ls.TimeVaryingSystem(lambda t: [[-1, np.exp(2 * t)], [0, -1]], lambda t: [np.exp(-t), 0])
    check(ls.gramian(G, "reachability", 1.5, start=0.5), np.diag([1.5 * np.exp(-4), 0]), 1)


def test_a_time_varying_zero_left_by_cancellation_is_no_rank():
    spinning = ls.TimeVaryingSystem([[0, -1], [1, 0]], lambda t: [np.cos(t), np.sin(t)])
    check(ls.gramian(spinning, "reachability", 2 * np.pi), np.diag([2 * np.pi, 0]), 1)
    blinking = ls.TimeVaryingSystem(np.eye(2), lambda k: [np.cos(np.pi * k / 2), 0], dt=1)
    check(ls.gramian(blinking, "reachability", 4), np.diag([2.0, 0]), 1)


@pytest.mark.parametrize("dt", [None, 1])
def test_a_time_varying_rank_survives_a_mode_that_swamps_the_others(dt):
    mixed = TURN @ np.diag([2, 0.5, -0.5]) @ TURN.T
    assert ls.gramian(ls.TimeVaryingSystem(mixed, TURN @ [1, 1, 1], dt=dt), "reachability", 20).rank == 3
    assert ls.gramian(ls.TimeVaryingSystem(mixed, TURN @ [0, 1, 1], dt=dt), "reachability", 20).rank == 2


def test_a_singular_step_loses_what_was_reached():
    G = ls.TimeVaryingSystem(lambda k: np.diag([1, k - 1]), lambda k: np.eye(2) * (k == 0), dt=1)
    assert [ls.gramian(G, "reachability", steps).rank for steps in (1, 2, 3)] == [2, 1, 1]


@pytest.mark.parametrize("speed", [1e-9, 1, 1e9])
@pytest.mark.parametrize("unit", [1e-12, 1, 1e12])
def test_no_rank_depends_on_units(speed, unit):
    S, inputs = TURN @ np.diag([-1, -2, -3]) @ TURN.T, TURN[:, :2] * [1, unit]
    for kind in KINDS:
        assert ls.gramian((S * speed, inputs * speed, inputs.T), kind, 1 / speed).rank == 2
        assert ls.gramian(ls.StateSpace(S, inputs, inputs.T, dt=speed), kind, speed).rank == 2


def test_a_short_horizon_keeps_the_rank_and_the_digits_of_every_entry():
    n, T = 7, 1e-3
    found = ls.gramian((np.eye(n, k=-1), np.eye(n)[0]), "reachability", T)
    k = np.arange(n)
    terms = T**k / np.cumprod(np.maximum(k, 1))
    assert found
    assert_allclose(found.W, T * np.outer(terms, terms) / (k[:, None] + k + 1), rtol=1e-11)
    assert "shows as 0" in repr(found)


def test_a_long_horizon_on_a_stiff_system_and_an_unreached_unstable_mode_do_not_overflow():
    rates = np.array([1e6, 1.0])
    assert_allclose(ls.gramian((np.diag(-rates), [1, 1]), "reachability", 1e12).W, 1 / (rates + rates[:, None]), 1e-9)
    check(ls.gramian((np.diag([-1, 5]), [1, 0]), "reachability", 1e4), np.diag([0.5, 0]), 1)
    assert_allclose(ls.gramian(ls.StateSpace(0.5, 1, dt=1), "reachability", 10**12).W, 4 / 3)
    stiff = ls.TimeVaryingSystem(np.diag(-rates), [1, 1])
    assert_allclose(ls.gramian(stiff, "reachability", 100).W, 1 / (rates + rates[:, None]), 1e-9)


@pytest.mark.parametrize("dt", [None, 1])
@pytest.mark.parametrize("model", [ls.StateSpace, ls.TimeVaryingSystem])
def test_no_states_and_no_inputs(model, dt):
    assert ls.gramian(model([], [], [], 2, dt=dt), "reachability", 2)
    check(ls.gramian(model(TURN, [], dt=dt), "reachability", 2), np.zeros((3, 3)), 0)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (((-1, 1), "c"), "kind must be one of"),
        (((0, 1), "reachability"), "mode at 0 is not decaying"),
        (((-2, 1), "controllability"), 'mode at -2 is not growing.*"reachability"'),
        (((-1e3, 1), "constructibility", 10), 'backwards.*"observability"'),
        (((1, 1), "reachability", 1e3), "outgrows"),
        (((1, 1), "reachability", -1), "positive"),
        ((ls.StateSpace(0, 1, dt=1), "controllability", 2), "singular.*`steer`"),
        ((ls.TimeVaryingSystem(lambda k: np.cos(np.pi * k / 2), dt=1), "constructibility", 3), "`final_state`"),
        ((ls.StateSpace(1, 1, dt=0.4), "reachability", 1), "no multiple of dt"),
        ((ls.StateSpace(1, 1, dt=1), "reachability", 1e-12), "at least one step"),
        ((ls.TimeVaryingSystem(-1, 1), "reachability"), "finite `horizon`"),
        ((ls.TimeVaryingSystem(np.eye(13)), "observability", 1), "at most 12 states"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ls.LinearSystemError, match=message):
        ls.gramian(*arguments)
