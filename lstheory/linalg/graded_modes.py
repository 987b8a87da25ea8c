"""Modes that are right beside their own size, however much faster the others are."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ..arrays import Array, size_of
from ..tolerances import rank_tolerance
from .decimals import (
    ENTRY_DIGITS,
    NUDGE,
    as_decimals,
    as_floats,
    binary_size,
    characteristic,
    echelon,
    enough_digits,
    nudged,
    powers_of,
    solved,
)
from .graded import has_strays, is_affordable, is_graded
from .long_polynomials import cofactor, roots_of
from .scaling import balancing, rescaled

STIFF = 1e7
"""A mode this much smaller than its matrix loses too many digits to orthogonal steps."""

SAME_SCALE = 3
"""Modes whose speeds are within this ratio are left together, since parting them could be ill-conditioned."""


def is_stiff(values: Array, scale: float) -> bool:
    """Tell whether some of these modes are too slow to be found in floats from a matrix of size `scale`."""
    return bool(STIFF * np.abs(values).min(initial=np.inf) < scale)


def graded_modes(A: Array, computed: Array) -> tuple[Array, Array] | None:
    """Return the `modes_with_errors`, or None if the entries hold nothing that the `computed` modes have lost."""
    if not is_stiff(computed, size_of(A)):
        return None
    balanced = rescaled(A, balancing(A))
    if not (is_stiff(computed, size_of(balanced)) and is_graded(balanced)) or has_strays(A):
        return None
    rate = binary_size(balanced)
    with enough_digits(balanced):
        values, errors = modes_with_errors(*nudged(balanced / rate))
    return rate * values, rate * errors


def exact_eigenvalues(A: Array, B: Array | None = None, F: Array | None = None) -> Array:
    """Return the eigenvalues of A, or of A + BF, as if nothing were rounded on the way."""
    B, F = (A[:, :0], A[:0]) if B is None or F is None else (B, F)
    with exact_loop(A, B, F) as (loop, rate):
        return rate * roots_of(characteristic(powers_of(loop[None]))[0])


@contextmanager
def exact_loop(A: Array, B: Array, F: Array) -> Iterator[tuple[Array, float]]:
    """Work in enough digits on (A + BF)/rate, which has size about 1."""
    terms = np.abs(A) + np.abs(B) @ np.abs(F)
    rate = binary_size(terms)
    with enough_digits(np.hstack([A, terms]), spare=ENTRY_DIGITS):
        yield as_decimals(A / rate) + as_decimals(B) @ as_decimals(F / rate), rate


def modes_with_errors(A: Array) -> tuple[Array, Array]:
    """Return the modes of a stack, with the copies of a repeated one made equal, and what rounding may do to each."""
    roots = [roots_of(each) for each in characteristic(powers_of(A))]
    values, errors = roots[0].copy(), np.zeros(len(roots[0]))
    for members in linked(roots[0], 2 * moves(roots)):
        values[members] = mean = roots[0][members].mean()
        means = [each[np.argsort(np.abs(each - mean))[: members.sum()]].mean() for each in roots]
        errors[members] = rank_tolerance(len(values)) * max(np.abs(np.array(means) - mean).max() / NUDGE, abs(mean))
    real, imaginary = (np.where(np.abs(part) <= errors, 0.0, part) for part in (values.real, values.imag))
    return real + 1j * imaginary, errors


def moves(roots: list[Array]) -> Array:
    """Return how far the nudges move each root of the first copy."""
    nearest = [np.abs(roots[0][:, None] - each).min(axis=1) for each in roots[1:]]
    return np.max([*nearest, NUDGE * np.abs(roots[0])], axis=0)


def linked(points: Array, reaches: Array) -> Array:
    """Return a mask for each set of points that are chained together by their reaches."""
    near = np.abs(points[:, None] - points) <= reaches[:, None] + reaches
    for _ in range(len(points).bit_length()):
        near = near @ near
    return np.unique(near, axis=0)


def mode_filter(powers: Array, p: Array, modes: Array) -> Array:
    """Return a stack of q(A), where q is the characteristic polynomial p without these modes. It removes all others."""
    q = np.array([cofactor(each, modes) for each in p])
    return (q[:, ::-1, None, None] * powers[:, : q.shape[1]]).sum(axis=1)


def by_time_scale(A: Array, B: Array, C: Array) -> tuple[Array, Array, Array, Array]:
    """Return T⁻¹AT, T⁻¹B, CT and T, with a diagonal block for each time scale, which orthogonal steps keep apart."""
    n, rate = len(A), binary_size(A)
    if not is_affordable(A):
        return A, B, C, np.eye(n)
    with enough_digits(A):
        a = as_decimals(A / rate)
        powers = powers_of(a[None])
        p = characteristic(powers)
        values = roots_of(p[0])
        groups = linked(np.abs(values), np.abs(values) * (SAME_SCALE - 1) / (SAME_SCALE + 1))
        spans = [echelon(mode_filter(powers, p, values[each]).swapaxes(1, 2), each.sum())[0][0] for each in groups]
        T = np.vstack(spans).T
        changed = solved(T, np.hstack([a @ T, as_decimals(B)]))
        block = np.repeat(range(len(groups)), groups.sum(axis=1))
        blocks = rate * as_floats(changed[:, :n]) * (block[:, None] == block)
        B, C, T = changed[:, n:].astype(float), (as_decimals(C) @ T).astype(float), as_floats(T)
    d = balancing(blocks)
    return rescaled(blocks, d), B / d[:, None], C * d, T * d
