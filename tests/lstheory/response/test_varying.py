"""Simulating time-varying systems."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.systems import random_system


@pytest.mark.parametrize("hold", [False, True])
@pytest.mark.parametrize("dt", [None, 0.1])
def test_constant_matrices_give_the_time_invariant_response(dt, hold):
    G, rng = random_system(0, 3, 2, 2, dt, feedthrough=True), np.random.default_rng(0)
    t = 0.1 * np.arange(5, 25) ** (1 if dt else 1.5)
    arguments = t, rng.standard_normal((20, 2)), rng.standard_normal(3)
    found = ls.simulate(ls.TimeVaryingSystem(lambda _: G.A, G.B, G.C, G.D, dt), *arguments, hold=hold)
    assert_allclose(found.y, ls.simulate(G, *arguments, hold=hold).y, rtol=1e-10)


@pytest.mark.parametrize("unit", [1, 1e-20, 1e20])
def test_variation_of_constants_on_a_coarse_grid(unit):
    t = np.array([1.0, 2, 9])
    G = ls.TimeVaryingSystem(lambda t: -1 / t, lambda t: unit * np.cos(t), lambda t: t / unit, lambda t: t)
    integral = np.cos(t) + t * np.sin(t)
    assert_allclose(ls.simulate(G, t, u=1).y[:, 0], integral - integral[0] + t, rtol=1e-11)


def test_a_stiff_state_follows_its_input():
    G = ls.TimeVaryingSystem(-1e8, lambda t: 1e8 * np.sin(t) + np.cos(t))
    assert_allclose(ls.simulate(G, [0, 1, 20], u=1).x[:, 0], np.sin([0, 1, 20]), rtol=1e-10)


def test_a_discrete_run_starts_at_the_step_of_its_first_instant():
    run = ls.simulate(ls.TimeVaryingSystem(lambda k: k, dt=0.5), [1.5, 2, 2.5], x0=1)
    assert_allclose(run.x[:, 0], [1, 3, 12])


def test_one_instant_is_the_starting_state():
    assert_allclose(ls.simulate(ls.TimeVaryingSystem(np.sin), [2], x0=3).y, [[3]])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.simulate(ls.TimeVaryingSystem(np.sin), [0, 1], 1), "no input"),
        (lambda: ls.simulate(ls.TimeVaryingSystem(1e200, dt=1), [0, 1, 2], x0=1), "outgrows floating point by t = 2"),
        (lambda: ls.simulate(ls.TimeVaryingSystem(1, dt=1), [0.5, 1.5]), "no multiple of dt"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
