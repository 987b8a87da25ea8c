"""The H-infinity and H2 norms of a stable system."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigvals

from ..arrays import Array, blocks, size_of
from ..display import Result, Row
from ..errors import LinearSystemError
from ..linalg.lyapunov import gramian_root
from ..linalg.resolvent import Resolvent
from ..linalg.scaling import scaled_system
from ..linalg.spectrum import balanced_size
from ..models.properties import stable_realization
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..tolerances import EPS, PEAK_GAIN
from .frequency import largest_singular_values

MOST_LEVELS = 100
NEAR_AXIS = 1e-3
"""A generous test for a crossing: a false one costs an evaluation, and a missed one the answer."""

CLIMB_FROM = 20
"""From this many states, climbing to the top of a peak costs less than the Hamiltonians that it saves."""

ZOOMS, ZOOM_POINTS = 7, 17


@dataclass(frozen=True, eq=False, repr=False)
class HinfNorm(Result):
    """The peak gain `value`, and the `frequency` in rad/s at which it is reached. That may be `inf`."""

    value: float
    frequency: float

    def _heading(self) -> str:
        return "H∞ norm"

    def _rows(self) -> list[Row]:
        # A peak is flat, so its place is known to fewer digits than its height.
        return [Row("value", self.value), Row("frequency in rad/s", float(f"{self.frequency:.4g}"))]


@dataclass(frozen=True, eq=False, repr=False)
class H2Norm(Result):
    """The root of the impulse response's energy: the rms output under white noise of unit intensity."""

    value: float

    def _heading(self) -> str:
        return "H2 norm"

    def _rows(self) -> list[Row]:
        return [Row("value", self.value)]


def h2_norm(sys: SystemLike) -> H2Norm:
    """Return √trace(CPCᵀ) for the controllability Gramian P, with DDᵀ added in discrete time.

    >>> h2_norm((-2, 2)).value
    1.0
    """
    G = stable_realization(as_system(sys), "A finite H2 norm")
    if G.D.any() and not G.discrete:
        raise LinearSystemError("The H2 norm is infinite: D is not zero, so an impulse passes straight through.")
    A, B, C = scaled_system(G.A, G.B, G.C)
    return H2Norm(math.hypot(*np.hstack([C @ gramian_root(A, B, G.discrete), G.D]).flat))


def hinf_norm(sys: SystemLike) -> HinfNorm:
    """Return the largest singular value of G over all frequencies, which is the L2-induced gain.

    No grid is involved: a Hamiltonian's imaginary eigenvalues are the frequencies at which the gain
    crosses a level (N. Bruinsma and M. Steinbuch, Systems & Control Letters 14, 1990).

    >>> hinf_norm((-2, 1))
    H∞ norm
      value = 0.5
      frequency in rad/s = 0
    """
    G = as_system(sys)
    axis = None if G.discrete else on_the_axis(G)
    # Poles well inside the boundary settle stability, which saves finding them twice.
    if axis is None or not (axis.poles.real < -np.sqrt(EPS) * max(size_of(axis.A), balanced_size(G.A))).all():
        axis = on_the_axis(stable_realization(G, "A finite H∞ norm"))
    value, frequency = _peak(axis)
    return HinfNorm(value, float(unwarped(np.array(frequency), G.dt)))


def unwarped(frequencies: Array, dt: float | None) -> Array:
    """Turn frequencies of `on_the_axis(G)` into those of G, in rad/s."""
    return frequencies if dt is None else 2 * np.arctan(frequencies) / dt


def on_the_axis(G: StateSpace) -> Resolvent:
    """Return G, or in discrete time put z = (1 + s)/(1 - s), which lays the unit circle on the imaginary axis."""
    if not G.discrete:
        return Resolvent(G.A, G.B, G.C, G.D)
    A, B, C = scaled_system(G.A, G.B, G.C)
    identity = np.eye(len(A))
    inverse = np.linalg.inv(A + identity)
    return Resolvent(inverse @ (A - identity), 2 * inverse @ B, C @ inverse, G.D - C @ inverse @ B)


