"""Steering against closed forms, the pseudo-inverse and an independent simulation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import lstheory as ls

CART = ([[0, 1], [0, 0]], [0, 1])
FORGETFUL = ls.StateSpace([[1, 1], [0, 0]], [1, 0], dt=1)
THREE = ls.StateSpace([[1, 1, 0], [-1, -1, 0], [0, 0, 1]], [-1, 1, 1], dt=1)
rng = np.random.default_rng(5)
A, B, C, D = (rng.standard_normal(shape) for shape in ((3, 3), (3, 2), (2, 3), (2, 2)))


def test_the_double_integrator_in_closed_form():
    plan = ls.steer(CART, [1, 0], 1, start=2)
    s = plan.t - 2
    assert_allclose(plan.u[:, 0], 6 - 12 * s, atol=1e-11)
    assert_allclose(plan.x[:, 0], 3 * s**2 - 2 * s**3, atol=1e-12)
    assert_allclose(plan.input([1, 2.123, 3, 4]), [[0], [6 - 12 * 0.123], [-6], [0]])
    assert plan.input(2.5).shape == (1,)


@pytest.mark.parametrize("drift", [0, 0.3])
def test_the_input_arrives_with_its_energy_under_another_integrator(drift):
    varying = ls.TimeVaryingSystem(lambda t: A + drift * np.sin(t), lambda t: B + drift * t, C, D)
    plan = ls.steer(varying if drift else (A, B, C, D), [1, 2, 3], 2, [0, -1, 1], start=1)

    def rate(t, z):
        now, u = varying.at(t), plan.input(t)
        return [*(now.A @ z[:3] + now.B @ u), u @ u]

    z = solve_ivp(rate, (1, 3), [0, -1, 1, 0], "DOP853", plan.t, rtol=1e-10, atol=1e-11).y.T
    assert_allclose(z[-1], [1, 2, 3, plan.energy], rtol=1e-7)
    assert_allclose(plan.x, z[:, :3], atol=1e-7)
    assert_allclose(plan.y, z[:, :3] @ C.T + plan.input(plan.t) @ D.T, atol=1e-6)


def test_the_notes_time_varying_example_reaches_only_its_line():
    G = ls.TimeVaryingSystem(lambda t: [[-1, np.exp(2 * t)], [0, -1]], lambda t: [np.exp(-t), 0])
    assert_allclose(ls.steer(G, [3, 0], 1.5, start=0.5).u, 3 * np.exp(2) / 1.5, rtol=1e-9)
    with pytest.raises(ls.LinearSystemError, match=r"part \[0  1\] out of reach"):
        ls.steer(G, [3, 1], 1.5)


def test_an_input_that_switches_from_one_state_to_the_other():
    plan = ls.steer(ls.TimeVaryingSystem(np.zeros((2, 2)), lambda t: [t < 0.7, t >= 0.7]), [7, 13], 2)
    assert_allclose(plan.input([0.3, 1.5]), 10, rtol=1e-9)


def test_the_notes_system_that_is_controllable_but_not_reachable():
    assert_allclose(ls.steer(FORGETFUL, [0, 0], 1, [2, 3]).u, [[-5], [0]])
    with pytest.raises(ls.LinearSystemError, match=r"gets is \[2  0\].*part \[0  3\].*No number of steps"):
        ls.steer(FORGETFUL, [2, 3], 5)


def test_the_notes_family_of_inputs():
    plan = ls.steer(THREE, [-2, 2, 4], 3)
    assert_allclose(plan.u[:, 0], [1, 1, 2, 0])  # (u2, u1, u0) = (2, 2 + α, -α) at α = -1
    assert_allclose(plan.free_inputs[..., 0] * np.sqrt(2), [[1, -1, 0, 0]], atol=1e-14)
    home = ls.steer(THREE, [0, 0, 0], 2, [5, 6, 7])
    assert_allclose(home.u[:, 0], [-7, 0, 0], atol=1e-13)
    assert home.free_inputs.shape == (0, 3, 1)


@pytest.mark.parametrize("drift", [0, 0.2])
def test_the_family_is_whole_and_the_input_is_its_least(drift):
    G = ls.TimeVaryingSystem(lambda k: A + drift * k, B, dt=0.1) if drift else ls.StateSpace(A, B, dt=0.1)
    plan = ls.steer(G, [1, 2, 3], 0.4, [1, 0, 0], start=0.2)
    assert len(plan.free_inputs) == 4 * 2 - 3
    for free in plan.free_inputs:
        assert_allclose(ls.simulate(G, plan.t, plan.u + 2 * free, [1, 0, 0]).x[-1], [1, 2, 3])
        assert ((plan.u + 2 * free) ** 2).sum() == pytest.approx(plan.energy + 4)


def test_a_stiff_system_and_an_unreachable_one_with_a_reachable_target():
    rates = np.array([1e5, 1.0])
    energy = np.linalg.inv(1 / (rates + rates[:, None])).sum()
    assert ls.steer((np.diag(-rates), [1, 1]), [1, 1], 1e4).energy == pytest.approx(energy)
    assert ls.steer((np.diag([0, -1]), [1, 0]), [2, np.exp(-4)], 4, [0, 1]).energy == pytest.approx(1)


@pytest.mark.parametrize("dt", [None, 1])
@pytest.mark.parametrize("model", [ls.StateSpace, ls.TimeVaryingSystem])
def test_nothing_to_do(model, dt):
    assert ls.steer(model(1, [], dt=dt), 0, 2).energy == 0
    assert not ls.steer(model([], [], [], 2, dt=dt), [], 2).u.any()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((ls.StateSpace(np.eye(3, k=1), [0, 0, 1], dt=0.5), [1, 0, 0], 0.5), "3 of them, a horizon of 1.5"),
        ((THREE, [0, 0, 0], 1, [1, 0, 1]), "More steps would do: 2"),
        ((ls.StateSpace(np.diag([1, 2]), [1, 0], dt=1), [0, 1024], 1, [0, 1]), "Nor would up to 3 steps"),
        (((np.diag([-1, -2]), [1, 0]), [1, 1], 1), "No horizon would do"),
        (((1, 1), 0, 60, 1), "Rounding"),
        (((np.diag([-1, -1 - 1e-9]), [1, 1]), [1, -1], 1), "Rounding"),
        ((ls.StateSpace([[3, 1], [1, 0.1]], [1, 0], dt=1), [0, 0], 60, [1, 1]), "Rounding"),
        ((CART, [1], 1), "target must be a vector"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ls.LinearSystemError, match=message):
        ls.steer(*arguments)
