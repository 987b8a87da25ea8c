"""A phase without jumps. The values give it up to whole turns, and the poles and zeros count the turns."""

import numpy as np

from ..arrays import Array
from ..models.roots import channel_roots, leading_gain
from ..models.state_space import StateSpace
from ..models.transfer import TransferFunction
from ..tolerances import ROUNDING

AT_A_ZERO = 1e-9
"""A frequency this close to a zero on the boundary is at it, where the value has no angle of its own."""


def unwrapped_phase(omega: Array, values: Array) -> Array:
    """Return radians that start in [-π, π) at the lowest frequency, and take the shorter way to each next one."""
    order, angles = np.argsort(omega), np.angle(values)
    angles[angles == np.pi] = -np.pi
    angles[order] = np.unwrap(angles[order], axis=0)
    return angles


def channel_phase(G: StateSpace | TransferFunction, omega: Array, values: Array) -> Array:
    """Return the angles of one channel's `values` in radians, on the branch that is continuous from ω = 0⁺."""
    found = channel_roots(G)
    if found is None:
        return np.full(len(omega), np.nan)
    zeros, poles = (roots.settled(G.dt is not None) for roots in found)
    points = 1j * omega if G.dt is None else np.exp(1j * omega * G.dt)
    reach = AT_A_ZERO * np.abs(omega) * (G.dt or 1.0)
    at_zero = (np.abs(points[:, None] - zeros) <= reach[:, None]).any(axis=1) | (values == 0)
    # There the phase is its limit from below, or from above at ω = 0.
    approach = np.where(omega == 0, 1e-100, omega * (1 - 2 * AT_A_ZERO * at_zero))
    guide = _turning(zeros, approach, G.dt) - _turning(poles, approach, G.dt)
    guide -= np.pi * _gain_is_negative(G, zeros, poles)
    angles = np.angle(values)
    return np.where(at_zero, guide, angles + 2 * np.pi * np.round((guide - angles) / (2 * np.pi)))


def _turning(roots: Array, omega: Array, dt: float | None) -> Array:
    """Add up the angles of the factors s - r, each real factor or pair taken as positive at low frequency.

    A root on the boundary counts as just inside it.
    """
    if dt is None:
        sides = np.where(roots.real > 0, -1, 1)
        return np.arctan2(omega[:, None] - roots.imag, np.abs(roots.real)) @ sides
    theta, inside = omega[:, None] * dt, np.abs(roots) <= 1 + ROUNDING
    # Each argument has a positive real part, so no angle meets the cut.
    within = theta + np.angle(1 - roots[inside] * np.exp(-1j * theta))
    return within.sum(axis=1) + np.angle(1 - np.exp(1j * theta) / roots[~inside]).sum(axis=1)


def _gain_is_negative(G: StateSpace | TransferFunction, zeros: Array, poles: Array) -> bool:
    """Tell the sign at low frequency: that at high frequency, flipped by each real root beyond s = 0 or z = 1."""
    roots = np.concatenate([zeros, poles])
    flips = int(((roots.imag == 0) & (roots.real > (G.dt is not None))).sum())
    return (leading_gain(G, len(poles) - len(zeros)) < 0) != (flips % 2 == 1)
