"""Exercises on state feedback."""

from collections.abc import Callable

import numpy as np
import sympy as sp

from ... import exact, plants
from ...arrays import Array
from ...exact.steps import Worked, step
from ...feedback.placement import place
from ...response.metrics import step_metrics
from ..answer import Answer
from ..draw import Draw
from ..forms import Matrix, Number, Vector
from ..problem import Mistake, Problem, exercise, floats, roots_shown, shown, solved
from ..properties import characteristic

K_FOR_F = "This is K, for u = -Kx. The course writes u = Fx, so F has the opposite sign."


def poles_fault(given: Answer, loop: Callable[[Array], Array], poles: list[sp.Expr]) -> str | None:
    """Say where a gain puts the eigenvalues of its `loop`, unless that is at the `poles`."""
    if given.equals(np.poly(np.array(poles, dtype=complex)), of=lambda gain: characteristic(loop(gain))):
        return None
    return f"Your gain puts the poles at {roots_shown(np.linalg.eigvals(loop(given.value)))}."


def controllable(A: sp.Matrix, B: sp.Matrix) -> bool:
    """Tell whether the controllability matrix has full rank."""
    return bool(sp.Matrix.hstack(*(A**power * B for power in range(A.rows))).rank() == A.rows)


def stable_pair(draw: Draw) -> list[sp.Expr]:
    """Pick two stable poles: a complex pair, or two real ones."""
    centre, spread = draw.integer(-4, -2), draw.choice([0, 1, sp.I, 2 * sp.I])
    return [centre + spread, centre - spread]


@exercise("1", "Placing three poles")
def state_feedback(draw: Draw) -> Problem:
    companion, T = sp.Matrix([[0, 1, 0], [0, 0, 1], list(draw.matrix(3, 1, 2))]), draw.unimodular(3)
    A, B, poles = draw.small(T * companion * T.inv(), 4), T[:, 2], [draw.integer(-2, -1), *stable_pair(draw)]
    F = draw.small(exact.ackermann((A, B), poles).F, 40)
    return Problem(
        "Find the gain of $u = Fx$ that gives $A + BF$ these poles.",
        {"A": A, "B": B, "poles": poles},
        Matrix(1, 3, "the three entries of F"),
        lambda given: poles_fault(given, lambda F: floats(A) + floats(B) @ F, poles),
        [
            Mistake(K_FOR_F, -F),
            Mistake("This is the gain for the companion form. Bring it back to the given coordinates.", F * T),
        ],
        [
            r"Multiply out the wanted polynomial $\alpha_d(s)$, and form the controllability matrix.",
            r"Only the last row of $\mathcal{C}^{-1}$ is needed. Multiply it by $A$ three times, and combine.",
        ],
        lambda: exact.ackermann((A, B), poles),
    )


@exercise("1", "Two inputs")
def two_input_feedback(draw: Draw) -> Problem:
    A, B = draw.matrix(3, 3, 2), sp.eye(3)[:, draw.several(range(3), 2)]
    draw.require(controllable(A, B))
    poles = sorted(draw.several([sp.Integer(-k) for k in range(1, 5)], 3))
    F = draw.small(exact.place_by_companion_form((A, B), poles).F, 40)
    return Problem(
        "Find any gain $F$ that gives $A + BF$ these poles. With two inputs there are many.",
        {"A": A, "B": B, "poles": poles},
        Matrix(2, 3),
        lambda given: poles_fault(given, lambda F: floats(A) + floats(B) @ F, poles),
        [Mistake(K_FOR_F, -F, undo=np.negative)],
        [
            "Which rows of $A$ can $BF$ change? You may make those whatever you like.",
            "Make one free row a pole on the diagonal with zeros beside it. Two poles remain, for the other row.",
        ],
        lambda: exact.place_by_companion_form((A, B), poles),
    )


@exercise("1", "The reference gain")
def reference_gain(draw: Draw) -> Problem:
    A, B, C, F = draw.matrix(2, 2), draw.matrix(2, 1, 2), draw.matrix(1, 2), draw.matrix(1, 2, 5, zero=False)
    loop = A + B * F
    draw.require(loop.trace() < 0 < loop.det() and A.det() != 0)
    rest = -loop.solve(B)
    gain = (C * rest)[0]
    draw.require(gain != 0)
    return Problem(
        "Under $u = Fx + kr$ the loop is stable. Find the $k$ for which $y = Cx$ settles at a constant reference $r$.",
        {"A": A, "B": B, "C": C, "F": F},
        Number(),
        lambda given: None if given.equals(1 / gain) else _settles_elsewhere(given.value * gain),
        [
            Mistake("The sign is wrong. At rest, (A + BF)x = -Bkr.", -1 / gain),
            Mistake("This is the loop's DC gain for k = 1. The k that cancels it is its inverse.", gain),
            Mistake("This cancels the DC gain of the open loop. Use A + BF.", -1 / (C * A.solve(B))[0]),
        ],
        [r"At rest, $\dot x = 0$. Solve for $x$ in terms of $kr$.", "Then ask that $Cx = r$."],
        lambda: solved(
            1 / gain,
            step("Close the loop.", ("A + BF", loop)),
            step("Find where it rests when kr = 1.", ("x = -(A + BF)^{-1}B", rest), ("y = Cx", gain)),
            step("Scale the reference so that y = r.", ("k", 1 / gain)),
        ),
    )


