"""The H-infinity norm by halving a bracket, with every step on show."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..checks import as_matrix, as_positive
from ..display import DIGITS, Result, counted, number
from ..errors import LinearSystemError
from ..linalg.lyapunov import gramian_root
from ..linalg.resolvent import Resolvent
from ..models.properties import stable_realization
from ..models.reading import SystemLike, as_system
from ..response.frequency import largest_singular_values
from ..response.norms import hinf_norm, on_the_axis
from ..tolerances import EPS, PEAK_GAIN
from .bounded_real import hamiltonian_test

FINEST = 100 * PEAK_GAIN
"""The smallest tolerance that the Hamiltonian test is sharp enough for."""


class Iterate(NamedTuple):
    """The `gamma` that was tried, whether its Hamiltonian had `imaginary` eigenvalues, and the bracket after it."""

    gamma: float
    imaginary: bool
    low: float
    high: float


@dataclass(frozen=True, eq=False, repr=False)
class HinfBisection(Result):
    """The bracket `low` ≤ ‖G‖∞ ≤ `high`, and the `iterates` that led to it."""

    low: float
    high: float
    iterates: tuple[Iterate, ...]

    @property
    def value(self) -> float:
        """The middle of the bracket."""
        return (self.low + self.high) / 2

    def _number(self, value: float) -> str:
        """Write enough digits to tell the ends of the bracket apart."""
        narrow = 0 < self.high - self.low < 10 ** (2 - DIGITS) * self.high
        return number(value, 10 if narrow else DIGITS)

    def _heading(self) -> str:
        low, value, high = map(self._number, (self.low, self.value, self.high))
        return f"H∞ norm {value}, between {low} and {high} after {counted(len(self.iterates), 'bisection')}"

    def _table(self) -> list[list[str]]:
        rows = [["step", "γ", "imaginary eigenvalues", "low", "high"]]
        for step, (gamma, imaginary, low, high) in enumerate(self.iterates, 1):
            answer = "yes" if imaginary else "no" if high == gamma else "no, but γ ≤ ‖D‖"
            rows.append([str(step), self._number(gamma), answer, self._number(low), self._number(high)])
        return rows if self.iterates else []

    def __repr__(self) -> str:
        table = self._table()
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        return "\n".join([self._heading(), *("  " + "  ".join(map(str.rjust, row, widths)) for row in table)])

    def _repr_markdown_(self) -> str:
        lines = [f"| {' | '.join(row)} |" for row in self._table()]
        return "\n".join([self._heading(), "", *lines[:1], "|--:" * 5 + "|", *lines[1:]]) if lines else self._heading()


def hinf_bisection(
    sys: SystemLike, low: float | None = None, high: float | None = None, tolerance: float = 1e-3
) -> HinfBisection:
    """Halve a bracket around ‖G‖∞ until high - low ≤ tolerance · low, testing each middle γ as `bounded_real` does.

    Imaginary eigenvalues make γ a lower bound, and their absence an upper one, provided that γ > ‖D‖. By default the
    bracket is max(‖D‖, σ₁) to ‖D‖ + 2Σσᵢ, from the Hankel singular values. In discrete time D stands for G(-1).

    >>> hinf_bisection((-1, 3), low=1, high=4, tolerance=0.3)
    H∞ norm 2.875, between 2.5 and 3.25 after 2 bisections
      step     γ  imaginary eigenvalues  low  high
         1   2.5                    yes  2.5     4
         2  3.25                     no  2.5  3.25
    """
    tolerance = as_positive(tolerance, "tolerance")
    if tolerance < FINEST:
        raise LinearSystemError(
            f"tolerance must be at least {number(FINEST)}, but it is {number(tolerance)}: "
            "closer to the norm, rounding error could decide the test. See `hinf_norm`."
        )
    system = stable_realization(as_system(sys), "A finite H∞ norm")
    G = on_the_axis(system)
    low, high = _bracket(G, low, high)
    if not hinf_norm(system).value:  # no bracket gets narrow beside a norm of 0
        return HinfBisection(0.0, 0.0, ())
    iterates = []
    while high - low > tolerance * low:
        gamma = (low + high) / 2
        below, _, crossings = hamiltonian_test(G, gamma)
        low, high = (low, gamma) if below else (gamma, high)
        iterates.append(Iterate(gamma, bool(crossings.size), low, high))
    return HinfBisection(low, high, tuple(iterates))


def _bracket(G: Resolvent, low: float | None, high: float | None) -> tuple[float, float]:
    """Check the ends that were given, and supply the others."""
    if low is not None:
        low = as_matrix(low, "low", 1, 1).item()
        if low < 0:
            raise LinearSystemError(f"low must not be negative, as no norm is, but it is {number(low)}.")
        if low and hamiltonian_test(G, low).below:
            raise LinearSystemError(
                f"The bracket does not hold the norm: the gain never reaches low = {number(low)}. "
                "Lower it, or leave it out."
            )
    if high is not None:
        high = as_positive(high, "high")
        if not hamiltonian_test(G, high * (1 + 10 * PEAK_GAIN)).below:  # the norm itself is a fair end
            raise LinearSystemError(
                f"The bracket does not hold the norm: the gain exceeds high = {number(high)}. "
                "Raise it, or leave it out."
            )
    if low is None or high is None:
        hankel = np.linalg.svd(gramian_root(G.A.T, G.C.T, False).T @ gramian_root(G.A, G.B, False), compute_uv=False)
        direct = float(largest_singular_values(G.D[None])[0])
        rounding = 1000 * EPS  # either bound can be the norm itself
        low = float(hankel.max(initial=direct)) * (1 - rounding) if low is None else low
        high = (direct + 2 * float(hankel.sum())) * (1 + rounding) if high is None else high
    return min(low, high), high
