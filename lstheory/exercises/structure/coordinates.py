"""Exercises on the coordinates, and the eigenvectors, that show what the input can move."""

import numpy as np
import sympy as sp

from ...arrays import without_noise
from ...exact.companion import companion_form
from ...exact.decomposition import WorkedForm, standard_form
from ...exact.pbh import pbh_test
from ...exact.steps import Worked, step
from ..answer import Answer
from ..draw import Draw
from ..forms import Matrix, Number, Vector
from ..marking import YES_OR_NO, Key, OwnScale, yes_if
from ..problem import Mistake, Problem, exercise, floats, shown, solved
from ..properties import spans
from .plants import controllability_matrix, disguised, reaching_a_plane

INVERTED = "That is Q⁻¹. Here x = Qx̂, so that the new A is Q⁻¹AQ."
SINGULAR = "Your Q is not invertible, so it is no change of coordinates."


def _what_it_gives(Q: np.ndarray, A: sp.Matrix, B: sp.Matrix) -> str:
    new_A, new_B = (shown(without_noise(np.linalg.solve(Q, M))) for M in (floats(A) @ Q, floats(B)))
    return f"Your Q gives Q⁻¹AQ = {new_A} and Q⁻¹B = {new_B}."


def _as_transform(working: WorkedForm) -> Worked:
    Q = working.transform
    return solved(Q, working, step("So this is the change of coordinates.", ("Q", Q)))


@exercise("5", "A standard form")
def standard_coordinates(draw: Draw) -> Problem:
    A, B, Q = reaching_a_plane(draw)

    def fault(given: Answer) -> str | None:
        if given.rank() < 3:
            return SINGULAR
        if spans(given.changed(lambda M: M[:, :2]), Q[:, :2]):
            return None
        return f"{_what_it_gives(given.value, A, B)} In the last row of both, only the corner of Q⁻¹AQ may be nonzero."

    return Problem(
        "This pair is not controllable. Find any $Q$ that brings it to the standard form of Theorem 26: "
        "$Q^{-1}AQ$ is block upper triangular with the controllable part first, and $Q^{-1}B$ is zero below that part.",
        {"A": A, "B": B},
        Matrix(3, 3),
        fault,
        [
            Mistake(INVERTED, Q.inv(), undo=np.linalg.inv),
            Mistake("Your basis vectors are the rows of your Q. They must be its columns.", Q.T, undo=np.transpose),
            Mistake("The reachable directions are your last columns. Put them first.", Q[:, ::-1], undo=np.fliplr),
        ],
        [
            "The first columns of $Q$ must be a basis of the reachable subspace.",
            "Take the independent columns of the controllability matrix, and add any that make $Q$ invertible.",
        ],
        lambda: _as_transform(standard_form((A, B, sp.zeros(0, 3)))),
    )


