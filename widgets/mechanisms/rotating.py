"""Mechanisms that turn about a fixed axis."""

from math import atan2, cos, pi, sin

import numpy as np

from lstheory.arrays import Array

from .mechanism import Limit, Mechanism
from .shapes import Shape, disc, force, grip, outline, rod, text, torque

TOO_FAST = Limit(lambda x: np.abs(x[:, 1]) > 60, "It has run away, and now spins too fast to draw.")


def small_angle_limits(state: int) -> list[Limit]:
    """Return the limits of a linearized upright pendulum, whose angle is this entry of the state."""
    return [
        Limit(
            lambda x: np.abs(x[:, state]) > pi / 2,
            "The pendulum has fallen, and the linear model ends here.",
        ),
        Limit(lambda x: np.abs(x[:, state]) > pi / 6, "Past 30°, the linear model is only a rough guide.", stops=False),
    ]


def _dial() -> list[Shape]:
    angles = range(-2, 4)
    marks = "".join(f"M{1.06 * sin(a):.3f},{1.06 * cos(a):.3f}L{1.16 * sin(a):.3f},{1.16 * cos(a):.3f}" for a in angles)
    labels = [text(f"{a}{' rad' * (a == 0)}".replace("-", "−"), x=1.36 * sin(a), y=1.36 * cos(a)) for a in angles]
    return [outline(marks, "frame"), *labels]


DIAL = _dial()


def _rotor(angle: Array, states: int) -> list[Shape]:
    return [
        disc(1, "tint"),
        *DIAL,
        rod(0.85, angle=angle),
        disc(0.13, above=0.85, angle=angle),
        disc(0.06),
        grip(lambda _, x, y: [atan2(x, y)] + [0] * (states - 1), above=0.85, angle=angle),
    ]


def servo() -> Mechanism:
    """Return the load of `ls.plants.servo`, seen along its shaft. The state is [θ, θ']."""

    def draw(x: Array, u: Array) -> list[Shape]:
        return [*_rotor(x[:, 0], 2), torque(u[:, 0], "u", "rad/s²", 0.5)]

    return Mechanism("A servo's load, turned by a torque", draw, (-1.55, 1.55, -1.55, 1.75), [TOO_FAST])


def dc_motor() -> Mechanism:
    """Return the circuit and the rotor of `ls.plants.dc_motor`. The state is [θ, θ', i]."""
    resistor = "l0.06,0.12l0.12,-0.24l0.12,0.24l0.12,-0.24l0.06,0.12"
    inductor = "a0.08,0.11 0 0 0 0.16,0" * 3
    circuit = [
        outline(f"M-2.9,0.3V0.9h0.08{resistor}h0.08{inductor}h0.06V0.2H-0.98M-2.9,-0.3V-0.9h1.18V-0.2H-0.98", "frame"),
        disc(0.3, "frame", x=-2.9),
        text("u", x=-2.9),
        text("R", x=-2.58, y=1.27),
        text("L", x=-2.02, y=1.27),
    ]

    def draw(x: Array, u: Array) -> list[Shape]:
        voltage = force(u[:, 0], "u", "V", 0.6, angle=0, x=-2.35)
        current = force(x[:, 2], "i", "A", 0.5, angle=-pi / 2, x=-2.3, y=-0.9)
        return [*circuit, *_rotor(x[:, 0], 3), voltage, current, torque(0.1 * x[:, 2], "torque", "N m", 0.5)]

    return Mechanism("A DC motor, driven by a voltage", draw, (-3.25, 1.55, -1.55, 2.5), [TOO_FAST])


def pendulum(hanging: bool = False, linear: bool = False, symbol: str = "T", unit: str = "N m") -> Mechanism:
    """Return a pendulum with the state [θ, θ'], where θ = 0 is upright, or else `hanging`.

    An input is a torque at the pivot, with this `symbol` and `unit`. A `linear` model holds only near upright.
    """
    sign, offset = (-1, pi) if hanging else (1, 0)
    vertical = outline(f"M0,0V{1.2 * sign}", "frame")

    def draw(x: Array, u: Array) -> list[Shape]:
        angle = offset + sign * x[:, 0]
        if u.size:
            arrow = torque(sign * u[:, 0], symbol, unit, 0.45)
        else:
            arrow = force(1, "mg", "", 0.4, angle=pi, x=np.sin(angle), y=np.cos(angle))
        bob = grip(lambda _, across, up: [atan2(across, sign * up), 0], above=1, angle=angle)
        return [vertical, arrow, rod(1, angle=angle), disc(0.11, above=1, angle=angle), disc(0.05, "tint"), bob]

    view = (-1.25, 1.25, -0.6 if linear else -1.6 if hanging else -1.25, 1.25)
    description = "A pendulum, swinging under its weight" if hanging else "A pendulum, held upright by a torque"
    return Mechanism(description, draw, view, small_angle_limits(0) if linear else [])
