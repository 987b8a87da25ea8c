"""Bisection against python-control and the worked examples of section 3.6."""

import control
import numpy as np
import pytest
from scipy.linalg import block_diag

import lstheory as ls
from tests.peer import peer_model
from tests.systems import random_system

MODES = [(0.016, 16.19, 0.162), (0.01058, 10.58, 0.0106), (0.004, 3.94, 0.004), (0.00056, 0.568, 0.0006)]
PRINTED = ls.StateSpace(
    block_diag(*([[-a, w], [-w, -b]] for a, w, b in MODES)),
    [1.3, 0.01, 1.1, -0.09, -0.22, -0.0019, 0.074, 1e-4],
    [2e-5, -0.0025, -0.0075, -0.095, -0.00032, 0.0366, 0.00016, -0.127],
)


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("feedthrough", [False, True])
@pytest.mark.parametrize("low", [None, 0])
def test_every_bracket_holds_the_norm(low, feedthrough, dt):
    G = random_system(3, 5, 2, 2, dt=dt, feedthrough=feedthrough)
    norm, found = control.linfnorm(peer_model(G), tol=1e-12)[0], ls.hinf_bisection(G, low, tolerance=1e-7)
    assert found.value == pytest.approx(norm, rel=5e-8)
    assert len(found.iterates) > 20
    for step in found.iterates:
        assert step.low <= norm <= step.high
        assert step.gamma == (step.low if step.imaginary else step.high)


@pytest.mark.parametrize(("omega", "gain"), [(1, 10.01252), (2, 5.001563), (0.05, 400)])
def test_the_notes_resonance(omega, gain):
    found = ls.hinf_bisection(ls.TransferFunction([1], [1, 0.1, omega**2]), tolerance=1e-8)
    assert found.value == pytest.approx(gain, rel=5e-7)


def test_the_notes_printed_structure_and_the_unrounded_one():
    assert ls.hinf_bisection(PRINTED, 0, 10, 1e-8).value == pytest.approx(8.101768, abs=6e-7)
    assert ls.bounded_real(PRINTED, 8.1).crossings == pytest.approx([0.568, 0.568], abs=5e-5)
    assert ls.frequency_response(PRINTED, np.geomspace(0.1, 100, 100)).gain.max() == pytest.approx(1.0826, abs=5e-5)
    assert ls.hinf_bisection(ls.plants.flexible_structure(), tolerance=1e-8).value == pytest.approx(8.250036, abs=6e-7)


def test_a_level_below_the_feedthrough_is_a_lower_bound_without_imaginary_eigenvalues():
    found = ls.hinf_bisection((-1, 1, 1, 10), 0, 12)
    assert found.iterates[0] == (6, False, 6, 12)
    assert found.value == pytest.approx(11, rel=1e-3)
    assert "| 1 | 6 | no, but γ ≤ ‖D‖ | 6 | 12 |" in found._repr_markdown_()


def test_ends_that_equal_the_norm_and_systems_with_nothing_to_search():
    assert ls.hinf_bisection((-1, 1), 1, 1).value == 1
    assert ls.hinf_bisection(ls.TransferFunction([-2], [1])).value == 2
    assert ls.hinf_bisection((-1, 0), high=5).value == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"low": 2}, "never reaches low = 2"),
        ({"high": 0.5}, "exceeds high = 0.5"),
        ({"low": -1}, "must not be negative"),
        ({"tolerance": 1e-12}, "at least 1e-08"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ls.LinearSystemError, match=message):
        ls.hinf_bisection((-1, 1), **arguments)
