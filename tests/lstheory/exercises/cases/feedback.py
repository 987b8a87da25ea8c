"""Answers to the exercises of chapter 5."""

import control
import numpy as np
import sympy as sp
from scipy.linalg import solve_continuous_lyapunov

from tests.lstheory.exercises.cases import Cases


def arrays(problem, names):
    return [np.atleast_2d(np.array(problem.data[name], dtype=float)) for name in names.split()]


def poles(problem):
    return np.array(problem.poles, dtype=complex)


def state_feedback(problem):
    F = -control.place_acker(*arrays(problem, "A B"), poles(problem)).ravel()
    return Cases([F, F[None], F[:, None]], [F + np.array([0, 0.5, 0])])


def two_input_feedback(problem):
    F = -control.place(*arrays(problem, "A B"), poles(problem))
    return Cases([F], [-control.place(*arrays(problem, "A B"), poles(problem) + np.array([0, 0, 0.05]))])


def reference_gain(problem):
    A, B, C, F = arrays(problem, "A B C F")
    k = 1 / control.ss(A + B @ F, B, C, 0).dcgain()
    return Cases([k, [[k]]], [1.02 * k, 0])


def stabilizable_only(problem):
    values, vectors = np.linalg.eig(*arrays(problem, "A"))
    v, w = vectors[:, values.argmax()], vectors[:, values.argmin()]
    return Cases([v, -1e3 * v, 1e-6 * v], [w, v + 0.05 * w, [0, 0]])


def servo_design(problem):
    """Search the panel's own slider positions, with the step response in closed form."""
    t, meets, fails = np.linspace(0, 8, 8001), [], []
    for centre in np.arange(-100, -10) / 20:
        for spread in np.arange(10, 60) / 20:
            if not 0.9 < (centre**2 + spread**2) / float(problem.peak_torque) < 1.03:
                continue
            error = np.exp(centre * t) * (np.cos(spread * t) - centre / spread * np.sin(spread * t))
            slack = min(
                float(problem.settling_time) - t[np.abs(error) > 0.02][-1],
                float(problem.peak_torque) - centre**2 - spread**2,
            )
            if abs(slack) > 0.002:
                (meets if slack > 0 else fails).append((abs(slack), centre, spread))
    assert len(meets) >= 2
    return Cases(*([pair for _, *pair in sorted(found)[:3]] for found in (meets, fails)))


def observer_gain(problem):
    A, C = arrays(problem, "A C")
    L = control.place_acker(A.T, C.T, poles(problem)).ravel()
    return Cases([L, L[:, None]], [L + np.array([0, 0.3])])


def error_covariance(problem):
    A, B1, C, L, W, V = arrays(problem, "A B1 C L W V")
    P = solve_continuous_lyapunov(A - L @ C, -B1 @ W @ B1.T - L @ V @ L.T)
    return Cases([P], [1.02 * P, P + np.array([[0, 0.2], [0, 0]])])


def finite_horizon_cost(problem):
    t, X = sp.Symbol("t"), sp.Function("X")
    found = sp.dsolve(X(t).diff(t) - problem.b**2 * X(t) ** 2 / problem.R, ics={X(problem.T): problem.M}).rhs
    return Cases([found], [found + (problem.T - t) / 50, problem.M])


def regulator_gain(problem):
    F = -control.lqr(*arrays(problem, "A B Q R"))[0]
    return Cases([F, F.T], [1.02 * F])


def kalman_gain(problem):
    L = control.lqe(*arrays(problem, "A B1 C W V"))[0]
    return Cases([L, L.T], [1.02 * L])


def lqg_design(problem):
    a, Q, R, W, V = arrays(problem, "a Q R W V")
    F, L = -control.lqr(a, 1, Q, R)[0].item(), control.lqe(a, 1, 1, W, V)[0].item()
    a, Q, R, W, V = (M.item() for M in (a, Q, R, W, V))
    covariance = solve_continuous_lyapunov([[a, F], [L, a + F - L]], -np.diag([W, L * V * L]))
    answer = np.array([F, L, a + F - L, Q * covariance[0, 0] + R * F**2 * covariance[1, 1]])
    return Cases([answer, tuple(answer)], list(answer * (1 + 0.02 * np.eye(4))))
