"""Reading a nonlinear model, and finding its equilibria by hand."""

from collections.abc import Mapping
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from .field import divisors_in, radicals
from .limits import require_small
from .patience import patient
from .printing import Chain
from .reading import exact_entries, exact_number, exact_vector
from .roots import KEPT_DIGITS
from .steps import Worked, nonzero, step
from .variables import in_terms_of

LONGEST_NUMBER = 16
"""The most operations in a coordinate that is given in closed form."""


def as_symbols(value: Any, name: str) -> list[sp.Symbol]:
    """Return a list of different symbols."""
    symbols = exact_entries(list(value) if isinstance(value, Mapping) else value, name)[0]
    if not all(symbol.is_Symbol for symbol in symbols) or len(set(symbols)) < len(symbols):
        raise LinearSystemError(f"{name} must name different SymPy symbols, such as sympy.symbols('x1 x2').")
    return symbols


def read_field(f: Any, states: Any) -> tuple[sp.ImmutableMatrix, list[sp.Symbol]]:
    """Return the right-hand side as a column, and the symbols of its state."""
    x = as_symbols(states, "states")
    if not x:
        raise LinearSystemError("There is nothing to work: the model needs a state.")
    require_small(len(x))
    return in_terms_of(exact_vector(f, "f", len(x), "one expression for each state"), *x), x


def read_point(values: Any, name: str) -> dict[sp.Symbol, sp.Expr]:
    """Return a value for each of some symbols."""
    if not isinstance(values, Mapping):
        raise LinearSystemError(f"{name} must give each symbol its value, as in {{x1: 0, x2: 0}}.")
    return dict(zip(as_symbols(values, name), (exact_number(v, name) for v in values.values()), strict=True))


@patient("equilibrium")
def equilibria(f: Any, states: Any, discrete: bool = False) -> Worked:
    """List the real solutions of f(x) = 0, or of f(x) = x in discrete time, each as a value for every state.

    Any other symbol, such as an input, is held constant. A state that is its own value is free.

    >>> x = sp.Symbol("x")
    >>> equilibria([x - x**3], [x]).value
    [{x: -1}, {x: 0}, {x: 1}]
    """
    f, x = read_field(f, states)
    gaps = [gap for gap in map(sp.expand, f - sp.Matrix(x) * int(discrete)) if gap != 0]
    found, complete = _solutions(gaps, x)
    points = [{state: solution.get(state, state) for state in x} for solution in found]
    points = [point for point in points if not any(_is_complex(value) for value in point.values())]
    values = sp.Tuple(*(value for point in points for value in point.values()))
    if any(degree > 2 and base.free_symbols and radicals(base) for base, degree in radicals(values)):
        raise LinearSystemError("The equilibria have no usable closed form in the symbols. Give those values.")
    unwieldy = set(filter(_is_unwieldy, values))
    points = [{state: _evaluated(v) if v in unwieldy else v for state, v in point.items()} for point in points]
    points.sort(key=lambda point: [(0, v) if v.is_comparable else (1, sp.default_sort_key(v)) for v in point.values()])
    at_rest = "equals the next" if discrete else "does not change"
    steps = [
        step(f"At an equilibrium the state {at_rest}.", *(("", Chain([gap, 0])) for gap in gaps)),
        step(
            "Solve, and keep the real solutions." if points else "No real solution was found.",
            *(("x^*", sp.Matrix(list(point.values()))) for point in points),
        ),
    ]
    may_be_complex = values.has(sp.I, sp.Function) or radicals(values)
    remarks = {
        "There may be others: a periodic function repeats its roots, and some roots have no closed form.": not complete,
        "Values with no usable closed form are given numerically.": unwieldy,
        "Those in symbols are equilibria where they are real.": values.free_symbols and may_be_complex,
    }
    notes = [step(remark) for remark, applies in remarks.items() if applies]
    if f.free_symbols - set(x):
        divisors = [d for d in divisors_in(values) if d not in divisors_in(f)]
        notes += [*nonzero(divisors), step("For special values of the symbols, there can be more, or fewer.")]
    return Worked("Equilibria", points, steps, notes=notes)


def _solutions(gaps: list[sp.Expr], x: list[sp.Symbol]) -> tuple[list[dict[sp.Symbol, sp.Expr]], bool]:
    """Also tell whether they are known to be all."""
    if not gaps:
        return [{}], True
    if all(gap.is_polynomial(*x) for gap in gaps):
        if (found := _of_rational_polynomials(gaps, x)) is not None:
            return found, True
        try:
            found = sp.solve_poly_system(gaps, *x, strict=True)
            return [dict(zip(x, solution, strict=True)) for solution in found or []], found is not None
        except (NotImplementedError, sp.PolynomialError, sp.polys.polyerrors.UnsolvableFactorError):
            pass  # a continuum of solutions, or roots without a formula
    try:
        real = {state: sp.Dummy(real=True) for state in x if sp.Tuple(*gaps).has(sp.Abs, sp.sign)}
        back = {dummy: state for state, dummy in real.items()}
        solved = sp.solve([gap.xreplace(real) for gap in gaps], [real.get(state, state) for state in x], dict=True)
        return [{back.get(y, y): value.xreplace(back) for y, value in one.items()} for one in solved], False
    except NotImplementedError:
        raise LinearSystemError("The equations have no closed-form solution. Use `equilibrium`.") from None


def _of_rational_polynomials(gaps: list[sp.Expr], x: list[sp.Symbol]) -> list[dict[sp.Symbol, sp.Expr]] | None:
    """Isolate the real roots, where elimination leaves one state to solve for and the others follow from it."""
    if not all(c.is_Rational for gap in gaps for c in sp.Poly(gap, *x).coeffs()):
        return None
    for last in reversed(x):
        others = [state for state in x if state != last]
        *rows, final = sp.groebner(gaps, *others, last, order="lex", field=True).exprs
        if final == 1:
            return []
        follow = {state: state - row for state, row in zip(others, rows, strict=False)}
        if len(rows) == len(others) and sp.Tuple(final, *follow.values()).free_symbols == {last}:
            roots = dict.fromkeys(sp.real_roots(final))
            return [
                {last: root} | {y: sp.expand(value.subs(last, root)) for y, value in follow.items()} for root in roots
            ]
    return None


def _is_unwieldy(value: sp.Expr) -> bool:
    return bool(value.is_number and (value.has(sp.CRootOf, sp.I) or sp.count_ops(value) > LONGEST_NUMBER))


def _evaluated(value: sp.Expr) -> sp.Expr:
    return sp.re(value.evalf(KEPT_DIGITS))


def _is_complex(value: sp.Expr) -> bool:
    return abs(sp.im(value.evalf(40))) > 1e-30 if value.is_number else value.is_real is False
