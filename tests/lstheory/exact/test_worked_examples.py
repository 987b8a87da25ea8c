"""The worked examples of chapters 1 and 2 that are exact."""

import pytest
import sympy as sp
from numpy.testing import assert_allclose
from sympy import Matrix, Rational, cos, exp, sin

from lstheory import exact
from lstheory.exact import k, k0, s, t

SADDLE = [[4, -5], [2, -3]]


def test_elimination():
    assert list(exact.solve_linear([[2, 1, 1], [4, 1, 0], [-2, 2, 1]], [1, -2, 7]).value) == [-1, 2, 1]


def test_rank_kernel_and_the_condition_on_b():
    A = [[1, 3, 3, 2], [2, 6, 9, 5], [-1, -3, 3, 0]]
    subspaces, (b1, b2, b3) = exact.four_subspaces(A), sp.symbols("b1:4")
    assert subspaces.rank == 2
    assert subspaces.kernel.T.tolist() == [[-3, 1, 0, 0], [-1, 0, Rational(-1, 3), 1]]
    assert exact.solve_linear(A).conditions == (5 * b1 - 2 * b2 + b3,)


def test_the_modes_of_a_saddle():
    assert [(e.value, list(e.vectors)) for e in exact.eigenvectors(SADDLE).value] == [(-1, [1, 1]), (2, [5, 2])]
    motion = exact.matrix_exponential(SADDLE).value * Matrix([8, 5])
    assert motion == 3 * exp(-t) * Matrix([1, 1]) + exp(2 * t) * Matrix([5, 2])


def test_one_jordan_block_for_each_eigenvector_and_not_for_each_eigenvalue():
    assert exact.jordan_form([[2, 0, 1], [0, 2, 0], [0, 0, 2]]).blocks == ((2, 2), (2, 1))


def test_a_polynomial_by_its_remainder():
    worked = exact.matrix_function([[3, 1], [1, 2]], s**4 + 3 * s**3 + 2 * s**2 + s + 1)
    assert (worked.remainder, worked.value.tolist()) == ([146, -184], [[254, 146], [146, 108]])


def test_the_transform_of_a_damped_cosine_with_a_phase():
    value = exact.laplace(exp(-3 * t) * cos(5 * t + sp.pi / 6)).value
    offset = sp.simplify(value * (s**2 + 6 * s + 34) / (sp.sqrt(3) / 2) - s)
    assert float(offset) == pytest.approx(0.1132, abs=5e-5)


def test_the_step_response_from_an_initial_state():
    sys = (SADDLE, [1, 0], [0.5, 1])
    assert sp.cancel(exact.transfer_function(sys).value - (s + 7) / (2 * (s - 2) * (s + 1))) == 0
    assert exact.response(sys, 1, [2, 1]).value == Rational(-7, 4) + 9 * exp(2 * t) / 4 + 3 * exp(-t) / 2


def test_a_recurrence_with_a_late_step():
    y = exact.response((-1 / 3, 1), exact.unit_step(k - 1), discrete=True).value
    assert [y.subs(k, j) for j in range(6)] == [0, 0, 1, Rational(2, 3), Rational(7, 9), Rational(20, 27)]


def test_the_inverted_pendulum():
    angle, rate, torque, g, length, m, b = sp.symbols("theta omega u g l m b")
    f = [rate, g / length * sin(angle) + (torque - b * rate) / (m * length**2)]
    A, B, _, _ = exact.linearize(f, {angle: 0, rate: 0}, {torque: 0}).value
    assert A.tolist() == [[0, 1], [g / length, -b / (m * length**2)]]
    assert list(B) == [0, 1 / (m * length**2)]


def test_the_motor_model():
    num, den = [-20, 1900, 10000], [1, 130.5, 3065, 1500]
    poles, _, residues = zip(*exact.partial_fractions(num, den).terms, strict=True)
    assert poles == (Rational(-1, 2), -30, -100)
    assert_allclose([float(c) for c in residues], [3.0815, 31.477, -54.558], rtol=2e-5)
    A, B, C, _ = exact.realize(num, den, "observer").value
    assert A.tolist() == [[0, 0, -1500], [1, 0, -3065], [0, 1, Rational(-261, 2)]]
    assert (list(B), list(C)) == ([10000, 1900, -20], [0, 0, 1])


@pytest.mark.parametrize("method", ["series", "laplace", "cayley-hamilton", "jordan"])
@pytest.mark.parametrize(
    ("A", "expected"),
    [
        ([[0, 1], [-2, -3]], Matrix([[2, 1], [-2, -1]]) * exp(-t) + Matrix([[-1, -1], [2, 2]]) * exp(-2 * t)),
        ([[0, 1], [-1, 0]], Matrix([[cos(t), sin(t)], [-sin(t), cos(t)]])),
        ([[-1, 1], [-1, 1]], Matrix([[1 - t, t], [-t, 1 + t]])),
    ],
)
def test_matrix_exponentials(A, expected, method):
    assert exact.matrix_exponential(A, method).value == expected


def test_a_transition_matrix_in_discrete_time():
    Phi = exact.transition_matrix([[1, k + 1], [0, 1]], discrete=True).value
    assert Phi.expand() == Matrix([[1, (k * (k + 1) - k0 * (k0 + 1)) / 2], [0, 1]]).expand()
