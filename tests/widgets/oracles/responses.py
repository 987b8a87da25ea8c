"""Oracles for the panels of time and frequency response."""

import numpy as np
from numpy.testing import assert_allclose
from scipy import signal
from scipy.integrate import solve_ivp


def poles_and_response(result, centre, spread, zero, kind, plane):
    discrete, offset = "z" in plane, spread * (1j if "j" in kind else 1)
    poles = np.array([centre + offset, centre - offset])
    assert result.stable == ((np.abs(poles) - 1 if discrete else poles.real).max() < -1e-9)
    zeros = np.array([zero])
    if np.abs(poles - zero).min() < 1e-9:
        zeros, poles = zeros[:0], np.delete(poles, np.abs(poles - zero).argmin())
    above, below = np.prod(discrete - zeros), np.prod(discrete - poles).real
    num, den = np.poly(zeros) * (below / above if min(abs(above), abs(below)) > 1e-9 else 1), np.poly(poles).real
    t = result.step.t
    if discrete:
        expected = [run((num, den, 1), n=len(t))[1][0].ravel() for run in (signal.dimpulse, signal.dstep)]
    else:
        expected = [run((num, den), T=t)[1] for run in (signal.impulse, signal.step)]
    for found, y in zip((result.impulse, result.step), expected, strict=True):
        assert_allclose(found.y.ravel(), y, atol=1e-9 * np.abs(y).max())
    return True


def sinusoidal_response(result, omega, damping):
    if damping < 1e-9:

        def forced(t, x):
            return [x[1], np.cos(omega * t) - 2 * damping * x[1] - x[0]]

        run = solve_ivp(forced, result.t[[0, -1]], [0, 0], "DOP853", result.t, rtol=1e-10, atol=1e-12)
        assert_allclose(result.y.ravel(), run.y[0], atol=1e-6)
        return True
    assert_allclose(result.amplitude, 1 / np.hypot(1 - omega**2, 2 * damping * omega))
    assert_allclose(result.phase, -np.degrees(np.arctan2(2 * damping * omega, 1 - omega**2)))
    return True


def singular_values(result, angle, lead, omega):
    theta, psi, lag, roll_off = np.radians(angle), np.radians(lead), 2 * np.arctan(omega), np.hypot(1, omega)
    assert_allclose(result.singular_values, [3 / roll_off, 1 / roll_off])
    assert_allclose(result.input_directions[:, 0], np.array([1, np.exp(1j * lag)]) / np.sqrt(2))
    gain = result.gain([np.cos(theta), np.sin(theta) * np.exp(1j * psi)])
    assert_allclose(gain, np.sqrt(5 + 4 * np.sin(2 * theta) * np.cos(psi - lag)) / roll_off)
    return True
