"""Mechanisms that move along a track."""

from math import atan2

import numpy as np

from lstheory.arrays import Array

from .mechanism import Limit, Mechanism
from .rotating import small_angle_limits
from .shapes import Shape, box, damper, disc, force, grip, ground, outline, rod, spring, text, wall

MOST_TILT = 0.5
"""How far the cart's pendulum can be pulled over, in radians."""


def _run_away(speed: int) -> Limit:
    return Limit(lambda x: np.abs(x[:, speed]) > 60, "It has run away, and now moves too fast to draw.")


def _following(position: Array, left: float, right: float) -> Array:
    """Move the view only while the position is outside this range."""
    return position - position.clip(left, right)


def cart_pendulum(length: float = 1) -> Mechanism:
    """Return the cart of `ls.plants.cart_pendulum`, with a pendulum of this length. The state is [p, p', θ, θ']."""
    s, pivot = length, 0.3 * length

    def tilt(state: Array, x: float, y: float) -> list[float]:
        return [state[0], 0, float(np.clip(atan2(x - state[0], y - pivot), -MOST_TILT, MOST_TILT)), 0]

    def draw(x: Array, u: Array) -> list[Shape]:
        p, angle = x[:, 0], x[:, 2]
        wheels = "".join(f"M{at * s:g},0a{0.05 * s:g},{0.05 * s:g} 0 1 0 0.001,0z" for at in (-0.15, 0.15))
        return [
            ground(0.5 * s),
            outline(wheels, "solid", x=p),
            box(0.5 * s, 0.2 * s, x=p, y=0.2 * s),
            rod(s, x=p, y=pivot, angle=angle),
            disc(0.075 * s, above=s, x=p, y=pivot, angle=angle),
            force(u[:, 0], "u", "N", 0.72 * s, x=p, y=0.2 * s),
            grip(tilt, above=s, x=p, y=pivot, angle=angle),
            grip(lambda state, to, _: [to, 0, state[2], 0], x=p, y=0.2 * s),
        ]

    def pan(x: Array) -> Array:
        bob = x[:, 0] + s * np.sin(x[:, 2])
        return _following((x[:, 0] + bob) / 2, 0, s)

    view, limits = (-0.75 * s, 1.75 * s, -0.25 * s, 1.5 * s), [*small_angle_limits(2), _run_away(1)]
    return Mechanism("A cart that balances a pendulum, pushed by a force", draw, view, limits, pan)


def two_masses(gap: float = 2.5) -> Mechanism:
    """Return the masses of `ls.plants.two_masses`, with a spring of this length. The state is [p₁, p₂, p₁', p₂'].

    The numbers on the ground give the place of the second mass.
    """
    side = 0.4 * gap
    apart = gap + side

    def draw(x: Array, u: Array) -> list[Shape]:
        first, second = x[:, 0] - apart, x[:, 1]
        ends = first + side / 2, second - side / 2
        return [
            ground(1 if gap < 3 else 2),
            spring(*ends, 0.72 * side, 0.13 * side),
            damper(*ends, 0.28 * side, 0.11 * side),
            *(box(side, side, x=place, y=side / 2) for place in (first, second)),
            *(text(name, x=place, y=side / 2) for name, place in (("m₁", first), ("m₂", second))),
            force(u[:, 0], "u", "N", 1.3 * side, x=first, y=1.25 * side),
            grip(lambda state, to, _: [min(to + apart, state[1] + 0.8 * gap), state[1], 0, 0], x=first, y=side / 2),
            grip(lambda state, to, _: [state[0], max(to, state[0] - 0.8 * gap), 0, 0], x=second, y=side / 2),
        ]

    limits = [
        Limit(lambda x: x[:, 0] - x[:, 1] > gap, "The masses have collided, which the linear model leaves out."),
        Limit(lambda x: x[:, 1] - x[:, 0] > gap, "The spring is at twice its length: too far for a linear model."),
        _run_away(2),
    ]
    view = (-apart - 1.4 * side, 2.3 * side, -0.6 * side, 1.9 * side)
    description = "Two masses joined by a spring and a damper, with a force on the first"
    return Mechanism(description, draw, view, limits, lambda x: _following(x[:, :2].mean(axis=1), 0, side))


def mass_on_spring(reach: float = 3.5) -> Mechanism:
    """Return a mass that a spring and a damper tie to a wall, with room to move this far. The state is [x₁, x₁'].

    The input is the force that they exert.
    """
    side = 0.45 * reach
    fixed = -reach - side / 2

    def draw(x: Array, u: Array) -> list[Shape]:
        p = x[:, 0]
        return [
            ground(2, ""),
            wall(fixed, 1.3 * side),
            spring(fixed, p - side / 2, 0.72 * side, 0.14 * side),
            damper(fixed, p - side / 2, 0.28 * side, 0.12 * side),
            box(side, side, x=p, y=side / 2),
            force(u[:, 0], "force", "", 1.3 * side, x=p, y=1.25 * side),
            grip(lambda _, to, __: [to, 0], x=p, y=side / 2),
        ]

    limits = [
        Limit(lambda x: x[:, 0] < -reach, "The mass has hit the wall, which the linear model leaves out."),
        Limit(lambda x: x[:, 0] > reach, "The spring is at twice its length: too far for a linear model."),
    ]
    view = (fixed - 0.25 * side, reach + 0.6 * side, -0.6 * side, 2 * side)
    return Mechanism("A mass on a spring, with a damper", draw, view, limits)
