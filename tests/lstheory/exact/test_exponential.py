"""e^(At), Aᵏ and other functions of a matrix by hand, against SciPy and against their own steps."""

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

from lstheory import LinearSystemError, exact
from lstheory.exact import k, s, t
from tests.lstheory.exact.oracles import (
    CUBIC,
    ONE,
    PAIR,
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

TIME = sp.Rational(7, 10)
METHODS = ["laplace", "cayley-hamilton", "jordan"]
every_structure = pytest.mark.parametrize("A", [A for A, _ in STRUCTURES.values()], ids=STRUCTURES)
some_structures = pytest.mark.parametrize("A", [planted(chained(-1, 2), PAIR), companion(1, 0, 1, 1), sp.Matrix([3])])


def assert_is_exponential(A, worked, values=()):
    values = with_named_roots(worked, values)
    assert not worked.value.has(sp.I)
    assert_close(numeric(worked.value, values | {t: TIME}), scipy.linalg.expm(numeric(A, values) * float(TIME)))


def assert_is_power(A, worked, values=()):
    values = with_named_roots(worked, values)
    assert not worked.value.has(sp.I)
    for power in (0, 1, 2, 5):
        assert_close(numeric(worked.value, values | {k: power}), np.linalg.matrix_power(numeric(A, values), power))


@every_structure
@pytest.mark.parametrize("method", METHODS)
def test_every_method_gives_the_exponential(A, method):
    assert_is_exponential(A, exact.matrix_exponential(A, method))


@every_structure
def test_powers(A):
    worked = exact.matrix_power(A)
    assert_is_power(A, worked)
    assert_close(numeric(exact.matrix_power(A, "jordan").value, {k: 3}), numeric(worked.value, {k: 3}))


@pytest.mark.parametrize("A", [[[0, 1], [-2, -3]], PAIR, [[1, 1], [1, 0]], [[0, a], [-a, 0]], sp.diag(1, 2, 2)])
def test_all_five_methods_agree_exactly(A):
    first, *others = (exact.matrix_exponential(A, method).value for method in [*METHODS, "diagonalization", "series"])
    assert all((other - first).expand().is_zero_matrix for other in others)


@pytest.mark.parametrize("A", [[[4]], sp.zeros(2), planted(chained(-2, 4)), sp.diag(PAIR, PAIR), [[a, b], [1, 2]]])
def test_the_series(A):
    assert_is_exponential(A, exact.matrix_exponential(A, "series"), {a: 3, b: -2})


@some_structures
def test_the_steps_of_the_transform(A):
    worked = exact.matrix_exponential(A)
    adjugate, fractions = shown(worked, "(sI - A)⁻¹")
    resolvent = np.linalg.inv(5 * np.eye(A.rows) - numeric(A))
    assert_close(numeric(meaning(adjugate), {s: 5}), resolvent)
    terms = [numeric(meaning(term), {s: 5}) for term in fractions.terms if hasattr(term, "factors")]
    assert_close(sum(term + term.conj() * term.imag.any() for term in terms), resolvent)
    assert_close(numeric(meaning(shown(worked, "e^(At)")[0]), {t: 1}), scipy.linalg.expm(numeric(A)))


@some_structures
def test_the_alphas_solve_the_displayed_conditions(A):
    worked = exact.matrix_exponential(A, "cayley-hamilton")
    alphas = [shown(worked, f"α{i}(t)")[0] for i in range(A.rows)]
    conditions = [line.value.forms for line in worked.steps[1].equations]
    assert len(conditions) == A.rows
    for left, right in conditions:
        left = meaning(left, {rf"\alpha_{i}": alpha for i, alpha in enumerate(alphas)})
        assert_close(numeric(left, {t: TIME}), numeric(right, {t: TIME}))
    total = sum((alpha * A**i for i, alpha in enumerate(alphas)), sp.zeros(A.rows))
    assert_close(numeric(total, {t: TIME}), numeric(worked.value, {t: TIME}))


@pytest.mark.parametrize("A", [planted(chained(0, 2), chained(PAIR, 2)), companion(1, 0, 1, 1), companion(1, a, 1, b)])
@pytest.mark.parametrize(("function", "name"), [(exact.matrix_exponential, "e^(Jt)"), (exact.matrix_power, "J^k")])
def test_the_steps_through_the_jordan_form(A, function, name):
    worked = function(A, "jordan")
    values = with_named_roots(worked, {a: 2, b: 5}) | {t: TIME, k: 3}
    T, blocks, inverse = (numeric(shown(worked, key)[0], values) for key in ("T", name, "T⁻¹"))
    assert_close(inverse @ T, np.eye(A.rows))
    assert_close(T @ blocks @ inverse, numeric(worked.value, values))


M, m, length, g, J, K, R, L = sp.symbols("M m l g J K R L", positive=True)
PHYSICAL = {
    "spring": [[0, 1], [-a, -b]],
    "double pole": [[a, 1], [0, a]],
    "rotation": [[sp.cos(a), -sp.sin(a)], [sp.sin(a), sp.cos(a)]],
    "motor": [[0, 1, 0], [0, -b / J, K / J], [0, -K / L, -R / L]],
    "cart": [[0, 1, 0, 0], [0, -b / M, -m * g / M, 0], [0, 0, 0, 1], [0, b / M / length, (M + m) * g / M / length, 0]],
}


@pytest.mark.parametrize("A", PHYSICAL.values(), ids=PHYSICAL)
def test_symbols_may_take_any_general_values(A):
    """The quadratics have complex roots at the first values, and real ones at the second."""
    exponentials, power = [exact.matrix_exponential(A, method) for method in METHODS], exact.matrix_power(A)
    constants = {M: 2, m: 1, length: 3, g: 10, J: 2, K: 3, R: 1, L: 1}
    for values in (constants | {a: 3, b: 1}, constants | {a: -2, b: 17}):
        assert_is_power(A, power, values)
        for worked in exponentials:
            assert_is_exponential(A, worked, values)


def test_the_notes_name_what_was_assumed():
    assert assumed(exact.matrix_exponential([[a, 1], [0, b]])) == {a - b}
    assert assumed(exact.matrix_exponential([[a, 1], [0, b]], "series")) == {a - b}
    assert assumed(exact.matrix_power([[a, 1], [0, a]])) == {a}
    assert assumed(exact.matrix_power([[0, 1], [-a, -b]])) == {a, a - b**2 / 4}


def test_a_defective_matrix_that_rounding_has_split_keeps_enough_digits():
    T = np.random.default_rng(0).normal(size=(4, 4))
    A = T @ (np.eye(4, k=1) - np.eye(4)) @ np.linalg.inv(T)
    worked = exact.matrix_exponential(A)
    assert_is_exponential(A, worked)
    assert any("nearly cancel" in note.reason for note in worked.notes)


def test_a_zero_in_disguise():
    A = [[1, ONE - 1], [0, 1]]
    assert all(exact.matrix_exponential(A, method).value == sp.exp(t) * sp.eye(2) for method in METHODS)


@some_structures
def test_cayley_hamilton(A):
    worked = exact.cayley_hamilton(A)
    assert worked.value == A.charpoly().all_coeffs()
    assert shown(worked, "p(A)") == [sp.zeros(A.rows)]
    names = {"I": sp.eye(A.rows), "A": A} | {f"A^{{{j}}}": A**j for j in range(A.rows)}
    assert meaning(worked.steps[-1].equations[-1].value, names) == A**A.rows


@some_structures
@pytest.mark.parametrize("f", [sp.S.Zero, sp.S(3), s**7 - a * s + 1])
def test_a_polynomial_of_a_matrix(A, f):
    worked = exact.matrix_function(A, f)
    for coefficients in (sp.Poly(f, s).all_coeffs(), worked.remainder):
        total = sum((c * A**i for i, c in enumerate(coefficients[::-1])), sp.zeros(A.rows))
        assert (total - worked.value).expand().is_zero_matrix
    p, q, r = (meaning(shown(worked, f"{name}(s)")[0]) for name in "pqr")
    assert sp.expand(p * q + r - f) == 0


@pytest.mark.parametrize("A", [planted(chained(4, 2), 1), planted(chained(-PAIR, 2)), -CUBIC, -companion(1, 2, 3, 1)])
@pytest.mark.parametrize(
    ("f", "peer"),
    [
        (sp.sqrt(s), scipy.linalg.sqrtm),
        (1 / s, np.linalg.inv),
        (sp.cos(s), scipy.linalg.cosm),
        (sp.exp(sp.I * s), lambda A: scipy.linalg.expm(1j * A)),
    ],
)
def test_other_functions_of_a_matrix(A, f, peer):
    worked = exact.matrix_function(A, f)
    assert_close(numeric(worked.value), peer(numeric(A)))
    assert f.has(sp.I) or not worked.value.has(sp.I)


def test_a_function_of_a_matrix_in_symbols():
    A = [[0, 1], [-a, -b]]
    for values in ({a: 3, b: 1}, {a: 1, b: 3}):
        assert_is_exponential(A, exact.matrix_function(A, sp.exp(s * t)), values)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: exact.matrix_exponential([[t]]), "holds t"),
        (lambda: exact.matrix_power([[sp.Symbol("k", positive=True)]]), "holds k"),
        (lambda: exact.matrix_exponential([[1]], "pade"), 'no method.*"laplace"'),
        (lambda: exact.matrix_exponential([[1]], None), "no method"),
        (lambda: exact.matrix_power([[1]], "series"), 'no method.*"z-transform"'),
        (lambda: exact.matrix_exponential(CUBIC, "series"), "no pattern"),
        (lambda: exact.matrix_exponential([[1, 1], [0, 1]], "diagonalization"), "not diagonalizable"),
        (lambda: exact.matrix_function([[0, 1], [0, 0]], sp.sqrt(s)), "no value at the eigenvalue 0"),
        (lambda: exact.matrix_function([[0]], 1 / s), "no value at the eigenvalue 0"),
        (lambda: exact.matrix_function([[1]], sp.exp(a)), "in terms of s"),
        (lambda: exact.matrix_function([[1]], sp.exp), "not a function"),
        (lambda: exact.matrix_function(PAIR, sp.Abs(s)), "not analytic"),
        (lambda: exact.matrix_function([[1]], [s, 1]), "cannot hold s"),
        (lambda: exact.matrix_function([[1]], []), "at least one"),
        (lambda: exact.matrix_function([[s]], [1]), "holds the symbol s"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(LinearSystemError, match=cause):
        call()
