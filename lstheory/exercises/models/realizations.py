"""Exercises on connections and realizations."""

import numpy as np
import sympy as sp

from ... import exact
from ...arrays import Array
from ...exact import s
from ...exact.steps import Worked, step
from ...models.state_space import StateSpace
from ..answer import Answer
from ..draw import Draw
from ..forms import System
from ..problem import Mistake, Problem, exercise, floats, roots_shown, shown, solved
from ..properties import characteristic

POINTS = np.array([0.37 + 1j * omega for omega in np.geomspace(0.1, 30, 12)])
"""Where transfer functions are compared. No polynomial of small whole numbers has a root there."""

MOST_BLUR = 0.01
"""In a badly scaled realization rounding could excuse any error, so it is never allowed to excuse more than this."""


def _values(sys: StateSpace) -> Array:
    resolvents = np.linalg.inv(POINTS[:, None, None] * np.eye(len(sys.A)) - sys.A)
    return np.ravel(sys.C @ resolvents @ sys.B + sys.D)


def _realizes(given: Answer, G: sp.Expr) -> bool:
    above, below = (np.polyval(floats(sp.Poly(part, s).all_coeffs()), POINTS) for part in G.as_numer_denom())

    def ratio(sys: StateSpace) -> Array:
        return _values(sys) * below / above

    return bool(np.abs(ratio(given.value) - 1).max() < MOST_BLUR) and given.equals(np.ones(len(POINTS)), of=ratio)


def _described(sys: StateSpace) -> str:
    den = characteristic(sys.A) if len(sys.A) else np.ones(1)
    num = (characteristic(sys.A - sys.B @ sys.C) if len(sys.A) else den) + (sys.D.item() - 1) * den
    num = np.trim_zeros(num.round(8), "f") if num.round(8).any() else 0
    return f"Your transfer function has the numerator {shown(num)} and the denominator {shown(den.round(8))}"


def _recognized(message: str, example: tuple[sp.Matrix, ...]) -> Mistake:
    """Recognize a mistake in any coordinates, by the transfer function of its example."""
    wrong = _values(Answer(System(), example).value)

    def is_made(given: Answer) -> bool:
        return bool(np.allclose(_values(given.value), wrong, rtol=MOST_BLUR, atol=0)) and given.equals(
            wrong, of=_values
        )

    return Mistake(message, example, test=is_made)


@exercise("1", "A feedback loop")
def feedback_connection(draw: Draw) -> Problem:
    A1, B1, C1 = draw.matrix(2, 2, 2), draw.matrix(2, 1, 2), draw.matrix(1, 2, 2)
    A2, B2, C2, D2 = (draw.matrix(1, 1, 3, zero=False) for _ in range(4))
    draw.require(B1.row_join(A1 * B1).det() != 0 and C1.col_join(C1 * A1).det() != 0)

    def loop(C2: sp.Matrix, D2: sp.Matrix) -> tuple[sp.Matrix, ...]:
        A = (A1 - B1 * D2 * C1).row_join(-B1 * C2).col_join((B2 * C1).row_join(A2))
        return A, B1.col_join(sp.zeros(1)), C1.row_join(sp.zeros(1)), sp.zeros(1)

    A, B, C, D = loop(C2, D2)
    draw.small(A)
    den = A.charpoly(s).as_expr()
    G = ((A - B * C).charpoly(s).as_expr() - den) / den
    return Problem(
        "The system $G_1$ has no feedthrough, and the output $y$. Its input is $r - G_2[y]$. Find a realization of "
        "the loop, from $r$ to $y$.",
        {"A1": A1, "B1": B1, "C1": C1, "A2": A2, "B2": B2, "C2": C2, "D2": D2},
        System(),
        lambda given: None if _realizes(given, G) else f"{_described(given.value)}, which is not that of the loop.",
        [
            _recognized("This loop adds the output of G₂ to r. It should take it away.", loop(-C2, -D2)),
            _recognized("You have left out D₂, through which y acts on the input of G₁ at once.", loop(C2, 0 * D2)),
            _recognized("The term with D₂ has the wrong sign. All of G₂'s output is taken from r.", loop(C2, -D2)),
        ],
        [
            "Stack the states $x_1$ and $x_2$. Write the input of each system in terms of them and of $r$.",
            "$G_2$ has the input $C_1x_1$, and $G_1$ has the input $r - C_2x_2 - D_2C_1x_1$.",
        ],
        lambda: solved(
            (A, B, C, D),
            step("G₁ has the input r - C₂x₂ - D₂C₁x₁.", ("A_1 - B_1D_2C_1", A[:2, :2]), ("-B_1C_2", A[:2, 2])),
            step("G₂ has the input y = C₁x₁.", ("B_2C_1", A[2, :2])),
            step("Stack the states x₁ and x₂.", ("A", A), ("B", B), ("C", C), ("D", D)),
        ),
    )


