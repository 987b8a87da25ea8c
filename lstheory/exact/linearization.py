"""The Taylor linearization of a nonlinear model about an equilibrium, by hand."""

from itertools import product
from typing import Any

import sympy as sp
from sympy.core.relational import Relational

from ..errors import LinearSystemError
from .field import divisors_in
from .nonlinear import read_field, read_point
from .patience import patient, too_large
from .reading import ExactSystem, exact_matrix, real_form
from .steps import Worked, nonzero, step
from .variables import in_terms_of

Point = dict[sp.Symbol, sp.Expr]

KINKED = (sp.Abs, sp.sign, sp.Heaviside, sp.Max, sp.Min, sp.Piecewise)
MOST_KINKS = 3
"""That meet at the point, in one entry. Each side of each is tried."""


@patient("linearize")
def linearize(f: Any, states: Any, inputs: Any = None, h: Any = None, discrete: bool = False) -> Worked:
    """Return as `value` the (A, B, C, D) of dx/dt = f(x, u), y = h(x, u) about an equilibrium. h defaults to x.

    `states` and `inputs` give each symbol its value there.

    >>> x, u = sp.symbols("x u")
    >>> linearize([u - x**2], {x: 3}, {u: 9}).value.A
    Matrix([[-6]])
    """
    at_x, at_u = read_point(states, "states"), read_point({} if inputs is None else inputs, "inputs")
    (f, x), u, point = read_field(f, states), list(at_u), at_x | at_u
    if len(point) < len(x) + len(u):
        raise LinearSystemError("A symbol cannot be both a state and an input.")
    outputs = sp.ImmutableMatrix(x) if h is None else exact_matrix(h, "h", None, 1, "one expression for each output")
    f, outputs = in_terms_of(f, *point), in_terms_of(outputs, *point)
    rest = f.applyfunc(lambda entry: _value(entry, point))
    drift = [sp.simplify(entry - at_x[state] * int(discrete)) for entry, state in zip(rest, x, strict=True)]
    if any(entry != 0 for entry in drift):
        raise LinearSystemError(
            f"This point is no equilibrium: {'f - x' if discrete else 'f'} is {drift} there, not zero. "
            "`exact.equilibria` finds those that are."
        )
    n = len(x)
    of_f, of_h = (
        sp.ImmutableMatrix(M.rows, len(point), [d for e in M for d in _gradient(e, point)]) for M in (f, outputs)
    )
    G = ExactSystem(of_f[:, :n], of_f[:, n:], of_h[:, :n], of_h[:, n:])
    parts = product([("f", f), ("h", outputs)][: 1 if h is None else 2], [("x", x), ("u", u)])
    derivatives, values = [], []
    for ((a, M), (b, symbols)), name, value in zip(parts, "ABCD", G, strict=False):
        if symbols:
            slopes = sp.Matrix(M.rows, len(symbols), [_derivative(entry, y) for entry in M for y in symbols])
            derivatives.append((rf"\partial {a}/\partial {b}", slopes))
            values.append((name, value))
    where = [("x^*", sp.Matrix(list(at_x.values())))] + [("u^*", sp.Matrix(list(at_u.values())))] * bool(u)
    steps = [
        step("Check that the point is an equilibrium.", *where, ("f", rest)),
        step("Differentiate.", *derivatives),
        step("Put in the point. The linear model is for deviations from it.", *values),
    ]
    model = sp.Tuple(*f, *outputs)
    edges = [_value(edge, point) for entry in model for edge in _edges(_in_cases(entry)) if edge.has(*point)]
    assumed = [edge for edge in edges if edge.free_symbols and edge.is_zero is None]
    assumed += [divisor for divisor in divisors_in(sp.Tuple(*G)) if divisor not in divisors_in(model)]
    return Worked("Taylor linearization", G, steps, notes=nonzero(list(dict.fromkeys(assumed))))


def _as_real(entry: sp.Expr) -> tuple[sp.Expr, Point]:
    """Return the entry in real symbols, so that |x| has a derivative, and the way back."""
    real = {symbol: sp.Dummy(real=True) for symbol in entry.free_symbols if not symbol.is_real}
    return entry.xreplace(real), {dummy: symbol for symbol, dummy in real.items()}


def _derivative(entry: sp.Expr, symbol: sp.Symbol) -> sp.Expr:
    real, back = _as_real(entry)
    return real.diff(next((dummy for dummy in back if back[dummy] == symbol), symbol)).xreplace(back)


def _value(entry: sp.Expr, point: Point) -> sp.Expr:
    value = entry.subs(point, simultaneous=True)
    if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.DiracDelta, sp.Derivative) or real_form(value) is None:
        raise LinearSystemError(
            "The model, or its derivative, has no real value at this point, so it has no Taylor series there."
        )
    return min(sp.simplify(value), value, key=sp.count_ops)


def _in_cases(entry: sp.Expr) -> sp.Expr:
    """Write each kink or jump as cases."""
    real, back = _as_real(entry)
    return real.rewrite(*KINKED[:-1], sp.Piecewise).xreplace(back) if real.has(*KINKED) else entry


def _edges(cases: sp.Expr) -> list[sp.Expr]:
    """Return what is zero where one case gives way to another."""
    return sorted({test.lhs - test.rhs for test in cases.atoms(Relational)}, key=sp.default_sort_key)


def _gradient(entry: sp.Expr, point: Point) -> list[sp.Expr]:
    """At a kink there is one only if all the smooth pieces that meet there agree in value and in slope."""
    cases = _in_cases(entry)
    edges = [edge for edge in _edges(cases) if edge.has(*point) and _value(edge, point) == 0]
    if len(edges) > MOST_KINKS:
        raise too_large(f"{len(edges)} kinks meet at the point, and the exact tier takes {MOST_KINKS}", "Take fewer")
    found = []
    for sides in product((-1, 0, 1), repeat=len(edges)):
        side = dict(zip(edges, sides, strict=True))
        tests = {
            test: test.func(side[gap], 0) for test in cases.atoms(Relational) if (gap := test.lhs - test.rhs) in side
        }
        piece = cases.xreplace(tests) if edges else entry
        found.append([_value(part, point) for part in (piece, *(_derivative(piece, symbol) for symbol in point))])
    if any(sp.simplify(a - b) != 0 for other in found[1:] for a, b in zip(found[0], other, strict=True)):
        raise LinearSystemError(f"{entry} has a kink or a jump at this point, so it has no Taylor series there.")
    return found[0][1:]
