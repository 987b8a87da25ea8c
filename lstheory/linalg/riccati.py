"""The stabilizing solution of an algebraic Riccati equation."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike, size_of
from ..checks import as_matrix, as_square, as_symmetric, is_definite, is_semidefinite
from ..display import modes, the_modes_at
from ..errors import LinearSystemError
from ..tolerances import EPS, RESIDUAL, ROUNDING, SEPARATION
from .riccati_equation import Riccati
from .riccati_methods import Solution, best_solution
from .spectrum import balanced_size, boundary_name, margins
from .staircase import staircase


@dataclass(frozen=True)
class Wording:
    """How to explain the two obstacles. A regulator and a filter meet the same ones under other names."""

    unreachable: str = (
        "The Riccati equation has no stabilizing solution: {modes} uncontrollable and not stable, "
        "so (A, B) is not stabilizable. See `controllability(sys)`."
    )
    unweighted: str = (
        "The Riccati equation has no stabilizing solution: {modes} on {boundary} and unobservable "
        "through Q. Give Q some weight in that direction."
    )


def solve_riccati(
    A: MatrixLike,
    B: MatrixLike,
    Q: MatrixLike,
    R: MatrixLike,
    S: MatrixLike | None = None,
    discrete: bool = False,
) -> Array:
    """Return the stabilizing X of the continuous or the discrete algebraic Riccati equation.

        AᵀX + XA - (XB + S) R⁻¹ (XB + S)ᵀ + Q = 0
        AᵀXA - X - (AᵀXB + S)(R + BᵀXB)⁻¹(AᵀXB + S)ᵀ + Q = 0

    Q and R are symmetric, and may be indefinite. In continuous time R is invertible.

    >>> solve_riccati(0, 1, 4, 1)
    array([[2.]])
    """
    A = as_square(A, "A")
    B = as_matrix(B, "B", len(A), None, "one for each state")
    Q, R = as_symmetric(Q, "Q", len(A), "state"), as_symmetric(R, "R", B.shape[1], "input")
    if not discrete and not is_definite(R) and np.linalg.matrix_rank(R) < len(R):
        raise LinearSystemError("R is singular, but the continuous-time Riccati equation needs its inverse.")
    return stabilizing_solution(Riccati(A, B, Q, R, as_cross_term(S, B), discrete), Wording()).X


def as_cross_term(S: MatrixLike | None, B: Array) -> Array:
    """Return the weight S of the term 2xᵀSu."""
    n, m = B.shape
    return np.zeros((n, m)) if S is None else as_matrix(S, "S", n, m, "the shape of B")


def stabilizing_solution(equation: Riccati, wording: Wording) -> Solution:
    """Solve a checked equation. Whatever is returned has been seen to solve it and to stabilize."""
    n, m = equation.B.shape
    if n == 0:
        return Solution(np.zeros((0, 0)), np.zeros((m, 0)), np.zeros(0, dtype=complex), 0.0)
    best = best_solution(equation)
    # Rounding can hide an obstacle from the solvers, so even a solution does not end the search for one.
    if best is None or not _is_moderate(best, equation):
        stuck = staircase(equation.A, equation.B).lost_unstable(equation.discrete)
        if stuck.size:
            raise LinearSystemError(wording.unreachable.format(modes=the_modes_at(stuck)))
    exists = _weights_guarantee_solution(equation, wording)
    if best and best.settled and best.residual <= RESIDUAL and (exists or _clear_of_boundary(best, equation)):
        return best
    if exists or (best and _clear_of_boundary(best, equation)):
        raise LinearSystemError(
            "The Riccati equation is too ill-conditioned to solve in floating point: a mode can barely be "
            "moved or seen, or the weights are too far apart. Bring the weights closer, or reduce the model."
        )
    near = f" (the closed loop would have {modes(best.poles)})" if best else ""
    raise LinearSystemError(
        "The Riccati equation has no stabilizing solution: its Hamiltonian has eigenvalues on "
        f"{boundary_name(equation.discrete)}, or too close to it to call{near}. Check the signs of Q and R."
    )


def _is_moderate(solution: Solution, equation: Riccati) -> bool:
    """A mode that only rounding error moves makes X huge beside the cost's own terms. If not, there is none."""
    A, B, Q, R = map(size_of, (equation.A, equation.B, equation.Q, equation.R))
    return size_of(solution.X) * B**2 <= SEPARATION * (A * R + B * (Q * R) ** 0.5) and solution.residual <= RESIDUAL


def _weights_guarantee_solution(equation: Riccati, wording: Wording) -> bool:
    """Tell whether the weights leave a stabilizable pair sure of a solution. Refuse if they rule one out."""
    if not is_definite(equation.R):
        return False
    A, Q = equation.A, equation.Q
    if equation.S.any():
        A, _, Q = equation.without_cross_term()
        Q[np.abs(Q) <= ROUNDING * np.abs(equation.Q)] = 0
    if not is_definite(Q):
        if not is_semidefinite(Q, size_of(equation.Q)):
            return False
        ignored = staircase(A.T, Q).lost_on_boundary(equation.discrete)
        if ignored.size:
            boundary = boundary_name(equation.discrete)
            raise LinearSystemError(wording.unweighted.format(modes=the_modes_at(ignored), boundary=boundary))
    return True


def _clear_of_boundary(solution: Solution, equation: Riccati) -> bool:
    """Hamiltonian eigenvalues on the boundary come in pairs, which rounding parts by about √eps."""
    scale = balanced_size(equation.A + equation.B @ solution.F)
    return bool(margins(solution.poles, equation.discrete).min() > 10 * np.sqrt(EPS) * scale)
