"""Ranks, standard forms, companion forms and minimal realizations, by hand."""

from itertools import product

import control
import numpy as np
import pytest
import sympy as sp

import lstheory as ls
from lstheory.exact import k, s, t, z
from lstheory.exact.companion import companion_form
from lstheory.exact.decomposition import kalman_decomposition, standard_form
from lstheory.exact.krylov import controllability, observability
from lstheory.exact.minimal import common_factor, minimal_realization
from lstheory.exact.pbh import pbh_test
from tests.lstheory.exact.oracles import CUBIC, PAIR, a, assert_close, assumed, b, c, chained, numeric, planted
from tests.lstheory.exact.readable import readable, real

PARTIAL = ([[0, -1, 1], [1, -2, 1], [0, 1, -1]], [[1, 0], [1, 1], [1, 2]], [[0, 1, 0]])
STEPPER = ([[1, 1, 0], [-1, -1, 0], [0, 0, 1]], [[-1], [1], [1]], [[1, 0, 0]])
SYSTEMS = {
    "one state": ([[2]], [[3]], [[1]]),
    "B and C are 0": (PAIR, sp.zeros(2, 1), sp.zeros(1, 2)),
    "no input": (PAIR, sp.zeros(2, 0), [[1, 0]]),
    "no output": (PAIR, [[1], [0]], sp.zeros(0, 2)),
    "dependent channels": (CUBIC, [[1, 2, 0], [0, 0, 1], [0, 0, 0]], [[0, 0, 0], [1, 0, 0], [2, 0, 0]]),
    "repeated": (planted(chained(1, 2), 1), [[1], [0], [2]], [[1, 1, 0]]),
    "repeated pair": (planted(PAIR, PAIR), [[1], [0], [0], [1]], [[1, 0, 0, 0], [0, 0, 1, 1]]),
    "lost cubic": (sp.diag(CUBIC, 1), [[0], [0], [0], [1]], [[1, 0, 0, 0]]),
    "two inputs": ([[0, 1, 0], [0, 0, 1], [0, 2, -1]], [[0, 1], [1, 1], [0, 0]], [[1, 0, 0]]),
    "nilpotent": (planted(chained(0, 2), 0), [[1], [0], [0]], [[0, 1, 0]]),
    "partial": PARTIAL,
    "stepper": STEPPER,
}
every_system = pytest.mark.parametrize("G", [tuple(map(sp.Matrix, G)) for G in SYSTEMS.values()], ids=SYSTEMS)


def model(G, dt=None):
    return ls.StateSpace(*(real(M).reshape(M.shape) for M in G), dt=dt)


def krylov(A, B):
    return sp.Matrix.hstack(*(A**i * B for i in range(A.rows)))


def assert_similar(G, form):
    (A, B, C), Q, new = map(sp.Matrix, G), form.transform, form.system
    assert Q.det() != 0
    for gap in (A * Q - Q * new.A, B - Q * new.B, C * Q - new.C):
        assert not any(gap.applyfunc(sp.cancel))


def transfer(G, x=s):
    return G.C * (x * sp.eye(G.A.rows) - G.A).inv() * G.B + G.D if G.A.rows else G.D


@every_system
@pytest.mark.parametrize("dt", [None, 0.5])
def test_the_rank_tests_agree_with_the_numeric_tier(G, dt):
    for ours, theirs, weaker in [
        (controllability, ls.controllability, "to_origin"),
        (observability, ls.observability, "constructible"),
    ]:
        worked, expected = readable(ours(G, discrete=bool(dt))), theirs(model(G, dt))
        for name in ("dimension", "indices", weaker):
            assert getattr(worked, name) == getattr(expected, name)
        assert bool(worked) == bool(expected)
        basis = real(worked.basis).reshape(worked.basis.shape)
        assert_close(expected.basis @ expected.basis.T @ basis, basis)
        assert not any(worked.basis.T * worked.lost)
        assert worked.basis.row_join(worked.lost).det() != 0


@every_system
def test_the_standard_forms(G):
    for kind in ("controllable", "observable"):
        form = readable(standard_form(G, kind))
        assert_similar(G, form)
        (A, B, C, _), r = form.system, form.sizes[0]
        A, B = (A, B) if kind == "controllable" else (A.T, C.T)
        assert not any([*A[r:, :r], *B[r:, :]])
        assert krylov(A, B).rank() == r
        assert form.sizes == ls.standard_form(model(G), kind).sizes
    assert readable(kalman_decomposition(G)).sizes == ls.kalman_decomposition(model(G)).sizes