def _settles_elsewhere(ratio: float) -> str:
    return f"With your k the output settles {'beyond' if ratio > 1 else 'short of' if ratio >= 0 else 'opposite to'} r."


@exercise("1", "Stabilizable, and no more")
def stabilizable_only(draw: Draw) -> Problem:
    growing, fading, T = draw.integer(1, 3), draw.integer(-3, -1), draw.unimodular(2)
    A, v, w = draw.small(T * sp.diag(growing, fading) * T.inv()), T[:, 0], T.inv()[1, :]

    def along(direction: sp.Matrix, given: Answer) -> bool:
        return bool(given.value.any()) and given.equals(0, of=floats([direction[1], -direction[0]]).dot)

    def fault(given: Answer) -> str | None:
        if not given.value.any():
            return "With B = 0 nothing moves the unstable mode."
        return None if along(v, given) else "With your B the pair is controllable, so every pole can be moved."

    return Problem(
        "Show that a stabilizable pair need not be controllable: find a column $B$ such that some $F$ makes "
        "$A + BF$ Hurwitz, although one of its poles cannot be moved.",
        {"A": A},
        Vector(2),
        fault,
        [
            Mistake(
                "Your B reaches the stable mode alone. The mode that it cannot move is the unstable one.",
                T[:, 1],
                test=lambda given: along(T[:, 1], given),
            )
        ],
        [
            "Find the eigenvalues. Which one can you afford to leave where it is?",
            "The PBH test: a mode is out of reach when $B$ is orthogonal to its left eigenvector.",
        ],
        lambda: solved(
            sp.ImmutableMatrix(v),
            exact.eigenvectors(A),
            step("The stable mode may stay. Find its left eigenvector.", (r"\lambda", fading), ("w^T", w)),
            step("Take B orthogonal to it: an eigenvector of the unstable mode.", ("B", v), ("w^TB", (w * v)[0])),
        ),
    )


def _servo_step(centre: float, spread: float) -> tuple[float, float]:
    """Return the settling time and the peak torque of the servo with the poles centre ± j·spread."""
    design = place(plants.servo(), [complex(centre, spread), complex(centre, -spread)])
    k = design.reference_gain
    torque = design.simulate(np.linspace(0, 8 / np.hypot(centre, spread), 801), reference=1).u
    return step_metrics(design.closed_loop(k)).settling_time, float(np.abs(torque).max())


@exercise("1", "Fast, on a small motor")
def servo_design(draw: Draw) -> Problem:
    # A damping ratio of 0.8 overshoots by 1.5 %, and so settles just after its first rise.
    speed = sp.Rational(draw.choice(range(7, 17)), 4)
    draw.require(2 * speed != 5)  # the panel starts there
    centre, spread = -4 * speed / 5, 3 * speed / 5
    time, torque = sp.ceiling(39 / speed) / 10, sp.ceiling(speed**2 * sp.Rational(21, 2)) / 10

    def fault(given: Answer) -> str | None:
        if given.value[0] >= 0:
            return "With σ ≥ 0 the loop is not asymptotically stable, and never settles."
        settling, peak = _servo_step(*given.value)
        if peak > torque:
            return f"Your design needs a torque of {shown(peak)}, which is over the limit."
        return None if settling <= time else f"Your design takes {shown(settling)} s to settle, which is too long."

    def solution() -> Worked:
        design = exact.ackermann(plants.servo(), [centre + sp.I * spread, centre - sp.I * spread])
        settling = sp.Float(round(_servo_step(float(centre), float(spread))[0], 2))
        return solved(
            (centre, spread),
            step("The torque is greatest at the start, where it is k = σ² + d². Stay within it.", (r"\omega", speed)),
            step(
                "On that circle, let the response overshoot by just under 2 %: a damping ratio of 0.8.",
                (r"\sigma = -0.8\,\omega", centre),
                (r"d = 0.6\,\omega", spread),
            ),
            step("Place the poles, and simulate.", ("F", design.F), (r"\text{settling time}", settling, r"\approx")),
        )

    return Problem(
        r"On the panel `pole_placement`, choose the servo's poles $\sigma \pm jd$. After a unit step of $r$, the angle "
        "must stay within 2 % of it from the settling time on, in seconds, and the torque must never exceed its peak.",
        {"settling_time": sp.Float(time), "peak_torque": sp.Float(torque)},
        Vector(2, "the pair (σ, d)"),
        fault,
        [
            Mistake(
                "σ is the real part of the poles, so it is negative in a stable loop.",
                (-centre, spread),
                undo=lambda pair: pair * [-1, 1],
            )
        ],
        [
            r"The torque peaks at $t = 0$, at $\sigma^2 + d^2$. The limit is a circle about the origin.",
            "Move round that circle. Real poles creep in, and too much overshoot leaves the band again.",
        ],
        solution,
    )
