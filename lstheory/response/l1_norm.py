"""The L1 norm of a stable system, which is its gain from peak to peak."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike
from ..display import Result, Row
from ..errors import LinearSystemError
from ..models.properties import stable_realization
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from .absolute_area import absolute_areas
from .signals import as_times
from .time import impulse_response


@dataclass(frozen=True, eq=False, repr=False)
class L1Norm(Result):
    """The L∞-induced gain `value` of a `system`, and the `output`, counted from 0, that can reach it."""

    value: float
    output: int
    system: StateSpace

    def worst_input(self, t: MatrixLike) -> Array:
        """Return u(t) = sign g(T - t), shaped (time, input), which drives `output` highest at the last instant T.

        Simulate it with `hold=True`. Each step takes the sign of the integral of g across it, so no input held
        on this grid does better, and y(T) rises to `value` as the grid grows longer and finer.
        """
        G = self.system[self.output, :]
        times = as_times(t, G.dt)
        if G.dt is not None:
            return np.sign(_impulses(G, G.dt * np.arange(len(times))))[::-1]
        # This antiderivative of g decays, so its differences keep their sign where a step response's would not.
        antiderivative = StateSpace(G.A, np.linalg.solve(G.A, G.B), G.C)
        signs = np.sign(np.diff(_impulses(antiderivative, times[-1] - times[::-1]), axis=0))
        last = np.where(G.D == 0, signs[:1], np.sign(G.D)) if len(signs) else np.sign(G.D)
        return np.vstack([signs[::-1], last])

    def _heading(self) -> str:
        return "L1 norm"

    def _rows(self) -> list[Row]:
        return [Row("value", self.value)]


def _impulses(G: StateSpace, t: Array) -> Array:
    return impulse_response(G, t).y.reshape(len(t), G.n_inputs)


def l1_norm(sys: SystemLike) -> L1Norm:
    """Return the largest row sum of ∫|g(t)| dt + |D|, for the impulse response g. In discrete time it is Σ|g(k)|.

    This is the most that any output can reach while every input stays within ±1. No grid is involved:
    every sign change of g is bracketed, and g is followed until a bound shows the rest to be negligible.

    >>> l1_norm((-1, 1, -2, 1))  # (s - 1)/(s + 1), whose H∞ norm is 1
    L1 norm
      value = 3
    """
    G = stable_realization(as_system(sys), "A finite L1 norm")
    if not G.D.size:
        raise LinearSystemError("The system has no input or no output, so it has no gain. See `signal_norms`.")
    rows = (absolute_areas(G.A, G.B, G.C, G.discrete) + np.abs(G.D)).sum(axis=1)
    # Single precision settles a tie between outputs the same way on every processor.
    output = int((rows / (rows.max() or 1.0)).astype(np.float32).argmax())
    return L1Norm(float(rows.max()), output, G)