@pytest.mark.parametrize("sizes", [*list(product((0, 1), repeat=4))[1:], (2, 1, 2, 1)])
def test_planted_kalman_blocks_are_found(sizes):
    block, n = np.repeat(range(4), sizes), sum(sizes)
    allowed = np.array([[1, 0, 1, 0], [1, 1, 1, 1], [0, 0, 1, 0], [0, 0, 1, 1]])[np.ix_(block, block)]
    A = sp.Matrix(allowed * (1 - np.eye(n, dtype=int))) + sp.diag(*(7 * i**2 for i in range(n)))
    B, C, T = sp.Matrix(1 * (block < 2)), sp.Matrix(1 * (block % 2 == 0)).T, sp.Matrix(n, n, lambda i, j: 1 + min(i, j))
    G = (T * A * T.inv(), T * B, C * T.inv())
    form = readable(kalman_decomposition(G))
    assert form.sizes == sizes
    assert_similar(G, form)
    new = form.system
    assert not any(
        [*np.array(new.A)[allowed == 0], *np.array(new.B)[block > 1, 0], *np.array(new.C)[0, block % 2 == 1]]
    )
    least = readable(minimal_realization(G)).value
    assert least.A.rows == sizes[0]
    assert transfer(least, 100) == C * (100 * sp.eye(n) - A).inv() * B


@every_system
def test_pbh_agrees_with_the_numeric_tier(G):
    worked, expected = readable(pbh_test(G)), ls.pbh_test(model(G))
    assert len(worked.value) == len(expected.eigenvalues)
    for mode, *ranks in worked.value:
        i = np.argmin(abs(np.array(expected.eigenvalues) - numeric(mode)))
        assert_close(numeric(mode), expected.eigenvalues[i])
        assert ranks == [expected.controllability_ranks[i], expected.observability_ranks[i]]
        assert [mode in worked.uncontrollable, mode in worked.unobservable] == [rank < G[0].rows for rank in ranks]


@every_system
@pytest.mark.parametrize(("form", "test"), [("controller", ls.controllability), ("observer", ls.observability)])
def test_the_companion_forms_agree_with_the_numeric_tier(G, form, test):
    if not test(model(G)):
        with pytest.raises(ls.LinearSystemError, match=f"no {form} form"):
            companion_form(G, form)
        return
    worked, expected = readable(companion_form(G, form)), ls.companion_form(model(G), form)
    assert_similar(G, worked)
    assert worked.indices == expected.indices
    assert_close(real(worked.transform), expected.transform)


def test_the_worked_examples():
    form = standard_form(PARTIAL)
    assert form.transform.tolist() == [[1, 0, 0], [1, 1, 0], [1, 2, 1]]
    assert form.system.A.tolist() == [[0, 1, 1], [0, -1, 0], [0, 0, -2]]
    assert (pbh_test(PARTIAL).uncontrollable, pbh_test(PARTIAL).unobservable) == ((-2,), (-1,))
    assert transfer(minimal_realization(PARTIAL).value).tolist() == [[1 / s, 1 / s]]
    wiped = controllability(([[1, 1], [0, 0]], [1, 0]), discrete=True)
    assert (bool(wiped), wiped.to_origin) == (False, True)
    assert controllability(STEPPER, discrete=True).dimension == 2
    observer = companion_form((np.diag([-1, 1, -2]), [1, 1, 1], [1, -1, 1]), "observer").system
    assert (observer.A.tolist(), list(observer.C)) == ([[0, 0, 2], [1, 0, 1], [0, 1, -2]], [0, 0, 1])
    assert common_factor(1 - s, s**4 + 2 * s**3 - 2 * s - 1).reduced == -1 / (s + 1) ** 3


def test_symbols_name_what_they_assume():
    G = (sp.diag(a, k), sp.Matrix([1, c]), sp.Matrix([[1, 1]]))
    for function in (controllability, pbh_test, standard_form, kalman_decomposition, companion_form):
        assert assumed(readable(function(G))) == {c, a - k}
    values = {a: 2, k: -1, c: 3}
    expected = ls.companion_form(model([M.subs(values) for M in G]))
    assert_close(real(companion_form(G).transform, values), expected.transform)
    sampled = ([[sp.cos(a), sp.sin(a)], [-sp.sin(a), sp.cos(a)]], [0, 1], [1, 0])
    assert assumed(observability(sampled, discrete=True)) == {sp.sin(a)}


