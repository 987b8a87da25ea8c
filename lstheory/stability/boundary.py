"""Which modes lie inside, on and outside the stability boundary, and the Jordan blocks of those on it.

Rounding scatters a k-fold eigenvalue over the k-th root of the precision, so its distance is no guide. A mode is on
the boundary if zI - A is singular, to rounding, all the way there. No other mode's Jordan structure is looked at.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import eig, rsf2csf, schur
from scipy.linalg.lapack import zgecon, ztrsen

from ..arrays import Array, size_of
from ..linalg.graded_modes import graded_modes
from ..linalg.repeated import BACKWARD_ERROR, jordan_chains
from ..linalg.spectrum import margins
from ..linalg.state_units import loop_groups
from ..tolerances import ROUNDING

LARGEST_ERROR = 1e-7
"""A mode that is known less well than this, beside the size of A, is not declared to be on the boundary."""

ALONG_THE_WAY = (0.0, 0.031, 0.43, 0.79)
"""Where a path is sampled. The shares are odd ones, so that other eigenvalues do not happen to sit there."""


class BoundaryMode(NamedTuple):
    """A real mode on the boundary, or the upper one of a pair. `blocks` is None if rounding hides their sizes."""

    value: complex
    multiplicity: int
    blocks: tuple[int, ...] | None


@dataclass
class SortedModes:
    """The modes `inside`, `outside` and on the `boundary`, and clusters that may or may not reach it."""

    inside: list[complex] = field(default_factory=list)
    outside: list[complex] = field(default_factory=list)
    boundary: list[BoundaryMode] = field(default_factory=list)
    doubtful: list[complex] = field(default_factory=list)


class _Cluster(NamedTuple):
    """Computed copies of one mode: their places in the Schur form, and their mean with its error."""

    places: Array
    mean: complex
    error: float


def sort_modes(A: Array, discrete: bool) -> SortedModes:
    """Sort the eigenvalues of a well scaled A. Each group of states is judged beside its own size."""
    T, parts = _schur_by_parts(A)
    found, on_boundary = SortedModes(), []
    for part in parts:
        clusters, clear = _clusters(T[part, part], discrete)
        found.inside += list(clear[margins(clear, discrete) > 0])
        found.outside += list(clear[margins(clear, discrete) < 0])
        for places, mean, error in clusters:
            inside = margins(np.array(mean), discrete)
            if abs(inside) <= error <= LARGEST_ERROR * size_of(T[part, part]):
                on_boundary.append(_Cluster(places + part.start, _nearest(mean, discrete), error))
            elif inside < -error:  # if the mean is outside, then so is one of the copies
                found.outside += copies(mean, len(places))
            else:
                found.doubtful += copies(mean, len(places))
    for places, value, _ in _joined(on_boundary, discrete):
        # The states before the first copy and after the last have no say in the chains.
        holding = [part for part in parts if ((part.start <= places) & (places < part.stop)).any()]
        span = slice(holding[0].start, holding[-1].stop)
        found.boundary.append(BoundaryMode(value, len(places), _block_sizes(T[span, span], places - span.start)))
    return found if discrete or not (found.boundary or found.doubtful) else _slow_modes_settled(A) or found


def _slow_modes_settled(A: Array) -> SortedModes | None:
    """Sort the modes of a graded A, if its entries keep each one clear of the axis, however slow it is."""
    graded = graded_modes(A, np.linalg.eigvals(A))
    if graded is None or (np.abs(graded[0].real) <= graded[1]).any():
        return None
    return SortedModes(list(graded[0][graded[0].real < 0]), list(graded[0][graded[0].real > 0]))


def copies(value: complex, multiplicity: int) -> list[complex]:
    """List a mode as often as it repeats, with its conjugate if it has one."""
    return ([value.conjugate(), value] if value.imag else [value]) * multiplicity


def _schur_by_parts(A: Array) -> tuple[Array, list[slice]]:
    """Return a complex Schur form that keeps apart the groups of states with no loop between them, and the groups."""
    if not len(A):
        return A.astype(complex), []
    groups = loop_groups(A)
    order = np.concatenate(groups)
    A = A[np.ix_(order, order)]
    parts = [slice(*ends) for ends in pairwise(accumulate(map(len, groups), initial=0))]
    T = A.astype(complex)
    for part in parts:
        if part.stop - part.start > 1:
            S, Z = rsf2csf(*schur(A[part, part], check_finite=False), check_finite=False)
            T[part] = Z.conj().T @ T[part]
            T[:, part] = T[:, part] @ Z
            T[part, part] = np.triu(S)
    return T, parts


def _nearest(value: complex, discrete: bool) -> complex:
    """Return the nearest point of the boundary."""
    return complex(value / abs(value) if value else 1) if discrete else complex(0.0, value.imag)


def _position(value: complex, discrete: bool) -> float:
    """Return the distance along the boundary from its real point, the same for both of a pair."""
    return abs(float(np.angle(value)) if discrete else value.imag)


def _clusters(T: Array, discrete: bool) -> tuple[list[_Cluster], Array]:
    """Group the eigenvalues that rounding could put on the boundary. Also return those that are clear of it."""
    scale, values = size_of(T), T.diagonal()
    if not scale and not discrete:  # an exact zero has no error
        return [_Cluster(np.zeros(1, int), 0j, 0.0)], values[:0]
    scale = scale or 1.0
    error = ROUNDING * scale
    computed, left, right = eig(T / scale, left=True, check_finite=False)
    alignments = np.abs((left.conj() * right).sum(axis=0))[np.abs(values[:, None] / scale - computed).argmin(axis=1)]

    def linked(i: int, start: complex, end: complex) -> bool:
        """Tell whether rounding could move the eigenvalue i between two points. Mostly its condition settles that."""
        if abs(end - start) <= error or abs(end - start) * alignments[i] > len(T) * error:
            return abs(end - start) <= error
        shifted = ((T - (start + share * (end - start)) * np.eye(len(T))) / scale for share in ALONG_THE_WAY)
        return all(zgecon(M, 1.0)[0] <= ROUNDING for M in shifted)

    points = [_nearest(value, discrete) for value in values]
    upper = [complex(z.real, abs(z.imag)) for z in points]
    near = [i for i, value in enumerate(values) if linked(i, points[i], value)]
    groups: list[list[int]] = []
    for i in sorted(near, key=lambda i: _position(points[i], discrete)):
        if groups and linked(min(i, last := groups[-1][-1], key=lambda k: alignments[k]), upper[last], upper[i]):
            groups[-1].append(i)
        else:
            groups.append([i])
    clusters = []
    for group in groups:
        i = min(group, key=lambda k: upper[k].imag)
        real = linked(i, _nearest(complex(upper[i].real), discrete), upper[i])
        places = np.array(group if real else [k for k in group if values[k].imag > 0], dtype=int)
        if places.size:
            mean = values[places].mean()
            alignment = alignments[places[0]] if len(places) == 1 else _split_off(T, places)[1]
            clusters.append(_Cluster(places, complex(mean.real if real else mean), error / max(alignment, ROUNDING)))
    return clusters, np.delete(values, near)


def _split_off(T: Array, places: Array) -> tuple[Array, float]:
    """Return T on the invariant subspace of some eigenvalues, and the reciprocal of their mean's condition number."""
    chosen, k = np.isin(np.arange(len(T)), places), len(places)
    S, *_, alignment, _, _ = ztrsen(chosen, T, T, job="E", wantq=0, lwork=len(T) ** 2)
    return S[:k, :k], float(alignment)


def _joined(clusters: list[_Cluster], discrete: bool) -> Iterator[_Cluster]:
    """Join the clusters, from different groups of states, that are one mode."""
    waiting = sorted(clusters, key=lambda cluster: _position(cluster.mean, discrete))
    while waiting:
        places, mean, error = waiting.pop(0)
        while waiting and abs(waiting[0].mean - mean) <= error + waiting[0].error:
            places = np.concatenate([places, waiting.pop(0).places])
        yield _Cluster(places, mean, error)


def _block_sizes(T: Array, places: Array) -> tuple[int, ...] | None:
    if len(places) == 1:
        return (1,)
    M, alignment = _split_off(T / (size_of(T) or 1.0), places)
    identity = np.eye(len(M))
    for error in (BACKWARD_ERROR, ROUNDING):
        if chains := jordan_chains(identity, M - M.diagonal().mean() * identity, error / max(alignment, ROUNDING)):
            return tuple(chain.shape[1] for chain in chains)
    return None
