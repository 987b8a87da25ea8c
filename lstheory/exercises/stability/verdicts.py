"""Exercises on what eigenvalues prove, and what they leave open."""

from functools import lru_cache

import numpy as np
import sympy as sp

from ... import exact
from ...arrays import Array
from ...errors import LinearSystemError
from ...exact.steps import step
from ...exact.variables import s, t, t0
from ..answer import Answer
from ..draw import Draw
from ..forms import Choice, Formula, Matrix, Parts
from ..marking import YES_OR_NO, Key, OwnScale, require_sharp
from ..problem import Mistake, Problem, exercise, floats, roots_shown, solved
from ..properties import characteristic
from .certificates import STATES, x1, x2


@exercise("2.1", "The same eigenvalues, and another verdict")
def boundary_counterexample(draw: Draw) -> Problem:
    a, rings = draw.integer(1, 5), draw.choice([False, False, True])
    block, rest = (sp.Matrix([[0, a], [-a, 0]]), []) if rings else (sp.zeros(1), [-a])
    stable, m = sp.diag(block, block, *rest), block.rows
    unstable, n = stable.copy(), stable.rows
    unstable[:m, m : 2 * m] = sp.eye(m)
    p = (s**2 + a**2) ** 2 if rings else s**2 * (s + a)
    powers = float(a) ** np.arange(n + 1)

    def residual(A: Array) -> Array:
        """The polynomial with each root of p once vanishes at A just when every Jordan block has size 1."""
        return (A @ A + float(a) * (float(a) * np.eye(n) if rings else A)) / powers[2]

    @lru_cache(maxsize=1)
    def are_stable(given: Answer) -> tuple[bool, bool]:
        """Refuse matrices that do not have p for their characteristic polynomial."""
        for place, name in enumerate("SU"):
            polynomial = given[place].changed(lambda A: characteristic(A) / powers)
            if not polynomial.equals(floats(sp.Poly(p).all_coeffs()) / powers):
                roots = roots_shown(np.linalg.eigvals(given.value[place]))
                raise LinearSystemError(f"Your {name} has the eigenvalues {roots}, which are not the roots of p.")
            require_sharp(polynomial, np.ravel)
        return given[0].equals(0, of=residual), given[1].equals(0, of=residual)

    def fault(given: Answer) -> str | None:
        if are_stable(given) != (True, False):
            return "The eigenvalues are right, but the Jordan blocks are not."
        require_sharp(given[0], residual)
        return None

    def mistake(message: str, S: sp.Matrix, U: sp.Matrix) -> Mistake:
        example = (np.array(S, dtype=int), np.array(U, dtype=int))  # far quicker to read than SymPy's numbers
        return Mistake(message, example, test=lambda given: are_stable(given) == (S is stable, U is stable))

    return Problem(
        "Show that the eigenvalues alone do not decide stability. Construct real matrices $S$ and $U$, both with the "
        r"characteristic polynomial $p$, such that the origin of $\dot{x} = Sx$ is stable, and that of "
        r"$\dot{x} = Ux$ is unstable.",
        {"p": p},
        Parts(S=OwnScale(Matrix(n, n)), U=OwnScale(Matrix(n, n))),
        fault,
        [
            mistake("Your S is the unstable one, and your U the stable one.", unstable, stable),
            mistake("Your U is stable too. A repeated eigenvalue does no harm in blocks of size 1.", stable, stable),
            mistake(
                "Your S is unstable too: it has a Jordan block of size 2 on the axis, as a companion matrix of p has.",
                unstable,
                unstable,
            ),
        ],
        [
            "A Jordan block of size 2 on the imaginary axis gives a motion that grows as $t$. One of size 1 does not.",
            "Make $S$ block diagonal, with two equal blocks. For $U$, let the second of them drive the first.",
        ],
        lambda: solved(
            (stable, unstable),
            step("Put two equal blocks side by side. Each moves on its own, and stays bounded.", ("S", stable)),
            step("Let the second drive the first. U is block triangular, so p stays as it is.", ("U", unstable)),
            step(
                "The motions confirm it: only those of U hold a factor t.",
                ("e^{St}", exact.matrix_exponential(stable).value),
                ("e^{Ut}", exact.matrix_exponential(unstable).value),
            ),
        ),
    )


