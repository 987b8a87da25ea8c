"""Exercises on eigenvectors, Jordan forms and the Cayley-Hamilton theorem."""

import numpy as np
import sympy as sp

from ... import exact
from ...arrays import Array
from ...exact.steps import Worked, step
from ..answer import Answer
from ..draw import Draw
from ..forms import Matrix, Parts, Polynomial, Vector, Vectors
from ..problem import Mistake, Problem, exercise, floats, roots_shown, shown, solved
from ..properties import characteristic

LARGEST_ENTRY = 100
"""Beside a much larger entry, the rounding that a check allows for would hide the Jordan structure."""


@exercise("2.3", "A basis of eigenvectors")
def eigenvector_basis(draw: Draw) -> Problem:
    values, T = draw.several([-3, -2, -1, 1, 2, 3], 3), draw.unimodular(3)
    A = draw.small(T * sp.diag(*values) * T.inv(), 5)
    draw.require(list(A).count(0) <= 3)

    def fault(given: Answer) -> str | None:
        claimed, V = given.value
        if not given[0].equals(np.poly(values), of=np.poly):
            return f"The three roots of det(sI - A) are not {roots_shown(claimed)}."
        if V.shape[1] != 3:
            return f"Give one vector for each of the 3 eigenvalues. You have given {V.shape[1]}."
        for j, v in enumerate(V.T):
            if not v.any():
                return "The zero vector is no eigenvector."
            shifted = floats(A) - round(claimed[j]) * np.eye(3)
            if not given[1].changed(np.transpose)[j].equals(0, of=shifted.dot):
                return f"A takes your vector {shown(v)} to {shown(floats(A) @ v)}, not to {shown(claimed[j])} times it."
        return None

    def solution() -> Worked:
        working = exact.eigenvectors(A)
        found = working.value
        return solved(([e.value for e in found], sp.Matrix.hstack(*(e.vectors for e in found))), working)

    left = floats(A.T)
    return Problem(
        "Find the three eigenvalues of $A$, and an eigenvector for each, in the same order.",
        {"A": A},
        Parts(eigenvalues=Vector(3), eigenvectors=Vectors(3)),
        fault,
        [
            Mistake(
                "Your eigenvalues have the wrong sign. A factor s + a has the root -a.",
                ([-value for value in values], T),
                test=lambda given: given[0].equals(np.poly(values), of=lambda claimed: np.poly(-claimed)),
            ),
            Mistake(
                "These are left eigenvectors, which belong to Aᵀ. Solve (A - λI)v = 0 for a column v.",
                (values, T.inv().T),
                test=lambda given: (
                    given[1].value.shape[1] == given[1].rank() == 3
                    and given.equals(0, of=lambda pair: left @ pair[1] - pair[1] * pair[0])
                ),
            ),
            Mistake(
                "Rows and columns have changed places. Each inner list is one vector, as is each column of a matrix.",
                (values, T.T),
                test=lambda given: (
                    given[1].value.shape[1] == 3 and fault(given.changed(lambda pair: (pair[0], pair[1].T))) is None
                ),
            ),
        ],
        [
            r"Expand $\det(sI - A)$. Its roots are whole numbers, so they divide its constant term.",
            r"For each root, bring $A - \lambda I$ to echelon form. It must have a row of zeros.",
        ],
        solution,
    )


