"""On which side of the stability boundary each zero or pole lies, since a wrong side costs the phase a whole turn.

Everything is read from the polynomial p whose roots they are. Where rounding in the model's entries, each beside its
own size, could make p vanish, p is swamped. A root's side is in doubt only if a swamped patch joins it to the boundary.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..linalg.spectrum import margins
from ..models.roots import LONE_ROOT, Roots
from ..tolerances import EPS, POLE_CLUSTER, STABILITY_MARGIN

Probe = Callable[[Array], tuple[Array, Array]]
"""Gives p'/p at some points, and the relative change in p there that one rounding of each entry could make."""

LAST_DIGITS = 2
"""A side that this many roundings of each entry could change is not in the model at all."""

COMPUTED = 20
"""The roundings that the entries of a computed model may carry. Roots that they could put on the boundary are on it."""

LIGHTEST_DAMPING = 1e-3
"""Roots are not declared undamped if their damping is known less well than this."""

MANY_ROOTS = 64
"""With more roots than this, only those close to the boundary are probed: each probe is an inversion."""

MOST_NEIGHBOURS = 6
MOST_SWEEPS = 300
ALONG_THE_WAY = np.array([0.29, 0.53, 0.79])
CIRCLE = np.exp(2j * np.pi * (np.arange(64) + 0.5) / 64)


class Placed(NamedTuple):
    """The `roots`, and the clusters of unknown side: those `assumed` to lie on the boundary, and those that cannot."""

    roots: Array
    assumed: list[Array]
    unknown: list[Array]


def placed_roots(roots: Roots, probe: Probe, discrete: bool) -> Placed:
    """Put each root on its own side of the boundary, or on it."""
    values = roots.values.astype(complex)
    plainly_on = np.abs(margins(values, discrete)) <= STABILITY_MARGIN * np.abs(values)
    values[plainly_on] = _nearest(values[plainly_on], discrete)
    waiting = _suspects(values, ~plainly_on, roots, discrete)
    if not waiting:
        return Placed(values, [], [])
    values = _refined(values, np.array(waiting), probe, roots.scale)
    placed, assumed, unknown = values.copy(), [], []
    while waiting:
        first = waiting.pop()
        foot = _nearest(values[first], discrete)
        if foot == values[first] or not _joined(foot, values[first], probe):
            continue
        members = _cluster(values, first, probe)
        waiting = [i for i in waiting if i not in members]
        if (place := _place_on_boundary(values, members, probe, roots.scale, discrete)) is not None:
            placed[members] = place
            assumed.append(placed[members])
            continue
        feet = _nearest(np.append(values[members], values[members].mean()), discrete)
        if (LAST_DIGITS * probe(feet)[1] >= 1).any():
            unknown.append(values[members])
    return Placed(placed, assumed, unknown)


def _nearest(values: Array, discrete: bool) -> Array:
    """Return the nearest points of the boundary."""
    if not discrete:
        return 1j * values.imag
    return np.where(values.imag == 0, np.copysign(1.0, values.real), np.exp(1j * np.angle(values)))


def _suspects(values: Array, among: Array, roots: Roots, discrete: bool) -> list[int]:
    """Return the roots that the error of computing them may have carried over the boundary. The more, the further."""
    distances = np.abs(margins(values, discrete))
    company = (np.abs(values[:, None] - values) <= 100 * distances[:, None]).sum(axis=1)
    reach = np.minimum(LONE_ROOT ** (2 / (company + 1)), POLE_CLUSTER if len(values) > MANY_ROOTS else 1.0)
    close = np.flatnonzero(among & (distances <= reach * roots.scale))
    if not close.size:
        return []
    is_root, feet = cache(roots.is_root), _nearest(values[close], discrete)
    return [int(i) for i, z in zip(close, feet, strict=True) if is_root(complex(z.real, abs(z.imag)))]


def _refined(values: Array, live: Array, probe: Probe, scale: float) -> Array:
    """Move the `live` roots by Aberth's iteration until p is swamped at each, as in a cascade it is not at first."""
    values = values.copy()
    for sweep in range(MOST_SWEEPS):
        slopes, errors = probe(values[live])
        moving = (LAST_DIGITS * errors < 1) & (np.abs(values[live]) > EPS**2 * scale)
        if not (live := live[moving]).size:
            break
        gaps = values[live, None] - values
        steps = 1 / (slopes[moving] - np.divide(1, gaps, out=np.zeros_like(gaps), where=gaps != 0).sum(axis=1))
        # A twist parts equal guesses, and lets two real ones become a pair.
        values[live] -= steps * (np.exp(0.3j * np.cos(live)) if sweep % 8 == 1 else 1)
    return np.where(np.abs(values) <= EPS**2 * scale, 0, values)


