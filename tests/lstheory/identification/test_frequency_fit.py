"""The fit against known systems, and against the definition of what it minimizes."""

import os
import subprocess
import sys
from pathlib import Path

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.peer import assert_same_roots

MOTOR = ls.measurements.motor()


def pair(omega, zeta):
    return list(np.roots([1, 2 * zeta * omega, omega**2]))


def sampled(zeros, poles, omega, gain=1.0, dt=None):
    G = ls.TransferFunction(gain * np.poly(zeros), np.poly(poles), dt)
    return G, (omega, G(1j * omega if dt is None else np.exp(1j * omega * dt)))


def cost(num, den, omega, values, weights=1):
    return np.sum(weights * np.abs(np.log(np.polyval(num, 1j * omega) / np.polyval(den, 1j * omega) / values)) ** 2)


def test_the_motor_at_third_order_is_close_even_with_the_phase_unwrapped():
    fit = ls.fit_frequency_response(MOTOR.centres, 3)
    assert fit.magnitude_error < 1.2
    assert fit.phase_error < 17
    dense = np.union1d(np.geomspace(0.03, 1000, 2000), MOTOR.omega)
    phase = np.degrees(np.unwrap(np.angle(fit.system(1j * dense))))[np.isin(dense, MOTOR.omega)]
    assert np.sqrt(np.mean((phase - MOTOR.phase_range.mean(axis=1)) ** 2)) == pytest.approx(fit.phase_error)


@pytest.mark.parametrize("weights", [np.ones(10), np.arange(10.0)[::-1]])
def test_no_change_of_a_coefficient_lowers_the_weighted_error(weights):
    G = ls.fit_frequency_response(MOTOR.centres, 3, weights=weights).system
    data, x = (MOTOR.omega, MOTOR.centres.values.ravel(), weights), np.concatenate([G.num, G.den])
    for change in 1e-6 * np.vstack([np.eye(7), -np.eye(7)]):
        assert cost(*np.split(x * (1 + change), [3]), *data) > cost(G.num, G.den, *data)


@pytest.mark.parametrize(
    ("zeros", "poles", "band", "gain"),
    [
        ([], [-1, -2], (-1, 1), -3),
        ([], [-1] * 4, (-1, 1), 1),
        ([0], pair(1, 1e-3), (-1, 1), 1e-9),
        ([2, *pair(5, -0.1)], [-1, -30, *pair(3, 0.01)], (-1, 2), 1e9),
        ([-0.01, 5, -2e3], [-1e-3, -0.1, -10, -1e3, -1e5], (-4, 6), 1),
        (
            pair(2, 0.002) + pair(7, 0.01),
            pair(0.6, 0.001) + pair(4, 0.001) + pair(10, 0.001) + pair(16, 0.01),
            (-1, 2),
            1,
        ),
        ([-3e8], pair(1e9, 0.05), (8, 10), 1),
    ],
)
def test_a_known_system_is_recovered_without_spurious_zeros(zeros, poles, band, gain):
    G, data = sampled(zeros, poles, np.logspace(*band, 60), gain)
    fit = ls.fit_frequency_response(data, len(poles))
    assert_allclose(fit.system.den, G.den, rtol=1e-7)
    assert_allclose(fit.system.num, G.num, rtol=1e-7)
    assert "dB rms = 0\n" in repr(fit)


def test_a_discrete_system_with_a_delay_is_recovered_up_to_the_nyquist_frequency():
    G, data = sampled([1.5], [0, -0.6, 0.9 + 0.3j, 0.9 - 0.3j], np.linspace(0, np.pi / 0.1, 40), dt=0.1)
    fit = ls.fit_frequency_response(data, 4, dt=0.1).system
    assert fit.dt == 0.1
    assert_allclose(fit.num, G.num, rtol=1e-8)
    assert_allclose(fit.den, G.den, rtol=1e-8)


def test_the_number_of_zeros_is_kept_to():
    G, data = sampled([1, -5], [-2, -3], np.logspace(-1, 2, 20))
    assert_allclose(ls.fit_frequency_response(data, 2, n_zeros=2).system.num, G.num)
    assert len(ls.fit_frequency_response(data, 2).system.num) == 2
    assert len(ls.fit_frequency_response(data, 2, n_zeros=0).system.num) == 1
    assert_allclose(ls.fit_frequency_response(([1, 2], [-2, -8]), 0).system(0), -4)


