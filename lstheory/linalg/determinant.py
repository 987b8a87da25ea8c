"""Where det(M - sE) vanishes, judged entry by entry, so that a slow root is not lost beside a fast one.

E is the identity in its first n rows and columns, and 0 elsewhere. M is A for poles, and [A B; C D] for zeros.
"""

from collections.abc import Iterator
from itertools import chain

import numpy as np
from scipy.linalg import lu

from ..arrays import Array
from ..errors import LinearSystemError
from ..tolerances import EPS, POLE_CLUSTER, ROUNDING, STABILITY_MARGIN, rank_tolerance

SAME_DETERMINANT = 1e-10
"""The relative gap between the determinant and the product over its roots, past which the roots are refined."""

STRAY_GAP = 1e10
"""Tiny entries are taken for the remains of a 0 only if all the others are this much larger."""

MOST_SWEEPS = 500


def without_strays(M: Array) -> Array:
    """Zero what an earlier computation left in place of a 0, but not the small end of a graded row of coefficients."""
    sizes = np.abs(M)
    tiny = sizes <= ROUNDING * sizes.max(initial=0.0)
    return np.where(tiny & (STRAY_GAP * sizes <= sizes[~tiny].min(initial=np.inf)), 0.0, M)


def _at(M: Array, n: int, s: complex) -> tuple[complex, float]:
    """Return d/ds of log det(M - sE), and the factor by which the determinant magnifies rounding in its terms."""
    if not len(M):
        return 0.0, 0.0
    shift = np.diag(s * (np.arange(len(M)) < n))
    rows, L, U = lu(M - shift, p_indices=True, check_finite=False)
    try:
        inverse = np.linalg.inv(M - shift)
    except np.linalg.LinAlgError:
        return np.inf, np.inf
    with np.errstate(over="ignore", invalid="ignore"):
        terms = np.maximum(np.abs(M) + np.abs(shift), np.abs(L[rows]) @ np.abs(U))  # elimination rounds too
        sensitivity = float((np.abs(inverse.T) * terms).sum())
    return (-inverse.diagonal()[:n].sum(), sensitivity) if np.isfinite(sensitivity) else (np.inf, np.inf)


def is_eigenvalue(A: Array, s: complex) -> bool:
    """Tell whether rounding in s, and in each entry of A beside its own size, could make sI - A singular."""
    return STABILITY_MARGIN * _at(A, len(A), s)[1] >= 1


def checked_roots(M: Array, n: int, guesses: Array, count: int) -> Array:
    """Return the `count` roots for an M of size about 1: the `guesses` if they fit the determinant, or better ones."""
    roots = _best_roots(M, n, guesses, count)
    tiny = np.abs(roots) <= EPS
    return np.where(tiny, 0, roots) if roots[tiny].any() and ROUNDING * _at(M, n, 0)[1] >= 1 else roots


def _best_roots(M: Array, n: int, guesses: Array, count: int) -> Array:
    if len(guesses) == count:
        for candidate in chain([guesses], _gathered_at_origin(guesses)):
            if _misfit(M, n, candidate, guesses) <= 1:
                return candidate
    far = 2 * np.abs(guesses).max(initial=1.0) * np.exp(1j * np.arange(1, count - len(guesses) + 1))
    roots = in_pairs(_refined(M, n, np.concatenate([guesses, far])))
    # Refining one by one spoils the mean of a repeated root, which the guesses may have had right.
    is_worse = len(guesses) == count and _misfit(M, n, guesses, roots) < _misfit(M, n, roots, guesses)
    return guesses if is_worse else roots


def _gathered_at_origin(roots: Array) -> Iterator[Array]:
    """Yield the roots with the smallest ones put at 0, where they add up to 0 as the copies of a repeated root do."""
    for size in np.unique(np.abs(roots)):
        copies = np.abs(roots) <= size
        if size <= POLE_CLUSTER and abs(roots[copies].sum()) <= rank_tolerance(len(roots)):
            yield np.where(copies, 0, roots)


def _misfit(M: Array, n: int, roots: Array, others: Array) -> float:
    """Return how far det(M - sE)/Π(s - root) is from constant over the roots' decades, beside what is forgiven."""
    sizes = np.abs(np.concatenate([roots, others]))
    points = np.exp(1j) * 10 ** np.unique(np.log10(np.append(sizes[sizes > ROUNDING], 1.0)).round())
    points = np.append(points, 3j * points[-1])
    signs, logs = np.linalg.slogdet(M - points[:, None, None] * np.diag(np.arange(len(M)) < n))
    with np.errstate(all="ignore"):
        gains = np.log(signs) + logs - np.log(points[:, None] - roots).sum(axis=1)
        gaps = np.nan_to_num(np.abs(np.expm1(gains[:, None] - gains)), nan=np.inf)
        if gaps.max() <= SAME_DETERMINANT:
            return float(gaps.max() / SAME_DETERMINANT)
        errors = ROUNDING * np.array([_at(M, n, s)[1] for s in points])
        return float(np.nan_to_num(gaps / (SAME_DETERMINANT + errors[:, None] + errors)).max())


def _refined(M: Array, n: int, roots: Array) -> Array:
    """Take Newton steps in which the roots repel each other, so that no two find the same: Aberth's iteration."""
    roots, live = roots.astype(complex), list(range(len(roots)))
    for sweep in range(MOST_SWEEPS):
        for i in live[:]:
            slope, sensitivity = _at(M, n, roots[i])
            others = np.delete(roots, i)
            is_alone = sweep or (others != roots[i]).all()
            if is_alone and (ROUNDING * sensitivity >= 1 or abs(roots[i]) <= EPS**2):
                live.remove(i)
            elif not sweep:  # off the real axis, and apart, or two real guesses could never become a pair
                roots[i] += 1e-3 * np.exp(1j * (i + 1)) * max(abs(roots[i]), EPS)
            else:
                pull = slope - (1 / (roots[i] - others[others != roots[i]])).sum()
                roots[i] -= 1 / (pull or EPS * (abs(slope) or 1.0))  # a very far root's pull can round to 0
        if not live:
            return roots
    raise LinearSystemError(
        f"Floating point cannot find {len(live)} of the {len(roots)} zeros: the system matrix does not lose rank where "
        "they were computed. Use better-conditioned coordinates, or exact entries and `exact.transfer_function`."
    )


def in_pairs(roots: Array) -> Array:
    """Make each root real, or one of an exactly conjugate pair."""
    left, paired = sorted(roots, key=lambda root: abs(root.imag)), list[complex]()
    while left:
        root = left.pop()
        gaps = np.abs(np.conj(left) - root)
        if gaps.min(initial=np.inf) < abs(root.imag):
            middle = (root + left.pop(int(gaps.argmin())).conjugate()) / 2
            paired += [middle, middle.conjugate()]
        else:
            paired.append(root.real)
    return np.array(paired, complex)
