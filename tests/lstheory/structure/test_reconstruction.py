"""The state from the output, against the state that made the data and the normal equations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm

import lstheory as ls

rng = np.random.default_rng(6)
A, B, C, D = (rng.standard_normal(shape) for shape in ((3, 3), (3, 2), (2, 3), (2, 2)))
EVEN, UNEVEN, U = 1 + 0.25 * np.arange(9), 1 + np.sort(rng.uniform(0, 2, 9)), rng.standard_normal((9, 2))
X0 = np.array([1, -2, 3])


@pytest.mark.parametrize("hold", [False, True])
@pytest.mark.parametrize(("t", "dt"), [(EVEN, None), (UNEVEN, None), (EVEN, 0.25)])
@pytest.mark.parametrize("drift", [0, 0.1])
def test_clean_data_gives_both_ends(t, dt, drift, hold):
    G = ls.TimeVaryingSystem(lambda t: A + drift * t, B, lambda t: C + drift * t, D, dt)
    G = G if drift else G.at(0)
    run = ls.simulate(G, t, U, X0, hold=hold)
    found = ls.initial_state(G, t, run.y, U, hold=hold)
    assert_allclose(found.x0, X0, rtol=1e-9)
    assert_allclose(found.x1, run.x[-1], rtol=1e-9)
    assert_allclose(found.y, run.y, rtol=1e-8)


def test_noise_is_fitted_by_least_squares_with_its_covariance():
    sight = np.vstack([C @ expm(A * (t - UNEVEN[0])) for t in UNEVEN])
    covariance, Phi = np.linalg.inv(sight.T @ sight), expm(A * np.ptp(UNEVEN))
    first, last = ls.initial_state((A, B, C), UNEVEN, U), ls.final_state((A, B, C), UNEVEN, U)
    assert_allclose(first.x0, covariance @ sight.T @ U.ravel())
    assert_allclose(last.x1, Phi @ first.x0)
    for found, expected in ((first, covariance), (last, Phi @ covariance @ Phi.T)):
        assert_allclose(found.directions * found.noise_gains**2 @ found.directions.T, expected)


@pytest.mark.parametrize("unit", [1e-12, 1e12])
def test_the_units_of_outputs_and_of_time_cost_no_digits(unit):
    G = (np.diag([-1, -2, -3]) * unit, B, np.array([[1, 1, 0], [0, 0, unit]]))
    assert_allclose(ls.initial_state(G, EVEN / unit, ls.simulate(G, EVEN / unit, x0=X0).y).x0, X0, rtol=1e-11)


def test_a_constructible_system_gives_its_final_state_once_the_unseen_part_is_gone():
    T = np.linalg.qr(A)[0]
    G = ls.StateSpace(T @ [[0.9, 0, 0], [1, 0, 0], [1, 1, 0]] @ T.T, B, T[:, 0], dt=1)
    run = ls.simulate(G, range(3), U[:3], X0)
    assert_allclose(ls.final_state(G, run.t, run.y, run.u).x1, run.x[-1])
    with pytest.raises(ls.LinearSystemError, match=r"not observable.*`final_state`"):
        ls.initial_state(G, run.t, run.y, run.u)
    with pytest.raises(ls.LinearSystemError, match="final state cannot be found"):
        ls.final_state(G, run.t[:2], run.y[:2], run.u[:2])


def test_an_unstable_state_that_the_input_holds_still_is_refused_once_rounding_swamps_it():
    assert_allclose(ls.final_state((1, 1), np.arange(10), np.ones(10), u=-1).x1, 1)
    with pytest.raises(ls.LinearSystemError, match="lost in rounding"):
        ls.final_state((1, 1), np.arange(30), np.ones(30), u=-1)


def test_no_states():
    assert_allclose(ls.initial_state(ls.StateSpace([], [], [], 2), [0, 1], [0, 0], u=1).y, 2)


@pytest.mark.parametrize("find", [ls.initial_state, ls.final_state])
@pytest.mark.parametrize(
    ("G", "t", "message"),
    [
        ((-np.eye(2), [1, 0], [1, 1]), EVEN, r"direction \[0.707107  -0.707107\].*not observable"),
        (ls.StateSpace(np.eye(2) / 2, [1, 0], [1, 0], dt=1), range(99), r"direction \[0  1\].*not observable"),
        (([[0, 1], [-1, 0]], [0, 1], [1, 0]), np.pi * np.arange(5), r"direction \[0  1\].*aliases"),
        (([[0, 1], [-1, 0]], [0, 1], [1, 0]), [0], "more samples"),
        ((np.diag([1, -1]), [0, 1], [1, 1]), np.arange(50), "lost in rounding"),
        (ls.TimeVaryingSystem([[0, -1], [1, 0]], C=lambda t: [np.cos(t), np.sin(t)]), EVEN, "not observable then"),
        ((A, B, C), EVEN, "y must be 9 × 2"),
    ],
)
def test_refusals(find, G, t, message):
    with pytest.raises(ls.LinearSystemError, match=message):
        find(G, t, np.zeros(len(t)))
