"""The course's example systems."""

import math

from .checks import as_matrix, as_positive
from .models.conversion import realize
from .models.mechanical import MechanicalSystem
from .models.state_space import StateSpace
from .models.transfer import TransferFunction

FLEXIBLE_MODES = ((0.568, 0.001, 0.0165), (3.94, 0.001, 0.002), (10.58, 0.001, 0.01), (16.19, 0.01, 0.0002))
"""The natural frequency ω, damping ratio ζ and gain k of each mode of the flexible structure."""


def servo(friction: float = 0.1) -> StateSpace:
    """Return the positioning servo θ'' = -friction · θ' + u. The state is [θ, θ'], and θ is measured."""
    return StateSpace([[0, 1], [0, -friction]], [0, 1], [1, 0])


def pendulum(mass: float = 1, length: float = 1, friction: float = 0.1, gravity: float = 9.81) -> MechanicalSystem:
    """Return the inverted pendulum of section 2.4.1: mℓ²θ'' = mgℓ sin θ - bθ' + T, with θ = 0 upright.

    The state is [θ, θ'], the input is the torque T at the pivot, and θ is measured.

    >>> pendulum(length=2).f([math.pi / 2, 0], [0])
    array([0.   , 4.905])
    """
    m, arm = as_positive(mass, "mass"), as_positive(length, "length")
    moment = m * as_matrix(gravity, "gravity", 1, 1).item() * arm
    return MechanicalSystem(m * arm**2, friction, lambda q: -moment * math.sin(q[0]))


def placement_example() -> StateSpace:
    """Return the unstable third-order plant of section 5.1: (2s + 1)/(s³ + s² - 1)."""
    A = [[1 / 3, 1 / 3, -2 / 3], [1 / 3, -2 / 3, 1 / 3], [-2 / 3, -5 / 3, -2 / 3]]
    return StateSpace(A, [1 / 3, 1 / 3, 1 / 3], [1, 1, -2])


def flexible_structure() -> StateSpace:
    """Return the lightly damped structure of section 4.9: the sum of four modes kω²/(s² + 2ζωs + ω²)."""
    first, *rest = (realize(TransferFunction(k * w**2, [1, 2 * zeta * w, w**2])) for w, zeta, k in FLEXIBLE_MODES)
    return sum(rest, first)
