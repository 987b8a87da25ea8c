"""Matrix algebra in lowest terms, for SymPy matrices and for arrays of a field."""

from functools import reduce

import numpy as np
import sympy as sp

from ..arrays import Array
from .elimination import eliminate, solved
from .field import Element, Field, each


def product(*factors: sp.Matrix) -> sp.Matrix:
    """Multiply, and return each entry in lowest terms."""
    numbers = Field(*factors)
    return numbers.matrix(reduce(np.matmul, map(numbers.array, factors))).as_mutable()


def inverse(M: sp.Matrix) -> sp.Matrix:
    """Invert a matrix that is known to be nonsingular."""
    numbers = Field(M)
    return numbers.matrix(solved(numbers, numbers.array(M), numbers.identity(M.rows))).as_mutable()


def determinant(M: sp.Matrix) -> sp.Expr:
    """Return the determinant, factored."""
    numbers = Field(M)
    return numbers.expression(resolvent(numbers, -numbers.array(M))[1].to_dense()[-1])


def pivot_columns(M: sp.Matrix) -> tuple[int, ...]:
    """Return the columns that are independent of those to their left, for general values of any symbols."""
    numbers = Field(M)
    return tuple(eliminate(numbers, numbers.array(M)).pivots)


def characteristic_polynomial(A: sp.Matrix, s: sp.Symbol) -> sp.Poly:
    """Return det(sI - A)."""
    numbers = Field(A)
    return sp.Poly(numbers.coefficients(resolvent(numbers, numbers.array(A))[1]), s)


def resolvent(numbers: Field, A: Array) -> tuple[list[Array], Element]:
    """Return the coefficients of adj(sI - A), highest power first, and det(sI - A): Faddeev and LeVerrier's way."""
    identity = numbers.identity(len(A))
    adjugate, coefficients = [identity], [numbers.one]
    for k in range(1, len(A) + 1):
        term = A @ adjugate[-1]
        coefficients.append(-np.trace(term) / numbers.element(k))
        adjugate.append(term + identity * coefficients[-1])
    return adjugate[:-1], numbers.polynomials.from_list(coefficients)


def numerators(
    numbers: Field, adjugate: list[Array], determinant: Element, B: sp.Matrix, C: sp.Matrix, D: sp.Matrix
) -> Array:
    """Return the polynomials C adj(sI - A) B + D det(sI - A), from what `resolvent` gives."""
    total = each(determinant.mul_ground, numbers.array(D))
    for power, M in enumerate(adjugate[::-1]):
        total += each((numbers.variable**power).mul_ground, numbers.array(C) @ M @ numbers.array(B))
    return total


def powers_of(numbers: Field, A: Array, count: int) -> list[Array]:
    """Return the first `count` of I, A, A², …."""
    powers = [numbers.identity(len(A))]
    while len(powers) < count:
        powers.append(powers[-1] @ A)
    return powers
