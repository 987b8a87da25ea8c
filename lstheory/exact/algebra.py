"""Matrix algebra over fractions of polynomials, where a zero is always recognized and nothing swells."""

import sympy as sp
from sympy.polys.matrices import DomainMatrix

LARGEST_FACTORED = 10**12
"""Factoring slows down steeply with the length of the coefficients, and long ones hide no readable factor."""


def factored(value: sp.Expr) -> sp.Expr:
    """Return the value as a product, where that is quick."""
    if any(max(abs(number.p), number.q) > LARGEST_FACTORED for number in value.atoms(sp.Rational)):
        return value
    return sp.factor(value)


def _in_field(M: sp.Matrix) -> DomainMatrix:
    return DomainMatrix.from_Matrix(M, extension=True).to_field()


def _tidy(M: DomainMatrix) -> sp.Matrix:
    return M.to_Matrix().applyfunc(factored)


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
    return factored(matrix.domain.to_sympy(matrix.det()))


def pivot_columns(M: sp.Matrix) -> tuple[int, ...]:
    """Return the columns that are independent of those to their left, for general values of any symbols."""
    plain = M.applyfunc(lambda entry: sp.simplify(entry) if entry.has(sp.Function) else entry)
    return tuple(_in_field(plain).rref()[1])


def characteristic_polynomial(A: sp.Matrix, s: sp.Symbol) -> sp.Poly:
    """Return det(sI - A)."""
    matrix = _in_field(A)
    return sp.Poly([matrix.domain.to_sympy(c) for c in matrix.charpoly()], s)
