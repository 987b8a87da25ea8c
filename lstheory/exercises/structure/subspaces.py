"""Exercises on the states that can be reached, and on those that cannot be seen."""

import numpy as np
import sympy as sp

from ...arrays import Array
from ...exact.krylov import controllability, observability
from ...exact.steps import Worked, step
from ..answer import Answer
from ..draw import Draw
from ..forms import Matrix, Vectors
from ..marking import require_sharp
from ..problem import Mistake, Problem, exercise, floats, shown, solved
from ..properties import basis_fault, spans
from .plants import controllability_matrix, reaching_a_plane


def _another_span(message: str, vectors: list[sp.Matrix]) -> Mistake:
    basis = sp.Matrix.hstack(*vectors)
    return Mistake(message, basis, test=lambda given: spans(given, basis))


@exercise("2", "The reachable subspace")
def reachable_basis(draw: Draw) -> Problem:
    A, B, Q = reaching_a_plane(draw)
    plane = Q[:, :2]

    def solution() -> Worked:
        working = controllability((A, B))
        return solved(working.basis, working)

    return Problem(
        r"Find a basis of the reachable subspace of $\dot{x} = Ax + Bu$.",
        {"A": A, "B": B},
        Vectors(3),
        lambda given: basis_fault(given, plane, "the reachable subspace"),
        [
            _another_span(
                "That is the orthogonal complement: the direction that the input cannot move.", plane.T.nullspace()
            ),
            _another_span("That is where the input pushes at first. A carries the state on into AB, and so on.", [B]),
            _another_span(
                "That is what the pair (Aᵀ, B) reaches. Use A itself.", controllability_matrix(A.T, B).columnspace()
            ),
        ],
        [
            "The reachable subspace is the range of the controllability matrix.",
            "Compute $AB$, and then $A(AB)$. Keep each column that is independent of those before it.",
        ],
        solution,
    )


@exercise("2", "Controllable, but not reachable")
def controllable_not_reachable(draw: Draw) -> Problem:
    B = draw.matrix(3, zero=False)
    B[0] = 1
    b, Q = floats(B).ravel(), B.row_join(sp.eye(3)[:, 1:])

    def form(mode: sp.Expr, link: int = 0) -> sp.Matrix:
        return sp.Matrix([[0, 0, 0], [1, 1, 0], [0, link, mode]])

    def normal(A: Array) -> Array:
        return (across := np.cross(b, A @ b)) / np.linalg.norm(across)

    def dimension(given: Answer) -> int:
        if given.equals(0, of=lambda A: np.cross(b, A @ b)):
            return 1
        return 2 if given.equals(0, of=lambda A: normal(A) @ A @ A @ b) else 3

    def lost_mode(A: Array) -> float:
        return normal(A) @ A @ normal(A)

    def fault(given: Answer) -> str | None:
        if dimension(given) != 2:
            return f"Your pair reaches {'only a line' if dimension(given) == 1 else 'every state'}, and not a plane."
        if not given.equals(0, of=lambda A: normal(A) @ A):
            return (
                f"Your pair reaches a plane. But the height above it is multiplied by {shown(lost_mode(given.value))} "
                "at each step, whatever the input is, and so never becomes 0."
            )
        require_sharp(given, lambda A: normal(A) @ A)
        return None

    def decays(given: Answer) -> bool:
        return dimension(given) == 2 and not given.equals(0, of=lost_mode) and abs(lost_mode(given.value)) < 1 - 1e-6

    A, slow, full = (Q * M * Q.inv() for M in (form(0), form(sp.S.Half), form(0, link=1)))
    return Problem(
        "Construct an $A$ such that $x(k + 1) = Ax(k) + Bu(k)$ can be brought from every state to the origin, "
        "although the states that it can reach from the origin form only a plane.",
        {"B": B},
        Matrix(3, 3),
        fault,
        [
            Mistake(
                "The mode that your input cannot move dies out, but never arrives. That is only stabilizable.",
                slow,
                test=decays,
            ),
            Mistake(
                "Your pair reaches every state. A²B must lie in the plane of B and AB.",
                full,
                test=lambda given: dimension(given) == 3,
            ),
        ],
        [
            "What the input cannot touch, $A$ must wipe out by itself. So $A$ is singular.",
            "Choose a plane that holds $B$. Let $A$ map every state into it, with $AB$ independent of $B$.",
        ],
        lambda: solved(
            A,
            step("Complete B to a basis. Its first two columns are to span the plane.", ("Q", Q)),
            step(
                "Send the first to the second, keep the second, and wipe out the third.",
                (r"\hat{A}", form(0)),
                (r"A = Q\hat{A}Q^{-1}", A),
            ),
            controllability((A, B), discrete=True),
        ),
    )


@exercise("4", "The unobservable subspace")
def unobservable_basis(draw: Draw) -> Problem:
    A, C, Q = (M.T for M in reaching_a_plane(draw))
    seen, transposed = Q[:2, :], controllability_matrix(A, C.T).T
    line = seen.nullspace()[0]

    def solution() -> Worked:
        working = observability((A, sp.zeros(3, 1), C))
        return solved(working.lost, working)

    wrong_way = "That is the kernel for the pair (Aᵀ, C). The rows are C, CA and CA²."
    return Problem(
        r"Find a basis of the unobservable subspace of $\dot{x} = Ax$, $y = Cx$.",
        {"A": A, "C": C},
        Vectors(3),
        lambda given: basis_fault(given, line, "the unobservable subspace"),
        [
            _another_span(
                "That is the row space of the observability matrix. You need its kernel.", seen.T.columnspace()
            ),
            _another_span(
                "That is the kernel of C. Most of those states give no output at first, but do so later.", C.nullspace()
            ),
            *[_another_span(wrong_way, kernel) for kernel in [transposed.nullspace()] if kernel],
        ],
        [
            "The unobservable subspace is the kernel of the observability matrix.",
            "Compute $CA$, and then $(CA)A$. Find the states that all three rows take to 0.",
        ],
        solution,
    )
