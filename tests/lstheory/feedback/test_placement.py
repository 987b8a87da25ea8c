"""`place`, and what every state-feedback law offers."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests import many_digits
from tests.coordinates import with_uncontrollable
from tests.peer import peer_model
from tests.systems import random_system

SERVO = ls.plants.servo()
SPIRAL = np.array([[-1.0, 2.0], [-2.0, -1.0]])


def assert_has_poles(A, poles):
    """Compare polynomials, which stay accurate when poles repeat."""
    assert_allclose(np.poly(A), np.poly(poles).real, rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("m", [1, 2, 3])
@pytest.mark.parametrize(
    ("dt", "poles"),
    [
        (None, [-1, -2, -3 + 1j, -3 - 1j]),
        (None, [-2, -2, -2, -2]),
        (None, [-1, -1, -3, -3]),
        (None, [-2 + 1j, -2 - 1j] * 2),
        (None, -2 - 1e-9 * np.arange(4)),
        (None, [-2 + 1e-8j, -2 - 1e-8j] * 2),
        (0.1, [0.1, -0.5, 0.3 + 0.4j, 0.3 - 0.4j]),
        (0.1, [0, 0, 0, 0]),
    ],
)
def test_the_loop_has_the_poles(dt, poles, m):
    for seed in range(3):
        G = random_system(seed, 4, m, dt=dt, stable=False)
        law = ls.place(G, poles)
        assert_has_poles(G.A + G.B @ law.F, poles)
        assert_has_poles(G.A - G.B @ law.K, law.poles)
        assert law.stable


@pytest.mark.parametrize("dt", [None, 0.1])
def test_one_input_agrees_with_python_control(dt):
    G, poles = random_system(1, 5, dt=dt), [-0.1, -0.4, -0.7, -0.5 + 0.5j, -0.5 - 0.5j]
    assert_allclose(ls.place(G, poles).K, control.place(G.A, G.B, poles), rtol=1e-8)


@pytest.mark.parametrize("poles", [[-1, -2, -3, -4], [-2] * 4, [-1 + 2j, -1 - 2j] * 2])
@pytest.mark.parametrize("seed", range(3))
def test_one_input_agrees_with_exact_arithmetic(seed, poles):
    rng = np.random.default_rng(seed)
    pair = rng.integers(-5, 6, (4, 4)), rng.integers(1, 6, (4, 1))
    assert_allclose(ls.place(pair, poles).F, np.array(ls.exact.ackermann(pair, poles).F, dtype=float), rtol=1e-9)


def test_a_repeated_pole_of_a_companion_form():
    A = [[-18, -107, -210], [1, 0, 0], [0, 1, 0]]
    assert_allclose(ls.place((A, [1, 0, 0]), [-2, -3, -3]).K, [[-10, -86, -192]])


@pytest.mark.parametrize("speed", [1e-4, 1e3, 1e7])
def test_very_slow_and_very_fast_poles_of_an_integrator_chain(speed):
    law = ls.place((np.eye(3, k=1), [0, 0, 1]), [-speed] * 3)
    assert_allclose(law.K, [[speed**3, 3 * speed**2, 3 * speed]], rtol=1e-8)


def test_the_gain_follows_a_change_of_units():
    G, units, poles = random_system(2, 4), np.array([1e-6, 1, 1e6, 1e3]), np.array([-1, -2, -3, -4])
    law = ls.place((1e5 * G.A * units / units[:, None], 1e5 * G.B / units[:, None]), 1e5 * poles)
    assert_allclose(law.K / units, control.place(G.A, G.B, poles), rtol=1e-8)


@pytest.mark.parametrize("m", [1, 2])
def test_redundant_and_idle_inputs(m):
    G = random_system(3, 4, m)
    B = np.hstack([G.B, 3 * G.B[:, :1], np.zeros((4, 1))])
    assert_has_poles(G.A + B @ ls.place((G.A, B), [-1, -2, -2, -3]).F, [-1, -2, -2, -3])


@pytest.mark.parametrize("m", [1, 2])
@pytest.mark.parametrize(
    ("block", "fixed", "stable"),
    [
        (-np.eye(2), [-1, -1], True),
        (np.eye(3, k=1) - np.eye(3), [-1, -1, -1], True),
        (SPIRAL, [-1 + 2j, -1 - 2j], True),
        (np.kron(np.eye(2), SPIRAL) + np.eye(4, k=2), [-1 + 2j, -1 - 2j] * 2, True),
        (np.zeros((1, 1)), [0], False),
        (np.eye(2, k=1), [0, 0], False),
        (np.eye(3, k=1), [0, 0, 0], False),
    ],
)
def test_fixed_modes_may_be_among_the_poles(block, fixed, stable, m):
    for seed in range(3):
        G = with_uncontrollable(random_system(seed, 3, m, stable=False), block, seed)
        law = ls.place(G, [-1, *fixed, -2, -3])
        assert_has_poles(G.A + G.B @ law.F, [-1, *fixed, -2, -3])
        assert law.stable == stable


def test_a_fixed_real_mode_may_take_half_of_a_pair_that_is_real_but_for_rounding():
    assert_allclose(ls.place((np.diag([-1, 2]), [0, 1]), [-1 + 1e-7j, -1 - 1e-7j]).F, [[0, -3]], atol=1e-12)


@pytest.mark.parametrize(
    ("sys", "poles"),
    [
        (SERVO, [1, -1]),
        (SERVO, [1j, -1j]),
        (ls.StateSpace(0.5, 1, dt=1), [-2]),
        (ls.StateSpace(np.diag([1.000001, 2]), [0, 1], dt=1), [0.999999, 0]),
    ],
)
def test_a_gain_that_does_not_stabilize_says_so(sys, poles):
    law = ls.place(sys, poles)
    assert not law.stable
    assert "NOT asymptotically stable" in repr(law)


@pytest.mark.parametrize(
    ("sys", "poles", "cause"),
    [
        (SERVO, [-1], "needs a list of 2 poles"),
        (SERVO, [-1, np.nan], "NaN"),
        (SERVO, [-1, -1 + 1j], "unpaired"),
        (SERVO, ["-1", "-2"], "not text"),
        ((SERVO.A, [1, 2, 3]), [-1, -2], "B must have 2 rows"),
        ((np.diag([-2, 1]), [0, 1]), [-1, -3], "mode at -2 is uncontrollable.*Keep -2"),
        ((np.diag([2, 1]), [0, 1]), [-1, -3], "mode at 2 is uncontrollable.*No gain makes"),
        ((1e-7, 0), [-1e-7], "uncontrollable"),
        ((np.diag(np.arange(1, 21)), np.ones(20)), -np.arange(1, 21), "cannot be placed in floating point"),
    ],
)
def test_refusals(sys, poles, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.place(sys, poles)


def test_a_system_without_states_needs_only_a_reference_gain():
    law = ls.place(ls.TransferFunction(4, 1), [])
    assert law.F.shape == (1, 0)
    assert_allclose(law.reference_gain, [[0.25]])


@pytest.mark.parametrize(("m", "p"), [(1, 1), (2, 2), (3, 2)])
@pytest.mark.parametrize("dt", [None, 0.5])
def test_the_loop_tracks_a_reference(dt, m, p):
    G = random_system(4, 3, m, p, dt, stable=False, feedthrough=True)
    law, t, x0 = ls.place(G, [-0.5, -0.6, -0.7]), 0.5 * np.arange(200), [1, 0, -1]
    loop, r = law.closed_loop(law.reference_gain), np.tile(np.arange(1.0, p + 1), (len(t), 1))
    peer = peer_model(loop)
    assert_allclose(np.atleast_2d(peer.dcgain()), np.eye(p), atol=1e-9)
    run = law.simulate(t, x0, reference=r)
    assert_allclose(run.x.T, control.forced_response(peer, t, r.T, x0).states, atol=1e-8)
    assert_allclose(run.y, run.x @ G.C.T + run.u @ G.D.T, atol=1e-8)
    assert_allclose(run.y[-1], r[-1], atol=1e-8)


def test_free_motion_of_a_critically_damped_loop():
    t = np.linspace(0, 5, 11)
    run = ls.place((np.eye(2, k=1), [0, 1], [1, 0]), [-1, -1]).simulate(t, [1, 0])
    assert_allclose(run.y[:, 0], (1 + t) * np.exp(-t))
    assert_allclose(run.u[:, 0], (t - 1) * np.exp(-t), atol=1e-12)


@pytest.mark.parametrize(
    ("sys", "poles", "cause"),
    [
        (SERVO, [0, -1], "pole at s = 0"),
        (ls.StateSpace(0.5, 1, dt=1), [1], "pole at z = 1"),
        (ls.TransferFunction([1, 1, 0], [1, 0.3, 0.7]), [-1.1, -2.3], "zero at s = 0"),
        (ls.TransferFunction([1, -1], [1, 0.3, 0.7], dt=1), [0.1, 0.3], "zero at z = 1"),
        ((SERVO.A, SERVO.B), [-1, -2], "1 input cannot hold 2 outputs"),
    ],
)
def test_no_reference_gain(sys, poles, cause):
    law = ls.place(sys, poles)
    with pytest.raises(ls.LinearSystemError, match=cause):
        _ = law.reference_gain


def test_sensitive_poles_are_still_placed_and_shown_where_they_are():
    pair, poles = (np.diag(np.arange(1, 8)), np.ones(7, dtype=int)), -np.arange(7, 0, -1)
    law = ls.place(pair, poles)
    assert_allclose(law.F, np.array(ls.exact.ackermann(pair, poles).F, dtype=float), rtol=1e-9)
    assert_allclose(law.poles, poles, rtol=1e-3)


@pytest.mark.parametrize("n", [8, 9])
def test_a_right_gain_is_returned_with_the_drift_of_its_poles(n):
    A, ones, poles = np.diag(np.arange(1, n + 1)), np.ones(n, dtype=int), -np.arange(n, 0, -1)
    # For a diagonal plant, the gain is minus the residues of the wanted polynomial over the plant's.
    exact = [[-np.prod(a - poles) / np.prod([a - b for b in A.diagonal() if b != a]) for a in A.diagonal()]]
    law, dual = ls.place((A, ones), poles), ls.observer((A, ones, ones), poles)
    assert_allclose(law.F, exact, rtol=1e-9)
    assert_allclose(dual.L, -np.transpose(exact), rtol=1e-9)
    assert_allclose(law.poles, many_digits.poles(A, law.plant.B, law.F), rtol=1e-3)
    for design in (law, dual):
        assert design.drift > 1e-5
        assert "SENSITIVE" in repr(design)


def test_ordinary_poles_have_no_drift():
    law = ls.place(SERVO, [-2, -2])
    assert law.drift == 0
    assert "SENSITIVE" not in repr(law)


def test_a_slow_pole_is_checked_beside_its_own_size():
    G, poles = ls.StateSpace(np.diag([1, 1.0001, -2]), [0.3, -1.1, 0.7]), [-1e4, -1, -1e-3]
    assert_allclose(many_digits.poles(G.A, G.B, ls.place(G, poles).F), poles, rtol=1e-3)
    law = ls.place(G, [-1e7, -1, -1e-7])
    assert_allclose(many_digits.poles(G.A, G.B, law.F), [-1e7, -1, -1e-7], rtol=1e-5)
    assert "SENSITIVE" in repr(law)
    with pytest.raises(ls.LinearSystemError, match="cannot be placed in floating point"):
        ls.place(G, [-1e12, -1e11, -1e-12])


def test_a_deadbeat_loop_has_a_reference_gain():
    design = ls.place(ls.StateSpace([[0, 1], [0.16, 0.6]], [0, 1], [1, 0], dt=1), [0, 0])
    assert design.reference_gain.item() == pytest.approx(1)
