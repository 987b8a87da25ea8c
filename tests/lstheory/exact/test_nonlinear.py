"""Equilibria and Taylor linearization by hand."""

import numpy as np
import pytest
import sympy as sp

from lstheory import LinearSystemError, exact
from tests.lstheory.exact.oracles import a, assert_close, assumed, numeric

x, y, w, u = sp.symbols("x y w u")


@pytest.mark.parametrize(
    ("f", "count"),
    [
        ([x * (1 - y), y * (x - 1)], 2),
        ([x**2 - 2, y**2 - 2], 4),
        ([10 * (y - x), x * (28 - w) - y, x * y - 8 * w / 3], 3),
        ([x**3 - 3 * x + 1], 3),
        ([y, x**5 - x - 1 - y], 1),
        ([x**2 + 1], 0),
        ([1], 0),
        ([1 - x * abs(x)], 1),
    ],
)
def test_every_equilibrium_is_found_and_is_real(f, count):
    points = exact.equilibria(f, [x, y, w][: len(f)]).value
    assert len({tuple(point.values()) for point in points}) == len(points) == count
    for point in points:
        assert_close(numeric(f, point), 0)
        assert not sp.Tuple(*point.values()).has(sp.I, sp.CRootOf)


def test_fixed_points_in_discrete_time_with_their_assumption():
    worked = exact.equilibria([a * x * (1 - x)], [x], discrete=True)
    assert (worked.value, assumed(worked)) == ([{x: 0}, {x: (a - 1) / a}], {a})


def test_what_may_be_missing_is_said():
    assert "may be others" in repr(exact.equilibria([y, -sp.sin(x)], [x, y]).notes)
    assert "where they are real" in repr(exact.equilibria([u - x**2], [x]).notes)
    assert "numerically" in repr(exact.equilibria([x**3 - 3 * x + 1], [x]).notes)
    assert exact.equilibria([y, -y], [x, y]).value == [{x: x, y: 0}]


def test_the_linear_model_has_the_slopes_of_the_nonlinear_one():
    f, h, point = [y * sp.exp(u - 2), u * sp.cos(y) - x * abs(x) / 2], [x * u, sp.tanh(y)], {x: 2, y: 0, u: 2}
    A, B, C, D = map(numeric, exact.linearize(f, {x: 2, y: 0}, {u: 2}, h).value)
    d = sp.Rational(1, 10**6)
    ends = [[numeric(f + h, point | {v: point[v] + step}) for v in point] for step in (d, -d)]
    assert_close(np.block([[A, B], [C, D]]), (np.hstack(ends[0]) - np.hstack(ends[1])) / 2e-6, 1e-8)


def test_a_fixed_point_in_discrete_time():
    assert exact.linearize([3 * x * (1 - x)], {x: sp.Rational(2, 3)}, discrete=True).value.A[0] == -1


def test_a_state_is_known_by_its_name():
    assert exact.linearize([-sp.Symbol("x", real=True)], {x: 0}).value.A[0] == -1


@pytest.mark.parametrize(
    ("f", "slope"),
    [
        (-x * abs(x), 0),
        (x**2 * sp.sign(x) - x, -1),
        (abs(x) ** 3, 0),
        (abs(x - 1) - 1, -1),
        (sp.Max(-1, sp.Min(1, 2 * x)), 2),
        (sp.Piecewise((x, x > 0), (sp.sin(x), True)), 1),
    ],
)
def test_a_kink_that_leaves_a_derivative(f, slope):
    assert exact.linearize([f], {x: 0}).value.A[0] == slope


@pytest.mark.parametrize(
    "f", [abs(x), sp.sign(x), sp.sqrt(x**2), sp.Max(0, x), x * sp.Heaviside(x), sp.Piecewise((x, x > 0), (2 * x, True))]
)
def test_a_kink_without_one_is_refused(f):
    with pytest.raises(LinearSystemError, match="kink or a jump"):
        exact.linearize([f], {x: 0})


def test_a_point_in_symbols_is_assumed_to_be_off_the_kink():
    assert assumed(exact.linearize([u - abs(x)], {x: a}, {u: abs(a)})) == {a}


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: exact.linearize([1 - x], {x: 0}), "no equilibrium"),
        (lambda: exact.linearize([sp.sqrt(x)], {x: 0}), "no real value"),
        (lambda: exact.linearize([x + 1], {x: -1}, h=[sp.log(x)]), "no real value"),
        (lambda: exact.linearize([x], [x]), "each symbol its value"),
        (lambda: exact.linearize([x], {x: 0}, {x: 0}), "both a state and an input"),
        (lambda: exact.linearize([x], {"x": 0}), "holds a str"),
        (lambda: exact.linearize([x], {x: np.nan}), "finite"),
        (lambda: exact.equilibria([x, y], [x]), "one expression for each state"),
        (lambda: exact.equilibria([x, y], [x, x]), "different SymPy symbols"),
        (lambda: exact.equilibria([], []), "needs a state"),
        (lambda: exact.equilibria([x - sp.cos(x)], [x]), "no closed-form"),
        (lambda: exact.equilibria([x**3 - x + a], [x]), "no usable closed form"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(LinearSystemError, match=cause):
        call()
