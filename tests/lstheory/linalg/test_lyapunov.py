"""Lyapunov equations and the square roots of Gramians."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from lstheory.linalg.lyapunov import gramian_root
from tests import many_digits
from tests.coordinates import rotated
from tests.systems import random_system

CASCADE = np.array([[0.7, 2e4, 3e8], [0, 0.5, 1e4], [0, 0, 0.4]])


@pytest.mark.parametrize("dt", [None, 1])
@pytest.mark.parametrize("stable", [True, False])
@pytest.mark.parametrize("n", [1, 4, 15])
def test_solution_satisfies_the_equation_and_matches_the_peer(n, stable, dt):
    G = random_system(n, n, p=2, dt=dt, stable=stable)
    A, Q = G.A, G.C.T @ G.C
    P = ls.solve_lyapunov(A, Q, discrete=G.discrete)
    assert_allclose(A.T @ P @ A - P if dt else A.T @ P + P @ A, -Q, atol=1e-12 * np.abs(P).max())
    assert_allclose(P, (control.dlyap if dt else control.lyap)(A.T, Q), rtol=1e-8)


@pytest.mark.parametrize(
    ("A", "discrete", "P"),
    [
        ([[-1, 1], [0, -1]], False, [[1 / 2, 1 / 4], [1 / 4, 3 / 4]]),
        (np.diag([-1e-6, -1e6]), False, np.diag([5e5, 5e-7])),
        ([[0, 3], [0, 0]], True, np.diag([1, 10])),
        (np.diag([-1 + 2**-20, 0.5]), True, np.diag([1 / (2**-19 - 2**-40), 4 / 3])),
        ([[0, 1e9], [0, 0]], True, np.diag([1, 1e18])),
        ([[-1, 1e20], [0, -1]], False, [[0.5, 2.5e19], [2.5e19, 2.5e39]]),
    ],
    ids=["defective", "stiff", "nilpotent", "near -1", "one-way coupling", "one-way coupling in continuous time"],
)
def test_closed_forms(A, discrete, P):
    assert_allclose(ls.solve_lyapunov(A, np.eye(2), discrete), P, rtol=1e-12)


@pytest.mark.parametrize("dt", [None, 1])
def test_state_units_cost_no_accuracy(dt):
    G, d = random_system(0, 5, dt=dt), np.logspace(-6, 6, 5)
    P = ls.solve_lyapunov(G.A * d / d[:, None], np.diag(d**2), G.discrete)
    assert_allclose(P / np.outer(d, d), (control.dlyap if dt else control.lyap)(G.A.T, np.eye(5)), rtol=1e-9)


@pytest.mark.parametrize(
    ("A", "Q", "discrete", "cause"),
    [
        (np.diag([1, -1]), np.ones((2, 2)), False, "1 and -1 of A add to 0"),
        ([[0, 1], [-1, 0]], np.eye(2), False, "add to 0"),
        ([[0.3, 0.9], [-0.1, -0.3]], np.eye(2), False, "no unique solution|ill-conditioned"),
        (np.diag([2, 0.5]), np.eye(2), True, "multiply to 1"),
        (np.roll(np.eye(4), 1, axis=0), np.zeros((4, 4)), False, "add to 0"),
        (rotated(ls.StateSpace(CASCADE, np.ones(3)), 0).A, np.eye(3), True, "ill-conditioned"),
        (-np.eye(2), [[1, 1], [0, 1]], False, "Q must be symmetric"),
        (-np.eye(2), 1, False, "Q must be 2 × 2"),
        (np.nan, 1, False, "A is NaN"),
    ],
)
def test_refusals(A, Q, discrete, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.solve_lyapunov(A, Q, discrete)


@pytest.mark.parametrize("dt", [None, 1])
@pytest.mark.parametrize(("n", "m"), [(1, 1), (6, 1), (6, 3), (2, 4), (40, 5)])
def test_gramian_root_squares_to_the_gramian(n, m, dt):
    G = random_system(2, n, m, dt=dt)
    L = gramian_root(G.A, G.B, G.discrete)
    assert_allclose(L @ L.T, (control.dlyap if dt else control.lyap)(G.A, G.B @ G.B.T), rtol=1e-9)


@pytest.mark.parametrize(
    ("A", "discrete"),
    [
        (np.diag([-1e-6, -1, -1e7]), False),
        ([[-1e-11, 1, 0], [-1, -1e-11, 0], [0, 0, -1]], False),
        (np.diag([-1, -2, -3]) + 1e3 * np.eye(3, k=1), False),
        (np.diag([1 - 1e-11, 0.5, -1 + 1e-11]), True),
    ],
    ids=["stiff", "barely damped", "far from normal", "near the circle"],
)
def test_an_ill_conditioned_equation_keeps_its_digits(A, discrete):
    A = rotated(ls.StateSpace(A, np.ones(3)), 1).A
    assert (
        many_digits.error(ls.solve_lyapunov(A, np.eye(3), discrete), many_digits.lyapunov(A, np.eye(3), discrete))
        < 1e-9
    )
