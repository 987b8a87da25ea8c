"""Equilibria and Taylor linearization."""

import numpy as np
import pytest
from numpy import cos, exp, pi, sin
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
from tests.systems import random_system

PENDULUM = ls.plants.pendulum()
MOTOR = ls.NonlinearSystem(lambda x, u: [u[0] - 2 * x[0], 6 - 3 * x[1] - 5 * x[0] * x[2], 7 * x[0] * x[1]], 3, 1)


def free(f, n=1):
    return ls.NonlinearSystem(lambda x, u: f(x), n)


@pytest.mark.parametrize(("angle", "slope"), [(0, 1), (pi, -1), (pi / 2, 0), (1, cos(1))])
def test_the_pendulum_held_at_any_angle(angle, slope):
    m, length, b, g = 2, 0.7, 0.3, 9.81
    G = ls.linearize(ls.plants.pendulum(m, length, b), [angle, 0], -m * g * length * sin(angle))
    expected = [[0, 1, 0], [slope * g / length, -b / (m * length**2), 1 / (m * length**2)], [1, 0, 0]]
    assert_allclose(np.block([[G.A, G.B], [G.C, G.D]]), expected, rtol=1e-11)


def test_the_motor_rests_at_a_speed_near_the_guess():
    rest = ls.equilibrium(MOTOR, [0.1, 1.5, 10])
    assert_allclose(rest.x[:2], [0, 2], rtol=1e-12)
    assert abs(rest.x[2] - 10) < 0.5
    assert_allclose(ls.linearize(MOTOR, rest).A, [[-2, 0, 0], [-5 * rest.x[2], -3, 0], [14, 0, 0]], rtol=1e-11)
    assert_array_equal(ls.equilibrium(MOTOR, [0, 2, 1e-5]).x, [0, 2, 1e-5])


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("seed", range(4))
def test_a_dense_system_gives_back_its_linear_part(seed, dt):
    G, rng = random_system(seed, 4, 2, 3, dt, feedthrough=True), np.random.default_rng(seed)
    x0, u0 = 3 * rng.standard_normal(4), rng.standard_normal(2)
    model = ls.NonlinearSystem(
        lambda x, u: G.discrete * x0 + G.A @ sin(x - x0) + G.B @ (exp(u - u0) - 1),
        *(4, 2),
        lambda x, u: 5 + G.C @ np.tanh(x - x0) + G.D @ u,
        dt,
    )
    rest = ls.equilibrium(model, x0 + 0.1, u0)
    assert_allclose(rest.x, x0, rtol=1e-11)
    linear = ls.linearize(model, rest)
    for name in "ABCD":
        assert_allclose(getattr(linear, name), getattr(G, name), rtol=0, atol=1e-10)
    assert linear.dt == dt


@pytest.mark.parametrize(
    ("f", "x", "slope"),
    [
        (lambda x: x**3, 0, 0),
        (lambda x: x * abs(x), 0, 0),
        (lambda x: abs(x) ** 1.5 - x, 0, -1),
        (lambda x: exp(x) - 1 - x, 0, 0),
        (lambda x: cos(x) + 1, pi, 0),
        (lambda x: exp(sin(x)) - 1, 0, 1),
        (lambda x: sin(x) ** 2 + cos(x) ** 2 - 1, 0, 0),
        (lambda x: x - np.clip(x, -1e-3, 1e-3), 0, 0),
        (lambda x: np.tanh(1e6 * pi * x), 0, 1e6 * pi),
        (lambda x: x * exp(-((x / 1e-4) ** 2)), 0, 1),
        (lambda x: np.log(x / 1e-7), 1e-7, 1e7),
        (lambda x: x**2 - 1e16, 1e8, 2e8),
        (lambda x: 1e-20 * pi * x, 0, 1e-20 * pi),
        (lambda x: (1e4 + pi * x) - 1e4, 0, pi),
    ],
)
def test_slopes_at_any_scale_with_exact_zeros(f, x, slope):
    assert_allclose(ls.linearize(free(f), x).A, slope, rtol=1e-10)


