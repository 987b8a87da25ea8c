"""Exercises on observers and the Kalman filter."""

import numpy as np
import sympy as sp

from ... import exact
from ...exact.steps import step
from ..answer import Answer
from ..draw import Draw
from ..forms import Matrix
from ..problem import Mistake, Problem, exercise, floats, roots_shown, solved
from .placement import controllable, poles_fault, stable_pair


@exercise("2", "An observer")
def observer_gain(draw: Draw) -> Problem:
    A, C, poles = draw.matrix(2, 2), draw.matrix(1, 2, 2), stable_pair(draw)
    draw.require(controllable(A.T, C.T) and controllable(A, C.T))
    L = draw.small(-exact.ackermann((A.T, C.T), poles).F.T, 20)
    return Problem(
        "Find the gain $L$ that gives the observer's error matrix $A - LC$ these poles.",
        {"A": A, "C": C, "poles": poles},
        Matrix(2, 1, "the two entries of L"),
        lambda given: poles_fault(given, lambda L: floats(A) - L @ floats(C), poles),
        [
            Mistake("This places the poles of A + LC. The error obeys A - LC, so the sign is the opposite.", -L),
            Mistake("The dual pair is (Aᵀ, Cᵀ). You transposed C, but not A.", -exact.ackermann((A, C.T), poles).F),
        ],
        [
            "Write $A - LC$ with two unknowns. Its trace and its determinant are both linear in them.",
            "The trace must be the sum of the poles, and the determinant their product.",
        ],
        lambda: solved(
            L,
            step("Place the poles for the dual pair, which stands for (A, B) below.", ("A^T", A.T), ("C^T", C.T)),
            exact.ackermann((A.T, C.T), poles),
            step("Transpose back, and change the sign.", ("L = -F^T", L)),
        ),
    )


@exercise("2", "The size of the error")
def error_covariance(draw: Draw) -> Problem:
    A, B1, C = sp.Matrix([[0, 1], [draw.integer(-2, 0), 0]]), sp.Matrix([0, 1]), sp.Matrix([[1, 0]])
    L, W, V = sp.Matrix([draw.integer(1, 3), draw.integer(1, 3)]), 2 * draw.integer(1, 6), draw.integer(1, 2)
    loop, pushed, misled = A - L * C, B1 * W * B1.T, L * V * L.T
    working = exact.solve_lyapunov(loop.T, pushed + misled)
    draw.require(all(x.q <= 4 for x in working.P))

    def fault(given: Answer) -> str | None:
        for i, j in np.ndindex(2, 2):
            if not given.equals(working.P[i, j], of=lambda P, i=i, j=j: P[i, j]):  # type: ignore[misc]
                return f"Your entry in row {i + 1}, column {j + 1} is not the steady one. Put P back into its equation."
        return None

    return Problem(
        r"An observer with the gain $L$ watches $\dot x = Ax + B_1w$, $y = Cx + v$. The white noises $w$ and $v$ have "
        "the intensities $W$ and $V$. Find the steady covariance $P$ of its error.",
        {"A": A, "B1": B1, "C": C, "L": L, "W": W, "V": V},
        Matrix(2, 2),
        fault,
        [
            Mistake(
                "The sensor's noise is missing. It enters the error through L.", exact.solve_lyapunov(loop.T, pushed).P
            ),
            Mistake(
                "The transpose is on the wrong side. A covariance has (A - LC)P, not (A - LC)ᵀP.",
                exact.solve_lyapunov(loop, pushed + misled).P,
            ),
        ],
        [
            r"The error obeys $\dot e = (A - LC)e + B_1w - Lv$.",
            "Solve $(A - LC)P + P(A - LC)^T + B_1WB_1^T + LVL^T = 0$ for the three entries of a symmetric $P$.",
        ],
        lambda: solved(
            working.P,
            step(
                "Form the error's matrix, and add up its noises.",
                ("A - LC", loop),
                ("Q = B_1WB_1^T + LVL^T", pushed + misled),
            ),
            step("The steady covariance solves a Lyapunov equation, whose A below is (A - LC)ᵀ."),
            *working.steps[:3],
        ),
    )


@exercise("4", "A Kalman filter")
def kalman_gain(draw: Draw) -> Problem:
    A, B1, C = sp.Matrix([[0, 1], [0, 0]]), sp.Matrix([0, draw.integer(1, 2)]), sp.Matrix([[1, 0]])
    first, V = draw.choice([1, 2, 4, 6]), draw.choice([sp.Rational(1, 9), sp.Rational(1, 4), sp.Integer(4)])
    L = sp.Matrix([first, sp.Rational(first**2, 2)])
    W, P = V * (L[1] / B1[1]) ** 2, V * sp.Matrix([[L[0], L[1]], [L[1], L[0] * L[1]]])
    draw.small(sp.Matrix([W]), 81)
    p1, p2, p3 = sp.symbols("p_1:4")
    unknown = sp.Matrix([[p1, p2], [p2, p3]])
    left = A * unknown + unknown * A.T - unknown * C.T * C * unknown / V + B1 * W * B1.T

    def fault(given: Answer) -> str | None:
        poles = np.linalg.eigvals(floats(A) - given.value @ floats(C))
        verdict = "is not the one of least error" if poles.real.max() < 0 else "does not converge"
        return None if given.equals(L) else f"Your observer has the poles {roots_shown(poles)}, and {verdict}."

    return Problem(
        r"A mass is pushed by white noise of intensity $W$, and its position is measured with white noise of intensity "
        r"$V$: $\dot x = Ax + B_1w$, $y = Cx + v$. Find the gain $L$ of the steady-state Kalman filter.",
        {"A": A, "B1": B1, "C": C, "W": W, "V": V},
        Matrix(2, 1, "the two entries of L"),
        fault,
        [
            Mistake("This is PCᵀ. The gain is that divided by V.", V * L),
            Mistake("The sign is wrong. The error obeys A - LC, and L = PCᵀV⁻¹ has no minus sign.", -L),
        ],
        [
            "Write $AP + PA^T - PC^TV^{-1}CP + B_1WB_1^T = 0$ entry by entry, for a symmetric $P$.",
            "The last entry has one unknown, and then so has the first. Keep the roots that make $P$ positive.",
        ],
        lambda: solved(
            L,
            step("Write out the Riccati equation. Each entry must vanish.", ("P", unknown), ("0", left)),
            step("The first entry makes p₂ positive, so the last gives it.", ("p_2", P[0, 1])),
            step("A variance is positive, so the first entry gives p₁.", ("p_1", P[0, 0])),
            step("The corner gives p₃.", ("P", P)),
            step(
                "Form the gain.", ("L = PC^TV^{-1}", L), (r"\det(sI - A + LC)", (A - L * C).charpoly(exact.s).as_expr())
            ),
        ),
    )
