"""The course's example systems."""

import math

from .checks import as_matrix, as_positive
from .errors import LinearSystemError
from .models.conversion import realize
from .models.functions import Function, as_function
from .models.mechanical import MechanicalSystem
from .models.nonlinear import NonlinearSystem
from .models.state_space import StateSpace
from .models.time_varying import TimeVaryingSystem
from .models.transfer import TransferFunction

FLEXIBLE_MODES = ((0.568, 0.001, 0.0165), (3.94, 0.001, 0.002), (10.58, 0.001, 0.01), (16.19, 0.01, 0.0002))
"""The natural frequency ω, damping ratio ζ and gain k of each mode of the flexible structure."""


def servo(friction: float = 0.1) -> StateSpace:
    """Return the positioning servo θ'' = -friction · θ' + u. The state is [θ, θ'], and θ is measured."""
    return StateSpace([[0, 1], [0, -friction]], [0, 1], [1, 0])


def cart_pendulum(cart: float = 1, bob: float = 0.2, length: float = 1, gravity: float = 9.81) -> StateSpace:
    """Return a pendulum near upright on a cart, which a force u pushes. The masses are M = `cart` and m = `bob`.

    Mp'' = u - mgθ and ℓθ'' = gθ - p''. The state is [p, p', θ, θ'], and p and θ are measured.
    """
    M, m, arm = as_positive(cart, "cart"), as_positive(bob, "bob"), as_positive(length, "length")
    g = as_matrix(gravity, "gravity", 1, 1).item()
    A = [[0, 1, 0, 0], [0, 0, -m * g / M, 0], [0, 0, 0, 1], [0, 0, (M + m) * g / (M * arm), 0]]
    return StateSpace(A, [0, 1 / M, 0, -1 / (M * arm)], [[1, 0, 0, 0], [0, 0, 1, 0]])


def dc_motor(output: str = "angle") -> StateSpace:
    """Return the motor Jθ'' = Ki - bθ', Li' = u - Ri - Kθ', with J = b = 0.02, K = L = 0.1 and R = 1 in SI units.

    The input is the voltage. The state is [θ, θ', i] if the `output` is "angle", and [θ', i] if it is "speed".
    """
    if output == "speed":
        return StateSpace([[-1, 5], [-1, -10]], [0, 10], [1, 0])
    if output != "angle":
        raise LinearSystemError(f"output must be 'angle' or 'speed', but it is {output!r}.")
    return StateSpace([[0, 1, 0], [0, -1, 5], [0, -1, -10]], [0, 0, 10], [1, 0, 0])


def two_masses(tether: float = 0) -> StateSpace:
    """Return two unit masses, joined by a unit spring and a damper of 0.1. A force pushes the first.

    The state is [p₁, p₂, p₁', p₂'], and p₂ is measured. `tether` such springs and dampers tie the first to a wall.
    """
    k = 1 + as_matrix(tether, "tether", 1, 1).item()
    A = [[0, 0, 1, 0], [0, 0, 0, 1], [-k, 1, -0.1 * k, 0.1], [1, -1, 0.1, -0.1]]
    return StateSpace(A, [0, 0, 1, 0], [0, 1, 0, 0])


def pendulum(mass: float = 1, length: float = 1, friction: float = 0.1, gravity: float = 9.81) -> MechanicalSystem:
    """Return the inverted pendulum of section 2.4.1: mℓ²θ'' = mgℓ sin θ - bθ' + T, with θ = 0 upright.

    The state is [θ, θ'], the input is the torque T at the pivot, and θ is measured.

    >>> pendulum(length=2).f([math.pi / 2, 0], [0])
    array([0.   , 4.905])
    """
    m, arm = as_positive(mass, "mass"), as_positive(length, "length")
    moment = m * as_matrix(gravity, "gravity", 1, 1).item() * arm
    return MechanicalSystem(m * arm**2, friction, lambda q: -moment * math.sin(q[0]))


def hanging_pendulum(damping: float = 1, length: float = 1, gravity: float = 9.81) -> NonlinearSystem:
    """Return the pendulum of section 3.2.2: θ'' = -(g/ℓ) sin θ - bθ', with θ = 0 down. The state is [θ, θ'].

    >>> hanging_pendulum().f([math.pi / 2, 0], [])
    (0, -9.81)
    """
    b = as_matrix(damping, "damping", 1, 1).item()
    pull = as_positive(gravity, "gravity") / as_positive(length, "length")
    return NonlinearSystem(lambda x, _: (x[1], -pull * math.sin(x[0]) - b * x[1]), 2)


def growing_bursts() -> TimeVaryingSystem:
    """Return x' = (6t sin t - 2t)x of section 3.4: stable, but not uniformly, as each burst outdoes the last."""
    return TimeVaryingSystem(lambda t: 6 * t * math.sin(t) - 2 * t)


def fading_decay() -> TimeVaryingSystem:
    """Return x' = -x/(1 + t) of section 3.4: uniformly stable for t ≥ 0, but a later start decays more slowly."""
    return TimeVaryingSystem(lambda t: -1 / (1 + t))


def growing_shear(decay: float = 1) -> TimeVaryingSystem:
    """Return A(t) = [-a t; 0 -a], with a = `decay`: 1 in section 3.4, and 2 in section 3.5.

    It is asymptotically stable, but not uniformly stable: a later start peaks higher.
    """
    a = as_positive(decay, "decay")
    return TimeVaryingSystem(lambda t: [[-a, t], [0, -a]])


def damped_rotation(alpha: Function = lambda t: t) -> TimeVaryingSystem:
    """Return A(t) = [-1 α(t); -α(t) -1] of section 3.5. Whatever α is, ‖Φ(t; t0)‖ = e^(-(t - t0))."""
    as_function(alpha, "alpha", "t")
    return TimeVaryingSystem(lambda t: [[-1, alpha(t)], [-alpha(t), -1]])


def markus_yamabe(a: float = 1.5) -> TimeVaryingSystem:
    """Return Markus and Yamabe's A(t) = [-1 + a cos²t, 1 - a sin t cos t; -1 - a sin t cos t, -1 + a sin²t].

    At every t its eigenvalues are the roots of s² + (2 - a)s + (2 - a), which are stable for a < 2.
    Yet e^((a - 1)t)[cos t; -sin t] is a solution, so the system is unstable for a > 1.
    """
    a = as_matrix(a, "a", 1, 1).item()

    def A(t: float) -> list[list[float]]:
        c, s = math.cos(t), math.sin(t)
        return [[-1 + a * c * c, 1 - a * s * c], [-1 - a * s * c, -1 + a * s * s]]

    return TimeVaryingSystem(A)


def placement_example() -> StateSpace:
    """Return the unstable third-order plant of section 5.1: (2s + 1)/(s³ + s² - 1)."""
    A = [[1 / 3, 1 / 3, -2 / 3], [1 / 3, -2 / 3, 1 / 3], [-2 / 3, -5 / 3, -2 / 3]]
    return StateSpace(A, [1 / 3, 1 / 3, 1 / 3], [1, 1, -2])


def flexible_structure() -> StateSpace:
    """Return the lightly damped structure of section 4.9: the sum of four modes kω²/(s² + 2ζωs + ω²)."""
    first, *rest = (realize(TransferFunction(k * w**2, [1, 2 * zeta * w, w**2])) for w, zeta, k in FLEXIBLE_MODES)
    return sum(rest, first)
