"""A student's answer, and whether it has a property to within the rounding of its own decimals."""

from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np

from ..arrays import Array, unit_columns
from .forms import Form
from .reading import DIGITS, NOISE, Numbers


def _as_it_is(value: Any) -> Any:
    return value


class Answer:
    """The `value` that was given, and beside it those with one number moved as far as its rounding allows."""

    def __init__(self, form: Form, raw: Any, digits: int = DIGITS) -> None:
        numbers = Numbers()
        self.value = form.read(raw, numbers)
        self._neighbours = [form.read(raw, Numbers(*doubt)) for doubt in numbers.doubts(digits)]

    def changed(self, change: Callable[[Any], Any]) -> "Answer":
        """Return the answer that would have been given with this change, or a part of it."""
        other = copy(self)
        other.value, other._neighbours = change(self.value), [change(value) for value in self._neighbours]
        return other

    def __getitem__(self, part: int) -> "Answer":
        return self.changed(lambda value: value[part])

    def _with_doubt(self, of: Callable[[Any], Any]) -> tuple[Array, Array]:
        """Return a function of the answer, and how far rounding the answer can have moved each entry of it."""
        centre = np.asarray(of(self.value), dtype=complex)
        moves = (np.abs(np.asarray(of(value), dtype=complex) - centre) for value in self._neighbours)
        return centre, 1.01 * sum(moves, np.zeros(centre.shape))

    def equals(self, target: Any, of: Callable[[Any], Any] = _as_it_is) -> bool:
        """Tell whether the answer, or a function `of` it, is the target. A target of 0 fits any shape."""
        (centre, doubt), target = self._with_doubt(of), np.array(target, dtype=complex)
        if (target.ndim or target) and target.squeeze().shape != centre.squeeze().shape:
            return False
        gap = np.abs(centre.squeeze() - target.squeeze())
        return bool(
            (gap <= doubt.squeeze() + 10 * NOISE * np.abs(target).max(initial=0.0)).all() and np.isfinite(doubt).all()
        )

    def at_most(self, limit: Any, of: Callable[[Any], Any] = _as_it_is) -> bool:
        """Tell whether a real function of the answer can be within the limit, for an answer that rounds to this one."""
        centre, doubt = self._with_doubt(of)
        return bool((centre.real - np.where(np.isfinite(doubt), doubt, 0) <= float(limit)).all())

    def rank(self, of: Callable[[Any], Any] = _as_it_is) -> int:
        """Return the rank of a matrix made from the answer, leaving out what its rounding could account for."""
        centre, doubt = map(np.atleast_2d, self._with_doubt(of))
        real = np.abs(centre) > doubt
        M, sizes = unit_columns(np.where(real.any(axis=0), centre, 0))
        floor = np.linalg.norm(np.where(real.any(axis=0), doubt, 0) / sizes) + NOISE
        return int((np.linalg.svd(M, compute_uv=False) > floor).sum()) if M.size else 0