def test_spare_poles_are_left_out_of_an_exact_fit():
    G, _ = sampled([-4], [-1, -2], np.ones(1))
    assert_allclose(ls.fit_frequency_response(ls.frequency_response(G), 5).system.den, G.den)


def test_a_point_of_no_weight_is_ignored_but_still_counted_in_the_errors():
    G, (omega, values) = sampled([], [-1], np.arange(1.0, 5))
    fit = ls.fit_frequency_response((omega, values * [1, 10, 1, 1]), 1, weights=[1, 0, 1, 1])
    assert_allclose(fit.system.den, G.den)
    assert fit.magnitude_error == pytest.approx(10)


@pytest.mark.parametrize("noise", [0.001, 0.03, 0.3])
def test_with_noise_the_fit_beats_the_truth_and_stays_near_it(noise):
    G, (omega, values) = sampled([3], [-0.2, *pair(2, 0.05), -20], np.logspace(-2, 2, 150))
    noisy = values * np.exp(noise * np.random.default_rng(0).standard_normal((150, 2)) @ [1, 1j])
    fit = ls.fit_frequency_response((omega, noisy), 4, n_zeros=1).system
    assert cost(fit.num, fit.den, omega, noisy) < cost(G.num, G.den, omega, noisy)
    assert np.sqrt(cost(fit.num, fit.den, omega, values) / 150) < noise / 2


@pytest.mark.parametrize(
    ("poles", "dt"), [([1], None), ([0, -1], None), ([*pair(1, -0.1), -3], None), ([1.2, 0.5], 0.1), ([1, -1.5], 0.1)]
)
def test_data_of_an_unstable_system_still_give_a_stable_model(poles, dt):
    _, data = sampled([], poles, np.logspace(-1, 1, 30), dt=dt)
    found = ls.poles(ls.fit_frequency_response(data, len(poles), dt=dt).system)
    assert (found.real < 0).all() if dt is None else (np.abs(found) < 1).all()


def test_another_processor_finds_the_same_digits():
    script = (
        "from lstheory.identification.frequency_fit import fit_frequency_response as fit;"
        "from lstheory.measurements import motor; print(*fit(motor().centres, 3).system.den)"
    )
    env, root = os.environ | {"OPENBLAS_CORETYPE": "Nehalem"}, Path(ls.__file__).parents[1]
    run = subprocess.run([sys.executable, "-c", script], env=env, cwd=root, capture_output=True, text=True, check=True)
    here = ls.fit_frequency_response(MOTOR.centres, 3).system.den
    assert_allclose(np.array(run.stdout.split(), dtype=float), here, rtol=1e-10)


def test_fit_error_takes_any_model_and_the_short_way_round():
    omega = np.array([1.0, 2.0])
    fit = ls.fit_error(control.ss(-1, 1, 1, 0), (omega, 0.1 * np.exp(1j * np.radians(350)) / (1j * omega + 1)))
    assert (fit.magnitude_error, fit.phase_error) == pytest.approx((20, 10))
    assert_same_roots(ls.poles(fit.system), [-1])
    with pytest.raises(ls.LinearSystemError, match="Pick that channel"):
        ls.fit_error((-np.eye(2), np.eye(2)), (omega, omega))


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (([1], [1]), {}, "4 coefficients to find.*only 2.*more frequencies"),
        (([1, 1, 1], [1, 2, 3]), {}, "only 2 independent"),
        (([0, 1], [1, 2]), {}, "only 3 independent"),
        (([1, 2], [1, 2]), {"weights": [1, 0]}, "only 2 independent"),
        (([1, 2], np.ones((2, 2, 2))), {}, "4 channels. Take one at a time"),
        (([1, 2], [1, 2, 3]), {}, "shapes"),
        (([1, 2], [1, 0]), {}, "at 2 rad/s is 0"),
        (([-1, 2], [1, 1]), {}, "negative frequencies"),
        (([1, 4], [1, 1]), {"dt": 1}, "shorter dt"),
        (([1, 2], [1, 1]), {"weights": [1, -1]}, "none negative"),
        (([1, 2], [1, 1]), {"n_zeros": 3}, "from 0 to 2"),
        (MOTOR, {}, "centres"),
    ],
)
def test_refusals(data, options, message):
    with pytest.raises(ls.LinearSystemError, match=message):
        ls.fit_frequency_response(data, 2, **options)
