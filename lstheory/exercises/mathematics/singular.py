"""Exercises on the singular value decomposition, and on all that can be said of a singular matrix."""

from typing import Any

import numpy as np
import sympy as sp

from ... import exact
from ...arrays import Array
from ...exact.printing import Span
from ...exact.steps import Worked, step
from ..answer import Answer
from ..draw import Draw
from ..forms import Matrix, Parts, Roots, Vector, Vectors
from ..problem import Mistake, Problem, exercise, floats, shown, solved
from ..properties import basis_fault, spans


def _product(factors: tuple[Array, ...]) -> Array:
    U, sigma, V = factors
    return U * sigma @ V.T


@exercise("2.4", "A singular value decomposition")
def singular_vectors(draw: Draw) -> Problem:
    (a, b), (c, d) = (draw.choice([(1, 1), (1, -1), (1, 2), (2, 1), (2, -1), (1, -2)]) for _ in range(2))
    left, right = sp.Matrix([[a, -b], [b, a]]), sp.Matrix([[c, -d], [d, c]])
    weights = sorted(draw.several(range(1, 6), 2), reverse=True)
    A = draw.small(left * sp.diag(*weights) * right.T)
    draw.require(not A.is_symmetric())
    U, V = left / sp.sqrt(left.det()), right / sp.sqrt(right.det())
    sigma = [weight * sp.sqrt(left.det() * right.det()) for weight in weights]

    def fault(given: Answer) -> str | None:
        for name, M in (("U", given[0]), ("V", given[2])):
            if not M.equals(np.eye(2), of=lambda M: M.T @ M):
                return f"The columns of your {name} are not orthonormal: {name}ᵀ{name} = {shown(M.value.T @ M.value)}."
        first, second = given[1].value
        if not first >= second >= 0:
            return "Singular values are never negative, and the largest comes first."
        if not given[1].equals(sigma):
            return f"The squares of your singular values, {shown(given[1].value ** 2)}, are not AᵀA's eigenvalues."
        return None if given.equals(A, of=_product) else f"Your UΣVᵀ is {shown(_product(given.value))}, and not A."

    def solution() -> Worked:
        working = exact.singular_value_decomposition(A)
        return solved((working.U, working.value, working.V), working)

    squares = [value**2 for value in sigma]
    return Problem(
        r"Find a singular value decomposition $A = U\Sigma V^T$, with the larger singular value first.",
        {"A": A},
        Parts(U=Matrix(2, 2), sigma=Vector(2), V=Matrix(2, 2)),
        fault,
        [
            Mistake(
                "Those are the eigenvalues of AᵀA. The singular values are their square roots.",
                (U, squares, V),
                test=lambda given: given[1].equals(squares),
            ),
            Mistake(
                "You have given Vᵀ. The input directions are the columns of V.",
                (U, sigma, V.T),
                undo=lambda f: (f[0], f[1], f[2].T),
            ),
            Mistake(
                "U and V have changed places. The eigenvectors of AᵀA belong in V.",
                (V, sigma, U),
                undo=lambda f: f[::-1],
            ),
            Mistake(
                "A column of U has the wrong sign for its column of V. Once v is chosen, u must be Av/σ.",
                (U * sp.diag(1, -1), sigma, V),
                test=lambda given: any(
                    fault(given.changed(lambda f, signs=signs: (f[0] * signs, f[1], f[2]))) is None  # type: ignore[misc]
                    for signs in ([1, -1], [-1, 1], [-1, -1])
                ),
            ),
        ],
        [
            "The squares of the singular values are the eigenvalues of $A^TA$.",
            "The eigenvectors of $A^TA$, scaled to length 1, are the columns of $V$.",
            r"Find each column of $U$ as $u_i = Av_i/\sigma_i$, so that the signs agree.",
        ],
        solution,
    )


@exercise("all", "A singular matrix, from every side")
def singular_matrix(draw: Draw) -> Problem:
    values = [0, *draw.several([-2, -1, 1, 2, 3], 2)]
    A = draw.disguised(sp.diag(*values), 4)
    spaces = exact.four_subspaces(A)
    x = draw.small(spaces.row_space * draw.matrix(2, 1, 1), 3)
    projection, residual = A * x, draw.integer(-2, 2, zero=False) * spaces.left_kernel
    b = draw.small(projection + residual)
    draw.require(any(x) and all(entry.is_integer for entry in [*x, *b]) and list(A).count(0) <= 2)
    echelon = sp.eye(3)[:, :2]

    def fault(given: Answer) -> str | None:
        p, best = given.value[1:3]
        if not given[0].equals(np.poly(values)):
            return f"Your eigenvalues give the coefficients {shown(given[0].value)}, not those of det(sI - A)."
        if found := basis_fault(given[3], spaces.range, "the range"):
            return found
        if not given[1].equals(0, of=floats(residual.T).dot):
            return f"Your p = {shown(p)} is not in the range."
        if not given[1].equals(projection):
            return f"Your p leaves b - p = {shown(floats(b).ravel() - p)}, which is not orthogonal to the range."
        if not given[2].equals(projection, of=floats(A).dot):
            return f"All is right but x: it gives Ax = {shown(floats(A) @ best)}, and not p."
        return None if given[2].equals(x) else longer

    def answer(p: Any = projection, best: Any = x, basis: Any = spaces.range) -> tuple[Any, ...]:
        return values, p, best, basis

    longer = "Your x fits as well as any, but it is not the shortest that does: it has a part in the kernel."
    return Problem(
        "Find the eigenvalues of $A$. One of them shows that $Ax = b$ cannot be solved for every $b$. Find the point "
        "$p$ of the range that is nearest to this $b$, and the shortest $x$ with $Ax = p$. Last, give the basis of "
        "the range that you have used.",
        {"A": A, "b": b},
        Parts(eigenvalues=Roots("a list, in any order"), p=Vector(3), x=Vector(3), basis=Vectors(3)),
        fault,
        [
            Mistake(longer, answer(best=x + spaces.kernel), test=lambda given: fault(given) == longer),
            Mistake(
                "Your p is the residual, the part of b that is orthogonal to the range.",
                answer(p=residual),
                test=lambda given: given[1].equals(residual),
            ),
            Mistake(
                "Your basis spans the row space. The range is spanned by columns.",
                answer(basis=spaces.row_space),
                test=lambda given: spans(given[3], spaces.row_space),
            ),
            Mistake(
                "Your basis spans the range of the echelon form. Row operations change the range: take columns of A.",
                answer(basis=echelon),
                test=lambda given: spans(given[3], echelon) and not spans(given[3], spaces.range),
            ),
        ],
        [
            "The eigenvalue 0 means a kernel, so the range is a plane. One elimination gives all four subspaces.",
            "The left kernel is orthogonal to the range. Take from $b$ its part along the left kernel.",
            "Solve $Ax = p$, and take from your solution its part along the kernel.",
        ],
        lambda: solved(
            answer(),
            step("Factor the characteristic polynomial.", (r"\det(sI - A)", sp.prod(exact.s - v for v in values))),
            spaces,
            step("Take from b its part r along the left kernel.", ("r", residual), ("p = b - r", projection)),
            exact.minimum_norm(A, projection),
            step(
                "Gather the answers.",
                (r"\lambda", tuple(values)),
                ("p", projection),
                ("x", x),
                (r"\text{basis}", Span(spaces.range)),
            ),
        ),
    )
