"""A state-feedback law, however it was designed."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike, size_of
from ..checks import as_matrix, as_state
from ..display import Result, Row, counted, modes, number
from ..errors import LinearSystemError
from ..linalg.scaling import rescaled, state_scaling
from ..linalg.spectrum import not_decaying, unstable_modes
from ..models.state_space import StateSpace
from ..response.signals import as_input, as_times
from ..response.time import TimeResponse, respond
from ..tolerances import ROUNDING, rank_tolerance


@dataclass(frozen=True, eq=False, repr=False)
class Design(Result):
    """A gain for a `plant`, known by the `poles` that it gives.

    `drift` is 0 unless those poles are so sensitive that the closed loop's matrix, once formed in floating point,
    has others. It is then how far they move, beside their size.
    """

    plant: StateSpace
    poles: Array
    drift: float = field(default=0.0, kw_only=True)

    @cached_property
    def stable(self) -> bool:
        """Whether every pole is asymptotically stable."""
        discrete = self.plant.discrete
        doubtful = not_decaying(self.poles, discrete, np.abs(self.poles).max(initial=0.0))
        if discrete or not doubtful.size or (doubtful.real >= 0).any():
            return not doubtful.size
        return not unstable_modes(self._dynamics, discrete).size  # a pole may just be far slower than the rest

    @property
    def _dynamics(self) -> Array:
        """The matrix that has the poles."""
        raise NotImplementedError

    def _warning(self) -> str:
        warning = "" if self.stable else ". These poles are NOT asymptotically stable"
        if self.drift:
            # Rounding decides the drift, so only its decade means anything.
            percent = number(10 ** np.round(2 + np.log10(self.drift)))
            warning += f". The poles are SENSITIVE: rounding in the closed loop moves them by roughly {percent}%"
        return warning


@dataclass(frozen=True, eq=False, repr=False)
class StateFeedback(Design):
    """The law u = Fx + kr. The `poles` are the eigenvalues of A + BF."""

    F: Array

    @property
    def _dynamics(self) -> Array:
        return self.plant.A + self.plant.B @ self.F

    @property
    def K(self) -> Array:
        """The same gain as MATLAB and python-control write it: u = -Kx."""
        return -self.F

    @property
    def reference_gain(self) -> Array:
        """The k that gives the loop a DC gain of I, so that a stable loop settles at y = r.

        With more inputs than outputs it is the smallest such k.
        """
        return self._reference_gain.copy()

    @cached_property
    def _reference_gain(self) -> Array:
        G = self.closed_loop()
        point = "z = 1" if G.discrete else "s = 0"
        if G.n_outputs > G.n_inputs:
            raise LinearSystemError(
                f"No reference gain exists: {counted(G.n_inputs, 'input')} cannot hold "
                f"{counted(G.n_outputs, 'output')} at values of your choice. Give the plant a C with fewer rows."
            )
        if (np.abs(self.poles - G.discrete) <= ROUNDING * np.abs(self.poles).max(initial=0.0)).any():
            raise LinearSystemError(
                f"No reference gain exists: the loop has a pole at {point}, so a constant r gives no "
                "constant output. Move that pole."
            )
        # Scaled as the plant is, since the loop's matrix can be all but nilpotent, and then has no scales of its own.
        units = state_scaling(self.plant.A, G.B, self.plant.C)
        A, B, C = rescaled(G.A, units), G.B / units[:, None], G.C * units
        rest = np.linalg.solve(G.discrete * np.eye(len(A)) - A, B)
        gain = C @ rest + G.D
        terms = np.outer(np.abs(C).sum(axis=1), np.abs(rest).max(axis=0, initial=0.0)) + np.abs(G.D)
        if _rank_beside(gain, terms) < G.n_outputs:
            raise LinearSystemError(
                f"No reference gain exists: the plant has a zero at {point}, which blocks a constant r, "
                "and state feedback moves no zero. Track another output."
            )
        return np.linalg.inv(gain) if G.n_outputs == G.n_inputs else np.linalg.pinv(gain, rcond=0)

    def closed_loop(self, k: MatrixLike | None = None) -> StateSpace:
        """Return the system from r to y under u = Fx + kr. By default k = I."""
        G = self.plant
        k = np.eye(G.n_inputs) if k is None else as_matrix(k, "k", G.n_inputs, None, "one for each input")
        return StateSpace(self._dynamics, G.B @ k, G.C + G.D @ self.F, G.D @ k, G.dt)

    def simulate(self, t: MatrixLike, x0: MatrixLike | None = None, reference: Any = None) -> TimeResponse:
        """Run the loop from x0, tracking a `reference` if one is given. `.u` is what the plant receives."""
        k = np.zeros((self.plant.n_inputs, 0)) if reference is None else self.reference_gain
        loop = self.closed_loop(k)
        times = as_times(t, loop.dt)
        run = respond(loop, times, as_input(reference, times, loop.n_inputs), as_state(x0, "x0", loop.n_states))
        return TimeResponse(times, run.x, run.y, run.x @ self.F.T + run.u @ k.T, dt=run.dt)

    def _heading(self) -> str:
        return "State feedback u = Fx" + self._warning()

    def _rows(self) -> list[Row]:
        return [Row("F", self.F), Row("poles", modes(self.poles))]


def _rank_beside(M: Array, terms: Array) -> int:
    """Return the rank of M, given the size of the terms that each entry is a sum of."""
    for axis in (0, 1):
        units = terms.max(axis=axis, keepdims=True, initial=0.0)
        units[units == 0] = 1.0
        M, terms = M / units, terms / units
    return int((np.linalg.svd(M, compute_uv=False) > rank_tolerance(len(M)) * size_of(terms)).sum())
