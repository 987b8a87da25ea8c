"""Controllability, observability and the minimal realization, by orthogonal staircase forms."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, leading_signs
from ..display import Result, Row, modes
from ..linalg.staircase import minimal_part, staircase
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace


@dataclass(frozen=True, eq=False, repr=False)
class _Subspace(Result):
    dimension: int
    basis: Array
    lost_modes: Array

    def __bool__(self) -> bool:
        return not self.lost_modes.size

    def _verdict(self, full: str, weaker: str, weaker_holds: bool) -> str:
        if self:
            return f"{full.capitalize()}: dimension {self.dimension} of {self.dimension}"
        rest = f"but {weaker}" if weaker_holds else f"and not {weaker}"
        return f"Not {full}, {rest}: dimension {self.dimension} of {len(self.basis)}"

    def _rows(self) -> list[Row]:
        return [] if self else [Row("lost modes", modes(self.lost_modes))]


@dataclass(frozen=True, eq=False, repr=False)
class Controllability(_Subspace):
    """True if controllable. `basis` spans the controllable subspace; `lost_modes` no feedback moves."""

    stabilizable: bool

    def _heading(self) -> str:
        return self._verdict("controllable", "stabilizable", self.stabilizable)


@dataclass(frozen=True, eq=False, repr=False)
class Observability(_Subspace):
    """True if observable. `basis` spans the complement of the unobservable subspace, of the `lost_modes`."""

    detectable: bool

    def _heading(self) -> str:
        return self._verdict("observable", "detectable", self.detectable)


def controllability(sys: SystemLike) -> Controllability:
    """Find the range of [B, AB, …, Aⁿ⁻¹B] without forming that matrix. In discrete time this is reachability.

    >>> controllability(([[-1, 0], [0, -2]], [1, 0]))
    Not controllable, but stabilizable: dimension 1 of 2
      lost modes = -2
    """
    G = as_system(sys)
    return Controllability(*_reached(G.A, G.B, G.discrete))


def observability(sys: SystemLike) -> Observability:
    """Find the row space of [C; CA; …; CAⁿ⁻¹], as the controllable subspace of (Aᵀ, Cᵀ)."""
    G = as_system(sys)
    return Observability(*_reached(G.A.T, G.C.T, G.discrete))


def _reached(A: Array, B: Array, discrete: bool) -> tuple[int, Array, Array, bool]:
    form = staircase(A, B)
    basis = np.linalg.qr(form.units[:, None] * form.Z[:, : form.dimension])[0]
    return (
        form.dimension,
        basis * leading_signs(basis),
        form.lost_modes,
        not form.lost_unstable(discrete).size,
    )


def minimal_realization(sys: SystemLike) -> StateSpace:
    """Return a controllable and observable model with the same transfer matrix."""
    G = as_system(sys)
    return StateSpace(*minimal_part(G.A, G.B, G.C), G.D, G.dt)
