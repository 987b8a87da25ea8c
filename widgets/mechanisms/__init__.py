"""Drawings of plants that move with their simulated states. `Canvas.animate` puts one in a panel."""

from . import shapes
from .mechanism import Limit, Mechanism
from .rotating import dc_motor, pendulum, servo
from .sliding import cart_pendulum, mass_on_spring, two_masses

__all__ = [
    "Limit", "Mechanism", "cart_pendulum", "dc_motor", "mass_on_spring", "pendulum", "servo", "shapes", "two_masses",
]  # fmt: skip
