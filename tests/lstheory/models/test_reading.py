"""Models from other libraries."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

import lstheory as ls
from tests.peer import assert_same_roots, peer_model
from tests.systems import random_system

S = 0.3 + 0.7j


@pytest.mark.parametrize(
    ("model", "dt"),
    [
        ((-2, 1, 3), None),
        (ls.TransferFunction(3, [1, 2], 0.5), 0.5),
        (control.ss(-2, 1, 3, 0), None),
        (control.tf(3, [1, 2]), None),
        (control.tf(3, [1, 2], True), 1),
        (signal.lti(-2, 1, 3, 0), None),
        (signal.lti(3, [1, 2]), None),
        (signal.lti([], [-2], 3), None),
        (signal.dlti(3, [1, 2], dt=0.5), 0.5),
    ],
)
def test_every_form_gives_the_same_system(model, dt):
    G = ls.as_system(model)
    assert_allclose(G(S), [[3 / (S + 2)]])
    assert G.dt == dt


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize(("m", "p"), [(1, 3), (3, 1), (2, 3)])
def test_a_transfer_matrix_is_realized_minimally(m, p, dt):
    G = random_system(0, 4, m, p, dt, feedthrough=True)
    read = ls.as_system(control.tf(peer_model(G)))
    assert_allclose(read(S), G(S), rtol=1e-9)
    assert (read.n_states, read.dt) == (4, dt)


def test_shared_poles_count_once():
    assert_same_roots(ls.poles(control.tf([[[1], [1]]] * 2, [[[1, 2], [1, 2]]] * 2)), [-2])
    quartic = [1, -4, 6, -4, 1]
    column = control.tf([[[1]], [[1]], [[1, 0]], [[1, 0, 0]], [[1, 0, 0, 0]]], [[[*quartic, 0]], *[[quartic]] * 4])
    assert_allclose(np.poly(ls.as_system(column).A), [*quartic, 0], atol=1e-10)


def test_scipy_numerators_are_outputs():
    assert_allclose(ls.as_system(signal.lti([[1, 0], [0, 1]], [1, 2]))(S), np.array([[S], [1]]) / (S + 2))


def test_a_tiny_gain_keeps_its_zeros():
    assert_allclose(ls.zeros(signal.lti([-0.5], [-1, -2], 1e-16)), [-0.5])


def test_an_improper_model_has_poles_zeros_and_a_frequency_response():
    pid = control.tf([1, 3, 2], [1, 0])
    assert_same_roots(ls.poles(pid), [0])
    assert_same_roots(ls.zeros(pid), [-1, -2])
    assert_allclose(ls.frequency_response(pid, [1]).values, 3 - 1j)


@pytest.mark.parametrize("given", [3, "1/s", [[1], [1]], (1,), control.frd([1, 2], [1, 2])])
def test_anything_else_is_refused(given):
    with pytest.raises(ls.LinearSystemError, match="Expected a system"):
        ls.as_system(given)


@pytest.mark.parametrize("num", [[1], [1, 2]])
def test_a_numerator_and_denominator_are_not_taken_for_matrices(num):
    with pytest.raises(ls.LinearSystemError, match=r"TransferFunction\(num, den\)"):
        ls.as_system((num, [1, 2, 3]))
