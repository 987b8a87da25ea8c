"""Poles, zeros and the steady gain of a model."""

import numpy as np

from ..arrays import Array, size_of
from ..display import the_modes_at
from ..errors import LinearSystemError
from ..linalg.decimals import as_decimals, enough_digits
from ..linalg.determinant import is_eigenvalue
from ..linalg.graded import LARGEST_GRADED, is_graded
from ..linalg.graded_modes import by_time_scale, graded_modes, is_stiff
from ..linalg.hidden import minimal_part
from ..linalg.long_polynomials import roots_of
from ..linalg.pencil import invariant_zeros
from ..linalg.pole_values import value_at_eigenvalue
from ..linalg.scaling import scaled_system
from ..linalg.spectrum import balanced_size, eigenvalues, in_order, margins, unstable_modes
from ..tolerances import POLE_MATCH, rank_tolerance
from .reading import SystemLike, as_model, as_written
from .state_space import StateSpace
from .transfer import TransferFunction, limit_at


def poles(sys: SystemLike) -> Array:
    """Return the eigenvalues of A, hidden modes included, sorted by real and then by imaginary part.

    >>> poles(TransferFunction([1], [1, 3, 2])).real
    array([-2., -1.])
    """
    G = as_model(sys)
    if isinstance(G, TransferFunction):
        return _roots(G.den)
    values = eigenvalues(G.A)
    return in_order(graded[0]) if (graded := graded_modes(G.A, values)) else values


def zeros(sys: SystemLike) -> Array:
    """Return the invariant zeros: the s at which [A - sI, B; C, D] loses rank. They are sorted as poles are."""
    G = as_model(sys)
    if isinstance(G, TransferFunction):
        return _roots(G.num)
    return invariant_zeros(G.A, G.B, G.C, G.D)[0]


def _roots(coefficients: Array) -> Array:
    values = np.roots(coefficients)
    if len(values) <= LARGEST_GRADED and is_stiff(values[values != 0], np.abs(values).max(initial=0.0)):
        with enough_digits(coefficients):
            values = roots_of(as_decimals(coefficients))
    return in_order(values)


def dc_gain(sys: SystemLike) -> Array:
    """Return G(0), or G(1) in discrete time, shaped (output, input). A channel that integrates has `inf`.

    >>> dc_gain(TransferFunction([3], [1, 2]))
    array([[1.5]])
    """
    G = as_written(sys)
    point = float(G.dt is not None)
    if not isinstance(G, StateSpace):
        entries = [[G]] if isinstance(G, TransferFunction) else G.entries
        return np.array([[limit_at(entry, point).real for entry in row] for row in entries])
    A, B, C = scaled_system(G.A, G.B, G.C)
    if is_eigenvalue(A, point):
        return G.D + value_at_eigenvalue(A, B, C, point)
    return G.D + C @ np.linalg.solve(point * np.eye(len(A)) - A, B)


def stable_realization(G: StateSpace, purpose: str) -> StateSpace:
    """Return G, less its hidden modes if any are unstable. Refuse an unstable pole, naming the `purpose`.

    If the slowest mode is at the level of rounding in the fastest, the time scales are given blocks of their own.
    """
    if not unstable_modes(G.A, G.discrete).size:
        return _with_slow_modes_apart(G)
    A, B, C = minimal_part(G.A, G.B, G.C, G.D)
    unstable = unstable_poles(A, G)
    if unstable.size:
        raise LinearSystemError(
            f"{purpose} needs an asymptotically stable system, but {the_modes_at(unstable)} not stable. "
            "Stabilize the system first."
        )
    return _with_slow_modes_apart(StateSpace(A, B, C, G.D, G.dt))


def _with_slow_modes_apart(G: StateSpace) -> StateSpace:
    if G.discrete or not is_graded(G.A):
        return G
    A, B, C = scaled_system(G.A, G.B, G.C)
    if np.abs(np.linalg.eigvals(A)).min() > rank_tolerance(len(A)) * size_of(A):
        return G
    return StateSpace(*by_time_scale(A, B, C)[:3], G.D, G.dt)


def unstable_poles(A: Array, whole: StateSpace) -> Array:
    """Return the modes of the minimal part A that do not decay. It has the rounding errors of the `whole` model."""
    if len(A) < whole.n_states:
        error = rank_tolerance(whole.n_states) * balanced_size(whole.A)
        values = eigenvalues(A)
        if not whole.discrete and (graded := graded_modes(whole.A, eigenvalues(whole.A))):
            decaying = graded[0][margins(graded[0], discrete=False) > graded[1]]
            values = values[~(np.abs(values[:, None] - decaying) <= POLE_MATCH * -decaying.real).any(axis=1)]
            if not values.size:
                return values
        values[np.abs(values) <= error] = 0
        if (unstable := values[margins(values, whole.discrete) <= error]).size:
            return unstable
    return unstable_modes(A, whole.discrete)
