"""Exercises on the states that a transfer function needs, and the problem that joins the chapter's ideas."""

import numpy as np
import sympy as sp

from ... import exact
from ...arrays import Array
from ...display import counted
from ...exact.decomposition import kalman_decomposition
from ...exact.minimal import common_factor
from ...exact.steps import Worked, step
from ...exact.variables import s
from ...models.reading import as_system
from ...models.state_space import StateSpace
from ..answer import Answer
from ..draw import Draw
from ..forms import Formula, Number, System, Vector
from ..marking import YES_OR_NO, Key, require_sharp, yes_if
from ..problem import Mistake, Problem, exercise, floats, roots_shown, shown, solved
from ..properties import characteristic
from .plants import disguised


def _controller_form(num: sp.Expr, den: sp.Expr) -> tuple[sp.Matrix, sp.Matrix, sp.Matrix]:
    A = sp.Matrix.companion(sp.Poly(den, s)).T
    return A, sp.eye(A.rows)[:, -1], sp.Matrix([[sp.Poly(num, s).nth(power) for power in range(A.rows)]])


@exercise("8", "A minimal realization")
def fewest_states(draw: Draw) -> Problem:
    shared, zero, *poles = draw.several([-4, -3, -2, -1, 1, 2], 4)
    num, den = draw.integer(1, 3) * (s - zero), (s - poles[0]) * (s - poles[1])
    above, below = (sp.expand(p * (s - shared)) for p in (num, den))
    A, B, C = _controller_form(num, den)
    fastest = max(map(abs, poles))

    def markov(G: StateSpace, count: int = 4) -> Array:
        """Two transfer functions of orders n and m agree if their first n + m Markov parameters do."""
        return np.array([(G.C @ np.linalg.matrix_power(G.A / fastest, k) @ G.B).item() for k in range(count)])

    right = as_system(tuple(map(floats, (A, B, C))))

    def realizes(given: Answer, G: StateSpace = right) -> bool:
        count = given.value.n_states + 2
        if agree := given.equals(markov(G, count), of=lambda H: markov(H, count)):
            require_sharp(given, markov, size=5 * np.abs(markov(G)).max())
        return agree and given.equals(0, of=lambda H: H.D)

    def fault(given: Answer) -> str | None:
        G = given.value
        if not given.equals(0, of=lambda H: H.D):
            return f"Your D is {shown(G.D)}, but G tends to 0 as s grows."
        if G.n_states != 2:
            return f"A minimal realization of G does not have {counted(G.n_states, 'state')}. What cancels?"
        if not given.equals(characteristic(right.A), of=lambda H: characteristic(H.A)):
            return f"Your A has the eigenvalues {roots_shown(np.linalg.eigvals(G.A))}, which are not the poles of G."
        if not realizes(given):
            return "Your poles are right, but the numerator of your C(sI - A)⁻¹B is not that of G."
        return None

    def another(message: str, *matrices: sp.Matrix) -> Mistake:
        return Mistake(message, matrices, test=lambda given: realizes(given, as_system(tuple(map(floats, matrices)))))

    return Problem(
        "Find any minimal realization of $G$.",
        {"G": above / below},
        System(),
        fault,
        [
            Mistake(
                "That realizes G, but with more states than it needs. Cancel the common factor first.",
                _controller_form(above, below),
                test=lambda given: given.value.n_states > 2 and realizes(given),
            ),
            another(
                "Your numerator's coefficients are reversed. In controller form, C begins with the constant.",
                A,
                B,
                C[:, ::-1],
            ),
            another(
                "Your denominator has wrong signs. A companion matrix holds the negatives of its coefficients.",
                sp.diag(1, -1) * A,
                B,
                C,
            ),
        ],
        [
            "Factor the numerator. Is either of its roots a root of the denominator too?",
            "Cancel that factor, and write down the controller form of what is left.",
        ],
        lambda: solved(
            (A, B, C),
            common_factor(above, below),
            step(
                "What is left is irreducible, so its controller form is minimal.",
                ("G(s)", sp.expand(num) / sp.expand(den)),
                ("A", A),
                ("B", B),
                ("C", C),
            ),
        ),
    )


