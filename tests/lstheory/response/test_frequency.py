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


def test_decibels_and_singular_values():
    response = ls.frequency_response((-np.eye(2), [[2, 1], [1, 2]]), [0, 1])
    assert_allclose(10 ** (response.decibels[0] / 20), [[2, 1], [1, 2]])
    assert_allclose(response.singular_values, [[3, 1], np.array([3, 1]) / np.sqrt(2)])


@pytest.mark.parametrize("form", [lambda G: G, ls.as_system])
def test_the_default_grid_finds_the_notch_of_a_single_channel(form):
    damping = 1e-5
    G = ls.TransferMatrix([[[1, 6.6 * damping, 3.3**2]], [[1]]], [1, 6.6, 3.3**2])
    assert ls.frequency_response(form(G)).magnitude[:, 0].min() == pytest.approx(damping)


def test_the_default_grid_finds_a_discrete_peak_and_notch():
    pair = [np.poly((1 - 1e-6) * np.exp([1j * angle, -1j * angle])) for angle in (0.7, 1.9)]
    G = ls.TransferFunction(*pair, dt=0.01)
    gain = ls.frequency_response(G).gain
    assert_allclose([gain.min(), gain.max()], np.abs(G(np.exp([0.7j, 1.9j]))), rtol=1e-6)


def test_data_of_the_wrong_shape_is_refused():
    with pytest.raises(ls.LinearSystemError, match="for each of the 2 entries"):
        ls.FrequencyResponse([1, 2], [1, 2, 3])
