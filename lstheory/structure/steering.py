"""The input of least energy that takes the state to a target."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..arrays import Array, MatrixLike, frozen
from ..checks import as_numbers, as_state
from ..display import Row, counted, inline_matrix, number
from ..errors import LinearSystemError
from ..models.reading import SystemLike
from ..models.state_space import StateSpace
from ..response.time import TimeResponse, simulate
from ..response.transition import transition_matrix
from ..tolerances import TIME_GRID
from .costate import invariant_transfer, varying_transfer
from .gramians import reach_of
from .horizon import Horizon, Linear, as_horizon, as_linear
from .reach import Reach, complement, reached_basis
from .zonotope import input_map

OUT_OF_REACH = 1e-9
"""The part of a transfer, beside the states at its ends, that may lie outside the reachable subspace as rounding."""

ARRIVAL = 1e-6
"""How far from the target the simulation may end, beside the larger of the target and x0."""

MOST_FREE = 4000
"""The most entries of an input sequence for which the square basis of free inputs is formed."""


@dataclass(frozen=True, eq=False, repr=False)
class Steering(TimeResponse):
    """The motion under the input of least `energy`, which is ∫|u|² dt, or Σ|u(k)|² in discrete time."""

    energy: float

    def _heading(self) -> str:
        return f"Minimum-energy input from t = {number(self.t[0])} to {number(self.t[-1])}"

    def _rows(self) -> list[Row]:
        # What the simulation leaves of a zero depends on the processor.
        end = np.where(np.abs(self.x[-1]) <= ARRIVAL * np.abs(self.x[[0, -1]]).max(initial=0.0), 0.0, self.x[-1])
        return [Row("energy", self.energy), Row("last x", end)]


@dataclass(frozen=True, eq=False, repr=False)
class ContinuousSteering(Steering):
    """`u` holds samples of a smooth input, which `input` gives at any instant."""

    _law: Callable[[Array], Array] = field(repr=False)

    def input(self, t: MatrixLike) -> Array:
        """Return u(t) = B(t)ᵀΦ(t₁; t)ᵀη, with a row for each entry of an array t. Outside the horizon it is 0."""
        times, (first, last) = as_numbers(t, "t"), self.t[[0, -1]]
        nearest = np.clip(times.ravel(), first, last)
        inside = np.abs(times.ravel() - nearest) <= TIME_GRID * (last - first)
        u = np.zeros((times.size, self.u.shape[1]))
        if inside.any():
            u[inside] = self._law(nearest[inside])
        return u.reshape(*times.shape, self.u.shape[1])


@dataclass(frozen=True, eq=False, repr=False)
class DiscreteSteering(Steering):
    """`u` has a row for each instant. The last would act after the end, and is 0."""

    _felt: Array = field(repr=False)

    @cached_property
    def free_inputs(self) -> Array:
        """An orthonormal basis of the sequences that leave the end state alone, each shaped as `u` is.

        The inputs that arrive are u + Σ αᵢ free_inputs[i], and their energy is `energy` + Σ αᵢ².
        """
        if len(self._felt) > MOST_FREE:
            raise LinearSystemError(
                f"The input has {len(self._felt)} entries, and free inputs are listed for at most {MOST_FREE}. "
                "Take a shorter horizon."
            )
        free = complement(self._felt).T
        return frozen(np.pad(free, [(0, 0), (0, self.u.shape[1])]).reshape(len(free), *self.u.shape))

    def _rows(self) -> list[Row]:
        entries, rank = self._felt.shape
        return [Row("u", self.u[:-1].T), *super()._rows(), Row("free inputs", entries - rank)]


def steer(
    sys: SystemLike, target: MatrixLike, horizon: float, x0: MatrixLike | None = None, start: float = 0
) -> ContinuousSteering | DiscreteSteering:
    """Take the state from x0 at t₀ = `start` to `target` at t₁ = `start + horizon`, with the least energy.

    The input is u(t) = B(t)ᵀΦ(t₁; t)ᵀη, where Wη = target - Φ(t₁; t₀)x0 for the reachability Gramian W.
    W may be singular, if that equation has a solution. In discrete time `horizon` is a multiple of dt.

    The motion is simulated, and refused unless it ends within 1e-6 of the target, beside its size or that of x0.

    >>> steer(([[0, 1], [0, 0]], [0, 1]), [1, 0], 1)
    Minimum-energy input from t = 0 to 1
      energy = 12
      last x = [1  0]
    """
    G = as_linear(sys)
    span = as_horizon(horizon, start, G.dt)
    goal, first = as_state(target, "target", G.n_states), as_state(x0, "x0", G.n_states)
    reach = reach_of(G, "reachability", span)
    gap, beyond = _gap(G, goal, first, span, reach.basis)
    if beyond.any():
        raise LinearSystemError(
            f"The target is out of reach {span}: the input moves the state within a subspace of dimension "
            f"{reach.basis.shape[1]} of {G.n_states}, and the nearest that it gets is {inline_matrix(goal - beyond)}, "
            f"which leaves the part {inline_matrix(beyond)} out of reach. {_outlook(G, goal, first, span)}"
        )
    size = np.abs([goal, first]).max(initial=0.0)
    with suppress(np.linalg.LinAlgError), np.errstate(all="ignore"):
        plan = _discrete(G, span, reach, gap, first) if G.discrete else _continuous(G, span, reach, gap, first, size)
        if np.abs(plan.x[-1] - goal).max(initial=0.0) <= ARRIVAL * size and np.isfinite(plan.energy):
            return plan
    raise LinearSystemError(
        f"Rounding makes the input miss the target {span}, by more than {number(ARRIVAL)} of the size of the transfer. "
        "Either some direction is barely reachable in this time (see the eigenvalues of `gramian`), and a longer "
        "horizon may help, or an unstable mode magnifies every error, which takes a shorter one, or feedback."
    )


def _gap(G: Linear, goal: Array, x0: Array, span: Horizon, basis: Array) -> tuple[Array, Array]:
    """Return what the input must add to the free motion, and the part of that which is out of its reach."""
    free = transition_matrix(G, span.end, span.start) @ x0 if x0.any() else x0
    gap = goal - free
    beyond = gap - basis @ (basis.T @ gap)
    return gap, np.where(np.abs(beyond) > OUT_OF_REACH * np.abs([goal, x0, free]).max(initial=0.0), beyond, 0.0)


def _outlook(G: Linear, goal: Array, x0: Array, span: Horizon) -> str:
    """Say whether more time would do."""
    tried = span.steps
    with suppress(LinearSystemError):  # the system may overflow, or have no value, past the horizon
        for steps in range(span.steps + 1, span.steps + G.n_states + 1) if span.steps else ():
            longer = span._replace(length=steps * (G.dt or 1.0))
            if not _gap(G, goal, x0, longer, reach_of(G, "reachability", longer).basis)[1].any():
                return f"More steps would do: {steps} of them, a horizon of {number(longer.length)}."
            tried = steps
    if isinstance(G, StateSpace):
        # Otherwise the free motion of the unreachable part may pass through the target's at some time.
        lost = complement(reached_basis(G.A, G.B))
        rests = [np.abs(lost.T @ x).max(initial=0.0) <= OUT_OF_REACH * np.abs(x).max() for x in (goal, x0)]
        if sum(rests) == 1:
            return f"No {'number of steps' if G.discrete else 'horizon'} would do: see `controllability(sys)`."
    later = "" if tried == span.steps else f"Nor would up to {counted(tried or 0, 'step')} do. "
    return f"{later}Choose another target, or another time."


def _discrete(G: Linear, span: Horizon, reach: Reach, gap: Array, x0: Array) -> DiscreteSteering:
    t = span.instants()
    felt, triangle = np.linalg.qr(input_map(G, span).T @ reach.basis)
    amounts = np.linalg.solve(triangle.T, reach.basis.T @ gap)
    if not np.isfinite(amounts).all():
        raise np.linalg.LinAlgError
    run = simulate(
        G, t, np.append(felt @ amounts, np.zeros(G.n_inputs)).reshape(len(t), -1) if G.n_inputs else None, x0
    )
    return DiscreteSteering(t, run.x, run.y, run.u, float(amounts @ amounts), felt, dt=G.dt)


def _continuous(G: Linear, span: Horizon, reach: Reach, gap: Array, x0: Array, size: float) -> ContinuousSteering:
    amounts = np.linalg.solve(reach.root, reach.basis.T @ gap)
    eta = np.linalg.solve(reach.root.T, amounts)
    if not np.isfinite(eta).all():
        raise np.linalg.LinAlgError
    if isinstance(G, StateSpace):
        run, law = invariant_transfer(G, span, reach.basis, eta, x0)
    else:
        run, law = varying_transfer(G, span, reach.basis @ eta, x0, size)
    return ContinuousSteering(run.t, run.x, run.y, run.u, float(amounts @ amounts), law)
