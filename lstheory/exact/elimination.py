"""Gaussian elimination in any field, with a record of each row operation."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ..arrays import Array
from .extension import Extension
from .field import Element, Field


class Operation(NamedTuple):
    """Swap `row` with `other`, add `multiplier` times `other` to it, or scale it. `after` is the outcome."""

    kind: Literal["swap", "add", "scale"]
    row: int
    other: int
    multiplier: Element
    after: Array


@dataclass(frozen=True)
class Elimination:
    """The echelon form `rows`, the columns of its `pivots`, and the `operations` that led there."""

    rows: Array
    pivots: list[int]
    operations: list[Operation]


def eliminate(numbers: Field | Extension, M: Array, columns: int | None = None, reduced: bool = False) -> Elimination:
    """Bring the first `columns` to echelon form. If `reduced`, make each pivot 1 and clear above it too."""
    M, pivots, operations = M.copy(), list[int](), list[Operation]()

    def clear(rows: range, pivot: int, column: int) -> None:
        rows_to_clear = [i for i in rows if not numbers.is_zero(M[i, column])]
        reciprocal = numbers.reciprocal(M[pivot, column]) if rows_to_clear else None
        for i in rows_to_clear:
            multiplier = numbers.reduced(-M[i, column] * reciprocal)
            M[i] = numbers.reduced(M[i] + M[pivot] * multiplier)
            operations.append(Operation("add", i, pivot, multiplier, M.copy()))

    for j in range(M.shape[1] if columns is None else columns):
        top = len(pivots)
        usable = [i for i in range(top, len(M)) if not numbers.is_zero(M[i, j])]
        if not usable:
            continue
        # A number is a safer pivot than a symbol, which may turn out to be zero.
        best = next((i for i in usable if numbers.is_constant(M[i, j])), usable[0])
        if not numbers.is_constant(M[best, j]):
            numbers.reciprocal(M[best, j])  # the rank assumes that it is not zero, even if nothing is divided by it
        if best != top:
            M[[top, best]] = M[[best, top]]
            operations.append(Operation("swap", top, best, None, M.copy()))
        clear(range(top + 1, len(M)), top, j)
        pivots.append(j)
    for i, j in reversed(list(enumerate(pivots))) if reduced else ():
        if M[i, j] != numbers.one:
            multiplier = numbers.reciprocal(M[i, j])
            M[i] = numbers.reduced(M[i] * multiplier)
            operations.append(Operation("scale", i, i, multiplier, M.copy()))
        clear(range(i - 1, -1, -1), i, j)
    return Elimination(M, pivots, operations)


def kernel(numbers: Field | Extension, M: Array) -> Array:
    """Return a basis of the kernel: for each free variable, the solution in which it is 1 and the others 0."""
    done, basis = eliminate(numbers, M, reduced=True), numbers.identity(M.shape[1])
    basis[done.pivots] = -done.rows[: len(done.pivots)]
    return np.delete(basis, done.pivots, axis=1)


def solved(numbers: Field | Extension, A: Array, B: Array) -> Array:
    """Return a solution of AX = B, which is known to have one. Its free variables are 0."""
    n = A.shape[1]
    done = eliminate(numbers, np.hstack([A, B]), n, reduced=True)
    X = np.full((n, B.shape[1]), numbers.zero, dtype=object)
    X[done.pivots] = done.rows[: len(done.pivots), n:]
    return X


def orthogonalized(numbers: Field | Extension, V: Array) -> Array:
    """Return orthogonal columns with the span of the independent columns of V. They are not scaled."""
    V = V.copy()
    for j in range(V.shape[1] - 1):
        shares = (V[:, j] @ V[:, j + 1 :]) * numbers.reciprocal(V[:, j] @ V[:, j])
        V[:, j + 1 :] = numbers.reduced(V[:, j + 1 :] - np.outer(V[:, j], shares))
    return V
