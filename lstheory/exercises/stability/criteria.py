"""Exercises on the tables of Routh and Jury."""

from itertools import pairwise
from typing import Any

import numpy as np
import sympy as sp

from ...exact.jury_criterion import jury
from ...exact.routh_criterion import routh
from ...exact.steps import Worked, step
from ...exact.variables import s, z
from ..answer import Answer
from ..draw import Draw
from ..forms import Vector
from ..problem import Mistake, Problem, exercise, floats, roots_shown, shown, solved
from ..reading import NOISE

K = sp.Symbol("K")
ENDS = Vector(2, "a list [low, high] of the two ends of that range")


def _range_fault(given: Answer, ends: list[sp.Expr], p: sp.Expr, x: sp.Symbol, boundary: str) -> str | None:
    for place, name in enumerate(("lower", "upper")):
        if not given[place].equals(ends[place]):
            end = given.value[place]
            roots = roots_shown(np.roots(floats(sp.Poly(p.subs(K, end), x).all_coeffs())))
            return (
                f"At your {name} end, K = {shown(end)}, the roots are {roots}. "
                f"At the true {name} end, a root is on {boundary}, and all are stable for a slightly "
                f"{'smaller' if place else 'larger'} K."
            )
    return None


@exercise("2.1", "Counting roots with Routh's table")
def routh_counts(draw: Draw) -> Problem:
    real, dampings = draw.choice([-1, 1, 2, 3]), [draw.choice([-1, 0, 1, 2]), draw.choice([-1, 1, 2, 3])]
    p = sp.expand((s + real) * sp.prod(s**2 + damping * s + draw.integer(1, 4) for damping in dampings))
    coefficients, sides = sp.Poly(p).all_coeffs(), np.sign([real, *dampings, *dampings]).tolist()
    left, axis, right = counts = [sides.count(side) for side in (1, 0, -1)]
    changes = sum(bool(a * b < 0) for a, b in pairwise(coefficients))
    draw.require(all(0 < abs(c) <= 20 for c in coefficients) and changes != right)

    def fault(given: Answer) -> str | None:
        if not given.equals(5, of=np.sum):
            return f"Your counts add up to {shown(given.value.sum())}, but p has 5 roots."
        if not given[2].equals(right):
            return "Your count on the right is not the number of changes of sign down the first column."
        return None if given.equals(counts) else "Your count on the axis is wrong. Does the table have a row of zeros?"

    overlooked = "A row of zeros came up. Some roots of its auxiliary polynomial are on the axis, and not on the left."
    return Problem(
        "Use Routh's table to count the roots of $p$ that are left of the imaginary axis, on it, and right of it.",
        {"p": p},
        Vector(3, "a list [left, on the axis, right]"),
        fault,
        [
            Mistake("Left and right are exchanged. Each change of sign is a root on the right.", counts[::-1]),
            Mistake(
                "You went by the signs of the coefficients. Only the first column of the table counts.",
                [5 - changes, 0, changes],
            ),
            *[Mistake(overlooked, [left + axis, 0, right])] * bool(axis),
        ],
        [
            "Deal the coefficients in turn into two rows, and make each further row from the two above it.",
            "If a whole row is zero, the row above is a factor of $p$. Go on with its derivative, and find its roots.",
        ],
        lambda: solved(counts, routh(p)),
    )


@exercise("2.1", "The range of a gain")
def routh_gain_range(draw: Draw) -> Problem:
    unstable, (b, c) = draw.integer(1, 2), draw.several(range(3, 8), 2)
    denominator = (s - unstable) * (s + b) * (s + c)
    _, a2, a1, a0 = sp.Poly(denominator).all_coeffs()
    draw.require(a1 > 0)
    p, ends = sp.expand(denominator) + K, [-a0, a2 * a1 - a0]
    return Problem(
        "The plant $y = G(s)u$ is under the feedback $u = -Ky$. For which $K$ is the loop asymptotically stable?",
        {"G": 1 / denominator},
        ENDS,
        lambda given: _range_fault(given, ends, p, s, "the imaginary axis"),
        [
            Mistake(
                "The plant is unstable, so a small K is not enough. The last row has a condition too.", [0, ends[1]]
            ),
            Mistake("That is the range for u = +Ky. Here the loop's poles solve 1 + KG = 0.", [-ends[1], -ends[0]]),
            Mistake("That is the range of the whole constant coefficient, of which K is only a part.", [0, a2 * a1]),
        ],
        [
            "The poles of the loop are the roots of the denominator of $G$ plus $K$. Multiply it out.",
            "In Routh's table, the last two rows hold $K$. Each of them must begin with a positive entry.",
        ],
        lambda: solved(
            ends, step("The loop's poles solve 1 + KG = 0. Clear the fraction.", ("p(s)", sp.Poly(p, s))), routh(p)
        ),
    )


