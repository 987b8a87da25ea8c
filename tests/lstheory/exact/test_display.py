"""How a working reads: its layout, its folding, and a user's names within it."""

import re

import pytest
import sympy as sp

from lstheory import exact
from lstheory.exact import Equation, k, s, t
from lstheory.exact.printing import Product, Ratio, Sum
from tests.lstheory.exact.oracles import CUBIC, a, b, chained, formulas


def test_a_short_working_is_open():
    assert "<details>" not in exact.matrix_inverse([[2]])._repr_markdown_()


@pytest.mark.parametrize(
    ("function", "closing"), [(exact.matrix_inverse, 1), (exact.four_subspaces, 4), (exact.matrix_exponential, 1)]
)
def test_a_long_working_folds_all_but_its_answer(function, closing):
    worked = function(sp.Matrix(5, 5, lambda i, j: (i + 1) ** j))
    folded, open_part = worked._repr_markdown_().split("</details>")
    count = len(worked.steps)
    assert f"Show steps 1 to {count - closing}" in folded
    assert re.findall(r"\*\*(\d+)\.\*\*", open_part) == [str(i + 1) for i in range(count - closing, count)]
    assert "<details>" not in worked.steps._repr_markdown_()


@pytest.mark.parametrize(
    ("form", "latex"),
    [
        (Product([sp.exp(-s), Ratio(-sp.S.One, s)]), r"e^{- s}\,\left(-\dfrac{1}{s}\right)"),
        (Product([sp.S(3), 2**k]), r"3 \cdot 2^{k}"),
        (Product([-sp.S.One, -a]), r"-\left(- a\right)"),
        (Product([b, Product([a + 1])]), r"b\,\left(a + 1\right)"),
        (Sum([a, Product([-sp.S.One, a + b])]), r"a - \left(a + b\right)"),
    ],
)
def test_a_product_cannot_be_misread(form, latex):
    assert Equation("", form).latex() == latex


@pytest.mark.parametrize(
    ("name", "latex"),
    [("omega_n", r"\omega_{n}"), ("x12", "x_{12}"), (r"\dot{\theta}", r"\dot{\theta}"), ("k_{12}", "k_{12}")],
)
def test_the_usual_names_are_typeset(name, latex):
    assert Equation("", sp.Symbol(name)).latex() == latex


@pytest.mark.parametrize(
    "name", ["<img src=x onerror=f()>", "x$ y $", "x}", "{x", "x\n\ny", "x\\", "x%", "`x`", r"\href{a}{b}", "x_{1}_{2}"]
)
def test_a_hostile_name_changes_nothing_around_it(name):
    def workings(name):
        x, f = sp.Symbol(name), sp.Function(name)
        return [exact.matrix_exponential([[x, 1], [0, 1]]), exact.transition_matrix(f(t), start=x)]

    for hostile, harmless in zip(workings(name), workings("w"), strict=True):
        assert re.sub(r"\$.*?\$", "", hostile._repr_markdown_()) == re.sub(r"\$.*?\$", "", harmless._repr_markdown_())
        for formula in formulas(hostile):
            assert not re.search(r"[<>%`]|\\href|\}_\{2\}", formula)
            assert formula.count("{") == formula.count("}")


def test_an_index_of_two_digits_is_one_subscript():
    assert "v_{10}" in exact.jordan_form(chained(0, 10))._repr_markdown_()
    assert "q_{10}" in exact.gram_schmidt(sp.eye(10).tolist())._repr_markdown_()


def test_numerical_roots_are_shown_to_six_digits():
    assert "λ = -0.324869, -1.46081, -4.21432" in repr(exact.eigenvectors(CUBIC))


def test_the_variable_steps_aside_for_a_symbol_of_its_name():
    assert r"\det(s_{1}I - A) = s_{1} - s" in exact.matrix_exponential([[s]])._repr_markdown_()
