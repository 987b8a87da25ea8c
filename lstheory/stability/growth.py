"""How far a time-varying system's state can grow, and how long it takes to decay, for each starting time."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_numbers, as_positive, as_whole_number
from ..display import Result, Row, number
from ..errors import LinearSystemError
from ..limits import MOST_SAMPLES
from ..linalg.flow import UNDERFLOW, linear_flow
from ..models.instants import step_numbers
from ..models.reading import SystemLike, as_system
from ..models.time_varying import TimeVaryingSystem, as_varying
from ..response.transition import MOST_FACTORS, transition_matrix

AGREEMENT = 1e-7
"""How closely a refined peak or time must agree with the one from half as many samples."""

PEAKS = 5
"""The most local peaks that are refined for one start."""

ZOOMS = 8


@dataclass(frozen=True, eq=False, repr=False)
class TransitionGrowth(Result):
    """`norms[i, j]` is ‖Φ(t0 + τ; t0)‖ for t0 = `starts[i]` and τ = `elapsed[j]`.

    For each start, the norm has its greatest value `peaks` at τ = `peak_times`, and from τ = `settling_times` to the
    end it stays at or below `fraction`. That time is inf if the norm is still above the fraction at the end.
    """

    starts: Array
    elapsed: Array
    norms: Array
    peaks: Array
    peak_times: Array
    fraction: float
    settling_times: Array

    def _heading(self) -> str:
        unsettled = " A time of inf means not within this run." if np.isinf(self.settling_times).any() else ""
        return (
            f"‖Φ(t0 + τ; t0)‖ for τ up to {number(self.elapsed[-1])}. A finite simulation is evidence, not proof: "
            f"other starts and later times may differ.{unsettled}"
        )

    def _rows(self) -> list[Row]:
        rows = {"t0": self.starts, "peak": self.peaks, f"τ to stay below {number(self.fraction)}": self.settling_times}
        # As text, since a matrix would show a peak of 1 as rounding noise beside one of 1e20.
        return [Row(name, ", ".join(number(value, 5) for value in values)) for name, values in rows.items()]


def transition_growth(
    sys: SystemLike, starts: MatrixLike, horizon: float, fraction: float = 0.1, samples: int = 201
) -> TransitionGrowth:
    """Follow ‖Φ(t0 + τ; t0)‖, the largest |x(t0 + τ)| / |x(t0)|, for 0 ≤ τ ≤ `horizon` from each t0 in `starts`.

    Uniform stability needs one bound on the peak for every t0. Uniform asymptotic stability also needs one on the
    time to stay below a `fraction`. A finite run suggests whether there are such bounds, and gives no verdict.

    Peaks and times are refined between the `samples` values of τ, which must be enough to show each swing of the
    norm. A discrete system is followed at every step.

    >>> transition_growth(TimeVaryingSystem(lambda t: -1 / (1 + t)), [0, 4], 10, fraction=0.5).settling_times.round(6)
    array([1., 5.])
    """
    G = sys if isinstance(sys, TimeVaryingSystem) else as_varying(as_system(sys))
    origins, span = as_numbers(starts, "starts").ravel(), as_positive(horizon, "horizon")
    fraction, samples = as_positive(fraction, "fraction"), as_whole_number(samples, "samples", 5, MOST_SAMPLES)
    if not origins.size or not G.n_states:
        raise LinearSystemError("There is nothing to follow: it takes at least one start, and at least one state.")
    if fraction >= 1:
        raise LinearSystemError(f"fraction must be below 1, where the norm begins, but it is {number(fraction)}.")
    if G.dt is not None:
        step_numbers(origins, G.dt, "starts")
        steps = step_numbers(np.array([span]), G.dt, "horizon").item()
        samples = 1 + as_whole_number(steps, "horizon / dt", 1, MOST_FACTORS)
    elapsed = np.linspace(0, span, samples)
    runs = [_Run(G, start, elapsed, transition_matrix(G, start + elapsed, start)) for start in origins]
    peaks, peak_times = np.transpose([run.peak() for run in runs])
    settling_times = np.array([run.settling_time(fraction) for run in runs])
    norms = np.array([run.norms for run in runs])
    return TransitionGrowth(origins, elapsed, norms, peaks, peak_times, fraction, settling_times)


class _Run:
    """Φ from one start, at evenly spaced times after it."""

    def __init__(self, G: TimeVaryingSystem, start: float, elapsed: Array, Phi: Array) -> None:
        self.G, self.start, self.elapsed, self.Phi = G, start, elapsed, Phi
        self.norms = np.linalg.norm(Phi, 2, axis=(1, 2))
        self.logs = np.log(np.maximum(self.norms, UNDERFLOW))

    def peak(self) -> tuple[float, float]:
        """Return the greatest norm and its time."""
        logs = self.logs
        if self.G.discrete:
            return self.norms.max(), self.elapsed[np.argmax(logs >= logs.max() - 1e-12)]
        around = np.pad(logs, 1, mode="reflect")
        higher, lower = np.maximum(around[:-2], around[2:]), np.minimum(around[:-2], around[2:])
        hopes = 2 * logs - lower  # between samples it rises by less than it falls to a neighbour
        tops = sorted(np.flatnonzero((logs >= higher) & (hopes >= logs.max())), key=lambda k: -hopes[k])[:PEAKS]
        found = [(logs[0], 0.0), *(self._refined_peak(int(k)) for k in tops)]
        highest = max(height for height, _ in found)
        return np.exp(highest), min(time for height, time in found if height >= highest - 1e-10)

    def settling_time(self, fraction: float) -> float:
        """Return the time of the last fall to the fraction."""
        run, level = self, np.log(fraction)
        if self.logs[-1] > level + 1e-10:
            return np.inf
        for _ in range(ZOOMS):
            k = int(np.flatnonzero(run.logs[:-1] > level + 1e-10 * self.G.discrete).max(initial=0))
            time = run.elapsed[k + 1]
            if self.G.discrete:
                break
            time, rough = (_fall(curve, level, *run.elapsed[k : k + 2]) for curve in run._curves(k))
            if abs(time - rough) <= AGREEMENT * time and run._is_resolved(k):
                break
            run = run._between(k, k + 1)
        return float(time)

    def _refined_peak(self, k: int) -> tuple[float, float]:
        run = self
        for _ in range(ZOOMS):
            first, last = max(k - 1, 0), min(k + 1, len(run.logs) - 1)
            (height, time), rough = (_top(curve, *run.elapsed[[first, last]]) for curve in run._curves(k))
            if abs(height - rough[0]) <= AGREEMENT and run._is_resolved(k):
                break
            run = run._between(first, last)
            k = int(run.logs.argmax())
        return height, time

    def _curves(self, k: int) -> list[Any]:
        """Return splines of the log of the norm near sample k: through every sample, and through half of them."""
        from scipy.interpolate import CubicSpline

        near = np.arange(max(k - 7, 0), min(k + 8, len(self.logs)))
        fewer = near[((near - k) % 2 == 1) | (near == 0) | (near == len(self.logs) - 1)]
        return [CubicSpline(self.elapsed[used], self.logs[used]) for used in (near, fewer)]

    def _is_resolved(self, k: int) -> bool:
        return bool(np.ptp(self.logs[max(k - 1, 0) : k + 2]) < 0.5)

    def _between(self, first: int, last: int) -> "_Run":
        elapsed = np.linspace(self.elapsed[first], self.elapsed[last], 33)
        Phi = linear_flow(lambda _, t: self.G.matrices(t).A, self.start + elapsed, self.Phi[first])
        return _Run(self.G, self.start, elapsed, Phi)


def _top(curve: Any, early: float, late: float) -> tuple[float, float]:
    """Return a spline's greatest value between two times, and where it is."""
    times = np.append([early, late], curve.derivative().roots())
    times = times[(times >= early) & (times <= late)]
    return float(curve(times).max()), float(times[curve(times).argmax()])


def _fall(curve: Any, level: float, early: float, late: float) -> float:
    """Return the last time between two at which a spline is at the level, or else the later of the two."""
    return float(max((time for time in curve.solve(level) if early <= time <= late), default=late))
