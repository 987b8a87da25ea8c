import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls


def test_without_damping_it_is_the_separatrix_of_the_saddles_energy():
    angle, rate = ls.stable_manifold(ls.plants.hanging_pendulum(0), [np.pi, 0], 4.5).T
    assert_allclose(rate, 2 * np.sqrt(9.81) * np.cos(angle / 2), atol=1e-6)
    assert angle[0] < 0 < 2 * np.pi < angle[-1]


@pytest.mark.parametrize(
    ("sys", "x", "words"),
    [
        (ls.plants.hanging_pendulum(), [0, 0], "no saddle"),
        (ls.NonlinearSystem(lambda x, u: -x, 1), 0, "has 1 state"),
        (ls.NonlinearSystem(lambda x, u: x * [2, 0.5], 2, dt=1), [0, 0], "is discrete"),
        (ls.NonlinearSystem(lambda x, u: [-x[0] - x[0] ** 3, x[1]], 2), [0, 0], "In reversed time"),
    ],
)
def test_refusals(sys, x, words):
    with pytest.raises(ls.LinearSystemError, match=words):
        ls.stable_manifold(sys, x, 20)


@pytest.mark.parametrize("unit", [1e-8, 1e-4, 1])
def test_the_separatrix_of_a_pendulum_keeps_its_energy_in_small_units(unit):
    pendulum = ls.NonlinearSystem(lambda x, u: [x[1], unit * np.sin(x[0] / unit)], 2)
    angle, speed = ls.stable_manifold(pendulum, [0, 0], 13).T / unit
    assert np.abs(angle).max() > 3
    assert np.abs(speed**2 / 2 + np.cos(angle) - 1).max() < 1e-5
