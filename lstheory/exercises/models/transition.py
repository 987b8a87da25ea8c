"""Exercises on transition matrices, variation of constants and sampling."""

import numpy as np
import sympy as sp

from ... import exact
from ...exact import t, t0
from ...exact.steps import Worked
from ..answer import Answer
from ..draw import Draw
from ..forms import Formula, Matrix, Parts, Vector
from ..problem import Mistake, Problem, exercise, shown, solved
from .signals import TIMES, formula_fault


@exercise("5.1", "A time-varying transition matrix")
def varying_transition(draw: Draw) -> Problem:
    (a, c), b = draw.several([-2, -1, 1, 2], 2), draw.integer(-3, 3, zero=False)
    power = c - a + 1
    draw.require(power != 0)
    A, first, second = sp.Matrix([[a / t, b], [0, c / t]]), (t / t0) ** a, (t / t0) ** c

    def with_corner(corner: sp.Expr) -> sp.Matrix:
        return sp.Matrix([[first, corner], [0, second]])

    Phi = with_corner(b * t**a * (t**power - t0**power) / (power * t0**c))
    # No sample has t = t0, where the exponential of the integral is 0/0 as a formula.
    form = Formula((2, 2), t=np.array([2, 3, 1, 0.7, 2.9, 1.3, 1.9]), t0=np.array([1, 2, 2, 1.6, 2.3, 0.6, 1.7]))
    return Problem(
        r"Find the transition matrix $\Phi(t; t_0)$ of $\dot{x} = A(t)x$, for positive $t$ and $t_0$.",
        {"A": A},
        form,
        lambda given: formula_fault(given, form, Phi, "Φ"),
        [
            Mistake(
                "This is the exponential of ∫A. That needs the values of A(t) to commute, and these do not.",
                with_corner(b * (t - t0) * (first - second) / ((a - c) * sp.log(t / t0))),
            ),
            Mistake(
                "This is Φ(t; 1), one fundamental matrix Ψ(t). Multiply it by the inverse of Ψ(t₀).", Phi.subs(t0, 1)
            ),
            Mistake("This is Φ(t₀; t), which runs the other way.", Phi.xreplace({t: t0, t0: t})),
        ],
        [
            "$A$ is triangular. Solve for $x_2$ first, from $x_2(t_0)$.",
            r"The equation $\dot{x} = ax/t$ has the solution $(t/t_0)^a x(t_0)$.",
            r"Now $x_2$ is a known input to the first equation. Check that your $\Phi(t_0; t_0)$ is $I$.",
        ],
        lambda: exact.transition_matrix(A),
    )


@exercise("5.2", "Variation of constants")
def forced_motion(draw: Draw) -> Problem:
    a, m, b, start = draw.integer(-3, -1), draw.integer(0, 3), draw.integer(1, 6), draw.integer(-3, 3, zero=False)
    draw.require(m + 1 + a != 0)

    def driven(weight: sp.Expr) -> sp.Expr:
        """Integrate (t/τ)^weight times the input, from 1 to t."""
        return b * (t ** (m + 1) - t**weight) / (m + 1 - weight)

    free, form = start * t**a, Formula(t=1 + TIMES)
    return Problem(
        r"Solve $\dot{x} = a(t)x + u(t)$ for $t ≥ 1$, from $x(1) = x_1$.",
        {"a": a / t, "u": b * t**m, "x1": start},
        form,
        lambda given: formula_fault(given, form, free + driven(a), "x", "at x₁"),
        [
            Mistake("This is the zero-state part alone. Add Φ(t; 1)x₁.", driven(a)),
            Mistake(
                "You have Φ(t; 1) under the integral. What enters at τ is carried by Φ(t; τ).", free + t**a * driven(0)
            ),
            Mistake(
                "You have Φ(τ; t) under the integral. What enters at τ is carried forward, to t.", free + driven(-a)
            ),
            Mistake("You have integrated the input as it is. Weight it by Φ(t; τ).", free + driven(0)),
        ],
        [
            r"For one state, $\Phi(t; \tau)$ is the exponential of the integral of $a$ from $\tau$ to $t$.",
            r"Integrate $\Phi(t; \tau)u(\tau)$ over $\tau$ from 1 to $t$, and add $\Phi(t; 1)x_1$.",
        ],
        lambda: exact.variation_of_constants(a / t, 1, b * t**m, x0=start, start=1),
    )


