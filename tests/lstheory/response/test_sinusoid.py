"""The steady sinusoid and the gain in a direction, against simulations."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

import lstheory as ls
from tests.coordinates import rotated
from tests.systems import random_system


@pytest.mark.parametrize("dt", [None, 0.5])
@pytest.mark.parametrize(("amplitude", "phase"), [([2], [30]), ([-2], [0]), ([1, 3], [10, -100])])
def test_a_simulation_settles_to_the_steady_sinusoid(amplitude, phase, dt):
    G, t = random_system(0, 3, len(amplitude), 2, dt, feedthrough=True), 0.5 * np.arange(110)

    def u(time):
        return amplitude * np.cos(1.3 * time + np.radians(phase))

    if dt is None:
        x = solve_ivp(lambda t, x: G.A @ x + G.B @ u(t), t[[0, -1]], np.ones(3), "DOP853", t, rtol=1e-10, atol=1e-10).y
        y = (G.C @ x).T + u(t[:, None]) @ G.D.T
    else:
        y = ls.simulate(G, t, u, np.ones(3)).y
    assert_allclose(ls.steady_sinusoid(G, 1.3, amplitude, phase)(t[-8:]), y[-8:], atol=1e-7)


def test_the_phase_is_that_of_the_bode_plot():
    steady = ls.steady_sinusoid(ls.TransferFunction(1, np.poly([-1] * 4)), np.sqrt(3), 32, 10)
    assert_allclose([steady.amplitude, steady.phase], [[2], [-230]])


@pytest.mark.parametrize(("m", "p"), [(2, 2), (3, 2), (2, 3)])
@pytest.mark.parametrize("dt", [None, 0.1])
def test_directions_decompose_the_matrix_and_do_not_depend_on_coordinates(m, p, dt):
    G = random_system(1, 4, m, p, dt)
    found = ls.directional_gain(G, 2)
    U, sizes, V = found.output_directions, found.singular_values, found.input_directions
    assert_allclose(U * sizes @ V.conj().T, G(2j if dt is None else np.exp(0.2j)))
    assert_allclose([U.conj().T @ U, V.conj().T @ V], [np.eye(2)] * 2, atol=1e-14)
    assert_allclose(found.gain(5j * V), sizes)
    assert_allclose(V[0], np.abs(V[0]))
    assert_allclose(ls.directional_gain(rotated(G, 0), 2).input_directions, V)


def test_the_gain_is_the_ratio_of_rms_sizes():
    G, v = random_system(2, 3, 2, 2), np.array([1, 2 - 1j])
    y = ls.steady_sinusoid(G, 1, np.abs(v), np.angle(v, deg=True))(np.linspace(0, 2 * np.pi, 16, endpoint=False))
    assert ls.directional_gain(G, 1).gain(v) == pytest.approx(np.sqrt((y**2).sum(axis=1).mean() / 3))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.steady_sinusoid((1, 1), 1), "mode at 1 is not asymptotically stable"),
        (lambda: ls.steady_sinusoid(ls.TransferFunction(1, [1, 0, 1]), 1), "modes at ±1j"),
        (lambda: ls.steady_sinusoid(ls.TransferFunction(1, [1, 1], dt=1), 1), "no steady response"),
        (lambda: ls.steady_sinusoid((-1, 1), [1, 2]), "one frequency"),
        (lambda: ls.steady_sinusoid((-1, 1), 1, [1, 2]), "each of 1 input"),
        (lambda: ls.directional_gain((-1, 1), -1), "at least 0"),
        (lambda: ls.directional_gain((0, 1), 0), "pole at 0"),
        (lambda: ls.directional_gain((-1, [[1, 2]]), 1).gain([0, 0]), "no direction"),
        (lambda: ls.directional_gain((-1, [[1, 2]]), 1).gain([1, 0, 0]), "each of 2 inputs"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
