"""`lqr` with a horizon."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import lstheory as ls
from tests import many_digits
from tests.coordinates import badly_scaled
from tests.systems import random_system

SERVO = ls.plants.servo()
X0 = np.array([1.0, -2.0, 0.5])


def weights(m):
    """Return Q, R, S and a terminal weight for three states."""
    root = np.random.default_rng(m).standard_normal((3 + m, 6 + m))
    joint = root @ root.T
    return joint[:3, :3], joint[3:, 3:], joint[:3, 3:], np.diag([2.0, 0.0, 1.0])


def integrate(slope, span, start, **options):
    return solve_ivp(slope, span, start, method="DOP853", rtol=1e-12, atol=1e-12, **options)


@pytest.mark.parametrize("m", [1, 2])
def test_continuous_time_against_an_ode_solver(m):
    G, (Q, R, S, M), T = random_system(m, 3, m, 2, stable=False, feedthrough=True), weights(m), 2.0
    law = ls.lqr(G, Q, R, S, horizon=T, terminal_weight=M)

    def gain(X):
        return -np.linalg.solve(R, G.B.T @ X + S.T)

    def riccati_and_noise_cost(_, entries):
        X = entries[:9].reshape(3, 3)
        return -np.append(G.A.T @ X + X @ G.A + (X @ G.B + S) @ gain(X) + Q, np.trace(G.B.T @ X @ G.B))

    back = integrate(riccati_and_noise_cost, (T, 0), np.append(M, 0), dense_output=True).sol

    def motion_and_cost(t, entries):
        x = entries[:3]
        u = gain(back(t)[:9].reshape(3, 3)) @ x
        return np.append(G.A @ x + G.B @ u, x @ Q @ x + 2 * x @ S @ u + u @ R @ u)

    X, forth = back(law.t)[:9].T.reshape(-1, 3, 3), integrate(motion_and_cost, (0, T), [*X0, 0], t_eval=law.t).y.T
    x, run = forth[:, :3], law.simulate(X0)
    u = np.einsum("kij,kj->ki", gain(X), x)
    assert_allclose(law.X, X, atol=1e-8)
    assert_allclose(law.K, -gain(X), atol=1e-8)
    assert_allclose(np.hstack([run.x, run.u, run.y]), np.hstack([x, u, x @ G.C.T + u @ G.D.T]), atol=1e-8)
    assert law.cost(X0) == pytest.approx(forth[-1, 3] + x[-1] @ M @ x[-1], rel=1e-8)
    assert law.noise_cost(np.eye(m)) == pytest.approx(back(0)[9], rel=1e-8)


@pytest.mark.parametrize("price", [1, 1e-14])
@pytest.mark.parametrize("steps", [1, 2, 7, 33])
@pytest.mark.parametrize("m", [1, 2])
def test_discrete_time_against_the_recursion(m, steps, price):
    G, (Q, R, S, M) = random_system(m, 3, m, dt=0.1, stable=False), weights(m)
    A, B, R, S = G.A, G.B, price * R, price * S
    law = ls.lqr(G, Q, R, S, horizon=0.1 * steps, terminal_weight=M)
    X, F = [M], [np.zeros((m, 3))]
    for _ in range(steps):
        F.insert(0, -np.linalg.solve(R + B.T @ X[0] @ B, B.T @ X[0] @ A + S.T))
        earlier = Q + A.T @ X[0] @ A + (A.T @ X[0] @ B + S) @ F[0]
        X.insert(0, (earlier + earlier.T) / 2)
    assert_allclose(law.t, 0.1 * np.arange(steps + 1))
    assert_allclose(law.X, X, atol=1e-8)
    assert_allclose(law.F, F, atol=1e-8)

    run = law.simulate(X0)
    x, u = run.x[:-1], run.u[:-1]
    assert_allclose(run.x[1:], x @ A.T + u @ B.T, atol=1e-9)
    assert law.cost(X0) == pytest.approx(
        np.trace(x @ Q @ x.T + 2 * x @ S @ u.T + u @ R @ u.T) + run.x[-1] @ M @ run.x[-1]
    )

    P, expected = np.zeros((3, 3)), 0
    for gain in F[:-1]:
        expected += np.trace((Q + 2 * S @ gain + gain.T @ R @ gain) @ P)
        P = (A + B @ gain) @ P @ (A + B @ gain).T + B @ B.T
    assert law.noise_cost(np.eye(m)) == pytest.approx(expected + np.trace(M @ P))


@pytest.mark.parametrize("T", [1e-6, 3, 500])
def test_an_integrator_in_closed_form(T):
    law = ls.lqr((0, 1), 1, 1, horizon=T)
    assert_allclose(law.X[:, 0, 0], np.tanh(T - law.t), rtol=1e-10)
    assert law.noise_cost(1) == pytest.approx(np.log1p(2 * np.sinh(T / 2) ** 2), rel=1e-8, abs=0)
    assert_allclose(law.simulate(1).x[:, 0], np.cosh(T - law.t) / np.cosh(T), rtol=1e-9)


def test_a_heavy_terminal_weight_in_closed_form():
    law = ls.lqr((0, 1), 0, 1, horizon=2, terminal_weight=1e10)
    assert_allclose(law.X[:, 0, 0], 1 / (1e-10 + (2 - law.t)), rtol=1e-10)
    assert law.noise_cost(1) == pytest.approx(np.log1p(2e10), rel=1e-8)


def test_a_heavy_terminal_weight_gives_the_least_energy_transfer():
    law = ls.lqr((np.eye(2, k=1), [0, 1]), np.zeros((2, 2)), 1, horizon=1, terminal_weight=1e16 * np.eye(2))
    assert_allclose(law.X[0], [[12, 6], [6, 4]], rtol=1e-9)


@pytest.mark.parametrize(("dt", "T", "r"), [(None, 50, 1), (None, 1e9, 1), (None, 50, 1e-4), (1, 5000, 1)])
def test_a_long_horizon_gives_the_steady_gain(dt, T, r):
    G = random_system(3, 3, dt=dt, stable=False)
    K = (control.dlqr if dt else control.lqr)(G.A, G.B / np.sqrt(r), np.eye(3), 1)[0] / np.sqrt(r)
    assert_allclose(ls.lqr(G, np.eye(3), r, horizon=T).K[0], K, rtol=1e-6)


def test_cheap_control_is_not_stiff():
    law = ls.lqr((np.eye(2, k=1), [0, 1]), np.eye(2), 1e-10, horizon=50)
    assert_allclose(law.K[0], [[1e5, np.sqrt(1e10 + 2e5)]], rtol=1e-6)


@pytest.mark.parametrize("r", [1e-6, 1e-12, 1e-24])
@pytest.mark.parametrize("case", ["one input", "two inputs", "one of two", "terminal weight", "units"])
def test_very_cheap_control_keeps_its_digits(case, r):
    G = random_system(5, 3, 2 if "two" in case else 1, stable=False)
    Q, R, M = np.eye(3), r * np.eye(G.n_inputs), 3 * np.eye(3) * (case == "terminal weight")
    if case == "one of two":
        R = np.array([[1, 0.5 * r**0.5], [0.5 * r**0.5, r]])
    if case == "units":
        G, Q = badly_scaled(G), np.diag(np.logspace(-12, 12, 3))
    law, (X, F) = ls.lqr(G, Q, R, horizon=2, terminal_weight=M), many_digits.finite_horizon(G, Q, R, M, 2)
    assert_allclose(law.X[0], X, rtol=1e-8)
    assert_allclose(law.F[0], F, rtol=1e-8)


def test_cheap_control_has_the_motion_and_the_noise_cost_of_its_limit():
    # With u free, x₂ is the input of dx₁/dt = x₂, whose cost to go is x₁² tanh(T - t).
    turn = np.array([[0.6, -0.8], [0.8, 0.6]])
    law = ls.lqr((turn @ np.eye(2, k=1) @ turn.T, turn[:, 1]), np.eye(2), 1e-20, horizon=2)
    assert_allclose(law.simulate(turn[:, 0]).x @ turn[:, 0], np.cosh(2 - law.t) / np.cosh(2), rtol=1e-8)
    assert law.noise_cost(1, B1=turn[:, 0]) == pytest.approx(np.log(np.cosh(2)), rel=1e-8)


def test_a_slow_mode_survives_beside_a_fast_one():
    G, identity = ls.StateSpace(np.diag([-1, -1e13, 0.3]), [1, 2, 3]), np.eye(3)
    X, _ = many_digits.finite_horizon(G, identity, np.eye(1), identity, 2)
    assert_allclose(ls.lqr(G, identity, 1, horizon=2, terminal_weight=identity).X[0], X, rtol=1e-9)


def test_a_cost_that_the_last_digits_of_q_decide_is_refused():
    # A free input holds the output at 0, so all that is left of X is of the size of √R.
    with pytest.raises(ls.LinearSystemError, match="lost in rounding"):
        ls.lqr(([[0, 1], [-2, -3]], [1, 3]), [[1, 2], [2, 4]], 1e-26, horizon=2)


@pytest.mark.parametrize(("n", "m"), [(0, 1), (1, 0)])
def test_no_states_or_no_inputs(n, m):
    G = ls.StateSpace(-1e6 * np.eye(n), np.zeros((n, m)), np.zeros((1, n)), np.zeros((1, m)))
    law = ls.lqr(G, np.eye(n), np.eye(m), horizon=1)
    assert law.F.shape[1:] == (m, n)
    assert law.cost(np.ones(n)) == pytest.approx(n / 2e6)
    assert law.noise_cost(np.eye(m)) == 0


def test_the_plant_need_not_be_stabilizable():
    law = ls.lqr((np.diag([1, 0]), [0, 1]), np.eye(2), 1, horizon=40)
    assert_allclose(law.X[0], np.diag([np.expm1(80) / 2, 1]), rtol=1e-10)


def test_display_names_the_horizon():
    assert "until T = 2.5" in repr(ls.lqr(SERVO, np.eye(2), 1, horizon=2.5))


@pytest.mark.parametrize(
    ("sys", "Q", "options", "cause"),
    [
        (SERVO, np.eye(2), {"horizon": 0}, "one positive number"),
        (SERVO, np.eye(2), {"horizon": np.inf}, "infinite"),
        (SERVO, np.eye(2), {"horizon": 1, "terminal_weight": 1}, "terminal_weight must be 2 × 2"),
        (SERVO, np.eye(2), {"horizon": 1, "terminal_weight": -np.eye(2)}, "positive semidefinite"),
        (SERVO, np.eye(2), {"horizon": 1, "terminal_weight": np.full((2, 2), 1e18)}, "lost in rounding"),
        (([[0, 1], [1, 0]], [1, -1]), np.eye(2), {"horizon": 30}, "lost in rounding"),
        (ls.StateSpace([[1.3, 0.8], [0.8, 1.3]], [1, -1], dt=1), np.eye(2), {"horizon": 40}, "lost in rounding"),
        (ls.StateSpace(1, 1, dt=1), 1, {"horizon": 2.5}, "no multiple of dt"),
        (ls.StateSpace(1, 1, dt=1e-300), 1, {"horizon": 1e300}, "too many to store"),
        ((1e10, 1), 0, {"horizon": 1e305}, "too many to store"),
        ((1, 0), 1, {"horizon": 1000}, "cost outgrows floating point"),
        (ls.StateSpace(2, 0, dt=1), 1, {"horizon": 1000}, "cost outgrows floating point"),
    ],
)
def test_refusals(sys, Q, options, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.lqr(sys, Q, 1, **options)


def test_a_motion_that_overflows_is_refused():
    law = ls.lqr((1, 1), 0, 1, horizon=1000)
    with pytest.raises(ls.LinearSystemError, match="ignores an unstable mode"):
        law.simulate(1)


def test_rounding_does_not_grow_into_a_cost_for_an_unstable_mode_that_is_ignored():
    plant, Q = ([[0, 1], [1, 0]], [1, 0]), np.array([[1, -1], [-1, 1]])
    # Only x₁ - x₂ is charged for, and it obeys dz/dt = -z + u.
    assert_allclose(ls.lqr(plant, Q, 1, horizon=7).X[0], (np.sqrt(2) - 1) * Q, rtol=1e-7)
    with pytest.raises(ls.LinearSystemError, match="mode at 1 is not stable and ignored"):
        ls.lqr(plant, Q, 1, horizon=30)
