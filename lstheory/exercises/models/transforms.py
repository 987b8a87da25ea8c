"""Exercises on the Laplace and z-transforms, and on frequency response."""

import numpy as np
import sympy as sp

from ... import exact
from ...exact import k, s, t
from ...exact.printing import Chain
from ...exact.steps import step
from ..answer import Answer
from ..draw import Draw
from ..forms import Formula, Number, Parts
from ..problem import Mistake, Problem, exercise, shown, solved
from .signals import TIMES, formula_fault

MOST_DEGREES = 720
"""A phase of many more turns than this would be lost in its own rounding."""


@exercise("2.1", "A response by the Laplace transform")
def laplace_response(draw: Draw) -> Problem:
    poles, T = draw.several([-4, -3, -2, -1], 2), draw.unimodular(2)
    A, B, C, x0 = (
        draw.small(T * sp.diag(*poles) * T.inv(), 6),
        draw.matrix(2, 1, 2),
        draw.matrix(1, 2, 2),
        draw.matrix(2, 1, 2),
    )

    def free_motion(start: sp.Matrix) -> sp.Expr:
        return sum(c * z * sp.exp(pole * t) for c, z, pole in zip(C * T, T.inv() * start, poles, strict=True))

    rest = -A.inv() * B
    draw.require(all(C * T) and all(T.inv() * B) and all(T.inv() * (x0 - rest)) and any(x0))
    y, form = free_motion(x0 - rest) + C.dot(rest), Formula(t=TIMES)
    return Problem(
        r"The system $\dot{x} = Ax + Bu$, $y = Cx$ starts from $x_0$, and its input is a unit step. Find $y(t)$ for "
        "$t ≥ 0$.",
        {"A": A, "B": B, "C": C, "x0": x0},
        form,
        lambda given: formula_fault(given, form, y, "y", "at Cx₀"),
        [
            Mistake("This is the zero-state part alone. Add the response to x₀.", y - free_motion(x0)),
            Mistake("This is the zero-input part alone. Add the response to the step.", free_motion(x0)),
            Mistake("This is the response to an impulse. A step has U = 1/s, and not 1.", free_motion(x0 + B)),
            Mistake("Your exponents have the wrong sign. 1/(s + a) is the transform of exp(-at).", y.subs(t, -t)),
        ],
        [
            "Transform the state equation: $sX - x_0 = AX + B/s$.",
            "Expand $Y = C(sI - A)^{-1}(x_0 + B/s)$ in partial fractions. It has three poles.",
            "Cover up each pole for its residue, and check that the residues add up to $Cx_0$.",
        ],
        lambda: exact.response((A, B, C), u=1, x0=x0),
    )


@exercise("2.2", "A recurrence by the z-transform")
def z_response(draw: Draw) -> Problem:
    a, r = draw.several([sp.Rational(n, 6) for n in (-6, -3, -2, 2, 3)], 2)
    b, y0 = draw.integer(1, 3), draw.integer(-3, 3, zero=False)
    share = b / (r - a)
    draw.require(share != y0)
    free, forced, form = y0 * a**k, share * (r**k - a**k), Formula(k=np.arange(12))
    return Problem(
        "Solve $y(k + 1) = ay(k) + bu(k)$ for $k ≥ 0$, from $y(0) = y_0$, with the input $u(k) = r^k$.",
        {"a": a, "b": b, "r": r, "y0": y0},
        form,
        lambda given: formula_fault(given, form, free + forced, "y", "at y₀"),
        [
            Mistake("This starts from rest. The advance rule brings in y(0).", forced),
            Mistake("Your input acts one step too early. u(0) first shows in y(1).", free + forced.subs(k, k + 1)),
            Mistake(
                "Your zero-input part is one step late. y(k + 1) becomes zY - zy(0), with a z in both terms.",
                (free - y0 * sp.KroneckerDelta(k, 0)) / a + forced,
            ),
            Mistake(
                "These are the modes of continuous time. z/(z - a) is the transform of aᵏ, and not of exp(ak).",
                (y0 - share) * sp.exp(a * k) + share * sp.exp(r * k),
            ),
        ],
        [
            "By the advance rule, $zY - zy_0 = aY + bU$, and $U = z/(z - r)$.",
            "Expand $Y/z$ in partial fractions, and multiply by $z$ again. Check $y(0)$ and $y(1)$ by the recurrence.",
        ],
        lambda: exact.response((a, b, 1), u=r**k, x0=y0, discrete=True),
    )


@exercise("2.3", "The steady response to a sinusoid")
def steady_response(draw: Draw) -> Problem:
    p, q = draw.several(range(1, 5), 2)
    zero, omega, a = draw.integer(-4, 4, zero=False), draw.integer(1, 4), draw.integer(2, 5)
    draw.require(-zero not in (p, q))
    G = (s - zero) / sp.expand((s + p) * (s + q))
    value = sp.expand_complex(G.subs(s, sp.I * omega))
    real, imaginary = value.as_real_imag()
    draw.require(real != 0 and imaginary != 0)
    size = sp.sqrt(real**2 + imaginary**2)
    amplitude, phase = a * size, sp.atan2(imaginary, real) * 180 / sp.pi

    def fault(given: Answer) -> str | None:
        M, degrees = given.value
        if abs(degrees) > MOST_DEGREES:
            return "Take some whole turns from your phase."
        if not given[0].equals(amplitude, of=abs):
            return f"Your amplitude means a gain of {shown(abs(M) / float(a))}, which is not |G(jω)|."
        if not given.equals(a * value, of=lambda wave: wave[0] * np.exp(1j * np.radians(wave[1]))):
            return f"Your amplitude has the right size, but a phase of {shown(degrees)}° does not go with it."
        return None

    return Problem(
        r"The input of $G$ is $u = a \cos(\omega t)$. Its output tends to $M \cos(\omega t + φ)$. "
        "Find $M$ and the phase $φ$.",
        {"G": G, "a": a, "omega": omega},
        Parts(M=Number(), phase=Number("one number, in degrees")),
        fault,
        [
            Mistake(
                "That is |G(jω)|. Multiply it by the input's amplitude.",
                (size, phase),
                test=lambda given: given[0].equals(size),
            ),
            Mistake(
                "Your phase is in radians. Give it in degrees.",
                (amplitude, phase * sp.pi / 180),
                undo=lambda wave: (wave[0], np.degrees(wave[1])),
            ),
            Mistake(
                "Your phase has the wrong sign. It is the angle of the numerator, less that of the denominator.",
                (amplitude, -phase),
                undo=lambda wave: (wave[0], -wave[1]),
            ),
            Mistake(
                "Your phase is half a turn out. An arctangent cannot tell opposite quadrants apart: sketch G(jω).",
                (amplitude, phase + 180),
                undo=lambda wave: (-wave[0], wave[1]),
            ),
        ],
        [
            r"The poles are stable, so only the complex number $G(j\omega)$ matters.",
            "Divide the lengths of its numerator and denominator, and subtract their angles. Mind the quadrants.",
        ],
        lambda: solved(
            (amplitude, phase),
            step("The poles are stable, so their terms die out. Put s = jω.", (r"G(j\omega)", value)),
            step(
                "Its length scales the amplitude, and its angle in degrees is the phase.",
                ("M", Chain([amplitude, sp.N(amplitude)], r"\approx")),
                ("φ", sp.N(phase), r"\approx"),
            ),
        ),
    )
