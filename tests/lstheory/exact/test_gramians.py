"""Gramians, steering and the initial state, by hand."""

import numpy as np
import pytest
import sympy as sp
from scipy.integrate import solve_ivp

import lstheory as ls
from lstheory.exact import k, t, t0, unit_step
from lstheory.exact.gramians import gramian
from lstheory.exact.steering import initial_state, steer
from lstheory.exact.window import KINDS
from tests.lstheory.exact.oracles import CUBIC, PAIR, a, assert_close, assumed, b, chained, planted
from tests.lstheory.exact.readable import readable, real

t1, tau, alpha = sp.symbols("t_1 tau alpha")
MASS = ([[0, 1], [0, 0]], [[0], [1]], [[1, 0]])
VARYING = ([[-1, sp.exp(2 * t)], [0, -1]], [[sp.exp(-t)], [0]], [[1, t]])
STEPPER = ([[1, 1, 0], [-1, -1, 0], [0, 0, 1]], [[-1], [1], [1]], [[1, 0, 0]])
IN_K = ([[1, k], [0, 2]], [[k, 0], [1, 1]], [[1, k]])
every_kind = pytest.mark.parametrize("kind", KINDS)


def model(G, dt=None):
    matrices, time = [sp.Matrix(M) for M in G], k if dt else t
    if not sp.Tuple(*matrices).has(time):
        return ls.StateSpace(*(real(M).reshape(M.shape) for M in matrices), dt=dt)
    return ls.TimeVaryingSystem(*(sp.lambdify(time, M) for M in matrices), dt=dt)


def assert_same(worked, expected, values=()):
    assert_close(real(readable(worked).W, values), expected.W, 1e-8)
    assert (worked.rank, bool(worked)) == (expected.rank, bool(expected))


@every_kind
@pytest.mark.parametrize(
    "G",
    [
        ([[-2]], [[3]], [[0]]),
        (PAIR, [[1], [0]], [[0, 1]]),
        (chained(-1, 2), [[1, 2], [0, 0]], [[1, 0]]),
        (MASS[0], sp.zeros(2, 0), sp.zeros(0, 2)),
        VARYING,
        ([[-1 / t]], [[t]], [[1]]),
    ],
)
def test_a_continuous_gramian_agrees_with_the_numeric_tier(G, kind):
    assert_same(gramian(G, kind, 0.5, start=1), ls.gramian(model(G), kind, 0.5, start=1))


def test_irrational_modes_and_a_switch():
    G = (CUBIC, [[1], [0], [0]], [[1, 0, 0]])
    assert_same(gramian(G, "reachability", 1), ls.gramian(model(G), "reachability", 1))
    assert gramian((0, unit_step(t - 1)), "reachability", 3).W[0] == 2


@every_kind
@pytest.mark.parametrize("steps", [1, 4])
def test_a_discrete_gramian_agrees_with_the_numeric_tier(kind, steps):
    assert_same(gramian(IN_K, kind, steps, -1, discrete=True), ls.gramian(model(IN_K, 1), kind, steps, -1))
    G = model((CUBIC, [[1], [0], [0]], [[0, 1, 1]]), dt=0.1)
    assert_same(gramian(G, kind, steps * 0.1, 3 * 0.1), ls.gramian(G, kind, steps * 0.1, 3 * 0.1))


@every_kind
@pytest.mark.parametrize("dt", [None, 0.5])
@pytest.mark.parametrize("A", [PAIR, -PAIR, PAIR / 4, sp.diag(-0.5, 2), sp.diag(-2, -2), sp.diag(0, 1)])
def test_the_same_gramians_exist_over_all_time(A, dt, kind):
    G = model((A, [[1], [0]], [[1, 1]]), dt)
    try:
        expected = ls.gramian(G, kind)
    except ls.LinearSystemError:
        with pytest.raises(ls.LinearSystemError, match="finite `horizon`"):
            gramian(G, kind)
    else:
        assert_same(gramian(G, kind), expected)


@pytest.mark.parametrize("name", [tau, t, k, t1])
def test_the_horizon_may_have_any_name(name):
    worked = readable(gramian(MASS, "reachability", name))
    assert worked.W.tolist() == [[name**3 / 3, name**2 / 2], [name**2 / 2, name]]
    assert "positive" in worked.notes[-1].reason
    assert gramian((0, t), "reachability", name).W[0] == name**3 / 3


def test_symbols_name_what_they_assume():
    G = ([[0, 1], [-k, -b]], [[0], [tau]], [[1, 0]])
    values, worked = {k: 2, b: 3, tau: 5}, gramian(G, "reachability")
    assert_same(worked, ls.gramian(([[0, 1], [-2, -3]], [0, 5]), "reachability"), values)
    assert assumed(worked) == {k, b, tau}
    assert "asymptotically stable" in worked.notes[-1].reason
    assert_same(worked := gramian((a, tau), "reachability", 2), ls.gramian((-1, 5), "reachability", 2), {a: -1, tau: 5})
    assert assumed(worked) == {a, tau}
    assert assumed(gramian((sp.zeros(2), [1, a * t]), "reachability", 1)) == {a}


def test_the_worked_examples():
    assert list(gramian(VARYING, "reachability", t1 - t0, t0).W) == [(t1 - t0) * sp.exp(-2 * t1), 0, 0, 0]
    assert steer(VARYING, [alpha, 0], t1 - t0, start=t0).value[0] == alpha * sp.exp(t1) / (t1 - t0)
    worked = readable(steer(STEPPER, [-2, 2, 4], 3, discrete=True))
    assert (list(worked.value), worked.free) == ([alpha, 2 - alpha, 2], (alpha,))
    assert steer(MASS, [1, 0], tau).energy == 12 / tau**3


