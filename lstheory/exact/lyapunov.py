"""Lyapunov's direct method by hand: the derivative of a candidate, and the equation that supplies one."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from ..errors import LinearSystemError
from .elimination import eliminate
from .field import factored
from .krylov import require_constant
from .limits import require_small
from .nonlinear import read_field
from .patience import patient, too_large
from .printing import Chain, Name, Product, Sum
from .quadratic_forms import as_real, exact_symmetric, sign_of_form
from .reading import exact_number, exact_square
from .steps import Worked, assumptions, step
from .swell import ShortField, term_count
from .variables import in_terms_of, k, t

MOST_STATES_WITH_SYMBOLS = 4
"""The Lyapunov equation has an unknown for each pair of states."""

MOST_SOLUTION_TERMS = 600
"""The limit on the terms in P times the number of symbols, beyond which its minors take too long."""

VERDICTS = {
    True: "So V = xᵀPx is a Lyapunov function, and the origin is asymptotically stable.",
    False: "An asymptotically stable A would have made P positive definite. The origin is unstable.",
    None: "The origin is asymptotically stable exactly when P is positive definite.",
}
"""For each answer to whether P is positive definite, given that Q is."""


@dataclass(frozen=True, repr=False)
class WorkedCertificate(Worked):
    """`value` is P. `stable` tells whether the origin is asymptotically stable, or is None if P does not decide it."""

    stable: bool | None

    CLOSING_STEPS = 3

    @property
    def P(self) -> sp.ImmutableMatrix:
        """The matrix of V = xᵀPx."""
        return self.value


@dataclass(frozen=True, repr=False)
class WorkedRate(Worked):
    """`value` is the rate of V. If it is a quadratic form of a known sign, `kind` is as `definiteness` gives it."""

    kind: str | None


@patient("solve_lyapunov")
def solve_lyapunov(A: Any, Q: Any = None, discrete: bool = False) -> WorkedCertificate:
    """Solve AᵀP + PA + Q = 0, or AᵀPA - P + Q = 0 if `discrete`, entry by entry, and test P. Q defaults to I.

    >>> solve_lyapunov([[0, 1], [-1, -1]]).P.tolist()
    [[3/2, 1/2], [1/2, 1]]
    """
    A = exact_square(A)
    Q = sp.ImmutableMatrix.eye(A.rows) if Q is None else exact_symmetric(Q, "Q")
    if Q.shape != A.shape:
        raise LinearSystemError(f"Q must be {A.rows} × {A.rows}, as A is, but it is {Q.rows} × {Q.rows}.")
    require_constant([A, Q], discrete, "exact.lyapunov_derivative")
    working = lyapunov_working(A, Q, discrete, "A^TPA - P + Q" if discrete else "A^TP + PA + Q", "P")
    if working is None:
        raise LinearSystemError(
            "The Lyapunov equation has no unique solution, since two eigenvalues of A, or one taken twice, "
            f"{'multiply to 1' if discrete else 'add to 0'}. So the origin is not asymptotically stable."
        )
    P, test = working.value, sign_of_form(working.value, "P")
    stable, verdict = test.is_positive, VERDICTS[test.is_positive]
    if not sign_of_form(Q, "Q").is_positive:
        stable, verdict = None, "As Q is not known to be positive definite, this alone does not decide the stability."
    steps = [*working.steps, *test.steps, step(verdict, ("P", P))]
    return WorkedCertificate("The Lyapunov equation", P, steps, stable, notes=working.notes)


def lyapunov_working(A: sp.Matrix, Q: sp.Matrix, discrete: bool, equation: str, letter: str) -> Worked | None:
    """Solve the equation, or return None if the solution is not unique. `equation` and `letter` are for display."""
    n, numbers = A.rows, ShortField(A, Q)
    require_small(n, A, Q)
    if numbers.has_symbols and n > MOST_STATES_WITH_SYMBOLS:
        raise too_large(f"with symbols, this equation takes {MOST_STATES_WITH_SYMBOLS} states", "Give them values")
    upper, a = np.triu_indices(n), numbers.array(A)
    places, columns = list(zip(*upper, strict=True)), []
    for i, j in places:
        unit = numbers.array(sp.zeros(n))
        unit[i, j] = unit[j, i] = numbers.one
        columns.append((a.T @ unit @ a - unit if discrete else a.T @ unit + unit @ a)[upper])
    system = np.column_stack([*columns, -numbers.array(Q)[upper]])
    done = eliminate(numbers, system, len(places), reduced=True)
    if len(done.pivots) < len(places):
        return None
    solution = np.empty((n, n), dtype=object)
    solution[upper] = solution.T[upper] = done.rows[:, -1]
    if numbers.has_symbols and term_count(solution) * len(numbers.symbols) > MOST_SOLUTION_TERMS:
        raise too_large("the formulas would fill pages", "Give some symbols values")
    names = [Name(f"{letter.lower()}_{{{i + 1}{',' * (n > 9)}{j + 1}}}") for i, j in places]
    lines = [("", _linear_equation(row, names)) for row in numbers.matrix(system).tolist()]
    P = numbers.matrix(solution)
    unknowns = f"{letter} is symmetric, so its unknowns are the entries on and above the diagonal."
    steps = [
        step(unknowns if n > 1 else f"With one state, {letter} is a single unknown.", (equation, sp.S.Zero)),
        step("Each such entry of the equation is one linear equation for them." if n > 1 else "Write it out.", *lines),
        step("Solve.", (letter, P)),
    ]
    return Worked("The Lyapunov equation", P, steps, notes=assumptions(numbers))


def _linear_equation(row: list[sp.Expr], names: list[Name]) -> Chain:
    *coefficients, right = row
    return Chain([Sum([Product([c, name]) for c, name in zip(coefficients, names, strict=True) if c != 0]), right])


@patient("region_of_attraction")
def lyapunov_derivative(V: Any, f: Any, states: Any, discrete: bool = False) -> WorkedRate:
    """Return the rate of V along dx/dt = f, which is ∂V/∂t + (∂V/∂x)f, or V(f(x)) - V(x) if `discrete`.

    V and f are written in the symbols `states`, and may hold the time, `t` or `k`.

    >>> x = sp.Symbol("x")
    >>> lyapunov_derivative(x**2, [-(x**3)], [x]).value
    -2*x**4
    """
    (f, x), time = read_field(f, states), k if discrete else t
    if time.name in {state.name for state in x}:
        raise LinearSystemError(f"{time} stands for time, so it cannot be a state. Choose another name.")
    V, f = in_terms_of(exact_number(V, "V"), time, *x), in_terms_of(f, time)
    if not V.has(*x):
        raise LinearSystemError(f"V must be a function of the states {x}, but it is {V}.")
    if discrete:
        after = V.subs({k: k + 1} | dict(zip(x, f, strict=True)), simultaneous=True)
        name, total, closing = "ΔV", after - V, "Subtract V, and simplify."
        opening = f"Put the next state{' and the next time, k + 1,' * V.has(k)} into V."
        steps = [step(opening, ("V", V), ("V(k + 1, f)" if V.has(k) else "V(f(x))", after))]
    else:
        *slopes, explicit = (_derivative(V, variable) for variable in (*x, t))
        gradient = sp.Matrix([slopes])
        name, total = r"\dot{V}", explicit + gradient.dot(f)
        closing = f"By the chain rule, multiply ∂V/∂x by f{', add ∂V/∂t' * V.has(t)}, and simplify."
        in_time = [(r"\partial V/\partial t", explicit)] * V.has(t)
        steps = [step("Differentiate V.", ("V", V), (r"\partial V/\partial x", gradient), *in_time)]
    value = min(sp.expand(total), factored(total), key=sp.count_ops)
    if not value.is_polynomial():
        value = min(value, sp.simplify(value), key=sp.count_ops)
    steps.append(step(closing, (name, Chain([total, value]))))
    form = _quadratic_form(value, x)
    kind = None if form is None or form.has(time) else sign_of_form(form, "M").value
    if kind and kind != "zero":
        steps.append(step(f"This is the quadratic form xᵀMx, and M is {kind}.", (name, value), ("M", form)))
    return WorkedRate("The rate of a Lyapunov candidate", value, steps, kind)


def _derivative(V: sp.Expr, variable: sp.Symbol) -> sp.Expr:
    """SymPy would differentiate |x| as that of a complex number."""
    (V, variable), back = as_real(sp.Tuple(V, variable))
    return V.diff(variable).xreplace(back)


def _quadratic_form(value: sp.Expr, x: list[sp.Symbol]) -> sp.Matrix | None:
    """Return the symmetric M with value = xᵀMx, if there is one."""
    polynomial = value.as_poly(*x)
    if polynomial is None or any(sum(powers) != 2 for powers in polynomial.as_dict()):
        return None
    return sp.hessian(polynomial.as_expr(), x) / 2
