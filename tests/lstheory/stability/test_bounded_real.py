"""The Hamiltonian test and its certificate, against python-control and the lemma's own inequality."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.coordinates import badly_scaled
from tests.peer import assert_same_roots, peer_model
from tests.systems import random_system


def lemma(G, P, gamma):
    A, B, C, D = G.A, G.B, G.C, G.D
    if G.discrete:
        top, side, corner = A.T @ P @ A - P, A.T @ P @ B + C.T @ D, B.T @ P @ B
    else:
        top, side, corner = A.T @ P + P @ A, P @ B + C.T @ D, 0
    return np.block([[top + C.T @ C, side], [side.T, corner + D.T @ D - gamma**2 * np.eye(G.n_inputs)]])


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("feedthrough", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_both_sides_of_the_norm(seed, feedthrough, dt):
    G = random_system(seed, 5, 2, 3, dt=dt, feedthrough=feedthrough)
    norm = control.linfnorm(peer_model(G), tol=1e-12)[0]
    for gamma in (1.0001 * norm, 10 * norm):
        found = ls.bounded_real(G, gamma)
        assert found
        assert not found.crossings.size
        assert np.linalg.eigvalsh(found.P)[0] > 0 > np.linalg.eigvalsh(lemma(G, found.P, gamma))[-1]
    assert ls.bounded_real(badly_scaled(G), 1.01 * norm).P.shape == (5, 5)
    omega = np.linspace(0, np.pi / dt, 3000) if dt else np.append(0, np.geomspace(1e-3, 1e4, 3000))
    gains = ls.frequency_response(G, omega).singular_values
    for gamma in (0.3 * norm, 0.99 * norm):
        found = ls.bounded_real(G, gamma)
        assert not found
        assert found.P is None
        assert len(found.crossings) == np.abs(np.diff((gains > gamma).sum(axis=1))).sum()
        assert (found.eigenvalues.real == 0).sum() == 2 * len(found.crossings)
        for w in found.crossings:
            assert np.isclose(np.linalg.svd(G(np.exp(1j * w * dt) if dt else 1j * w))[1], gamma, rtol=1e-8).any()


def test_the_eigenvalues_are_those_of_the_stated_hamiltonian():
    G = random_system(1, 4, 2, 2, feedthrough=True)
    for gamma in np.linalg.norm(G.D, 2) * np.array([0.9, 1.001, 3]):
        R = np.linalg.inv(gamma**2 * np.eye(2) - G.D.T @ G.D)
        F = G.A + G.B @ R @ G.D.T @ G.C
        H = np.block([[F, G.B @ R @ G.B.T], [-G.C.T @ (np.eye(2) + G.D @ R @ G.D.T) @ G.C, -F.T]])
        assert_same_roots(ls.bounded_real(G, gamma).eigenvalues, np.linalg.eigvals(H), atol=1e-6)


def test_the_norm_itself_is_not_a_strict_bound():
    assert_allclose(ls.bounded_real((-1, 1), 1).crossings, [0])
    found = ls.bounded_real(ls.TransferFunction([1], [1, 1, 1]), 2 / np.sqrt(3))
    assert not found
    assert_allclose(found.crossings, [0.5**0.5], rtol=1e-6)
    assert not ls.bounded_real(ls.TransferFunction([1, -1], [1, 1]), 1)  # all-pass
    assert not ls.bounded_real(ls.TransferFunction([2, 1], [1, 1]), 2)  # reached only at infinity


def test_feedthrough_above_gamma_fails_without_an_imaginary_eigenvalue():
    found = ls.bounded_real((-1, 1, 1, 2), 1)
    assert not found
    assert_allclose(abs(found.eigenvalues.real), np.sqrt(8 / 3))
    assert "highest frequency" in repr(found)


def test_hidden_modes_no_states_and_a_zero_system():
    assert ls.bounded_real((np.diag([-1, 1]), [1, 0], [1, 0]), 2).P.shape == (1, 1)
    assert ls.bounded_real((-np.eye(2), [1, 0], [1, 0]), 2).P.shape == (2, 2)
    assert ls.bounded_real(ls.TransferFunction([2], [1]), 3).P.shape == (0, 0)
    assert not ls.bounded_real(ls.TransferFunction([2], [1]), 2)
    assert ls.bounded_real((-1, 0, 1), 1).P.item() > 0.5


def test_refusals():
    with pytest.raises(ls.LinearSystemError, match="mode at 1 is not stable"):
        ls.bounded_real((1, 1), 5)
    with pytest.raises(ls.LinearSystemError, match="gamma must be one positive"):
        ls.bounded_real((-1, 1), 0)


@pytest.mark.parametrize("time", [1e-150, 1, 1e150])
@pytest.mark.parametrize("inputs", [0, 1])
def test_the_certificate_in_any_units_of_time_and_with_no_inputs(inputs, time):
    A, B, C = np.array([[0, 1], [-2, -3]]), np.array([[0], [1]])[:, :inputs], np.array([[1, 0]])
    P = time * ls.bounded_real(ls.StateSpace(time * A, time * B, C), 3).P
    assert np.linalg.eigvalsh(P).min() > 0
    assert np.linalg.eigvalsh(A.T @ P + P @ A + C.T @ C + P @ B @ B.T @ P / 9).max() < 0