@exercise("6", "The mode that the input cannot move")
def pbh_witness(draw: Draw) -> Problem:
    *others, mode = modes = [sp.Integer(x) for x in draw.several([-3, -2, -1, 1, 2], 3)]
    A, B, _, Q = disguised(draw, sp.diag(*modes), sp.Matrix([1, 1, 0]), sp.zeros(1, 3))
    w, a, b = Q.inv()[2, :].T, floats(A), floats(B).ravel()
    key = Key(mode=(Number(), mode), w=(OwnScale(Vector(3)), w), stabilizable=(YES_OR_NO, yes_if(mode < 0)))

    def is_eigenvector(given: Answer, M: np.ndarray) -> bool:
        return bool(given[1].rank()) and given.equals(0, of=lambda parts: M @ parts[1] - parts[0] * parts[1])

    def fault(given: Answer) -> str | None:
        if not given[1].rank():
            return "Your w is zero, and so is no eigenvector."
        if not is_eigenvector(given, a.T):
            return f"Your wᵀA is {shown(given.value[1] @ a)}, which is not {shown(given.value[0])} times wᵀ."
        if not given[1].equals(0, of=b.dot):
            return f"Your w is a left eigenvector, but wᵀB = {shown(b @ given.value[1])}. The input moves this mode."
        return key.fault(given, stabilizable="Your mode and w are right. Does that mode die out by itself?")

    def solution() -> Worked:
        tested = pbh_test((A, B, sp.eye(3)))
        verdict = "dies out, so the pair is" if mode < 0 else "grows, so the pair is not"
        ranks = [(rf"\text{{rank at }}{value}", rank, ":") for value, rank, _ in tested.value]
        return solved(
            key.value,
            step("Find the rank of [λI - A, B] at each eigenvalue.", *ranks),
            step(
                "Where it drops, find a vector w in the left kernel.",
                (r"\lambda", mode),
                (r"[\lambda I - A \;|\; B]", (mode * sp.eye(3) - A).row_join(B)),
                ("w", w),
            ),
            step(
                f"No input shows in the rate of wᵀx. This mode {verdict} stabilizable.",
                ("w^TA", w.T * A),
                ("w^TB", w.dot(B)),
            ),
        )

    return Problem(
        r"The eigenvalues of $A$ are given. Find the uncontrollable mode of $\dot{x} = Ax + Bu$, and a vector $w$ "
        "that proves it so by Theorem 27. Is the pair stabilizable?",
        {"A": A, "B": B, "eigenvalues": tuple(sorted(modes))},
        key.form,
        fault,
        [
            Mistake(
                "Your w is a right eigenvector, with Aw = λw. Controllability needs a left one, with wᵀA = λwᵀ.",
                (mode, Q[:, 2], key.value[2]),
                test=lambda given: is_eigenvector(given, a) and not is_eigenvector(given, a.T),
            ),
            Mistake(
                "Your mode has the wrong sign for your w. The test is on λI - A, and not on λI + A.",
                (-mode, w, key.value[2]),
                test=lambda given: is_eigenvector(given, -a.T),
            ),
            *[
                key.mistake(
                    "Only the uncontrollable mode has to be stable. Feedback can move the others.",
                    mode=mode,
                    stabilizable="no",
                )
            ]
            * bool(mode < 0 < max(others)),
        ],
        [
            r"At each eigenvalue, put $B$ beside $\lambda I - A$, and look for rows that are dependent.",
            "The weights of a combination of those rows that gives zero are the entries of $w$.",
        ],
        solution,
    )


@exercise("7", "Into controller form")
def companion_coordinates(draw: Draw) -> Problem:
    form = sp.Matrix([[0, 1, 0], [0, 0, 1], list(draw.matrix(3, 1, 2))])
    A, B, _, Q = disguised(draw, form, sp.Matrix([0, 0, 1]), sp.zeros(1, 3))
    reach = draw.small(controllability_matrix(A, B))

    def fault(given: Answer) -> str | None:
        if given.equals(Q):
            return None
        return SINGULAR if given.rank() < 3 else f"{_what_it_gives(given.value, A, B)} That is not the controller form."

    return Problem(
        "Find the $Q$ that brings this pair to controller form: $Q^{-1}AQ$ has ones just above its diagonal, and its "
        "other nonzero entries in its last row, and $Q^{-1}B$ is the last unit vector.",
        {"A": A, "B": B},
        Matrix(3, 3),
        fault,
        [
            Mistake(INVERTED, Q.inv()),
            Mistake("That is the controllability matrix. Invert it, and go on from the last row.", reach),
            Mistake("Your states are in reverse order, which puts the coefficients in the first row.", Q[:, ::-1]),
        ],
        [
            "Invert the controllability matrix, and call its last row $q$.",
            "The rows $q$, $qA$ and $qA^2$ make $Q^{-1}$. As a check, the last column of $Q$ is $B$.",
        ],
        lambda: _as_transform(companion_form((A, B, sp.zeros(0, 3)))),
    )
