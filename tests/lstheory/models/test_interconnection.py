"""Parallel, cascade and feedback connections."""

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tests.peer import peer_model
from tests.systems import random_system

S = 0.3 + 0.7j
LAG = ls.StateSpace(-1, 1, 1)
WIDE = random_system(0, 2, m=2)


@pytest.fixture(params=[None, 0.1])
def pair(request):
    return [random_system(n, n, m, p, request.param, feedthrough=True) for n, m, p in [(3, 2, 3), (2, 3, 2)]]


def test_sums_and_products_act_on_the_transfer_matrices(pair):
    G, H = pair
    K = np.arange(6.0).reshape(2, 3)
    assert_allclose(ls.cascade(G, H)(S), H(S) @ G(S))
    assert_allclose(ls.parallel(H, H * G * H)(S), H(S) + H(S) @ G(S) @ H(S))
    assert_allclose((K - 2 * H)(S), K - 2 * H(S))
    assert_allclose((K * G - 1)(S), K @ G(S) - np.eye(2))
    assert_allclose((G * H).A, control.series(peer_model(H), peer_model(G)).A)


@pytest.mark.parametrize("sign", [-1, 1])
def test_feedback_solves_the_loop_and_matches_the_peer(pair, sign):
    G, H = pair
    loop, peer = ls.feedback_loop(G, H, sign), control.feedback(peer_model(G), peer_model(H), sign)
    assert_allclose(loop(S), G(S) @ (np.eye(2) + sign * H(S) @ loop(S)))
    for name in "ABCD":
        assert_allclose(getattr(loop, name), getattr(peer, name))
    assert loop.dt == G.dt


@pytest.mark.parametrize("gain", [2, [[2]], control.tf(2, 1)])
def test_a_constant_gain_fits_a_discrete_loop(gain):
    assert_allclose(ls.feedback_loop(ls.StateSpace(0.5, 1, 1, dt=0.1), gain).A, [[-1.5]])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: LAG + WIDE, "Cannot add"),
        (lambda: WIDE * LAG, "G1 acts first and has 1 output"),
        (lambda: LAG * ls.StateSpace(1, 1, dt=1), "same dt"),
        (lambda: LAG + control.tf(1, [1, 1]), "convert it first"),
        (lambda: ls.feedback_loop(WIDE, LAG), "return path"),
        (lambda: ls.feedback_loop((-1, 1, 1, 1 / 49), 49, sign=1), "not well posed"),
        (lambda: ls.feedback_loop(LAG, 1, sign=0), "sign must be"),
        (lambda: ls.feedback_loop(LAG, 1, sign=np.ones(2)), "sign must be"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