@exercise("3", "A realization with a hidden mode")
def hidden_realization(draw: Draw) -> Problem:
    poles, hidden, d = draw.several([-4, -3, -2, -1], 2), draw.integer(1, 4), draw.integer(1, 3)
    b0, b1 = draw.matrix(2, 1, 4, zero=False)
    den = sp.expand((s - poles[0]) * (s - poles[1]))
    num, (_, a1, a0) = sp.expand(d * den + b1 * s + b0), sp.Poly(den, s).all_coeffs()
    draw.require(all(b1 * pole + b0 for pole in poles))
    G, spectrum = num / den, np.poly([*poles, int(hidden)])

    def padded(last_row: list[sp.Expr], C: list[sp.Expr], D: sp.Expr = d) -> tuple[sp.Matrix, ...]:
        A = sp.diag(sp.Matrix([[0, 1], last_row]), hidden)
        return A, sp.Matrix([0, 1, 0]), sp.Matrix([[*C, 0]]), sp.Matrix([D])

    def fault(given: Answer) -> str | None:
        A = given.value.A
        if not _realizes(given, G):
            return f"{_described(given.value)}, which is not G."
        if len(A) != 3:
            return f"This realizes G, but the number of its states is {len(A)}, and not 3."
        near = np.allclose(characteristic(A), spectrum, rtol=0, atol=MOST_BLUR * np.abs(spectrum).max())
        if not (near and given.equals(spectrum, of=lambda sys: characteristic(sys.A))):
            return f"This realizes G, but its eigenvalues are {roots_shown(np.linalg.eigvals(A))}."
        return None

    def solution() -> Worked:
        working = exact.realize(G)
        value = padded(list(working.value.A[1, :]), list(working.value.C))
        reason = "Add a state that the input does not drive, and the output does not see. It leaves G as it is."
        return solved(value, working, step(reason, *zip("ABCD", value, strict=True)))

    row = [-a0, -a1]
    return Problem(
        "Someone claims that if the poles of $G$ are stable, then so is every eigenvalue of each of its realizations. "
        "Refute this: find a realization of $G$ with 3 states, whose $A$ has the given eigenvalue.",
        {"G": G, "eigenvalue": hidden},
        System(),
        fault,
        [
            _recognized("Your numerator is reversed. In the controller form, C starts with b₀.", padded(row, [b1, b0])),
            _recognized(
                "The denominator's coefficients go into A with their signs changed.", padded([a0, a1], [b0, b1])
            ),
            _recognized("This realizes G less its value at infinity, which belongs in D.", padded(row, [b0, b1], 0)),
            _recognized(
                "Split off D first. The numerator that goes into the realization is that of G - D.",
                padded(row, [b0 + d * a0, b1 + d * a1]),
            ),
        ],
        [
            "Split off $D = G(∞)$, and realize the rest with two states.",
            "Add a third state, with an equation of its own. What keeps it out of the transfer function?",
        ],
        solution,
    )
