"""Reading numbers exactly. Text is refused, because SymPy would evaluate it."""

import cmath
from decimal import Decimal
from fractions import Fraction
from math import prod
from numbers import Complex, Rational
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ..checks import as_matrix, as_square
from ..display import counted
from ..errors import LinearSystemError
from ..models.reading import SystemLike, as_model, as_system
from ..models.transfer import TransferFunction
from .field import factored
from .limits import require_few_digits, require_few_entries, require_short_side, require_small

TYPED_DIGITS = 13
LARGEST_DENOMINATOR = 10**6


def exact_number(value: Any, name: str) -> sp.Expr:
    """Return a number or an expression without floats: 0.1 is 1/10, and the float nearest 1/3 is 1/3."""
    if isinstance(value, sp.Poly):
        value = value.as_expr()
    if isinstance(value, np.floating):
        value = float(str(value))  # 0.1 in single precision is 1/10 too
    if isinstance(value, sp.Expr) and not value.is_Matrix:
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
        kind = "None" if value is None else f"a {type(value).__name__}"
        raise LinearSystemError(
            f"{name} must hold numbers or SymPy expressions, but it holds {kind}. "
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
    if isinstance(value, sp.MatrixExpr) and not isinstance(value, sp.MatrixBase):
        raise LinearSystemError(f"{name} must be written out entry by entry, but it is a {type(value).__name__}.")
    if isinstance(getattr(value, "shape", None), tuple):
        require_few_entries(prod(value.shape), name)
    ragged = LinearSystemError(f"The rows of {name} have different lengths.")
    try:
        array = np.array(value.toarray() if hasattr(value, "toarray") else value, dtype=object)
    except ValueError:
        raise ragged from None
    require_few_entries(array.size, name)
    if any(isinstance(entry, list | tuple | np.ndarray) for entry in array.flat):
        raise ragged
    return [exact_number(entry, name) for entry in array.flat], array.shape


def exact_matrix(
    value: Any, name: str, rows: int | None = None, columns: int | None = None, why: str = "", *, real: bool = True
) -> sp.ImmutableMatrix:
    """Return a matrix, shaped as the numeric tier would shape it."""
    entries, shape = exact_entries(value, name)
    if real:
        written = [real_form(entry) for entry in entries]
        if None in written:
            raise LinearSystemError(f"{name} has a complex entry, but must be real.")
        entries = written
    return sp.ImmutableMatrix(*as_matrix(np.zeros(shape), name, rows, columns, why).shape, entries)


def exact_rectangle(value: Any, name: str = "A", *, real: bool = True, tall: bool = False) -> sp.ImmutableMatrix:
    """Return a matrix that is not empty, and is small enough to work by hand. If `tall`, it may have many rows."""
    M = exact_matrix(value, name, real=real)
    if not len(M):
        raise LinearSystemError(f"{name} is empty, so there is nothing to work.")
    require_small(min(M.shape), M, noun="rows" if M.rows <= M.cols else "columns")
    require_short_side(M.cols, name, "columns")
    if not tall:
        require_short_side(M.rows, name, "rows")
    return M


def exact_square(value: Any, name: str = "A", *, real: bool = True) -> sp.ImmutableMatrix:
    """Return a square matrix that is not empty, and is small enough to work by hand."""
    M = exact_rectangle(value, name, real=real)
    as_square(np.zeros(M.shape), name)
    return M


def exact_vector(value: Any, name: str, size: int, why: str, *, real: bool = True) -> sp.ImmutableMatrix:
    """Return a column, from a list, a row or a column."""
    entries, shape = exact_entries(value, name)
    is_row = len(shape) == 2 and shape[0] == 1
    return exact_matrix(entries if is_row else value, name, size, 1, why, real=real)


class ExactSystem(NamedTuple):
    """A realization in fractions and symbols."""

    A: sp.ImmutableMatrix
    B: sp.ImmutableMatrix
    C: sp.ImmutableMatrix
    D: sp.ImmutableMatrix


def exact_system(sys: SystemLike, discrete: bool = False) -> tuple[ExactSystem, bool]:
    """Return the matrices and whether time is discrete, which a tuple cannot say for itself."""
    if not (isinstance(sys, tuple) and 2 <= len(sys) <= 4):
        G = as_model(sys)
        if discrete and G.dt is None:
            raise LinearSystemError("The model is in continuous time, but discrete=True. Give the model a dt.")
        sys, discrete = _matrices(G), G.dt is not None
    given_A, given_B, given_C, given_D = (*sys, None, None)[:4]
    A = exact_matrix(given_A, "A")
    n = len(as_square(np.zeros(A.shape), "A"))
    B = exact_matrix(given_B, "B", n, None, "one for each state")
    C = sp.ImmutableMatrix.eye(n) if given_C is None else exact_matrix(given_C, "C", None, n, "one for each state")
    if given_D is None or exact_entries(given_D, "D") == ([0], ()):
        given_D = sp.zeros(C.rows, B.cols)
    D = exact_matrix(given_D, "D", C.rows, B.cols, "the rows of C by the columns of B")
    require_small(n, A, B)
    require_short_side(B.cols, "B", "columns")
    require_short_side(C.rows, "C", "rows")
    require_few_digits([*A, *B, *C, *D])
    return ExactSystem(A, B, C, D), discrete


def _matrices(G: Any) -> tuple[Any, ...]:
    """Realize a transfer function in fractions, since dividing by its leading coefficient would round."""
    numeric = as_system(G)
    if not isinstance(G, TransferFunction) or not numeric.n_states:
        return numeric.A, numeric.B, numeric.C, numeric.D
    return controller_form(exact_entries(G.num, "num")[0], exact_entries(G.den, "den")[0])


def controller_form(num: list[sp.Expr], den: list[sp.Expr]) -> ExactSystem:
    """Return the companion form of a proper fraction, with the denominator in the last row of A."""
    n = len(den) - 1
    top, bottom = (sp.Matrix([[0] * (n + 1 - len(p)) + p[-n - 1 :]]) / den[0] for p in (num, den))
    A = sp.eye(n + 1)[1:n, :n].col_join(-bottom[:, :0:-1])
    C = (top - top[0] * bottom)[:, :0:-1].applyfunc(factored)
    return ExactSystem(*map(sp.ImmutableMatrix, (A, sp.eye(n)[:, -1], C, [top[0]])))


def exact_poles(poles: Any, count: int) -> list[sp.Expr]:
    """Return a list of `count` exact poles."""
    entries, _ = exact_entries(poles, "poles")
    if len(entries) != count:
        raise LinearSystemError(
            f"The system has {counted(count, 'state')}, so it needs {counted(count, 'pole')}, not {len(entries)}."
        )
    return entries