@exercise("5.3", "A matrix exponential")
def exponential_by_hand(draw: Draw) -> Problem:
    centre, square = draw.integer(-2, -1), draw.choice([sp.Integer(n) for n in (-4, -1, 0, 1)])
    a, b = draw.integer(-2, 2), draw.integer(-2, 2, zero=False)
    N = sp.Matrix([[a, b], [(square - a**2) / b, -a]])
    draw.require(all(entry.is_integer for entry in N) and N[1, 0] != 0)
    A, root = draw.small(centre * sp.eye(2) + N, 5), sp.sqrt(square)
    # N² is a multiple of I, so the even and the odd terms of its series can be summed apart.
    E = sp.exp(centre * t) * (sp.cosh(root * t) * sp.eye(2) + (sp.sinh(root * t) / root if square else t) * N)
    form = Formula((2, 2), t=TIMES)
    return Problem(
        "Find $e^{At}$, by any of the four methods.",
        {"A": A},
        form,
        lambda given: formula_fault(given, form, E, "exp(At)", "as in I"),
        [
            Mistake(
                "You have taken the exponential of each entry. That is not even I at t = 0.", (A * t).applyfunc(sp.exp)
            ),
            Mistake("This is the transpose. In a 2 × 2 adjugate, the entries off the diagonal keep their places.", E.T),
            Mistake("This is exp(-At). Invert sI - A, and not sI + A.", E.subs(t, -t)),
            Mistake(
                "The entries off the diagonal have the wrong sign. Their slopes at t = 0 must be those entries of A.",
                sp.diag(1, -1) * E * sp.diag(1, -1),
            ),
        ],
        [
            "Find the eigenvalues. Are they real and distinct, repeated, or complex? That tells you the modes.",
            "Write $(sI - A)^{-1}$ as an adjugate over a determinant, and invert each entry by the table.",
            "Check your answer at $t = 0$: its value must be $I$, and its derivative $A$.",
        ],
        lambda: exact.matrix_exponential(A),
    )


@exercise("5.4", "Sampling through a zero-order hold")
def held_samples(draw: Draw) -> Problem:
    (p, q), h = draw.several([0, -1, -2], 2), sp.log(draw.integer(2, 3))
    A, B = sp.Matrix([[p, draw.integer(1, 3)], [0, q]]), sp.Matrix([0, draw.integer(1, 4)])
    along_p = (A - q * sp.eye(2)) / (p - q)
    modes = [(p, along_p), (q, sp.eye(2) - along_p)]
    Ad = sum((sp.exp(pole * h) * part for pole, part in modes), sp.zeros(2))
    Bd = sum((((sp.exp(pole * h) - 1) / pole if pole else h) * part for pole, part in modes), sp.zeros(2)) * B

    def fault(given: Answer) -> str | None:
        for j, start in enumerate(np.eye(2)):
            column = given[0].changed(np.transpose)[j]
            if not column.equals(Ad[:, j]):
                return f"With no input, your model takes {shown(start)} to {shown(column.value)}. The plant does not."
        if not given[1].equals(Bd):
            return (
                f"Your Ad is right. But from rest, u = 1 does not bring the plant to {shown(given.value[1])} at t = h."
            )
        return None

    def slip(message: str, part: int, wrong: sp.Matrix) -> Mistake:
        return Mistake(message, (Ad, wrong) if part else (wrong, Bd), test=lambda given: given[part].equals(wrong))

    def solution() -> Worked:
        working = exact.discretize((A, B), h)
        return solved((working.value.A, working.value.B), working)

    return Problem(
        r"The input of $\dot{x} = Ax + Bu$ is held constant over each period $h$. (The logarithm is natural.) Find "
        "the $A_d$ and $B_d$ with which the samples obey $x(k + 1) = A_dx(k) + B_du(k)$ exactly.",
        {"A": A, "B": B, "h": h},
        Parts(Ad=Matrix(2, 2), Bd=Vector(2)),
        fault,
        [
            slip("I + Ah is only the start of the series of exp(Ah).", 0, sp.eye(2) + A * h),
            slip("You have taken the exponential of each entry of Ah.", 0, (A * h).applyfunc(sp.exp)),
            slip("Bh leaves out how the state moves within the period. Integrate exp(Aτ)B.", 1, B * h),
            slip(
                "exp(Ah)B is the effect of an impulse at the start. A held input acts all through the period.",
                1,
                Ad * B,
            ),
        ],
        [
            "Find $e^{At}$, and put $t = h$. The logarithm makes each exponential a fraction.",
            r"Integrate $e^{A\tau}B$ from 0 to $h$, entry by entry. That works even if $A$ is singular.",
        ],
        solution,
    )
