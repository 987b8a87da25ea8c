"""Pole placement by hand: its answers, its steps, what it reads and what it refuses."""

from decimal import Decimal
from fractions import Fraction

import control
import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import lstheory as ls
from lstheory.exact import Equation, ackermann, place_by_companion_form

a, b, c, s = sp.symbols("a b c s")
ROOT2 = sp.sqrt(2)
CHAIN = ([[0, 1], [0, 0]], [0, 1])
both_methods = pytest.mark.parametrize("method", [ackermann, place_by_companion_form])


def integer_pair(n, m=1, diagonal=()):
    rng = np.random.default_rng(n + m)
    A, B = sp.Matrix(rng.integers(-4, 5, (n, n))), sp.Matrix(rng.integers(1, 5, (n, m)))
    for k, entry in enumerate(diagonal):
        A[k, k] = entry
    return A, B


def assert_has_poles(pair, F, poles):
    loop = sp.Matrix(pair[0]) + sp.Matrix(pair[1]) * F
    gap = loop.charpoly(s).as_expr() - sp.prod(s - pole for pole in poles)
    assert sp.simplify(sp.expand(gap)) == 0


def shown(worked):
    return {equation.name: equation.value for step in worked.steps for equation in step.equations}


@both_methods
@pytest.mark.parametrize(
    ("pair", "poles"),
    [
        (integer_pair(1), [-3]),
        (integer_pair(4), [-2, -2, -1 + sp.I, -1 - sp.I]),
        (integer_pair(3), [a, b, c]),
        (integer_pair(3, diagonal=[sp.Rational(10**17 + 1, 10**17)]), [a, b, c]),
        (integer_pair(2, diagonal=[a, b]), [c, -1]),
        (integer_pair(2, diagonal=[ROOT2]), [-sp.sqrt(3), -1]),
        (([[0, 1], [sp.cos(a) / b, 0]], [0, c]), [-1, -2]),
        (([[0, 1], [ROOT2, a]], [0, 1]), [-1, -2]),
    ],
)
def test_the_loop_has_exactly_the_poles(method, pair, poles):
    worked = method(pair, poles)
    assert_has_poles(pair, worked.F, poles)
    assert worked.value == worked.F == -worked.K


@both_methods
def test_agrees_with_python_control(method):
    A, B = (np.array(M, dtype=float) / 10 for M in integer_pair(5))
    poles = [-0.1, -0.2, -0.2, -0.3 + 0.4j, -0.3 - 0.4j]
    assert_allclose(np.array(method((A, B), poles).K, dtype=float).ravel(), np.ravel(control.acker(A, B, poles)))


def test_a_sparse_physical_model_may_be_all_symbols():
    m, M, length, g = sp.symbols("m M l g", positive=True)
    A = [[0, 1, 0, 0], [0, 0, -m * g / M, 0], [0, 0, 0, 1], [0, 0, (M + m) * g / (M * length), 0]]
    cart = A, [0, 1 / M, 0, -1 / (M * length)]
    assert_has_poles(cart, ackermann(cart, [-a] * 4).F, [-a] * 4)


@pytest.mark.parametrize(
    "pair",
    [
        integer_pair(4, 2),
        integer_pair(5, 3),
        integer_pair(2, 3),
        integer_pair(3, 2, [a]),
        (sp.eye(2), sp.eye(2)),
        (sp.Matrix([[0, 1, 0], [0, 0, 1], [1, 2, 3]]), sp.Matrix([[0, 0, 1], [0, 0, 0], [0, 1, 0]])),
    ],
)
def test_several_inputs_and_the_steps_that_lead_there(pair):
    (A, B), poles = pair, [-1] * pair[0].rows
    worked = place_by_companion_form(pair, poles)
    assert_has_poles(pair, worked.F, poles)
    step = shown(worked)
    for gap in [
        step["Ac"] * step["P⁻¹"] - step["P⁻¹"] * A,
        step["Bc"] - step["P⁻¹"] * B,
        step["Ac + BcFc"] - step["Ac"] - step["Bc"] * step["Fc"],
        step["Fc"] * step["P⁻¹"] - worked.F,
    ]:
        assert gap.applyfunc(sp.cancel).is_zero_matrix


def test_the_steps_of_ackermanns_formula():
    A, B = integer_pair(3)
    step = shown(ackermann((A, B), [-1, -1, -1]))
    assert step["Ctrb"] == sp.Matrix.hstack(B, A * B, A * A * B)
    assert step["det Ctrb"] == step["Ctrb"].det()
    assert step["q"] * step["Ctrb"] == sp.Matrix([[0, 0, 1]])
    assert step["αd(A)"] == (A + sp.eye(3)) ** 3
    assert step["αd(s)"].all_coeffs() == step["det(sI - A - BF)"].all_coeffs() == [1, 3, 3, 1]


