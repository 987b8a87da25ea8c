"""The stability of a linear system, with the reason for it."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Array, MatrixLike, size_of, unit_columns
from ..display import Result, Row, modes, the_modes_at
from ..errors import LinearSystemError
from ..linalg.hidden import minimal_part
from ..linalg.scaling import rescaled, scaled_system
from ..linalg.spectrum import boundary_name, in_order, margins
from ..linalg.state_units import answered
from ..models.properties import unstable_poles
from ..models.reading import SystemLike
from ..models.state_space import StateSpace
from ..tolerances import RESIDUAL
from .boundary import BoundaryMode, SortedModes, copies, sort_modes
from .dynamics import as_dynamics, is_bare_matrix

Verdict = Literal["asymptotically stable", "stable", "unstable"]

PLAIN_RANK = 1e-6
"""A singular value, beside the size of A, that is not zero however rounding has scattered a repeated mode."""


@dataclass(frozen=True, eq=False, repr=False)
class StabilityVerdict(Result):
    """The `verdict` on the origin with no input, the `reason` for it, and the eigenvalues of A as `poles`.

    `input_output_stable` tells whether every bounded input gives a bounded output. It is None for a bare A.
    `caveat` is empty unless the verdict depends on whether the tiniest entries of A are meant, or are rounding error.
    """

    verdict: Verdict
    reason: str
    poles: Array
    input_output_stable: bool | None
    caveat: str = ""

    def __bool__(self) -> bool:
        raise LinearSystemError('There are three verdicts, so compare one: `.verdict == "asymptotically stable"`.')

    def _heading(self) -> str:
        heading = f"{self.verdict.capitalize()}. {self.reason} {self.caveat}".rstrip()
        if self.input_output_stable and self.verdict != "asymptotically stable":
            return f"{heading} Yet it is input-output stable: every mode that does not decay is hidden from G."
        if self.input_output_stable is False and self.verdict == "stable":
            return f"{heading} Yet it is not input-output stable: a bounded input can resonate with such a mode."
        return heading

    def _rows(self) -> list[Row]:
        return [Row("poles", modes(self.poles))]


def classify_stability(sys: SystemLike | MatrixLike, discrete: bool = False) -> StabilityVerdict:
    """Decide whether dx/dt = Ax, or x(k+1) = Ax(k), is asymptotically stable, stable or unstable.

    It is asymptotically stable if every mode has Re λ < 0, or |λ| < 1. It is stable if none lies beyond that boundary
    and those on it have Jordan blocks of size 1 only. `sys` may be a bare A, whose time `discrete` tells.

    A mode counts as on the boundary, and two as one, if a rounding error in A could make it so.

    >>> classify_stability([[0, 1], [0, 0]]).reason
    'On the imaginary axis, the mode at 0 has a Jordan block of size 2, so some motion grows like t.'
    """
    G = as_dynamics(sys, discrete)

    def judged(units: Array) -> tuple[SortedModes, Verdict, str]:
        sorted_modes = sort_modes(rescaled(G.A, units), G.discrete)
        return sorted_modes, *_judge(sorted_modes, G.discrete)

    (found, verdict, reason), caveat = answered(G.A, judged, lambda answer: f"the system is {answer[1]}")
    on_boundary = [copy for mode in found.boundary for copy in copies(mode.value, mode.multiplicity)]
    poles = in_order(np.array(found.inside + found.doubtful + on_boundary + found.outside))
    bounded = None if is_bare_matrix(sys) else verdict == "asymptotically stable" or _minimal_part_decays(G, poles)
    return StabilityVerdict(verdict, reason, poles, bounded, caveat)


def _judge(found: SortedModes, discrete: bool) -> tuple[Verdict, str]:
    boundary = boundary_name(discrete)
    if found.outside:
        where = "outside the unit circle" if discrete else "in the open right half-plane"
        return "unstable", f"Some motion grows exponentially, since {the_modes_at(_distinct(found.outside))} {where}."
    if defective := [mode for mode in found.boundary if mode.blocks and mode.blocks[0] > 1]:
        power = max(mode.blocks[0] for mode in defective if mode.blocks) - 1
        growth = ("k" if discrete else "t") + (f" to the power {power}" if power > 1 else "")
        return "unstable", f"On {boundary}, {_blocks_of(defective)}, so some motion grows like {growth}."
    if unclear := found.doubtful + [mode.value for mode in found.boundary if not mode.blocks]:
        raise LinearSystemError(
            f"Floating point cannot decide the stability: the modes near {modes(_distinct(unclear), 3)} are so close "
            f"to each other and to {boundary} that a rounding error in A could change the verdict. "
            "Give the entries as integers or fractions to `exact.jordan_form`."
        )
    if found.boundary:
        return "stable", (
            f"No mode lies beyond {boundary}, and on it {_blocks_of(found.boundary)}, "
            "so every motion is bounded, but not every one decays."
        )
    if not found.inside:
        return "asymptotically stable", "There are no states, so nothing can grow."
    values = in_order(np.array(found.inside))
    inside = margins(values, discrete)
    slowest = values[inside <= inside.min() * (1 + RESIDUAL)][-1:]  # the last bits must not settle a tie
    where = "inside the unit circle" if discrete else "in the open left half-plane"
    named = modes(slowest.real + 1j * np.abs(slowest.imag))
    return "asymptotically stable", f"Every mode lies {where}, and the slowest is at {named}."


def _distinct(values: list[complex]) -> Array:
    ordered = in_order(np.array(values))
    return ordered[np.append(True, ordered[1:] != ordered[:-1])]


def _blocks_of(on_boundary: list[BoundaryMode]) -> str:
    """Name the modes with their Jordan blocks, putting together those whose blocks are alike."""
    alike: dict[tuple[int, ...], list[complex]] = {}
    for value, _, blocks in on_boundary:
        alike.setdefault(blocks or (), []).extend(copies(value, 1))
    phrases = []
    for blocks, values in alike.items():
        named = f"the mode at {modes(values)} has" if len(values) == 1 else f"the modes at {modes(values)} each have"
        sizes = ", ".join(map(str, blocks if len(set(blocks)) > 1 else blocks[:1]))
        count = "a Jordan block" if len(blocks) == 1 else f"{len(blocks)} Jordan blocks"
        phrases.append(f"{named} {count} of size {sizes}")
    return " and ".join(phrases)


def _is_plainly_a_pole(G: StateSpace, mode: complex) -> bool:
    """Tell whether both PBH rank tests pass by a wide margin at a mode."""
    A, B, C = scaled_system(G.A, G.B, G.C)
    shifted = (A - mode * np.eye(len(A))) / (size_of(A) or 1.0)
    tests = (np.hstack([shifted, unit_columns(B)[0]]), np.hstack([shifted.T, unit_columns(C.T)[0]]))
    return all(np.linalg.norm(M, -2) > PLAIN_RANK for M in tests)


def _minimal_part_decays(G: StateSpace, poles: Array) -> bool:
    if _is_plainly_a_pole(G, poles[margins(poles, G.discrete).argmin()]):  # the usual case, and far quicker
        return False
    A = minimal_part(G.A, G.B, G.C)[0]
    return len(A) < G.n_states and not unstable_poles(A, G).size
