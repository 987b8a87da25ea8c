"""The extremes and the crossings of a signal that decays to zero, found without a grid."""

import numpy as np

from ..arrays import Array
from ..display import modes
from ..errors import LinearSystemError
from ..linalg.spectrum import margins
from ..tolerances import EPS, FAST_PATH
from .bernstein import first_reach, highest
from .decay import BATCHES, Decay

UNSEEN = 1e-9
"""An excursion this small, beside the final value, is no overshoot and no undershoot."""

TIE = 1e-12
"""A sample this close to a level is on it, whichever way it was rounded."""

MOST_PIECES, MOST_SAMPLES = 4_000_000, 100_000_000
"""The work, of several seconds, past which a continuous or a discrete response is refused."""


class Landmarks:
    """What the error e = y/y(∞) - 1 of a step response does. Times are in seconds, or in steps.

    `reached` has the first time at which e is at each of the `levels` or above, and `settled` is the last at which
    it leaves ±`band`. `high` is its greatest value, at `high_time`, if above 0, and `low` its least, if below -1.
    """

    def __init__(self, error: Decay, levels: Array, band: float) -> None:
        self.levels, self.band = levels - TIE * error.discrete, band * (1 + TIE)
        self.reached, self.settled = np.full(len(levels), np.inf), 0.0
        self.high, self.high_time, self.low = UNSEEN, np.inf, -1 - UNSEEN
        self._follow(error)
        self.high = self.high if self.high > UNSEEN else 0.0
        self.low = self.low if self.low < -1 - UNSEEN else -1.0

    def _follow(self, rest: Decay) -> None:
        now, work, count, has_leapt = 0.0, 0, BATCHES[0], False
        while True:
            alive = rest.heights_to_come() > EPS * self.band
            if not alive.any():  # from here on e is 0
                self.reached = np.minimum(self.reached, now)
                return
            if not alive.all():
                rest, count = rest.keeping(alive), BATCHES[0]
            length = rest.piece_length
            pieces, rest = rest.pieces(length, count)
            self._note(pieces, now, length)
            now, work, count = now + length * count, work + count, min(2 * count, BATCHES[1])
            envelope = _envelope(rest)
            if envelope <= min(self.high, -self.low) and np.isfinite(self.reached[self.levels < -UNSEEN]).all():
                if envelope <= self.band:
                    return
                if count == BATCHES[1] and not has_leapt:
                    rest, now = self._leap(rest, now)
                    has_leapt = True
            if work > (MOST_SAMPLES if rest.discrete else MOST_PIECES):
                raise LinearSystemError(
                    f"The step response settles, but the modes at {modes(rest.T.diagonal(), 9)} decay too slowly "
                    "for it to be followed to its end. Add damping, or in discrete time sample less often."
                )

    def _note(self, pieces: Array, start: float, length: float) -> None:
        for i in np.flatnonzero(np.isinf(self.reached)):
            self.reached[i] = start + length * first_reach(pieces, self.levels[i])
        high, place = highest(pieces, self.high)
        if high > self.high * (1 + TIE):
            # Of equal samples the first is the peak.
            place = first_reach(pieces, high * (1 - TIE)) if pieces.shape[1] == 1 else place
            self.high, self.high_time = high, start + length * place
        self.low = -highest(-pieces, -self.low)[0]
        from_the_end = min(first_reach(side * pieces[::-1, ::-1], self.band) for side in (1, -1))
        self.settled = max(self.settled, start + length * (len(pieces) - from_the_end))

    def _leap(self, rest: Decay, now: float) -> tuple[Decay, float]:
        """Skip ringing that only the settling time depends on: a leap is safe if e is outside the band after it."""
        length, decay = rest.piece_length, margins(rest.T.diagonal(), rest.discrete).min()
        for power in range(int(np.log2(-np.log(EPS) / (decay * length))), 8, -1):
            later = rest.after(length * 2.0**power)
            pieces = later.pieces(length, 16 * BATCHES[0])[0]
            if max(highest(side * pieces, self.band)[0] for side in (1, -1)) > self.band:
                rest, now = later, now + length * 2.0**power
        return rest, now


def _envelope(rest: Decay) -> float:
    """Bound |e| from now on. The sum of the modes' amplitudes is tight, but only distinct modes have them."""
    bound, V = float(rest.heights_to_come().sum()), np.linalg.eig(rest.T)[1]
    if np.linalg.cond(V, 1).real * EPS < np.sqrt(FAST_PATH):
        return min(bound, float(np.abs((rest.c @ V) * np.linalg.solve(V, rest.x)).sum()))
    return bound
