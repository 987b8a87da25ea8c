"""Divided differences of a function that can only be called, accurate however close the points are."""

from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..arrays import Array
from ..tolerances import EPS, ROUNDING

Function = Callable[[complex], complex]

TERMS = 32
"""The Taylor terms that are kept. As many again must be negligible."""

CIRCLE = np.exp(1j * np.pi * np.arange(2 * TERMS) / TERMS)
PROBE = np.exp(1j)
"""A point of the circle between the samples, at which a high power cannot pass for a low one."""

CONVERGED = 1e-10
"""How closely a series must match f, beside how much f varies on the circle, for f to count as analytic inside."""

HALVINGS = 60


class Series(NamedTuple):
    """f(centre + radius·w) = Σ terms[k] wᵏ, to within `error`, for |w| ≤ 1, where |f| ≤ `peak`."""

    terms: Array
    error: float
    peak: float


def sample(f: Function, points: Array) -> Array:
    """Call f at each point, with NaN for where it has no value."""
    try:
        with np.errstate(all="ignore"):
            return np.array([complex(f(z)) for z in points.tolist()])
    except (ArithmeticError, ValueError):
        return np.full(len(points), np.nan, dtype=complex)


def taylor_series(f: Function, centre: complex, radius: float, inside: Array) -> Series | None:
    """Expand f by Cauchy's integral on a circle. None means that no series converges there and meets f `inside`."""
    checked = np.append((inside - centre) / radius, PROBE)
    values = sample(f, np.concatenate([centre + radius * CIRCLE, inside, [centre + radius * PROBE]]))
    peak = float(np.abs(values).max())
    if not peak < 1e300:
        return None
    terms = np.fft.fft(values[: len(CIRCLE)]) / len(CIRCLE)
    misses = checked[:, None] ** np.arange(TERMS) @ terms[:TERMS] - values[len(CIRCLE) :]
    error = max(np.abs(terms[TERMS:]).max(), np.abs(misses).max())
    variation = np.abs(terms[1:]).max()
    # The points themselves are rounded, which shows on a circle that is small beside its distance from 0.
    allowed = ROUNDING * peak + (CONVERGED + ROUNDING * abs(centre) / radius) * variation
    return Series(terms[:TERMS], error + EPS * peak, peak) if error <= allowed else None


def newton_terms(coefficients: Array, nodes: Array) -> Array:
    """Return the divided differences of a polynomial, given lowest power first, by repeated division."""
    terms = coefficients.tolist()
    for k, node in enumerate(nodes.tolist()):
        for i in range(len(terms) - 2, k - 1, -1):
            terms[i] += node * terms[i + 1]
    return np.array(terms[: len(nodes)])


def divided_differences(f: Function, nodes: Array, reach: float) -> tuple[Array, Array]:
    """Return f[z₀], f[z₀, z₁], …, and an estimate of each one's error.

    Each comes from two of lower order, divided by the widest gap. Where that loses digits, a Taylor series on a
    circle round the points, of radius up to `reach`, takes over.
    """
    values, gaps = sample(f, nodes), np.abs(nodes[:, None] - nodes)

    @cache
    def difference(chosen: tuple[int, ...]) -> tuple[complex, float]:
        if len(chosen) == 1:
            return values[chosen[0]], EPS * abs(values[chosen[0]])
        i, j = max(combinations(chosen, 2), key=gaps.__getitem__)
        value, error = 0j, np.inf
        if gaps[i, j]:
            (upper, first), (lower, second) = (difference(tuple(k for k in chosen if k != out)) for out in (i, j))
            value, error = (upper - lower) / (nodes[j] - nodes[i]), (first + second) / gaps[i, j]
        if error <= len(chosen) * ROUNDING * abs(value):
            return value, error
        return min((value, error), _from_a_circle(f, nodes[list(chosen)], reach), key=lambda found: found[1])

    with np.errstate(all="ignore"):
        found, errors = zip(*(difference(tuple(range(k + 1))) for k in range(len(nodes))), strict=True)
    return np.array(found), np.array(errors)


def _from_a_circle(f: Function, nodes: Array, reach: float) -> tuple[complex, float]:
    """Shrink the circle while that helps: a large one meets large values of f, and a small one magnifies rounding."""
    centre, order = nodes.mean(), len(nodes) - 1
    spread, best = np.abs(nodes - centre).max(), (0j, np.inf)
    for radius in reach / 2.0 ** np.arange(HALVINGS):
        if radius < max(2 * spread, np.sqrt(EPS) * abs(centre)):
            break
        if series := taylor_series(f, centre, radius, nodes):
            error = series.error / (radius - spread) ** order
            if error >= best[1]:
                break
            best = newton_terms(series.terms, (nodes - centre) / radius)[-1] / radius**order, error
            if error <= ROUNDING * abs(best[0]):
                break
    return best