def test_rounded_quotients_that_agree_by_chance_are_not_believed():
    for weight in np.random.default_rng(0).standard_normal(40):
        model = free(lambda x, weight=weight: weight * (cos(x[::-1] - [-20.5, 0]) - 1), 2)
        assert_array_equal(ls.linearize(model, [0, -20.5]).A, 0)


def test_on_a_circle_of_equilibria_one_near_the_guess_is_found():
    x = ls.equilibrium(free(lambda x: x * (1 - x @ x), 2), [0.66, 0.88]).x
    assert_allclose(x @ x, 1, rtol=1e-13)
    assert np.linalg.norm(x - [0.6, 0.8]) < 0.01


def test_a_coupling_that_is_only_the_rounding_of_pi_is_zero():
    assert ls.linearize(ls.NonlinearSystem(lambda x, u: sin(x) * (1 + u), 1, 1), pi).B == 0


@pytest.mark.parametrize(
    "f", [abs, np.sign, np.cbrt, np.sqrt, lambda x: x + 1e-6 * abs(x), lambda x: x * sin(1 / x) if x[0] else 0]
)
@pytest.mark.parametrize("point", [0, 2])
def test_a_point_without_a_derivative_is_refused(f, point):
    with pytest.raises(ls.LinearSystemError, match=r"f\[0\] has no derivative.*along x\[0\]"):
        ls.linearize(free(lambda x: f(x - point)), point)


@pytest.mark.parametrize(
    ("f", "guess", "root"),
    [
        (lambda x: x**3, 1, 0),
        (lambda x: (x - 1) ** 3, 3, 1),
        (lambda x: x * (x - 1e-4), 1, 1e-4),
        (np.arctan, 30, 0),
        (lambda x: x - 1e9, 0, 1e9),
        (lambda x: x - 1e-14, 1, 1e-14),
        (lambda x: 0.1 - np.sqrt(x), 5, 0.01),
        (lambda x: [x[1], -(x[0] ** 5) - x[1]], [1, 1], [0, 0]),
        (lambda x: [x[1], sin(x[0]) - x[1]], [3, 0.2], [pi, 0]),
    ],
)
def test_hard_equilibria(f, guess, root):
    assert_allclose(ls.equilibrium(free(f, np.size(guess)), guess).x, root, rtol=1e-9)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.equilibrium(PENDULUM, [0, 0], 12), "No equilibrium"),
        (lambda: ls.equilibrium(free(lambda x: x**2 + 1e-12), 1), "No equilibrium"),
        (lambda: ls.equilibrium(free(lambda x: exp(-x)), 1), "No equilibrium"),
        (lambda: ls.equilibrium(free(lambda x: exp(-x * x)), 1), "No equilibrium"),
        (lambda: ls.equilibrium(free(lambda x: exp(-x)), 700), "No equilibrium"),
        (lambda: ls.equilibrium(free(lambda x: 1 - np.tanh(x)), 1), "No equilibrium"),
        (lambda: ls.equilibrium(free(lambda x: 1 if x[0] < 0 else -1), 0), "No equilibrium"),
        (lambda: ls.linearize(PENDULUM, [3.14, 0]), "not an equilibrium"),
        (lambda: ls.linearize(free(lambda x: 1e-20 * x), 1), "not an equilibrium"),
        (lambda: ls.linearize(ls.NonlinearSystem(lambda x, u: x - 1, 1, dt=1), 1), r"f\(x, u\) - x = \[-1\]"),
        (lambda: ls.linearize(free(lambda x: x * x[::-1] / (np.hypot(*x) or 1), 2), [0, 0]), "other directions"),
        (lambda: ls.linearize(ls.NonlinearSystem(lambda x, u: x, 1, 1, lambda x, u: abs(u)), 0), r"h\[0\].*u\[0\]"),
        (lambda: ls.linearize(PENDULUM, [0, 0], [0, 0]), "each of 1 input"),
        (lambda: ls.linearize(ls.plants.servo(), [0, 0]), "Expected a NonlinearSystem"),
        (lambda: ls.NonlinearSystem(lambda x: x, 1), "function of x and u"),
        (lambda: ls.NonlinearSystem("-x", 1), "function of x and u"),
        (lambda: ls.lqr(PENDULUM, np.eye(2), 1), "nonlinear.*linearize"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
