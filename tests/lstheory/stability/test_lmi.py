"""The LMI design against the notes, and against the whole inequality with Y left in it."""

import cvxpy as cp
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from lstheory.stability.lmi_program import TraceProgram
from tests.coordinates import with_uncontrollable
from tests.systems import random_system

A, B = np.array([[1, 1, 0], [0, 1, 1], [0, 0, 1]]), np.array([[0], [0], [1]])


def inequality(G, alpha, X, Y, stack):
    moved, identity = G.A @ X + G.B @ Y, np.eye(G.n_states)
    if G.discrete:
        return stack([[np.exp(-2 * alpha * G.dt) * X - identity, moved], [moved.T, X]])
    return -(moved + moved.T + 2 * alpha * X + identity)


def test_the_notes_example():
    design = ls.lmi_stabilize((A, B))
    assert np.trace(design.X) == pytest.approx(67.4071, abs=5e-5)
    printed = [[0.5937, 0.4511, 0.0937], [0.4511, 0.4538, 0.1016], [0.0937, 0.1016, 0.0441]]
    assert_allclose(design.P, printed, atol=5e-5)
    assert np.linalg.eigvals(A + B @ design.F).real.max() < 0
    assert np.linalg.norm(design.F) < np.linalg.norm([10.5098, 12.2276, 4.0915])  # the notes' gain


@pytest.mark.parametrize("dt", [None, 0.5])
@pytest.mark.parametrize(("n", "m", "alpha"), [(1, 1, 0), (3, 1, 0), (4, 2, 0.7), (3, 3, 1), (2, 3, 0.2)])
def test_the_optimum_is_that_of_the_whole_inequality(n, m, alpha, dt):
    G = random_system(n + m, n, m, dt=dt, stable=False)
    design, X, Y = ls.lmi_stabilize(G, alpha), cp.Variable((n, n), symmetric=True), cp.Variable((m, n))
    whole = cp.Problem(cp.Minimize(cp.trace(X)), [X >> np.eye(n), inequality(G, alpha, X, Y, cp.bmat) >> 0])
    assert np.trace(design.X) == pytest.approx(whole.solve(cp.CLARABEL), rel=1e-5)
    assert np.linalg.eigvalsh(inequality(G, alpha, design.X, design.Y, np.block))[0] > -1e-5
    assert_allclose(design.Y @ design.P, design.F, atol=1e-9)
    poles = np.linalg.eigvals(G.A + G.B @ design.F)
    assert abs(poles).max() < np.exp(-alpha * dt) if dt else poles.real.max() < -alpha


def test_the_units_of_the_inputs_change_only_the_gain():
    G, units = random_system(0, 4, 2, stable=False), np.array([1e-8, 1e8])
    assert_allclose(ls.lmi_stabilize((G.A, G.B * units)).F * units[:, None], ls.lmi_stabilize(G).F, rtol=1e-5)


@pytest.mark.parametrize(("speed", "alpha"), [(1e-9, 0), (1e6, 0), (1, 30)])
def test_other_units_of_time_and_a_fast_decay(speed, alpha):
    assert np.linalg.eigvals(speed * A + B @ ls.lmi_stabilize((speed * A, B), alpha).F).real.max() < -alpha


@pytest.mark.parametrize(
    ("dt", "mode", "alpha", "message"),
    [
        (None, 1, 0, "mode at 1 is uncontrollable.*not stabilizable"),
        (None, 0, 0, "mode at 0 is uncontrollable.*not stabilizable"),
        (None, -2, 2, "mode at -2 is uncontrollable.*below 2"),
        (0.5, 0.5, 1.5, "mode at 0.5 is uncontrollable.*below 1.38629"),
        (None, -2, -1, "must be 0 or more"),
    ],
)
def test_infeasibility_is_explained_without_the_solver(monkeypatch, dt, mode, alpha, message):
    monkeypatch.delattr(TraceProgram, "solve")
    with pytest.raises(ls.LinearSystemError, match=message):
        ls.lmi_stabilize(with_uncontrollable(random_system(0, 2, dt=dt), [[mode]], 0), alpha)


def test_a_wrong_answer_from_the_solver_is_not_returned(monkeypatch):
    monkeypatch.setattr(TraceProgram, "solve", lambda *_: np.eye(3))
    with pytest.raises(ls.LinearSystemError, match="none that passes"):
        ls.lmi_stabilize((A, B))


def test_no_states_and_no_useful_input():
    assert "decay rate 0" in repr(ls.lmi_stabilize(ls.TransferFunction([2], [1])))
    assert_allclose(ls.lmi_stabilize((-0.1, 0)).X, [[5]], rtol=1e-6)
