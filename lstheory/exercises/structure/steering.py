"""Exercises on Gramians, and on inputs that steer."""

from collections.abc import Callable

import numpy as np
import sympy as sp

from ...arrays import Array
from ...exact.gramians import gramian
from ...exact.steering import steer
from ...exact.steps import Worked, step
from ...exact.variables import t
from ..answer import Answer
from ..draw import Draw
from ..forms import Matrix, Number, Vector
from ..marking import YES_OR_NO, Key, require_sharp, yes_if
from ..problem import Mistake, Problem, exercise, floats, shown, solved


def _integral_of_square(column: sp.Matrix, T: sp.Expr) -> sp.Matrix:
    """Integrate vvᵀ from 0 to T, for a column v of polynomials in t."""
    return (column * column.T).applyfunc(lambda entry: sp.Poly(entry, t).integrate().eval(T))


@exercise("2", "The least energy")
def least_energy(draw: Draw) -> Problem:
    A, T = sp.Matrix([[0, draw.integer(1, 3)], [0, 0]]), draw.integer(1, 3)
    B, target = sp.Matrix([draw.integer(-1, 1), draw.integer(1, 2)]), draw.matrix(2, zero=False)
    W, backwards, still = (_integral_of_square(B + sign * t * A * B, T) for sign in (1, -1, 0))
    draw.require(max(W) <= 40)
    energy = target.dot(W.solve(target))
    key = Key(W=(Matrix(2, 2), W), energy=(Number(), energy))
    return Problem(
        r"Find the reachability Gramian $W = W_r(0, T)$ of $\dot{x} = Ax + Bu$. What is the least energy, "
        "the integral of $u^2$, of an input that takes the state from rest to the target in the time $T$?",
        {"A": A, "B": B, "T": T, "target": target},
        key.form,
        lambda given: key.fault(
            given,
            W="Your W is not the integral of vvᵀ from 0 to T, where v = exp(At)B.",
            energy="Your W is right, and the energy is not. It is ηᵀWη, where Wη is the target.",
        ),
        [
            key.mistake("That is the controllability Gramian, with exp(-At). Reaching needs exp(At).", W=backwards),
            key.mistake("You integrated BBᵀ alone. Put exp(At) before B.", W=still),
            key.mistake(
                "That energy is xᵀWx. A large Gramian makes a state cheap, so you need W⁻¹.",
                energy=target.dot(W * target),
            ),
        ],
        [
            "Here $A^2 = 0$, so $e^{At} = I + At$. Multiply it by $B$.",
            "Multiply that column by its transpose, and integrate each entry from 0 to $T$.",
            "Solve $Wη = x$ for the target $x$. The energy is $x^Tη$.",
        ],
        lambda: solved(key.value, steer((A, B), target, T)),
    )


@exercise("2", "Steering in three steps")
def steering_in_steps(draw: Draw) -> Problem:
    A, B = draw.matrix(2, 2, 2), sp.Matrix([draw.integer(-1, 1), 1])
    x0, target = draw.matrix(2, 1, 2, zero=False), draw.matrix(2, 1, 4)
    reach = B.row_join(A * B)
    draw.require(abs(reach.det()) == 1 and A.det() != 0)
    gap = draw.small(target - A**3 * x0, 15)
    u, from_rest = ([0, *reach.solve(distance)[::-1]] for distance in (gap, target))
    effects, drift = floats((A * A * B).row_join(reach[:, ::-1])), floats(A**3 * x0).ravel()

    def arrival(inputs: Array) -> Array:
        return drift + effects @ inputs

    def arrives(given: Answer, end: Callable[[Array], Array]) -> bool:
        if there := given.equals(target, of=end):
            require_sharp(given, end, size=10)
        return there

    def fault(given: Answer) -> str | None:
        if arrives(given, arrival):
            return None
        return f"Your inputs take the state to x(3) = {shown(arrival(given.value))}."

    def solution() -> Worked:
        working = steer((A, B), target, 3, x0, discrete=True)
        one = working.value.subs(dict.fromkeys(working.free, 0))
        return solved(one, working, step("Any of them will do. Put 0 for the free symbol.", ("u", tuple(one))))

    return Problem(
        "Find any inputs that take $x(k + 1) = Ax(k) + Bu(k)$ from $x(0) = x_0$ to the target at $k = 3$.",
        {"A": A, "B": B, "x0": x0, "target": target},
        Vector(3, "a list [u(0), u(1), u(2)]"),
        fault,
        [
            Mistake(
                "Your inputs are in reverse order. In [B AB A²B], the column B goes with the last.",
                u[::-1],
                undo=np.flip,
            ),
            Mistake(
                "Your inputs reach the target from rest. The start adds A³x₀ to that.",
                from_rest,
                test=lambda given: arrives(given, effects.dot),
            ),
        ],
        [
            "Write $x(3)$ in terms of $x_0$ and the three inputs.",
            "That gives two equations for three unknowns. Choose $u(0)$ as you like, and solve for the others.",
        ],
        solution,
    )


@exercise("3", "A sensor that moves")
def moving_sensor(draw: Draw) -> Problem:
    a, T = draw.integer(1, 3), draw.integer(1, 2)
    A = sp.Matrix([[0, a], [0, 0]])
    C = sp.Matrix([[1, draw.integer(-2, 2) + (draw.choice([0, 0, -1, 1, 2]) - a) * t]])
    draw.require(C.has(t))
    W, still, transposed = (_integral_of_square((C + t * C * M).T, T) for M in (A, 0 * A, A.T))
    key = Key(W=(Matrix(2, 2), W), observable=(YES_OR_NO, yes_if(W.det())))
    frozen = "Each frozen pair is observable, but that proves nothing. Is your Gramian invertible?"
    why = "invertible, so the pair is" if W.det() else "singular, so, although each frozen pair is, this pair is not"
    return Problem(
        r"Find the observability Gramian $W = W_o(0, T)$ of $\dot{x} = Ax$, $y = C(t)x$. "
        "Is the pair observable on that interval?",
        {"A": A, "C": C, "T": T},
        key.form,
        lambda given: key.fault(
            given,
            W="Your W is not the integral of rᵀr from 0 to T, where r = C(t)Φ(t; 0).",
            observable="Your W is right, and the verdict is not. Does any state but 0 give an output of no energy?",
        ),
        [
            key.mistake("You integrated CᵀC alone. The state moves too, so put Φ(t; 0) after C.", W=still),
            key.mistake("Your Φ is transposed. The output is C(t)Φ(t; 0)x(0).", W=transposed),
            *[key.mistake(frozen, W=W, observable="yes")] * (W.det() == 0),
        ],
        [
            r"Here $A^2 = 0$, so $\Phi(t; 0) = I + At$. Find the row $r = C(t)\Phi(t; 0)$.",
            "Integrate each entry of $r^Tr$ from 0 to $T$, and take the determinant.",
        ],
        lambda: solved(
            key.value,
            gramian((A, sp.zeros(2, 1), C), "observability", T),
            step(f"The Gramian is {why} observable.", (r"\det W", W.det())),
        ),
    )
