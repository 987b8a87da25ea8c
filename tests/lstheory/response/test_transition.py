"""Transition and fundamental matrices, against closed forms."""

import math

import numpy as np
import pytest
from numpy import cos, exp, pi, sin
from numpy.testing import assert_allclose, assert_array_equal
from scipy.linalg import expm

import lstheory as ls
from lstheory.linalg import flow

FIRST, SECOND = np.array([[-1.0, 5], [0, -2]]), np.array([[0.0, 1], [-9, 0]])
TURN = np.array([[0, 1], [-1, 0]])


def Phi(A, t, t0=0, dt=None):
    return ls.transition_matrix(ls.TimeVaryingSystem(A, dt=dt), t, t0)


def rotation(t):
    return np.array([[cos(t), sin(t)], [-sin(t), cos(t)]])


def swing(t):
    return 6 * t * sin(t) - 2 * t


def swing_integral(t):
    return 6 * sin(t) - 6 * t * cos(t) - t**2


def test_a_solution_keeps_its_digits_over_a_hundred_decades_both_ways():
    t = np.array([[20, 0, 7], [6 * pi, 7 * pi, 7]])
    assert_allclose(Phi(swing, t, 6 * pi)[..., 0, 0], exp(swing_integral(t) - swing_integral(6 * pi)), rtol=1e-11)


def test_a_tiny_entry_keeps_its_digits_beside_a_large_one():
    found = Phi(lambda t: [[swing(t), 0], [1e3, 0]], 14)
    assert_allclose(found[0], [exp(swing_integral(14)), 0], rtol=1e-11)


@pytest.mark.parametrize(("speed", "rtol"), [(3, 1e-12), (1e3, 1e-12), (1e6, 1e-9)])
def test_a_rotating_system_however_stiff(speed, rtol):
    found = Phi(lambda t: TURN + rotation(t) @ np.diag([-1, -speed]) @ rotation(t).T, 2)
    assert_allclose(found, rotation(2) @ np.diag(exp([-2, -2 * speed])), rtol=rtol, atol=rtol * 1e-2)


@pytest.mark.parametrize(
    ("A", "t", "t0", "expected"),
    [
        (lambda t: [[-1, exp(2 * t)], [0, -1]], 2, 1, [[exp(-1), (exp(3) - exp(1)) / 2], [0, exp(-1)]]),
        (lambda t: FIRST if t < 1.234 else SECOND, 3, 0, expm(SECOND * 1.766) @ expm(FIRST * 1.234)),
        (lambda t: FIRST if t <= 1 else SECOND, 0, 3, expm(-FIRST) @ expm(-2 * SECOND)),
        (lambda t: FIRST if t < 0 else SECOND, 1, -1.1, expm(SECOND) @ expm(1.1 * FIRST)),
        (lambda t: np.sign(sin(pi * t)), 20.5, 0, exp(0.5)),
        (lambda t: 50 * (3.3 < t < 3.34), 10, 0, exp(2)),
        (lambda t: [[0, max(0, t - 1)], [0, 0]], 3, 0, [[1, 2], [0, 1]]),
        (lambda t: [[0, 1e8 * t], [-1e-8 * t, 0]], 4, 0, rotation(8) * [[1, 1e8], [1e-8, 1]]),
        (lambda t: [[-1e9 * (2 + sin(t)), 0], [0, -1]], 5, 0, np.diag([0, exp(-5)])),
        (cos, 1e6 + 3, 1e6, exp(sin(1e6 + 3) - sin(1e6))),
        (lambda t: -1 / t, 2, 1, 0.5),
    ],
)
def test_closed_forms(A, t, t0, expected):
    assert_allclose(Phi(A, t, t0), expected, rtol=1e-11)


def test_rounding_noise_in_a_is_not_chased():
    assert_allclose(Phi(lambda t: -rotation(t) @ rotation(t).T, 4), exp(-4) * np.eye(2), atol=1e-14)


def test_a_narrow_pulse_is_seen_from_an_instant_at_its_start():
    assert_allclose(Phi(lambda t: 1e5 * (3 <= t < 3.00001), [3, 10])[-1], exp(1), rtol=1e-9)


