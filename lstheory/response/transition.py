"""Transition and fundamental matrices."""

from math import prod

import numpy as np

from ..arrays import Array, MatrixLike, unit_columns
from ..checks import as_matrix, as_numbers, shape_of
from ..display import number
from ..errors import LinearSystemError
from ..limits import require_samples
from ..linalg.exponential import matrix_exponential
from ..linalg.flow import linear_flow
from ..models.instants import as_instant, step_numbers
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..models.time_varying import TimeVaryingSystem
from ..tolerances import ROUNDING

MOST_FACTORS = 200_000
"""The longest product of a time-varying system's matrices that is formed."""


def transition_matrix(sys: SystemLike, t: MatrixLike, start: float = 0) -> Array:
    """Return Φ(t; t0), which takes the state at t0 = `start` to x(t) without input, or one for each entry of t.

    It solves ∂Φ/∂t = A(t)Φ from Φ(t0; t0) = I. In discrete time it is A(k-1)⋯A(k0), where t = k·dt and t0 = k0·dt.
    t may come before t0, in discrete time only if each A between them is invertible.

    A(t) may be stiff and may jump. A pulse shorter than about 1/250 of the whole time can go unseen, unless t
    holds an instant within it or at its start.

    >>> transition_matrix(TimeVaryingSystem(lambda t: -1 / (1 + t)), 3).round(12)
    array([[0.25]])
    """
    G = sys if isinstance(sys, TimeVaryingSystem) else as_system(sys)
    require_samples(prod(shape_of(t)), G.n_states**2, "The transition matrix")
    times, t0 = as_numbers(t, "t"), np.array(as_instant(start, "start"))
    if G.dt is not None:
        times, t0 = step_numbers(times, G.dt, "t"), step_numbers(t0, G.dt, "start")
    elif isinstance(G, StateSpace):
        return matrix_exponential(G.A, times - t0)
    Phi = np.tile(np.eye(G.n_states), (*times.shape, 1, 1))
    for sign in (1, -1):
        ahead = sign * (times - t0) > 0
        if ahead.any() and G.n_states:
            ends, places = np.unique(sign * times[ahead], return_inverse=True)
            Phi[ahead] = _outwards(G, t0.item(), sign * ends)[places]
    return _within_range(Phi, times * (G.dt or 1))


def fundamental_matrix(sys: SystemLike, t: MatrixLike, initial: MatrixLike, start: float = 0) -> Array:
    """Return Ψ(t) = Φ(t; t0)Ψ(t0), whose columns are the solutions through those of `initial` at t0 = `start`.

    >>> fundamental_matrix(([[0, 1], [0, 0]], [0, 1]), 2, [[1, 1], [0, 1]])
    array([[1., 3.],
           [0., 1.]])
    """
    G = sys if isinstance(sys, TimeVaryingSystem) else as_system(sys)
    columns = as_matrix(initial, "initial", G.n_states, G.n_states, "a column for each of n solutions")
    if _is_singular(columns):
        raise LinearSystemError(
            "The columns of `initial` are linearly dependent, so the solutions that start from them are too, "
            "and form no fundamental matrix. Choose independent columns, such as those of I."
        )
    with np.errstate(over="ignore", invalid="ignore"):
        return _within_range(transition_matrix(G, t, start) @ columns, as_numbers(t, "t"))


def _outwards(G: StateSpace | TimeVaryingSystem, start: float, ends: Array) -> Array:
    """Return Φ at `ends` that lead away from the start. In discrete time both are step numbers."""
    with np.errstate(over="ignore", invalid="ignore"):
        if isinstance(G, StateSpace):
            step = G.A if ends[0] > start else _inverse(G.A, "A")
            return np.array([np.linalg.matrix_power(step, int(abs(end - start))) for end in ends])
        if G.dt is not None:
            return _products(G, int(start), ends, G.dt)
        G.at(start)  # so that a matrix with no value at t0 is refused by that name
        return linear_flow(lambda _, t: G.matrices(t).A, np.append(start, ends), np.eye(G.n_states))[1:]


def _products(G: TimeVaryingSystem, start: int, ends: Array, dt: float) -> Array:
    lengths = np.abs(ends - start)
    if lengths[-1] > MOST_FACTORS:
        raise LinearSystemError(
            f"t is {lengths[-1]} steps from t0, and at most {MOST_FACTORS} are multiplied out. Take a shorter time."
        )
    require_samples(int(lengths[-1]), G.n_states**2, "The time-varying system")
    if ends[0] > start:
        factors = G.matrices(dt * np.arange(start, ends[-1])).A
    else:
        steps = np.arange(start - 1, ends[-1] - 1, -1)
        A = G.matrices(dt * steps).A
        # An entry such as cos(πk/2) is 0 where it is rounding beside its value at the steps on either side.
        around = np.abs(np.concatenate([A[1:2], A, A[-2:-1]]))
        if len(A) > 1:
            A = np.where(np.abs(A) <= ROUNDING * np.minimum(around[:-2], around[2:]), 0.0, A)
        factors = np.array([_inverse(M, f"A({k})") for k, M in zip(steps, A, strict=True)])
    # Each column keeps its power of two apart, so it can pass beyond floating point and come back.
    Phi, powers, wanted, found = np.eye(G.n_states), np.zeros(G.n_states, np.int32), set(lengths.tolist()), []
    for length, factor in enumerate(factors, 1):
        Phi = factor @ Phi
        extra = np.frexp(np.abs(Phi).max(axis=0))[1]
        Phi, powers = np.ldexp(Phi, -extra), powers + extra
        if length in wanted:
            found.append(np.ldexp(Phi, powers))
    return np.array(found)


def _is_singular(M: Array) -> bool:
    """Tell whether M is singular to rounding, whatever units its rows and columns are in."""
    values = np.linalg.svd(unit_columns(unit_columns(M)[0].T)[0], compute_uv=False)
    return bool((values <= ROUNDING * values.max(initial=0.0)).any())


def _inverse(A: Array, name: str) -> Array:
    if _is_singular(A):
        raise LinearSystemError(
            f"There is no transition matrix backwards in time: {name} is singular, so the next state does not tell "
            "which state came before it. In discrete time, take t ≥ t0."
        )
    return np.linalg.inv(A)


def _within_range(values: Array, times: Array) -> Array:
    lost = times[~np.isfinite(values).all(axis=(-2, -1))]
    if lost.size:
        raise LinearSystemError(f"The solution outgrows floating point at t = {number(lost[0])}. Take a shorter time.")
    return values
