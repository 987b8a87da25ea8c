"""Matrix algebra over fractions of polynomials, where a zero is always recognized and nothing swells."""

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..errors import LinearSystemError

MOST_STATES = 10
MOST_STATES_WITH_SYMBOLS = 6
MOST_SYMBOLIC_WORK = 24
"""The limit on the number of states times the number of symbolic or irrational entries of A and B."""


def require_small(A: sp.Matrix, B: sp.Matrix, instead: str) -> None:
    """Refuse at once what would keep the kernel busy for long, and name the numeric function to use."""
    n, symbolic = A.rows, sum(not entry.is_Rational for entry in [*A, *B])
    if n > MOST_STATES or (symbolic and (n > MOST_STATES_WITH_SYMBOLS or n * symbolic > MOST_SYMBOLIC_WORK)):
        raise LinearSystemError(
            f"This is too large to work by hand: {n} states and {symbolic} symbolic entries. The exact tier "
            f"takes {MOST_STATES} states, or {MOST_STATES_WITH_SYMBOLS} with symbols if states × symbolic "
            f"entries ≤ {MOST_SYMBOLIC_WORK}. Use `{instead}`."
        )


def _in_field(M: sp.Matrix) -> DomainMatrix:
    return DomainMatrix.from_Matrix(M, extension=True).to_field()


def _tidy(M: DomainMatrix) -> sp.Matrix:
    return M.to_Matrix().applyfunc(sp.factor)


def product(first: sp.Matrix, *rest: sp.Matrix) -> sp.Matrix:
    """Multiply, and return each entry in lowest terms."""
    result = _in_field(first)
    for factor in rest:
        result, other = result.unify(_in_field(factor))
        result = result * other
    return _tidy(result)


def inverse(M: sp.Matrix) -> sp.Matrix:
    """Invert a matrix that is known to be nonsingular."""
    return _tidy(_in_field(M).inv())


def determinant(M: sp.Matrix) -> sp.Expr:
    """Return the determinant, factored."""
    matrix = _in_field(M)
    return sp.factor(matrix.domain.to_sympy(matrix.det()))


def pivot_columns(M: sp.Matrix) -> tuple[int, ...]:
    """Return the columns that are independent of those to their left, for general values of any symbols."""
    return tuple(_in_field(M.applyfunc(sp.trigsimp)).rref()[1])


def characteristic_polynomial(A: sp.Matrix, s: sp.Symbol) -> sp.Poly:
    """Return det(sI - A)."""
    matrix = _in_field(A)
    return sp.Poly([matrix.domain.to_sympy(c) for c in matrix.charpoly()], s)
