"""The state at either end of a record of the output and the input, by least squares."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from scipy.linalg import qr, solve_triangular

from ..arrays import Array, MatrixLike, size_of, unit_columns
from ..checks import as_matrix
from ..display import Result, Row, counted, inline_matrix, number
from ..errors import LinearSystemError
from ..limits import require_samples
from ..linalg.scaling import rescaled, state_scaling
from ..models.reading import SystemLike
from ..models.state_space import StateSpace
from ..response.signals import as_times, even_step
from ..response.stepping import run_recurrence
from ..response.time import simulate
from ..response.transition import transition_matrix
from ..tolerances import rank_tolerance
from .horizon import Linear, as_linear
from .reach import complement, orthonormal, reached_basis, signed

FAINT = 1e-11
"""A direction whose output is this small, beside the largest terms in the record, is lost in their rounding."""


@dataclass(frozen=True, eq=False, repr=False)
class FinalState(Result):
    """The state `x1` at the last instant, and the fitted output `y`.

    Independent noise of standard deviation σ in each sample leaves in x1 an error of standard deviation
    σ·`noise_gains[i]` along column i of `directions`. The worst comes first.
    """

    x1: Array
    y: Array
    noise_gains: Array
    directions: Array

    def _heading(self) -> str:
        return f"Final state from {counted(len(self.y), 'sample')}"

    def _rows(self) -> list[Row]:
        return [Row("x1", self.x1), Row("noise gains", self.noise_gains)]


@dataclass(frozen=True, eq=False, repr=False)
class InitialState(Result):
    """The states `x0` and `x1` at the first and the last instant, and the fitted output `y`.

    Independent noise of standard deviation σ in each sample leaves in x0 an error of standard deviation
    σ·`noise_gains[i]` along column i of `directions`. The worst comes first.
    """

    x0: Array
    x1: Array
    y: Array
    noise_gains: Array
    directions: Array

    def _heading(self) -> str:
        return f"Initial state from {counted(len(self.y), 'sample')}"

    def _rows(self) -> list[Row]:
        return [Row("x0", self.x0), Row("x1", self.x1), Row("noise gains", self.noise_gains)]


def initial_state(sys: SystemLike, t: MatrixLike, y: MatrixLike, u: Any = None, *, hold: bool = False) -> InitialState:
    """Return the x(t[0]) that minimizes Σ |ỹ(tₖ) - C(tₖ)Φ(tₖ; t[0])x|², where ỹ is y less the response to u from rest.

    y has a row for each instant, and the grid need not be even. u and `hold` mean what they do in `simulate`.

    >>> initial_state(([[0, 1], [0, 0]], [0, 1], [1, 0]), [0, 2], [1, 7]).x0.round(12)
    array([1., 3.])
    """
    record = _read(as_linear(sys), t, y, u, hold)
    if record.unseen.size:
        constructible = record.G.discrete and not _surviving(record).size
        advice = "The final state does not depend on it, and `final_state` finds that." if constructible else ""
        raise _refusal("initial", record, record.unseen, advice)
    x0, x1, fitted, spread = _fit(record)
    return InitialState(x0, x1, fitted, *_axes(spread))


def final_state(sys: SystemLike, t: MatrixLike, y: MatrixLike, u: Any = None, *, hold: bool = False) -> FinalState:
    """Return x(t[-1]) from the fit of `initial_state`, for a system that need only be constructible.

    In discrete time that is weaker than observable: what the output does not show may be wiped out by a singular A.

    >>> final_state(StateSpace([[1, 0], [1, 0]], [0, 0], [1, 0], dt=1), [0, 1], [3, 3]).x1.round(12)
    array([3., 3.])
    """
    record = _read(as_linear(sys), t, y, u, hold)
    if (unknown := _surviving(record)).size:
        raise _refusal("final", record, unknown)
    _, x1, fitted, spread = _fit(record)
    return FinalState(x1, fitted, *_axes(record.Phi[-1] @ spread))


class _Record(NamedTuple):
    """y = `forced_y` + `sight` @ x0 at each instant. `seen` and `unseen` are bases that split the space of x0."""

    G: Linear
    t: Array
    y: Array
    forced_y: Array
    forced_x1: Array
    Phi: Array
    sight: Array
    units: Array
    seen: Array
    unseen: Array


def _read(G: Linear, t: MatrixLike, y: MatrixLike, u: Any, hold: bool) -> _Record:
    times, n = as_times(t, G.dt), G.n_states
    require_samples(len(times), n * max(n, G.n_outputs), "The transition matrix")
    outputs = as_matrix(y, "y", len(times), G.n_outputs, "a row for each instant and a column for each output")
    forced, Phi = simulate(G, times, u, hold=hold), _transitions(G, times)
    if isinstance(G, StateSpace):
        A, C, possible = G.A, G.C[None], reached_basis(G.A.T, G.C.T, len(times) if G.discrete else None)
    else:
        frozen = G.matrices(times)
        A, C, possible = np.abs(frozen.A).max(axis=0), frozen.C, np.eye(n)
    # The grid can hide what the system shows. That is judged with the states and the outputs at like sizes.
    largest = np.abs(C).max(axis=0)
    units = 1 / state_scaling(A.T, largest.T)
    levelled = C / unit_columns((largest * units).T)[1][:, None]
    rows = (len(times) * G.n_outputs, n)
    terms = (np.abs(levelled) @ np.abs(Phi) * units).reshape(rows)
    within = orthonormal(units[:, None] * possible)
    _, sizes, right = np.linalg.svd((levelled @ Phi * units).reshape(rows) @ within, full_matrices=False)
    shown = within @ right[sizes > FAINT * np.hypot.reduce(terms.ravel(), initial=0.0)].T
    seen, unseen = units[:, None] * orthonormal(shown), orthonormal(units[:, None] * complement(shown))
    return _Record(G, times, outputs, forced.y, forced.x[-1], Phi, (C @ Phi).reshape(rows), units, seen, unseen)


def _transitions(G: Linear, t: Array) -> Array:
    """Return Φ(tₖ; t[0]). On an even grid, powers of one step cost far less than an exponential for each."""
    if not isinstance(G, StateSpace):
        return transition_matrix(G, t, t[0])
    if G.n_states and (h := G.dt or even_step(t)):
        step, rest = transition_matrix(G, h), np.zeros((len(t) - 1, G.n_states))
        with np.errstate(over="ignore", invalid="ignore"):
            Phi = np.stack([run_recurrence(step, axis, rest) for axis in np.eye(G.n_states)], axis=-1)
        if np.isfinite(Phi).all():
            return Phi
    return transition_matrix(G, (t - t[0]) if G.dt is None else G.dt * np.arange(len(t)))


def _fit(record: _Record) -> tuple[Array, Array, Array, Array]:
    """Return x0, x1, the fitted output, and a root of the covariance of x0 under unit noise."""
    sight, free = record.sight @ record.seen, (record.y - record.forced_y).ravel()
    x0, spread = np.zeros(record.G.n_states), record.seen
    if sight.size:
        # Large rows first, and pivoting, keep the digits of an output in small units.
        order = np.argsort(-np.abs(sight).max(axis=1), kind="stable")
        Q, R, pivots = qr(sight[order], mode="economic", pivoting=True)
        x0 = record.seen[:, pivots] @ solve_triangular(R, Q.T @ free[order])
        spread = record.seen[:, pivots] @ np.linalg.inv(R)
    fitted = record.forced_y + (record.sight @ x0).reshape(record.y.shape)
    x1 = record.forced_x1 + record.Phi[-1] @ x0
    if FAINT * np.abs(record.forced_x1).max(initial=0.0) > np.abs([x0, x1]).max(initial=0.0):
        raise LinearSystemError(
            "The final state is lost in rounding: over this record the input cancels an unstable mode that would "
            "grow by more digits than floating point holds. Use a shorter part of the record, or an observer."
        )
    return x0, x1, fitted, spread


def _axes(spread: Array) -> tuple[Array, Array]:
    directions, gains, _ = np.linalg.svd(spread)
    return np.append(gains, np.zeros(len(spread) - len(gains))), signed(directions)


def _surviving(record: _Record) -> Array:
    """Return a basis of what the unseen directions have become at the last instant."""
    G, units = record.G, record.units
    if not record.unseen.size or not G.discrete:
        return orthonormal(record.Phi[-1] @ record.unseen)
    steps = [G.A] * min(len(record.t) - 1, G.n_states) if isinstance(G, StateSpace) else G.matrices(record.t).A[:-1]
    basis = orthonormal(record.unseen / units[:, None])
    for step in steps:
        A = rescaled(step, units)
        vectors, sizes, _ = np.linalg.svd(A @ basis, full_matrices=False)
        basis = vectors[:, sizes > rank_tolerance(len(A)) * size_of(A)]
    return orthonormal(units[:, None] * basis)


def _refusal(end: str, record: _Record, unknown: Array, advice: str = "") -> LinearSystemError:
    G, (n, count) = record.G, unknown.shape
    which = f"the direction {inline_matrix(unknown.T)}" if count == 1 else f"the rows of {inline_matrix(unknown.T)}"
    samples = f"{counted(len(record.t), 'sample')} from t = {number(record.t[0])} to {number(record.t[-1])}"
    if not isinstance(G, StateSpace):
        cause, remedy = f"Either the system is not observable then, or {samples} cannot show it", "Try other instants."
    elif reached_basis(G.A.T, G.C.T).shape[1] < n:
        cause, remedy = "The system is not observable", "Add a sensor, or see `observability(sys)`."
    elif record.y.size < n or (G.discrete and len(record.t) < n):
        cause, remedy = f"The system is observable, but not from {samples}", "Take more samples."
    else:
        cause = f"The system is observable, but in {samples} this is hidden, or lost in rounding"
        remedy = "Take other instants: closer ones if a mode aliases or dies between them, and fewer if one grows."
    return LinearSystemError(
        f"The {end} state cannot be found: its part along {which} cannot be seen in the output. {cause}. "
        f"{advice or remedy}"
    )