@exercise("2.3", "The same multiplicities, and yet not similar")
def jordan_counterexample(draw: Draw) -> Problem:
    value = draw.integer(-3, 3, zero=False)

    def blocks(*sizes: int) -> sp.Matrix:
        return sp.diag(*(sp.Matrix.jordan_block(size, value) for size in sizes))

    own, other = draw.several([(3, 1), (2, 2)], 2)
    T = sp.Matrix(4, 4, lambda i, j: draw.integer(-1, 1) if i < j else int(i == j))
    A = draw.small(T * blocks(*own) * T.inv(), 3)
    draw.require(blocks(*own) != A)

    def shifted(B: Array) -> Array:
        return B - float(value) * np.eye(4)

    def has_eigenvectors(given: Answer, count: int) -> bool:
        if np.abs(given.value).max() > LARGEST_ENTRY:
            return False
        return has_spectrum(given) and given.rank(of=shifted) == 4 - count

    def has_spectrum(given: Answer) -> bool:
        return given.equals([1, 0, 0, 0, 0], of=lambda B: characteristic(shifted(B)))

    def is_similar(given: Answer) -> bool:
        square_vanishes = given.equals(0, of=lambda B: shifted(B) @ shifted(B))
        return has_eigenvectors(given, 2) and square_vanishes == (own == (2, 2))

    similar = "Your B has Jordan blocks of the same sizes as A, so the two are similar. Their order does not matter."

    def fault(given: Answer) -> str | None:
        if np.abs(given.value).max() > LARGEST_ENTRY:
            return f"Keep the entries of B within ±{LARGEST_ENTRY}."
        if not has_spectrum(given):
            return f"Your B has the eigenvalues {roots_shown(np.linalg.eigvals(given.value))}, which are not A's."
        if not has_eigenvectors(given, 2):
            return f"Your B has the geometric multiplicity {4 - given.rank(of=shifted)}, which is not A's."
        return similar if is_similar(given) else None

    def solution() -> Worked:
        B = blocks(*other)
        ranks = [
            (rf"\text{{rank}}\,({n} - \lambda I)^2", ((M - value * sp.eye(4)) ** 2).rank())
            for n, M in (("A", A), ("B", B))
        ]
        reason = "Split the 4 states into two blocks in the other way. Similar matrices would agree in these ranks."
        return solved(B, exact.jordan_form(A), step(reason, ("B", B), *ranks))

    return Problem(
        "Someone claims that two matrices are similar if they have the same eigenvalues, with the same algebraic and "
        f"geometric multiplicities. Refute this: find a $B$, with entries within ±{LARGEST_ENTRY}, that agrees with "
        "$A$ in all of these, and is not similar to it.",
        {"A": A},
        Matrix(4, 4),
        fault,
        [
            Mistake(similar, blocks(*own[::-1]), test=is_similar),
            Mistake(
                "Your B is one Jordan block, so it has one independent eigenvector. A has more.",
                blocks(4),
                test=lambda given: has_eigenvectors(given, 1),
            ),
            Mistake(
                "Your B is a multiple of I, so it has four independent eigenvectors. A has fewer.", blocks(1, 1, 1, 1)
            ),
        ],
        [
            "The geometric multiplicity counts the Jordan blocks, and the algebraic one adds up their sizes.",
            r"Find the sizes of the blocks of $A$ from the ranks of $A - \lambda I$ and of its square.",
            "In what other way can you split 4 into that many blocks? $B$ may be a Jordan matrix itself.",
        ],
        solution,
    )


@exercise("2.5", "A high power by Cayley-Hamilton")
def power_remainder(draw: Draw) -> Problem:
    A, s = draw.matrix(3, 3, 2), exact.s
    p = sp.Poly(A.charpoly().all_coeffs(), s)
    quotient, remainder = (part.all_coeffs() for part in sp.Poly(s**5, s).div(p))
    draw.require(all(0 < abs(a) <= 3 for a in p.all_coeffs()) and len(remainder) == 3 and all(remainder))
    draw.require(p.discriminant() != 0)  # so that no other quadratic will do

    def of_A(r: Array) -> Array:
        return sum((c * np.linalg.matrix_power(floats(A), j) for j, c in enumerate(r[::-1])), np.zeros((3, 3)))

    def fault(given: Answer) -> str | None:
        degree = len(np.trim_zeros(given.value, "f")) - 1
        if degree > 2:
            return f"Your polynomial has the degree {degree}. The theorem lets you lower that to 2."
        return None if given.equals(A**5, of=of_A) else f"Your r(A) is {shown(of_A(given.value))}, which is not A⁵."

    unsigned = sp.Poly(s**5, s).rem(sp.Poly(2 * s**3, s) - p).all_coeffs()
    return Problem(
        "Find a polynomial $r$, of degree at most 2, with $r(A) = A^5$. You need not multiply any matrices.",
        {"A": A},
        Polynomial(),
        fault,
        [
            Mistake("Your coefficients are in reverse order. Start with that of A².", remainder[::-1]),
            Mistake(
                "This is the quotient q of s⁵ = qp + r. Since p(A) = 0, that is the part that drops out.", quotient
            ),
            Mistake("When you solve p(A) = 0 for A³, the other terms change sign.", unsigned),
        ],
        [
            r"Find $p(s) = \det(sI - A)$. What is $p(A)$?",
            "Divide $s^5$ by $p(s)$, and put $A$ for $s$ in $s^5 = q(s)p(s) + r(s)$.",
        ],
        lambda: solved(remainder, exact.matrix_function(A, s**5)),
    )
