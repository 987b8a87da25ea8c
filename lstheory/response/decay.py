"""Following the free motion of a stable system to its end, in steps that lengthen as the fast modes die."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import expm
from scipy.linalg.lapack import dtrtrs, ztrexc

from ..arrays import Array
from ..errors import LinearSystemError
from ..linalg.scaling import balancing, rescaled
from ..linalg.schur import real_schur
from ..linalg.spectrum import margins
from .bernstein import NODES, through

PIECE = 2.0
"""Over PIECE/|λ| seconds, one polynomial piece follows the mode λ to about 1e-13."""

BATCHES = (16, 4096)
"""The fewest and the most pieces, or samples, that are taken at once."""


def slowest_first(A: Array, B: Array, C: Array, discrete: bool) -> tuple[Array, Array, Array]:
    """Return a triangular realization in which no mode drives one that decays faster, so each can die in its turn."""
    d = balancing(A)
    A, B, C = rescaled(A, d), B / d[:, None], C * d
    # With the large entries first, the Schur form keeps a stiff system's slow modes.
    order = np.argsort(-(np.abs(A) + np.abs(A.T)).sum(axis=0), kind="stable")
    form = real_schur(A[np.ix_(order, order)])
    T, U = form.triangular()
    Z = U.apply(form.Z.T).T
    for k in range(len(A) - 1):
        slowest = k + int(margins(T.diagonal()[k:], discrete).argmin())
        T, Z, _ = ztrexc(T, Z, slowest + 1, k + 1)
    if margins(T[0, 0], discrete) <= 0:
        raise LinearSystemError("The slowest decay is lost in rounding beside the size of A. Rescale the states.")
    return T, Z.conj().T @ B[order], C[:, order] @ Z


class Decay(NamedTuple):
    """The signal c·x, where x moves freely under the triangular T."""

    T: Array
    x: Array
    c: Array
    discrete: bool

    @property
    def piece_length(self) -> float:
        """The time, or the one step, that a piece can span."""
        return 1.0 if self.discrete else PIECE / float(np.abs(self.T.diagonal()).max())

    def keeping(self, alive: Array) -> "Decay":
        """Drop the other states."""
        return Decay(self.T[np.ix_(alive, alive)], self.x[alive], self.c[alive], self.discrete)

    def after(self, time: float) -> "Decay":
        """Leap ahead by a time, or by a whole number of steps."""
        flow = np.linalg.matrix_power(self.T, int(time)) if self.discrete else expm(self.T * time)
        return self._replace(x=flow @ self.x)

    def pieces(self, length: float, count: int) -> tuple[Array, "Decay"]:
        """Return the next `count` pieces, which is a power of two, and what follows them."""
        if self.discrete:
            states = _orbit(self.T, self.x, count)
            return (states[:-1] @ self.c).real[:, None], self._replace(x=states[-1])
        flows = expm(self.T * (length * NODES)[:, None, None])
        states = _orbit(flows[-1], self.x, count)
        return through((states[:-1] @ (self.c @ flows).T).real), self._replace(x=states[-1])

    def areas_to_come(self) -> Array:
        """Bound the area that will yet pass through each state, by a system in which nothing turns or cancels."""
        decay = margins(self.T.diagonal(), self.discrete)
        M = -np.abs(self.T)
        np.fill_diagonal(M, decay)
        held, seen = dtrtrs(M, np.abs(self.x))[0], dtrtrs(M, np.abs(self.c), trans=1)[0]
        with np.errstate(over="ignore", invalid="ignore"):
            return np.fmin(held * decay * seen, np.inf)  # NaN becomes inf

    def heights_to_come(self) -> Array:
        """Bound in the same way how far each state can yet move the signal."""
        return self._replace(x=self.x * margins(self.T.diagonal(), self.discrete)).areas_to_come()


def _orbit(step: Array, x: Array, count: int) -> Array:
    """Return x and its next `count` images as rows, for a count that is a power of two."""
    states = x[None]
    while len(states) < count:
        states, step = np.concatenate([states, states @ step.T]), step @ step
    return np.vstack([states, step @ x])
