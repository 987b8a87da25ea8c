"""The conditions on symbols against the roots at random values, and what both tests refuse."""

from random import Random

import numpy as np
import pytest
import sympy as sp

import lstheory as ls
from lstheory import exact
from lstheory.exact import s, z

a, b, k = sp.symbols("a b k")
HALF = sp.S.Half


@pytest.mark.parametrize(
    ("method", "coefficients"),
    [
        ("routh", [a, b, k, a]),
        ("routh", [1, k, k]),
        ("routh", [k, k, 3 * k, 1, k / 4]),
        ("routh", [-1, a, -3, b, -1]),
        ("routh", [1, a / b, 1 / k]),
        ("routh", [1, k, k**2, k + 1, 1, k / 7]),
        ("routh", [1, sp.sqrt(2), k, 1]),
        ("routh", [1, 2 + sp.cos(a), k, 1]),
        ("jury", [k, 1]),
        ("jury", [a, b, k]),
        ("jury", [k, 1, HALF, HALF**3]),
        ("jury", [-4, a, b, 1, k]),
        ("jury", [2 * k, 1, -1, 1, HALF, 1]),
        ("jury", [5, 1, k, 0, a, 1, 1]),
        ("jury", [1, 1 / k, HALF]),
    ],
)
def test_the_conditions_hold_just_where_the_roots_are_stable(method, coefficients):
    table, random, seen = getattr(exact, method)(coefficients), Random(1), set()
    assert table.stable is None
    assert all(isinstance(c, sp.StrictGreaterThan) and sp.denom(sp.together(c.lhs)) == 1 for c in table.conditions)
    values, margins = (sp.lambdify([a, b, k], x) for x in (coefficients, [c.lhs for c in table.conditions]))
    for trial in range(300):
        point = [random.uniform(-4, 4) for _ in range(3)]
        roots = np.roots(values(*point))
        stable = bool(roots.real.max() < 0 if method == "routh" else abs(roots).max() < 1)
        assert (min(margins(*point)) > 0) == stable, point
        if table.stable_range is not None and trial < 20:
            assert (point[2] in table.stable_range) == stable, point
        seen.add(stable)
    assert seen == {True, False}


def test_one_symbol_is_solved_for():
    assert exact.routh(s * (s + 1) * (s + 2) + k).stable_range == sp.Interval.open(0, 6)
    assert "0 < k < 6" in repr(exact.routh(s * (s + 1) * (s + 2) + k))
    assert exact.routh([1, k, k, 2]).stable_range == sp.Interval.open(sp.sqrt(2), sp.oo)
    assert exact.routh([1, (k - 1) ** 2, 1]).stable_range == sp.Reals - sp.FiniteSet(1)
    assert exact.routh([1, 1 / k**2, 1]).stable_range == sp.Reals - sp.FiniteSet(0)
    assert exact.jury([k, 1]).stable_range == sp.Reals - sp.Interval(-1, 1)
    assert exact.jury([1, sp.Symbol("g", nonnegative=True)]).stable_range == sp.Interval.Ropen(0, 1)


def test_a_leading_coefficient_that_may_vanish_is_noted():
    assert "degree drops" in repr(exact.routh([k, 1, 1]))
    assert not exact.routh([k**2 + 1, 1, 1]).notes


@pytest.mark.parametrize(("method", "x", "other"), [("routh", s, z), ("jury", z, s)])
def test_refusals_name_the_cause(method, x, other):
    for given, cause in [
        ([], "one list"),
        ([[1, 2], [3, 4]], "one list"),
        ([0, 0], "zero polynomial"),
        ([1, 1j], "real coefficients"),
        ([1, np.nan], "finite"),
        ("s + 1", "holds a str"),
        ([1, x], "cannot hold"),
        (1 / (x + 1), "not a polynomial"),
        (other + 1, "time, use"),
        (ls.TransferFunction([1], [1, 1]), "not a model"),
        ([1] * 18, "degree 17"),
        ((x + 1) ** 10000, "degree 10000"),
        (x**9 + k, "with symbols has degree 9"),
    ]:
        with pytest.raises(ls.LinearSystemError, match=cause):
            getattr(exact, method)(given)


def test_a_table_that_would_fill_pages_is_refused():
    with pytest.raises(ls.LinearSystemError, match="fill pages"):
        exact.jury(sp.symbols("a:7"))


def test_the_name_of_a_symbol_stays_text():
    assert "<b>" not in exact.routh([1, sp.Symbol("$<b>"), 1])._repr_markdown_()