@pytest.mark.parametrize(
    ("poles", "K"),
    [
        ([-a + sp.I * b, -a - sp.I * b], [a**2 + b**2, 2 * a]),
        ([sp.exp(sp.I * a), sp.exp(-sp.I * a)], [1, -2 * sp.cos(a)]),
        ([sp.exp(3 * sp.I * sp.pi / 4), sp.exp(-3 * sp.I * sp.pi / 4)], [1, ROOT2]),
        ([b * (-a + sign * sp.I * sp.sqrt(1 - a**2)) for sign in (1, -1)], [b**2, 2 * a * b]),
    ],
)
def test_a_symbolic_complex_pair_gives_a_gain_written_without_j(poles, K):
    assert list(ackermann(CHAIN, poles).K) == K


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        (0.1, sp.Rational(1, 10)),
        (1 / 3, sp.Rational(1, 3)),
        (1e-20, sp.Rational(1, 10**20)),
        (np.int64(7), 7),
        (Fraction(2, 7), sp.Rational(2, 7)),
        (Decimal("0.35"), sp.Rational(7, 20)),
        (0.1 * a, a / 10),
    ],
)
def test_numbers_are_read_as_they_were_meant(given, meant):
    assert ackermann((0, 1), [given]).F[0] == meant


@pytest.mark.parametrize(
    ("coefficients", "text", "latex"),
    [
        ([1, -3, 0, -2], "s**3 - 3*s**2 - 2", "s^{3} - 3 s^{2} - 2"),
        ([1, a + b, a - b], "s**2 + (a + b)*s + a - b", r"s^{2} + \left(a + b\right)\,s + a - b"),
        ([1, -a - b, -a - b], "s**2 + (-a - b)*s - a - b", r"s^{2} + \left(- a - b\right)\,s - a - b"),
    ],
)
def test_a_polynomial_is_written_by_descending_powers(coefficients, text, latex):
    equation = Equation("p", sp.Poly(coefficients, s))
    assert (equation.text(), equation.latex()) == (f"p = {text}", f"p = {latex}")


def test_the_variable_is_z_in_discrete_time_and_never_one_of_the_symbols():
    assert "αd(z) = z**2" in repr(ackermann(ls.StateSpace(*CHAIN, dt=1), [0, 0]))
    assert r"\alpha_d(s_{1}) = s_{1} - s}$" in ackermann((0, 1), [s])._repr_markdown_()


def test_the_display_numbers_the_steps_and_writes_matrices_by_rows():
    worked = ackermann(CHAIN, [-1, -2])
    assert "Ctrb = [0  1; 1  0]" in repr(worked)
    assert all(f"**{k}.** {step.reason}" in worked._repr_markdown_() for k, step in enumerate(worked.steps, 1))


@pytest.mark.parametrize("name", ["<b>x</b>", "x$ *y* $", "x\n\ny", "x\\"])
def test_the_name_of_a_symbol_stays_inside_its_formula(name):
    latex = Equation("x", sp.Symbol(name)).latex()
    assert not set(latex) & set("<>$\n")
    assert not latex.endswith("\\")


@both_methods
def test_text_is_never_evaluated(method, capsys):
    text = "print('evaluated') or 1"
    for sys, poles in [((text, 1), [1]), ((1, [text]), [1]), ((1, 1), [text]), ((1, 1), text)]:
        with pytest.raises(ls.LinearSystemError, match="holds a str"):
            method(sys, poles)
    assert capsys.readouterr().out == ""


@both_methods
@pytest.mark.parametrize(
    ("sys", "poles", "cause"),
    [
        (CHAIN, [-1], "needs 2 poles"),
        (CHAIN, [-1, np.nan], "must be finite"),
        (CHAIN, [-1, sp.oo], "must be finite"),
        (CHAIN, [-1, sp.Float("1e400")], "must be finite"),
        (CHAIN, [-1, 1j], "unpaired"),
        (CHAIN, [-1, sp.I * a], "unpaired"),
        (CHAIN, [-1, sp.cbrt(-1)], "unpaired"),
        ((1j, 1), [-1], "must be real"),
        ((sp.cbrt(-1), 1), [-1], "must be real"),
        ((sp.Symbol("M", commutative=False), 1), [-1], "does not commute"),
        (([[0, 1], [0]], [0, 1]), [-1, -2], "different lengths"),
        (([np.eye(2), np.ones((2, 3))], [0, 1]), [-1, -2], "different lengths"),
        (([[0, 1]], [1]), [-1], "A must be square"),
        ((CHAIN[0], [1, 2, 3]), [-1, -2], "B must have 2 rows"),
        (ls.TransferFunction(1, 1), [], "nothing to place"),
        (([[-2, 0], [1, 1]], [0, 1]), [-1, -2], r"rank 1, not 2.*roots of s \+ 2"),
        (([[0, 2], [1, 0]], [ROOT2, 1]), [-1, -2], "uncontrollable"),
        ((1, sp.sin(a) ** 2 + sp.cos(a) ** 2 - 1), [-1], "uncontrollable"),
        ((1, sp.log(6) - sp.log(2) - sp.log(3)), [-1], "uncontrollable"),
        (integer_pair(11), [-1] * 11, "too large"),
        (integer_pair(7, diagonal=[a]), [-1] * 7, "too large"),
        (integer_pair(10), sp.symbols("p:10"), "too large"),
        (integer_pair(6), [a, b, c] * 2, "fill pages"),
        (integer_pair(6, diagonal=[a, b, c]), [-1] * 6, "fill pages"),
        (integer_pair(4, diagonal=[a, ROOT2]), [-1] * 4, "fill pages"),
        (integer_pair(3, diagonal=[ROOT2, sp.sqrt(3), sp.sqrt(5)]), [-1] * 3, "two different square roots"),
    ],
)
def test_refusals(method, sys, poles, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        method(sys, poles)


def test_ackermanns_formula_takes_one_input():
    with pytest.raises(ls.LinearSystemError, match="for one input"):
        ackermann(integer_pair(3, 2), [-1, -2, -3])
