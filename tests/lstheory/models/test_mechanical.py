"""Mechanical systems, feedback linearization, and state feedback round a nonlinear system."""

import numpy as np
import pytest
from numpy import cos, sin
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls

T = np.linspace(0, 2, 9)
PENDULUM = ls.plants.pendulum(2, 0.5, 0.3)


def inertia(q):
    return np.array([[3 + 2 * cos(q[1]), 1 + cos(q[1])], [1 + cos(q[1]), 1]])


ARM = ls.MechanicalSystem(
    inertia,
    lambda q, w: sin(q[1]) * np.array([[-w[1], -w[0] - w[1]], [w[0], 0]]),
    lambda q: [2 * sin(q[0]) + sin(q.sum()), sin(q.sum())],
    n_coordinates=2,
)


def test_a_two_link_arm_keeps_its_energy():
    x = ls.simulate(ARM, T, x0=[1, 2, 0.5, -1]).x
    energy = [w @ inertia(q) @ w / 2 - 2 * cos(q[0]) - cos(q.sum()) for q, w in x.reshape(-1, 2, 2)]
    assert_allclose(energy, energy[0], rtol=0, atol=1e-8)
    assert np.ptp(x[:, 1]) > 0.5


def test_a_constant_mass_gives_the_number_of_coordinates():
    run = ls.simulate(ls.MechanicalSystem(np.diag([1, 2]), 0, [1, 1]), T, u=[3, 3])
    assert_allclose(run.y, np.outer(T**2, [1, 0.5]), atol=1e-9)


@pytest.mark.parametrize("plant", [PENDULUM, ARM, ls.MechanicalSystem(lambda q: 1 + q**2, lambda q, w: abs(w), sin)])
def test_the_plant_under_the_law_is_double_integrators(plant):
    n, law = plant.n_coordinates, ls.feedback_linearize(plant)
    x0, v = np.arange(1.0, 2 * n + 1), np.outer(cos(3 * T), np.arange(1, n + 1))
    run = ls.simulate(law.system, T, v, x0)
    assert_allclose(run.y, ls.simulate(law.linear, T, v, x0).y, rtol=1e-8)
    for x, force, acceleration in zip(run.x, law.torque(run.x, v), v, strict=True):
        assert_allclose(plant.f(x, force)[n:], acceleration, atol=1e-10)
    assert_array_equal(ls.linearize(law.system, np.append(x0[:n], np.zeros(n))).A, np.eye(2 * n, k=n))


def test_the_pendulums_torque_law():
    assert_allclose(ls.feedback_linearize(PENDULUM).torque([1, 2], 3), 0.3 * 2 - 9.81 * sin(1) + 0.5 * 3)


def test_a_design_a_matrix_and_a_function_close_the_same_loop():
    design = ls.place(ls.linearize(PENDULUM, [0, 0]), [-1, -2])
    for law in (design, design.F, lambda x: design.F[0] @ x):
        loop = ls.linearize(PENDULUM.closed_loop(law), [0, 0])
        assert_allclose(np.hstack([loop.A, loop.B]), [[0, 1, 0], [-2, -3, 2]], rtol=1e-10)


def test_the_output_sees_the_fed_back_input():
    model = ls.NonlinearSystem(lambda x, u: u, 1, 1, lambda x, u: u, dt=1)
    assert_array_equal(ls.simulate(model.closed_loop(lambda x: x**2), [0, 1, 2], 1).y[:, 0], [1, 2, 5])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.MechanicalSystem([[1, 2], [2, 1]], 0, 0), "positive definite"),
        (lambda: ls.MechanicalSystem(1, lambda q: q, 0), "function of q and rate"),
        (lambda: ls.simulate(ls.MechanicalSystem(lambda q: q[0], 0, 0), T), r"At q = \[0\], mass must be positive"),
        (lambda: ls.simulate(ls.MechanicalSystem(lambda q: np.eye(2), 0, 0), T), "n_coordinates is 1"),
        (lambda: ls.plants.pendulum(length=0), "length must be one positive number"),
        (lambda: ls.feedback_linearize(ls.plants.servo()), "Build a MechanicalSystem"),
        (lambda: PENDULUM.closed_loop([1, 2, 3]), "F must be 1 × 2"),
        (lambda: ls.simulate(ARM.closed_loop(lambda x: x[0]), T), "each of 2 inputs"),
        (lambda: ls.NonlinearSystem(lambda x, u: x, 1).closed_loop(1), "no input"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
