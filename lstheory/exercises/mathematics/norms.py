"""Exercises on the norms of signals, and on the gains that norms induce."""

import numpy as np
import sympy as sp

from ...arrays import Array
from ...exact.steps import Worked, step
from ..answer import Answer
from ..draw import Draw
from ..forms import Number, Parts, Vector
from ..problem import Mistake, Problem, exercise, floats, shown, solved

WIDTH_STEP = sp.Rational(1, 50)
"""The step of the `signal_norms` panel's slider for the width."""


def _energy(tail: Array) -> float:
    return float(tail[0] ** 2 * tail[1] / 2)


@exercise("2.1", "A signal to a specification")
def signal_design(draw: Draw) -> Problem:
    area, root, peak = draw.integer(3, 12), draw.integer(5, 8) / 2, draw.integer(4, 10) / 2
    narrowest, widest = 2 * root**2 / peak**2, area / peak
    draw.require(sp.Rational(11, 10) <= widest / narrowest <= sp.Rational(7, 5))

    def excess(given: Answer) -> str | None:
        h, w = given.value
        if min(h, w) <= 0:
            return "The height and the width must both be positive."
        # Beside a huge number the other is lost in rounding, so a gross excess gets no benefit of the doubt.
        if h > 2 * peak or not given.at_most(peak, of=lambda tail: tail[0]):
            return f"Your signal's L∞ norm is {shown(h)}, which is above {shown(peak)}."
        if h * w > 2 * area or not given.at_most(area, of=np.prod):
            return f"Your signal's L1 norm is {shown(h * w)}, which is above {area}."
        return None

    def reaches(given: Answer, energy: sp.Expr) -> bool:
        near = 2 * _energy(given.value) > energy
        return bool(near) and excess(given) is None and given.at_most(-energy, of=lambda tail: -_energy(tail))

    def fault(given: Answer) -> str | None:
        if reaches(given, root**2):
            return None
        return excess(given) or f"Your signal's L2 norm is {shown(_energy(given.value) ** 0.5)}, below {shown(root)}."

    def is_exactly(given: Answer, energy: sp.Expr) -> bool:
        return excess(given) is None and given.equals(energy, of=_energy)

    width = sp.floor((narrowest + widest) / 2 / WIDTH_STEP) * WIDTH_STEP

    def solution() -> Worked:
        h, w = sp.symbols("h w", positive=True)
        norms = (r"\|x\|_1", h * w), (r"\|x\|_2^2", h**2 * w / 2), (r"\|x\|_∞", h)
        return solved(
            [peak, width],
            step("Integrate the tail, and its square.", *norms),
            step(
                "The area bounds w above, and the energy below.", ("w", area / h, "≤"), ("w", 2 * root**2 / h**2, "≥")
            ),
            step("These leave room only for a tall signal.", ("h", 2 * root**2 / area, "≥")),
            step("Take the greatest height allowed.", ("h", peak), ("w", narrowest, "≥"), ("w", widest, "≤")),
            step("Any width between will do.", ("h", peak), ("w", width)),
        )

    return Problem(
        "Choose the height $h$ and the width $w$ of the tail $x(t) = he^{-t/w}$, which starts at $t = 0$. Its "
        "$L_1$ norm may be at most `area`, and its $L_∞$ norm at most `peak`, while its $L_2$ norm must be at least "
        "`strength`. You can search on the `signal_norms` panel, with the shape set to the tail.",
        {"area": area, "peak": peak, "strength": root},
        Vector(2, "a list [h, w]"),
        fault,
        [
            Mistake("You have the width first. Give the height h, and then w.", [width, peak], undo=np.flip),
            Mistake(
                "That would be just strong enough as a pulse. The tail has the same area, but half the energy.",
                [peak, narrowest / 2],
                test=lambda given: is_exactly(given, root**2 / 2),
            ),
            Mistake(
                "Your signal's energy equals the strength asked for. The L2 norm is the square root of the energy.",
                [peak, narrowest / root],
                test=lambda given: is_exactly(given, root),
            ),
        ],
        [
            "Keep the area fixed. Does a tall, narrow signal have more energy than a low, wide one, or less?",
            "The area is $hw$. Integrate $x^2$ for the energy, whose square root is the $L_2$ norm.",
            "Take $h$ as large as is allowed. The area then bounds $w$ above, and the energy bounds it below.",
        ],
        solution,
    )


@exercise("2.2", "The worst input of a matrix")
def worst_input(draw: Draw) -> Problem:
    A = draw.matrix(3, 3, 5, zero=False)
    sums = abs(A) * sp.ones(3, 1)
    gain = max(sums)
    row = A[list(sums).index(gain), :]
    u = row.T.applyfunc(sp.sign)
    draw.require(list(sums).count(gain) == 1 and abs(sum(u)) < 3)

    def peak(v: Array) -> float:
        return float(np.abs(v).max())

    def fault(given: Answer) -> str | None:
        claimed, v = given.value
        if not given[1].equals(1, of=peak):
            return f"Your u has the ∞-norm {shown(peak(v))}, and should have 1."
        reached = shown(peak(floats(A) @ v))
        if not given[1].equals(gain, of=lambda v: peak(floats(A) @ v)):
            return f"Your u gives an output of ∞-norm {reached}. Another input of the same norm gives more."
        if not given[0].equals(gain):
            return f"Your u is a worst input, but the gain that it shows is not {shown(claimed)}."
        return None

    def wrong_gain(message: str, value: sp.Expr) -> Mistake:
        draw.require(value != gain)
        return Mistake(message, (value, u), test=lambda given: given[0].equals(value))

    return Problem(
        r"Measure inputs and outputs in the ∞-norm. Find the induced gain of $A$, and an input $u$ with "
        r"$\|u\|_∞ = 1$ that attains it.",
        {"A": A},
        Parts(gain=Number(), u=Vector(3)),
        fault,
        [
            wrong_gain("That is the largest column sum, which the 1-norm induces.", max(sp.ones(1, 3) * abs(A))),
            wrong_gain(
                "You have added a row with its signs. An input can choose its own signs, so that nothing cancels.",
                max(abs(A * sp.ones(3, 1))),
            ),
            Mistake(
                "Your u is parallel to a row. Its smaller entries can grow at no cost.", (gain, row / max(abs(row)))
            ),
        ],
        [
            "Each entry of $u$ may be anywhere from $-1$ to $1$. How large can the first entry of $Au$ be?",
            "Add the absolute values in each row. Then choose $u$ so that every term of the heaviest row is positive.",
        ],
        lambda: solved(
            (gain, u),
            step("No entry of Au can exceed the sum of the absolute values in its row.", (r"\text{sums}", sums)),
            step("The signs of the heaviest row attain its sum.", ("u", u), ("Au", A * u), (r"\|A\|_∞", gain)),
        ),
    )
