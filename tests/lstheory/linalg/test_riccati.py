"""The stabilizing solution of algebraic Riccati equations."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.sparse import csr_array

import lstheory as ls
from tests import many_digits
from tests.coordinates import rotated, transformed, with_uncontrollable
from tests.peer import assert_same_roots
from tests.systems import random_system

DOUBLE_INTEGRATOR = ([[0, 1], [0, 0]], [0, 1])
both_time_bases = pytest.mark.parametrize("dt", [None, 1])


def peer_solution(G, Q, R, S=None):
    solver = control.dare if G.discrete else control.care
    return solver(G.A, G.B, Q, R, S, None if S is None else np.eye(G.n_states), method="slycot")[0]


@both_time_bases
@pytest.mark.parametrize("cross", [0, 0.2])
@pytest.mark.parametrize(("n", "m"), [(1, 1), (4, 1), (8, 3), (32, 8)])
def test_solution_satisfies_the_equation_stabilizes_and_matches_the_peer(n, m, cross, dt):
    G = random_system(n, n, m, dt=dt, stable=False)
    A, B, Q, R, S = G.A, G.B, np.eye(n), np.eye(m) + 0.5, np.full((n, m), cross)
    X = ls.solve_riccati(A, B, Q, R, S, discrete=G.discrete)
    coupling = (A.T @ X @ B if dt else X @ B) + S
    K = np.linalg.solve(R + B.T @ X @ B if dt else R, coupling.T)
    assert_allclose((A.T @ X @ A - X if dt else A.T @ X + X @ A) + Q, coupling @ K, atol=1e-11 * np.abs(X).max())
    poles = np.linalg.eigvals(A - B @ K)
    assert (np.abs(poles) < 1 if dt else poles.real < 0).all()
    assert_allclose(X, peer_solution(G, Q, R, S), rtol=1e-7)


@pytest.mark.parametrize(
    ("arguments", "discrete", "X"),
    [
        ((*DOUBLE_INTEGRATOR, np.eye(2), 1), False, [[3**0.5, 1], [1, 3**0.5]]),
        ((1, 1, 0, 1), False, 2),
        ((-1, 1, 1, -4), False, 4 - 12**0.5),
        ((-1, 0, 1, 1), False, 0.5),
        ((0, 1, 1e-30, 1), False, 1e-15),
        ((1, 1, 1, 1), True, (1 + 5**0.5) / 2),
        ((2, 1, 1, 0), True, 1),
        ((*DOUBLE_INTEGRATOR, np.eye(2), 1), True, np.diag([1, 2])),
    ],
    ids=["chain", "no Q", "negative R", "no B", "tiny Q", "golden ratio", "no R", "singular A"],
)
def test_closed_forms(arguments, discrete, X):
    assert_allclose(ls.solve_riccati(*arguments, discrete=discrete), X, rtol=1e-12, atol=1e-14 * np.max(X))


def test_discrete_cross_term_with_a_singular_a():
    G = ls.StateSpace([[0.9486832980505138, 0], [0.2134537420613656, 0]], [0, 1.0540914992969064], dt=1)
    Q, R, S = np.array([[2.89634, -4.0404], [-4.0404, 8.16243]]), [[8.16243]], np.array([[4.0404], [-8.16243]])
    assert_allclose(ls.solve_riccati(G.A, G.B, Q, R, S, discrete=True), peer_solution(G, Q, R, S), rtol=1e-8)


@both_time_bases
@pytest.mark.parametrize("seed", range(5))
def test_a_stable_plant_with_no_state_weight_costs_nothing(seed, dt):
    G = random_system(seed, 4, 2, dt=dt)
    assert_allclose(ls.solve_riccati(G.A, G.B, np.zeros((4, 4)), np.eye(2), discrete=G.discrete), 0, atol=1e-14)


@both_time_bases
@pytest.mark.parametrize("unit", [1e-20, 1e-14, 1e14, 1e20])
def test_the_units_of_cost_and_state_do_not_matter(unit, dt):
    G, d = random_system(5, 5, 2, dt=dt, stable=False), np.logspace(-4, 4, 5)
    X = ls.solve_riccati(G.A * d / d[:, None], G.B / d[:, None], unit * np.diag(d**2), unit * np.eye(2), None, bool(dt))
    assert_allclose(X / np.outer(d, d) / unit, peer_solution(G, np.eye(5), np.eye(2)), rtol=1e-8)


@both_time_bases
@pytest.mark.parametrize("block", [[[1.5]], [[0, 1], [-1, 0]]], ids=["growing", "undamped"])
@pytest.mark.parametrize("seed", range(4))
def test_rotation_does_not_hide_an_unstabilizable_mode(seed, block, dt):
    G = with_uncontrollable(random_system(seed, 3, dt=dt), block, seed)
    with pytest.raises(ls.LinearSystemError, match="not stabilizable"):
        ls.solve_riccati(G.A, G.B, np.eye(G.n_states), 1, discrete=G.discrete)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((*DOUBLE_INTEGRATOR, np.diag([0, 1]), 1), "mode at 0 is on the imaginary axis and unobservable"),
        ((1, 1, 0, 1, None, True), "mode at 1 is on the unit circle"),
        ((-1, 1, 1, -0.5), "Hamiltonian has eigenvalues on the imaginary axis"),
        ((1, 1, 1, 0), "R is singular"),
        ((*DOUBLE_INTEGRATOR, [[1, 1], [0, 1]], 1), "Q must be symmetric"),
        ((*DOUBLE_INTEGRATOR, np.eye(2), np.eye(2)), "R must be 1 × 1"),
        ((*DOUBLE_INTEGRATOR, np.eye(2), 1, [1, 2, 3]), "S must be 2 × 1"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.solve_riccati(*arguments)


@pytest.mark.parametrize(
    ("A", "dt", "q", "r"),
    [
        (np.diag([1, 1 + 1e-6, -2]), None, 1, 1),
        (np.diag([1.5, 1.5 + 1e-5, 0.5]), 1, 1, 1),
        (np.diag([-1e-6, -1, -1e7]), None, 1e-14, 1),
        ([[-1e-10, 1, 0], [-1, -1e-10, 0], [0, 0, -1]], None, 1e-8, 1e8),
        (np.eye(3) + 0.3 * np.eye(3, k=1), 1, 1e-16, 1),
        ([[1, 2, 0], [-1, 0, 3], [2, 1, -1]], None, 1, 1e-20),
    ],
    ids=["close", "close in discrete time", "stiff", "barely damped", "slow integrators", "cheap control"],
)
def test_a_small_residual_is_not_taken_for_a_small_error(A, dt, q, r):
    G, Q, R = rotated(ls.StateSpace(A, [1, -2, 0.7], dt=dt), 1), q * np.eye(3), r * np.eye(1)
    law = ls.lqr(G, Q, R)
    X, F, poles = many_digits.regulator(G, Q, R, law.F)
    assert many_digits.error(law.X, X) < 1e-9
    assert many_digits.error(law.F, F) < 1e-9
    assert_allclose(law.poles, poles, rtol=1e-4, atol=1e-15 * np.abs(G.A).max())


@both_time_bases
def test_a_large_plant_whose_unstable_modes_the_cost_ignores(dt):
    G, Q = random_system(0, 40, 6, dt=dt, stable=False), np.zeros((40, 40))
    poles = ls.poles(G)
    mirrored = np.where(abs(poles) > 1, 1 / poles.conj(), poles) if dt else -abs(poles.real) + 1j * poles.imag
    assert_same_roots(ls.lqr(G, Q, np.eye(6)).poles, mirrored)


def test_sparse_and_small_integer_matrices():
    A, B = csr_array(np.array([[0, 200], [0, 0]], dtype=np.uint8)), np.array([0, 100], dtype=np.int8)
    expected = control.care([[0.0, 200.0], [0.0, 0.0]], [[0.0], [100.0]], np.eye(2), 1.0)[0]
    assert_allclose(ls.solve_riccati(A, B, csr_array(np.eye(2, dtype=bool)), [[1]]), expected)


@pytest.mark.parametrize("units", [[1e7, 1e-7, 1], [1e-7, 1, 1e7], [1, 1e-7, 1e7]])
def test_a_barely_damped_mode_is_right_in_any_units(units):
    A, Q = np.array([[-1e-10, 1, 0], [-1, -1e-10, 0], [0, 0, -1]]), 1e-16 * np.diag(np.square(units))
    G = transformed(ls.StateSpace(A, [1, -2, 0.7]), np.diag(units))
    law = ls.lqr(G, Q, 1)
    assert_allclose(law.X.diagonal(), many_digits.regulator(G, Q, 1, law.F)[0].diagonal(), rtol=1e-9)


def test_an_unreachable_mode_that_overflows_the_doubling_is_refused_by_name():
    A = [[-1, 0, 0, -0.5], [0, 1, 0, 1], [0, -0.5, 1, 1], [0, -0.5, -1, 0]]
    with pytest.raises(ls.LinearSystemError, match="not stabilizable"):
        ls.lqr(ls.StateSpace(A, [2, 0, 0, 0], dt=1), np.eye(4), 1)
