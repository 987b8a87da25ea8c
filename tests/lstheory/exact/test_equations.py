"""Elimination by hand, and what is built on it: solutions, inverses, subspaces, best fits and orthogonal bases."""

import numpy as np
import pytest
import sympy as sp

from lstheory import LinearSystemError, exact
from lstheory.exact.printing import Tableau
from tests.lstheory.exact.oracles import ONE, ROOT2, a, assert_close, assumed, b, c, meaning, numeric, shown


def of_rank(rows, columns, rank):
    rng = np.random.default_rng(rows + 10 * columns)
    return sp.Matrix(rng.integers(-3, 4, (rows, rank)) @ rng.integers(-3, 4, (rank, columns)))


MATRICES = [
    sp.Matrix([[5]]),
    sp.zeros(2, 3),
    sp.eye(2),
    sp.Matrix([[0, 0, 1], [0, 2, 3], [0, 4, 1]]),
    sp.Matrix([[ROOT2, 2], [1, ROOT2]]),
    of_rank(4, 4, 4),
    of_rank(3, 5, 2),
    of_rank(5, 3, 2),
    of_rank(6, 6, 4),
]
every_matrix = pytest.mark.parametrize("A", MATRICES)


def is_zero(M):
    return not any(sp.Matrix(M).applyfunc(sp.simplify))


def replayed(worked, M):
    """Carry out each displayed row operation, and check it against the tableau that is displayed beside it."""
    M = sp.Matrix(M)
    for step in worked.steps:
        if len(step.equations) == 2 and isinstance(step.equations[1].value, Tableau) and "R" in step.equations[0].name:
            move, after = step.equations
            rows = {f"R_{{{i + 1}}}": M[i, :] for i in range(M.rows)}
            if move.relation == r"\leftrightarrow":
                M.row_swap(list(rows).index(move.typeset_name), list(rows).index(move.value.typeset))
            else:
                M[list(rows).index(move.typeset_name), :] = meaning(move.value, rows)
            assert is_zero(M - after.value.matrix)
    return M


@pytest.mark.parametrize("A", [*MATRICES, sp.Matrix([[a, 1], [1, b]]), sp.Matrix([[sp.I, 1], [1, -sp.I]])])
@pytest.mark.parametrize("reduced", [False, True])
def test_each_tableau_follows_from_the_one_before(A, reduced):
    worked, (rref, pivots) = exact.row_reduce(A, reduced), A.rref(simplify=True)
    assert is_zero(replayed(worked, A) - worked.value)
    assert is_zero(worked.P * A - worked.value)
    assert worked.P.det() != 0
    assert (worked.pivots, worked.rank) == (pivots, len(pivots))
    assert is_zero(worked.value - rref) if reduced else worked.value.is_echelon


def test_a_matrix_in_echelon_form_needs_no_operation():
    assert "No row operation is needed" in repr(exact.row_reduce(sp.eye(2)))
    assert "no pivot" in repr(exact.row_reduce([[0, 0]]))


@pytest.mark.parametrize("A", [of_rank(4, 4, 4), sp.Matrix([[0, a], [b, c]]), sp.Matrix([[sp.I, 1], [a, 2]])])
def test_the_inverse_and_its_steps(A):
    worked = exact.matrix_inverse(A)
    assert is_zero(A * worked.value - sp.eye(A.rows))
    assert is_zero(replayed(worked, A.row_join(sp.eye(A.rows))) - sp.eye(A.rows).row_join(worked.value))


@every_matrix
def test_the_complete_solution(A):
    right = A * sp.Matrix(range(1, A.cols + 1))
    worked = exact.solve_linear(A, right)
    assert is_zero(A * worked.value - right)
    assert len(worked.value.free_symbols) == worked.kernel.rank() == A.cols - A.rank()
    assert worked.solutions == ("one" if A.rank() == A.cols else "many")
    assert replayed(worked, A.row_join(right))[:, :-1].is_echelon
    x = dict(zip(sp.symbols(f"x1:{A.cols + 1}"), worked.value, strict=True))
    for step in (step for step in worked.steps if "Substitute back" in step.reason):
        for unknown, formula, result in (line.value.forms for line in step.equations):
            assert is_zero([meaning(formula).xreplace(x) - result, x[unknown] - result])


@every_matrix
def test_the_conditions_on_b_describe_the_range(A):
    conditions = sp.Matrix(exact.solve_linear(A).conditions)
    assert len(conditions) == A.rows - A.rank()
    if conditions:
        rows = conditions.jacobian(sp.symbols(f"b1:{A.rows + 1}"))
        assert is_zero(rows * A)
        assert rows.rank() == len(conditions)


@pytest.mark.parametrize("last", [3, sp.exp(a) + 2])
def test_no_solution(last):
    worked = exact.solve_linear([[1, 1], [2, 2]], [1, last])
    assert (worked.solutions, worked.value, worked.particular) == ("none", None, None)


@every_matrix
def test_the_four_subspaces(A):
    worked, rank = exact.four_subspaces(A), A.rank()
    assert [basis.cols for basis in worked.value] == [rank, A.cols - rank, rank, A.rows - rank]
    assert is_zero(A * worked.kernel)
    assert is_zero(A.T * worked.left_kernel)
    for span, complement in ((worked.range, worked.left_kernel), (worked.row_space, worked.kernel)):
        assert is_zero(span.T * complement)
        assert span.row_join(complement).det() != 0


