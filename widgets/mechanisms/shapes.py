"""The shapes that a mechanism is drawn from.

Lengths are in the mechanism's own unit, with y upwards. Angles are in radians, clockwise from upright, as in the
course's plants. Each of `x`, `y`, `angle` and `size` is a number, or an array with a value for each instant.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from lstheory.arrays import Array

Value = float | Array
Paint = Literal["tint", "solid", "line", "thin", "frame"]
Displace = Callable[[Array, float, float], Sequence[float]]
"""From the state when a point was grabbed, and the x and y that it is taken to, to the state to start from."""


@dataclass(frozen=True)
class Shape:
    """`look` is fixed, and `pose` may change with time."""

    look: dict[str, Any]
    pose: dict[str, Value] = field(default_factory=dict)
    displace: Displace | None = None


def outline(path: str, paint: Paint = "line", **pose: Value) -> Shape:
    """Return an SVG path, moved to `x` and `y`, turned by `angle`, and made `stretch` times as wide."""
    return Shape({"kind": "outline", "path": path, "paint": paint}, pose)


def box(width: float, height: float, **pose: Value) -> Shape:
    """Return a rectangle around its centre."""
    return outline(f"M{-width / 2:g},{-height / 2:g}h{width:g}v{height:g}h{-width:g}z", "tint", **pose)


def disc(radius: float, paint: Paint = "solid", above: float = 0, **pose: Value) -> Shape:
    """Return a circle whose centre is this far `above` the point that it turns about."""
    half = f"a{radius:g},{radius:g} 0 1 0"
    return outline(f"M{-radius:g},{above:g}{half} {2 * radius:g},0{half} {-2 * radius:g},0z", paint, **pose)


def rod(length: float, **pose: Value) -> Shape:
    """Return a line that stands upright on its pivot."""
    return outline(f"M0,0v{length:g}", "line", **pose)


def spring(left: Value, right: Value, y: float, size: float) -> Shape:
    """Return a horizontal spring between two points, with coils of this half height."""
    coils = "".join(f"L{0.15 + 0.1 * k:.2f},{size * (-1) ** k:g}" for k in range(8))
    return outline(f"M0,0H0.1{coils}L0.9,0H1", "thin", x=left, y=y, stretch=right - left)


def damper(left: Value, right: Value, y: float, size: float) -> Shape:
    """Return a horizontal dashpot between two points, with a cylinder of this half height."""
    path = f"M0,0H0.35M0.65,{size:g}H0.35V{-size:g}H0.65M0.5,{0.7 * size:g}V{-0.7 * size:g}M0.5,0H1"
    return outline(path, "thin", x=left, y=y, stretch=right - left)


def wall(x: float, height: float) -> Shape:
    """Return a wall that stands on y = 0, hatched on its left."""
    hatch = "".join(f"M0,{y:g}l{-height / 8:g},{-height / 8:g}" for y in np.linspace(height / 6, height, 6))
    return outline(f"M0,0V{height:g}{hatch}", "frame", x=x)


def ground(step: float, unit: str = "m") -> Shape:
    """Return the line y = 0, with a numbered mark at every `step`."""
    return Shape({"kind": "ground", "step": step, "unit": unit})


def text(words: str, **pose: Value) -> Shape:
    """Return a label, centred on its place."""
    return Shape({"kind": "text", "text": words}, pose)


def force(size: Value, symbol: str, unit: str, longest: float, angle: Value = np.pi / 2, **pose: Value) -> Shape:
    """Return an arrow in proportion to `size`, which by default points right when that is positive."""
    look = {"kind": "force", "text": symbol, "unit": unit, "length": longest}
    return Shape(look, pose | {"size": size, "angle": angle})


def torque(size: Value, symbol: str, unit: str, radius: float, **pose: Value) -> Shape:
    """Return a curved arrow in proportion to `size`, which is clockwise when that is positive."""
    return Shape({"kind": "torque", "text": symbol, "unit": unit, "length": radius}, pose | {"size": size})


def grip(displace: Displace, above: float = 0, **pose: Value) -> Shape:
    """Return a point by which the mechanism can be grabbed, this far `above` the point that it turns about."""
    return Shape({"kind": "grip", "length": above}, pose, displace)
