"""The motion of a nonlinear system, by LSODA, which turns to an implicit method where the system is stiff."""

import warnings
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any, NoReturn

import numpy as np

from ..arrays import Array
from ..display import number
from ..errors import LinearSystemError
from ..models.functions import UNDEFINED, written
from ..models.nonlinear import NonlinearSystem, checked_f, checked_h

STEP_ERROR = 1e-10
"""The error allowed in one step, beside the state."""

SMALLEST = 1e-2
"""The share of a state's scale below which its error no longer shrinks with it."""

EVALUATIONS = (400_000, 200)
"""The most evaluations of f in one run, and how many more each instant adds."""

ESCAPED = 1e100
"""A state beyond this has run away. Higher, and a power of it in f overflows first."""

SUDDEN = 1e-7
"""A runaway state escapes in finite time if it doubles in this share of the time so far. An exponential takes 1/300."""

CAUTIOUS_STEPS = 5000


def nonlinear_motion(sys: NonlinearSystem, t: Array, u: Array, x0: Array, hold: bool) -> tuple[Array, Array]:
    """Return x and y at the instants t, for checked input."""
    first_rate, n_outputs = checked_f(sys, x0, u[0]), len(checked_h(sys, x0, u[0]))
    with np.errstate(all="ignore"):
        x = _iterate(sys, t, u, x0) if sys.discrete else _integrate(sys, t, u, x0, hold, first_rate)
        with suppress(*UNDEFINED):  # one check of them all is much the quicker
            y = np.array(list(map(sys.h, x.copy(), u.copy()))).reshape(len(t), n_outputs)
            if y.dtype.kind == "f" and np.isfinite(y).all():
                return x, y
    return x, np.array([checked_h(sys, *pair, n_outputs) for pair in zip(x, u, strict=True)])


def _iterate(sys: NonlinearSystem, t: Array, u: Array, x0: Array) -> Array:
    x = np.tile(x0, (len(t), 1))
    for k in range(len(t) - 1):
        try:
            x[k + 1] = checked_f(sys, x[k], u[k])
        except LinearSystemError as refusal:
            if np.abs(x[k]).max() > ESCAPED:
                raise _outgrown(t[k + 1]) from None
            raise LinearSystemError(f"The motion stops at t = {number(t[k])}. {refusal}") from refusal
    return x


def _integrate(sys: NonlinearSystem, t: Array, u: Array, x0: Array, hold: bool, first_rate: Array) -> Array:
    """Guess the scale of the states, and run again with their true scales if some are far smaller."""
    if len(t) == 1:
        return x0[None]
    guess = np.abs(x0).max() or min(np.abs(first_rate).max() * (t[1] - t[0]), 1.0) or 1.0
    scales = np.where(x0 == 0, guess, np.abs(x0))
    x = _Run(sys, t, u, hold).states(x0, scales)
    peaks = np.abs(x).max(axis=0)
    if ((peaks > 0) & (peaks < SMALLEST * scales)).any():
        with suppress(LinearSystemError):  # a state that is only rounding noise cannot be refined
            return _Run(sys, t, u, hold).states(x0, np.where(peaks > 0, peaks, scales))
    return x


class _Run:
    """One integration. It remembers where f was last evaluated, so as to say why it stopped."""

    def __init__(self, sys: NonlinearSystem, t: Array, u: Array, hold: bool) -> None:
        self.sys, self.t, self.u, self.hold = sys, t, u, hold
        self.budget = EVALUATIONS[0] + EVALUATIONS[1] * len(t)

    def states(self, x0: Array, scales: Array) -> Array:
        from scipy.integrate import ODEintWarning, odeint

        t, u, x = self.t, self.u, np.tile(x0, (len(self.t), 1))
        slopes = np.zeros_like(u[1:]) if self.hold else np.diff(u, axis=0) / np.diff(t)[:, None]
        # The solver assumes a smooth input, so it starts afresh at each jump or corner.
        corners = np.diff(u[:-1] if self.hold else slopes, axis=0).any(axis=1)
        floor = STEP_ERROR * SMALLEST * np.maximum(scales, 1 / ESCAPED)
        settings = {"rtol": STEP_ERROR, "atol": floor, "mxstep": self.budget + 1}
        with warnings.catch_warnings():
            warnings.simplefilter("error", ODEintWarning)
            for first, last in pairwise([0, *(np.flatnonzero(corners) + 1), len(t) - 1]):
                self.start, self.level, self.slope = t[first], u[first], slopes[first] if slopes[first].any() else None
                self.last: tuple[float, list[float], Any] = 0.0, x[first].tolist(), np.zeros(len(x0))
                since = t[first : last + 1] - t[first]  # a late start would cost the steps their digits
                solve = partial(odeint, self._rate, x[first].copy(), since, tcrit=since[-1:], **settings)
                try:
                    try:
                        x[first : last + 1] = solve()
                    except _Undefined:  # a long trial step can leave the domain of f when the solution does not
                        x[first : last + 1] = solve(hmax=since[-1] / CAUTIOUS_STEPS)
                except (ODEintWarning, _Stopped):
                    self._refuse(np.abs(x0).max(), None)
                except _Undefined as stop:
                    self._refuse(np.abs(x0).max(), stop.args[0])
        return x

    def _input(self, since: float) -> Array:
        return self.level if self.slope is None else self.level + since * self.slope

    def _rate(self, x: Array, since: float) -> Any:
        self.budget -= 1
        entries = x.tolist()
        if self.budget < 0 or not abs(sum(entries)) < ESCAPED:
            raise _Stopped
        try:
            rate = np.asarray(self.sys.f(x.copy(), self._input(since)), float).ravel()
        except UNDEFINED:
            raise _Undefined(np.array(entries)) from None
        if len(rate) != len(x) or sum(rate.tolist()) * 0 != 0:  # the sum is NaN or infinite
            raise _Undefined(np.array(entries))
        self.last = since, entries, rate
        return rate

    def _refuse(self, first_size: float, undefined_at: Array | None) -> NoReturn:
        since, entries, rate = self.last
        x, when = np.array(entries), self.start + since
        k = np.abs(rate).argmax()
        overflowed = np.abs(x).max() > np.sqrt(ESCAPED) or abs(rate[k]) > ESCAPED
        outwards = x[k] * rate[k] > 0 and abs(x[k]) > first_size
        if overflowed and outwards and x[k] / rate[k] < SUDDEN * (when - self.t[0]):
            raise LinearSystemError(
                f"The state escapes to infinity in finite time, at t = {number(when)}, and no solution exists "
                "from then on. Stop short of that time, or start from another state."
            ) from None
        if overflowed and outwards:
            raise _outgrown(when) from None
        if undefined_at is not None:
            try:
                checked_f(self.sys, undefined_at, self._input(since))
            except LinearSystemError as refusal:
                raise LinearSystemError(f"The motion stops near t = {number(when, 4)}. {refusal}") from refusal
        raise LinearSystemError(
            f"The motion cannot be followed past t = {number(when, 4)}, where x = {written(x)}. Either f jumps or is "
            "unbounded there, as with dry friction, or the motion is too fast for so long a time. "
            "Smooth f, or simulate a shorter time."
        ) from None


class _Stopped(Exception):
    """Ends a run that has gone on too long, or too far."""


class _Undefined(Exception):
    """Ends a run, and carries the state at which f has no value."""


def _outgrown(when: float) -> LinearSystemError:
    return LinearSystemError(
        f"By t = {number(when, 4)} the state has grown too large to follow in floating point. Simulate a shorter time."
    )
