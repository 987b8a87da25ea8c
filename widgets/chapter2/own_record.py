"""The user's record in time: whether it suits `delay_embedding`, where to start in it, and how a model replays it."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

import lstheory as ls
from lstheory.arrays import Array

WINDOW, STRIDE = 2000, 100
"""The most samples that are identified at once, which keeps the sliders live, and the step by which they move."""

MOST_CHANNELS, MOST_STATES, MOST_SWINGS = 6, 12, 12
AS_GOOD = 1.15
"""A lower rank is preferred unless it misses the record by this many times the least miss."""


class Stretch(NamedTuple):
    """Some consecutive samples."""

    u: Array
    y: Array
    dt: float

    def part(self, first: int, centred: bool = False) -> "Stretch":
        """Return the window that begins at this sample."""
        u, y = (signal[first : first + WINDOW] for signal in (self.u, self.y))
        return Stretch(u - u.mean(axis=0), y - y.mean(axis=0), self.dt) if centred else Stretch(u, y, self.dt)

    def model(self, delays: int, rank: int, past_inputs: bool = True) -> ls.DelayModel:
        """Identify a model."""
        return ls.delay_dmd(self.u, self.y, delays, rank, self.dt, past_inputs=past_inputs)

    def replay(self, model: ls.DelayModel) -> tuple[Array, float]:
        """Return the model's outputs for the measured input, from the initial state that suits best, and their miss.

        That is the rms error as a share of the rms about the mean, for the worst output.
        """
        try:
            y = ls.initial_state(model.system, self.dt * np.arange(len(self.y)), self.y, self.u).y
        except ls.LinearSystemError:
            if model.stable:
                raise
            return np.full(self.y.shape, np.nan), np.inf  # its run overflows
        return y, float((np.hypot.reduce(y - self.y) / np.hypot.reduce(self.y - self.y.mean(axis=0))).max())


def admitted(data: Any) -> Stretch:
    """Return the whole record, or say why the panel cannot take it."""
    if not isinstance(data, ls.TimeSeries):
        raise ls.LinearSystemError(
            f"data must be a record from `ls.load_time_series(path)`, but it is of type {type(data).__name__}."
        )
    if data.dt is None:
        raise ls.LinearSystemError(
            "The instants are not evenly spaced, and a delay must be one fixed step. If they only jitter, give the "
            "step: `ls.load_time_series(path, dt=...)`. Otherwise resample the record."
        )
    pick = "Pick the columns with `ls.load_time_series(path, u=..., y=...)`; u=[] is free motion."
    if (channels := data.u.shape[1] + data.y.shape[1]) > MOST_CHANNELS:
        raise ls.LinearSystemError(
            f"The record has {channels} inputs and outputs, and the panel stays live with {MOST_CHANNELS}. {pick}"
        )
    for kind, signals in (("Input", data.u), ("Output", data.y)):
        for k in np.flatnonzero(np.ptp(signals, axis=0) == 0):
            raise ls.LinearSystemError(f"{kind} {k + 1} never changes, so it tells nothing of the dynamics. {pick}")
    return Stretch(data.u, data.y, data.dt)


def liveliest(record: Stretch) -> int:
    """Return the first sample of the window in which the signals move most, since a record may begin at rest."""
    signals = np.hstack([record.u, record.y])
    signals = signals / np.ptp(signals, axis=0)
    firsts = range(0, max(len(signals) - WINDOW, 0) + 1, STRIDE)
    return max(firsts[:: len(firsts) // 500 + 1], key=lambda k: signals[k : k + WINDOW].std(axis=0).min())


def legible_length(y: Array) -> int:
    """Return how many samples of a signal hold as many swings as a small plot can show."""
    swings = np.flatnonzero(np.diff((y > y.mean() + y.std()).astype(int)) > 0)
    return int(swings[MOST_SWINGS]) if len(swings) > MOST_SWINGS else len(y)


def first_guess(stretch: Stretch, delays: int) -> tuple[int, int]:
    """Return these delays, or fewer if the input demands it, and the lowest rank that replays as well as any."""
    try:
        misses = {1: stretch.replay(stretch.model(delays, 1))[1]}
    except ls.LinearSystemError:
        if delays == 1:
            raise
        return first_guess(stretch, delays // 2)
    for rank in range(2, MOST_STATES + 1):
        with suppress(ls.LinearSystemError):
            misses[rank] = stretch.replay(stretch.model(delays, rank))[1]
    return delays, min(rank for rank, miss in misses.items() if miss <= AS_GOOD * min(misses.values()))
