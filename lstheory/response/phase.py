"""A phase without jumps. The values give it up to whole turns, and the poles and zeros count the turns."""

import numpy as np

from ..arrays import Array, size_of
from ..display import number
from ..errors import LinearSystemError
from ..limits import require_entries
from ..linalg.spectrum import boundary_name
from ..models.roots import channel_roots, leading_gain
from ..models.state_space import StateSpace
from ..models.transfer import TransferFunction
from ..tolerances import ROUNDING
from .probes import Probes
from .sides import COMPUTED, LAST_DIGITS, placed_roots

AT_A_ZERO = 1e-9
"""A frequency this close to a zero on the boundary is at it, where the value has no angle of its own."""

FAINT = 1e-6
"""A value this small beside the terms of CB/s may be all that their cancelling has left."""

MISMATCH = 0.1
"""The gap in radians, between a value's angle and the one that the roots give, past which the value is looked into."""


def unwrapped_phase(omega: Array, values: Array) -> Array:
    """Return radians that start in [-π, π) at the lowest frequency, and take the shorter way to each next one."""
    order, angles = np.argsort(omega), np.angle(values)
    angles[angles == np.pi] = -np.pi
    angles[order] = np.unwrap(angles[order], axis=0)
    return angles


def channel_phase(G: StateSpace | TransferFunction, omega: Array, values: Array) -> tuple[Array, float]:
    """Return the angles of one channel's `values` in radians, on the branch that is continuous from ω = 0⁺.

    They are NaN where the value is rounding error. Also return the least frequency, or inf, of the roots that were
    assumed to be undamped.
    """
    found = channel_roots(G)
    if found is None:
        return np.full(len(omega), np.nan), np.inf
    probes, discrete = Probes(G), G.dt is not None
    zeros, assumed_zeros, unknown_zeros = placed_roots(found[0], probes.numerator, discrete)
    poles, assumed_poles, unknown_poles = placed_roots(found[1], probes.denominator, discrete)
    require_entries(len(omega) * len(poles), "The phase, with a term for each frequency and pole,")
    points = 1j * omega if G.dt is None else np.exp(1j * omega * G.dt)
    reach = AT_A_ZERO * np.abs(omega) * (G.dt or 1.0)
    at_zero = (np.abs(points[:, None] - zeros) <= reach[:, None]).any(axis=1)
    # There the phase is its limit from below, or from above at ω = 0.
    approach = np.where(omega == 0, 1e-250, omega * (1 - 2 * AT_A_ZERO * at_zero))
    guide = _turning(zeros, approach, G.dt) - _turning(poles, approach, G.dt)
    angles, negative = np.angle(values), _gain_is_negative(G, zeros, poles)
    agreement = np.where(at_zero, 1.0, np.cos(guide - np.pi * negative - angles))
    swamped = np.zeros(len(omega), bool)
    if (odd := ~at_zero & ((agreement < np.cos(MISMATCH)) | (values == 0))).any():
        errors = probes.numerator(points[odd])[1] + probes.denominator(points[odd])[1]
        swamped[odd] = COMPUTED * errors >= MISMATCH
        at_zero |= (values == 0) & ~swamped  # it has underflowed
        # In dense coordinates the leading gain can be lost in rounding. The values then contradict its sign.
        if (sound := agreement[~swamped & ~at_zero]).size and (sound < 0).all():
            negative, swamped = not negative, swamped | ~(odd | at_zero)
        elif (sound < 0).any():
            raise _unknown("its computed zeros and poles do not fit its values")
    # Rounding in a realization can bring zeros in from infinity, and values that are all error then agree with them.
    if isinstance(G, StateSpace) and 0 < len(zeros) < len(poles) and not at_zero.all():
        faintest = np.where(at_zero, np.inf, np.abs(values)).argmin()
        cancels = abs(values[faintest] * points[faintest]) <= FAINT * size_of(G.B) * size_of(G.C)
        if cancels and LAST_DIGITS * probes.numerator(points[[faintest]])[1] >= 1:
            swamped |= ~at_zero & (LAST_DIGITS * probes.numerator(points)[1] >= 1)
    for name, clusters in (("zeros", unknown_zeros), ("poles", unknown_poles)):
        for cluster in clusters:
            _require_below(cluster, name, np.abs(omega[~swamped]), G.dt)
    guide -= np.pi * negative
    phase = np.where(at_zero, guide, angles + 2 * np.pi * np.round((guide - angles) / (2 * np.pi)))
    assumed = min((_least_frequency(cluster, G.dt) for cluster in assumed_zeros + assumed_poles), default=np.inf)
    return np.where(swamped, np.nan, phase), assumed


def _least_frequency(roots: Array, dt: float | None) -> float:
    return float(np.abs(roots.imag if dt is None else np.angle(roots) / dt).min())


def _require_below(cluster: Array, name: str, omega: Array, dt: float | None) -> None:
    """Refuse unless all the frequencies lie below roots of unknown side, where that has no effect on the turns."""
    if (omega >= _least_frequency(cluster, dt)).any():
        centre = cluster.mean()
        raise _unknown(
            f"a rounding error in its entries could carry {name} near {number(centre.real + 1j * abs(centre.imag), 3)} "
            f"across {boundary_name(dt is not None)}"
        )


def _unknown(cause: str) -> LinearSystemError:
    return LinearSystemError(
        f"The phase of this model is not known to a whole turn: {cause}. Use `np.angle` of the values, "
        "or a model in which the factors are kept apart, such as a cascade."
    )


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
    gaps = (G.dt is not None) - np.concatenate([zeros, poles])
    flipped = np.cos(np.angle(gaps[gaps != 0]).sum()) < 0  # the angles of a pair cancel
    return bool((leading_gain(G, len(poles) - len(zeros)) < 0) != flipped)
