"""Exercises on Lyapunov functions."""

import numpy as np
import sympy as sp

from ...arrays import Array, without_noise
from ...exact.lyapunov import lyapunov_derivative, solve_lyapunov
from ...exact.steps import Worked, step
from ...exact.variables import t
from ..answer import Answer
from ..draw import Draw
from ..forms import Choice, Formula, Matrix
from ..marking import Key
from ..problem import Mistake, Problem, exercise, floats, shown, solved
from ..reading import NOISE

x1, x2 = STATES = sp.symbols("x1 x2")


def _is_positive_definite(M: Array, terms: Array) -> bool:
    """Judge a symmetric M beside the `terms` that were added to make it, in a way that favours no state's scale."""
    if (np.diag(M) <= NOISE * np.diag(terms)).any():
        return False
    sizes = np.sqrt(np.diag(M))
    return bool(np.linalg.eigvalsh(M / np.outer(sizes, sizes))[0] > NOISE)


def certificate_fault(given: Answer, A: sp.Matrix, when: str = "") -> str | None:
    """Say why V = xᵀPx does not prove A Hurwitz. The inequalities are strict, so P is judged as it was written."""
    if not given.equals(0, of=lambda P: P - P.T):
        return "Your P is not symmetric."
    P, a = (given.value + given.value.T) / 2, floats(A)
    if not _is_positive_definite(P, np.abs(P)):
        return f"Your P is not positive definite: its eigenvalues are {_eigenvalues(P)}."
    rate, sizes = a.T @ P + P @ a, np.sqrt(np.diag(P))
    if not _is_positive_definite(-rate, np.outer(sizes, sizes) @ np.abs(a)):
        return (
            f"Your P is positive definite, but{when} AᵀP + PA has the eigenvalues {_eigenvalues(rate)}. "
            "Both must be negative."
        )
    return None


def _eigenvalues(M: Array) -> str:
    return ", ".join(shown(value) for value in without_noise(np.linalg.eigvalsh(M)))


@exercise("1", "The rate of a candidate")
def candidate_rate(draw: Draw) -> Problem:
    b, c, d = (draw.integer(1, 4) for _ in range(3))
    a, e = draw.choice([-1, 0, 1]) * draw.integer(1, 3), draw.integer(-2, 2, zero=False)
    V = c * x1**2 + b * x2**2
    f = sp.Matrix([-a * x1**3 + b * x2 + b * e * x2**2, -c * x1 - d * x2 - c * e * x1 * x2])
    rate = sp.expand(sp.Matrix([V]).jacobian(STATES).dot(f))
    proves, why = {
        1: ("asymptotically stable", "The rate is negative except at the origin: it is negative definite."),
        0: ("stable", "The rate is never positive, but it is 0 along the x₁ axis: it is only negative semidefinite."),
        -1: ("nothing", "The rate is positive along the x₁ axis, however near the origin, so the candidate fails."),
    }[int(sp.sign(a))]
    samples = {"x1": 2 * np.cos(np.arange(1, 17) ** 2), "x2": 2 * np.sin(np.arange(1, 17) * 2.3)}
    key = Key(
        rate=(Formula(wanted="a SymPy formula in x1 and x2", **samples), rate),
        verdict=(Choice("asymptotically stable", "stable", "nothing"), proves),
    )
    overclaimed = "Theorem 7 needs more for that: the rate must be negative at every nearby point but the origin."
    return Problem(
        r"Find the rate of $V$ along $\dot{x} = f(x)$. What is the most that Theorem 7 proves about the origin "
        "with this $V$? For the symbols, write `x1, x2 = problem.x`.",
        {"x": sp.Matrix(STATES), "f": f, "V": V},
        key.form,
        lambda given: key.fault(
            given,
            rate="Your rate is not (∂V/∂x₁)f₁ + (∂V/∂x₂)f₂. Check each product, and its sign.",
            verdict="Your rate is right, and the verdict is not. Look at its sign along each axis.",
        ),
        [
            key.mistake("Your rate is half of the true one. The derivative of x² is 2x.", rate=rate / 2),
            key.mistake(
                "You added the partial derivatives. Multiply each by its entry of f.", rate=V.diff(x1) + V.diff(x2)
            ),
            *[key.mistake(overclaimed, rate=rate, verdict="asymptotically stable")] * bool(a <= 0),
        ],
        [
            r"By the chain rule, the rate is $(\partial V/\partial x_1)f_1 + (\partial V/\partial x_2)f_2$.",
            "The terms that hold both states cancel. What is the sign of the rest where $x_2 = 0$?",
        ],
        lambda: solved(
            key.value,
            lyapunov_derivative(V, f, STATES),
            step(f"V is positive definite. {why} So the verdict is “{proves}”.", (r"\dot{V}", rate)),
        ),
    )


