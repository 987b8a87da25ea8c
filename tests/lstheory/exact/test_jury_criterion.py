"""Jury's verdict against the roots themselves."""

from itertools import product
from random import Random

import numpy as np
import sympy as sp

from lstheory import exact
from lstheory.exact import z
from tests.lstheory.exact.known_roots import about_the_circle


def test_the_example_of_the_notes():
    table = exact.jury([1, -1.8, 1.05, -0.2])
    assert [100 * b for b in table.rows[1]] == [-96, 159, -69]
    assert (100 * table.value).tolist() == [[-20, 105, -180, 100], [100, -180, 105, -20], [-96, 159, -69, 0]]
    assert [(100 * c.left, 100 * c.right, c.holds) for c in table.checks] == [
        (5, 0, True), (405, 0, True), (20, 100, True), (96, 69, True),
    ]  # fmt: skip
    assert table.stable
    assert "0.96 > 0.69   holds" in repr(table)


def test_polynomials_built_from_known_roots():
    random = Random(0)
    for _ in range(200):
        coefficients, stable = about_the_circle(random)
        table = exact.jury(coefficients)
        assert table.stable == stable == all(check.holds for check in table.checks), coefficients


def test_small_whole_coefficients_whose_rows_are_often_singular():
    for tail in product((-1, 0, 2), repeat=4):
        coefficients = [2, 1, *tail]
        roots = np.roots(np.array(sp.Poly(coefficients, z).sqf_part().all_coeffs(), dtype=float))
        assert exact.jury(coefficients).stable == (abs(roots).max() < 1 - 1e-9), coefficients


def test_a_pair_on_the_circle_fails_only_the_last_condition():
    table = exact.jury((z**2 - sp.sqrt(2) * z + 1) * (2 * z - 1))
    assert [check.holds for check in table.checks] == [True, True, True, False]
    assert table.checks[-1].left == table.checks[-1].right


def test_the_divided_rows_stay_whole_and_short_at_the_highest_degree():
    table = exact.jury((10 * z - 7) ** 16)
    assert table.stable
    for i, row in enumerate(table.rows[1:], 1):
        assert all(x.is_Integer and abs(x) < 10 ** (2 * i * 20) for x in row)
    assert max(map(len, repr(table).split())) < 60


def test_rounding_never_hides_which_side_is_larger():
    text = repr(exact.jury([1, 0, 1 - sp.Rational(1, 3 * 10**12)]))
    assert "≈0.99999999999967 < 1" in text
