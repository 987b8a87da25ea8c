"""The zeros and poles of one channel, told apart from the places that rounding has moved them to.

Rounding scatters a k-fold root by the k-th root of the precision, so distance cannot say whether a root
belongs at the origin or on the stability boundary. The test is whether that place is itself a root, to rounding.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..arrays import Array, blocks, size_of, unit_columns
from ..linalg.pencil import invariant_zeros
from ..linalg.rank import is_singular
from ..linalg.scaling import scaled_system
from ..linalg.spectrum import eigenvalues
from ..tolerances import POLE_CLUSTER
from .state_space import StateSpace
from .transfer import TransferFunction, vanishes

LONE_ROOT = 1e-6
"""How far rounding may move a root that has no other near it. Only a repeated root strays further."""


@dataclass(frozen=True)
class Roots:
    """Computed `values`, the `scale` of their errors, and a test of whether a point is a root to rounding."""

    values: Array
    scale: float
    is_root: Callable[[complex], bool]

    def could_be_at(self, place: complex, value: complex) -> bool:
        """Tell whether rounding could have moved a root from `place` to `value`."""
        distance = abs(value - place)
        has_company = (np.abs(self.values - value) <= 100 * distance).sum() > 1
        if distance > (POLE_CLUSTER if has_company else LONE_ROOT) * self.scale:
            return False
        # Halfway too, or a small root would be taken for a true one at the place.
        return distance == 0 or (self.is_root(place) and self.is_root((place + value) / 2))

    def settled(self, discrete: bool) -> Array:
        """Return the values, with those that belong on the stability boundary put back on it."""
        return np.array([self._settled(value, discrete) for value in self.values], dtype=complex)

    def _settled(self, value: complex, discrete: bool) -> complex:
        places: list[complex] = [z for z in (1, -1) if abs(value - z) <= POLE_CLUSTER] if discrete else [0]
        nearest = np.exp(1j * np.angle(value)) if discrete else 1j * value.imag
        if abs(value - nearest) <= POLE_CLUSTER * abs(value):
            places.append(nearest)
        return next((place for place in places if self.could_be_at(place, value)), value)


def channel_roots(G: StateSpace | TransferFunction) -> tuple[Roots, Roots] | None:
    """Return the zeros and the poles of one channel with nothing cancelled, or None if it is identically 0."""
    if isinstance(G, TransferFunction):
        return (_of_polynomial(G.num), _of_polynomial(G.den)) if G.num.any() else None
    zeros, rank = invariant_zeros(G.A, G.B, G.C, G.D)
    if not rank:
        return None
    A, B, C = scaled_system(G.A, G.B, G.C)
    scale = size_of(A) or 1.0
    B, unit = unit_columns(B / scale)
    pencil = blocks([[A / scale, B], [unit_columns(np.hstack([C, G.D / unit]).T)[0].T]])

    def loses_rank(M: Array, s: complex) -> bool:
        shift = np.diag(s / scale * (np.arange(len(M)) < len(A)))
        return is_singular(M - shift)

    return (
        Roots(zeros, scale, partial(loses_rank, pencil)),
        Roots(eigenvalues(G.A), scale, partial(loses_rank, A / scale)),
    )


def leading_gain(G: StateSpace | TransferFunction, delay: int) -> float:
    """Return the k in k·Π(s - zero)/Π(s - pole), for a channel with `delay` more poles than zeros."""
    if isinstance(G, TransferFunction):
        return G.num[0] / G.den[0]
    return (G.C @ np.linalg.matrix_power(G.A, delay - 1) @ G.B if delay else G.D).item()


def _of_polynomial(coefficients: Array) -> Roots:
    values = np.roots(coefficients).astype(complex)
    return Roots(values, np.abs(values).max(initial=0.0), partial(vanishes, coefficients))