def _peak(G: Resolvent) -> tuple[float, float]:
    corners = np.abs(G.poles)
    # More distinct points than G has zeros, so that only G = 0 vanishes at them all.
    spread = np.geomspace(corners.min() / 2, corners.max() * 2, len(corners) + 1) if corners.size else corners
    best, frequency = _highest(G, np.concatenate([[0.0], np.abs(G.poles.imag), corners, spread]))
    direct = float(largest_singular_values(G.D[None])[0])
    if direct > best * (1 + PEAK_GAIN):
        best, frequency = direct, np.inf
    if best == 0 or not (G.B.any() and G.C.any()):
        return best, frequency
    for _ in range(MOST_LEVELS):
        crossings = possible_crossings(G, hamiltonian_eigenvalues(G, best * (1 + PEAK_GAIN), direct))
        low, high = crossings[:-1], crossings[1:]
        value, at = _highest(G, np.concatenate([(low + high) / 2, np.sqrt(low * high), [0.0]]))
        if value <= best * (1 + PEAK_GAIN):
            return best, frequency
        best, frequency = value, at
    raise LinearSystemError("The H∞ norm did not settle: the response is dominated by rounding error.")


def _highest(G: Resolvent, frequencies: Array) -> tuple[float, float]:
    """Return the greatest gain at these frequencies, or for a large system near them, and its place."""
    frequencies, best, place = np.unique(frequencies), -1.0, 0.0
    for _ in range(ZOOMS + 1 if len(G.A) >= CLIMB_FROM else 1):
        gains = largest_singular_values(G(1j * frequencies))
        k = int(gains.argmax())
        if not gains[k] <= best * (1 + PEAK_GAIN / 10):
            best, place = float(gains[k]), float(frequencies[k])
        if gains.min() >= gains[k] * (1 - PEAK_GAIN):
            break
        frequencies = np.linspace(frequencies[max(k - 1, 0)], frequencies[min(k + 1, len(gains) - 1)], ZOOM_POINTS)
    return best, place


def hamiltonian_eigenvalues(G: Resolvent, level: float, direct: float) -> Array:
    """Return the eigenvalues among which jω is when `level` is a singular value of G(jω). `direct` is ‖D‖."""
    n, (p, m) = len(G.A), G.D.shape
    share = np.sqrt(size_of(G.C) / size_of(G.B)) if G.B.any() and G.C.any() else 1.0
    B, C, D = G.B * share / np.sqrt(level), G.C / share / np.sqrt(level), G.D / level
    dynamics = blocks([[G.A, np.zeros((n, n))], [np.zeros((n, n)), -G.A.T]])
    inputs = blocks([[B, np.zeros((n, p))], [np.zeros((n, m)), -C.T]])
    outputs = blocks([[C, np.zeros((p, n))], [np.zeros((m, n)), B.T]])
    constraint = blocks([[D, -np.eye(p)], [-np.eye(m), D.T]])
    if direct < 0.99 * level:
        return np.linalg.eigvals(dynamics - inputs @ np.linalg.solve(constraint, outputs))
    # The constraint may be nearly singular, so keep it in a pencil.
    mass = np.diag([1.0] * (2 * n) + [0.0] * (m + p))
    values = eigvals(blocks([[dynamics, inputs], [outputs, constraint]]), mass)
    return values[np.argsort(np.abs(values))][: min(2 * n, np.isfinite(values).sum())]


def possible_crossings(G: Resolvent, values: Array) -> Array:
    """Return 0 and the frequencies of those of a Hamiltonian's eigenvalues that may be imaginary, sorted."""
    near = np.abs(values.real) <= NEAR_AXIS * np.abs(values) + PEAK_GAIN * size_of(G.A)
    return np.unique(np.concatenate([[0.0], np.abs(values[near].imag)]))
