"""Exercises on the linear quadratic regulator, and on LQG."""

import numpy as np
import sympy as sp

from ... import exact
from ...exact.steps import step
from ..answer import Answer
from ..draw import Draw
from ..forms import Formula, Matrix, Number, Parts
from ..problem import Mistake, Problem, exercise, floats, roots_shown, shown, solved
from .placement import K_FOR_F


@exercise("3", "A finite horizon")
def finite_horizon_cost(draw: Draw) -> Problem:
    b, R, M, T, t = draw.integer(1, 3), draw.integer(1, 4), draw.integer(1, 4), draw.integer(2, 5), exact.t
    inverse = 1 / M + b**2 * (T - t) / R
    X, instants = sp.factor(1 / inverse), float(T) * np.array([1, 0.83, 0.61, 0.37, 0.19, 0])
    samples = [X.subs(t, instant) for instant in instants]

    def fault(given: Answer) -> str | None:
        if not given[0].equals(M):
            return f"At t = T only the terminal cost remains, but your X(T) is {shown(given.value[0])}."
        return None if given.equals(samples) else "Your X ends at M, but does not solve the Riccati equation."

    return Problem(
        r"For $\dot x = bu$ and the cost $\int_0^T Ru^2\,dt + Mx(T)^2$, find the $X(t)$ for which the least cost from "
        "the time $t$ on is $X(t)x(t)^2$.",
        {"b": b, "R": R, "M": M, "T": T},
        Formula(t=instants),
        fault,
        [Mistake("Your X starts at M. The Riccati equation runs backward from X(T) = M.", X.subs(t, T - t))],
        [
            r"With $A = 0$ and $Q = 0$ the Riccati equation is $\dot X = b^2X^2/R$, with $X(T) = M$.",
            "Differentiate $1/X$. Its rate is constant.",
        ],
        lambda: solved(
            X,
            step(
                "Write the Riccati equation, with A = 0 and Q = 0.",
                (r"\dot{X}", b**2 * sp.Symbol("X") ** 2 / R),
                ("X(T)", M),
            ),
            step("The inverse of X changes at a constant rate.", (r"(1/X)' = -\dot{X}/X^2", -(b**2) / R)),
            step("Integrate back from T.", ("1/X", inverse)),
            step("Invert.", ("X(t)", X)),
        ),
    )


@exercise("3", "The optimal gain")
def regulator_gain(draw: Draw) -> Problem:
    a0, a1, R = draw.integer(-2, 2), draw.integer(-1, 2), draw.integer(2, 3)
    f1, f2 = draw.integer(1, 5), draw.integer(1, 5)
    A, B, F = sp.Matrix([[0, 1], [-a0, -a1]]), sp.Matrix([0, 1]), -sp.Matrix([[f1, f2]])
    Q = draw.small(R * sp.diag(f1 * (f1 + 2 * a0), f2 * (f2 + 2 * a1) - 2 * f1), 30)
    draw.require(Q[0, 0] > 0 and Q[1, 1] >= 0 and a0 + f1 > 0 and a1 + f2 > 0)
    X = R * sp.Matrix([[a1 * f1 + a0 * f2 + f1 * f2, f1], [f1, f2]])
    x1, x2, x3 = sp.symbols("x_1:4")
    unknown = sp.Matrix([[x1, x2], [x2, x3]])
    left = A.T * unknown + unknown * A - unknown * B * B.T * unknown / R + Q

    def fault(given: Answer) -> str | None:
        poles = np.linalg.eigvals(floats(A) + floats(B) @ given.value)
        verdict = "another gain costs less" if poles.real.max() < 0 else "the cost is infinite"
        return None if given.equals(F) else f"Your gain puts the poles at {roots_shown(poles)}, and {verdict}."

    return Problem(
        r"Find the gain of $u = Fx$ that minimizes $\int_0^\infty (x^TQx + Ru^2)\,dt$ for $\dot x = Ax + Bu$.",
        {"A": A, "B": B, "Q": Q, "R": R},
        Matrix(1, 2, "the two entries of F"),
        fault,
        [
            Mistake(K_FOR_F, -F),
            Mistake("This is -BᵀX. The gain is that divided by R.", R * F),
            Mistake(
                "This comes from a solution of the Riccati equation that does not stabilize. Take the other root.",
                [-f1, f2 + 2 * a1],
            ),
        ],
        [
            "Write $A^TX + XA - XBR^{-1}B^TX + Q = 0$ entry by entry, for a symmetric $X$.",
            "The first entry is a quadratic in one unknown, and then so is the last. Keep the roots that stabilize.",
        ],
        lambda: solved(
            F,
            step("Write out the Riccati equation. Each entry must vanish.", ("X", unknown), ("0", left)),
            step("The first entry gives x₂. Only its larger root can stabilize.", ("x_2", X[0, 1])),
            step("The last gives x₃, again by the larger root.", ("x_3", X[1, 1])),
            step("The corner gives x₁.", ("X", X)),
            step(
                "Form the gain.",
                ("F = -R^{-1}B^TX", F),
                (r"\det(sI - A - BF)", (A + B * F).charpoly(exact.s).as_expr()),
            ),
        ),
    )