def test_the_group_property_and_liouvilles_formula():
    P, Q = np.random.default_rng(0).standard_normal((2, 4, 4))

    def A(t):
        return P + cos(3 * t) * Q

    assert_allclose(Phi(A, 2, 3) @ Phi(A, 3), Phi(A, 2), rtol=1e-10)
    assert_allclose(np.linalg.det(Phi(A, 2)), exp(2 * P.trace() + sin(6) / 3 * Q.trace()), rtol=1e-10)


def test_the_notes_discrete_example_forwards_and_backwards():
    k = np.array([7, 0, 3, -2])
    found = Phi(lambda k: [[1, k + 1], [0, 1]], 0.1 * k, 0.3, dt=0.1)
    assert_array_equal(found, [[[1, (j * (j + 1) - 12) / 2], [0, 1]] for j in k])


def test_later_factors_multiply_from_the_left():
    assert_allclose(Phi(lambda k: SECOND if k else FIRST, 2, dt=1), SECOND @ FIRST)
    assert_allclose(Phi(lambda k: SECOND if k else FIRST, 0, 2, dt=1), np.linalg.inv(SECOND @ FIRST))


def test_a_product_may_pass_below_floating_point_and_return():
    assert_allclose(Phi(lambda k: 1e-10 if k < 50 else 1e10, 100, dt=1), 1, rtol=1e-13)


def test_time_invariant_systems():
    assert_allclose(ls.transition_matrix((TURN, [0, 1]), [3, 0], 1), [rotation(2), rotation(-1)])
    sampled = ls.StateSpace(rotation(1), [0, 1], dt=0.5)
    assert_allclose(ls.transition_matrix(sampled, [3, 0], 1), [rotation(4), rotation(-2)])
    assert ls.transition_matrix(ls.TransferFunction(2, 1), [1, 2]).shape == (2, 0, 0)


def test_a_fundamental_matrix_starts_from_its_columns_in_any_units():
    initial = np.array([[1, 1e-20], [1, 2e-20]])
    found = ls.fundamental_matrix(ls.TimeVaryingSystem(lambda t: 2 * t * TURN), [1, 2], initial, start=1)
    assert_allclose(found, [initial, rotation(3) @ initial], rtol=1e-11)


def test_an_endless_oscillation_is_refused(monkeypatch):
    monkeypatch.setattr(flow, "STEPS", (32, 200))
    with pytest.raises(ls.LinearSystemError, match="oscillates or switches too often"):
        Phi(lambda t: 1e9 * TURN, 10)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Phi(lambda t: 1 / (1 - t), 2.1), r"A\(1\) has no value|past t = 1,"),
        (lambda: Phi(math.tan, 2), "past t = 1.5708"),
        (lambda: Phi(lambda t: -1 / t, 2), r"A\(0\) has no value"),
        (lambda: Phi(lambda t: t, 100), "outgrows floating point by t = 36"),
        (lambda: Phi(lambda t: -1000 if t < 1 else 1000, 2), "growing again"),
        (lambda: Phi(1e10, 100, dt=1), "outgrows floating point"),
        (lambda: Phi(lambda k: k - 2, 0, 4, dt=1), r"A\(2\) is singular"),
        (lambda: Phi(lambda k: cos(pi * k / 2), 0, 3, dt=1), r"A\(1\) is singular"),
        (lambda: Phi(1, 1e9, dt=1), "at most"),
        (lambda: Phi(1, 2, 0.5, dt=1), "start = 0.5 is no multiple"),
        (lambda: ls.transition_matrix(ls.StateSpace([[1, 1], [0, 0]], [1, 0], dt=1), -1), "A is singular"),
        (lambda: ls.fundamental_matrix((TURN, [0, 1]), 1, [[0.1, 0.3], [1, 3]]), "linearly dependent"),
        (lambda: ls.fundamental_matrix((TURN, [0, 1]), 1, [1, 0]), "initial must be 2 × 2"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
