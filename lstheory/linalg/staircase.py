"""The controllable subspace by orthogonal steps, and the minimal part of a realization.

The staircase form is from P. Van Dooren, IEEE Trans. Automatic Control 26 (1981).
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, size_of, unit_columns
from ..tolerances import RESIDUAL, rank_tolerance
from .distinct import gathered_eigenvalues
from .scaling import balancing, rescaled, scaled_system, state_scaling
from .spectrum import boundary_modes, eigenvalues, in_order, margins, settled_eigenvalues


@dataclass(frozen=True)
class Staircase:
    """Coordinates x = diag(units) Z z in which the first `dimension` states are the controllable ones."""

    A: Array
    B: Array
    Z: Array
    units: Array
    dimension: int

    @property
    def lost_block(self) -> Array:
        """The part of A that the input cannot reach."""
        return self.A[self.dimension :, self.dimension :]

    @property
    def lost_modes(self) -> Array:
        """The eigenvalues of `lost_block`, with those that are rounding error beside A set to 0."""
        values = eigenvalues(self.lost_block)
        return in_order(np.where(np.abs(values) <= rank_tolerance(len(self.A)) * size_of(self.A), 0, values))

    @property
    def gathered_lost_modes(self) -> Array:
        """The `lost_modes`, with the copies of a repeated one, which rounding scatters, made equal again."""
        return gathered_eigenvalues(self.lost_block, size_of(self.A))

    def lost_unstable(self, discrete: bool) -> Array:
        """Return the lost modes that do not decay by more than the staircase's own rounding error."""
        values = self.lost_modes
        return values[margins(values, discrete) <= rank_tolerance(len(self.A)) * size_of(self.A)]

    def lost_on_boundary(self, discrete: bool) -> Array:
        """Return the lost modes that lie on the stability boundary."""
        return boundary_modes(self.lost_block, discrete, size_of(self.A))


def staircase(A: Array, B: Array) -> Staircase:
    """Split off the uncontrollable part of (A, B), whatever the units of the inputs and of time."""
    units = state_scaling(A, B)
    A, B = rescaled(A, units), B / units[:, None]
    Z, dimension = _controllable_first(A, B)
    return Staircase(Z.T @ A @ Z, Z.T @ B, Z, units, dimension)


def _controllable_first(A: Array, B: Array) -> tuple[Array, int]:
    """Return an orthogonal Z whose leading columns span the controllable subspace, and their number."""
    tolerance = rank_tolerance(len(A))
    A, B = A / (size_of(A) or 1.0), unit_columns(B)[0]
    Z, dimension = np.eye(len(A)), len(A)
    while True:
        kept = Z[:, :dimension]
        step, dimension, smallest = _climb(kept.T @ A @ kept, kept.T @ B, tolerance)
        Z[:, : len(step)] = kept @ step
        if _is_clear(smallest, tolerance):
            return Z, dimension
        kept = Z[:, :dimension]
        hidden = _unreached_modes(kept.T @ A @ kept, kept.T @ B, tolerance)
        if not hidden.size:
            return Z, dimension
        Z[:, :dimension] = kept @ np.linalg.qr(hidden, mode="complete")[0][:, ::-1]
        dimension -= hidden.shape[1]


def _is_clear(step_sizes: list[float], tolerance: float) -> bool:
    """Each step magnifies the rounding of those before it, by about its own reciprocal."""
    return float(np.prod(np.minimum(step_sizes, 1.0) / 2)) > tolerance


def _climb(A: Array, B: Array, tolerance: float) -> tuple[Array, int, list[float]]:
    """Add the directions that each power of A newly reaches. Also return the smallest of each step."""
    n = len(A)
    Z, reached, block, smallest = np.eye(n), 0, B, []
    while reached < n and block.size:
        U, sizes, _ = np.linalg.svd(block)
        rank = int((sizes > tolerance).sum())
        if rank == 0:
            break
        smallest.append(float(sizes[rank - 1]))
        Z[:, reached:] = Z[:, reached:] @ U
        reached += rank
        block = Z[:, reached:].T @ (A @ Z[:, reached - rank : reached])
    return Z, reached, smallest