@exercise("all", "An LQG controller, from the weights to the bill")
def lqg_design(draw: Draw) -> Problem:
    a, R, V = draw.integer(1, 2), draw.integer(1, 3), draw.choice([sp.Rational(1, 2), sp.Integer(1), sp.Integer(2)])
    F, L = -2 * a - draw.integer(1, 3), 2 * a + draw.integer(1, 3)
    Q, W, X, P = R * F * (F + 2 * a), V * L * (L - 2 * a), -R * F, V * L
    pole, control, estimation = a + F - L, X * W, R * F**2 * P
    value = (F, L, pole, control + estimation)
    faults = [
        "F is not the regulator's gain.",
        "F is right. L is not the filter's gain.",
        "F and L are right. The controller's own pole is not: its state is the estimate, and its input is y.",
        "The controller is right. Its cost is not.",
    ]
    return Problem(
        r"The unstable plant $\dot x = ax + u + w$ is measured as $y = x + v$. The white noises have the intensities "
        "$W$ and $V$, and the cost is the steady mean of $Qx^2 + Ru^2$. Find the regulator's gain $F$, the Kalman gain "
        "$L$, the pole of the controller from $y$ to $u$, and the least cost.",
        {"a": a, "Q": Q, "R": R, "W": W, "V": V},
        Parts(F=Number(), L=Number(), pole=Number(), cost=Number()),
        lambda given: next((fault for k, fault in enumerate(faults) if not given[k].equals(value[k])), None),
        [
            Mistake(K_FOR_F, (-F, *value[1:]), test=lambda given: given[0].equals(-F)),
            Mistake(
                "That pole is the filter's alone. The controller also feeds its own u = Fx̂ to the filter.",
                (F, L, a - L, value[3]),
                test=lambda given: given.equals([F, L, a - L], of=lambda parts: parts[:3]),
            ),
            Mistake("That is the cost with the state known. Add the price of estimating it.", (*value[:3], control)),
        ],
        [
            "The two gains are found apart. Each Riccati equation is a quadratic, with one positive root.",
            r"Put $u = F\hat x$ into $\dot{\hat x} = a\hat x + u + L(y - \hat x)$.",
            "The cost is $XW + RF^2P$.",
        ],
        lambda: solved(
            value,
            step("Take the positive root of 2aX - X²/R + Q = 0.", ("X", X), ("F = -X/R", F)),
            step("Take the positive root of 2aP - P²/V + W = 0.", ("P", P), ("L = P/V", L)),
            step("Join the two.", ("a + F - L", pole), ("u/y", F * L / (exact.s - pole))),
            step("The loop has the poles of both designs.", ("a + F", a + F), ("a - L", a - L)),
            step(
                "Add the costs of control and of estimation.", ("XW", control), ("RF^2P", estimation), ("J", value[3])
            ),
        ),
    )
