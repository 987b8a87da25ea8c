"""Responses in time. For a time-invariant linear system they are exact at the samples, whatever the step."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_state, as_whole_number
from ..display import Result, Row, counted, number
from ..errors import LinearSystemError
from ..limits import MOST_ENTRIES, require_samples
from ..linalg.spectrum import balanced_size, settled_eigenvalues
from ..models.nonlinear import NonlinearSystem
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..models.time_varying import TimeVaryingSystem
from ..tolerances import EPS, TIME_GRID
from .motion import linear_motion
from .nonlinear import nonlinear_motion
from .signals import as_input, as_times, signal_count
from .varying import varying_motion

DEFAULT_SAMPLES = (501, 20001)
"""The fewest and the most samples of a time grid that the engine chooses."""


@dataclass(frozen=True, eq=False, repr=False)
class TimeResponse(Result):
    """The instants `t`, with the state `x`, the output `y` and the input `u`. Time is the first axis.

    `dt` is the sample time of a discrete system, which has no values in between.
    """

    t: Array
    x: Array
    y: Array
    u: Array
    dt: float | None = field(default=None, kw_only=True)

    def _heading(self) -> str:
        return f"Response at {counted(len(self.t), 'instant')} from {number(self.t[0])} to {number(self.t[-1])}"

    def _rows(self) -> list[Row]:
        return [Row("first y", self.y[0]), Row("last y", self.y[-1])]


@dataclass(frozen=True, eq=False, repr=False)
class ImpulseResponse(TimeResponse):
    """In continuous time the output is `y` plus `dirac` · δ(t), which no sample can hold."""

    dirac: Array

    def _rows(self) -> list[Row]:
        return super()._rows() + ([Row("weight of the impulse in y", self.dirac)] if self.dirac.any() else [])


def simulate(
    sys: SystemLike, t: MatrixLike, u: Any = None, x0: MatrixLike | None = None, *, hold: bool = False
) -> TimeResponse:
    """Return the response from the state x0 at t[0]. The grid need not be even.

    u is a constant, an array with a row for each instant, or a function of t that is sampled there.
    Between samples it runs straight, or stays constant if `hold` is set.

    A `TimeVaryingSystem` or a `NonlinearSystem` is integrated with steps of its own, so a coarse grid costs
    no accuracy. A nonlinear state is followed to about 1e-8 of its largest value, and one that escapes to
    infinity is refused, with the time at which it does.

    >>> simulate((0, 1), [0, 1, 2], u=[0, 2, 4]).y.ravel()
    array([0., 1., 4.])
    """
    G = sys if isinstance(sys, TimeVaryingSystem | NonlinearSystem) else as_system(sys)
    times = as_times(t, G.dt, signal_count(G))
    inputs, start = as_input(u, times, G.n_inputs), as_state(x0, "x0", G.n_states)
    if isinstance(G, TimeVaryingSystem):
        return _finite_response(times, *varying_motion(G, times, inputs, start, hold), inputs, dt=G.dt)
    if isinstance(G, NonlinearSystem):
        return TimeResponse(times, *nonlinear_motion(G, times, inputs, start, hold), inputs, dt=G.dt)
    return respond(G, times, inputs, start, hold=hold)


def respond(
    G: StateSpace, t: Array, u: Array, x0: Array, *, hold: bool = False, kicks: Array | None = None
) -> TimeResponse:
    """Simulate checked input. `kicks` are added to the state at the end of each even step."""
    require_samples(len(t), signal_count(G))
    return _finite_response(t, *linear_motion(G, t, u, x0, hold, kicks), u, G.dt)


def _finite_response(t: Array, x: Array, y: Array, u: Array, dt: float | None) -> TimeResponse:
    if not (np.isfinite(x).all() and np.isfinite(y).all()):
        first = np.argmin(np.isfinite(np.hstack([x, y])).all(axis=1))
        raise LinearSystemError(
            f"The system is unstable, and its response outgrows floating point by t = {number(t[first])}. "
            "Simulate a shorter time."
        )
    x.flags.writeable = False  # it is our own, so the result need not copy it
    return TimeResponse(t, x, y, u, dt=dt)


def step_response(sys: SystemLike, t: MatrixLike | None = None, input: int | None = None) -> TimeResponse:
    """Return the response from rest to a unit step at time 0. Without t, the grid covers the transient.

    With several inputs, `input` picks one. Otherwise x, y and u get a last axis, for the input stepped.

    >>> step_response((-1, 1), [0, np.log(2)]).y.ravel()
    array([0. , 0.5])
    """
    G = as_system(sys)
    return TimeResponse(*_from_rest(G, t, input, impulse=False), dt=G.dt)


def impulse_response(sys: SystemLike, t: MatrixLike | None = None, input: int | None = None) -> ImpulseResponse:
    """Return the response from rest to δ(t), or to u(0) = 1 in discrete time, shaped as a step response is."""
    G = as_system(sys)
    response = _from_rest(G, t, input, impulse=True)
    dirac = G.D * (not G.discrete)
    return ImpulseResponse(*response, dirac if response[2].ndim == 3 else dirac[:, int(input or 0)], dt=G.dt)


def _from_rest(
    G: StateSpace, t: MatrixLike | None, input: int | None, impulse: bool
) -> tuple[Array, Array, Array, Array]:
    if G.n_inputs == 0:
        raise LinearSystemError("The system has no input. For its free motion, use `simulate` with x0.")
    chosen = range(G.n_inputs) if input is None else [as_whole_number(input, "input", 0, G.n_inputs - 1)]
    each = signal_count(G) * len(chosen)
    times = _transient_times(G, each) if t is None else as_times(t, G.dt, each)
    lead = _lead_in(times[0], G.dt)
    require_samples(lead + len(times), each, "The response from time 0")
    grid = np.concatenate([(G.dt or 0.0) * np.arange(lead), times])
    runs = []
    for j in chosen:
        u, x0 = np.zeros((len(grid), G.n_inputs)), np.zeros(G.n_states)
        if impulse and not G.discrete:
            x0 = G.B[:, j]
        else:
            u[: 1 if impulse else None, j] = 1.0
        runs.append(respond(G, grid, u, x0))
    x, y, u = (np.stack([getattr(run, name)[lead:] for run in runs], axis=-1) for name in "xyu")
    return (times, x, y, u) if len(runs) > 1 else (times, x[..., 0], y[..., 0], u[..., 0])


def _lead_in(start: float, dt: float | None) -> int:
    """Count the instants to simulate between time 0, when the input comes, and the first one asked for."""
    if start < 0:
        raise LinearSystemError(f"The input comes at time 0, so t cannot start at {number(start)}.")
    if dt is None:
        return int(start > 0)
    steps = min(float(start) / dt, 1 / EPS)
    if abs(steps - round(steps)) > TIME_GRID * max(steps, 1):
        raise LinearSystemError(f"t starts at {number(start)}, which is no multiple of dt = {number(dt)}.")
    return round(steps)


def _transient_times(G: StateSpace, each: int) -> Array:
    """Cover the slowest decay, or a little of the fastest growth, and resolve the fastest oscillation."""
    rates, scale = settled_eigenvalues(G.A, G.discrete), balanced_size(G.A)
    if G.dt is not None:
        rates, scale = np.log(rates[np.abs(rates) > np.sqrt(EPS)]) / G.dt, 1 / G.dt
    noise = np.sqrt(EPS) * scale
    rates = rates[np.abs(rates) > noise]
    if (rates.real > noise).any():
        end = 4 / rates.real.max()
    else:
        spans = [7 / -r.real if r.real < -noise else 10 * np.pi / abs(r) for r in rates]
        end = max(spans, default=10.0 * (G.dt or 1.0))
    fewest, most = DEFAULT_SAMPLES
    most = min(most, max(MOST_ENTRIES // each, fewest))
    if G.dt is not None:
        return G.dt * np.arange(int(np.clip(end / G.dt + 1, G.n_states + 10, most)))
    end = float(f"{end:.2g}")
    return np.linspace(0, end, int(np.clip(4 * end * np.abs(rates.imag).max(initial=0.0), fewest, most)))
