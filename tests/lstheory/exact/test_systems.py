"""Transfer functions, responses, realizations and sampling by hand."""

import numpy as np
import pytest
import scipy.signal
import sympy as sp
from scipy.integrate import solve_ivp

import lstheory as ls
from lstheory import LinearSystemError, exact
from lstheory.exact import k, s, t, unit_step, z
from tests.lstheory.exact.oracles import (
    CUBIC,
    PAIR,
    a,
    assert_close,
    assumed,
    b,
    chained,
    companion,
    meaning,
    numeric,
    planted,
    shown,
    with_named_roots,
)

VALUES = {a: 3, b: 2}
SYSTEMS = {
    "feedthrough": ([[-1]], [[2]], [[3]], [[4]]),
    "resonant": ([[0, 1], [-1, 0]], [[0], [1]], [[1, 0]], [[0]]),
    "singular": (planted(chained(0, 2), PAIR), [[1], [0], [2], [1]], [[1, 1, 0, 0]], [[0]]),
    "two by two": (CUBIC, [[1, 0], [0, 1], [1, 1]], [[1, 0, 0], [0, 1, 2]], [[0, 1], [0, 0]]),
    "symbols": ([[0, 1], [-a, -b]], [[0], [a]], [[1, 0]], [[0]]),
    "named roots": (companion(1, a, b, 1), [[0], [0], [1]], [[1, 0, 0]], [[0]]),
}
every_system = pytest.mark.parametrize("sys", SYSTEMS.values(), ids=SYSTEMS)


def arrays(sys, values=VALUES):
    return [numeric(M, values) for M in sys]


def gain(sys, x, values=VALUES):
    A, B, C, D = arrays(sys, values)
    return C @ np.linalg.solve(x * np.eye(len(A)) - A, B) + D


@every_system
def test_the_transfer_function(sys):
    assert_close(numeric(exact.transfer_function(sys).value, VALUES | {s: 4}), gain(sys, 4))
    assert_close(numeric(exact.transfer_function(sys, discrete=True).value, VALUES | {z: 4}), gain(sys, 4))


def test_a_hidden_mode_cancels():
    assert exact.transfer_function(([[-1, 0], [0, 1]], [1, 0], [1, 1])).value == 1 / (s + 1)


@every_system
def test_the_response_solves_the_differential_equation(sys):
    A, B, C, D = (M.real for M in arrays(sys))
    u, x0 = [sp.sin(t) + unit_step(t - 1), sp.exp(-t)][: B.shape[1]], np.arange(1, len(A) + 1)
    worked, f = exact.response(sys, u, x0), sp.lambdify(t, u, "math")
    for part, start, share in ((worked.value, x0, 1), (worked.zero_input, x0, 0), (worked.zero_state, 0 * x0, 1)):
        run = solve_ivp(lambda time, x, c=share: A @ x + c * B @ f(time), (0, 2), start, rtol=1e-11, atol=1e-12)
        found = numeric(part, with_named_roots(worked, VALUES) | {t: 2}).ravel()
        assert_close(found, C @ run.y[:, -1] + share * D @ f(2), 1e-8)
    assert not worked.value.has(sp.I)


@every_system
def test_the_response_solves_the_recurrence(sys):
    A, B, C, D = arrays(sys)
    u, x = [k + unit_step(k - 2), sp.KroneckerDelta(k, 1)][: B.shape[1]], np.arange(1, len(A) + 1)
    worked = exact.response(sys, u, x, discrete=True)
    values = with_named_roots(worked, VALUES)
    for j in range(5):
        now = numeric(u, {k: j}).ravel()
        assert_close(numeric(worked.value, values | {k: j}).ravel(), C @ x + D @ now)
        x = A @ x + B @ now


def test_a_model_says_whether_time_is_discrete():
    assert exact.response(ls.StateSpace(0.5, 1, dt=0.1), x0=1).value == sp.S.Half**k
    assert exact.response(ls.TransferFunction([1], [3, 1]), 1).value == 1 - sp.exp(-t / 3)
    assert exact.response((-1, 1)).value == 0


@every_system
def test_sampling_agrees_with_scipy(sys):
    worked = exact.discretize(sys, 0.3)
    expected = scipy.signal.cont2discrete([M.real for M in arrays(sys)], 0.3)[:4]
    for found, M in zip(arrays(worked.value, with_named_roots(worked, VALUES)), expected, strict=True):
        assert_close(found, M)


@pytest.mark.parametrize("form", ["controller", "observer", "modal"])
@pytest.mark.parametrize(
    ("num", "den"),
    [
        (2 * s + 1, 3 * s + 1),
        (s**3 + 2, s**2 * (s + 1)),
        (s**2 + 3, (s**2 + 2 * s + 5) ** 2),
        (s, s**3 + s + 1),
        (s + a, b * s**2 + a),
    ],
)
def test_a_realization_has_the_transfer_function(num, den, form):
    worked = exact.realize(num, den, form)
    assert_close(gain(worked.value, 4), numeric(num / den, VALUES | {s: 4}))
    assert worked.value.A.rows == sp.degree(den, s)
    assert not sp.Tuple(*worked.value).has(sp.I)
    for rest in shown(worked, "G(s) - D"):
        assert sp.cancel(meaning(rest) + worked.value.D[0] - num / den) == 0


def test_the_hard_case_of_a_defective_modal_form():
    A, B, C, D = exact.realize(([[-1, 1], [0, -1]], [0, 1], [1, 0]), form="modal").value
    assert [M.tolist() for M in (A, B, C, D)] == [[[-1, 1], [0, -1]], [[0], [1]], [[1, 0]], [[0]]]


def test_only_the_modal_form_cancels():
    assert [exact.realize([1, 1], [1, 3, 2], form).value.A.rows for form in ("controller", "modal")] == [2, 1]


def test_the_notes_name_what_was_assumed():
    assert assumed(exact.response((-a, 1), sp.exp(-b * t))) == {a - b}
    assert assumed(exact.discretize((-a, 1), 1)) == {a}
    assert assumed(exact.realize([1], [a, 1])) == {a}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: exact.transfer_function((s, 1)), "holds s"),
        (lambda: exact.transfer_function((t, 1)), "holds t"),
        (lambda: exact.transfer_function(ls.TransferFunction(1, 1)), "needs a state"),
        (lambda: exact.transfer_function(ls.StateSpace(1, 1), discrete=True), "continuous time"),
        (lambda: exact.response((k, 1), 1, discrete=True), "holds k"),
        (lambda: exact.response((1, 1), [1, 2]), "one signal for each input"),
        (lambda: exact.response((1, 1), x0=[1, 2]), "one entry for each state"),
        (lambda: exact.response((1, 1), t, discrete=True), "function of k"),
        (lambda: exact.response((sp.diag(companion(1, 0, 1, a), companion(1, 0, 2, a)), [1] * 6), 1), "Several"),
        (lambda: exact.realize([1, 0, 0], [1, 1]), "improper"),
        (lambda: exact.realize([1], [2]), "constant"),
        (lambda: exact.realize([1, 1], [1, 1], "modal"), "constant"),
        (lambda: exact.realize([1], [1, 1], "balanced"), "no form"),
        (lambda: exact.discretize((1, 1), 0), "positive"),
        (lambda: exact.discretize((1, 1), None), "holds None"),
        (lambda: exact.discretize(ls.StateSpace(1, 1, dt=1), 1), "already"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(LinearSystemError, match=cause):
        call()
