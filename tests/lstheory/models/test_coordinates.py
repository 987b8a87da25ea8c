"""Changes of coordinates, and the modal form."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import lstheory as ls
from tests.coordinates import badly_scaled, rotated, with_uncontrollable
from tests.systems import random_system

S = 0.3 + 0.7j


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("units", [[1, 1, 1], [1e-9, 1, 1e9]])
def test_the_new_state_is_Q_times_the_old(units, dt):
    G, t = random_system(0, 3, 2, 2, dt, feedthrough=True), 0.1 * np.arange(9)
    Q, x0 = np.diag(units) @ [[1, 0, 2], [1, 1, 0], [1, 2, 1]], np.array([1, -2, 3])
    old, new = ls.simulate(G, t, [1, 2], x0), ls.simulate(ls.change_coordinates(G, Q), t, [1, 2], Q @ x0)
    assert_allclose(new.x, old.x @ Q.T)
    assert_allclose(new.y, old.y)


@pytest.mark.parametrize(
    ("Q", "cause"),
    [
        ([[1, 2], [2, 4]], r"singular \(rank 1 of 2\)"),
        ([[0.1, 0.3], [1, 3]], "singular"),
        (np.zeros((2, 2)), "rank 0"),
        ([[1, 1], [1, 1 + 1e-10]], "nearly singular"),
        (np.eye(3), "must be 2 × 2"),
    ],
)
def test_refusals(Q, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.change_coordinates(random_system(0, 2), Q)


def test_a_gain_has_no_coordinates_to_change():
    G = ls.StateSpace([], [], [], [[2, 3]])
    assert_array_equal(ls.change_coordinates(G, []).D, G.D)
    assert_array_equal(ls.realize(G, "modal").D, G.D)


@pytest.mark.parametrize(
    ("num", "den"), [([-20, 1900, 10000], [1, 130.5, 3065, 1500]), ([1], np.poly([-1e-3, -1, -30, -1e3]))]
)
def test_C_holds_the_residues_of_real_poles(num, den):
    modal, (residues, poles, _) = ls.realize(ls.TransferFunction(num, den), "modal"), signal.residue(num, den)
    order = np.argsort(poles)
    assert_allclose(modal.A, np.diag(poles[order]))
    assert_array_equal(modal.B, 1)
    assert_allclose(modal.C[0], residues[order])


def test_a_chain_holds_the_residues_from_the_highest_power_down():
    G = sum(ls.TransferFunction(r, np.poly([-1] * power)) for r, power in ((5, 3), (-2, 2), (7, 1)))
    modal = ls.realize(ls.transfer_function(ls.TransferMatrix([[G.num, 0]], G.den))[0, 0], "modal")
    assert_allclose(modal.A, np.eye(3, k=1) - np.eye(3))
    assert_array_equal(modal.B.ravel(), [0, 0, 1])
    assert_allclose(modal.C, [[5, -2, 7]])


def test_a_repeated_pair_holds_twice_its_residues():
    modal = ls.realize(ls.TransferFunction(768, [1, 12, 86, 300, 625]), "modal")  # -12/(s - λ)² - 3j/(s - λ) + …
    assert_allclose(modal.A, [[-3, 4, 1, 0], [-4, -3, 0, 1], [0, 0, -3, 4], [0, 0, -4, -3]])
    assert_array_equal(modal.B.ravel(), [0, 0, 1, 0])
    assert_allclose(modal.C, [[-24, 0, 0, -6]], atol=1e-10)


def test_a_jordan_block_is_its_own_modal_form():
    G = ls.StateSpace([[-1, 1], [0, -1]], [0, 1], [1, 0])
    for name in "ABCD":
        assert_allclose(getattr(ls.realize(G, "modal"), name), getattr(G, name), atol=1e-14)


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("m", [1, 2])
def test_the_modal_form_is_the_same_from_any_coordinates(m, dt):
    G = random_system(2, 5, m, 2, dt, feedthrough=True)
    modal = ls.realize(G, "modal")
    assert_allclose(modal(S), G(S))
    assert modal.dt == dt
    for other in (rotated(G, 0), badly_scaled(G)):
        for name in "ABC":
            assert_allclose(getattr(ls.realize(other, "modal"), name), getattr(modal, name))


@pytest.mark.parametrize("seed", range(4))
def test_hidden_modes_stay_and_show_as_zeros(seed):
    G = with_uncontrollable(ls.StateSpace(np.diag([-2, -1]), [1, 1], [0, 3]), [[-5, 1], [0, -5]], seed)
    modal = ls.realize(G, "modal")
    assert_allclose(modal.A, np.diag([-5, -5, -2, -1]) + np.diag([1, 0, 0], 1))
    assert_array_equal(modal.B.ravel(), [0, 0, 1, 1])
    assert_allclose(modal.C[0, 2:], [0, 3])


def test_a_chain_that_is_driven_halfway_keeps_its_response():
    G = ls.StateSpace(np.eye(3, k=1), [4, 2, 0], [1, 1, 1])
    modal = ls.realize(G, "modal")
    assert_array_equal(modal.B.ravel(), [0, 1, 0])
    assert_allclose(modal(S), G(S))