@pytest.mark.parametrize(
    ("G", "poles"),
    [
        (sp.ones(2, 2) / (s + 2), s + 2),
        (sp.Matrix([1 / s, 1, s, s**2, s**3]) / (s - 1) ** 4, s * (s - 1) ** 4),
        (sp.Matrix([[1 / s, 1 / s**2], [0, 1 / s]]), s**2),
        (sp.Matrix([[s / (s**2 + 1), 1], [2, (s + 1) / (2 * s + 1)]]), (s**2 + 1) * (s + sp.S.Half)),
        (sp.Matrix([[k / (t * s + 1), 1 / s]]), s * (s + 1 / t)),
        (sp.Matrix([[2, 0]]), 1),
    ],
)
def test_the_mcmillan_degree(G, poles):
    least = readable(minimal_realization(G)).value
    assert sp.expand((s * sp.eye(least.A.rows) - least.A).det() - poles) == 0
    assert not any((transfer(least) - G).applyfunc(sp.cancel))


@pytest.mark.parametrize("kind", [ls.TransferMatrix, control.tf])
def test_a_transfer_matrix_is_realized_without_rounding(kind):
    num, den = [[[1]], [[1]], [[1, 0]], [[1, 0, 0]], [[1, 0, 0, 0]]], [1, -4, 6, -4, 1]
    assert minimal_realization(kind(num, [[[*den, 0]]] + [[den]] * 4)).value.A.eigenvals() == {0: 1, 1: 4}
    sampled = minimal_realization(kind([[[1], [1]]], [[[3, 1], [3, 1]]], 0.1))
    assert sampled.value.A.tolist() == [[sp.Rational(-1, 3)]]
    assert "d(z)" in repr(sampled)


@pytest.mark.parametrize(
    ("num", "den", "common"),
    [
        (2 * (s**2 + 1) * (s + 3), 3 * (s**2 + 1) * s, s**2 + 1),
        ((z - 1) ** 3, (z - 1) ** 2, (z - 1) ** 2),
        (sp.S(2), s + 1, 1),
        (sp.S(0), 2 * s + 2, s + 1),
        ((s + a) * (s + 1), (s + a) * (s + b), s + a),
    ],
)
def test_euclids_algorithm(num, den, common):
    worked = readable(common_factor(num, den))
    assert sp.expand(worked.value - common) == sp.cancel(worked.reduced - num / den) == 0
    assert worked.coprime == (common == 1)
    assert assumed(worked) == ({b - 1} if den.has(b) else set())


@pytest.mark.parametrize(
    "function",
    [
        controllability,
        observability,
        standard_form,
        kalman_decomposition,
        companion_form,
        pbh_test,
        minimal_realization,
    ],
)
def test_what_all_of_them_refuse(function):
    dense = sp.Matrix(6, 6, lambda i, j: (i + 2) ** j % 7) + sp.diag(a, b, c, 0, 0, 0)
    for sys, discrete, cause in [
        (([[0, t], [0, 0]], [0, 1]), False, "t stands for time"),
        ((k, 1), True, "k stands for time"),
        (ls.TimeVaryingSystem(lambda time: [[time]], [[1]]), False, "time-invariant"),
        ("1/s", False, "Expected a system"),
        ((dense, [1] * 6, [1] * 6), False, f"too large.*`{function.__name__}`"),
    ]:
        with pytest.raises(ls.LinearSystemError, match=cause):
            function(sys, discrete=discrete)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: standard_form(PARTIAL, "both"), "no kind"),
        (lambda: companion_form(PARTIAL, "modal"), "no form"),
        (lambda: minimal_realization(s + 1), "improper"),
        (lambda: minimal_realization(1 / s, discrete=True), "written in s"),
        (lambda: pbh_test(ls.TransferFunction(1, 1)), "needs a state"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()


def test_the_indices_add_up_only_when_the_inputs_take_turns():
    A, B = sp.Matrix([[0, 1, 0], [0, 0, 1], [0, 2, -1]]), sp.Matrix([[0, 1], [1, 1], [0, 0]])
    alone = [sp.Matrix.hstack(b, A * b, A**2 * b).rank() for b in (B[:, 0], B[:, 1])]
    assert alone == [3, 3]
    assert sp.Matrix.hstack(B, A * B[:, 0]).det() != 0
    assert controllability((A, B)).indices == ls.controllability((A.tolist(), B.tolist())).indices == (2, 1)


def test_the_controller_form_of_section_8_hides_its_unstable_mode():
    G = ([[0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1], [1, 2, 0, -2]], [0, 0, 0, 1], [1, -1, 0, 0])
    assert (pbh_test(G).uncontrollable, pbh_test(G).unobservable) == ((), (1,))
    assert sp.cancel(transfer(minimal_realization(G).value)[0] + 1 / (s + 1) ** 3) == 0
    assert ls.observability(G).dimension == 3
