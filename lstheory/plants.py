"""The course's example systems."""

from .models.conversion import realize
from .models.state_space import StateSpace
from .models.transfer import TransferFunction

FLEXIBLE_MODES = ((0.568, 0.001, 0.0165), (3.94, 0.001, 0.002), (10.58, 0.001, 0.01), (16.19, 0.01, 0.0002))
"""The natural frequency ω, damping ratio ζ and gain k of each mode of the flexible structure."""


def servo(friction: float = 0.1) -> StateSpace:
    """Return the positioning servo θ'' = -friction · θ' + u. The state is [θ, θ'], and θ is measured."""
    return StateSpace([[0, 1], [0, -friction]], [0, 1], [1, 0])


def placement_example() -> StateSpace:
    """Return the unstable third-order plant of section 5.1: (2s + 1)/(s³ + s² - 1)."""
    A = [[1 / 3, 1 / 3, -2 / 3], [1 / 3, -2 / 3, 1 / 3], [-2 / 3, -5 / 3, -2 / 3]]
    return StateSpace(A, [1 / 3, 1 / 3, 1 / 3], [1, 1, -2])


def flexible_structure() -> StateSpace:
    """Return the lightly damped structure of section 4.9: the sum of four modes kω²/(s² + 2ζωs + ω²)."""
    first, *rest = (realize(TransferFunction(k * w**2, [1, 2 * zeta * w, w**2])) for w, zeta, k in FLEXIBLE_MODES)
    return sum(rest, first)