@every_matrix
def test_best_answers_are_those_of_the_pseudoinverse(A):
    right, pseudoinverse = sp.Matrix([i * i + 1 for i in range(A.rows)]), np.linalg.pinv(numeric(A), rtol=1e-10)
    fit = exact.least_squares(A, right)
    assert_close(numeric(fit.value), pseudoinverse @ numeric(right))
    assert is_zero(fit.projection + fit.residual - right)
    assert is_zero(A.T * fit.residual)
    assert_close(numeric(exact.minimum_norm(A, fit.projection).value), pseudoinverse @ numeric(right))


def test_least_squares_takes_a_long_table():
    assert list(exact.least_squares([[1, i] for i in range(50)], [2 + 3 * i for i in range(50)]).value) == [2, 3]


@every_matrix
def test_gram_schmidt_is_the_qr_factorization(A):
    Q = sp.Matrix.hstack(sp.zeros(A.cols, 0), *exact.gram_schmidt(A.tolist()).value)
    assert Q.cols == A.rank()
    assert is_zero(Q.T * Q - sp.eye(Q.cols))
    assert is_zero(A * Q * Q.T - A)
    assert (A * Q).T.expand().is_echelon


def test_gram_schmidt_turns_powers_into_legendre_polynomials():
    t = exact.t
    worked = exact.gram_schmidt([1, t, 2 * t + 1, t**2, t**3], (-1, 1))
    assert is_zero([q - sp.sqrt(n + sp.S.Half) * sp.legendre(n, t) for n, q in enumerate(worked.value)])
    assert len(worked.value) == 4
    assert "Nothing is left of vector 3" in repr(worked)


def test_the_steps_of_gram_schmidt():
    given = [sp.Matrix(v) for v in ([0, 0], [1, 1], [1, 3])]
    worked = exact.gram_schmidt(given)
    (first,), (second,) = shown(worked, "w1"), shown(worked, "w2")
    assert meaning(second, {"v_{3}": given[2], "w_{1}": first.forms[1]}) == second.forms[1]
    assert [step.reason for step in worked.steps[:2]] == ["Vector 1 is zero.", "Keep vector 2."]


@pytest.mark.parametrize("A", [M for M in MATRICES if any(M)] + [sp.Matrix([[1, 1], [1, -1]]), np.pi * np.eye(2, 3)])
def test_the_singular_value_decomposition(A):
    worked = exact.singular_value_decomposition(A)
    U, sigma, V = numeric(worked.U), numeric(worked.value).ravel(), numeric(worked.V)
    assert_close(sigma, np.linalg.svdvals(numeric(A))[: np.linalg.matrix_rank(numeric(A))])
    assert_close(U * sigma @ V.T, numeric(A))
    assert_close(np.array([U.T @ U, V.T @ V]), [np.eye(len(sigma))] * 2)


def test_singular_values_that_nearly_tie_are_in_order():
    large = 1 + sp.Rational(1, 10**15)
    assert exact.singular_value_decomposition(sp.diag(1, large)).value == [large, 1]


def test_the_notes_name_what_was_assumed():
    assert assumed(exact.matrix_inverse([[a, 1], [1, b]])) == {a * b - 1}
    assert assumed(exact.four_subspaces([[1, 1], [1, a]])) == {a - 1}
    assert assumed(exact.gram_schmidt([[1, 0], [1, a]])) == {a}
    assert not exact.matrix_inverse([[sp.Symbol("m", positive=True)]]).notes


@pytest.mark.parametrize(
    ("A", "rank"),
    [
        ([[ONE, 1], [1, 1]], 1),
        ([[ROOT2 * a, 2], [a, ROOT2]], 1),
        ([[sp.sqrt(a), a], [1, sp.sqrt(a)]], 1),
        ([[sp.log(6), sp.log(2) + sp.log(3)], [1, 1]], 1),
        ([[sp.Abs(a), a], [1, 1]], 2),
        ([[sp.sqrt(a**2), a], [1, 1]], 2),
        ([[sp.floor(a)]], 1),
    ],
)
def test_a_zero_in_disguise_is_seen_and_none_is_imagined(A, rank):
    assert exact.row_reduce(A).rank == rank


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: exact.matrix_inverse([[1, 2], [2, 4]]), "rank is 1, not 2"),
        (lambda: exact.matrix_inverse(ONE - 1), "rank is 0"),
        (lambda: exact.solve_linear(sp.eye(2), [1, 2, 3]), "b must be 2 × 1"),
        (lambda: exact.minimum_norm([[1], [1]], [0, 1]), "not in the range"),
        (lambda: exact.singular_value_decomposition([[a]]), "has symbols"),
        (lambda: exact.singular_value_decomposition([[0]]), "is zero"),
        (lambda: exact.gram_schmidt([1], (1, 0)), "run forwards"),
        (lambda: exact.gram_schmidt([1], (0, exact.t)), "fixed ends"),
        (lambda: exact.gram_schmidt([], (0, 1)), "empty"),
        (lambda: exact.gram_schmidt([1 / exact.t], (0, 1)), "infinite"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(LinearSystemError, match=cause):
        call()
