"""The L1 norm against closed forms, dense sums, and the input that attains it."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import lstheory as ls
from lstheory.response import absolute_area
from tests.systems import random_system

TF = ls.TransferFunction


@pytest.mark.parametrize("zeta", [0.9, 0.5, 1e-2, 1e-6])
@pytest.mark.parametrize("omega", [1e-4, 1, 1e5])
def test_a_resonance(zeta, omega):
    expected = 1 / np.tanh(np.pi * zeta / 2 / np.sqrt(1 - zeta**2))
    assert ls.l1_norm(TF(omega**2, [1, 2 * zeta * omega, omega**2])).value == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("G", "expected"),
    [
        (TF(100, np.poly([-1e-5, -1e-2, -1, -1e3, -1e6])), 1),
        (TF([1e6, 0], np.poly([-1e-6, -1e6])), 2),
        (TF(1, np.poly([-1] * 10)), 1),
        (TF([1, 0], [1, 2, 1]), 2 / np.e),
        (TF(-3, 1), 3),
        (([[-1, 0], [0, 2]], [1, 0], [1, 1]), 1),
        ((-1, 1, 0), 0),
        (TF([1, -2, 3], [1, 0, 0], dt=1), 6),
        (TF(1, [1, 1 - 2.0**-30], dt=0.1), 2.0**30),
        (TF(1, [1, 0, 0.999], dt=1), 1000),
    ],
)
def test_closed_forms(G, expected):
    assert ls.l1_norm(G).value == pytest.approx(expected, rel=1e-9)


def test_a_brief_dip_below_zero_is_not_missed():
    # g = e^(-t)((t - 1)² - ε²) is negative only within ε of t = 1, where its area is 4ε³/3e.
    eps = 0.003
    G = ([[-1, 1, 0], [0, -1, 1], [0, 0, -1]], [0, 0, 1], [2, -2, 1 - eps**2])
    assert ls.l1_norm(G).value - (1 - eps**2) == pytest.approx(8 * eps**3 / 3 / np.e, rel=1e-3)


def test_two_lightly_damped_modes():
    # g = e^(-σt) sin t (1 + cos 2t / 2) has the sign of sin t, so its half periods form a geometric series.
    sigma = 1e-3
    G = TF(0.75, [1, 2 * sigma, sigma**2 + 1]) + TF(0.75, [1, 2 * sigma, sigma**2 + 9])
    assert ls.l1_norm(G).value == pytest.approx(G(0).real / np.tanh(np.pi * sigma / 2), rel=1e-9)


@pytest.mark.parametrize("seed", range(3))
def test_several_channels_against_a_dense_sum_and_the_worst_input(seed):
    G, t = random_system(seed, 5, 2, 3, feedthrough=True), np.linspace(0, 60, 60_001)
    values, V = np.linalg.eig(G.A)
    steps = np.einsum("ik,tk,kj->tij", G.C @ V, np.exp(np.outer(t, values)) / values, np.linalg.solve(V, G.B)).real
    rows = (np.abs(np.diff(steps, axis=0)).sum(axis=0) + np.abs(G.D)).sum(axis=1)
    norm = ls.l1_norm(G)
    assert (norm.value, norm.output) == (pytest.approx(rows.max(), rel=1e-6), rows.argmax())
    u = norm.worst_input(t)
    assert np.abs(u).max() == 1
    assert ls.simulate(G, t, u, hold=True).y[-1, norm.output] == pytest.approx(rows.max(), rel=1e-9)


def test_the_worst_input_attains_the_discrete_norm():
    G, t = random_system(0, 4, 2, 2, dt=0.1, feedthrough=True), 3 + 0.1 * np.arange(200)
    pulses = [G.D] + [G.C @ np.linalg.matrix_power(G.A, k) @ G.B for k in range(200)]
    norm = ls.l1_norm(G)
    assert norm.value == pytest.approx(np.abs(pulses).sum(axis=(0, 2)).max(), rel=1e-10)
    assert ls.simulate(G, t, norm.worst_input(t)).y[-1, norm.output] == pytest.approx(norm.value, rel=1e-10)


def test_the_worst_input_keeps_its_sign_far_down_the_tail():
    assert_array_equal(ls.l1_norm((-1, 1, -1)).worst_input(np.arange(100)), -np.ones((100, 1)))


def test_refusals(monkeypatch):
    with pytest.raises(ls.LinearSystemError, match="mode at 0 is not stable"):
        ls.l1_norm(TF(1, [1, 0]))
    monkeypatch.setattr(absolute_area, "MOST_PIECES", 1000)
    with pytest.raises(ls.LinearSystemError, match="decay too slowly"):
        ls.l1_norm(TF(1, [1, 1e-6, 1]) + TF(1, [1, 1e-6, 2]))