@exercise("2.2", "What the linearization proves")
def indirect_verdict(draw: Draw) -> Problem:
    verdicts = {
        "asymptotically stable": ([(2, 2), (3, 2), (1, 1), (2, 1)], "Every eigenvalue has a negative real part"),
        "unstable": ([(1, -2), (-1, 2), (2, -3), (0, -1)], "An eigenvalue has a positive real part"),
        "inconclusive": ([(0, 1), (0, 4), (1, 0), (2, 0)], "The rightmost eigenvalue is on the imaginary axis"),
    }
    verdict = draw.choice(list(verdicts))
    (damping, stiffness), why = draw.choice(verdicts[verdict][0]), verdicts[verdict][1]
    A, point = draw.disguised(sp.Matrix([[0, 1], [-stiffness, -damping]]), 5), draw.matrix(2, 1, 2, zero=False)
    x, at = sp.Matrix(STATES), dict(zip(STATES, point, strict=True))
    curved = sp.Matrix([draw.integer(-2, 2, zero=False) * term for term in (x1 * x2, draw.choice(STATES) ** 2)])
    linear = A - curved.jacobian(x).subs(at)
    f = curved - curved.subs(at) + linear * (x - point)
    key = Key(A=(Matrix(2, 2), A), verdict=(Choice(*verdicts), verdict))
    on_axis = "Theorem 11 proves that only for a Hurwitz A: every real part must be strictly negative."
    return Problem(
        r"The given point is an equilibrium of $\dot{x} = f(x)$. Find the Jacobian $A$ there. "
        "What does Lyapunov's indirect method say about this equilibrium?",
        {"f": f, "point": point},
        key.form,
        lambda given: key.fault(
            given,
            A="Your A is not the Jacobian at this point. Its entry (i, j) is ∂fᵢ/∂xⱼ there.",
            verdict="Your A is right, and the verdict is not. Where is its rightmost eigenvalue?",
        ),
        [
            key.mistake("Your A is transposed. Row i holds the derivatives of fᵢ.", A=A.T),
            key.mistake(
                "Your A is the Jacobian at the origin. The products and squares count at this point.", A=linear
            ),
            *[key.mistake(on_axis, A=A, verdict="asymptotically stable")] * (verdict == "inconclusive"),
        ],
        [
            "Differentiate each entry of $f$ by $x_1$ and by $x_2$, and only then put in the point.",
            "The trace of $A$ is the sum of its eigenvalues, and the determinant is their product.",
        ],
        lambda: solved(
            key.value,
            *exact.linearize(f, at).steps,
            step(
                f"{why}, so the verdict is “{verdict}”.",
                (r"\det(sI - A)", A.charpoly(s).as_expr()),
                (r"\lambda", tuple(sp.Poly(A.charpoly(s).as_expr(), s).all_roots())),
            ),
        ),
    )


@exercise("4", "Stable, but uniformly?")
def uniform_verdict(draw: Draw) -> Problem:
    c, d = draw.integer(1, 3), draw.integer(1, 4)
    integral, verdicts, why = draw.choice([
        (
            -c * sp.log(t + d), ("yes", "yes", "no"),
            "Φ never exceeds 1, and tends to 0. But the time that it takes to halve grows without bound with t₀.",
        ),
        (
            c / (t + d), ("yes", "no", "no"),
            "Φ never exceeds 1. But its exponent stays bounded as t grows, so Φ does not tend to 0.",
        ),
        (
            -c * t + (c + d) * sp.sin(t), ("yes", "yes", "yes"),
            f"The sines add at most {2 * (c + d)} to the exponent, so Φ ≤ k·exp(-λ(t - t₀)) "
            f"with λ = {c}, and one k for every t₀.",
        ),
        (
            (2 * c + d) * (sp.sin(t) - t * sp.cos(t)) - c * t**2 / 2, ("no", "yes", "no"),
            f"For a fixed t₀ the term in -t² wins, so Φ tends to 0. But from t₀ = 2nπ to t = t₀ + π the exponent "
            f"gains (4n + 1)π({2 * c + d} - {c}π/2), which grows without bound with n.",
        ),
    ])  # fmt: skip
    a, Phi = integral.diff(t), sp.exp(integral - integral.subs(t, t0))
    starts = np.linspace(0.1, 1.9, 12)
    key = Key(
        Phi=(Formula(t=starts + np.arange(1, 13) * 0.37 % 1.1, t0=starts), Phi),
        uniform=(YES_OR_NO, verdicts[0]),
        asymptotic=(YES_OR_NO, verdicts[1]),
        uniform_asymptotic=(YES_OR_NO, verdicts[2]),
    )
    both = "Being uniformly stable and asymptotically stable is not enough: one waiting time must serve for every t₀."
    return Problem(
        r"Find $\Phi(t; t_0)$ for $\dot{x} = a(t)x$, where $t_0$ is not negative. Is the origin uniformly stable? "
        "Is it asymptotically stable? Is it uniformly asymptotically stable?",
        {"a": a},
        key.form,
        lambda given: key.fault(
            given,
            Phi="Your Φ does not solve ∂Φ/∂t = a(t)Φ with Φ(t₀; t₀) = 1.",
            uniform="Your Φ is right. Think again about uniform stability: is there one bound on Φ for every t₀?",
            asymptotic="Your Φ is right. Think again about asymptotic stability: fix t₀, and let t grow.",
            uniform_asymptotic="Only your last verdict is wrong. Does one waiting time serve for every t₀?",
        ),
        [
            key.mistake("Your Φ starts at the time 0. Uniformity is about how it depends on t₀.", Phi=Phi.subs(t0, 0)),
            key.mistake("You froze a. The exponent is its integral from t₀ to t.", Phi=sp.exp(a * (t - t0))),
            *[key.mistake(both, Phi=Phi, uniform="yes", asymptotic="yes", uniform_asymptotic="yes")]
            * (verdicts == ("yes", "yes", "no")),
        ],
        [
            r"For one state, $\Phi$ is the exponential of the integral of $a$ from $t_0$ to $t$.",
            r"Fix $t_0$, and let $t$ grow. Then fix $t - t_0$, and let $t_0$ grow.",
        ],
        lambda: solved(
            key.value,
            exact.transition_matrix(a),
            step(f"{why} So the three verdicts are {', '.join(verdicts)}."),
        ),
    )
