"""Uneven grids, and unstable modes that only rounding excites."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import sparse

import lstheory as ls
from lstheory.response import stepping, uneven
from tests.coordinates import badly_scaled, rotated
from tests.systems import random_system

PICKED = np.unique(np.random.default_rng(0).integers(0, 4000, 400))
EVEN = np.linspace(0, 100, 1001)
grids = pytest.mark.parametrize("t", [EVEN, EVEN**2 / 100], ids=["even", "uneven"])
UNREACHED = ls.StateSpace([[1, 0], [5, -1]], [0, 1], [1, 1])
UNSEEN = ls.StateSpace([[1, 5], [0, -1]], [1, 1], [0, 1])


@pytest.mark.parametrize("hold", [False, True])
@pytest.mark.parametrize(
    "G",
    [
        random_system(0, 5, 2, 2, feedthrough=True),
        badly_scaled(random_system(1, 5, 2, 2, stable=False)),
        ls.StateSpace(np.eye(3, k=1), np.eye(3, 2, -1)),
        ls.StateSpace([[-1e6, 1e6], [0, -1]], np.eye(2)),
        ls.StateSpace([[-1, 1e4, 0], [0, -1, 1e4], [0, 0, -1]], np.ones((3, 2))),
        ls.StateSpace([], [], [], [[1, 2]]),
    ],
    ids=["dense", "unstable and badly scaled", "integrators", "stiff", "defective", "no states"],
)
def test_an_uneven_grid_agrees_with_the_even_one_that_holds_it(G, hold):
    rng, steps = np.random.default_rng(1), np.arange(PICKED[0], PICKED[-1] + 1)
    u, x0 = rng.standard_normal((len(PICKED), 2)), rng.standard_normal(G.n_states)
    between = np.column_stack([np.interp(steps, PICKED, column) for column in u.T])
    fine = u[np.searchsorted(PICKED, steps, "right") - 1] if hold else between
    expected = ls.simulate(G, steps / 200, fine, x0, hold=hold).y[PICKED - PICKED[0]]
    found = ls.simulate(G, PICKED / 200, u, x0, hold=hold).y
    assert (np.abs(found - expected) <= 1e-9 * np.abs(expected).max(axis=0)).all()


@pytest.mark.parametrize("samples", [2, 31, 34, 257, 1000])
@pytest.mark.parametrize("stable", [True, False])
def test_long_strides_agree_with_single_steps(samples, stable):
    G, rng = badly_scaled(random_system(2, 40, 2, dt=1, stable=stable)), np.random.default_rng(0)
    u, x = rng.standard_normal((samples, 2)), [G.B[:, 0]]
    for now in u[:-1]:
        x.append(G.A @ x[-1] + G.B @ now)
    error = np.abs(ls.simulate(G, range(samples), u, x[0]).x - x)
    assert (error <= 1e-10 * np.maximum.accumulate(np.abs(x))).all()


def test_a_logarithmic_grid_over_twelve_decades():
    t, rates = np.geomspace(1e-8, 1e4, 500), np.array([1e-3, 1, 1e7])
    assert_allclose(ls.step_response((-np.diag(rates), rates), t).x, -np.expm1(-np.outer(t, rates)), rtol=1e-9)


def test_an_uneven_grid_takes_few_exponentials(monkeypatch):
    calls, expm = [], stepping.expm
    for module in (stepping, uneven):
        monkeypatch.setattr(module, "expm", lambda M: calls.append(M) or expm(M))
    ls.simulate(random_system(0, 4), np.geomspace(0.01, 20, 10_000), 1)
    assert 0 < len(calls) < 60


@grids
def test_a_state_that_nothing_leads_to_stays_at_zero(t):
    response = ls.step_response(UNREACHED, 100 * t)
    assert_array_equal(response.x[:, 0], 0)
    assert_allclose(response.y[:, 0], -np.expm1(-100 * t), atol=1e-12)


@grids
def test_a_state_that_leads_nowhere_may_grow(t):
    G = ls.StateSpace(np.diag([1, -1]), [1, 1], [0, 1])
    assert_allclose(ls.step_response(G, t).y[:, 0], -np.expm1(-t), atol=1e-12)


@grids
@pytest.mark.parametrize(("G", "cause"), [(UNREACHED, "not excited"), (UNSEEN, "does not show")])
@pytest.mark.parametrize("seed", range(3))
def test_in_rotated_coordinates_the_answer_is_right_or_refused(G, cause, t, seed):
    G = rotated(G, seed)
    assert_allclose(ls.step_response(G, t / 8).y[:, 0], -np.expm1(-t / 8), atol=1e-8)
    for end in (15, 18, 21, 24, 27, 30):
        try:
            y = ls.step_response(G, t * end / 100).y[:, 0]
        except ls.LinearSystemError:
            break
        assert_allclose(y, -np.expm1(-t * end / 100), atol=1e-5)
    for stretch in (1, 100):
        with pytest.raises(ls.LinearSystemError, match=cause):
            ls.step_response(G, stretch * t)


def test_a_discrete_start_on_the_stable_direction_is_refused_in_time():
    G = ls.StateSpace([[1.25, 0.75], [0.75, 1.25]], [0, 0], dt=1)
    assert_allclose(ls.simulate(G, range(10), x0=[0.1, -0.1]).x[:, 0], 0.1 * 0.5 ** np.arange(10))
    with pytest.raises(ls.LinearSystemError, match="not excited"):
        ls.simulate(G, range(100), x0=[0.1, -0.1])


@grids
def test_an_excited_unstable_mode_is_followed(t):
    G = rotated(ls.realize(ls.TransferFunction(1, [1, -2, 26])), 0)
    assert_allclose(ls.impulse_response(G, t).y[:, 0] * np.exp(-t), np.sin(5 * t) / 5, atol=1e-10)


def test_sparse_integer_and_list_input():
    G = (sparse.csr_array([[-1, 0], [0, -2]]), sparse.coo_matrix([[1], [2]]), [1, 1])
    t = np.array([0, 1, 3], dtype=np.uint8)
    assert_allclose(ls.simulate(G, t, [1, 1, 1], (0, 0)).y[:, 0], 2 - np.exp(-1.0 * t) - np.exp(-2.0 * t))
