import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad_vec

import lstheory as ls


def test_the_rotation_of_section_5_has_a_closed_form():
    t = np.linspace(0, 6, 13)
    flow = ls.lyapunov_flow(ls.plants.damped_rotation(), t)
    size = (1 + np.exp(2 * (t - 6))) / 2
    assert_allclose(flow.P, size[:, None, None] * np.eye(2), atol=1e-10)
    assert_allclose([flow.c1, flow.c2, flow.c3], [size[0], 1, 1])
    assert "evidence, not proof" in repr(flow)


def test_it_is_the_integral_of_the_converse_theorem():
    def Q(t):
        return np.array([[2 + np.sin(t), 0.5], [0.5, 1]])

    def integrand(tau, t):
        Phi = np.exp(-2 * (tau - t)) * np.array([[1, (tau**2 - t**2) / 2], [0, 1]])
        return Phi.T @ Q(tau) @ Phi

    flow = ls.lyapunov_flow(ls.plants.growing_shear(2), [1, 4, 9], Q, np.zeros((2, 2)))
    assert_allclose(flow.P, [quad_vec(integrand, t, 9, args=(t,))[0] for t in flow.t], rtol=1e-8)
    assert flow.c1 == 0


def test_without_uniform_decay_the_upper_bound_grows_with_the_interval():
    for end in (10, 1000):
        t = np.linspace(0, end, 21)
        flow = ls.lyapunov_flow(ls.plants.fading_decay(), t, final=0)
        assert_allclose(flow.c2, ((1 + t) * (end - t) / (1 + end)).max())


def test_a_least_eigenvalue_that_rounding_has_lost_is_not_reported():
    short, long = (ls.lyapunov_flow(ls.plants.markus_yamabe(), [0, end]) for end in (10, 40))
    assert_allclose([short.c1, short.c2, long.c2], [0.5, 2 * np.exp(10) - 1, 2 * np.exp(40)])
    assert np.isnan(long.c1)
    assert "lost in the rounding" in repr(long)


@pytest.mark.parametrize("dt", [None, 0.5])
def test_a_constant_system_settles_on_the_algebraic_solution(dt):
    A = np.array([[-0.5, 2, 0], [0, -0.4, 1], [0, -0.3, -0.6]])
    flow = ls.lyapunov_flow(ls.StateSpace(A, [0, 0, 1], dt=dt), np.arange(0, 60, dt or 20))
    assert_allclose(flow.P[0], ls.solve_lyapunov(A, np.eye(3), discrete=bool(dt)), rtol=1e-9)


def test_in_discrete_time_V_falls_by_the_weight_at_each_step():
    sys, t = ls.TimeVaryingSystem(lambda k: [[0.5, np.sin(k)], [0, 0.3]], dt=0.5), 0.5 * np.arange(3, 10)
    flow = ls.lyapunov_flow(sys, t, lambda k: k * np.eye(2))
    x = ls.simulate(sys, t, x0=[1, 2]).x
    assert_allclose(np.diff(np.einsum("ki,kij,kj->k", x, flow.P, x)), -np.arange(3, 9) * (x[:-1] ** 2).sum(axis=1))
    assert flow.c3 == 3


@pytest.mark.parametrize(
    ("sys", "options", "words"),
    [
        (ls.plants.fading_decay(), {"Q": lambda t: 1 - t}, r"Q\(1\) must be positive definite"),
        (ls.plants.fading_decay(), {"final": -1}, "final must be positive semidefinite"),
        (ls.plants.hanging_pendulum(), {}, "nonlinear"),
        (ls.TimeVaryingSystem(-np.eye(13)), {}, "at most 12 states"),
        (ls.TimeVaryingSystem(1e100, dt=1), {}, "outgrows"),
    ],
)
def test_refusals(sys, options, words):
    with pytest.raises(ls.LinearSystemError, match=words):
        ls.lyapunov_flow(sys, [0, 1, 2], **options)
