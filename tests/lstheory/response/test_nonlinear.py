"""Simulating nonlinear systems."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.special import ellipk

import lstheory as ls
from lstheory.response import nonlinear
from tests.systems import random_system


def free(f, x0, t=(0, 3), dt=None):
    return ls.simulate(ls.NonlinearSystem(lambda x, u: f(x), np.size(x0), dt=dt), t, x0=x0).x


@pytest.mark.parametrize("unit", [1, 1e-15])
@pytest.mark.parametrize(("dt", "hold"), [(None, False), (None, True), (0.1, False)])
def test_a_linear_f_gives_the_linear_response_from_rest(dt, hold, unit):
    G, t = random_system(0, 3, 2, 2, dt, feedthrough=True), 0.1 * np.arange(5, 25) ** (1 if dt else 1.5)
    u = unit * np.random.default_rng(0).standard_normal((20, 2))
    u[:3] = 0
    model = ls.NonlinearSystem(lambda x, u: G.A @ x + G.B @ u, 3, 2, lambda x, u: G.C @ x + G.D @ u, dt)
    expected = ls.simulate(G, t, u, hold=hold).y
    assert_allclose(ls.simulate(model, t, u, hold=hold).y, expected, rtol=0, atol=1e-8 * np.abs(expected).max())


def test_a_large_swing_has_the_period_of_the_elliptic_integral():
    period = 4 * ellipk(np.sin(2.5 / 2) ** 2) / np.sqrt(9.81)
    run = ls.simulate(ls.plants.pendulum(friction=0), [0, period / 2, period], x0=[np.pi - 2.5, 0])
    assert_allclose(run.x, [[np.pi - 2.5, 0], [np.pi + 2.5, 0], [np.pi - 2.5, 0]], rtol=0, atol=1e-7)


def test_a_stiff_system_settles_on_its_slow_curve():
    x = free(lambda x: [-x[0], -1e8 * (x[1] - x[0] ** 2) - 2 * x[0] ** 2], [1, 0])
    assert_allclose(x[-1], np.exp([-3, -6]), rtol=1e-8)


def test_a_small_state_is_followed_beside_a_large_one():
    assert_allclose(free(lambda x: x * [1, -0.1], [1e-14, 1], (0, 30))[-1], [1e-14 * np.exp(30), np.exp(-3)], rtol=1e-8)


def test_the_solution_is_right_until_just_before_it_escapes():
    assert_allclose(free(lambda x: x**2, 1, (0, 0.99))[-1], 100, rtol=1e-6)


def test_a_tank_drains_almost_to_the_edge_of_the_domain_of_f():
    assert_allclose(free(lambda x: -np.sqrt(x), 1, (0, 1.99))[-1], 0.005**2, rtol=0, atol=1e-9)


def test_an_f_that_writes_to_its_argument_spoils_nothing():
    assert_allclose(free(lambda x: np.negative(x, out=x), 1)[:, 0], np.exp([0, -3]), rtol=1e-8)


def test_a_chattering_state_is_refused(monkeypatch):
    monkeypatch.setattr(nonlinear, "EVALUATIONS", (5000, 0))
    with pytest.raises(ls.LinearSystemError, match=r"past t = 1,.*dry friction"):
        free(lambda x: -np.sign(x), 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: free(lambda x: x**2, 2, (5, 8)), "finite time, at t = 5.5,"),
        (lambda: free(lambda x: 1 + x**2, 0), "finite time, at t = 1.5708,"),
        (lambda: free(lambda x: math.exp(x[0]), 0), "finite time, at t = 1,"),
        (lambda: free(lambda x: [x[1], 2 * x[0] ** 3], [1, 1]), "finite time, at t = 1,"),
        (lambda: free(lambda x: 100 * x, 1), "By t = 2.3.* too large"),
        (lambda: free(lambda x: x**2, 2, range(20), dt=1), "By t = 10 .* too large"),
        (lambda: free(lambda x: -np.sqrt(x), 1), r"stops near t = (2|1\.99).*NaN"),
        (lambda: free(lambda x: math.log(x[0]), 2, range(5), dt=1), "stops at t = 2.*has no value"),
        (lambda: free(lambda x: [1, 2], 0), "one entry for each of 1 state"),
        (lambda: ls.simulate(ls.NonlinearSystem(lambda x, u: -1, 1, h=lambda x, u: x**0.5), [0, 1]), r"h\(.*NaN"),
    ],
)
def test_refusals_say_when_and_print_nothing(call, cause, capfd):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
    assert capfd.readouterr() == ("", "")
