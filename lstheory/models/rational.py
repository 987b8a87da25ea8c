"""One channel of a realization as a ratio of polynomials."""

from dataclasses import replace

import numpy as np

from ..arrays import Array, size_of, unit_columns
from ..display import counted
from ..errors import LinearSystemError
from ..linalg.graded_system import is_graded_channel, polynomials
from ..linalg.hidden import minimal_part
from ..linalg.pencil import invariant_zeros
from ..linalg.scaling import scaled_system
from ..linalg.spectrum import balanced_size, eigenvalues, in_order, settled_eigenvalues
from ..tolerances import EPS, ROUNDING, rank_tolerance
from .roots import Roots, channel_roots, leading_gain
from .state_space import StateSpace
from .transfer import TransferFunction

CANCELLED = 1e-11
"""What is left of a zero coefficient, beside the terms that formed it, once hidden modes have been split off."""

SAME_VALUE = 1e-6
"""How closely a fraction must agree with the realization that it was found from."""


def channel_fraction(G: StateSpace, *, cancel: bool) -> TransferFunction:
    """Return C(sI - A)⁻¹B + D of one channel, over det(sI - A), or in lowest terms if `cancel` is set."""
    if is_graded_channel(G.A, G.B, G.C, G.D) and (fraction := _from_entries(G, cancel)):
        return fraction
    for forgiving in (cancel, not cancel):
        fraction = _from_roots(G, cancel, forgiving)
        if _agrees(fraction, G):
            return fraction
    raise LinearSystemError(
        f"Rounding spoils the polynomials of this model of {counted(G.n_states, 'state')}, so that they miss its "
        "own values. Keep it in state space, where `G(s)` evaluates it, or reduce its order first."
    )


def _from_entries(G: StateSpace, cancel: bool) -> TransferFunction | None:
    """Form each coefficient to its own size. Return None if floats cannot hold them, or they miss G's values."""
    num, den = polynomials(G.A, G.B, G.C, G.D)
    if not num.size:
        return TransferFunction(0, 1 if cancel else den.astype(float), G.dt)
    if cancel and len((part := minimal_part(G.A, G.B, G.C, G.D))[0]) < G.n_states:
        count = max(len(num) - (G.n_states - len(part[0])), 1)  # cancelling keeps the relative degree
        num, den = polynomials(*part, G.D)
        num = num[-count:]
    num, den = num.astype(float), den.astype(float)
    if not (num.size and np.isfinite(num).all() and np.isfinite(den).all()):
        return None
    fraction = TransferFunction(num, den, G.dt)
    return fraction if _agrees(fraction, G) else None


def _from_roots(G: StateSpace, cancel: bool, forgiving: bool) -> TransferFunction:
    """Multiply out the zeros and the poles, since a difference of two polynomials leaves spurious leading terms.

    If `forgiving`, tiny numbers are taken for what an earlier computation left of a 0. They bring in far zeros.
    """
    if forgiving:
        A, B, C = (_without(M, CANCELLED * np.abs(M).max(initial=0.0)) for M in (G.A, G.B, G.C))
        G = StateSpace(A, B, C, G.D, G.dt)
    found, scale, noise = channel_roots(G), balanced_size(G.A), ROUNDING
    if found is None:
        return TransferFunction(0, 1 if cancel else _monic(eigenvalues(G.A), scale, noise), G.dt)
    zeros, poles = found
    delay = max(G.n_states - len(zeros.values), _clear_delay(G) if forgiving else 0)
    A, B, C = minimal_triple(G.A, G.B, G.C, G.D) if cancel else (G.A, G.B, G.C)
    if len(A) < delay:
        return TransferFunction(0, 1, G.dt)
    if len(A) < G.n_states:
        zeros = replace(zeros, values=invariant_zeros(A, B, C, G.D)[0])
        poles, noise = replace(poles, values=eigenvalues(A)), CANCELLED
    # Cancelling keeps the relative degree, so a zero too many is rounding, and lies far out.
    zeros = replace(zeros, values=in_order(zeros.values[np.argsort(np.abs(zeros.values))[: len(A) - delay]]))
    num, den = (_monic(_gathered_at_origin(roots), scale, noise) for roots in (zeros, poles))
    return TransferFunction(leading_gain(G, delay) * num, den, G.dt)


def _clear_delay(G: StateSpace) -> int:
    """Return the first k at which CAᵏ⁻¹B is sizeable beside its factors, or 0 with feedthrough or no such k."""
    A, x, C = scaled_system(G.A, G.B, G.C)
    for k in range(1, 1 if G.D.any() else len(A) + 1):
        if abs((C @ x).item()) > CANCELLED * np.linalg.norm(C) * np.linalg.norm(x):
            return k
        x = unit_columns(A @ x)[0]
    return 0


def _without(M: Array, floor: Array | float) -> Array:
    return np.where(np.abs(M) <= floor, 0.0, M)


def minimal_triple(A: Array, B: Array, C: Array, D: Array) -> tuple[Array, Array, Array]:
    """Return the `minimal_part`, with exact zeros where its rotations have left rounding error."""
    a, b, c = minimal_part(A, B, C, D)
    if len(a) == len(A):
        return A, B, C
    reach, sight = np.abs(b).max(axis=0, initial=0.0), np.abs(c).max(axis=1, initial=0.0)[:, None]
    return _without(a, ROUNDING * balanced_size(A)), _without(b, ROUNDING * reach), _without(c, ROUNDING * sight)


def _agrees(fraction: TransferFunction, G: StateSpace) -> bool:
    """Compare the two in each decade that holds a pole, away from both axes."""
    A, B, C = scaled_system(G.A, G.B, G.C)
    rates = np.append(np.abs(settled_eigenvalues(A, discrete=False)), size_of(A) or 1.0)
    points = np.exp(1j) * 10 ** np.unique(np.log10(rates[rates > np.sqrt(EPS) * rates[-1]]).round())
    x = np.linalg.solve(points[:, None, None] * np.eye(len(A)) - A, B[None])[..., 0]
    values, terms = x @ C[0] + G.D.item(), np.abs(x).max(axis=1, initial=0.0) * np.abs(C).sum()
    with np.errstate(over="ignore", invalid="ignore"):
        gap = np.abs(np.polyval(fraction.num, points) / np.polyval(fraction.den, points) - values)
    return bool((gap <= SAME_VALUE * np.abs(values) + CANCELLED * terms).all())


def _gathered_at_origin(roots: Roots) -> Array:
    """Put back a repeated root at 0, which would leave 1e-16 for a coefficient. Its copies still add up to 0."""
    copies = np.array([roots.could_be_at(0, value) for value in roots.values], dtype=bool)
    is_scatter = abs(roots.values[copies].sum()) <= rank_tolerance(len(copies)) * roots.scale
    return np.where(copies & is_scatter, 0, roots.values)


def _monic(roots: Array, scale: float, noise: float) -> Array:
    """Multiply out the roots, and zero the coefficients in which they cancel to rounding."""
    roots = np.where(np.abs(roots) <= ROUNDING * scale, 0, roots)
    coefficients = np.atleast_1d(np.poly(roots)).real
    return np.where(np.abs(coefficients) <= noise * np.poly(-np.abs(roots)), 0.0, coefficients)
