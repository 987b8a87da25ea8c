"""Eigenvectors and Jordan forms by hand, on matrices whose structure was planted."""

import numpy as np
import pytest
import sympy as sp

from lstheory import LinearSystemError, exact
from tests.lstheory.exact.oracles import (
    CUBIC,
    ONE,
    ROOT2,
    STRUCTURES,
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

every_structure = pytest.mark.parametrize(("A", "sizes"), STRUCTURES.values(), ids=STRUCTURES)


def assert_is_similarity(A, worked, values=()):
    A, T, J = (numeric(M, values) for M in (A, worked.T, worked.J))
    assert_close(A @ T, T @ J)
    assert np.linalg.cond(T) < 1e8


@every_structure
def test_the_planted_blocks_are_found(A, sizes):
    worked = exact.jordan_form(A)
    assert_is_similarity(A, worked)
    assert sorted((size for _, size in worked.blocks), reverse=True) == sizes
    assert sp.diag(*(sp.Matrix.jordan_block(size, value) for value, size in worked.blocks)) == worked.J
    assert worked.diagonalizable == (max(sizes) == 1)
    expanded, factored = shown(worked, "det(sI - A)")[0].forms
    for form in (expanded, factored):
        assert_close(numeric(meaning(form), {exact.s: 3}), np.linalg.det(3 * np.eye(sum(sizes)) - numeric(A)))


@every_structure
def test_the_real_form_holds_no_j(A, sizes):
    worked = exact.jordan_form(A, real=True)
    assert_is_similarity(A, worked)
    assert not sp.Tuple(worked.J, worked.T).has(sp.I)


@every_structure
def test_eigenvectors_and_multiplicities(A, sizes):
    found = exact.eigenvectors(A).value
    assert (sum(e.algebraic for e in found), sum(e.geometric for e in found)) == (sum(sizes), len(sizes))
    for value, _, geometric, vectors in found:
        assert_close(numeric(A) @ numeric(vectors), numeric(value) * numeric(vectors))
        assert np.linalg.matrix_rank(numeric(vectors)) == geometric
    assert np.diff([abs(numeric(e.value)) for e in found]).min(initial=0) > -1e-14


def test_the_steps_of_a_chain():
    A = planted(chained(2, 3), 2)
    worked, N = exact.jordan_form(A), A - 2 * sp.eye(4)
    assert shown(worked, "A - λ I") == [N]
    assert [shown(worked, f"dim ker N^{j}") for j in (1, 2, 3)] == [[4 - (N**j).rank()] for j in (1, 2, 3)]
    (first,), (second,), (third,) = (shown(worked, f"v{j}") for j in (1, 2, 3))
    assert (N * third, N * second, N * first) == (second, first, sp.zeros(4, 1))
    assert worked.T[:, :3] == sp.Matrix.hstack(first, second, third)


def test_the_hard_case_of_an_irreducible_cubic():
    worked = exact.jordan_form(CUBIC)
    assert_close(numeric(worked.J.diagonal()), [[-0.32486912943335394, -1.4608111271891109, -4.214319743377535]], 1e-14)
    assert "given numerically" in worked.notes[0].reason


@pytest.mark.parametrize("coefficients", [(1, 0, 3, 0, 1), (1, 0, 0, 0, 1), (1, 0, -10, 0, 1), (1, 4, 9, 10, 5)])
def test_a_quadratic_in_the_square_has_closed_forms(coefficients):
    worked = exact.jordan_form(companion(*coefficients))
    assert not worked.notes
    assert [sp.expand(sp.Poly(coefficients, a).as_expr().subs(a, value)) for value, _ in worked.blocks] == [0] * 4


def test_two_masses_have_the_golden_frequencies():
    found = {sp.expand(e.value / sp.I) for e in exact.eigenvectors(companion(1, 0, 3, 0, 1)).value}
    assert found == {sign * (sp.sqrt(5) + one) / 2 for sign in (1, -1) for one in (1, -1)}


@pytest.mark.parametrize(
    "A", [[[a, 1], [0, b]], [[a, b], [0, a]], [[0, 1], [-a, -b]], companion(1, a, 1, b), [[ROOT2, 1], [0, a]]]
)
@pytest.mark.parametrize("real", [False, True])
def test_a_form_in_symbols_holds_when_values_are_put_in(A, real):
    worked = exact.jordan_form(A, real)
    for values in ({a: 3, b: 1}, {a: -2, b: 5}):
        assert_is_similarity(A, worked, with_named_roots(worked, values))


def test_the_notes_name_where_the_structure_changes():
    assert assumed(exact.jordan_form([[a, 1], [0, b]])) == {a - b}
    assert assumed(exact.jordan_form([[a, b], [0, a]])) == {b}
    assert assumed(exact.jordan_form([[0, 1], [-a, -b]])) >= {a - b**2 / 4}


@pytest.mark.parametrize(
    "A",
    [
        [[0, 1], [-2 * a**2, -2 * ROOT2 * a]],
        [[0, 1], [-a, -2 * sp.sqrt(a)]],
        companion(1, -3 * sp.sqrt(a), 3 * a, -a * sp.sqrt(a)),
        [[sp.log(6), 1], [0, sp.log(2) + sp.log(3)]],
    ],
)
def test_a_double_root_in_disguise_is_refused_and_not_split(A):
    with pytest.raises(LinearSystemError, match="related in a way"):
        exact.jordan_form(A)


def test_ones_and_zeros_in_disguise():
    assert exact.jordan_form([[ONE, 1], [0, 1]]).blocks == ((1, 2),)
    assert exact.jordan_form([[1, ONE - 1], [0, 1]]).diagonalizable


def test_diagonalize():
    assert_is_similarity(CUBIC, exact.diagonalize(CUBIC))
    with pytest.raises(LinearSystemError, match="eigenvalue -1 has multiplicity 2, but only 1 independent"):
        exact.diagonalize([[-1, 1], [0, -1]])


def test_roots_that_the_working_precision_cannot_part_are_refused():
    with pytest.raises(LinearSystemError, match="too close together"):
        exact.eigenvectors(companion(1, 1, 1, sp.Rational(1, 10**190)))


def test_a_rational_function_of_a_rational_matrix_holds_no_roots():
    A = sp.Matrix([[1, 1], [1, 0]])
    assert exact.matrix_function(A, 1 / exact.s).value == A.inv()
