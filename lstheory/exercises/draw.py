"""The small whole numbers of a variant, which are the same on every machine."""

from collections.abc import Sequence
from random import Random
from typing import Any, TypeVar

import sympy as sp

Item = TypeVar("Item")


class Unsuitable(Exception):
    """These numbers make a poor problem, and others are to be drawn."""


class Draw:
    """A stream of choices. It rests on `Random.random` alone, the one method that Python promises not to change."""

    def __init__(self, name: str, variant: int) -> None:
        self._random = Random(f"{name} {variant:x}").random

    def choice(self, options: Sequence[Item]) -> Item:
        """Pick one."""
        return options[int(self._random() * len(options))]

    def several(self, options: Sequence[Item], count: int) -> list[Item]:
        """Pick some different ones, in any order."""
        left = list(options)
        return [left.pop(self.choice(range(len(left)))) for _ in range(count)]

    def integer(self, low: int, high: int, zero: bool = True) -> sp.Integer:
        """Pick a whole number within the limits, which are included."""
        return sp.Integer(self.choice([x for x in range(low, high + 1) if x or zero]))

    def matrix(self, rows: int, columns: int = 1, largest: int = 3, zero: bool = True) -> sp.Matrix:
        """Pick a matrix, or a column, of whole numbers."""
        return sp.Matrix(rows, columns, [self.integer(-largest, largest, zero) for _ in range(rows * columns)])

    def unimodular(self, size: int) -> sp.Matrix:
        """Pick a matrix that mixes its coordinates, and whose inverse has whole entries too."""
        lower, upper = sp.eye(size), sp.eye(size)
        for i in range(size):
            for j in range(i):
                lower[i, j], upper[j, i] = self.integer(-1, 1, zero=j < i - 1), self.integer(-1, 1, zero=j < i - 1)
        return (lower * upper)[self.several(range(size), size), :]

    def disguised(self, J: sp.Matrix, largest: int = 9) -> sp.Matrix:
        """Pick a matrix of small entries that is similar to J."""
        T = self.unimodular(J.rows)
        return self.small(T * J * T.inv(), largest)

    def small(self, M: sp.Matrix, largest: int = 9) -> sp.Matrix:
        """Return M if its entries can be worked by hand, and otherwise start again."""
        self.require(all(abs(x.p) <= largest and x.q <= largest for x in M))
        return M

    def require(self, condition: Any) -> None:
        """Start again unless the condition holds."""
        if not condition:
            raise Unsuitable
