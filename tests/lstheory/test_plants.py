"""The classic plants, beside their equations of motion."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls

s = 0.7 + 1.3j


def test_the_cart_and_pendulum_is_the_linearization_of_lagranges_equations():
    M, m, arm, g = 2, 0.5, 0.8, 9.81

    def field(x, u):
        _, speed, angle, rate = x
        inertia = [[M + m, m * arm * np.cos(angle)], [np.cos(angle), arm]]
        push, swing = np.linalg.solve(inertia, [u[0] + m * arm * rate**2 * np.sin(angle), g * np.sin(angle)])
        return np.array([speed, push, rate, swing])

    G, h = ls.plants.cart_pendulum(M, m, arm), 1e-7
    slopes = np.transpose([field(step[:4], step[4:]) / h for step in h * np.eye(5)])
    assert_allclose(np.hstack([G.A, G.B]), slopes, atol=1e-6)


def test_the_motor_has_the_textbook_transfer_function():
    speed = 0.1 / ((0.02 * s + 0.02) * (0.1 * s + 1) + 0.1**2)
    assert_allclose(ls.plants.dc_motor("speed")(s), speed)
    assert_allclose(ls.plants.dc_motor()(s), speed / s)
    with pytest.raises(ls.LinearSystemError, match="'angle' or 'speed'"):
        ls.plants.dc_motor("current")


@pytest.mark.parametrize("tether", [0, 2])
def test_the_two_masses_obey_newton(tether):
    link = 1 + 0.1 * s
    positions = np.linalg.solve([[s**2 + (1 + tether) * link, -link], [-link, s**2 + link]], [1, 0])
    assert_allclose(ls.plants.two_masses(tether)(s), positions[1])