@pytest.mark.parametrize(
    ("G", "target", "x0"),
    [
        (([[1]], [[2]], [[1]]), [1], [3]),
        (([[0, 1], [-2, -3]], [[0], [1]], [[1, 0]]), [1, 0], [0, 1]),
        (([[0, 1], [-1, 0]], [[0, 0], [1, 2]], [[1, 0]]), [1, 0], [1, 1]),
        ((chained(0, 4), [[0], [0], [0], [1]], sp.eye(4)), [1, 0, 0, 0], [0, 1, 0, 0]),
        (([[0, t], [0, 0]], [[0], [1]], [[1, 0]]), [1, 2], [0, 1]),
        (VARYING, [2, 0], [1, 0]),
    ],
)
def test_the_continuous_input_arrives_with_the_least_energy(G, target, x0):
    worked = readable(steer(G, target, 2, x0, start=1))
    A, B, u = (sp.lambdify(t, sp.Matrix(M)) for M in (*G[:2], worked.value))
    path = solve_ivp(lambda time, x: A(time) @ x + (B(time) @ u(time))[:, 0], (1, 3), x0, rtol=1e-11, atol=1e-12)
    assert_close(path.y[:, -1], np.array(target), 1e-8)
    assert_close(real(worked.energy), ls.steer(model(G), target, 2, x0, start=1).energy, 1e-8)


@pytest.mark.parametrize(
    ("G", "target", "x0"),
    [(IN_K, [1, 2], [3, a]), (STEPPER, [0, 0, 0], [alpha, a, 1]), (([[b]], [[tau]], [[1]]), [alpha], [1])],
)
def test_every_discrete_input_arrives(G, target, x0):
    worked, x = readable(steer(G, target, 3, x0, start=2, discrete=True)), sp.Matrix(x0)
    for i in range(3):
        x = sp.Matrix(G[0]).subs(k, i + 2) * x + sp.Matrix(G[1]).subs(k, i + 2) * worked.value[i, :].T
    assert list(x.applyfunc(sp.cancel)) == target
    assert alpha not in worked.free or not sp.Tuple(*target, *x0).has(alpha)
    assert worked.value.reshape(len(worked.value), 1).jacobian(worked.free).rank() == len(worked.free)


def test_a_sample_time_means_what_it_does_in_the_numeric_tier():
    G = model(STEPPER, dt=0.1)
    worked, expected = steer(G, [-2, 2, 4], 3 * 0.1, start=0.2), ls.steer(G, [-2, 2, 4], 3 * 0.1, start=0.2)
    assert_close(real(worked.energy), expected.energy)
    assert [line.name for line in worked.steps[-1].equations] == ["u(2)", "u(3)", "u(4)"]


def test_the_initial_state_is_recovered():
    G, u, x, y = (*IN_K, [[1, 2]]), sp.Matrix([[1, 0], [b, 2], [0, 1]]), sp.Matrix([a, 3]), []
    for i in range(3):
        A, B, C, D = (sp.Matrix(M).subs(k, i) for M in G)
        y.append((C * x + D * u[i, :].T)[0])
        x = A * x + B * u[i, :].T
    assert list(readable(initial_state(G, y, u, discrete=True)).value) == [a, 3]
    sampled = ls.StateSpace([[1, 1], [0, 1]], [0, 1], [1, 0], dt=0.1)
    assert list(initial_state(sampled, [2, 5, 9], [1, 1, 0]).value) == [2, 3]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gramian(MASS, "energy"), "no kind"),
        (lambda: gramian(MASS, "reachability", -1), "must be positive"),
        (lambda: gramian(MASS, "reachability", 1.5, discrete=True), "whole numbers"),
        (lambda: gramian(model(MASS, 0.5), "reachability", a), "whole numbers"),
        (lambda: gramian(MASS, "reachability", 21, discrete=True), "too large.*`gramian`"),
        (lambda: gramian(VARYING, "reachability"), "needs a `horizon`"),
        (lambda: gramian(model(VARYING), "reachability", 1), "tuple of matrices"),
        (lambda: gramian(STEPPER, "controllability", 2, discrete=True), "A is singular"),
        (lambda: gramian((0, 1 / (t - 1)), "reachability", 2), "no finite value at the time 1"),
        (lambda: gramian((1, 1 / (k - 1)), "reachability", 2, discrete=True), "no finite value at the time 1"),
        (lambda: gramian((0, unit_step(t - 5)), "reachability", a), "switch"),
        (lambda: gramian((planted(PAIR, 2 * PAIR, 3 * PAIR), [1] * 6), "reachability", 1), "fill pages.*`gramian`"),
        (lambda: steer((planted(-1, -2, -3), [1] * 3), [1] * 3, 1), "fill pages.*`steer`"),
        (lambda: steer(STEPPER, [1, 0, 0], 3, discrete=True), r"part \[1/2; 1/2; 0\]"),
        (lambda: steer(VARYING, [0, 1], 1), r"part \[0; 1\]"),
        (lambda: steer((1, 0), 1, 1), "cannot be reached"),
        (lambda: steer((PAIR, sp.zeros(2, 0)), [1, 0], 1), "needs an input"),
        (lambda: steer(MASS, [sp.Symbol("t", real=True), 0], 1), "stands for time"),
        (lambda: initial_state(MASS, [1, 2]), "discrete=True"),
        (lambda: initial_state(MASS, [], discrete=True), "empty"),
        (lambda: initial_state(MASS, [1], discrete=True), r"multiple of \[0; 1\]"),
        (lambda: initial_state(MASS, [1, 2, 3], discrete=True), "No state gives"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
