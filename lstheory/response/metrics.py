"""Rise time, settling time and overshoot of a step response."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_numbers, as_positive
from ..display import Result, Row, counted, number
from ..errors import LinearSystemError
from ..linalg.scaling import scaled_system
from ..models.properties import stable_realization
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..tolerances import ROUNDING
from .decay import Decay, slowest_first
from .landmarks import TIE, UNSEEN, Landmarks

LOST = 100 * ROUNDING
"""A final value this small, beside the terms that form it, has too few digits to measure a response against."""


@dataclass(frozen=True, eq=False, repr=False)
class StepMetrics(Result):
    """The measures of a step response y. `overshoot` and `undershoot` are in percent of the `final_value`.

    The `peak` is the furthest that y goes in the direction of its final value, first at `peak_time`. If y only
    approaches its final value, that is the peak, and its time is `inf`. Undershoot is travel the other way from 0.
    """

    final_value: float
    rise_time: float
    settling_time: float
    overshoot: float
    undershoot: float
    peak: float
    peak_time: float

    def _heading(self) -> str:
        return "Step response"

    def _rows(self) -> list[Row]:
        rows = [
            Row("final value", self.final_value),
            Row("rise time", self.rise_time),
            Row("settling time", self.settling_time),
            Row("overshoot in percent", self.overshoot),
        ]
        if self.overshoot:  # a peak is flat, so its place is known to fewer digits than its height
            rows += [Row("peak", self.peak), Row("peak time", float(number(self.peak_time, 4)))]
        return rows + ([Row("undershoot in percent", self.undershoot)] if self.undershoot else [])


def step_metrics(sys: SystemLike, settling: float = 0.02, rise: MatrixLike = (0.1, 0.9)) -> StepMetrics:
    """Measure the response y, from rest, to a unit step. No grid is involved, so no crossing or peak is missed.

    The rise time runs from when y/y(∞) first reaches rise[0] to when it first reaches rise[1], and is `inf` if it
    never does. From the settling time on, |y/y(∞) - 1| ≤ `settling`. In discrete time each time is that of a sample.

    >>> step_metrics((-1, 1))  # ln 9 and ln 50
    Step response
      final value = 1
      rise time = 2.19722
      settling time = 3.91202
      overshoot in percent = 0
    """
    G, band, shares = as_system(sys), as_positive(settling, "settling"), as_numbers(rise, "rise")
    if not UNSEEN <= band < 1:
        raise LinearSystemError(
            f"settling is a share of the final value, such as 0.02 for 2%. It must be at least {number(UNSEEN)} "
            f"and below 1, but it is {number(band)}."
        )
    if shares.shape != (2,) or not 0 <= shares[0] < shares[1] <= 1:
        raise LinearSystemError(
            f"rise must be two increasing shares of the final value from 0 to 1, such as (0.1, 0.9), not {rise!r}."
        )
    if G.D.shape != (1, 1):
        raise LinearSystemError(
            f"Step metrics are for one input and one output, but the system has {counted(G.n_inputs, 'input')} and "
            f"{counted(G.n_outputs, 'output')}. Pick a channel with `as_system(sys)[output, input]`."
        )
    G = stable_realization(G, "Measuring a step response")
    A, B, C = scaled_system(G.A, G.B, G.C)
    final, steady = _steady_state(StateSpace(A, B, C, G.D, G.dt))
    if not len(A):
        return StepMetrics(final, 0.0, 0.0, 0.0, 0.0, final, 0.0)
    T, start, c = slowest_first(A, -steady, C / final, G.discrete)
    found = Landmarks(Decay(T, start[:, 0], c[0], G.discrete), np.append(shares - 1, 0.0), band)
    # y(0) = D exactly, and the search sees it only to rounding.
    begun, risen, arrived = np.where(G.D.item() / final >= np.append(shares, 1) - TIE, 0.0, found.reached)
    peak_time, unit = found.high_time, G.dt or 1.0
    if not found.high:  # y is at its final value at once, or within n steps, or never
        peak_time = arrived if arrived <= len(A) * G.discrete else np.inf
        risen = peak_time if shares[1] == 1 else risen
    return StepMetrics(
        final_value=final,
        rise_time=float((risen - begun) * unit) if np.isfinite(risen) else np.inf,
        settling_time=float(found.settled * unit),
        overshoot=100 * found.high,
        undershoot=100 * (-1 - found.low),
        peak=final * (1 + found.high),
        peak_time=float(peak_time * unit),
    )


def _steady_state(G: StateSpace) -> tuple[float, Array]:
    """Return the output and the state at which a unit input holds a stable system."""
    M = G.discrete * np.eye(G.n_states) - G.A
    x, weights = np.linalg.solve(M, G.B), np.linalg.solve(M.T, G.C.T).T
    final = (G.C @ x + G.D).item()
    if abs(final) <= LOST * ((np.abs(weights) @ np.abs(G.A) + np.abs(G.C)) @ np.abs(x) + np.abs(G.D)).item():
        raise LinearSystemError(
            "The final value of the step response is zero, or lost in rounding, and rise time, settling time and "
            "overshoot are all measured against it. Look at the `step_response` itself."
        )
    return final, x
