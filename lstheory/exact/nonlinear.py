"""Equilibria of a nonlinear model, and its Taylor linearization about one, by hand."""

from collections.abc import Mapping
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from .limits import require_small
from .patience import patient
from .printing import Chain
from .reading import ExactSystem, exact_entries, exact_matrix, exact_number, exact_vector
from .steps import Worked, step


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
    return exact_vector(f, "f", len(x), "one expression for each state"), x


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
    points.sort(key=lambda point: sp.default_sort_key(tuple(point.values())))
    at_rest = "equals the next" if discrete else "does not change"
    steps = [
        step(f"At an equilibrium the state {at_rest}.", *(("", Chain([gap, 0])) for gap in gaps)),
        step(
            "Solve, and keep the real solutions." if points else "No real solution was found.",
            *(("x^*", sp.Matrix(list(point.values()))) for point in points),
        ),
    ]
    notes = [step("There may be others: a periodic function repeats its roots, and some roots have no closed form.")]
    return Worked("Equilibria", points, steps, notes=notes * (not complete))


def _solutions(gaps: list[sp.Expr], x: list[sp.Symbol]) -> tuple[list[dict[sp.Symbol, sp.Expr]], bool]:
    """Also tell whether they are known to be all."""
    if not gaps:
        return [{}], True
    if all(gap.is_polynomial(*x) for gap in gaps):
        try:
            found = sp.solve_poly_system(gaps, *x, strict=True)
            return [dict(zip(x, solution, strict=True)) for solution in found or []], found is not None
        except (NotImplementedError, sp.PolynomialError, sp.polys.polyerrors.UnsolvableFactorError):
            pass  # a continuum of solutions, or roots without a formula
    try:
        return sp.solve(gaps, x, dict=True), False
    except NotImplementedError:
        raise LinearSystemError("The equations have no closed-form solution. Use `equilibrium`.") from None


def _is_complex(value: sp.Expr) -> bool:
    return abs(sp.im(value.evalf(40))) > 1e-30 if value.is_number else value.is_real is False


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

    def there(M: sp.Matrix) -> sp.ImmutableMatrix:
        value = sp.ImmutableMatrix(M.subs(point, simultaneous=True).applyfunc(sp.simplify))
        kinks = (kink.args[0].subs(point, simultaneous=True) for kink in M.atoms(sp.Abs, sp.sign, sp.Heaviside))
        if value.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.DiracDelta, sp.Derivative) or (
            M.has(sp.sign, sp.Heaviside) and 0 in kinks
        ):
            raise LinearSystemError(
                "The model, or its derivative, has no value at this point, so it has no Taylor series there."
            )
        return value

    def jacobian(M: sp.Matrix, symbols: list[sp.Symbol]) -> sp.Matrix:
        real = {symbol: sp.Dummy(real=True) for symbol in M.free_symbols | set(symbols) if not symbol.is_real}
        columns = [M.xreplace(real).diff(real.get(symbol, symbol)) for symbol in symbols]
        return sp.Matrix.hstack(sp.zeros(M.rows, 0), *columns).xreplace({dummy: s for s, dummy in real.items()})

    drift = there(f - sp.Matrix(x) * int(discrete))
    if any(entry != 0 for entry in drift):
        raise LinearSystemError(
            f"This point is no equilibrium: {'f - x' if discrete else 'f'} is {list(drift)} there, not zero. "
            "`exact.equilibria` finds those that are."
        )
    slopes = {
        (a, b): jacobian(M, symbols) for a, M in (("f", f), ("h", outputs)) for b, symbols in (("x", x), ("u", u))
    }
    G = ExactSystem(*map(there, slopes.values()))
    shown = [
        (name, key, M)
        for name, key, M in zip("ABCD", slopes, G, strict=True)
        if M.cols and (h is not None or key[0] == "f")
    ]
    steps = [
        step("Check that the point is an equilibrium.", ("x^*", sp.Matrix(list(at_x.values()))), ("f", there(f))),
        step("Differentiate.", *((rf"\partial {a}/\partial {b}", slopes[a, b]) for _, (a, b), _ in shown)),
        step("Put in the point. The linear model is for deviations from it.", *((name, M) for name, _, M in shown)),
    ]
    return Worked("Taylor linearization", G, steps)
