"""The frequency response and its default grid."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.peer import peer_model
from tests.systems import random_system


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize(("m", "p"), [(1, 1), (1, 2), (3, 2)])
def test_values_and_gain_match_the_peer(m, p, dt):
    G, omega = random_system(0, 5, m, p, dt, feedthrough=True), np.logspace(-2, 1.4, 20)
    expected = np.moveaxis(peer_model(G).frequency_response(omega).frdata, -1, 0)
    response = ls.frequency_response(G, omega)
    assert_allclose(response.values, expected, rtol=1e-9)
    assert_allclose(response.magnitude, np.abs(expected), rtol=1e-9)
    assert_allclose(response.gain, np.linalg.norm(expected, 2, axis=(1, 2)), rtol=1e-9)


def test_a_delay_turns_the_phase_up_to_the_nyquist_frequency():
    response = ls.frequency_response(ls.TransferFunction(1, [1, 0], dt=0.1))
    assert_allclose(response.values.ravel(), np.exp(-0.1j * response.omega))
    assert response.omega[-1] == pytest.approx(10 * np.pi)


def test_the_default_grid_finds_a_narrow_peak():
    damping = 1e-5
    response = ls.frequency_response(ls.TransferFunction(9, [1, 6 * damping, 9]))
    assert response.gain.max() == pytest.approx(1 / (2 * damping))


def test_the_default_grid_steps_around_an_undamped_mode():
    response = ls.frequency_response(ls.TransferFunction(1, [1, 0, 1]))
    assert_allclose(response.values.ravel(), 1 / (1 - response.omega**2))


def test_the_default_grid_stays_clear_of_rounding_in_a_triple_pole():
    response = ls.frequency_response(ls.TransferFunction(1, [1, -3, 3, -1], dt=1))
    assert_allclose(response.gain, (2 * np.sin(response.omega / 2)) ** -3)


@pytest.mark.parametrize(
    ("omega", "cause"),
    [([], "list of frequencies"), ([1j], "must be real"), ([np.inf], "infinite"), ([0], "pole at 0")],
)
def test_refusals(omega, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.frequency_response((0, 1), omega)
