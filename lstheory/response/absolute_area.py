"""The integral, or the sum, of the absolute value of a decaying impulse response."""

from functools import cache
from math import comb

import numpy as np
from scipy.linalg import expm, rsf2csf, schur, solve_triangular
from scipy.linalg.lapack import ztrexc

from ..arrays import Array
from ..display import modes
from ..errors import LinearSystemError
from ..linalg.scaling import balancing, rescaled
from ..linalg.spectrum import margins
from ..tolerances import ROUNDING

NEGLIGIBLE_AREA = 1e-11
"""A mode is dropped once all that it can still add is this small beside the area so far."""

PIECE, DEGREE = 2.0, 12
"""Over PIECE/|λ| seconds, a polynomial of this degree follows the mode λ to about 1e-13."""

HALVINGS = 18
"""How often a piece is halved around a sign change. The area left in doubt falls fourfold each time."""

MOST_PIECES, MOST_SAMPLES = 2_000_000, 100_000_000
"""The work, of several seconds, past which a continuous or a discrete response is refused."""

BATCHES = (16, 4096)
"""The fewest and the most pieces, or samples, that are taken at once."""


def absolute_areas(A: Array, B: Array, C: Array, discrete: bool) -> Array:
    """Return ∫|Ce^(At)B| dt over t ≥ 0, or Σ|CAᵏB| over k ≥ 0, entry by entry. A is stable."""
    areas = np.zeros((len(C), B.shape[1]))
    if len(A):
        A, B, C = _graded(A, B, C)
        T, Z = _slowest_first(A, discrete)
        for i, j in np.ndindex(areas.shape):
            areas[i, j] = _area(T, Z.conj().T @ B[:, j], C[i] @ Z, discrete)
    return areas


def _graded(A: Array, B: Array, C: Array) -> tuple[Array, Array, Array]:
    """Balance A and put its large entries first, so that the Schur form keeps a stiff system's slow modes."""
    d = balancing(A)
    A, B, C = rescaled(A, d), B / d[:, None], C * d
    order = np.argsort(-(np.abs(A) + np.abs(A.T)).sum(axis=0), kind="stable")
    return A[np.ix_(order, order)], B[order], C[:, order]


def _slowest_first(A: Array, discrete: bool) -> tuple[Array, Array]:
    """Return a triangular Schur form in which no mode drives one that decays faster, so each can die in its turn."""
    T, Z = rsf2csf(*schur(A, check_finite=False), check_finite=False)
    for k in range(len(A) - 1):
        slowest = k + int(margins(T.diagonal()[k:], discrete).argmin())
        T, Z, _ = ztrexc(T, Z, slowest + 1, k + 1)
    if margins(T[0, 0], discrete) <= 0:
        raise LinearSystemError("The slowest decay is lost in rounding beside the size of A. Rescale the states.")
    return T, Z


def _area(T: Array, x: Array, c: Array, discrete: bool) -> float:
    """Follow the state x until it has died, in steps that lengthen as the fast modes drop out."""
    area, work, count = 0.0, 0, BATCHES[0]
    while True:
        alive = _still_to_come(T, x, c, discrete) > NEGLIGIBLE_AREA * area + np.finfo(float).tiny
        if not alive.all():
            T, x, c, count = T[np.ix_(alive, alive)], x[alive], c[alive], BATCHES[0]
        values = T.diagonal()
        if not len(T):
            return area
        if discrete and len(T) == 1 and not values[0].imag:
            return area + float(abs((c @ x).real) / (1 - abs(values[0])))
        if not discrete and _is_ringing_pair(values):
            # Each half period repeats the one before, scaled, so the rest is a geometric series.
            half_period = np.pi / abs(values[0].imag)
            first = _advance(T, x, c, half_period / 4, 4)[0]
            return area + first / -float(np.expm1(values.real.mean() * half_period))
        if work > (MOST_SAMPLES if discrete else MOST_PIECES):
            raise LinearSystemError(
                f"The L1 norm is finite, but the modes at {modes(values, 9)} decay too slowly for their impulse "
                "response to be followed to its end. Add damping, or use `hinf_norm`, which is a lower bound "
                "for one input and one output."
            )
        if discrete:
            states = _orbit(T, x, count)
            part, x = float(np.abs((states[:-1] @ c).real).sum()), states[-1]
        else:
            part, x = _advance(T, x, c, PIECE / np.abs(values).max(), count)
        area, work, count = area + part, work + count, min(2 * count, BATCHES[1])


def _still_to_come(T: Array, x: Array, c: Array, discrete: bool) -> Array:
    """Bound the area that will yet pass through each state, by a system in which nothing turns or cancels."""
    decay = margins(T.diagonal(), discrete)
    M = np.diag(decay) - np.abs(np.triu(T, 1))
    held = solve_triangular(M, np.abs(x), check_finite=False)
    seen = solve_triangular(M, np.abs(c), trans="T", check_finite=False)
    return held * decay * seen


def _is_ringing_pair(values: Array) -> bool:
    if len(values) != 2:
        return False
    first, second = values
    return bool(abs(first.imag) > -first.real and abs(first - second.conj()) <= ROUNDING * abs(first))


def _orbit(step: Array, x: Array, count: int) -> Array:
    """Return x and its next `count` images as rows, for a count that is a power of two."""
    states = x[None]
    while len(states) < count:
        states, step = np.vstack([states, states @ step.T]), step @ step
    return np.vstack([states, step @ x])


def _advance(T: Array, x: Array, c: Array, h: float, count: int) -> tuple[float, Array]:
    """Return the area over `count` pieces of length h, and the state after them."""
    nodes, to_bernstein, _ = _bernstein()
    flows = expm(T * (h * nodes)[:, None, None])
    states = _orbit(flows[-1], x, count)
    samples = (states[:-1] @ (c @ flows).T).real
    return h * _polynomial_area(samples @ to_bernstein), states[-1]


def _polynomial_area(pieces: Array) -> float:
    """Sum ∫|p| over [0, 1] for polynomials given by rows of Bernstein coefficients.

    A polynomial lies between its least and its greatest coefficient, and its mean is theirs. So a piece
    whose coefficients share a sign is done, any other is halved, and no sign change can slip through.
    """
    area, width, halves = 0.0, 1.0, _bernstein()[2]
    for _ in range(HALVINGS):
        mixed = (pieces.min(axis=1) < 0) & (pieces.max(axis=1) > 0)
        area += width * np.abs(pieces[~mixed].sum(axis=1)).sum()
        pieces, width = (pieces[mixed] @ halves).reshape(-1, DEGREE + 1), width / 2
    return float(area + width * np.abs(pieces.sum(axis=1)).sum()) / (DEGREE + 1)


@cache
def _bernstein() -> tuple[Array, Array, Array]:
    """Return Chebyshev nodes on [0, 1], the map from values there to coefficients, and that to both halves'."""
    k = np.arange(DEGREE + 1)
    nodes = (1 - np.cos(np.pi * k / DEGREE)) / 2
    pascal = np.array([[comb(i, j) for i in k] for j in k], dtype=float)
    basis = pascal[:, -1:] * nodes ** k[:, None] * (1 - nodes) ** k[::-1, None]
    left = pascal / 2.0**k
    return nodes, np.linalg.inv(basis), np.hstack([left, left[::-1, ::-1]])
