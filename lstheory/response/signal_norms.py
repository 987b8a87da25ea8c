"""The L1, L2 and L∞ norms of a sampled signal."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_numbers
from ..display import Result, Row, counted
from ..errors import LinearSystemError
from ..tolerances import EPS
from .signals import as_times


@dataclass(frozen=True, eq=False, repr=False)
class SignalNorms(Result):
    """Three sizes of a signal: its area `l1`, the root of its energy `l2`, and its peak `linf`."""

    l1: float
    l2: float
    linf: float

    def _heading(self) -> str:
        return "Signal norms"

    def _rows(self) -> list[Row]:
        return [Row("L1", self.l1), Row("L2", self.l2), Row("L∞", self.linf)]


def signal_norms(t: MatrixLike, x: MatrixLike, discrete: bool = False) -> SignalNorms:
    """Return ∫|x| dt, √∫|x|² dt and the largest |xᵢ(t)|, for a signal x with a row for each instant.

    |x| is the Euclidean length. L∞ takes the largest component instead, as the notes do, which is the
    convention under which `l1_norm` is the induced gain. The signal runs straight between samples and is
    zero outside them, and for such a signal the integrals are exact. If `discrete`, they are plain sums.

    >>> signal_norms([0, 3], [1, -1])
    Signal norms
      L1 = 1.5
      L2 = 1
      L∞ = 1
    """
    times = as_times(t, None)
    samples = as_samples(x, "x", len(times))
    if len(times) < 2 and not discrete:
        raise LinearSystemError("An integral needs at least 2 instants. For a sequence, pass discrete=True.")
    peak = float(np.abs(samples).max(initial=0.0))
    samples /= peak or 1.0  # so that no square overflows
    if discrete:
        area, energy = np.linalg.norm(samples, axis=1).sum(), (samples**2).sum()
    else:
        steps, a, b = np.diff(times), samples[:-1], samples[1:]
        area, energy = steps @ _mean_lengths(a, b), steps @ (a * a + a * b + b * b).sum(axis=1) / 3
    return SignalNorms(peak * float(area), peak * float(np.sqrt(energy)), peak)


def as_samples(value: MatrixLike, name: str, count: int | None = None) -> Array:
    """Return a signal shaped (time, component), with `count` instants if that is given."""
    samples = as_numbers(value, name)
    if samples.ndim not in (1, 2) or count not in (None, len(samples)):
        instants = "each instant" if count is None else f"each of {counted(count, 'instant')}"
        raise LinearSystemError(
            f"{name} must have a row for {instants} and a column for each component, but its shape is {samples.shape}."
        )
    return samples[:, None] if samples.ndim == 1 else samples


def _mean_lengths(a: Array, b: Array) -> Array:
    """Average the distance from the origin along each segment from a[k] to b[k].

    The usual antiderivative cancels on a short segment. In elliptic coordinates e and q, with the ends
    as foci, it does not.
    """
    first, last, chord = (np.linalg.norm(v, axis=1) for v in (a, b, b - a))
    tiny = np.finfo(float).tiny
    e = np.clip(chord / np.maximum(first + last, tiny), EPS, 1 - EPS)
    q = np.clip((last - first) / np.maximum(chord, tiny), -1, 1)
    return (first + last) / 4 * (1 + q**2 + (1 - q**2) * (1 - e**2) * np.arctanh(e) / e)
