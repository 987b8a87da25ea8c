"""Oracles for the panels of nonlinear motion and the matrix exponential."""

from fractions import Fraction

import numpy as np
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp


def pendulum_linearization(result, angle, speed):
    t, start = result.predicted.t, np.radians(angle)
    promised = start * (1 + speed * t) * np.exp(-speed * t)

    def under_the_taylor_law(_, x):
        return [x[1], 9.81 * (np.sin(x[0]) - x[0]) - speed**2 * x[0] - 2 * speed * x[1]]

    actual = solve_ivp(under_the_taylor_law, t[[0, -1]], [start, 0], "DOP853", t, rtol=1e-12, atol=1e-13).y[0]
    for run, expected in zip(result, (promised, promised, actual), strict=True):
        assert_allclose(run.y[:, 0], expected, rtol=0, atol=1e-8 * abs(start))
    return True


def exponential_series(result, t, terms, matrix):
    slow, fast = np.exp(-t), np.exp(-2 * t)
    A, exponential = {
        "decaying": ([[0, 1], [-2, -3]], [[2 * slow - fast, slow - fast], [2 * fast - 2 * slow, 2 * fast - slow]]),
        "rotating": ([[0, 1], [-1, 0]], [[np.cos(t), np.sin(t)], [-np.sin(t), np.cos(t)]]),
    }[matrix]
    series = [np.eye(2, dtype=object)]
    for k in range(1, terms):
        series.append(series[-1] @ np.array(A, dtype=object) * Fraction(t) / k)
    sizes = np.hypot.reduce(np.array(series, dtype=float), axis=(1, 2))
    assert_allclose(result.exponential, exponential, rtol=0, atol=1e-11 * np.linalg.norm(exponential))
    assert_allclose(result.term_sizes, sizes, rtol=1e-12, atol=1e-300)
    assert_allclose(result.sums[-1], sum(series).astype(float), rtol=0, atol=1e-14 * sizes.max())
    error = np.linalg.norm(result.sums[-1] - exponential)
    assert_allclose(result.errors[-1], error, rtol=1e-12, atol=1e-11 * np.linalg.norm(exponential))
    return True
