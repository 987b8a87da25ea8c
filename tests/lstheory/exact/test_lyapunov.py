"""Sylvester's test, the Lyapunov equation and the rate of a candidate, by hand."""

from itertools import product

import numpy as np
import pytest
import sympy as sp

import lstheory as ls
from lstheory.exact import k, t
from lstheory.exact.lyapunov import lyapunov_derivative, solve_lyapunov
from lstheory.exact.quadratic_forms import definiteness
from tests.lstheory.exact.oracles import CUBIC, PAIR, ROOT2, a, assert_close, assumed, b, chained, planted
from tests.lstheory.exact.readable import readable, real

x, y = sp.symbols("x y")


@pytest.mark.parametrize("signs", [signs for n in (1, 2, 3) for signs in product((-1, 0, 1), repeat=n)])
def test_a_congruence_keeps_the_kind(signs):
    present = set(signs) - {0}
    kind = {0: "zero", 2: "indefinite"}.get(len(present))
    kind = kind or f"{'positive' if 1 in present else 'negative'} {'semi' * (0 in signs)}definite"
    n = len(signs)
    for T in (sp.eye(n), sp.Matrix(n, n, lambda i, j: (i + 1) ** j)):
        assert readable(definiteness(T.T * sp.diag(*signs) * T)).value == kind


@pytest.mark.parametrize(
    ("M", "kind", "positive"),
    [
        ([[a**2 + 1, a], [a, 1]], "positive definite", True),
        ([[a, 1], [1, 0]], "indefinite", False),
        ([[a, 1], [1, b]], None, None),
        ([[a**2]], None, None),
        ([[-1, 0], [0, a]], None, False),
        ([[ROOT2, 2], [2, 2 * ROOT2]], "positive semidefinite", False),
    ],
)
def test_symbols_are_real_and_nothing_more(M, kind, positive):
    worked = readable(definiteness(M))
    assert (worked.value, worked.is_positive) == (kind, positive)


@pytest.mark.parametrize("discrete", [False, True])
@pytest.mark.parametrize(
    "A",
    [
        sp.Matrix([[-3]]),
        CUBIC,
        CUBIC / 5,
        planted(chained(PAIR, 2), chained(-2, 2)) / 3,
        planted(2, -3),
        PAIR.T * ROOT2,
    ],
)
def test_the_equation_holds_and_the_verdict_is_that_of_the_eigenvalues(A, discrete):
    worked, modes = readable(solve_lyapunov(A, discrete=discrete)), np.linalg.eigvals(real(A))
    P = worked.P
    assert ((A.T * P * A - P if discrete else A.T * P + P * A) + sp.eye(A.rows)).expand().is_zero_matrix
    assert worked.stable == all(abs(modes) < 1 if discrete else modes.real < 0)
    assert_close(real(P), ls.solve_lyapunov(real(A), np.eye(A.rows), discrete))


def test_a_solution_in_symbols():
    worked = readable(solve_lyapunov([[0, 1], [-k, -b]]))
    assert worked.stable is None
    assert assumed(worked) == {k, b}
    assert_close(real(worked.P, {k: 2, b: 3}), ls.solve_lyapunov([[0, 1], [-2, -3]], np.eye(2)))
    assert solve_lyapunov(sp.diag(1, a)).stable is False


def test_a_semidefinite_q_decides_nothing():
    assert solve_lyapunov(sp.diag(-1, -2), sp.diag(1, 0)).stable is None


@pytest.mark.parametrize(
    ("V", "f", "discrete", "rate", "kind"),
    [
        (y**2 / 2 + a * (1 - sp.cos(x)), [y, -a * sp.sin(x) - y], False, -(y**2), "negative semidefinite"),
        (x**2 + y**2, [y, -2 * x - 3 * y], False, -2 * x * y - 6 * y**2, "indefinite"),
        (x**2 + y**2, [y - x**3, -x - y**3], False, -2 * x**4 - 2 * y**4, None),
        (x**2 + y**2, [y, -x], False, 0, "zero"),
        (x**2 + y**2, [t * y - x, -t * x - y], False, -2 * x**2 - 2 * y**2, "negative definite"),
        (sp.exp(t) * x**2, [-x, 0], False, -sp.exp(t) * x**2, None),
        (abs(x) + y**2, [-x, 0], False, -x * sp.sign(x), None),
        (sp.Symbol("x", real=True) ** 2 + y**2, [-x, -y], False, -2 * x**2 - 2 * y**2, "negative definite"),
        (x**2 + 2 * y**2, [y, x / 2], True, -(x**2) / 2 - y**2, "negative definite"),
        (k * x**2, [y, x], True, (k + 1) * y**2 - k * x**2, None),
    ],
)
def test_the_rate_of_a_candidate(V, f, discrete, rate, kind):
    worked = readable(lyapunov_derivative(V, f, [x, y], discrete))
    assert (sp.expand(worked.value - rate), worked.kind) == (0, kind)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: definiteness([[1, 2], [0, 1]]), "symmetric"),
        (lambda: solve_lyapunov([[0, 1], [-1, 0]]), "add to 0"),
        (lambda: solve_lyapunov(sp.diag(2, 0.5), discrete=True), "multiply to 1"),
        (lambda: solve_lyapunov([[-1, sp.exp(2 * t)], [0, -1]]), "t stands for time"),
        (lambda: solve_lyapunov(k, discrete=True), "k stands for time"),
        (lambda: solve_lyapunov(PAIR, 1), "Q must be 2 × 2"),
        (lambda: solve_lyapunov(a * sp.eye(5)), "too large.*`solve_lyapunov`"),
        (lambda: solve_lyapunov(CUBIC + sp.diag(a, b, x), discrete=True), "fill pages"),
        (lambda: lyapunov_derivative(a, [x], [x]), "function of the states"),
        (lambda: lyapunov_derivative(t**2, [t], [t]), "stands for time"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
