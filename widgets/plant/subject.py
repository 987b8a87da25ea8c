"""A plant as a panel needs it: with names for its signals, and the speed and the sizes that are natural to it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

import lstheory as ls
from lstheory.checks import as_positive
from lstheory.models.reading import SystemLike
from lstheory.plot.style import subscript

from ..listing import assignment, literal
from ..mechanisms import Mechanism
from ..scales import round_number
from .pace import in_s_plane, modes_of, natural_rate, unit_regulator

MOST_GROWTH = 3
SETTLED, MOST_CYCLES = 0.02, 12
FEWEST_SAMPLES, MOST_SAMPLES, MOST_STEPS = 20, 2000, 20_000


class Signal(NamedTuple):
    """A state, an input or an output."""

    name: str
    symbol: str
    unit: str = ""

    @property
    def legend(self) -> str:
        """As in "angle θ"."""
        return f"{self.name} {self.symbol}"

    @property
    def noun(self) -> str:
        """As in "the angle", or "x₁" for a signal that is known only by its number."""
        return f"the {self.name}" if self.unit else self.symbol

    def measured(self, what: str) -> str:
        """Add the unit, if it is known, to the name of a quantity that has it."""
        return f"{what} ({self.unit})" if self.unit else what


@dataclass(frozen=True)
class Subject:
    """`source` is the code that makes `sys`, and `rate` the speed, in rad/s, around which a design starts."""

    sys: ls.StateSpace
    source: str
    rate: float
    states: list[Signal]
    inputs: list[Signal]
    outputs: list[Signal]
    start: list[float] | None = None
    mechanism: Mechanism | None = None
    tuning: dict[str, Any] | None = None
    """The controls' values for a plant of the same size that this one replaces. Its scene keeps those controls."""
    own: bool = False
    """A user's plant starts as a textbook would. The chapters quote the starts of the others."""

    @cached_property
    def textbook(self) -> ls.StateFeedback | None:
        """The regulator for Q = I and R = I, if this is a user's plant whose units allow those weights."""
        return unit_regulator(self.sys, self.rate) if self.own else None

    @property
    def origin(self) -> int:
        """Where the pole of an integrator lies: s = 0, or z = 1."""
        return int(self.sys.discrete)

    @cached_property
    def state_sizes(self) -> np.ndarray:
        """How far a unit input at the plant's `rate` moves each state, under feedback if the plant drifts."""
        return self._reach(np.eye(self.sys.n_states))

    @cached_property
    def output_sizes(self) -> np.ndarray:
        """The same for each output, without the feedthrough."""
        return self._reach(self.sys.C)

    @property
    def x0(self) -> list[float]:
        """A state to start from."""
        return self.start or [round_number(size) for size in self.state_sizes]

    @cached_property
    def holding_gain(self) -> np.ndarray | None:
        """A gain that keeps an unstable or drifting plant in the picture, or None if it needs none or has none."""
        G = self.sys
        if not self._runs_off or not ls.controllability(G).stabilizable:
            return None
        return (self.textbook or ls.lqr(G, np.diag(self.state_sizes**-2), np.eye(G.n_inputs))).F

    @property
    def holding_remark(self) -> str:
        """The sentence that says so, if a gain holds the plant."""
        fault = "is unstable" if self._growth >= self.rate / 100 else "drifts"
        return f" The plant {fault}, so a regulator holds it, acting on the estimate." * (self.holding_gain is not None)

    def watchable(self, end: float) -> float:
        """Shorten the time for which an observer is shown, if the plant runs away and no gain holds it."""
        return min(end, MOST_GROWTH / self._growth) if self.holding_gain is None and self._growth > 0 else end

    @cached_property
    def _growth(self) -> float:
        return float(modes_of(self.sys).real.max())

    @cached_property
    def _runs_off(self) -> bool:
        """Whether it is unstable, or a user's plant with a chain of integrators, give or take friction."""
        drifts = self.own and np.count_nonzero(np.abs(modes_of(self.sys)) < self.rate / 5) > 1
        return bool(drifts) or self._growth >= self.rate / 100

    def continuous(self, poles: np.ndarray) -> np.ndarray:
        """Return the poles in the s-plane whose modes pass through the samples of these."""
        return in_s_plane(poles, self.sys.dt)

    def decay(self, poles: np.ndarray) -> float:
        """Return the rate, in 1/s, at which the slowest of these modes dies out."""
        return float(-self.continuous(poles).real.max())

    def transient(self, poles: np.ndarray, deviation: Callable[[np.ndarray], np.ndarray]) -> float:
        """Return a time in which a stable loop settles, or rings for a while. `deviation` simulates its signals."""
        longest = min(10 / self.decay(poles), MOST_CYCLES * 2 * np.pi / np.abs(self.continuous(poles)).min())
        t = self.times(longest, 600, poles)
        sizes = np.abs(deviation(t)).reshape(len(t), -1).max(axis=1)
        unsettled = t[sizes > SETTLED * sizes.max()]
        return min(1.5 * max(unsettled[-1], t[1]), longest) if unsettled.size else longest

    def times(self, end: float, samples: int, poles: np.ndarray | None = None) -> np.ndarray:
        """Return instants up to about `end`: every step, or `samples` intervals, or more if the `poles` ring."""
        end = round_number(end)
        if self.sys.dt:
            return self.sys.dt * np.arange(np.clip(round(end / self.sys.dt), FEWEST_SAMPLES, MOST_STEPS) + 1)
        ringing = 0 if poles is None else 4 * end * np.abs(poles.imag).max()
        return np.linspace(0, end, int(np.clip(ringing, samples, MOST_SAMPLES)) + 1)

    def _reach(self, C: np.ndarray) -> np.ndarray:
        plant = self.textbook.closed_loop() if self._runs_off and self.textbook else self.sys
        G = ls.StateSpace(plant.A, plant.B, C, dt=plant.dt)
        s = self.rate * np.exp(1j)  # off the axis, where a resonance would count for too much
        values = G(np.exp(s * G.dt) if G.dt else s)
        sizes = np.linalg.norm(np.reshape(values, G.D.shape), axis=1)
        return np.where(sizes > 1e-12 * sizes.max(), sizes, sizes.max() or 1.0)


def own_subject(sys: SystemLike, rate: float | None = None) -> Subject:
    """Number the signals of a user's plant, and find its rate from its modes, unless that is given."""
    G = ls.as_system(sys)
    for count, part in ((G.n_states, "state"), (G.n_inputs, "input"), (G.n_outputs, "output")):
        if not count:
            raise ls.LinearSystemError(f"This plant has no {part}, and the panel needs at least one.")
    speed = natural_rate(G) if rate is None else as_positive(rate, "rate")
    signals = (("state", "x", G.n_states), ("input", "u", G.n_inputs), ("output", "y", G.n_outputs))
    states, inputs, outputs = (
        [Signal(name, letter + subscript(k + 1) * (count > 1)) for k in range(count)] for name, letter, count in signals
    )
    return Subject(G, _source(G), speed, states, inputs, outputs, own=True)


def _source(G: ls.StateSpace) -> str:
    names = "ABCD" if G.D.any() else "ABC"
    matrices = [assignment(name, getattr(G, name), exact=True) for name in names]
    sampling = f", dt={literal(G.dt)}" if G.dt else ""
    return "\n".join([*matrices, f"sys = ls.StateSpace({', '.join(names)}{sampling})"])
