"""The best answer by hand when Ax = b has no solution, or too many."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from ..arrays import Array
from ..errors import LinearSystemError
from .elimination import eliminate, kernel, solved
from .equations import listed, row_operations
from .field import Field
from .patience import patient
from .printing import Span, Tableau
from .reading import exact_rectangle, exact_vector
from .steps import Step, Worked, assumptions, step


@dataclass(frozen=True, repr=False)
class WorkedLeastSquares(Worked):
    """`value` is the best x, `projection` is Ax, and `residual` is b - Ax."""

    projection: sp.ImmutableMatrix
    residual: sp.ImmutableMatrix

    CLOSING_STEPS = 2


@patient("solve_linear")
def least_squares(A: Any, b: Any) -> WorkedLeastSquares:
    """Return the x that minimizes |Ax - b|, from AᵀAx = Aᵀb. If several do, it is the shortest of them.

    >>> least_squares([[1], [1]], [0, 1]).value
    Matrix([[1/2]])
    """
    numbers, A, b = _read(A, b, tall=True)
    x, steps = _by_elimination(numbers, A.T @ A, A.T @ b, "Form the normal equations.", r"[A^TA \;|\; A^Tb]")
    N = kernel(numbers, A)
    if N.size:
        reason = "The columns of A are dependent, so this solution, plus any vector of the kernel, fits equally well."
        steps.append(step(reason, ("x_p", numbers.matrix(x)), (r"\ker A", Span(numbers.matrix(N)))))
        x = x - N @ solved(numbers, N.T @ N, N.T @ x)
    reason = "Take away its part along the kernel, for the shortest." if N.size else "Read off the solution."
    value, projection, residual = map(numbers.matrix, (x, A @ x, b - A @ x))
    steps += [
        step(reason, (r"\hat{x}", value)),
        step(
            "It reaches the point of the range nearest to b. What is left is orthogonal to the range.",
            (r"A\hat{x}", projection),
            (r"r = b - A\hat{x}", residual),
            ("A^Tr", numbers.matrix(A.T @ (b - A @ x))),
        ),
    ]
    return WorkedLeastSquares("Least squares", value, steps, projection, residual, notes=assumptions(numbers))


@patient("solve_linear")
def minimum_norm(A: Any, b: Any) -> Worked:
    """Return the shortest solution of Ax = b. It lies in the row space: x = Aᵀy with AAᵀy = b.

    >>> minimum_norm([[1, 1]], [2]).value.T
    Matrix([[1, 1]])
    """
    numbers, A, b = _read(A, b)
    if A.shape[1] in eliminate(numbers, np.hstack([A, b])).pivots:
        raise LinearSystemError(
            f"Ax = b has no solution{' for general values of the symbols' * bool(numbers.symbols)}, since b is not "
            "in the range of A. `exact.least_squares` gives the best fit."
        )
    steps, rows = [], eliminate(numbers, A.T).pivots
    if not rows:
        zero = numbers.matrix(A.T @ b)
        return Worked(
            "Minimum-norm solution", zero, [step("Every x is a solution, and 0 is the shortest.", ("x", zero))]
        )
    if len(rows) < len(A):
        A, b = A[rows], b[rows]
        reason = f"Keep {listed('equation', rows)}. The others follow from what is kept."
        steps.append(step(reason, (r"[A \;|\; b]", Tableau(numbers.matrix(np.hstack([A, b])), A.shape[1]))))
    opening = "A part of x in the kernel only adds length, so put x = Aᵀy."
    y, solving = _by_elimination(numbers, A @ A.T, b, opening, r"[AA^T \;|\; b]")
    value = numbers.matrix(A.T @ y)
    closing = step("Read off y, and multiply by Aᵀ.", ("y", numbers.matrix(y)), ("x = A^Ty", value))
    return Worked("Minimum-norm solution", value, [*steps, *solving, closing], notes=assumptions(numbers))


def _read(A: Any, b: Any, tall: bool = False) -> tuple[Field, Array, Array]:
    A = exact_rectangle(A, tall=tall)
    b = exact_vector(b, "b", A.rows, "one entry for each row of A")
    numbers = Field(A, b)
    return numbers, numbers.array(A), numbers.array(b)


def _by_elimination(numbers: Field, M: Array, right: Array, reason: str, name: str) -> tuple[Array, list[Step]]:
    n, start = len(M), np.hstack([M, right])
    done = eliminate(numbers, start, n, reduced=True)
    steps = [step(reason, (name, Tableau(numbers.matrix(start), n))), *row_operations(numbers, done, n)]
    return solved(numbers, done.rows[:, :n], done.rows[:, n:]), steps