@exercise("2.1", "A Lyapunov matrix")
def lyapunov_matrix(draw: Draw) -> Problem:
    A = draw.matrix(2, 2, 4)
    draw.require(A.trace() < 0 < A.det() <= 6 and (A + A.T).det() < 0)
    # The solution of AᵀP + PA = -cI for two states, with c > 0.
    P, transposed = (A.det() * sp.eye(2) + M.adjugate().T * M.adjugate() for M in (A, A.T))
    return Problem(
        r"Prove that the origin of $\dot{x} = Ax$ is asymptotically stable: find any symmetric, positive definite $P$ "
        "for which $A^TP + PA$ is negative definite.",
        {"A": A},
        Matrix(2, 2),
        lambda given: certificate_fault(given, A),
        [
            Mistake(
                "Your P works for AP + PAᵀ, and not for AᵀP + PA. The transpose goes on the left.",
                transposed,
                test=lambda given: certificate_fault(given, A.T) is None,
            ),
            Mistake("Your P is negative definite. The equation is AᵀP + PA = -Q, with a minus.", -P, undo=np.negative),
            Mistake("With P = I, V grows for a while on some motions. Choose Q, and solve for P.", sp.eye(2)),
        ],
        [
            "Do not guess $P$. Choose a positive definite $Q$, such as $I$, and solve $A^TP + PA + Q = 0$.",
            "The entries (1, 1), (1, 2) and (2, 2) give three linear equations for $p_{11}$, $p_{12}$ and $p_{22}$.",
        ],
        lambda: solve_lyapunov(A),
    )


@exercise("5", "One certificate for all time")
def constant_certificate(draw: Draw) -> Problem:
    a, d, mean, swing = draw.integer(1, 2), draw.integer(1, 3), draw.integer(-2, 2), draw.integer(3, 6)
    coupling, most = mean + swing * sp.sin(t), abs(mean) + swing
    draw.require(mean**2 < 4 * a * d < most**2)
    A, weight = sp.Matrix([[-a, coupling], [0, -d]]), most**2 // (4 * a * d) + 1
    P = sp.diag(1, weight)

    def fault(given: Answer, of: sp.Matrix = A) -> str | None:
        # The rate is affine in sin t, so its two extremes decide.
        top, bottom = (certificate_fault(given, of.subs(sp.sin(t), x), f" when sin t = {x},") for x in (1, -1))
        return top or bottom

    def solution() -> Worked:
        p = sp.Symbol("p")
        M = A.T * sp.diag(1, p) + sp.diag(1, p) * A
        return solved(
            P,
            step("Try P = diag(1, p). The rate of V = xᵀPx is xᵀMx.", ("M = A^TP + PA", M)),
            step(
                "Its first entry is negative, so M is negative definite when its determinant is positive. "
                "That is least where the coupling is largest.",
                (r"\text{least determinant}", 4 * a * d * p - most**2),
            ),
            step("Take a p that makes this positive. The bounds on V and its rate then hold for all t.", ("P", P)),
        )

    return Problem(
        r"Prove by Theorem 12 that the origin of $\dot{x} = A(t)x$ is uniformly asymptotically stable: find any "
        "constant, symmetric, positive definite $P$ for which $A(t)^TP + PA(t)$ is negative definite at every $t$.",
        {"A": A},
        Matrix(2, 2),
        fault,
        [
            Mistake(
                "Your P works for AP + PAᵀ, and not for AᵀP + PA. The transpose goes on the left.",
                sp.diag(weight, 1),
                test=lambda given: fault(given, A.T) is None,
            ),
            Mistake(
                "Your P works for the frozen matrix A(0), but not at every t. Try it where sin t is 1 and -1.",
                sp.eye(2),
                test=lambda given: certificate_fault(given, A.subs(t, 0)) is None,
            ),
        ],
        [
            "A diagonal $P$ will do. Write out $A^TP + PA$ for the diagonal entries 1 and $p$.",
            "Its determinant must be positive even at the instant when the corner of $A$ is largest in size.",
        ],
        solution,
    )
