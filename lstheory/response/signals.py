"""Reading the time grid and the input of a simulation."""

from math import prod
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_numbers, shape_of
from ..display import counted, number
from ..errors import LinearSystemError
from ..limits import require_samples
from ..tolerances import EPS, TIME_GRID


def signal_count(G: Any) -> int:
    """Return the width of the widest of x, y and u."""
    return max(G.n_states, G.n_inputs, getattr(G, "n_outputs", 0), 1)


def as_times(t: MatrixLike, dt: float | None, each: int = 1) -> Array:
    """Return increasing instants, with room for `each` numbers at every one. Discrete ones are consecutive samples."""
    require_samples(prod(shape_of(t)), each)
    times = as_numbers(t, "t")
    if times.ndim == 0 or times.size == 0 or times.squeeze().ndim > 1:
        raise LinearSystemError("t must be a list of instants, such as np.linspace(0, 10, 501).")
    times = times.ravel()
    steps = np.diff(times)
    if (steps <= 0).any():
        k = int(np.argmax(steps <= 0))
        raise LinearSystemError(
            f"t must increase, but t[{k}] = {number(times[k])} is followed by {number(times[k + 1])}."
        )
    if dt is not None and not _advances_by(times, dt):
        raise LinearSystemError(
            f"A discrete system has values only at its samples, so t must advance in steps of "
            f"dt = {number(dt)}. Use {number(dt)} * np.arange(N)."
        )
    return times


def _advances_by(times: Array, step: float) -> bool:
    drift = np.abs(times - times[0] - step * np.arange(len(times))).max()
    return bool(drift <= TIME_GRID * step + 4 * EPS * np.abs(times).max())


def even_step(times: Array) -> float | None:
    """Return the step of an evenly spaced grid, and None for any other."""
    step = float(times[-1] - times[0]) / max(len(times) - 1, 1)
    return step if _advances_by(times, step) else None


def as_input(u: Any, times: Array, n_inputs: int) -> Array:
    """Return u shaped (time, input), from None, a constant, samples, or a function of t."""
    shape = (len(times), n_inputs)
    require_samples(*shape)
    if u is None:
        return np.zeros(shape)
    if n_inputs == 0 and (callable(u) or np.size(as_numbers(u, "u"))):
        raise LinearSystemError("The system has no input, so it takes no u. Give the starting state as `x0=`.")
    values = as_numbers([u(t) for t in times] if callable(u) else u, "u")
    if values.shape == (len(times),) and n_inputs == 1:
        return values[:, None]
    if values.shape == shape or (values.shape in ((), (n_inputs,)) and not callable(u)):
        return np.broadcast_to(values, shape).copy()
    raise LinearSystemError(
        f"u must have shape {shape}: a row for each instant and {counted(n_inputs, 'column')}, one for "
        f"each input. Its shape is {values.shape}."
    )
