"""The stabilizing solution of an algebraic Riccati equation."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.linalg import LinAlgWarning, schur, solve_continuous_are, solve_discrete_are

from ..arrays import Array, MatrixLike, blocks, size_of, symmetric_part
from ..checks import as_matrix, as_square, as_symmetric, is_definite, is_semidefinite
from ..display import modes, the_modes_at
from ..errors import LinearSystemError
from ..tolerances import EPS, RESIDUAL, ROUNDING, SEPARATION
from .lyapunov import lyapunov
from .scaling import balancing, rescaled
from .spectrum import balanced_size, boundary_name, eigenvalues, margins, not_decaying, unstable_modes
from .staircase import staircase

NEWTON_STEPS = 30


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


@dataclass(frozen=True)
class Solution:
    """X, with its gain u = Fx, the poles of A + BF and the relative residual."""

    X: Array
    F: Array
    poles: Array
    residual: float


@dataclass(frozen=True)
class Riccati:
    """The checked matrices of a Riccati equation."""

    A: Array
    B: Array
    Q: Array
    R: Array
    S: Array
    discrete: bool

    def gain(self, X: Array) -> Array:
        """Return the F that minimizes the cost when X is the cost to go. X may be a stack."""
        if self.discrete:
            return -np.linalg.solve(self.R + self.B.T @ X @ self.B, self.B.T @ X @ self.A + self.S.T)
        return -np.linalg.solve(self.R, self.B.T @ X + self.S.T)

    def without_cross_term(self) -> tuple[Array, Array, Array]:
        """Return A - BR⁻¹Sᵀ, BR⁻¹Bᵀ and Q - SR⁻¹Sᵀ."""
        RB, RS = np.linalg.solve(self.R, self.B.T), np.linalg.solve(self.R, self.S.T)
        return self.A - self.B @ RS, symmetric_part(self.B @ RB), symmetric_part(self.Q - self.S @ RS)

    def residual(self, X: Array, F: Array) -> tuple[Array, float]:
        """Return the equation's left side, and its size beside the terms that it is the sum of."""
        A, B, Q, S = self.A, self.B, self.Q, self.S
        terms = [A.T @ X @ A, -X, (A.T @ X @ B + S) @ F, Q] if self.discrete else [A.T @ X, X @ A, (X @ B + S) @ F, Q]
        total = symmetric_part(np.sum(terms, axis=0))
        return total, size_of(total) / (sum(map(size_of, terms)) or 1.0)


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
    best: Solution | None = None
    for method in (_by_pencil,) if equation.discrete else (_by_hamiltonian, _by_pencil):
        found = _attempt(method, equation)
        if found and (best is None or found.residual < best.residual):
            best = found
        if best and best.residual <= ROUNDING * n:
            break
    # Rounding can hide an obstacle from the solvers, so even a solution does not end the search for one.
    if best is None or not _is_moderate(best, equation):
        stuck = staircase(equation.A, equation.B).lost_unstable(equation.discrete)
        if stuck.size:
            raise LinearSystemError(wording.unreachable.format(modes=the_modes_at(stuck)))
    exists = _weights_guarantee_solution(equation, wording)
    if best and best.residual <= RESIDUAL and (exists or _clear_of_boundary(best, equation)):
        return best
    if exists:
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


def hamiltonian(A: Array, G: Array, Q: Array) -> tuple[Array, Array]:
    """Return [A, -G; -Q, -Aᵀ] in state units d that balance it, and d. In them X becomes X ∘ ddᵀ."""
    n = len(A)
    H = blocks([[A, -G], [-Q, -A.T]])
    balance = balancing(H - np.diag(H.diagonal()))
    d = 2.0 ** np.round(np.log2(balance[:n] / balance[n:]) / 2)
    return rescaled(H, np.concatenate([d, 1 / d])), d


def _by_hamiltonian(equation: Riccati) -> Array:
    """Read X off the stable invariant subspace: A. Laub, IEEE Trans. Automatic Control 24 (1979)."""
    n = len(equation.A)
    H, d = hamiltonian(*equation.without_cross_term())
    _, Z, _ = schur(H, sort="lhp", check_finite=False)
    return np.linalg.solve(Z[:n, :n].T, Z[n:, :n].T) / np.outer(d, d)


def _by_pencil(equation: Riccati) -> Array:
    """Slower, but it inverts neither R nor A."""
    A, B, Q, R, S = equation.A, equation.B, equation.Q, equation.R, equation.S
    if not B.size:
        return lyapunov(A, Q, equation.discrete)
    if not (Q.any() or S.any() or unstable_modes(A, equation.discrete).size):
        return np.zeros_like(A)  # the solvers' rounding error would be all of X, and so all of the residual
    # X scales with the cost as a whole, which the solvers' own balancing leaves alone.
    unit = 2.0 ** np.round(np.log2(size_of(R) or size_of(Q) or 1.0))
    Q, R, S = Q / unit, R / unit, S / unit
    solver = solve_discrete_are if equation.discrete else solve_continuous_are
    try:
        return unit * solver(A, B, Q, R, s=S)
    except ValueError:
        return unit * solver(A, B, Q, R, s=S, balanced=False)


def _attempt(method: Callable[[Riccati], Array], equation: Riccati) -> Solution | None:
    """Run one method and refine its answer. Return None unless that stabilizes."""
    try:
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore", LinAlgWarning)  # the residual is the judge
            X, F, residual = _refined(equation, symmetric_part(method(equation)))
            loop = equation.A + equation.B @ F
            poles = eigenvalues(loop)
    except ValueError:  # LinAlgError is one
        return None
    if not_decaying(poles, equation.discrete, balanced_size(loop)).size:
        return None
    return Solution(X, F, poles, residual)


def _refined(equation: Riccati, X: Array) -> tuple[Array, Array, float]:
    """Take Newton steps, each a Lyapunov equation, for as long as they shrink the residual."""
    F = equation.gain(X)
    defect, residual = equation.residual(X, F)
    for _ in range(NEWTON_STEPS):
        if residual <= ROUNDING:
            break
        try:
            better = X + lyapunov(equation.A + equation.B @ F, defect, equation.discrete)
        except LinearSystemError:
            break
        gain = equation.gain(better)
        defect, smaller = equation.residual(better, gain)
        if not smaller < residual:
            break
        X, F, residual = better, gain, smaller
    return X, F, residual
