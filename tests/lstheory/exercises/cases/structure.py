"""Answers to the exercises of chapter 4."""

import control
import numpy as np
import sympy as sp
from scipy.integrate import quad_vec
from scipy.linalg import expm, null_space, orth, solve_continuous_lyapunov, sqrtm
from scipy.signal import tf2ss

import lstheory as ls
from lstheory.exact import s, t
from tests.lstheory.exercises.cases import Cases


def _floats(problem, names):
    return [np.array(problem.data[name], dtype=float) for name in names.split()]


def _rank(M):
    return np.linalg.matrix_rank(M, tol=1e-8)


def reachable_basis(problem):
    reach = control.ctrb(*_floats(problem, "A B"))
    v, w = orth(reach).T
    tilted = [v, w + 0.02 * np.cross(v, w)]
    return Cases([[v, w], [1e6 * v, 1e-6 * (v - w)], reach[:, :2]], [[v], [v, 2 * v], reach, tilted, []])


def least_energy(problem):
    A, B, T, target = _floats(problem, "A B T target")
    W = quad_vec(lambda time: expm(A * time) @ B @ B.T @ expm(A.T * time), 0, float(T))[0]
    energy = (target.T @ np.linalg.solve(W, target)).item()
    return Cases([(W, energy)], [(1.01 * W, energy), (W, 1.01 * energy), (W, energy / 2)])


def steering_in_steps(problem):
    A, B, x0, target = _floats(problem, "A B x0 target")
    effects = np.hstack([A @ A @ B, A @ B, B])
    u, idle = np.linalg.pinv(effects) @ (target - A @ A @ A @ x0), null_space(effects)
    return Cases([u, u + 2 * idle], [u + np.array([[0], [0], [0.3]]), u + 1e8 * idle + 1])


def controllable_not_reachable(problem):
    (B,) = _floats(problem, "B")
    Q = np.hstack([B, null_space(B.T)])

    def with_last_row(*row):
        return Q @ np.array([[1, 2, -1], [3, 0.5, 2], row]) @ np.linalg.inv(Q)

    A, nilpotent = with_last_row(0, 0, 0), Q @ np.eye(3, k=-1) @ np.diag([1, 0, 0]) @ np.linalg.inv(Q)
    wrong = [with_last_row(0, 0, 0.02), with_last_row(0, 0.02, 0), with_last_row(0, 0, -2), 1e12 * A + np.eye(3)]
    return Cases([A, nilpotent, 1e-6 * A], [*wrong, np.zeros((3, 3)), np.eye(3), B @ B.T, 1e-9 * wrong[2]])


def moving_sensor(problem):
    A, T = _floats(problem, "A T")
    C = sp.lambdify(t, problem.C)
    W = quad_vec(lambda time: expm(A.T * time) @ C(time).T @ C(time) @ expm(A * time), 0, float(T))[0]
    return Cases([(W, _rank(W) == 2)], [(W, _rank(W) < 2), (W + 0.05 * np.eye(2), _rank(W) == 2)])


def unobservable_basis(problem):
    sight = control.obsv(*_floats(problem, "A C"))
    v = null_space(sight).ravel()
    return Cases([v, [-1e-9 * v], [1e9 * v]], [0 * v, [v, 2 * v], v + 0.02 * sight[0], []])


def standard_coordinates(problem):
    A, B = _floats(problem, "A B")
    Q = np.linalg.svd(control.ctrb(A, B))[0]
    right = [Q, Q @ [[1, 2, 3], [-1, 1, 1], [0, 0, 2]], Q * [1e3, 1, 1e-3]]
    assert all(np.allclose(np.linalg.solve(M, np.hstack([B, A @ M[:, :2]]))[2], 0, atol=1e-6) for M in right)
    return Cases(right, [0 * Q, Q[:, [0, 1, 1]], Q[:, [0, 2, 1]], Q @ [[1, 0, 0], [0, 1, 0], [0, 0.01, 1]]])


