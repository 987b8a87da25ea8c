"""Transition matrices and variation of constants by hand, against integration and against the recurrence."""

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import solve_ivp
from sympy import cos, exp, sin

from lstheory import LinearSystemError, exact
from lstheory.exact import k, k0, t, t0, unit_step
from tests.lstheory.exact.oracles import a, assert_close, assumed, b, numeric, shown

HALF, THIRD, TAU = sp.S.Half, sp.Rational(1, 3), sp.Symbol("tau")
VALUES = {a: -HALF, b: 2, TAU: 3}


def integrated(A, drive, x0, start, end):
    A, drive = (sp.lambdify(t, sp.Matrix(M).subs(VALUES).tolist(), "math") for M in (A, drive))

    def slope(time, x):
        return (np.array(A(time)) @ x.reshape(x0.shape) + drive(time)).ravel()

    return solve_ivp(slope, (start, end), x0.ravel(), rtol=1e-11, atol=1e-12).y[:, -1].reshape(x0.shape)


@pytest.mark.parametrize(
    "A",
    [
        [[0, 1], [-2, -2]],
        [[6 * t * sin(t) - 2 * t]],
        [[1 / (t - 3)]],
        [[-t / TAU]],
        [[-unit_step(t - 1)]],
        [[-1, t], [-t, -1]],
        [[a, t], [0, b]],
        [[0, 1 / (t - 3)], [0, 0]],
        [[-1, 0, 0], [0, -2, sin(t)], [t, 0, 0]],
        [[0, 1, t], [-1, 0, 0], [0, 0, -1]],
        [[cos(t), cos(t)], [0, 0]],
        [[sin(t), 1], [0, 0]],
        [[-1 + 1.5 * cos(t) ** 2, 1 - 1.5 * sin(t) * cos(t)], [-1 - 1.5 * sin(t) * cos(t), -1 + 1.5 * sin(t) ** 2]],
    ],
)
def test_the_transition_matrix_solves_the_differential_equation(A):
    Phi, n = exact.transition_matrix(A).value, len(A)
    assert not Phi.has(sp.I)
    for start, end in ((HALF, 2), (2, HALF)):
        expected = integrated(A, sp.zeros(n), np.eye(n), float(start), float(end))
        assert_close(numeric(Phi, VALUES | {t0: start, t: end}), expected, 1e-8)


@pytest.mark.parametrize(
    "A",
    [
        [[0, 1], [0, 0]],
        [[k]],
        [[k / (k + 1)]],
        [[(k + 3) ** 2 / (k + 1)]],
        [[a * (2 * k + 1) / (2 * k + 5)]],
        [[(-2) ** k]],
        [[k**2 + 1]],
        [[0, k + 1], [-k - 1, 0]],
        [[HALF, k], [0, THIRD]],
        [[0, k], [0, HALF]],
        [[0, 1], [0, k + 1]],
        [[k + 1, k + 1], [0, 0]],
        [[HALF, 2**k, 0], [0, 0, 1], [0, 0, k + 1]],
        [[0, k, 1], [0, 0, 2**k], [0, 0, a]],
    ],
)
@pytest.mark.parametrize("start", [None, 0])
def test_the_transition_matrix_solves_the_recurrence(A, start):
    Phi, first = exact.transition_matrix(A, start, discrete=True).value, 2 if start is None else start
    expected = np.eye(len(A))
    for j in range(first, first + 5):
        assert_close(numeric(Phi, VALUES | {k0: first, k: j}), expected)
        expected = numeric(A, VALUES | {k: j}) @ expected


@pytest.mark.parametrize(
    ("A", "B", "u", "start"),
    [
        ([[0, 1], [-1, 0]], [0, 1], sin(t), 0),
        ([[0, 1], [-2, -3]], [0, 1], exp(-t), 1),
        ([[-1]], [1], cos(t), t0),
        ([[-1]], [1], 1 / (1 + exp(t)), 0),
        ([[a]], [exp(-t)], sin(b * t), 0),
        ([[-1 / (t + 1)]], [1], unit_step(t - 1) + unit_step(HALF - t), 0),
        ([[-1, t], [0, -1]], [0, t], 1, 0),
    ],
)
def test_variation_of_constants_solves_the_differential_equation(A, B, u, start):
    x0 = np.arange(1, len(A) + 1)[:, None]
    worked, first = exact.variation_of_constants(A, B, u, x0, start), 0.25 if start == t0 else start
    for part, x, share in ((worked.value, x0, 1), (worked.zero_input, x0, 0), (worked.zero_state, 0 * x0, 1)):
        expected = integrated(A, sp.Matrix(B) * u * share, x, first, 2)
        assert_close(numeric(part, VALUES | {t0: first, t: 2}), expected, 1e-8)


