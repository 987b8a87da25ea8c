"""Sliders for a model's poles or zeros: a rate for each real one, and a frequency and a damping for each pair."""

from dataclasses import dataclass
from math import ceil, log10

import ipywidgets as ipw
import numpy as np

from lstheory.arrays import Array
from lstheory.plot.style import subscript

from ..controls import log_slider
from ..listing import literal
from ..scene import Controls
from ..sliders import POSITIVE, Domain

STEPS = 100
"""On each side of a slider's start."""

LEAST_DAMPING, HUGE = 1e-6, 1e30
EITHER_SIDE = Domain(-HUGE, HUGE)


def slider_around(
    label: str, value: float, factor: float = 10, digits: int = 4, domain: Domain = POSITIVE
) -> ipw.FloatLogSlider:
    """Return a slider that starts at a value, rounded, and reaches this many times above and below it."""
    value = float(f"{value:.{digits}g}")
    control = log_slider(label, value, value / factor, value * factor, domain)
    control.step, control.readout_format = log10(factor) / STEPS, f".{digits}g"
    return control


@dataclass(frozen=True)
class Root:
    """A real root or a conjugate pair, which `starts` at a place in the upper half of the plane.

    Only a negative value takes it across the stability boundary. In discrete time the sliders set s, in z = ±exp(s dt).
    """

    kind: str
    number: int
    starts: complex
    dt: float | None

    @property
    def s(self) -> complex:
        """Where it starts in the s-plane."""
        if self.dt is None or not self.starts:
            return self.starts
        return complex(np.log(self.starts if self.starts.imag else abs(self.starts))) / self.dt

    @property
    def names(self) -> tuple[str, str]:
        """The names of its rate or frequency, and of its damping."""
        return f"{self.kind[0]}{self.number}", f"zeta_{self.kind[0]}{self.number}"

    def controls(self) -> Controls:
        """Return its sliders. One at s = 0, or at z = 0 or ±1, has no rate to scale, and gets none."""
        s, (rate, damping) = self.s, self.names
        symbol, right = self.kind[0] + subscript(self.number), s.real > 0
        if not s:
            return {}
        if not s.imag:
            place = f"{'+' if right else '−'}{symbol}"
            if self.dt is not None:
                place = f"{'−' * (self.starts.real < 0)}exp({place} dt)"
            return {
                rate: slider_around(
                    f"{symbol}, {self.kind} at {place}{' (rad/s)' * (not self.dt)}", abs(s), domain=EITHER_SIDE
                )
            }
        zeta = max(abs(s.real) / abs(s), LEAST_DAMPING)
        # A sharp resonance needs fine steps.
        factor, digits = min(10 ** (10 * zeta), 10), 3 + ceil(-log10(zeta))
        return {
            rate: slider_around(f"{symbol}, {self.kind} pair’s ω (rad/s)", abs(s), factor, digits, Domain(0, HUGE)),
            damping: slider_around(f"{'−' * right}ζ, damping of {symbol}", zeta, domain=EITHER_SIDE),
        }

    def places(self, values: dict[str, float]) -> Array:
        """Return the root, or the two, for these values of the sliders."""
        if not self.s:
            return np.array([self.starts.real])
        rate, side = values[self.names[0]], 1 if self.s.real > 0 else -1
        if self.s.imag:
            s, sign = np.roots([1, -2 * side * values[self.names[1]] * rate, rate**2]), 1
        else:
            s, sign = np.array([side * rate]), np.sign(self.starts.real)
        return s if self.dt is None else sign * np.exp(s * self.dt)

    def code(self) -> str:
        """Write `places` as entries of a list."""
        (rate, damping), right = self.names, self.s.real > 0
        if not self.s:
            return literal(self.starts)
        if self.s.imag:
            s = f"np.roots([1, {'-' * right}2 * {damping} * {rate}, {rate}**2])"
            return f"*{s}" if self.dt is None else f"*np.exp({s} * dt)"
        s = "-" * (not right) + rate
        return s if self.dt is None else f"{'-' * (self.starts.real < 0)}np.exp({s} * dt)"


def roots_of(kind: str, places: Array, dt: float | None) -> list[Root]:
    """Group the poles or the zeros of a real model, slowest first."""
    upper = sorted((complex(p) for p in places if p.imag >= 0), key=lambda p: abs(Root(kind, 0, p, dt).s))
    return [Root(kind, number, place, dt) for number, place in enumerate(upper, 1)]