def pbh_witness(problem):
    A, B = _floats(problem, "A B")
    modes, left = np.linalg.eig(A.T)
    lost, moved, _ = np.argsort(np.abs(B.T @ left).ravel())
    mode, w, decays = modes[lost], left[:, lost], modes[lost] < 0
    wrong = [(mode, 0 * w, decays), (mode, w, not decays), (modes[moved], left[:, moved], decays)]
    wrong += [(mode + 0.05, 1e12 * w, decays), (mode, 1e-12 * (w + 0.02 * left[:, moved]), decays)]
    return Cases([(mode, scale * w, decays) for scale in (1, -1e12, 1e-12)], wrong)


def companion_coordinates(problem):
    A, B = _floats(problem, "A B")
    form = np.vstack([np.eye(3)[1:], -np.poly(A)[:0:-1]])
    Q = control.ctrb(A, B) @ np.linalg.inv(control.ctrb(form, [[0], [0], [1]]))
    return Cases([Q], [2 * Q, -Q, Q + 0.01, 0 * Q])


def fewest_states(problem):
    num, den = (np.array(sp.Poly(p, s).all_coeffs(), dtype=float) for p in sp.fraction(sp.cancel(problem.G)))
    A, B, C, D = tf2ss(num, den)
    poles, V = np.linalg.eig(A)
    modal = (np.diag(poles), np.linalg.solve(V, B), C @ V)
    right = [(A, B, C, D), ls.StateSpace(A.T, C.T, B.T), modal, (A, 1e3 * B, C / 1e3)]
    wrong = [(A, B, 1.02 * C), (A + 0.02 * np.eye(2), B, C), (A, B, C, 0.01), (A, 0 * B, C), (poles[0], 1, 1)]
    return Cases(right, [*wrong, (A + np.eye(2), 1e14 * B, C / 1e14)])


def lowest_order(problem):
    """Balance by the textbook's formula, and read each error on a grid that is fine at the resonances."""
    G = ls.plants.flexible_structure()
    P, Q = solve_continuous_lyapunov(G.A, -G.B @ G.B.T), solve_continuous_lyapunov(G.A.T, -G.C.T @ G.C)
    R = sqrtm(P).real
    U, squares, _ = np.linalg.svd(R @ Q @ R)
    T = R @ U / squares**0.25
    A, B, C = np.linalg.solve(T, G.A @ T), np.linalg.solve(T, G.B), G.C @ T
    points = 1j * np.outer(np.abs(np.linalg.eigvals(A)), np.linspace(0.998, 1.002, 21)).reshape(-1, 1, 1)
    gains = [C[:, :r] @ np.linalg.inv(points * np.eye(r) - A[:r, :r]) @ B[:r] for r in range(1, 9)]
    lowest = next(r for r in range(1, 8) if np.abs(gains[-1] - gains[r - 1]).max() <= problem.tolerance)
    sure = next(r for r in range(1, 8) if 2 * np.sqrt(squares[r:]).sum() <= problem.tolerance)
    wrong = [(lowest + 1, sure), (lowest - 1, sure), (lowest, sure + 1), (lowest, sure - 1), (lowest + 0.5, sure)]
    return Cases([(lowest, sure), np.array([lowest, sure], dtype=float)], [*wrong, (4, 4)])


def hidden_structure(problem):
    A, B, C = _floats(problem, "A B C")
    reach, sight = control.ctrb(A, B), control.obsv(A, C)
    both, moved, seen = _rank(sight @ reach), _rank(reach), _rank(sight)
    sizes = [both, moved - both, seen - both, 3 - moved - seen + both]
    G = sp.cancel((problem.C * (s * sp.eye(3) - problem.A).inv() * problem.B)[0])
    growing = [mode * np.eye(3) - A for mode in np.linalg.eigvals(A) if mode.real > 0]
    steered, detected = (all(_rank(join([M, N])) == 3 for M in growing) for join, N in ((np.hstack, B), (np.vstack, C)))
    right = (sizes, G, steered, detected, abs(G.subs(s, 0)) / 2)
    slips = ([3, 0, 0, 0], G * 101 / 100, not steered, not detected, right[4] * 1.01)
    return Cases([right], [(*right[:i], slip, *right[i + 1 :]) for i, slip in enumerate(slips)])
