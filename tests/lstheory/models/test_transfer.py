"""Transfer functions, and the conversions to and from state space."""

import operator

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
from lstheory import TransferFunction
from tests.coordinates import rotated
from tests.peer import peer_model
from tests.systems import random_system

S = 0.3 + 0.7j


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul])
@pytest.mark.parametrize("other", [2.5, TransferFunction([1, 0], [1, 5]), ls.StateSpace(-3, 1, 2, 1)])
def test_arithmetic_acts_on_the_values(other, operation):
    G, value = TransferFunction([1, 2], [2, 3, 4]), other(S) if callable(other) else other
    assert_allclose(operation(G, other)(S), operation((S + 2) / (2 * S**2 + 3 * S + 4), value))
    assert_allclose(operation(other, G)(S), operation(value, G(S)))


def test_only_exact_leading_zeros_are_dropped():
    G = TransferFunction([0, 2e-16, 1e-16], [1, 1], dt=5e-5)
    assert_array_equal(G.num, [2e-16, 1e-16])
    assert_allclose(ls.zeros(G), [-0.5])


@pytest.mark.parametrize(
    ("num", "den", "s", "limit"), [([1, 1], [1, 3, 2], -1, 1), ([1, 3, 0, 0], [2, 0, 0], 0, 1.5), (0, [1, 0], 0, 0)]
)
def test_the_value_at_a_cancelled_pole_is_the_limit(num, den, s, limit):
    assert TransferFunction(num, den)(s) == pytest.approx(limit)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: TransferFunction(1, [0, 0]), "cannot be zero"),
        (lambda: TransferFunction(np.eye(2), 1), "one list of coefficients"),
        (lambda: TransferFunction([1, 1], [1, 2, 1])(-1), "pole at -1"),
        (lambda: TransferFunction([1, 1, 1], [1, 0])(0), "pole at 0"),
        (lambda: TransferFunction(1, 1) + TransferFunction(1, 1, dt=1), "same dt"),
        (lambda: ls.realize(TransferFunction([1, 0], 1)), "improper"),
        (lambda: ls.realize(TransferFunction(1, 1), "tidy"), "no form 'tidy'"),
        (lambda: ls.transfer_function(random_system(0, 2, m=0)), "needs an input"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()


def test_display():
    G = TransferFunction([-1, 0, 2], [1, -0.5], dt=0.1)
    assert repr(G) == "G(z) = (-z^2 + 2) / (z - 0.5), in discrete time with dt = 0.1"
    assert G._repr_markdown_().startswith(r"$G(z) = \dfrac{-z^{2} + 2}{z - 0.5}$")


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize("feedthrough", [False, True])
@pytest.mark.parametrize("n", [1, 3, 7])
def test_conversions_match_the_peer_and_keep_the_values(n, feedthrough, dt):
    G = random_system(n, n, dt=dt, feedthrough=feedthrough)
    tf, peer = ls.transfer_function(G), control.tf(peer_model(G))
    assert_allclose(tf.num, peer.num[0][0], rtol=1e-8)
    assert_allclose(tf.den, peer.den[0][0], rtol=1e-8)
    for form in ("controller", "observer"):
        assert_allclose(ls.realize(tf, form)(S), G(S), rtol=1e-9)
        assert ls.realize(tf, form).dt == dt


def test_a_badly_scaled_motor_has_no_spurious_zeros():
    tf = ls.transfer_function(([[0, 1, 0], [0, 0, 1e4], [0, -1, -1e3]], [0, 0, 1e3], [1, 0, 0]))
    assert_allclose(tf.num, [1e7], strict=True)
    assert_allclose(tf.den, [1, 1e3, 1e4, 0])


@pytest.mark.parametrize("num", [[3.0], [1.0, 2.0], [2.0, 1.0, 5.0]])
@pytest.mark.parametrize("seed", range(5))
def test_rotation_keeps_a_high_relative_degree(seed, num):
    G = rotated(ls.realize(TransferFunction(num, np.poly([-0.3, -1, -3, -4, -6, -8]))), seed)
    assert_allclose(ls.transfer_function(G).num, num, rtol=1e-5, strict=True)


@pytest.mark.parametrize("seed", range(5))
def test_rotation_leaves_no_rounding_in_repeated_roots_at_the_origin(seed):
    for num, den in (([1.0, 2], [1.0, 1, 0, 0, 0]), ([1.0, 0, 0], [1.0, 6, 11, 6])):
        tf = ls.transfer_function(rotated(ls.realize(TransferFunction(num, den)), seed))
        assert_allclose(tf.num, num, strict=True)
        assert_allclose(tf.den, den, strict=True)


def test_a_slow_pole_beside_an_integrator_is_kept():
    den = np.poly([0, -1e-8, -1])
    assert_allclose(ls.transfer_function(ls.realize(TransferFunction(1, den))).den, den)


def test_one_channel_keeps_its_hidden_modes():
    tf = ls.transfer_function((np.diag([-1, -2]), [1, 0], [1, 1]))
    assert_allclose(tf.num, [1, 2])
    assert_allclose(tf.den, [1, 3, 2])