def _shifted(gains: Any, alpha: Any) -> list[Any]:
    """Return the coefficients of p(s - α), where p(s) = (s - 1)³ - k₃(s - 1)² - k₂(s - 1) - k₁ is the loop's."""
    (k1, k2, k3), c = gains, 1 + alpha
    return [1, -3 * c - k3, 3 * c**2 + 2 * c * k3 - k2, -(c**3) - c**2 * k3 + c * k2 - k1]


def _least_margin(gains: Any, alpha: Any) -> Any:
    """It is positive just when every pole is left of -α."""
    _, a2, a1, a0 = _shifted(gains, alpha)
    return min(a2, a2 * a1 - a0, a0)


@exercise("2.1", "Gains to a specification")
def routh_design(draw: Draw) -> Problem:
    A, B = sp.Matrix([[1, 1, 0], [0, 1, 1], [0, 0, 1]]), sp.Matrix([0, 0, 1])
    alpha = sp.Rational(draw.choice([40, 50, 60, 70]), 100)
    k2, k3 = draw.integer(-13, -9), draw.integer(-12, -10) / 2
    _, a2, a1, a0 = _shifted([0, k2, k3], alpha)
    F = [sp.floor(4 * a0 - 2 * a2 * a1 + sp.S.Half) / 4, k2, k3]  # the slider's step nearest the middle of k₁'s range
    draw.require(_least_margin(F, alpha) >= sp.Rational(1, 4) and abs(F[0]) <= min(12, -k2))
    limit = -k2

    def fault(given: Answer) -> str | None:
        if np.abs(given.value).max() > float(limit) + NOISE:
            return f"Your largest gain has the size {shown(np.abs(given.value).max())}, and the limit is {limit}."
        if _least_margin(given.value, float(alpha)) > NOISE:
            return None
        poles = roots_shown(np.linalg.eigvals(floats(A) + floats(B) * given.value))
        return f"Your gains put the poles at {poles}. Every real part must be below {shown(-alpha)}."

    def solution() -> Worked:
        k = sp.symbols("k1:4")
        p, shifted = sp.Poly((A + B * sp.Matrix([k])).charpoly(s).as_expr(), s), sp.Poly(_shifted(k, alpha), s)
        return solved(
            F,
            step("Find the characteristic polynomial of A + BF.", ("p(s)", p)),
            step("Its roots are left of -α just when those of p(s - α) are left of 0.", (r"p(s - \alpha)", shifted)),
            step(
                "Choose k₃ to make the coefficient of s² positive, and k₂ as large in size as is allowed.",
                ("k_3", k3),
                ("k_2", k2),
            ),
            routh(_shifted([k[0], k2, k3], alpha)),
            step("Take a k₁ from the middle of that range.", ("F", sp.Matrix([F]))),
        )

    return Problem(
        "This is the plant of the `routh_region` panel, with $u = k_1x_1 + k_2x_2 + k_3x_3$. Find gains that put "
        r"every pole strictly left of $-\alpha$, with no gain larger in size than the limit. Use the panel, or paper.",
        {"A": A, "B": B, "alpha": alpha, "limit": limit},
        Vector(3, "a list [k1, k2, k3]"),
        fault,
        [
            Mistake(
                "Your gains are for u = -Kx. Here u = Fx, so change their signs.", [-k for k in F], undo=np.negative
            ),
            Mistake("Your gains are in reverse order. The first is the one on x₁.", F[::-1], undo=np.flip),
        ],
        [
            r"The poles add up to $3 + k_3$, and that must be below $-3\alpha$. Set $k_3$ first.",
            "Put $k_2$ at its limit. Then $k_1$ trades the real pole against the complex pair.",
            r"On paper, apply Routh's table to $p(s - \alpha)$, where $p$ is the loop's characteristic polynomial.",
        ],
        solution,
    )


@exercise("3", "The range of a gain in discrete time")
def jury_gain_range(draw: Draw) -> Problem:
    # The condition from the table's second row is (K - low)(K - high) < 0.
    low, high = (sp.Rational(draw.choice(tenths), 10) for tenths in ([-1, -2, -4, -5], [5, 6, 8, 12, 15]))
    a, b = low + high, 1 + low * high
    draw.require(a > 0)
    d, ends = z**3 + a * z**2 + b * z + K, [low, min(high, 1 - a + b)]
    return Problem(
        "A discrete loop has the characteristic polynomial $d$. For which $K$ is it asymptotically stable?",
        {"d": d},
        ENDS,
        lambda given: _range_fault(given, ends, d, z, "the unit circle"),
        [
            Mistake(
                "That is Routh's range, for continuous time. Here the roots must be in the unit circle.", [0, a * b]
            ),
            Mistake(
                "You used only the first three conditions. A cubic needs |b₀| > |b₂| too.", [-1, min(1, 1 - a + b)]
            ),
            Mistake("A negative K can be stable too. The coefficients need not be positive here.", [0, ends[1]]),
        ],
        [
            "Begin with $d(1) > 0$, $-d(-1) > 0$ and $|K| < 1$.",
            "Jury's next row gives $|b_0| > |b_2|$, where $|b_0| = 1 - K^2$. That is two quadratic inequalities.",
        ],
        lambda: solved(ends, jury(d)),
    )
