"""What every function of the exact tier refuses: bad input, large problems and long workings."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import numpy as np
import pytest
import sympy as sp

from lstheory import LinearSystemError, exact
from lstheory.exact import patience, s, t
from tests.lstheory.exact.oracles import a, b, c

x = sp.Symbol("x")
OF_A_SQUARE = {
    **{
        name: getattr(exact, name)
        for name in (
            "matrix_inverse", "eigenvectors", "jordan_form", "diagonalize", "cayley_hamilton", "matrix_exponential",
            "matrix_power", "transition_matrix",
        )
    },
    "matrix_function": lambda A: exact.matrix_function(A, [1, 0]),
    "variation_of_constants": lambda A: exact.variation_of_constants(A, 1, 1),
    "transfer_function": lambda A: exact.transfer_function((A, 1)),
    "response": lambda A: exact.response((A, 1), 1),
    "discretize": lambda A: exact.discretize((A, 1), 1),
}  # fmt: skip
OF_A_MATRIX = OF_A_SQUARE | {
    name: getattr(exact, name)
    for name in ("row_reduce", "solve_linear", "four_subspaces", "gram_schmidt", "singular_value_decomposition")
}
OF_A_MATRIX |= {
    "least_squares": lambda A: exact.least_squares(A, 1),
    "minimum_norm": lambda A: exact.minimum_norm(A, 1),
}
OF_ANYTHING = OF_A_MATRIX | {
    name: getattr(exact, name)
    for name in ("partial_fractions", "inverse_laplace", "inverse_z_transform", "realize", "laplace", "z_transform")
}
OF_ANYTHING |= {
    "b": lambda value: exact.solve_linear(1, [value]),
    "f": lambda value: exact.matrix_function(1, value),
    "den": lambda value: exact.partial_fractions([1], [1, value]),
    "u": lambda value: exact.response((1, 1), [value]),
    "equilibria": lambda value: exact.equilibria(value, [x]),
    "linearize": lambda value: exact.linearize(value, {x: 0}),
}


@pytest.mark.parametrize("call", OF_ANYTHING.values(), ids=OF_ANYTHING)
def test_what_is_no_number_is_refused_and_text_is_never_evaluated(call, capsys):
    text = "print('evaluated') or 1"
    for value, cause in [
        (None, "holds None"),
        (text, "holds a str"),
        ({}, "dict"),
        (np.nan, "finite"),
        (sp.oo, "finite"),
    ]:
        with pytest.raises(LinearSystemError, match=cause):
            call(value)
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("name", OF_A_MATRIX)
def test_a_bad_matrix_is_refused(name):
    cases = [([[1, 2], [3]], "different lengths"), ([[1, "2"]], "holds a str"), (np.ones((30, 30)), "900 entries")]
    cases += [([], "empty|B must have 0 rows"), (sp.MatrixSymbol("M", 2, 2), "entry by entry")]
    if name in OF_A_SQUARE:
        cases += [([[1, 2]], "must be square"), (np.ones((2, 2, 2)), "must be a matrix")]
    if name not in ("row_reduce", "solve_linear", "matrix_inverse"):
        cases += [([[1j]], "must be real")]
    for A, cause in cases:
        with pytest.raises(LinearSystemError, match=cause):
            OF_A_MATRIX[name](A)


def test_the_name_of_a_symbol_is_never_evaluated(capsys):
    name = sp.Symbol("print('evaluated')")
    assert exact.matrix_exponential([[name]]).value[0] == sp.exp(name * t)
    assert capsys.readouterr().out == ""


def test_single_precision_is_read_as_it_was_typed():
    assert exact.matrix_inverse(np.float32(0.1)).value[0] == 10


def dense(n, *diagonal):
    return sp.Matrix(np.random.default_rng(n).integers(1, 5, (n, n))) + sp.diag(*diagonal, sp.zeros(n - len(diagonal)))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: exact.jordan_form(sp.eye(11)), "there are 11 rows.* takes 10.*`eigenstructure`"),
        (lambda: exact.transfer_function((sp.eye(11), [1] * 11)), "11 states.*`transfer_function`"),
        (lambda: exact.matrix_exponential(dense(7, a)), "is 1, and 7 rows allow none.*`matrix_exponential`"),
        (lambda: exact.matrix_power(dense(5, *sp.symbols("p:5"))), "is 5, and 5 rows allow at most 4"),
        (lambda: exact.matrix_inverse(sp.ones(6) * (a + b + c)), "36 entries hold symbols"),
        (lambda: exact.matrix_exponential(dense(6, a, b, c, x)), "fill pages"),
        (lambda: exact.row_reduce(sp.ones(17, 2)), "17 rows"),
        (lambda: exact.least_squares(sp.ones(2, 17), [1, 1]), "17 columns"),
        (lambda: exact.transfer_function((1, [[1] * 17])), "B has 17 columns"),
        (lambda: exact.matrix_inverse(10**5000), "over 4000 digits"),
        (lambda: exact.partial_fractions([1], [1] * 18), "degree 17"),
        (lambda: exact.inverse_laplace(1 / (s + 1) ** 10000), "degree 10000"),
        (lambda: exact.partial_fractions(1, (s + 1) ** 10000), "degree 10000"),
        (lambda: exact.laplace(t**1000), "degree 1000"),
        (lambda: exact.matrix_function(1, (s + 1) ** 10000), "degree 10000"),
        (lambda: exact.linearize([sum(abs(j * x + x**2) for j in range(1, 5))], {x: 0}), "4 kinks"),
    ],
)
def test_a_large_problem_is_refused_by_its_size(call, cause):
    with pytest.raises(LinearSystemError, match=f"too large to work by hand.*{cause}"):
        call()


def test_a_cart_and_pendulum_with_six_symbols_is_not_too_large():
    M, m, length, g, inertia, friction = sp.symbols("M m l g J b", positive=True)
    p, swing = inertia * (M + m) + M * m * length**2, m * length
    A = sp.Matrix(
        [
            [0, 1, 0, 0],
            [0, -(inertia + swing * length) * friction / p, swing**2 * g / p, 0],
            [0, 0, 0, 1],
            [0, -swing * friction / p, swing * g * (M + m) / p, 0],
        ]
    )
    B = sp.Matrix([0, (inertia + swing * length) / p, 0, swing / p])
    values = dict(zip((M, m, length, g, inertia, friction, s), range(2, 9), strict=True))
    found = exact.transfer_function((A, B)).value.subs(values)
    assert found == (8 * sp.eye(4) - A.subs(values)).solve(B.subs(values))


@patience.patient("numeric")
def endless(lose_one=False, inside_numpy=False):
    def spin():
        give_up = time.monotonic() + 30
        while time.monotonic() < give_up:
            pass

    if lose_one:
        with suppress(BaseException):
            spin()
    try:
        spin()
    except BaseException as interruption:
        if inside_numpy:
            raise SystemError from interruption
        raise


@pytest.fixture
def little_patience(monkeypatch):
    for name in ("MOST_SECONDS", "POLL_SECONDS"):
        monkeypatch.setattr(patience, name, 0.01)
    monkeypatch.setattr(patience, "REPEAT_SECONDS", 0.2)
    return monkeypatch


@pytest.mark.parametrize("mishap", [{}, {"lose_one": True}, {"inside_numpy": True}])
def test_the_time_limit_stops_a_working(little_patience, mishap):
    with pytest.raises(LinearSystemError, match=r"stopped after 0\.01 s.*`numeric`"):
        endless(**mishap)


def test_the_time_limit_works_in_a_second_thread(little_patience):
    with ThreadPoolExecutor(1) as pool, pytest.raises(LinearSystemError, match="stopped after"):
        pool.submit(endless).result()


def test_all_is_well_after_the_time_limit(little_patience):
    with pytest.raises(LinearSystemError, match=r"stopped after.*`discretize`"):
        exact.discretize((dense(10), [1] * 10), 1)
    little_patience.undo()
    assert exact.matrix_exponential([[2]]).value[0] == sp.exp(2 * t)