def _joined(start: Array, end: Array, probe: Probe) -> bool:
    """Tell whether p is swamped from `start` to the root at `end`."""
    return bool((COMPUTED * probe(np.append(start, start + ALONG_THE_WAY * (end - start)))[1] >= 1).all())


def _cluster(values: Array, first: int, probe: Probe) -> list[int]:
    """Return the roots that share a swamped patch with the `first`."""
    members = [first]
    while len(members) < len(values):
        gaps = np.abs(values[members, None] - values)
        gaps[:, members] = np.inf
        i, j = np.unravel_index(gaps.argmin(), gaps.shape)
        if gaps[i, j] and not _joined(values[members[i]], values[j], probe):
            break
        members.append(int(j))
    return members


def _place_on_boundary(values: Array, members: list[int], probe: Probe, scale: float, discrete: bool) -> complex | None:
    """Return the centre of a cluster if all its roots may lie on the boundary, as their moments about it show."""
    mean = values[members].mean()
    distances = np.abs(values - mean)
    scatter = distances[members].max()
    # A contour needs room, so neighbours that crowd it are taken in, and have to pass the test too.
    widest = abs(mean) if discrete else 2 * scale  # the logarithm has a cut
    radii = np.append(np.sort(distances[(distances > scatter) & (distances < widest)]), widest)
    for inner, outer in zip(np.append(scatter, radii), radii[:MOST_NEIGHBOURS], strict=False):
        offsets = (max(outer / 2, np.sqrt(outer * inner)) if inner else _best_radius(mean, outer, probe)) * CIRCLE
        moments, errors = _moments(values, distances <= inner, mean, offsets, probe, discrete)
        centre = (np.log(mean) if discrete else mean) + moments[0]
        ends = [end for end in ((0, np.pi, -np.pi) if discrete else (0,)) if abs(centre.imag - end) <= errors[0]]
        frequency = ends[0] if ends else centre.imag
        if errors[0] <= max(LIGHTEST_DAMPING * abs(frequency), POLE_CLUSTER * scatter, LONE_ROOT * scale):
            break
    else:
        return None
    # On a vertical line the mean and the third moment are imaginary, and the second is real and not positive.
    misses = [abs(centre.real), max(moments[1].real, abs(moments[1].imag)), abs(moments[2].real)]
    if not (misses <= errors).all():
        return None
    if inner > scatter:
        return complex(_nearest(mean, discrete))
    return (complex(np.cos(frequency)) if ends else complex(np.exp(1j * frequency))) if discrete else 1j * frequency


def _best_radius(centre: complex, room: float, probe: Probe) -> float:
    """Return the contour round a lone root that magnifies error least. Far out, a numerator may be swamped again."""
    radii = room / 2 * 0.1 ** np.arange(6)
    swamping = COMPUTED * probe(centre + radii * np.exp(1j))[1]
    errors = np.where(swamping < 1, radii * swamping, np.inf)
    return float(radii[np.argmax(errors <= 2 * errors.min())])


def _moments(
    values: Array, inside: Array, about: complex, offsets: Array, probe: Probe, discrete: bool
) -> tuple[Array, Array]:
    """Return the mean offset and the next two central moments of the roots within a contour, with their errors.

    However scattered the roots are, these are accurate: they are integrals of p'/p, far from where p is swamped.
    In discrete time they are those of log z, which lays the unit circle on a vertical line.
    """
    points, count = about + offsets, inside.sum()
    slopes, errors = probe(points)
    own, around = (np.log(z / about) if discrete else z - about for z in (values[inside], points))
    # The computed roots' own terms are known exactly, which leaves little to integrate.
    with np.errstate(invalid="ignore"):
        rest = offsets * (slopes - (1 / (points[:, None] - values)).sum(axis=1)) / len(points)
        mean = (own.sum() + around @ rest) / count
        higher = [(((own - mean) ** k).sum() + (around - mean) ** k @ rest) / count for k in (2, 3)]
    bounds = [k * COMPUTED * (np.abs(around) ** k * errors).mean() / count for k in (1, 2, 3)]
    return np.array([mean, *higher]), np.array(bounds)
