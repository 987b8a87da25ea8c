"""Exercises on the gain from input to output, and the problem that joins the chapter's ideas."""

import sympy as sp

from ... import exact
from ...exact.jury_criterion import jury
from ...exact.lyapunov import solve_lyapunov
from ...exact.routh_criterion import routh
from ...exact.steps import Step, Worked, step
from ...exact.variables import s, z
from ..answer import Answer
from ..draw import Draw
from ..forms import Matrix, Number
from ..marking import Key, OwnScale
from ..problem import Mistake, Problem, exercise, shown, solved
from .certificates import STATES, certificate_fault, x1, x2

SQUARED = "That is the square of the H∞ norm. Take the root of the largest |G(jω)|²."
AT_ZERO = "That is the gain at ω = 0. This system resonates, and its peak is higher."


def _resonance(draw: Draw) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    """Draw c and d such that |d - ω² + jcω| has a whole least value at some ω > 0, and return that too."""
    decay = draw.integer(1, 2)
    ringing = decay + draw.integer(1, 3)
    return 2 * decay, decay**2 + ringing**2, 2 * decay * ringing


def _peak_steps(b: sp.Expr, c: sp.Expr, d: sp.Expr) -> list[Step]:
    w = sp.Symbol("omega")
    size, at = (d - w**2) ** 2 + c**2 * w**2, d - c**2 / 2
    least = size.subs(w, sp.sqrt(at))
    return [
        step(
            "The gain is largest where the denominator D is least in size.",
            ("G(s)", b / (s**2 + c * s + d)),
            (r"|D(j\omega)|^2", size),
        ),
        step("That is a parabola in ω². Find its lowest point.", (r"\omega^2", at), ("|D|^2", least)),
        step("Divide the numerator by |D| there.", (r"\|G\|", b / sp.sqrt(least))),
    ]


@exercise("6", "The H∞ norm of a resonance")
def resonance_peak(draw: Draw) -> Problem:
    b, (c, d, least) = draw.integer(2, 9), _resonance(draw)
    peak = b / least

    def fault(given: Answer) -> str | None:
        if given.equals(peak):
            return None
        if given.value < peak:
            return f"At some frequencies |G(jω)| is above your {shown(given.value)}."
        return f"|G(jω)| stays below your {shown(given.value)} at every frequency. The norm is the least such bound."

    return Problem(
        "Find the H∞ norm of $G$.",
        {"G": b / (s**2 + c * s + d)},
        Number(),
        fault,
        [
            Mistake(SQUARED, peak**2),
            Mistake(AT_ZERO, b / d),
            Mistake(
                "That is the gain at the natural frequency. Damping moves the peak a little below it.",
                b / (c * sp.sqrt(d)),
            ),
            Mistake("That is the H₂ norm. The H∞ norm is the peak of |G(jω)|.", b / sp.sqrt(2 * c * d)),
        ],
        [
            r"Put $s = j\omega$, and write out the squared size of the denominator.",
            r"It is a quadratic in $\omega^2$. Find its least value, and remember the square root.",
        ],
        lambda: solved(peak, *_peak_steps(b, c, d)),
    )


@exercise("all", "Holding a pendulum upright")
def upright_pendulum(draw: Draw) -> Problem:
    a, (c, d, least) = draw.integer(2, 9), _resonance(draw)
    gain, (K, h, u, w) = a + d, sp.symbols("K h u w")
    f, A = sp.Matrix([x2, a * sp.sin(x1) - c * x2 + u]), sp.Matrix([[0, 1], [-d, -c]])
    P = sp.Matrix([[c**2 + d * (1 + d), c], [c, 1 + d]]) / (2 * c * d)  # for Q = I
    key = Key(K_min=(Number(), a), P=(OwnScale(Matrix(2, 2)), P), norm=(Number(), 1 / least), h_max=(Number(), c / d))

    def fault(given: Answer) -> str | None:
        return (
            key.fault(given, K_min="Your K_min is not where the linearization of the loop becomes Hurwitz.")
            or certificate_fault(given[1], A)
            or key.fault(
                given,
                norm="K_min and P are right. Your norm is not the peak of |G(jω)| for the linearized loop.",
                h_max="Only h_max is wrong. At that step, the eigenvalues of I + hA must reach the unit circle.",
            )
        )

    def solution() -> Worked:
        linear = exact.linearize(f.subs(u, w - K * x1), dict.fromkeys(STATES, 0), {w: 0}).value.A
        stepped = sp.Poly((sp.eye(2) + h * A).charpoly(z).as_expr(), z)
        return solved(
            key.value,
            step("Close the loop, and linearize it at the origin.", ("A", linear)),
            routh(linear.charpoly(s).as_expr()).steps[-1],
            step("Put in the given gain, and solve the Lyapunov equation with Q = I.", ("A", A)),
            solve_lyapunov(A),
            *_peak_steps(sp.S.One, c, d),
            step("Apply Jury's test to the characteristic polynomial of I + hA.", ("d(z)", stepped)),
            jury(stepped.as_expr()).steps[-1],
            step(
                "Collect the answers.",
                *zip((r"K_{\text{min}}", "P", r"\|G\|", r"h_{\text{max}}"), key.value, strict=True),
            ),
        )

    return Problem(
        r"A pendulum $\dot{x} = f(x, u)$ is held upright by $u = -Kx_1 + w$, where $w$ is a disturbance."
        "\n\n1. Above which gain `K_min` does the indirect method prove the origin asymptotically stable, for $w = 0$?"
        "\n2. From here on take the given $K$, and let $A$ be the Jacobian of the loop at the origin. Find any "
        "symmetric, positive definite $P$ for which $A^TP + PA$ is negative definite."
        "\n3. Find the H∞ norm of the linearized loop, from $w$ to $x_1$."
        "\n4. Euler's method simulates it by $x(k + 1) = (I + hA)x(k)$. Below which step `h_max` is that "
        "asymptotically stable?",
        {"f": f, "K": gain},
        key.form,
        fault,
        [
            key.mistake(
                "Your K_min is for the hanging pendulum. Upright, gravity pushes away from the origin.", K_min=-a
            ),
            key.mistake(SQUARED, norm=1 / least**2),
            key.mistake(AT_ZERO, norm=1 / d),
            key.mistake("Your h_max uses only the real part of the eigenvalues. You need |1 + hλ| < 1.", h_max=4 / c),
        ],
        [
            "Near the origin, the sine of $x_1$ is $x_1$. A quadratic is Hurwitz when its coefficients are positive.",
            r"For $P$, solve $A^TP + PA + I = 0$. For the norm, $G = 1/p$, with $A$'s characteristic polynomial $p$.",
            r"The eigenvalues of $I + hA$ are $1 + h\lambda$. They are conjugate, so their product must be below 1.",
        ],
        solution,
    )
