"""Answers to the exercises of chapter 1."""

import numpy as np
from scipy.linalg import null_space

from tests.lstheory.exercises.cases import Cases


def elimination(problem):
    x = np.linalg.solve(np.array(problem.A, dtype=float), np.array(problem.b, dtype=float)).ravel()
    return Cases([x, x[:, None], x[None], list(problem.A.solve(problem.b))], [x + np.array([0, 0, 0.01])])


def kernel_basis(problem):
    N = null_space(np.array(problem.A, dtype=float))
    v, w = N.T
    return Cases([N, [1e6 * v, 1e-6 * (v + w)], problem.A.nullspace()], [[v], [v, 3 * v], [v, w, v + w], N + 0.01, []])
