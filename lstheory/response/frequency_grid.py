"""Choosing the frequencies that show all of a model's response."""

import numpy as np

from ..arrays import Array
from ..linalg.spectrum import settled_eigenvalues
from ..models.properties import zeros
from ..models.reading import Model
from ..models.roots import channel_roots
from ..models.state_space import StateSpace
from ..models.transfer import TransferFunction
from ..models.transfer_matrix import TransferMatrix
from ..tolerances import EPS

POINTS_PER_DECADE = 60
ACROSS_A_PEAK = np.array([0.0, *(side * 2.0**k for side in (-1, 1) for k in range(-1, 7))])
"""Where a resonance is sampled, in half-widths from its centre."""

MOST_CHANNELS = 16
"""With more channels than this, the notches of single channels are not searched for."""


def channels(G: Model) -> list[StateSpace | TransferFunction]:
    """Return the single channels, by rows."""
    if isinstance(G, TransferFunction):
        return [G]
    if isinstance(G, TransferMatrix):
        return [entry for row in G.entries for entry in row]
    return [G[i, j] for i, j in np.ndindex(G.D.shape)]


def default_frequencies(G: Model, span: tuple[float, float] | None = None) -> Array:
    """Cover the `span`, or the poles and zeros with a decade to spare, with points across each peak or notch."""
    roots = _features(G)
    if G.dt is not None:
        roots = np.log(roots[np.abs(roots) > np.sqrt(EPS)]) / G.dt
    sizes = np.abs(roots)
    roots = roots[sizes > np.sqrt(EPS) * (1 / G.dt if G.dt else np.median(sizes) if sizes.size else 0.0)]
    corners = np.log10(np.abs(roots)) if roots.size else np.zeros(1)
    low, high = np.floor(corners.min() + 1e-9) - 1, np.ceil(corners.max() - 1e-9) + 1
    if G.dt is not None:
        high = np.log10(np.pi / G.dt)
        low = min(low, np.floor(high) - 2)
    if span is not None:
        low, high = np.log10(span[0]), np.log10(span[1]) if G.dt is None else high
    grid = np.logspace(low, high, int(POINTS_PER_DECADE * (high - low)) + 1)
    narrow = roots[np.abs(roots.real) < 0.1 * np.abs(roots.imag)]
    centres, widths = np.abs(narrow.imag), np.abs(narrow.real)
    # An undamped mode has no value at its own frequency, so it is sampled on either side.
    undamped = centres[widths <= np.sqrt(EPS) * centres]
    extra = centres[:, None] + widths[:, None] * ACROSS_A_PEAK
    grid = np.unique(np.concatenate([grid, extra.ravel(), 0.999 * undamped, 1.001 * undamped]))
    clear = (np.abs(grid[:, None] - undamped) > 5e-4 * undamped).all(axis=1)
    return grid[clear & (grid >= 10**low * (1 - 1e-9)) & (grid <= 10**high * (1 + 1e-9))]


def _features(G: Model) -> Array:
    """Return the poles, the zeros of each channel, and those of the whole, where a singular value dips."""
    discrete, parts = G.dt is not None, channels(G)
    if isinstance(G, StateSpace):
        found = [settled_eigenvalues(G.A, discrete)]
        searched = map(channel_roots, parts if len(parts) <= MOST_CHANNELS else [])
        found += [roots[0].settled(discrete) for roots in searched if roots]
    else:
        found = [each.settled(discrete) for roots in map(channel_roots, parts) for each in roots or ()]
    is_proper = all(isinstance(part, StateSpace) or len(part.num) <= len(part.den) for part in parts)
    if len(parts) > 1 and is_proper:
        found.append(zeros(G))
    return np.concatenate([np.zeros(0, dtype=complex), *found])
