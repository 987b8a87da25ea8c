"""ipywidgets' sliders, made to hold any value exactly.

The browser moves a slider onto its nearest step, and cannot put 0 on a logarithmic scale. So it is told only where the
handle goes, and the value stays here. `frontend/controls.js` shows that value in the slider's box.
"""

from math import ceil, floor, inf, isclose, isfinite, log10
from typing import Any, NamedTuple

import ipywidgets as ipw
import traitlets

from lstheory import LinearSystemError


class Domain(NamedTuple):
    """The values that make sense: from `least` to `most`, with the ends left out if it is `strict`."""

    least: float = -inf
    most: float = inf
    strict: bool = False
    why: str = ""

    def require(self, name: str, value: float, whole: bool) -> None:
        """Refuse any other value."""
        inside = self.least < value < self.most if self.strict else self.least <= value <= self.most
        if not (isfinite(value) and inside and (not whole or value == round(value))):
            words = ("above", "below") if self.strict else ("of at least", "of at most")
            bounds = [f" {word} {end:g}" for word, end in zip(words, self[:2], strict=True) if isfinite(end)]
            kind, why = "a whole number" if whole else "a number", f" {self.why}" * bool(self.why)
            raise LinearSystemError(f"{name} must be {kind}{' and'.join(bounds)}, but it is {value:.15g}.{why}")


ANY, POSITIVE, NOT_NEGATIVE = Domain(), Domain(0, strict=True), Domain(0)


def _to_browser(value: float, slider: "ExactSlider") -> float:
    """Keep the browser's own rounding error. To correct it would pull back a handle that has since moved on."""
    step = slider.nearest_step(value)
    return (
        slider.reported
        if slider.reported is not None and isclose(slider.reported, step, abs_tol=1e-9 * slider.step * (not step))
        else step
    )


def _from_browser(value: float, slider: "ExactSlider") -> float:
    """The browser reports a handle that it has only placed, too. That is no move, and the exact value stays."""
    slider.reported, moved = value, slider.nearest_step(value)
    return slider.value if moved == slider.nearest_step(slider.value) else moved


class ExactSlider(ipw.Widget):
    """What the three kinds share. The range grows to include any value in the `domain`."""

    reported: float | None = None
    min: float
    max: float
    value = traitlets.CFloat().tag(sync=True, to_json=_to_browser, from_json=_from_browser)

    def __init__(self, value: float, domain: Domain, **options: Any) -> None:
        self.domain = domain
        super().__init__(value=value, continuous_update=True, **options)
        self._home = self.min, self.max

    @traitlets.validate("value")
    def _validate_value(self, proposal: Any) -> float:
        return proposal["value"]

    @traitlets.validate("min")
    def _validate_min(self, proposal: Any) -> float:
        return proposal["value"]

    @traitlets.validate("max")
    def _validate_max(self, proposal: Any) -> float:
        return proposal["value"]

    def place(self, value: float) -> float:
        """Return where a value lies on the slider's scale."""
        return value

    def at(self, place: float) -> float:
        """Return the value at one of the steps, without rounding error."""
        return round(place, 10 - floor(log10(self.step))) + 0

    def nearest_step(self, value: float) -> float:
        """Return the value of the nearest step within the range."""
        place = self.place(value)
        place = min(max(place, self.min), self.max) if place == place else self.min
        return self.at(self.min + round((place - self.min) / self.step) * self.step)

    def read(self) -> float:
        """Return the value, or say why it makes no sense."""
        self.domain.require(self.description.partition(",")[0], self.value, isinstance(self, ipw.IntSlider))
        return self.value

    def between_steps(self) -> tuple[float, str] | None:
        """Return where the handle is and what its box should say, if the browser would show another value."""
        step = self.nearest_step(self.value)
        if isclose(step, self.value, rel_tol=1e-11):
            return None
        return self.place(step), f"{self.value:.10g}".replace("-", "−")

    def restore(self, value: float) -> None:
        """Take a value, and the first range again, as far as that includes it."""
        with self.hold_sync():
            (self.min, self.max), self.value = self._home, value
            self._grow()

    def notify_change(self, change: Any) -> None:
        """Send a value and the range for it together, or the browser would move the one into the other."""
        if change["name"] != "value" or self.comm is None or self.min <= self.place(self.value) <= self.max:
            return super().notify_change(change)
        with self.hold_sync():
            self._grow()
            super().notify_change(change)

    def _grow(self) -> None:
        place = self.place(self.value)
        if isfinite(place / self.step) and self.domain.least <= self.value <= self.domain.most:
            self.min -= max(ceil((self.min - place) / self.step - 1e-9), 0) * self.step
            self.max += max(ceil((place - self.max) / self.step - 1e-9), 0) * self.step


class LinearSlider(ExactSlider, ipw.FloatSlider):
    """A slider on a linear scale."""


class LogSlider(ExactSlider, ipw.FloatLogSlider):
    """A slider on a logarithmic scale. At 0 its handle rests at the lower end."""

    def place(self, value: float) -> float:
        """Return the exponent."""
        return log10(value) if value > 0 else -inf

    def at(self, place: float) -> float:
        """Return the power of ten."""
        return 10.0 ** super().at(place)


class _WholeIfPossible(traitlets.CFloat):
    def validate(self, owner: Any, value: Any) -> Any:
        number: Any = super().validate(owner, value)
        return int(number) if number.is_integer() else number


class UnitStepSlider(LinearSlider):
    """A slider whose steps are whole numbers, which it gives as `int`. It can hold a fraction too."""

    value = _WholeIfPossible().tag(sync=True, to_json=_to_browser, from_json=_from_browser)


class WholeSlider(ExactSlider, ipw.IntSlider):
    """A slider over whole numbers. It holds a fraction only to refuse it."""

    value = _WholeIfPossible().tag(sync=True, to_json=_to_browser, from_json=_from_browser)
