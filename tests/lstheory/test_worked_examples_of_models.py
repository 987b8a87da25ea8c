"""The worked examples of chapters 1 and 2 in floating point, against their closed forms."""

import numpy as np
from numpy.testing import assert_allclose

import lstheory as ls

MOTOR = ls.measurements.motor()
TIMES = np.linspace(0, 2, 41)


def test_the_free_motion_is_a_sum_of_two_modes():
    x = ls.matrix_exponential([[4, -5], [2, -3]], TIMES) @ [8, 5]
    assert_allclose(x, np.outer(3 * np.exp(-TIMES), [1, 1]) + np.outer(np.exp(2 * TIMES), [5, 2]))


def test_one_eigenvalue_with_two_eigenvectors_has_two_jordan_blocks():
    found = ls.eigenstructure([[3, 1, -1], [0, 2, 0], [1, 1, 1]])
    assert_allclose(found.J, [[2, 1, 0], [0, 2, 0], [0, 0, 2]], atol=1e-12)


def test_the_shifted_cosine_has_its_zero_at_minus_0_1132():
    F = ls.TransferFunction(np.sqrt(3) / 2 * np.array([1, 0.1132]), [1, 6, 34])
    signal = np.exp(-3 * TIMES) * np.cos(5 * TIMES + np.pi / 6)
    # The zero is printed to 5e-5, and it weighs a term no larger than 1/5.
    assert_allclose(ls.impulse_response(F, TIMES).y.ravel(), signal, rtol=0, atol=1e-5)


def test_the_step_response_from_an_initial_state():
    plant = ls.StateSpace([[4, -5], [2, -3]], [1, 0], [1 / 2, 1])
    s = 0.3 + 2j
    assert_allclose(ls.transfer_function(plant)(s), (s + 7) / (2 * (s - 2) * (s + 1)))
    y = ls.simulate(plant, TIMES, np.ones_like(TIMES), x0=[2, 1]).y.ravel()
    assert_allclose(y, -7 / 4 + 9 / 4 * np.exp(2 * TIMES) + 3 / 2 * np.exp(-TIMES))


def test_the_difference_equation_under_a_late_step():
    run = ls.simulate(ls.TransferFunction([1], [1, 1 / 3], dt=1), np.arange(6), [0, 1, 1, 1, 1, 1])
    assert_allclose(run.y.ravel(), [0, 0, 1, 2 / 3, 7 / 9, 20 / 27], atol=1e-14)


def test_the_upright_pendulum():
    m, length, b, g = 2, 0.5, 0.3, 9.81
    model = ls.linearize(ls.plants.pendulum(m, length, b, g), [0, 0])
    assert_allclose(model.A, [[0, 1], [g / length, -b / (m * length**2)]], atol=1e-9)
    assert_allclose(model.B, [[0], [1 / (m * length**2)]], atol=1e-9)


def test_the_motor_model_in_observer_and_modal_form():
    observer, modal = (ls.realize(MOTOR.notes_model, form) for form in ("observer", "modal"))
    assert_allclose(observer.A, [[0, 0, -1500], [1, 0, -3065], [0, 1, -130.5]])
    assert_allclose(observer.B, [[10000], [1900], [-20]])
    assert_allclose(observer.C, [[0, 0, 1]])
    assert_allclose(modal.A, np.diag([-100, -30, -0.5]))
    assert_allclose(modal.C.ravel() * modal.B.ravel(), [-54.558, 31.477, 3.0815], rtol=1e-5)


def test_the_motor_model_misses_by_10_8_decibels_with_two_pi_and_by_2_31_without():
    for factor, printed in ((2 * np.pi, "10.8"), (1, "2.31")):
        s = 1j * factor * MOTOR.omega
        gains = np.abs(20 / 3 * (1 + s / 5) * (100 - s) / ((1 + 2 * s) * (1 + s / 30) * (100 + s)))
        misses = 20 * np.log10(gains / np.sqrt(MOTOR.magnitude_range.prod(axis=1)))
        error = ls.fit_error(MOTOR.notes_model, (s.imag, MOTOR.centres.values)).magnitude_error
        assert_allclose(error, np.sqrt(np.mean(misses**2)))
        assert f"{error:.3g}" == printed
