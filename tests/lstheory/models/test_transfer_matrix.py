"""Transfer matrices: reading them, their minimal and block companion realizations, and the way back."""

import operator

import control
import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
from tests.coordinates import badly_scaled, rotated
from tests.peer import assert_same_roots, peer_model
from tests.systems import random_system

S = 0.3 + 0.7j
NUM, DEN = [[[1], [1, 0]], [[0], [3]]], [[[1, 1], [1, 2]], [[1], [2, 6, 4]]]
VALUE = np.array([[1 / (S + 1), S / (S + 2)], [0, 1.5 / (S + 1) / (S + 2)]])
FACTORS = [[1, 0], [1, 1], [1, 2], [2, 1], [1, 10], [1, 2, 5], [1, 0, 1], [1, -1]]
s = sp.Symbol("s")


def random_entries(seed):
    """Return a 2 × 2 matrix of proper fractions, whose factors repeat, cancel and are shared."""
    rng = np.random.default_rng(seed)

    def product(count):
        return sp.prod((sp.Poly(FACTORS[i], s) for i in rng.integers(len(FACTORS), size=count)), sp.Poly(1, s))

    return [[(product(rng.integers(2)), product(rng.integers(2, 4))) for _ in range(2)] for _ in range(2)]


def coefficients(polynomial):
    return np.array(polynomial.all_coeffs(), dtype=float)


def typed(entries):
    return ls.TransferMatrix(*([[coefficients(entry[k]) for entry in row] for row in entries] for k in (0, 1)))


def test_values_and_entries():
    G = ls.TransferMatrix(NUM, DEN, dt=0.5)
    assert_allclose(G(S), VALUE)
    assert_allclose(G([[S] * 3]), [[VALUE] * 3], strict=True)
    assert isinstance(G[0, 1], ls.TransferFunction)
    assert (G[0, 1](S), G[0, 1].dt) == (pytest.approx(VALUE[0, 1]), 0.5)
    assert_allclose(G[:, 1](S), VALUE[:, [1]])
    assert_allclose(ls.TransferMatrix(G.num, G.den)(S), VALUE)


def test_one_denominator_serves_every_entry():
    assert_allclose(ls.TransferMatrix([[1, [1, 0]]], [1, 2])(S), [[1 / (S + 2), S / (S + 2)]])


def test_display():
    G = ls.TransferMatrix(NUM, DEN)
    assert repr(G) == "G(s) = [1 / (s + 1),            s / (s + 2)]\n       [          0,  3 / (2 s^2 + 6 s + 4)]"
    assert r"\begin{bmatrix} \dfrac{1}{s + 1} & \dfrac{s}{s + 2} \\[2.5ex] 0 & " in G._repr_markdown_()


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul])
@pytest.mark.parametrize("other", [np.array([[1, 2], [3, 4]]), random_system(0, 2, 2, 2), ls.TransferMatrix(NUM, DEN)])
def test_arithmetic_acts_on_the_values(other, operation):
    G, value = -ls.TransferMatrix(NUM, DEN), other(S) if callable(other) else other
    on_values = operator.matmul if operation is operator.mul else operation
    assert_allclose(operation(G, other)(S), on_values(-VALUE, value), atol=1e-13)
    assert_allclose(operation(other, G)(S), on_values(value, -VALUE), atol=1e-13)


def test_it_is_accepted_as_a_system():
    G, t = ls.TransferMatrix(NUM, DEN), np.linspace(0, 2, 5)
    assert_allclose(ls.dc_gain(G), [[1, 0], [0, 0.75]], atol=1e-14)
    assert_allclose(ls.step_response(G, t, input=1).y[:, 0], np.exp(-2 * t))
    assert_allclose(ls.feedback_loop(G)(S), np.linalg.solve(np.eye(2) + VALUE, VALUE), atol=1e-14)


def test_an_improper_matrix_has_a_frequency_response():
    response = ls.frequency_response(ls.TransferMatrix([[[1, 0], [1]]], [[[1], [1, 0]]]))
    assert_allclose(response.values[:, 0, 0], 1j * response.omega)
    assert_allclose(response.phase[0], [[90, -90]])


def test_shared_poles_count_once():
    assert_same_roots(ls.poles(ls.TransferMatrix([[[1], [1]]] * 2, [[[1, 2], [1, 2]]] * 2)), [-2])
    quartic = [1, -4, 6, -4, 1]
    G = ls.TransferMatrix([[[1]], [[1]], [[1, 0]], [[1, 0, 0]], [[1, 0, 0, 0]]], [[[*quartic, 0]], *[[quartic]] * 4])
    assert_allclose(np.poly(ls.as_system(G).A), [*quartic, 0], atol=1e-10)
    assert_allclose(ls.as_system(G)(S), G(S))


def test_a_factor_that_cancels_to_rounding_leaves_no_state():
    assert ls.as_system(ls.TransferMatrix([[[0.1, 0.3], [2]]], [[[1, 3], [1]]])).n_states == 0


