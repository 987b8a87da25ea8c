"""A phase without jumps. The values give it up to whole turns, and the poles and zeros count the turns."""

import numpy as np

from ..arrays import Array
from ..display import number
from ..errors import LinearSystemError
from ..limits import require_entries
from ..linalg.spectrum import boundary_name, margins
from ..models.roots import Roots, channel_roots, leading_gain
from ..models.state_space import StateSpace
from ..models.transfer import TransferFunction
from ..tolerances import ROUNDING

AT_A_ZERO = 1e-9
"""A frequency this close to a zero on the boundary is at it, where the value has no angle of its own."""

STRETCHED = 0.5
"""How far from round a cluster of roots must be to be split: 0 is a regular polygon, and 1 a line."""

OFF_CENTRE = 0.1
"""How far from the boundary, beside their scatter, the mean of a root's copies must be to count as off it."""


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
    zeros, poles = (_placed(roots, G.dt is not None) for roots in found)
    require_entries(len(omega) * len(poles), "The phase, with a term for each frequency and pole,")
    points = 1j * omega if G.dt is None else np.exp(1j * omega * G.dt)
    reach = AT_A_ZERO * np.abs(omega) * (G.dt or 1.0)
    at_zero = (np.abs(points[:, None] - zeros) <= reach[:, None]).any(axis=1) | (values == 0)
    # There the phase is its limit from below, or from above at ω = 0.
    approach = np.where(omega == 0, 1e-100, omega * (1 - 2 * AT_A_ZERO * at_zero))
    guide = _turning(zeros, approach, G.dt) - _turning(poles, approach, G.dt)
    angles, negative = np.angle(values), _gain_is_negative(G, zeros, poles)
    # In dense coordinates the leading gain can be lost in rounding. The values then contradict its sign.
    if np.cos(guide - np.pi * negative - angles)[~at_zero].sum() < -0.5 * len(omega):
        negative = not negative
    guide -= np.pi * negative
    return np.where(at_zero, guide, angles + 2 * np.pi * np.round((guide - angles) / (2 * np.pi)))


def _placed(roots: Roots, discrete: bool) -> Array:
    """Return the roots, each on its own side of the boundary or on it, since a wrong side costs a whole turn.

    One copy of a repeated root may be within rounding of the boundary when their mean, which is accurate, is not.
    """
    values, placed = roots.values, roots.settled(discrete)
    reach = 4 * np.abs(placed - values) * (placed.imag != 0)
    near = np.abs(values[:, None] - values) <= np.maximum(reach[:, None], reach)
    near &= np.outer(placed.imag, placed.imag) > 0
    if not (near.sum(axis=1) > 1).any():
        return placed
    for _ in range(len(values).bit_length()):
        near = near @ near
    waiting = [np.flatnonzero(row) for row in np.unique(near, axis=0)]
    while waiting:
        copies = waiting.pop()
        if len(copies) < 2:
            continue
        centre = values[copies].mean()
        offsets = values[copies] - centre
        stretch, scatter = (offsets**2).sum(), np.abs(offsets).max()
        # Rounding spreads one root over a regular polygon. A stretched cluster is several roots.
        if len(copies) > 2 and abs(stretch) > STRETCHED * (np.abs(offsets) ** 2).sum():
            along = (offsets / np.sqrt(stretch)).real
            cut = np.diff(np.sort(along)).argmax() + 1
            waiting += np.split(copies[np.argsort(along)], [cut])
        elif abs(margins(centre, discrete)) > OFF_CENTRE * scatter + AT_A_ZERO * abs(centre):
            if len(copies) > 2 and margins(centre, discrete) < 0 < margins(values[copies], discrete).max():
                raise LinearSystemError(
                    f"The phase is not known to a whole turn: {len(copies)} poles or zeros near {number(centre, 3)} "
                    f"are so close that rounding hides their sides of {boundary_name(discrete)}. Use `np.angle` of "
                    "the values, or a model in which these factors are kept apart, such as a cascade."
                )
            placed[copies] = centre
    return placed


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