@pytest.mark.parametrize(
    ("A", "B", "u", "start"),
    [
        ([[-THIRD]], [1], unit_step(k - 1), 0),
        ([[-THIRD]], [1], k, 2),
        ([[-THIRD]], [k], unit_step(k - 2) + sp.KroneckerDelta(k, 0), 0),
        ([[a]], [1], b**k, k0),
        ([[0, 1], [0, 0]], [0, k], 1, 1),
        ([[(k + 1) / (k + 2)]], [1], 1, 0),
        ([[HALF]], [k], cos(k), 0),
        ([[k + 1]], [1], k * exp(-k), 0),
    ],
)
def test_variation_of_constants_solves_the_recurrence(A, B, u, start):
    x, first = np.arange(1, len(A) + 1)[:, None], 1 if start == k0 else start
    value = exact.variation_of_constants(A, B, u, x, start, discrete=True).value
    for j in range(first, first + 5):
        values = VALUES | {k0: first, k: j}
        assert_close(numeric(value, values), x)
        x = numeric(A, values) @ x + numeric(B, values) * numeric(u, values)


def test_an_impulse_at_the_start_counts_in_full():
    assert exact.variation_of_constants(-1 / (t + 1), 1, sp.DiracDelta(t)).value[0].subs(t, 1) == HALF


def test_the_forms_that_a_textbook_prints():
    assert exact.transition_matrix((k + 1) / (k + 2), discrete=True).value[0] == (k0 + 1) / (k + 1)
    assert exact.transition_matrix(k + 1, 0, discrete=True).value[0] == sp.factorial(k)
    assert exact.variation_of_constants(-THIRD, 1, 1, discrete=True).value[0] == (3 - 3 * (-THIRD) ** k) / 4
    assert exact.transition_matrix(-1 / (1 + t)).value[0] == (t0 + 1) / (t + 1)


def test_the_steps_of_variation_of_constants():
    worked = exact.variation_of_constants(-1 / t, 1, 2, x0=3, start=1)
    assert shown(worked, "Φ(t; t0)") == [sp.Matrix([t0 / t])]
    assert shown(worked, "xzi") == [sp.Matrix([3 / t])]
    assert shown(worked, "Φ(t; τ)B(τ)u(τ)") == [sp.Matrix([2 * TAU / t])]


def test_the_notes():
    assert assumed(exact.transition_matrix([[a, t], [0, b]])) == {a - b}
    assert assumed(exact.transition_matrix(1 / (a * t + 1))) == {a}
    assert "stay finite" in repr(exact.transition_matrix(1 / (t - 1), 0).notes)
    assert "left standing" in repr(exact.transition_matrix(sp.Function("f")(t)).notes)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: exact.transition_matrix([[0, 1], [-t, 0]]), "do not commute"),
        (lambda: exact.transition_matrix([[0, 1], [-1 - unit_step(t - 50), 0]]), "No closed form"),
        (lambda: exact.transition_matrix([[1, k], [k, 1]], discrete=True), "not multiples of one matrix"),
        (lambda: exact.transition_matrix(-1 / t, 0), "no value at the time 0"),
        (lambda: exact.transition_matrix(t, discrete=True), "Time is written k"),
        (lambda: exact.transition_matrix(t0), "is taken"),
        (lambda: exact.transition_matrix(1, 1j), "real number"),
        (lambda: exact.transition_matrix(1, t), "fixed time"),
        (lambda: exact.transition_matrix(1, 0.5, discrete=True), "whole number"),
        (lambda: exact.variation_of_constants(1, 1, 1, x0=t), "cannot hold t"),
        (lambda: exact.variation_of_constants(1, [1, 2], 1), "one signal for each input"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(LinearSystemError, match=cause):
        call()
