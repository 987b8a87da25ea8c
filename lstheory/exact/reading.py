"""Reading numbers exactly. Text is refused, because SymPy would evaluate it."""

import cmath
from decimal import Decimal
from fractions import Fraction
from numbers import Complex, Rational
from typing import Any

import numpy as np
import sympy as sp

from ..checks import as_matrix, as_square
from ..display import counted
from ..errors import LinearSystemError
from ..models.reading import SystemLike, as_system

TYPED_DIGITS = 13
LARGEST_DENOMINATOR = 10**6


def exact_number(value: Any, name: str) -> sp.Expr:
    """Return a number or an expression without floats: 0.1 is 1/10, and the float nearest 1/3 is 1/3."""
    if isinstance(value, sp.Expr):
        if not value.is_commutative:
            raise LinearSystemError(f"{name} holds {value}, which does not commute. Every entry must be a scalar.")
        if not value.has(sp.nan, sp.oo, -sp.oo, sp.zoo):
            return value.xreplace({f: exact_number(float(f), name) for f in value.atoms(sp.Float)})
    elif isinstance(value, Rational):
        return sp.Rational(int(value.numerator), int(value.denominator))
    elif isinstance(value, Decimal):
        if value.is_finite():
            return sp.Rational(*value.as_integer_ratio())
    elif not isinstance(value, Complex):
        raise LinearSystemError(
            f"{name} must hold numbers or SymPy expressions, but it holds a {type(value).__name__}. "
            "Write a fraction as Fraction(1, 3), and a symbol as sympy.Symbol('k')."
        )
    elif cmath.isfinite(value):
        return _from_float(complex(value).real) + sp.I * _from_float(complex(value).imag)
    raise LinearSystemError(f"{name} holds {value}. Every entry must be finite.")


def _from_float(value: float) -> sp.Rational:
    typed = Fraction(repr(value))
    if float(f"{value:.{TYPED_DIGITS}g}") != value:
        simple = Fraction(value).limit_denominator(LARGEST_DENOMINATOR)
        typed = simple if float(simple) == value else typed
    return sp.Rational(typed.numerator, typed.denominator)


def real_form(value: sp.Expr) -> sp.Expr | None:
    """Return the value written without j, or None if it is complex. Symbols stand for real numbers."""
    if not (value.has(sp.I) or any(power.is_real is False for power in value.atoms(sp.Pow))):
        return value
    reals = {symbol: sp.Dummy(real=True) for symbol in value.free_symbols}
    real, imaginary = value.xreplace(reals).as_real_imag()
    if sp.simplify(imaginary) != 0:
        return None
    return sp.simplify(real).xreplace({dummy: symbol for symbol, dummy in reals.items()})


def exact_entries(value: Any, name: str) -> tuple[list[sp.Expr], tuple[int, ...]]:
    """Return the entries by rows, and the shape that they came in."""
    ragged = LinearSystemError(f"The rows of {name} have different lengths.")
    try:
        array = np.array(value.toarray() if hasattr(value, "toarray") else value, dtype=object)
    except ValueError:
        raise ragged from None
    if any(isinstance(entry, list | tuple | np.ndarray) for entry in array.flat):
        raise ragged
    return [exact_number(entry, name) for entry in array.flat], array.shape


def exact_pair(sys: SystemLike) -> tuple[sp.Matrix, sp.Matrix, bool]:
    """Return A, B and whether time is discrete. A tuple may hold fractions and symbols."""
    discrete = False
    if not (isinstance(sys, tuple) and 2 <= len(sys) <= 4):
        G = as_system(sys)
        sys, discrete = (G.A, G.B), G.discrete
    (a, a_shape), (b, b_shape) = exact_entries(sys[0], "A"), exact_entries(sys[1], "B")
    if any(real_form(entry) is None for entry in a + b):
        raise LinearSystemError("A or B has a complex entry, but both must be real.")
    n = len(as_square(np.zeros(a_shape), "A"))
    m = as_matrix(np.zeros(b_shape), "B", n, None, "one for each state").shape[1]
    return sp.Matrix(n, n, a), sp.Matrix(n, m, b), discrete


def exact_poles(poles: Any, count: int) -> list[sp.Expr]:
    """Return a list of `count` exact poles."""
    entries, _ = exact_entries(poles, "poles")
    if len(entries) != count:
        raise LinearSystemError(
            f"The system has {counted(count, 'state')}, so it needs {counted(count, 'pole')}, not {len(entries)}."
        )
    return entries
