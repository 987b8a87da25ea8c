"""Reading answers, and allowing for their rounding."""

from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp

import lstheory as ls
from lstheory import exercises
from lstheory.exact import t, t0
from lstheory.exercises.answer import Answer
from lstheory.exercises.forms import Choice, Formula, Matrix, Number, Parts, Polynomial, Roots, System, Vector, Vectors

TIMES = np.array([0.0, 0.7, 1.9])


@pytest.mark.parametrize(
    "third", [Fraction(1, 3), sp.Rational(1, 3), 1 / 3, 0.3333, Decimal("0.3333"), [[sp.Float(0.3333)]]]
)
def test_a_third_in_any_form(third):
    assert Answer(Number(), third).equals(1 / 3)


@pytest.mark.parametrize("other", [0.333, 0.3334, Fraction(3333, 10000), 0])
def test_what_does_not_round_from_a_third(other):
    assert not Answer(Number(), other).equals(1 / 3)


@pytest.mark.parametrize("scale", [1e-20, 1, 1e20])
def test_rounding_favours_no_scale(scale):
    def off_the_line(v):
        return 3 * v[0] - v[1]

    assert Answer(Vector(2), [0.3333 * scale, 1.0 * scale]).equals(0, of=off_the_line)
    assert not Answer(Vector(2), [0.335 * scale, 1.0 * scale]).equals(0, of=off_the_line)


def test_rounding_makes_no_rank_and_exact_numbers_lose_none():
    assert Answer(Vectors(3), [[1, 3, 0], [0.3333, 1.0, 0]]).rank() == 1
    assert Answer(Vectors(3), [[100000, 1, 0], [100001, 1, 1]]).rank() == 2
    assert Answer(Vectors(3), [[0, 0, 0]]).rank() == 0


def test_a_list_holds_vectors_and_a_matrix_holds_columns():
    rows = [[1, 2], [3, 4]]
    assert Answer(Vectors(2), rows).equals(np.transpose(rows))
    assert Answer(Vectors(2), sp.Matrix(rows)).equals(rows)
    assert Answer(Vectors(2), [sp.Matrix([1, 2]), sp.Matrix([3, 4])]).equals(np.transpose(rows))


def test_roots_come_in_any_order_and_polynomials_in_two_forms():
    x = sp.Symbol("s", positive=True)
    for form, answer in ((Roots(), {-1 - 1j, sp.I - 1}), (Polynomial(), (x + 1) ** 2 + 1), (Polynomial(), [1, 2, 2])):
        assert Answer(form, answer).equals([1, 2, 2])


def test_a_formula_is_known_by_its_values():
    form, own = Formula(t=TIMES, t0=TIMES / 2), sp.Symbol("t", positive=True)
    for formula in (sp.exp(t0 - t) / 3, 0.3333 * sp.exp(sp.Symbol("t0")) * (sp.cosh(own) - sp.sinh(own))):
        assert Answer(form, formula).equals(np.exp(-TIMES / 2) / 3)
    assert not Answer(form, 0.334 * sp.exp(t0 - t)).equals(np.exp(-TIMES / 2) / 3)


def test_a_system_from_its_matrices_or_a_model():
    for system in ((-1, 1, 2), [[[-1]], [1], [2], 0], ls.StateSpace(-1, 1, 2)):
        assert Answer(System(), system).equals(1, of=lambda G: G(1))


@pytest.mark.parametrize(
    ("form", "answer", "cause"),
    [
        (Matrix(2, 2), [1, 2, 3, 4], "a list of 4"),
        (Matrix(2, 3), np.ones((3, 2)), "3 × 2"),
        (Vector(2), [1, 1j], "should be real"),
        (Vectors(3), [[1, 2]], "have 2"),
        (Formula(t=TIMES), sp.Symbol("k"), "may hold only t"),
        (Formula(t=TIMES), 1 / t, "infinite"),
        (Formula(t=TIMES), "t", "the text “t”"),
        (Choice("yes", "no"), "maybe", "the text “maybe”"),
        (System(), ([[0, 1], [0, 0]], [1], [1, 0]), "B should be 2 × 1"),
        (System(), ls.StateSpace(0, 1, dt=1), "dt = None"),
        (Parts(J=Matrix(2, 2), T=Number()), (np.eye(2), [1, 2]), "T should be one number"),
    ],
)
def test_what_cannot_be_read_is_named(form, answer, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        Answer(form, answer)


def test_a_name_or_a_variant_that_is_wrong_is_refused():
    with pytest.raises(ls.LinearSystemError, match="Did you mean 'elimination'"):
        exercises.get("eliminaton")
    with pytest.raises(ls.LinearSystemError, match="whole number"):
        exercises.get("elimination", 1.5)


def test_too_few_digits_are_told_apart_from_a_wrong_answer():
    problem = exercises.get("elimination")
    x = np.array(problem.solution().value, dtype=float)
    assert "significant digits" in problem.check(1.002 * x).message
    assert "significant digits" not in problem.check(2 * x).message


def test_a_huge_part_excuses_no_error_in_another_and_a_zero_may_hold_rounding():
    form = Parts(a=Number(), b=Number())
    assert not Answer(form, (1, 10**20))[0].equals(2)
    assert Answer(form, (1e-16, 3))[0].equals(0)
