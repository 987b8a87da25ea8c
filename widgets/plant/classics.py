"""The plants that a panel offers by name."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

import lstheory as ls

from .. import mechanisms
from .subject import Signal, Subject, own_subject

Menu = dict[str, Callable[[], Subject]]

ANGLE, RATE, FORCE = Signal("angle", "θ", "rad"), Signal("rate", "θ′", "rad/s"), Signal("force", "u", "N")


def servo() -> Subject:
    """Return the plant of chapter 5."""
    torque = Signal("torque", "u", "rad/s²")
    return Subject(
        ls.plants.servo(), "sys = ls.plants.servo()", 1, [ANGLE, RATE], [torque], [ANGLE], [1, 1], mechanisms.servo()
    )


def cart_pendulum() -> Subject:
    """Return the pendulum that is balanced on a cart."""
    position = Signal("position", "p", "m")
    states = [position, Signal("speed", "p′", "m/s"), ANGLE, RATE]
    source = "sys = ls.plants.cart_pendulum()"
    return Subject(
        ls.plants.cart_pendulum(),
        source,
        1,
        states,
        [FORCE],
        [position, ANGLE],
        [1, 0, 0.1, 0],
        mechanisms.cart_pendulum(),
    )


def dc_motor() -> Subject:
    """Return the motor whose angle is measured."""
    states, voltage = [ANGLE, RATE, Signal("current", "i", "A")], Signal("voltage", "u", "V")
    return Subject(
        ls.plants.dc_motor(),
        "sys = ls.plants.dc_motor()",
        2,
        states,
        [voltage],
        [ANGLE],
        [1, 0, 0],
        mechanisms.dc_motor(),
    )


def two_masses() -> Subject:
    """Return the load that is pushed through a spring."""
    load = Signal("load", "p₂", "m")
    states = [Signal("driver", "p₁", "m"), load, Signal("driver's speed", "p₁′", "m/s")]
    states.append(Signal("load's speed", "p₂′", "m/s"))
    return Subject(
        ls.plants.two_masses(),
        "sys = ls.plants.two_masses()",
        0.5,
        states,
        [FORCE],
        [load],
        [1, 1, 0, 0],
        mechanisms.two_masses(4),
    )


def _named(make: Callable[[], ls.StateSpace], source: str) -> Callable[[], Subject]:
    return lambda: replace(own_subject(make()), source=f"sys = {source}")


FOR_DESIGN: Menu = {
    "servo": servo,
    "cart and pendulum": cart_pendulum,
    "DC motor": dc_motor,
    "two masses and a spring": two_masses,
}

FOR_TRUNCATION: Menu = {
    "flexible structure": _named(ls.plants.flexible_structure, "ls.plants.flexible_structure()"),
    "cart and pendulum, balanced by LQR": _named(
        lambda: ls.lqr(ls.plants.cart_pendulum(), np.eye(4), 1).closed_loop(),
        "ls.lqr(ls.plants.cart_pendulum(), np.eye(4), R=1).closed_loop()",
    ),
    "DC motor, voltage to speed": _named(lambda: ls.plants.dc_motor("speed"), 'ls.plants.dc_motor("speed")'),
    "two masses and a spring, tethered": _named(lambda: ls.plants.two_masses(1), "ls.plants.two_masses(tether=1)"),
}
"""Hankel singular values exist only for stable plants."""
