"""Ways to solve an algebraic Riccati equation, tried in turn and refined by Newton's method."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.linalg import LinAlgWarning, solve_continuous_are, solve_discrete_are

from ..arrays import Array, size_of, symmetric_part
from ..checks import is_definite
from ..tolerances import EPS, FAST_PATH, RESIDUAL, ROUNDING
from .alignment import closed_loop_in_hessenberg_form
from .doubling import cayley_transform, fixed_point
from .lyapunov import lyapunov, solved_in_schur_form
from .precise import precise
from .riccati_equation import Riccati, aligned, hamiltonian
from .scaling import balancing, rescaled
from .schur import Schur, real_schur
from .spectrum import eigenvalues, in_order, not_decaying, unstable_modes

NEWTON_STEPS = 30

DOUBT = 1e-12
"""The error bound past which X is refined in twice the precision. It is times n³, as the bound grows loose with n."""

DOUBLING_FROM = 30
"""The number of states from which matrix products are quicker than the Hamiltonian's Schur form."""


@dataclass(frozen=True)
class Solution:
    """X, with its gain u = Fx, the poles of A + BF and the relative residual. `settled` is False if X is in doubt."""

    X: Array
    F: Array
    poles: Array
    residual: float
    settled: bool = True

    def beats(self, other: "Solution | None") -> bool:
        """Tell whether this is the more accurate."""
        return other is None or (not self.settled, self.residual) < (not other.settled, other.residual)


def best_solution(equation: Riccati) -> Solution | None:
    """Return the stabilizing X of least residual that any method finds. The caller judges that residual."""
    best = _best_of_methods(equation)
    if (best and best.settled and best.residual <= FAST_PATH) or not is_definite(equation.R):
        return best
    # Under cheap control BᵀX is a small difference of large terms, unless B picks out rows of X.
    moved, _, inverse, inputs = aligned(equation)
    found = _best_of_methods(moved)
    if found and found.beats(best):
        X = symmetric_part(inverse.T @ found.X @ inverse)
        return replace(found, X=X, F=inputs @ found.F @ inverse)
    return best


def _best_of_methods(equation: Riccati) -> Solution | None:
    n = len(equation.A)
    best: Solution | None = None
    methods = [_by_pencil] if equation.discrete else [_by_hamiltonian, _by_pencil]
    for method in [_by_doubling, *methods] if equation.discrete or n >= DOUBLING_FROM else methods:
        found = _attempt(method, equation)
        if found and found.beats(best):
            best = found
        if best and best.settled and best.residual <= ROUNDING * n:
            break
    return best


def _by_doubling(equation: Riccati) -> Array:
    """The quickest method, but not a stable one. Its answer is refined and checked like any other."""
    n = len(equation.A)
    H, d = hamiltonian(*equation.without_cross_term())
    step = (H[:n, :n], -H[:n, n:], -H[n:, :n]) if equation.discrete else cayley_transform(H)
    return fixed_point(*step) / np.outer(d, d)


def _by_hamiltonian(equation: Riccati) -> Array:
    """Read X off the stable invariant subspace: A. Laub, IEEE Trans. Automatic Control 24 (1979)."""
    n = len(equation.A)
    H, d = hamiltonian(*equation.without_cross_term())
    Z = real_schur(H, left_first=True).Z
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
            X, F, terms, defect, residual = _refined(equation, symmetric_part(method(equation)))
            loop = _closed_loop(equation, F)
            found, size = Solution(X, F, in_order(loop.form.modes), residual), loop.size
            if not_decaying(found.poles, equation.discrete, size).size:
                return None
            excess = np.abs(defect) + EPS * np.abs(terms).sum(axis=0)
            if not _error_bound(equation, loop, X, excess) <= min(DOUBT * len(X) ** 3, RESIDUAL):
                found = _polished(equation, X)
                return None if not_decaying(found.poles, equation.discrete, size).size else found
    except ValueError:  # LinAlgError is one
        return None
    return found


class _Iterate(NamedTuple):
    """X and its gain, the equation's terms, their sum, and its size beside them."""

    X: Array
    F: Array
    terms: Array
    defect: Array
    residual: float


def _iterate(equation: Riccati, X: Array) -> _Iterate:
    F = equation.gain(X)
    terms = equation.terms(X, F)
    defect = symmetric_part(terms.sum(axis=0))
    return _Iterate(X, F, terms, defect, _relative_size(defect, terms))


class _Loop(NamedTuple):
    """The Schur form and the size of A + BF in balanced states, in which X becomes X ∘ `units`."""

    form: Schur
    size: float
    units: Array


def _closed_loop(equation: Riccati, F: Array) -> _Loop:
    loop = equation.A + equation.B @ F
    d = balancing(loop)
    loop = rescaled(loop, d)
    return _Loop(real_schur(loop), size_of(loop), d[:, None] * d)


def _error_bound(equation: Riccati, loop: _Loop, X: Array, excess: Array) -> float:
    """A small residual can hide a large error. Bound it by the cost of a diagonal weight above the `excess`."""
    sizes = _state_sizes(X)
    weight = np.diag(sizes * (excess @ (1 / sizes))) * loop.units
    error = solved_in_schur_form(loop.form, weight, equation.discrete) / loop.units
    return float(np.abs(error.diagonal() / sizes**2).max())


def _state_sizes(X: Array) -> Array:
    """Return s such that X is best judged beside ssᵀ, whatever the units of the states."""
    sizes = np.sqrt(np.abs(X.diagonal()))
    return sizes + (EPS * sizes.max() or 1.0)


def _newton_step(equation: Riccati, F: Array, defect: Array) -> Array:
    """Return the change of X that removes the residual to first order. It solves a Lyapunov equation."""
    form, _, units = _closed_loop(equation, F)
    return solved_in_schur_form(form, defect * units, equation.discrete) / units


def _polished(equation: Riccati, start: Array) -> Solution:
    """Take Newton steps on the precise residual. Each step is then as large as the error that was left."""
    X, changes = precise(start), [np.inf]
    F, defect = equation.precise_gain_and_residual(X)
    while len(changes) <= NEWTON_STEPS and DOUBT < changes[-1] <= max(changes[-4:-1], default=np.inf):
        step = _newton_step(equation, F, defect)
        X = X + step
        F, defect = equation.precise_gain_and_residual(X)
        sizes = _state_sizes(X.rounded)
        changes.append(float(np.abs(step / sizes / sizes[:, None]).max()))
    poles = eigenvalues(closed_loop_in_hessenberg_form(equation.A, equation.B, F))
    residual = _relative_size(defect, equation.terms(X.rounded, F))
    return Solution(X.rounded, F, poles, residual, size_of(step) <= RESIDUAL * size_of(X.rounded))


def _refined(equation: Riccati, X: Array) -> _Iterate:
    """Take Newton steps for as long as they shrink the residual."""
    best = _iterate(equation, X)
    for _ in range(NEWTON_STEPS):
        if best.residual <= ROUNDING:
            break
        better = _iterate(equation, best.X + _newton_step(equation, best.F, best.defect))
        if not better.residual < best.residual:
            break
        best = better
        if best.residual <= 10 * EPS * len(X):  # the rounding of the residual itself, which no step removes
            break
    return best


def _relative_size(defect: Array, terms: Array) -> float:
    return size_of(defect) / (float(np.abs(terms).sum(axis=1).max(axis=1).sum()) or 1.0)
