"""Exercises on linear equations."""

import sympy as sp

from ... import exact
from ...exact.steps import step
from ..answer import Answer
from ..draw import Draw
from ..forms import Vector, Vectors
from ..problem import Mistake, Problem, exercise, floats, shown, solved
from ..properties import basis_fault, spans


@exercise("1.1", "Elimination")
def elimination(draw: Draw) -> Problem:
    A, x = draw.matrix(3, 3, zero=False), draw.matrix(3, zero=False)
    draw.require(A.det() != 0)
    b = A * x

    def fault(given: Answer) -> str | None:
        for i in range(3):
            if not given.equals(b[i], of=floats(A)[i].dot):
                left = shown(floats(A)[i] @ given.value)
                return f"Your x makes the left side of equation {i + 1} equal {left}, not {b[i]}."
        return None

    P = exact.row_reduce(A).P
    return Problem(
        "Solve $Ax = b$ by elimination and back substitution.",
        {"A": A, "b": b},
        Vector(3),
        fault,
        [
            Mistake("Your entries are in reverse order. Back substitution finds the last one first.", x[::-1]),
            Mistake("This solves Ux = b. The row operations must act on b too.", (P * A).solve(b)),
        ],
        [
            "Write $b$ beside $A$, and clear the first column below its pivot.",
            "Clear the second column, and solve the last row first.",
        ],
        lambda: exact.solve_linear(A, b),
    )


@exercise("1.2", "A basis of the kernel")
def kernel_basis(draw: Draw) -> Problem:
    A = draw.small(draw.matrix(3, 2, 2, zero=False) * draw.matrix(2, 4, 2))
    draw.require(A.rank() == 2 and all(any(A[:, j]) for j in range(4)))
    spaces = exact.four_subspaces(A)
    complement = "These span the row space, which is the orthogonal complement of the kernel."
    pivots = A.rref()[1]
    unsigned = sp.diag(*(-1 if j in pivots else 1 for j in range(4))) * spaces.kernel
    sign = "The basic variables have the wrong sign. A free variable's term changes sign as it moves to the right side."
    return Problem(
        "Find a basis of the kernel of $A$.",
        {"A": A},
        Vectors(4),
        lambda given: basis_fault(given, spaces.kernel, "the kernel"),
        [
            Mistake(complement, spaces.row_space, test=lambda given: spans(given, spaces.row_space)),
            Mistake(sign, unsigned, test=lambda given: spans(given, unsigned)),
        ],
        [
            "Bring $A$ to echelon form. Which columns have no pivot?",
            "Set one free variable to 1 and the other to 0, and substitute back.",
        ],
        lambda: solved(spaces.kernel, *spaces.steps[:-2]),
    )


@exercise("1.3", "A line by least squares")
def line_fit(draw: Draw) -> Problem:
    tau, b = sp.Matrix(sorted(draw.several(range(-2, 4), 4))), draw.matrix(4, 1, 5)
    A = sp.ones(4, 1).row_join(tau)
    x = draw.small((A.T * A).solve(A.T * b), 10)
    draw.require(sum(tau) != 0 and all(x) and A * x != b)

    def fault(given: Answer) -> str | None:
        if given.equals(A.T * b, of=floats(A.T * A).dot):
            return None
        residual = floats(b).ravel() - floats(A) @ given.value
        return (
            f"Your line leaves the residual r = {shown(residual)}. Its inner products with the column of ones "
            f"and with τ are {shown(floats(A.T) @ residual)}, and the best line makes both 0."
        )

    ends, apart = A[[0, 3], :].solve(b[[0, 3], :]), [b.dot(A[:, j]) / A[:, j].dot(A[:, j]) for j in range(2)]
    return Problem(
        r"The readings $b$ were taken at the times $\tau$. Find the $(x_1, x_2)$ for which the line $x_1 + x_2\tau$ "
        "has the least sum of squared errors.",
        {"times": tau.T, "b": b.T},
        Vector(2),
        fault,
        [
            Mistake("You have the slope first. x₁ is the line's value at τ = 0, and x₂ its slope.", x[::-1]),
            Mistake("This is Aᵀb, the right side of the normal equations. They are still to be solved.", A.T * b),
            Mistake("This line joins the first reading to the last, and ignores the two between.", ends),
            Mistake("You have projected b on each column alone. That works only for orthogonal columns.", apart),
        ],
        [
            r"Write one equation $x_1 + x_2\tau_i = b_i$ for each reading. What is the $A$ of $Ax = b$?",
            "The residual must be orthogonal to both columns of $A$. Solve $A^TAx = A^Tb$.",
        ],
        lambda: solved(x, step("Each reading gives a row (1, τ).", ("A", A), ("b", b)), exact.least_squares(A, b)),
    )
