"""Exercises on linear equations."""

from ... import exact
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
    return Problem(
        "Find a basis of the kernel of $A$.",
        {"A": A},
        Vectors(4),
        lambda given: basis_fault(given, spaces.kernel, "the kernel"),
        [Mistake(complement, spaces.row_space, test=lambda given: spans(given, spaces.row_space))],
        [
            "Bring $A$ to echelon form. Which columns have no pivot?",
            "Set one free variable to 1 and the other to 0, and substitute back.",
        ],
        lambda: solved(spaces.kernel, *spaces.steps[:-2]),
    )
