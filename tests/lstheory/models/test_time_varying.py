"""The time-varying model and its connections."""

import operator

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
from tests.systems import random_system

RAMP = ls.TimeVaryingSystem(lambda t: -t, 1, 1)


def wobbling(seed, n, m, p, dt):
    G, H = (random_system(seed + k, n, m, p, dt, feedthrough=True) for k in (0, 10))
    return ls.TimeVaryingSystem(
        *(lambda t, name=name: getattr(G, name) + np.sin(t) * getattr(H, name) for name in "ABCD"), dt=dt
    )


def test_functions_and_constants_are_read_as_a_state_space_reads_them():
    G = ls.TimeVaryingSystem(lambda t: [[0, 1], [-t, 0]], lambda t: [0, 2 * t], [1, 0]).at(3)
    assert_array_equal(np.block([[G.A, G.B], [G.C, G.D]]), [[0, 1, 0], [-3, 0, 6], [1, 0, 0]])
    free = ls.TimeVaryingSystem(np.eye(2))
    assert (free.n_states, free.n_inputs, free.n_outputs) == (2, 0, 2)


def test_a_discrete_function_gets_the_integer_step():
    assert ls.TimeVaryingSystem(lambda k: [5, 6, 7, 8][k], dt=0.1).at(0.3).A == 8


def test_a_function_need_have_no_value_at_zero():
    assert ls.TimeVaryingSystem(lambda t: -1 / t).at(4).A == -0.25


def test_a_function_may_reuse_its_array():
    shared = np.zeros((1, 1))

    def A(t):
        shared[0, 0] = t
        return shared

    assert_array_equal(ls.TimeVaryingSystem(A).matrices(np.arange(3.0)).A.ravel(), [0, 1, 2])


@pytest.mark.parametrize("dt", [None, 0.5])
@pytest.mark.parametrize(
    "connect", [operator.add, operator.sub, operator.mul, ls.parallel, ls.cascade, ls.feedback_loop]
)
def test_connecting_commutes_with_freezing(connect, dt):
    G, H, fixed = wobbling(0, 3, 2, 2, dt), wobbling(1, 2, 2, 2, dt), random_system(2, 1, 2, 2, dt, feedthrough=True)
    for pair in ((G, H), (G, fixed), (fixed, G), (G, 3), (G, np.array([[1, 2], [3, 4]]))):
        joined, frozen = connect(*pair).at(1.5), connect(*(S.at(1.5) if hasattr(S, "at") else S for S in pair))
        for name in "ABCD":
            assert_allclose(getattr(joined, name), getattr(frozen, name), atol=1e-12)
        assert joined.dt == dt


def test_gains_and_transfer_functions_connect_from_the_left():
    lag = ls.TransferFunction(1, [1, 1])
    assert_allclose((1 - np.array([[2]]) * RAMP).at(3)(1), 1 - 2 / 4)
    assert_allclose((lag * RAMP + (lag - RAMP)).at(3)(1), 1 / 8 + 1 / 4)


def test_a_cascade_feeds_one_response_to_the_next_and_does_not_commute():
    gain, integrator = ls.TimeVaryingSystem([], [], [], lambda t: t), ls.StateSpace(0, 1)
    assert_allclose(ls.simulate(ls.cascade(gain, integrator), [0, 4], 1).y[-1], 8)
    assert_allclose(ls.simulate(ls.cascade(integrator, gain), [0, 4], 1).y[-1], 16)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.TimeVaryingSystem(lambda t: [[1, t]]), "A must be square"),
        (lambda: ls.TimeVaryingSystem(lambda: 1), "A must be a function of t"),
        (lambda: ls.TimeVaryingSystem(lambda t: np.nan), r"A\(0\) is NaN"),
        (lambda: ls.TimeVaryingSystem(lambda t: "t"), "not text"),
        (lambda: ls.TimeVaryingSystem(np.eye(2), lambda t: [1, 2, 3]), "B must have 2 rows"),
        (lambda: ls.TimeVaryingSystem(lambda t: np.eye(1 + (t > 1))).at(2), r"A\(2\) must be 1 × 1"),
        (lambda: ls.TimeVaryingSystem(lambda t: 1j * t).at(2), "complex"),
        (lambda: ls.TimeVaryingSystem(lambda k: [1, 2][k], dt=1).at(2), r"A\(2\) has no value"),
        (lambda: ls.TimeVaryingSystem(1, dt=0.1).at(0.25), "no multiple of dt"),
        (lambda: RAMP.at([1, 2]), "one number"),
        (lambda: RAMP + wobbling(0, 2, 2, 1, None), "Cannot add"),
        (lambda: RAMP * wobbling(0, 2, 1, 1, 1), "same dt"),
        (lambda: ls.feedback_loop(RAMP, wobbling(0, 2, 1, 1, 1)), "same dt"),
        (lambda: ls.feedback_loop(ls.TimeVaryingSystem(0, 1, 1, lambda t: -t)).at(1), "not well posed"),
        (lambda: ls.poles(RAMP), r"varies with time.*sys\.at\(t\)"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
