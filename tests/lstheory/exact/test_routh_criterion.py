"""Routh's counts against the roots themselves."""

from itertools import product
from random import Random

import numpy as np
import pytest
import sympy as sp

from lstheory import exact
from lstheory.exact import s
from tests.lstheory.exact.known_roots import about_the_axis

k, k1, k2, k3 = sp.symbols("k k1 k2 k3")


def counts(table):
    return table.left, table.axis, table.right, table.repeated_on_axis


def counted_from_roots(coefficients):
    """Without repeated factors, small whole coefficients leave no doubt about a root's side."""
    sides, repeated = [], False
    for factor, power in sp.Poly(coefficients, s).sqf_list()[1]:
        found = list(np.sign(np.roots(np.array(factor.all_coeffs(), dtype=float)).real.round(9)))
        sides, repeated = sides + found * power, repeated or (power > 1 and 0 in found)
    return sides.count(-1), sides.count(0), sides.count(1), repeated


def test_polynomials_built_from_known_roots():
    random = Random(0)
    for _ in range(300):
        coefficients, expected = about_the_axis(random)
        table = exact.routh(coefficients)
        assert counts(table) == expected, coefficients
        assert table.stable == (expected[0] == len(coefficients) - 1) == all(table.conditions)


@pytest.mark.parametrize("factor", [1, s**2 + 1])
def test_sparse_polynomials_whose_pivots_vanish(factor):
    for tail in product((-1, 0, 1), repeat=4):
        p = sp.Poly([1, 0, *tail], s) * sp.Poly(factor, s)
        table = exact.routh(p)
        assert counts(table) == counted_from_roots(p.all_coeffs()), p
        symmetric = sp.gcd(p, p.compose(sp.Poly(-s, s))).monic().as_expr()
        assert (*table.auxiliary, 1)[0] == symmetric, p


@pytest.mark.parametrize(
    ("given", "expected", "auxiliary"),
    [
        ([1, 1, -6, 0, 1, 1, -6], (3, 0, 3, False), (s**4 + 1,)),
        ([1, 1, 3, 3, 3, 2, 1], (2, 2, 2, False), (s**2 + 1,)),
        ((s**2 + 1) ** 2 * (s + 1), (1, 4, 0, True), (s**4 + 2 * s**2 + 1, s**2 + 1)),
        ((s**2 - 1) ** 2 * s, (2, 1, 2, False), (s**5 - 2 * s**3 + s, s**2 - 1)),
        ([1, 1, 0, 0], (1, 2, 0, True), (s**2, s)),
        ([0, 0, -2, -3], (1, 0, 0, False), ()),
        ([-4], (0, 0, 0, False), ()),
        ([1, 0.1, 0.3, 0.03], (1, 2, 0, False), (s**2 + sp.Rational(3, 10),)),
        ([1, sp.sqrt(2), sp.sqrt(3), sp.sqrt(6)], (1, 2, 0, False), (s**2 + sp.sqrt(3),)),
        ((s - sp.pi) * (s**2 + sp.E), (0, 2, 1, False), (s**2 + sp.E,)),
        ([1, 1, sp.sin(1) ** 2 + sp.cos(1) ** 2, 1], (1, 2, 0, False), (s**2 + 1,)),
    ],
)
def test_special_cases(given, expected, auxiliary):
    table = exact.routh(given)
    assert (counts(table), table.auxiliary) == (expected, auxiliary)


def test_the_example_of_the_notes():
    closed = sp.Matrix([[1, 1, 0], [0, 1, 1], [k1, k2, 1 + k3]])
    p = (s * sp.eye(3) - closed).det()
    table = exact.routh(p)
    assert list(table.value[:2, :]) == [1, 3 - k2 + 2 * k3, -3 - k3, -1 - k1 + k2 - k3]
    assert (table.stable, table.left, table.stable_range) == (None, None, None)
    assert [c.subs(k3, -4) for c in table.conditions] == [True, k1 - 2 * k2 - 8 > 0, 3 - k1 + k2 > 0]
    chosen = exact.routh(p.subs({k1: -5, k2: -7, k3: -4}))
    assert (chosen.stable, chosen.first_column) == (True, (1, 1, 1, 1))
    assert "s^3 | 1   2\n     s^2 | 1   1\n     s^1 | 1\n     s^0 | 1" in repr(chosen)
    assert r"s^{3} & 1 & 2" in chosen._repr_markdown_()


def test_assumptions_decide_what_they_can():
    m, b, c = sp.symbols("m b c", positive=True)
    assert counts(exact.routh([m, b, c])) == (2, 0, 0, False)
    assert counts(exact.routh([m, 0, c])) == (0, 2, 0, False)
    assert counts(exact.routh([m, -b, c])) == (0, 0, 2, False)
    assert exact.routh([1, k**2 - k + 1, 1]).stable is True
    assert exact.routh([m, b, c, 1]).conditions == (b * c - m > 0,)


@pytest.mark.parametrize("coefficients", [[1, 0, k, 1], [1, -1, k1, k2], [1, k, -k], [1, k1, k2, k1 * k2]])
def test_never_stable_whatever_the_symbols(coefficients):
    table = exact.routh(coefficients)
    assert (table.stable, table.conditions, table.right) == (False, (False,), None)


def test_the_steps_say_what_was_done_about_a_zero():
    text = repr(exact.routh([1, 1, -6, 0, 1, 1, -6]))
    assert text.index("A'(s) = -24*s**3") < text.index("q(s) = 1 - s**2") < text.index("right = 3")