@exercise("all", "What the transfer function leaves out")
def hidden_structure(draw: Draw) -> Problem:
    pole, gain = -draw.integer(1, 3), draw.integer(1, 3)
    modes = [pole, *draw.several([x for x in (-3, -2, -1, 1, 2) if x != pole], 2)]
    blocks = [0, *draw.choice([(1, 2), (1, 3), (2, 3), (1, 1), (2, 2)])]
    moved, seen = [int(block < 2) for block in blocks], [int(block % 2 == 0) for block in blocks]
    A, B, C, _ = disguised(draw, sp.diag(*modes), sp.Matrix(moved), gain * sp.Matrix([seen]))
    sizes, G, sigma = [blocks.count(block) for block in range(4)], gain / (s - pole), -gain / (2 * pole)
    stabilizable, detectable = (
        yes_if(all(kept or mode < 0 for kept, mode in zip(flags, modes, strict=True))) for flags in (moved, seen)
    )
    key = Key(
        sizes=(Vector(4), sizes),
        G=(Formula(s=0.5 + 1j * np.arange(1, 9) / 2), G),
        stabilizable=(YES_OR_NO, stabilizable),
        detectable=(YES_OR_NO, detectable),
        sigma=(Number(), sigma),
    )
    exchanged = "Blocks 2 and 3 are exchanged. Block 2 is controllable only, and block 3 observable only."
    crossed = (
        "Your verdicts are exchanged. Stabilizable is about the uncontrollable modes, and detectable the unobservable."
    )

    def solution() -> Worked:
        form = kalman_decomposition((A, B, C))
        b, c = form.system.B[0], form.system.C[0]
        return solved(
            key.value,
            form,
            step(
                "Only block 1 shows in the transfer function.",
                (r"\text{sizes}", form.sizes),
                ("G(s)", exact.transfer_function((A, B, C)).value),
            ),
            step(
                f"Do the modes of blocks 3 and 4 all decay? That says whether it is stabilizable: {stabilizable}. "
                f"Those of blocks 2 and 4 say whether it is detectable: {detectable}."
            ),
            step(
                "For block 1, solve 2aWr + b² = 0 and 2aWo + c² = 0. Then σ² = WrWo.",
                ("W_r", -(b**2) / (2 * pole)),
                ("W_o", -(c**2) / (2 * pole)),
                (r"\sigma", sigma),
            ),
        )

    return Problem(
        r"Take $\dot{x} = Ax + Bu$, $y = Cx$. The eigenvalues of $A$ are given."
        "\n\n1. Find the sizes of the four blocks of its Kalman decomposition, in this order: controllable and "
        "observable, controllable only, observable only, neither."
        "\n2. Find its transfer function $G$."
        "\n3. Is it stabilizable? Is it detectable?"
        "\n4. Find the Hankel singular value `sigma` of its minimal realization.",
        {"A": A, "B": B, "C": C, "eigenvalues": tuple(sorted(map(sp.Integer, modes)))},
        key.form,
        lambda given: key.fault(
            given,
            sizes="Your sizes are wrong. They add up to 3, blocks 1 and 2 to the rank of the controllability matrix, "
            "and blocks 1 and 3 to that of the observability matrix. Block 1 is the order of G.",
            G="Your sizes are right, but your G is not C(sI - A)⁻¹B.",
            stabilizable="Your sizes and G are right. For stabilizability, look again at the uncontrollable modes.",
            detectable="Your sizes and G are right. For detectability, look again at the unobservable modes.",
            sigma="Only sigma is wrong. Solve the two Lyapunov equations of the minimal realization.",
        ),
        [
            *[key.mistake(exchanged, sizes=[sizes[i] for i in (0, 2, 1, 3)])] * (sizes[1] != sizes[2]),
            *[key.mistake(crossed, stabilizable=detectable, detectable=stabilizable)] * (stabilizable != detectable),
            key.mistake("Your sigma is the H∞ norm of G. The Gramians have a factor 2 in them.", sigma=2 * sigma),
            *[key.mistake("Your sigma is the product of the Gramians. Take its square root.", sigma=sigma**2)]
            * (sigma not in (1, 2)),
        ],
        [
            "The eigenvalues are distinct, so each mode belongs to one block. Apply both PBH tests to each.",
            "Only the mode that passes both is a pole of $G$. The gain above it is $CB$.",
            r"For $G = cb/(s - a)$, solve $2aW_r + b^2 = 0$ and $2aW_o + c^2 = 0$. Then $\sigma^2 = W_rW_o$.",
        ],
        solution,
    )
