"""The H-infinity and H2 norms."""

import control
import numpy as np
import pytest

import lstheory as ls
from lstheory import TransferFunction
from tests.coordinates import badly_scaled, with_uncontrollable
from tests.peer import peer_model
from tests.systems import random_system

sizes = pytest.mark.parametrize(("n", "m", "p"), [(1, 1, 1), (5, 1, 1), (6, 2, 3), (15, 3, 2)])


@sizes
@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("feedthrough", [False, True])
def test_peak_gain_is_reached_and_matches_the_peer(n, m, p, feedthrough, dt):
    G = random_system(n, n, m, p, dt, feedthrough=feedthrough)
    norm = ls.hinf_norm(badly_scaled(G))
    assert norm.value == pytest.approx(control.linfnorm(peer_model(G), 1e-12)[0], rel=1e-8)
    assert ls.frequency_response(G, [min(norm.frequency, 1e12)]).gain[0] == pytest.approx(norm.value, rel=1e-8)


@sizes
@pytest.mark.parametrize("dt", [None, 0.1])
def test_h2_norm_matches_the_peer(n, m, p, dt):
    G = random_system(n, n, m, p, dt, feedthrough=bool(dt))
    assert ls.h2_norm(badly_scaled(G)).value == pytest.approx(control.norm(peer_model(G), 2), rel=1e-9)


@pytest.mark.parametrize("damping", [0.5, 1e-2, 1e-6])
@pytest.mark.parametrize("rate", [1e-4, 1, 1e5])
def test_norms_of_a_resonance(rate, damping):
    G = TransferFunction(rate**2, [1, 2 * damping * rate, rate**2])
    assert ls.hinf_norm(G).value == pytest.approx(1 / (2 * damping * np.sqrt(1 - damping**2)), rel=1e-8)
    assert ls.hinf_norm(G).frequency == pytest.approx(rate * np.sqrt(1 - 2 * damping**2), rel=1e-4)
    assert ls.h2_norm(G).value == pytest.approx(np.sqrt(rate / (4 * damping)), rel=1e-8)


@pytest.mark.parametrize(
    ("G", "value", "frequency"),
    [
        (TransferFunction([2, 1], [1, 1]), 2, np.inf),
        (TransferFunction(1, [1, 0.5], dt=0.1), 2, 10 * np.pi),
        (TransferFunction([1, 0], [1, 2, 1]), 0.5, 1),
        (ls.StateSpace([], [], [], [[3, 4]]), 5, 0),
        (ls.StateSpace(-1, 0, 1), 0, 0),
    ],
    ids=["at infinity", "at Nyquist", "band pass", "no states", "zero"],
)
def test_peaks_in_closed_form(G, value, frequency):
    norm = ls.hinf_norm(G)
    assert (norm.value, norm.frequency) == pytest.approx((value, frequency))


def test_discrete_norms_with_feedthrough_and_a_double_pole():
    G = TransferFunction([1, -1.45, 0.475], [1, -1, 0.25], dt=1)
    assert ls.h2_norm(G).value == pytest.approx(np.sqrt(1 + 0.45**2 / (1 - 0.25)))
    assert ls.hinf_norm(G).value == pytest.approx(1.95 / 1.5)


@pytest.mark.parametrize("gain", [1e-170, 1e170])
def test_h2_norm_of_an_extreme_gain(gain):
    assert ls.h2_norm((-0.5, gain)).value / gain == pytest.approx(1)


@pytest.mark.parametrize("norm", [ls.hinf_norm, ls.h2_norm])
def test_a_hidden_unstable_mode_does_not_count(norm):
    G = random_system(0, 3, 2, 2)
    assert norm(with_uncontrollable(G, [[1.0]], 0)).value == pytest.approx(norm(G).value)


@pytest.mark.parametrize("norm", [ls.hinf_norm, ls.h2_norm])
@pytest.mark.parametrize("G", [(1, 1), (0, 1), TransferFunction(1, [1, 0, 1]), ls.StateSpace(-1, 1, dt=1)])
def test_an_unstable_system_is_refused(G, norm):
    with pytest.raises(ls.LinearSystemError, match="needs an asymptotically stable system"):
        norm(G)


def test_continuous_feedthrough_has_no_h2_norm():
    with pytest.raises(ls.LinearSystemError, match="D is not zero"):
        ls.h2_norm((-1, 1, 1, 1))


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("seed", range(4))
def test_climbing_a_peak_of_a_large_system_finds_the_highest(seed, dt):
    G = random_system(seed, 30, 2, 3, dt, feedthrough=seed % 2)
    found = ls.hinf_norm(G)
    assert found.value == pytest.approx(control.linfnorm(peer_model(G), tol=1e-12)[0], rel=1e-9)
    assert ls.frequency_response(G, [found.frequency]).gain[0] == pytest.approx(found.value, rel=1e-9)
