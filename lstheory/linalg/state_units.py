"""The units of the states in which to ask whether an eigenvalue repeats, and what its Jordan blocks are.

Those questions turn on which entries are small, and ordinary balancing leaves that to the units given: it stops once
the diagonal outweighs the rest, and has no rule for a coupling that runs one way only.
"""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from ..arrays import Array, size_of
from ..display import number
from ..errors import LinearSystemError
from ..tolerances import EPS
from .repeated import BACKWARD_ERROR, CLEAR_GAP
from .scaling import balancing, rescaled

Answer = TypeVar("Answer")

LIKE_SIZE = 1e-3
"""Entries or units within this ratio are alike. Rescaling them would only magnify their rounding errors."""

BALANCING_GAIN = 10
"""How much smaller new units must make a matrix for its tiniest entries to be put down to units, not to rounding."""

WEAKEST_LINK = 1e-6
"""The least size, beside A, that a one-way coupling is given, so that it stands clear of rounding."""

LARGEST_POWER = 500
"""The ratio of two units must stay within floating point."""


def answered(A: Array, find: Callable[[Array], Answer], gist: Callable[[Answer], str]) -> tuple[Answer, str]:
    """Return `find(units)`, and a caveat if its `gist` turns on whether the tiniest entries of A are meant."""
    units, *others = _choices(A)
    if not others:
        return find(units), ""
    answers: list[tuple[Array, Answer]] = []
    for choice in (units, *others):
        try:
            answers.append((choice, find(choice)))
        except LinearSystemError:
            if choice is not units and not answers:
                raise
    (chosen, answer), rival = answers[0], gist(answers[-1][1])
    if chosen is not units:
        return answer, _caveat(A, chosen, "floating point cannot decide")
    return answer, "" if gist(answer) == rival else _caveat(A, chosen, rival)


def _choices(A: Array) -> list[Array]:
    """Return state units that do not depend on those given, and the given ones too if an entry may be a rounded 0.

    New units would magnify such an entry, and nothing in A tells whether it is meant. The likelier choice is first.
    """
    size, linked = size_of(A), _links(A)
    links = np.abs(A[linked])
    if links.min(initial=np.inf) >= LIKE_SIZE * size:
        return [balancing(A)]
    units, limit = _natural_units(A), CLEAR_GAP * BACKWARD_ERROR * size
    tiny, natural = links < limit, np.abs(rescaled(A, units)[linked])
    is_read_alike = np.where(tiny, natural <= BACKWARD_ERROR * size, natural >= limit).all()
    if not tiny.any():
        return [balancing(A) if units.min() >= LIKE_SIZE * units.max() else units]
    if is_read_alike or BALANCING_GAIN * size_of(rescaled(A, units)) <= size:
        return [units]
    # Rounding leaves a gap between its remains and the true entries. Bad units leave entries of every size.
    stand_apart = links[~tiny].min(initial=size) >= np.sqrt(EPS) * size
    return [np.ones(len(A)), units] if stand_apart else [units, np.ones(len(A))]


def _caveat(A: Array, units: Array, otherwise: str) -> str:
    """Say how the tiniest entries were read in the chosen `units`, and what holds `otherwise`."""
    entries = f"Entries of A as small as {number(np.abs(A[_links(A)]).min(), 1)} were taken"
    if (units == 1).all():
        return f"{entries} for rounding error. If they are meant, {otherwise}."
    return f"{entries} as meant. If they are rounding error, {otherwise}."


def loop_groups(A: Array) -> list[Array]:
    """Return the groups of states that loops join, in an order that makes A block upper triangular."""
    if not len(A):
        return []
    reaches = (A != 0) | np.eye(len(A), dtype=bool)
    for _ in range(len(A).bit_length()):
        if reaches.all():
            return [np.arange(len(A))]
        reaches = reaches.astype(np.float32) @ reaches.astype(np.float32) > 0
    labels = (reaches & reaches.T).argmax(axis=1)
    order = np.lexsort((labels, -reaches.sum(axis=1)))
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def _links(A: Array) -> Array:
    """Tell which entries are nonzero and off the diagonal. They are all that units change."""
    linked = A != 0
    np.fill_diagonal(linked, False)
    return linked


def _natural_units(A: Array) -> Array:
    """Balance each group of states, and give the couplings between groups the size of the groups themselves."""
    groups = loop_groups(A)
    if len(groups) == 1:
        return _loop_units(A)
    units, sizes = np.ones(len(A)), np.zeros(len(A))
    for group in groups:
        block = A[np.ix_(group, group)]
        units[group] = _loop_units(block)
        sizes[group] = size_of(rescaled(block, units[group]))
    least = max(sizes[sizes > 0].min(), WEAKEST_LINK * sizes.max()) if sizes.any() else size_of(A)
    with np.errstate(divide="ignore"):
        excess = np.log2(np.abs(A)) - np.log2(np.maximum(np.maximum(sizes[:, None], sizes), least))
    powers, joined = np.log2(units), np.full(len(A), -1)
    for label, group in enumerate(groups):
        driven = (excess[:, group] + powers[group]).max(axis=1) - powers
        # The states that earlier couplings have joined move as one, which keeps those couplings as they are.
        for earlier in np.unique(joined[(joined >= 0) & np.isfinite(driven)]):
            members = joined == earlier
            powers[members] += np.round(driven[members].max())
            joined[members] = label
        joined[group] = label
    powers -= np.round((powers.max() + powers.min()) / 2)
    return 2.0**powers if powers.max() <= LARGEST_POWER else balancing(A)


def _loop_units(A: Array) -> Array:
    """Balance until each state's couplings are even, or are below the gap from its diagonal entry to the next."""
    if len(A) == 1:
        return np.ones(1)
    gaps = np.abs(A.diagonal()[:, None] - A.diagonal())
    np.fill_diagonal(gaps, np.inf)
    M = A.copy()
    np.fill_diagonal(M, np.minimum(gaps.min(axis=1), np.abs(A.diagonal())))
    return balancing(M)
