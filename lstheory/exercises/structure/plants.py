"""Small systems with a known structure, in coordinates that hide it."""

import sympy as sp

from ..draw import Draw


def disguised(draw: Draw, A: sp.Matrix, B: sp.Matrix, C: sp.Matrix) -> tuple[sp.Matrix, ...]:
    """Return the small whole A, B and C of the state x = Qx̂, and Q."""
    Q = draw.unimodular(A.rows)
    inverse = Q.inv()
    return draw.small(Q * A * inverse, 6), draw.small(Q * B, 4), draw.small(C * inverse, 4), Q


def controllability_matrix(A: sp.Matrix, B: sp.Matrix) -> sp.Matrix:
    """Return [B AB … Aⁿ⁻¹B]."""
    return sp.Matrix.hstack(*(A**power * B for power in range(A.rows)))


def reaching_a_plane(draw: Draw) -> tuple[sp.Matrix, sp.Matrix, sp.Matrix]:
    """Return a pair with three states and one input, and a Q whose first two columns span what it reaches."""
    form = draw.matrix(3, 3, 2)
    form[2, 0] = form[2, 1] = 0
    draw.require(form[1, 0] != 0)
    A, B, _, Q = disguised(draw, form, sp.Matrix([1, 0, 0]), sp.zeros(1, 3))
    return A, B, Q
