"""Linear algebra in long decimals, on the entries that were given and on copies with their last digits nudged.

The arithmetic adds no error to speak of, so what differs between the copies is what the entries do not determine.
That judges each entry beside its own size, whatever the units. A stack has the copies along its first axis, and
the given entries first. Every function works inside `enough_digits`, on matrices of size about 1.
"""

from contextlib import AbstractContextManager
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal, getcontext, localcontext

import numpy as np

from ..arrays import Array, size_of
from .graded import decades

NUDGE = 1e-13
"""The typical relative change in each entry of a copy."""

COPIES = 3

ENTRY_DIGITS = 26
"""Enough to hold a float to a billionth of its own rounding error."""


def enough_digits(A: Array, *others: Array, spare: int = 0) -> AbstractContextManager[Context]:
    """Work in twice the digits that the powers of A fill, when applied to the `others`, with some `spare`."""
    filled = sum(decades(M) + ENTRY_DIGITS for M in others) + len(A) * (decades(A) + ENTRY_DIGITS + spare)
    return localcontext(Context(prec=2 * int(filled) + ENTRY_DIGITS, Emin=MIN_EMIN, Emax=MAX_EMAX))


def negligible() -> Decimal:
    """Return a size below anything that the entries give rise to, and above the arithmetic's own error."""
    return Decimal(1).scaleb(-getcontext().prec * 2 // 3)


def binary_size(M: Array) -> float:
    """Return a power of two near the size of M, by which it can be divided without rounding."""
    return float(2.0 ** (np.frexp(size_of(M))[1] - 1))


def as_decimals(M: Array) -> Array:
    """Return an array of floats as one of decimals."""
    return np.frompyfunc(Context(prec=ENTRY_DIGITS).create_decimal_from_float, 1, 1)(np.asarray(M, float))


def as_floats(M: Array) -> Array:
    """Round to floats, with 0 for what is only the arithmetic's own error."""
    return np.where(np.abs(M) > negligible(), M, 0).astype(float)


def nudged(*matrices: Array) -> list[Array]:
    """Return a stack for each matrix. The nudges are the same at every call."""
    rng, sizes = np.random.default_rng(0), NUDGE * (np.arange(COPIES) > 0)[:, None, None]
    return [as_decimals(M * (1 + sizes * rng.standard_normal((COPIES, *M.shape)))) for M in matrices]


def margin(stack: Array) -> float:
    """Estimate the relative change in the entries that would take a number, or a vector's length, to 0."""
    sizes = np.abs(stack).reshape(len(stack), -1).max(axis=1)
    if sizes[0] <= negligible():
        return 0.0
    return NUDGE * float(sizes[0] / max(np.abs(sizes - sizes[0]).max(), sizes[0] * Decimal(str(NUDGE))))


def determined(stack: Array, tolerance: float) -> Array:
    """Return the first copy, with 0 for each entry that a relative change of `tolerance` could make so."""
    first, change = stack[0], np.abs(stack - stack[0]).max(axis=0)
    is_clear = (np.abs(first) > change * Decimal(str(tolerance / NUDGE))) & (np.abs(first) > negligible())
    return first * is_clear + 0


def powers_of(A: Array) -> Array:
    """Return I, A, …, Aⁿ along the second axis of a stack."""
    powers = [np.broadcast_to(as_decimals(np.eye(A.shape[-1])), A.shape)]
    for _ in range(A.shape[-1]):
        powers.append(powers[-1] @ A)
    return np.stack(powers, axis=1)


def characteristic(powers: Array) -> Array:
    """Return each copy's det(sI - A), highest power first, from the traces of its powers by Newton's identities."""
    traces = np.trace(powers, axis1=2, axis2=3)
    p = np.full(traces.shape, Decimal(1))
    for k in range(1, p.shape[1]):
        p[:, k] = -(p[:, :k] * traces[:, k:0:-1]).sum(axis=1) / k
    return p * (np.abs(p) > negligible())


def solved(M: Array, right: Array) -> Array:
    """Return M⁻¹ times a matrix, for one copy."""
    rows = np.hstack([M, right])
    for k in range(len(M)):
        pivot = k + int(np.abs(rows[k:, k]).argmax())
        row = rows[pivot] / rows[pivot, k]
        rows[pivot] = rows[k]
        rows = rows - np.outer(rows[:, k], row)
        rows[k] = row
    return rows[:, len(M) :]


def projected_out(rows: Array, direction: Array) -> Array:
    """Return a stack of rows, less their parts along a stack of one direction."""
    shares = rows @ direction[:, :, None] / (direction * direction).sum(axis=1)[:, None, None]
    return rows - shares * direction[:, None]


def spanning(rows: Array, count: int) -> Array:
    """Return `count` orthogonal rows from the span of a stack of rows, taking the longest each time."""
    basis = np.empty((len(rows), count, rows.shape[2]), object)
    for k in range(count):
        longest = rows[:, np.abs(rows[0]).max(axis=1).argmax()]
        basis[:, k] = longest / np.abs(longest[0]).max()
        if k + 1 < count:
            rows = projected_out(rows, basis[:, k])
    return basis


def echelon(rows: Array, count: int, weights: Array | int = 1) -> tuple[Array, list[int]]:
    """Return `count` rows from the span of a stack that are the identity in some columns, and those columns.

    Each pivot is the largest entry left, once its column has been multiplied by its weight.
    """
    rows, pivots = rows.copy(), list[int]()
    for k in range(count):
        i, j = divmod(int((np.abs(rows[0, k:]) * weights).argmax()), rows.shape[2])
        row = rows[:, k + i] / rows[:, k + i, j, None]
        rows[:, k + i] = rows[:, k]
        rows = rows - rows[:, :, j, None] * row[:, None]
        rows[:, k] = row
        pivots.append(j)
    return rows[:, :count], pivots


def unit_rows(rows: Array) -> Array:
    """Return one copy's rows as floats, each of length 1."""
    rounded = as_floats(rows)
    return rounded / np.linalg.norm(rounded, axis=1, keepdims=True)
