"""The motor's table, against the worked example."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls


def test_the_notes_model_misses_by_the_known_amounts_and_by_far_more_with_two_pi():
    motor = ls.measurements.motor()
    fit = ls.fit_error(motor.notes_model, motor.centres)
    assert (round(fit.magnitude_error, 2), round(fit.phase_error)) == (2.31, 31)
    in_hertz = ls.fit_error(motor.notes_model, (2 * np.pi * motor.omega, motor.centres.values))
    assert round(in_hertz.magnitude_error, 1) == 10.8
    assert_allclose(ls.poles(motor.notes_model), [-100, -30, -0.5])


def test_centres_lie_midway_on_a_bode_plot():
    motor = ls.measurements.motor()
    values = motor.centres.values.ravel()
    assert_allclose(np.log(np.abs(values)), np.log(motor.magnitude_range).mean(axis=1))
    assert_allclose(np.degrees(np.unwrap(np.angle(values))), motor.phase_range.mean(axis=1))
    assert values[-1] == pytest.approx(np.sqrt(0.01 * 0.08) * 1j)
    assert (np.diff(motor.magnitude_range) > 0).all()
    assert (np.diff(motor.phase_range) > 0).all()


def test_the_reconstructed_rows_are_named():
    assert "10, 30, 100, 300, 1000 rad/s are reconstructed" in repr(ls.measurements.motor())
