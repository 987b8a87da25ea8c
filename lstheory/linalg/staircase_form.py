"""A pair (A, B) with its controllable states first, and the modes that are left."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array, size_of
from ..tolerances import rank_tolerance
from .distinct import gathered_eigenvalues
from .spectrum import boundary_modes, eigenvalues, in_order, margins


class LostPart(NamedTuple):
    """Orthonormal `rows` W with WA = MW and WB = 0. M is the `block`, whose `modes` have errors of about `error`."""

    rows: Array
    block: Array
    modes: Array
    error: float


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

    @property
    def lost_parts(self) -> list[LostPart]:
        """What the input cannot reach, in parts that share no mode. The rows are for states in the `units`."""
        error = rank_tolerance(len(self.A)) * size_of(self.A)
        return [LostPart(self.Z[:, self.dimension :].T, self.lost_block, self.gathered_lost_modes, error)]

    def lost_unstable(self, discrete: bool) -> Array:
        """Return the lost modes that do not decay by more than the staircase's own rounding error."""
        values = self.lost_modes
        return values[margins(values, discrete) <= rank_tolerance(len(self.A)) * size_of(self.A)]

    def lost_on_boundary(self, discrete: bool) -> Array:
        """Return the lost modes that lie on the stability boundary."""
        return boundary_modes(self.lost_block, discrete, size_of(self.A))
