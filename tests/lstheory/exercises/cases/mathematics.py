"""Answers to the exercises of chapter 1."""

import numpy as np
import sympy as sp
from scipy.linalg import null_space, orth

from lstheory import exact
from tests.lstheory.exercises.cases import Cases


def elimination(problem):
    x = np.linalg.solve(np.array(problem.A, dtype=float), np.array(problem.b, dtype=float)).ravel()
    return Cases([x, x[:, None], x[None], list(problem.A.solve(problem.b))], [x + np.array([0, 0, 0.01])])


def kernel_basis(problem):
    N = null_space(np.array(problem.A, dtype=float))
    (v, w), row = N.T, np.array(problem.A[0, :].T, dtype=float)
    return Cases(
        [N, [1e6 * v, 1e-6 * (v + w)], problem.A.nullspace()], [[v], [v, 3 * v], [v, w, v + w], N + 0.01 * row, []]
    )


def line_fit(problem):
    x = np.polyfit(np.array(problem.times, dtype=float)[0], np.array(problem.b, dtype=float)[0], 1)[::-1]
    return Cases([x, x[:, None]], [x * [1, 1.01], x + np.array([0.02, 0]), [0, 0], 1e20 * x])


def signal_design(problem):
    area, peak, strength = (float(problem.data[name]) for name in ("area", "peak", "strength"))
    assert not (peak >= 4 and 4 * np.sqrt(0.1 / 2) >= strength), "the panel must not start at a solution"
    h, w = np.meshgrid(np.arange(5, 101) / 20, np.arange(1, 401) / 50)
    met = (h <= peak) & (h * w <= area) & (h * np.sqrt(w / 2) >= strength)
    on_sliders = np.column_stack([h[met], w[met]])
    assert len(on_sliders) >= 10
    least = 2 * strength**2 / peak**2
    return Cases(
        [on_sliders[0], on_sliders[-1], [peak, least], [peak, area / peak]],
        [
            [peak, 0.99 * least],
            [peak, 1.01 * area / peak],
            [1.01 * peak, least],
            [-peak, least],
            [0, 0],
            [1, 1e20],
            [1e-20, 1e20],
            [1e-12, 1e12],
        ],
    )


def worst_input(problem):
    A = np.array(problem.A, dtype=float)
    corners = 2.0 * np.array(list(np.ndindex(2, 2, 2))) - 1
    u, gain = max(corners, key=lambda u: np.abs(A @ u).max()), np.linalg.norm(A, np.inf)
    return Cases(
        [(gain, u), (gain, -u)], [(gain + 0.05, u), (gain, u * [1, 1, 0.9]), (gain, 0 * u), (gain, 1e20 * u), (1e20, u)]
    )


def eigenvector_basis(problem):
    values, V = np.linalg.eig(np.array(problem.A, dtype=float))
    return Cases(
        [(values, V), (values[::-1], list(V.T[::-1])), (values, V * [1e-9, -1, 1e9])],
        [
            (values[::-1], V),
            (values, V * [1, 1, 0]),
            (values, V[:, :2]),
            (values, V + 0.01 * V[:, [1, 2, 0]]),
            (values + 0.01, V),
            (values[[0, 0, 1]], V[:, [0, 0, 1]]),
            (values, 1e-20 * np.eye(3)),
            (values, 1e20 * np.eye(3)),
        ],
    )


def jordan_counterexample(problem):
    shift = problem.A[0, 0] * sp.eye(4)
    pairs, chain = sp.zeros(4), sp.zeros(4)
    pairs[2, 0], pairs[3, 1], chain[1, 0], chain[3, 1] = 2, -1, 1, 3
    own, other = (pairs, chain) if ((problem.A - shift) ** 2).is_zero_matrix else (chain, pairs)
    T = sp.Matrix([[1, 1, 0, 0], [0, 1, 1, 0], [0, 0, 1, 1], [1, 0, 0, 2]])
    Q = np.linalg.qr(np.array(T, dtype=float))[0]
    B, twin = (Q @ np.array(shift + N, dtype=float) @ Q.T for N in (other, own))
    return Cases(
        [shift + other, shift + T * other * T.inv(), B, np.array(shift + other / 10, dtype=float)],
        [
            problem.A,
            problem.A.T,
            twin,
            shift + T * own * T.inv(),
            other,
            B + 0.01 * np.eye(4),
            sp.zeros(4),
            10**15 * other,
            np.array(shift + own / 100, dtype=float),
        ],
    )


def singular_vectors(problem):
    U, sigma, Vt = np.linalg.svd(np.array(problem.A, dtype=float))
    V, flip = Vt.T, np.array([1, -1])
    return Cases(
        [(U, sigma, V), (U * flip, sigma, V * flip), (-U, sigma, -V)],
        [
            (U, 1.01 * sigma, V),
            (2 * U, sigma / 2, V),
            (U * flip, sigma * flip, V),
            (U[:, ::-1], sigma[::-1], V[:, ::-1]),
            (-U, sigma, V),
            (U, 1e20 * sigma, V),
            (1e20 * U, sigma, V),
        ],
    )


def power_remainder(problem):
    A = np.array(problem.A, dtype=float)
    powers = np.column_stack([np.linalg.matrix_power(A, j).ravel() for j in (2, 1, 0)])
    r = np.linalg.lstsq(powers, np.linalg.matrix_power(A, 5).ravel(), rcond=None)[0]
    formula = sp.Poly([round(c) for c in r], exact.s).as_expr()
    return Cases([r, [0, *r], formula], [r * [1.01, 1, 1], formula + 1, exact.s**5, [0], r[1:]])


def singular_matrix(problem):
    A, b = np.array(problem.A, dtype=float), np.array(problem.b, dtype=float).ravel()
    values, x, R = np.linalg.eigvals(A), np.linalg.pinv(A, 1e-10) @ b, orth(A, 1e-10)
    p, v = A @ x, null_space(A, 1e-10).ravel()
    return Cases(
        [(values, p, x, R), (values[::-1], p, x, problem.A.columnspace()), (values, p, x, 1e15 * R)],
        [
            (values + 0.01, p, x, R),
            (values[:2], p, x, R),
            (values, b, x, R),
            (values, 1.01 * p, x, R),
            (values, p, x + 0.02 * v, R),
            (values, p, 1.01 * x, R),
            (values, p, x, R[:, :1]),
            (values, p, x + 1e15 * v, R),
        ],
    )
