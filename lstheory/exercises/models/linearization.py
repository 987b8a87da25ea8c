"""Exercises that start from nonlinear equations."""

from typing import Any

import numpy as np
import sympy as sp

from ... import exact
from ...exact import s, t
from ...exact.steps import Worked, step
from ..answer import Answer
from ..draw import Draw
from ..forms import Formula, Matrix, Number, Parts, Roots, Vector
from ..problem import Mistake, Problem, exercise, shown, solved
from .signals import TIMES, formula_fault

x1, x2, u = sp.symbols("x_1 x_2 u")


@exercise("4.1", "A Taylor linearization")
def taylor_model(draw: Draw) -> Problem:
    (a, b, c), rest, held = (
        draw.matrix(3, 1, 3, zero=False),
        draw.matrix(2, 1, 2, zero=False),
        draw.integer(-3, 3, False),
    )
    at = {x1: rest[0], x2: rest[1], u: held}
    varying = sp.Matrix([a * x1 * x2 + b * x2**2, c * x1**2 + x2 * u])
    f = varying - draw.small(varying.subs(at))
    jacobian, B = f.jacobian([x1, x2]), f.diff(u).subs(at)
    A = draw.small(jacobian.subs(at))

    def fault(given: Answer) -> str | None:
        if not given[0].equals(held):
            return f"Your input gives f = {shown(list(f.subs(at | {u: given.value[0]})))} there, so the state moves."
        for i, j in np.ndindex(2, 2):
            if not given[1][i][j].equals(A[i, j]):
                return f"Entry ({i + 1}, {j + 1}) of your A is not the derivative of f{i + 1} by x{j + 1} there."
        return None if given[2].equals(B) else "Your u and A are right, but B is not the derivative of f by u there."

    def wrong_A(message: str, M: sp.Matrix) -> Mistake:
        return Mistake(message, (held, M, B), test=lambda given: M != A and given[1].equals(M))

    return Problem(
        r"Find the constant input $u$ that holds $\dot{x} = f(x, u)$ at the given equilibrium, and the $A$ and $B$ of "
        "the Taylor linearization there.",
        {"f": f, "equilibrium": rest},
        Parts(u=Number(), A=Matrix(2, 2), B=Vector(2)),
        fault,
        [
            wrong_A("Your A is transposed. Row i holds the derivatives of fᵢ.", A.T),
            wrong_A(
                "You have taken A at u = 0. Put in the input that holds the equilibrium.", jacobian.subs(at | {u: 0})
            ),
            wrong_A("You have taken A at x = 0. Put in the equilibrium.", jacobian.subs({x1: 0, x2: 0, u: held})),
        ],
        [
            "At an equilibrium $f = 0$. One of these two equations fixes $u$.",
            "Differentiate $f$ by $x_1$, $x_2$ and $u$, for a column each. Only then put in the numbers.",
        ],
        lambda: solved(
            (held, A, B),
            step("At the equilibrium f must vanish.", ("f", f.subs(at | {u: u})), ("u", held)),
            exact.linearize(f, {x1: rest[0], x2: rest[1]}, {u: held}),
        ),
    )


@exercise("all", "Two tanks, from physics to samples")
def two_tanks(draw: Draw) -> Problem:
    (a, b), inflow, h = (
        draw.several(range(1, 5), 2),
        draw.choice([sp.Integer(n) for n in (2, 3, 4, 6)]),
        draw.integer(1, 3),
    )
    draw.require(inflow % a == inflow % b == 0)
    f, levels = (
        sp.Matrix([u - a * sp.sqrt(x1), a * sp.sqrt(x1) - b * sp.sqrt(x2)]),
        [(inflow / a) ** 2, (inflow / b) ** 2],
    )
    p, q = a**2 / (2 * inflow), b**2 / (2 * inflow)
    G, sampled = p / ((s + p) * (s + q)), [sp.exp(-p * h), sp.exp(-q * h)]
    y = 1 / q + sp.exp(-p * t) / (p - q) - p * sp.exp(-q * t) / (q * (p - q))
    in_s, in_t = Formula(s=np.array([1, 2, 0.1, 0.45, 3.7, 1j, 0.3 + 2j, 9])), Formula(t=4 * TIMES)

    def fault(given: Answer) -> str | None:
        if not given[0].equals(levels):
            return f"At the levels {shown(given.value[0])}, the flows into and out of the tanks do not all balance."
        if found := formula_fault(given[1], in_s, G, "G") or formula_fault(given[2], in_t, y, "y", "at 0"):
            return found
        if not given[3].equals(Answer(Roots(), sampled).value):
            return "All is right but the poles of the sampled model. How does a mode change over one period?"
        return None

    def slip(message: str, part: int, wrong: Any) -> Mistake:
        example = [levels, G, y, sampled]
        example[part] = wrong
        value = Answer(form, example).value[part]
        return Mistake(message, example, test=lambda given: given[part].equals(value))

    def solution() -> Worked:
        linear = exact.linearize(f, dict(zip((x1, x2), levels, strict=True)), {u: inflow}, x2)
        transfer = exact.transfer_function(linear.value)
        response = exact.inverse_laplace(transfer.value / s)
        return solved(
            (levels, transfer.value, response.value, sampled),
            step("At rest, each outflow equals the inflow.", ("x_1", levels[0]), ("x_2", levels[1])),
            linear,
            transfer,
            step("A unit step has the transform 1/s.", ("Y", G / s)),
            response,
            step(
                "Sampling takes each pole p to exp(ph). These are the four answers.",
                (r"\text{levels}", tuple(levels)),
                ("G", G),
                ("y", response.value),
                (r"\text{poles}", tuple(sampled)),
            ),
        )

    form = Parts(levels=Vector(2), G=in_s, y=in_t, poles=Roots("a list, in any order"))
    return Problem(
        r"One tank drains into another, and their levels obey $\dot{x} = f(x, u)$. Find the levels that the constant "
        "`inflow` holds. Linearize there, and find the transfer function $G(s)$ from the change in $u$ to the change "
        "$y$ in $x_2$. Find that model's response $y(t)$ to a unit step, from the equilibrium. Last, find its poles "
        "when it is sampled with the period $h$.",
        {"f": f, "inflow": inflow, "h": h},
        form,
        fault,
        [
            slip("Those are the square roots of the levels.", 0, [inflow / a, inflow / b]),
            slip(
                "Your poles are twice as fast as they should be. The derivative of √x is 1/(2√x).",
                1,
                2 * p / ((s + 2 * p) * (s + 2 * q)),
            ),
            slip("Your y is the level itself. A Taylor model describes the deviation from rest.", 2, y + levels[1]),
            slip("Your y is the impulse response. For a step, invert G(s)/s.", 2, y.diff(t)),
            slip("Those are the poles in continuous time. Sampling moves them.", 3, [-p, -q]),
        ],
        [
            "At rest, the same flow passes through both tanks. Then take the Jacobians of $f$ there.",
            "$A$ is triangular, so the model is a cascade of two first-order systems. Invert $G(s)/s$.",
            "The sampled model has $A_d = e^{Ah}$. What are its eigenvalues?",
        ],
        solution,
    )
