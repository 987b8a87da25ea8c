"""The numbers in a student's answer, and how far each may be from what was meant."""

import cmath
import math
from decimal import Decimal
from itertools import pairwise
from numbers import Complex
from typing import Any

import numpy as np
import sympy as sp

from ..errors import LinearSystemError
from .formulas import evaluated

DIGITS = 4
"""A decimal counts as rounded to this many significant digits. Unlike decimal places, that favours no scale."""

NOISE = 1e-10
"""What computing an answer in floating point may leave, beside its largest number."""

LARGEST, MOST_NUMBERS = 1e30, 200


class Unanswered(Exception):
    """The answer, or a part of it, is still `...` or None."""


def nested(raw: Any, depth: int = 3) -> Any:
    """Return an array or a matrix as lists within lists, and anything else as it is."""
    if raw is None or raw is Ellipsis:
        raise Unanswered
    if isinstance(raw, np.ndarray | sp.MatrixBase):
        if math.prod(raw.shape) > MOST_NUMBERS:
            raise LinearSystemError("That has far too many entries.")
        raw = raw.tolist()
    if not isinstance(raw, list | tuple | sp.Tuple):
        return raw
    if depth == 0 or len(raw) > MOST_NUMBERS:
        raise LinearSystemError("That has far too many entries, or lists within lists.")
    return [nested(item, depth - 1) for item in raw]


def described(raw: Any) -> str:
    """Say what something is, without running any of its code."""
    if type(raw) is str:
        return f"the text “{raw if len(raw) <= 40 else raw[:40] + '…'}”"
    return f"something of the type {type(raw).__name__}"


class Numbers:
    """Reads the numbers of one answer in turn, and moves the one that is `nudged` by a given amount."""

    def __init__(self, nudged: int = -1, by: complex = 0) -> None:
        self.values, self.rounded, self._nudged, self._by = list[complex](), list[bool](), nudged, by
        self._scales, self._is_part = [0], [False]

    def start_a_scale(self, is_part: bool = False) -> None:
        """Say that the next numbers may be of another size than the last, as two vectors of a basis may.

        A part that should be 0 may be all rounding error, so it is allowed that of an ordinary number.
        """
        self._scales.append(len(self.values))
        self._is_part.append(is_part)

    def __call__(self, raw: Any) -> complex:
        """Return an integer, a fraction, a decimal or a SymPy number."""
        if isinstance(raw, bool | np.bool_) or not isinstance(raw, Complex | Decimal | sp.Expr):
            hint = " Pass the part of it that is asked for, such as `.value`." * hasattr(type(raw), "_repr_markdown_")
            raise LinearSystemError(f"Where a number should be, there is {described(raw)}.{hint}")
        try:
            value = complex(evaluated(raw, {}, {}) if isinstance(raw, sp.Expr) else raw)
        except (OverflowError, ValueError):
            value = complex(math.inf)
        if not (cmath.isfinite(value) and max(abs(value.real), abs(value.imag)) < LARGEST):
            raise LinearSystemError("It holds a number that is not finite, or is far too large.")
        if len(self.values) == MOST_NUMBERS:
            raise LinearSystemError("That has far too many entries.")
        self.values.append(value)
        is_decimal = (
            raw.has(sp.Float) if isinstance(raw, sp.Expr) else isinstance(raw, float | complex | Decimal | np.inexact)
        )
        self.rounded.append(is_decimal)
        return value + self._by * (len(self.values) - 1 == self._nudged)

    def doubts(self, digits: int) -> list[tuple[int, complex]]:
        """List each number's place, with how far its real part, or its imaginary part, may be off."""
        groups = [self.values[first:last] for first, last in pairwise([*self._scales, len(self.values)])]
        ordinary = min(max(map(abs, self.values), default=0.0), 1.0)
        sizes = [
            max([ordinary * is_part, *map(abs, group)]) for group, is_part in zip(groups, self._is_part, strict=True)
        ]
        noises, found = [NOISE * size for size, group in zip(sizes, groups, strict=True) for _ in group], []
        for place, (value, rounded, noise) in enumerate(zip(self.values, self.rounded, noises, strict=True)):
            for part, unit in ((value.real, 1 + 0j), (value.imag, 1j))[: 1 + bool(value.imag)]:
                half_digit = 0.5 * 10.0 ** (math.floor(math.log10(abs(part))) + 1 - digits) if rounded and part else 0.0
                found.append((place, unit * max(half_digit, noise)))
        return found
