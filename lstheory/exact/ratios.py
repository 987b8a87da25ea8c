"""Reading a ratio of polynomials, from coefficients, from expressions or from a model."""

from itertools import dropwhile
from typing import Any

import numpy as np
import sympy as sp

from ..errors import LinearSystemError
from ..models.reading import as_model
from ..models.transfer import TransferFunction
from .algebra import numerators, resolvent
from .field import Field
from .limits import degree_bound, require_few_digits, require_low_degree
from .printing import polynomial_in
from .reading import exact_matrix, exact_system
from .variables import in_terms_of, s, z


def read_function(num: Any, den: Any, variable: sp.Symbol | None = None) -> tuple[sp.Expr, sp.Expr, sp.Symbol]:
    """Return a numerator and a denominator, not cancelled, from coefficients, expressions or a model."""
    if den is None and (hasattr(num, "dt") or isinstance(num, tuple)):
        num, den, discrete = _of_a_model(num)
        if variable == (s if discrete else z):
            kind = "discrete" if discrete else "continuous"
            raise LinearSystemError(f"The model is in {kind} time, so it is no function of {variable}.")
        variable = z if discrete else s
    elif den is None and isinstance(num, list | np.ndarray):
        raise LinearSystemError("A list is only a numerator. Give the coefficients of the denominator too.")
    parts = [
        in_terms_of(exact_matrix(value, name, None, 1, "a list of coefficients, highest power first"), s, z)
        for value, name in ((num, "num"), (1 if den is None else den, "den"))
    ]
    present = {x for x in (s, z) if any(part.has(x) for part in parts)}
    variable = variable or (z if present == {z} else s)
    for part in parts:
        require_low_degree(len(part) - 1, "the fraction")
        if not part:
            raise LinearSystemError("A list of coefficients cannot be empty.")
        if len(part) > 1 and part.has(variable):
            raise LinearSystemError(f"A list holds coefficients, so it cannot hold {variable}. Or give one expression.")
    above, below = (polynomial_in(variable, list(part)) for part in parts)
    others = sorted(map(str, above.free_symbols | below.free_symbols))
    if variable not in present and others and not any(np.ndim(part) for part in (num, den)):
        raise LinearSystemError(f"Write the fraction in terms of `exact.{variable}`, not only of {', '.join(others)}.")
    if below == 0:
        raise LinearSystemError("The denominator cannot be zero.")
    return above, below, variable


def coefficient_lists(above: sp.Expr, below: sp.Expr, x: sp.Symbol) -> tuple[list[sp.Expr], list[sp.Expr]]:
    """Return the coefficients of two polynomials whose ratio is above/below."""
    (a, b), (c, d) = sp.together(above).as_numer_denom(), sp.together(below).as_numer_denom()
    if not ((a * d).is_polynomial(x) and (b * c).is_polynomial(x)):
        raise LinearSystemError(f"The method needs a ratio of polynomials in {x}, and {above / below} is none.")
    for part in (a * d, b * c):
        require_low_degree(degree_bound(part, x), "the fraction")
    num, den = (_trimmed(sp.Poly(part, x).all_coeffs()) for part in (a * d, b * c))
    if den == [0]:
        raise LinearSystemError("The denominator cannot be zero.")
    return num, den


def _trimmed(coefficients: list[sp.Expr]) -> list[sp.Expr]:
    """Write 0 for a coefficient that is zero in disguise, since it may be the one that sets the degree."""
    require_few_digits(coefficients)
    numbers = Field(coefficients)
    plain = [sp.S.Zero if numbers.is_zero(numbers.element(c)) else c for c in coefficients]
    return list(dropwhile(lambda c: c == 0, plain)) or [sp.S.Zero]


def _of_a_model(sys: Any) -> tuple[Any, Any, bool]:
    """Return the coefficients, and whether time is discrete. A conversion in floats would split repeated poles."""
    if not isinstance(sys, tuple) and isinstance(G := as_model(sys), TransferFunction):
        return G.num, G.den, G.dt is not None
    (A, B, C, D), discrete = exact_system(sys)
    if D.shape != (1, 1):
        raise LinearSystemError("This takes one input and one output. Pick a channel, as in `sys[0, 0]`.")
    if not A.rows:
        return list(D), [1], discrete
    numbers = Field(A, B, C, D)
    adjugate, den = resolvent(numbers, numbers.array(A))
    num = numerators(numbers, adjugate, den, B, C, D).item()
    return numbers.coefficients(num) or [0], numbers.coefficients(den), discrete