def _unreached_modes(A: Array, B: Array, tolerance: float) -> Array:
    """Return orthonormal W with WᵀB ≈ 0 and WᵀA ≈ ΛWᵀ: what a long staircase lets slip through.

    This is the PBH eigenvector test. W is checked, so that dropping it changes (A, B) by rounding only.
    """
    for directions in _suspects(A, B, tolerance):
        W = np.linalg.qr(directions)[0]
        leak = W.T @ A - (W.T @ A @ W) @ W.T
        if max(np.abs(leak).max(), np.abs(W.T @ B).max()) <= tolerance:
            return W
    return np.zeros((len(A), 0))


def _suspects(A: Array, B: Array, tolerance: float) -> Iterator[Array]:
    """Yield real bases of left eigenvectors that B seems to miss: all at once, then one mode at a time."""
    values, vectors = np.linalg.eig(A.T)
    reach = np.abs(vectors.T @ B).max(axis=1)
    missed = [i for i in np.argsort(reach) if reach[i] <= tolerance and values[i].imag >= 0]
    for group in [missed, *([i] for i in missed)] if missed else []:
        pairs = [i for i in group if values[i].imag > 0]
        yield np.hstack([vectors[:, group].real, vectors[:, pairs].imag])
    # At a repeated eigenvalue, B may reach each computed eigenvector and yet miss a combination of them.
    alike = np.abs(values[:, None] - values) <= tolerance + RESIDUAL * np.abs(values)
    for cluster in np.unique(alike[alike.sum(axis=1) > 1], axis=0):
        mode = values[cluster].mean()
        is_real = abs(mode.imag) <= tolerance
        shifted = A - (mode.real if is_real else mode) * np.eye(len(A))
        w = np.linalg.svd(np.hstack([shifted, B]))[0][:, -1:]
        yield w if is_real else np.hstack([w.real, w.imag])


def minimal_part(A: Array, B: Array, C: Array) -> tuple[Array, Array, Array]:
    """Drop the uncontrollable and the unobservable states. A minimal triple comes back as it is."""
    for scaled in (scaled_system, _scaled_by_coupling):
        a, b, c = full = scaled(A, B, C)
        for _ in ("uncontrollable", "unobservable"):
            Z, dimension = _controllable_first(a, b)
            Z = Z[:, :dimension]
            # An output that sees only dropped states is left with rounding error, which is no signal.
            seen = np.abs(c @ Z).max(axis=1, initial=0.0) > rank_tolerance(len(A)) * unit_columns(c.T)[1]
            a, b, c = (Z.T @ a @ Z).T, (c @ Z).T * seen, (Z.T @ b).T
        if len(a) == len(A):
            break
        if responses_agree(full, (a, b, c)):
            return a, b, c
    return A, B, C


def _scaled_by_coupling(A: Array, B: Array, C: Array) -> tuple[Array, Array, Array]:
    """Balance without the diagonal, so that a state with a tiny B and a huge C is seen to matter."""
    n = len(A)
    joint = np.zeros((n + 1, n + 1))
    joint[:n, :n] = A - np.diag(A.diagonal())
    joint[:n, n], joint[n, :n] = np.abs(B).max(axis=1, initial=0.0), np.abs(C).max(axis=0, initial=0.0)
    d = balancing(joint)[:n]
    return rescaled(A, d), B / d[:, None], C * d


def responses_agree(full: tuple[Array, Array, Array], reduced: tuple[Array, Array, Array]) -> bool:
    """Compare C(sI - A)⁻¹B closely beyond every pole, and roughly in each decade that holds one.

    A slow mode of a stiff system can look hidden beside the fast ones, and yet rule the low frequencies.
    """
    scale = size_of(full[0]) or 1.0
    rates = np.abs(settled_eigenvalues(full[0], discrete=False))
    decades = np.unique(np.round(np.log10(rates[rates > rank_tolerance(len(rates)) * scale])))
    return _agree_at((1 + 1j) * scale, full, reduced, RESIDUAL) and all(
        _agree_at(np.exp(1j) * 10**decade, full, reduced, np.sqrt(RESIDUAL)) for decade in decades
    )


def _agree_at(
    s: complex, full: tuple[Array, Array, Array], reduced: tuple[Array, Array, Array], tolerance: float
) -> bool:
    """Measure the gap between two responses beside the terms that add up to the first."""
    states = [np.linalg.solve(s * np.eye(len(A)) - A, B) for A, B, _ in (full, reduced)]
    gap = np.abs(full[2] @ states[0] - reduced[2] @ states[1])
    return bool(gap.max(initial=0.0) <= tolerance * (np.abs(full[2]) @ np.abs(states[0])).max(initial=0.0))
