"""Reading a linear system, time-invariant or not, and the stretch of time over which it is studied."""

from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..checks import as_positive
from ..display import counted, number
from ..errors import LinearSystemError
from ..models.instants import as_instant, step_numbers
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..models.time_varying import TimeVaryingSystem
from ..response.transition import MOST_FACTORS

Linear = StateSpace | TimeVaryingSystem


def as_linear(sys: SystemLike) -> Linear:
    """Return a time-varying system as it is, and any other as a `StateSpace`."""
    return sys if isinstance(sys, TimeVaryingSystem) else as_system(sys)


class Horizon(NamedTuple):
    """The time from `start` to `start + length`."""

    start: float
    length: float
    dt: float | None

    @property
    def end(self) -> float:
        """The last instant."""
        return self.start + self.length

    @property
    def steps(self) -> int | None:
        """The number of steps, in discrete time."""
        return None if self.dt is None else round(self.length / self.dt)

    def instants(self, intervals: int = 1) -> Array:
        """Return every sample in discrete time, and else the ends of so many equal `intervals`."""
        if (self.steps or 0) > MOST_FACTORS:
            raise LinearSystemError(
                f"The horizon has {self.steps} steps, and at most {MOST_FACTORS} are followed one by one. Shorten it."
            )
        return np.linspace(self.start, self.end, (self.steps or intervals) + 1)

    def __str__(self) -> str:
        span = f"from t = {number(self.start)} to {number(self.end)}"
        return span if self.steps is None else f"in {counted(self.steps, 'step')}, {span}"


def as_horizon(horizon: float, start: float, dt: float | None) -> Horizon:
    """Return a finite horizon. In discrete time both of its ends are samples."""
    span = Horizon(as_instant(start, "start"), as_positive(horizon, "horizon"), dt)
    if dt is not None:
        step_numbers(np.array([span.start]), dt, "start")
        if not step_numbers(np.array([span.length]), dt, "horizon")[0]:
            raise LinearSystemError(f"horizon must be at least one step of dt = {number(dt)}, but it is {horizon!r}.")
    return span