@pytest.mark.parametrize("seed", range(12))
def test_orders_and_lowest_terms_are_those_of_exact_algebra(seed):
    entries = random_entries(seed)
    G, exact = typed(entries), sp.Matrix([[num.as_expr() / den.as_expr() for num, den in row] for row in entries])
    minors = [*exact, exact[0] * exact[3] - exact[1] * exact[2]]
    minimal, block = ls.as_system(G), ls.realize(G)
    assert minimal.n_states == sp.degree(sp.lcm([sp.denom(sp.cancel(minor)) for minor in minors]), s)
    assert block.n_states == 2 * sp.degree(sp.lcm([den.as_expr() for row in entries for _, den in row]), s)
    for model in (G, minimal, block):
        found = ls.transfer_function(model)
        for i, j in np.ndindex(2, 2):
            num, den = (coefficients(sp.Poly(part, s)) for part in sp.fraction(sp.cancel(exact[i, j])))
            assert_allclose(found[i, j].num, num / den[0], strict=True)
            assert_allclose(found[i, j].den, den / den[0], strict=True)


@pytest.mark.parametrize("disguise", [ls.as_system, badly_scaled, lambda G: rotated(G, 0)])
def test_the_worked_example_loses_its_hidden_modes(disguise):
    G = ls.StateSpace([[0, -1, 1], [1, -2, 1], [0, 1, -1]], [[1, 0], [1, 1], [1, 2]], [0, 1, 0])
    assert repr(ls.transfer_function(disguise(G))) == "G(s) = [1 / s,  1 / s]"


def test_a_badly_scaled_motor_has_no_spurious_zeros():
    G = ls.transfer_function(([[0, 1, 0], [0, 0, 1e4], [0, -1, -1e3]], [0, 0, 1e3]))
    for i, (num, den) in enumerate([([1e7], [1, 1e3, 1e4, 0]), ([1e7], [1, 1e3, 1e4]), ([1e3, 0], [1, 1e3, 1e4])]):
        assert_allclose(G[i, 0].num, num, strict=True)
        assert_allclose(G[i, 0].den, den, strict=True)


def test_decoupled_channels_are_zero_in_any_coordinates():
    G = ls.transfer_function(rotated(ls.StateSpace(np.diag([-1, -2]), np.eye(2)), 3))
    assert [entry.as_text() for row in G.entries for entry in row] == ["1 / (s + 1)", "0", "0", "1 / (s + 2)"]


@pytest.mark.parametrize("dt", [None, 0.1])
@pytest.mark.parametrize(("m", "p"), [(1, 3), (2, 1), (2, 3)])
def test_conversions_match_the_peer_and_keep_the_values(m, p, dt):
    G = random_system(1, 4, m, p, dt, feedthrough=True)
    found, peer = ls.transfer_function(G), control.tf(peer_model(G))
    assert_allclose(found.num, peer.num, rtol=1e-8)
    assert_allclose(found.den, peer.den, rtol=1e-8)
    for form, order in (("controller", 4 * m), ("observer", 4 * p), ("modal", 4)):
        realized = ls.realize(found, form)
        assert_allclose(realized(S), G(S), rtol=1e-9)
        assert (realized.n_states, realized.dt) == (order, dt)


def test_the_block_companion_forms_are_the_textbook_ones():
    G = ls.TransferMatrix([[[1], [1, 0]]], [[[1, 1], [1, 2]]])  # [0 1] + [s + 2, -2s - 2]/(s² + 3s + 2)
    controller, observer = ls.realize(G), ls.realize(G, "observer")
    assert_array_equal(controller.A, [[0, 0, 1, 0], [0, 0, 0, 1], [-2, 0, -3, 0], [0, -2, 0, -3]])
    assert_array_equal(controller.B, [[0, 0], [0, 0], [1, 0], [0, 1]])
    assert_array_equal(controller.C, [[2, -2, 1, -2]])
    assert_array_equal(observer.A, [[0, -2], [1, -3]])
    assert_array_equal(observer.B, [[2, -2], [1, -2]])
    assert_array_equal(observer.C, [[0, 1]])


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.TransferMatrix([1, 2], [1, 3]), "a row for each output"),
        (lambda: ls.TransferMatrix([[[1], [1]], [[1]]], [1, 3]), "row 1 has 1"),
        (lambda: ls.TransferMatrix([[[1], [1]]], [[[1, 2]]]), "num is 1 × 2, but den is 1 × 1"),
        (lambda: ls.TransferMatrix([[1, 0], [1, 1]], [[1, 2], [1, 3]]), "ambiguous"),
        (lambda: ls.TransferMatrix([[[1], [1]]], [[[1], [0]]]), r"entry \[0, 1\].*cannot be zero"),
        (lambda: ls.TransferMatrix([["1/s"]], 1), "not text"),
        (lambda: ls.TransferMatrix(NUM, DEN)[2, 0], "no channel"),
        (lambda: ls.TransferMatrix(NUM, DEN)(-2), "pole at -2"),
        (lambda: ls.as_system(ls.TransferMatrix([[[1, 0]], [[1]]], [[[1]], [[1, 1]]])), "degree 1 over degree 0"),
        (lambda: ls.realize(ls.TransferMatrix([[[1, 0]], [[1]]], [[[1]], [[1, 1]]])), "degree 1 over degree 0"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
