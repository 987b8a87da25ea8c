"""Pole placement."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike, size_of
from ..checks import as_poles
from ..display import counted, modes, the_modes_at
from ..errors import LinearSystemError
from ..linalg.alignment import closed_loop_in_hessenberg_form
from ..linalg.assignment import candidate_gains, corrected_gain
from ..linalg.graded import has_isolated, is_affordable
from ..linalg.graded_modes import exact_eigenvalues, is_stiff
from ..linalg.graded_staircase import stray_caveat
from ..linalg.spectrum import eigenvalues, in_order, modes_agree, not_decaying, pairing
from ..linalg.staircase import staircase
from ..linalg.staircase_form import Staircase
from ..models.reading import SystemLike, as_system
from ..tolerances import POLE_CLUSTER, POLE_MATCH, POLE_MISS, STABILITY_MARGIN
from .state_feedback import StateFeedback


@dataclass(frozen=True)
class Role:
    """The words for a placement's failures, which differ between a controller and an observer."""

    lost: str
    gain: str
    test: str
    channels: str


CONTROLLER = Role("uncontrollable", "feedback", "controllability", "inputs")


def place(sys: SystemLike, poles: MatrixLike) -> StateFeedback:
    """Return the law u = Fx that gives A + BF these poles. They may repeat.

    A pair that is not controllable is accepted if its fixed modes are among the poles. With several
    inputs F is not unique, and one whose poles are insensitive is chosen. The result is checked, and
    its `drift` says whether the poles are so sensitive that merely forming A + BF moves them.

    >>> place(([[0, 1], [0, 0]], [0, 1]), [-2, -2])
    State feedback u = Fx
      F = [-4  -4]
      poles = -2, -2
    """
    G = as_system(sys)
    F, placed, drift = placing_gain(G.A, G.B, poles, G.discrete, CONTROLLER)
    return StateFeedback(G, placed, F, drift=drift)


def placing_gain(A: Array, B: Array, poles: MatrixLike, discrete: bool, role: Role) -> tuple[Array, Array, float]:
    """Return F, the poles that A + BF has been checked to have, and their drift."""
    wanted = as_poles(poles, len(A))
    form = staircase(A, B)
    free, fixed = _free_and_fixed(wanted, (A, B), form, discrete, role)
    k = form.dimension
    # A controllable pair keeps its own coordinates, in which exact zeros stay exact.
    Z = form.Z[:, :k] if k < len(A) else np.eye(k)
    left, right = Z.T / form.units, form.units[:, None] * Z
    a, b = left @ A @ right, left @ B
    floor = 1.0 if discrete else _smallest_speed(free, a)
    # Eigenvalues in floats cannot vouch for a pole that is very slow beside the plant, or beside the other poles.
    stiff = not discrete and is_stiff(free[free != 0], max(np.abs(free).max(initial=0.0), size_of(a)))
    exactly = stiff and is_affordable(a)
    sensitive = []
    for F in _gains(a, b, free, exactly):
        found = _poles_beside(free, (exact_eigenvalues if exactly else eigenvalues)(a + b @ F))
        true = _poles_beside(free, exact_eigenvalues(a, b, F)) if exactly else None
        if all(_is_placed(each, free, floor, discrete, POLE_MATCH) for each in (found, true) if each is not None):
            return F @ left, in_order(np.concatenate([free, fixed])), 0.0
        sizes = np.where(_has_own_size(free, discrete), np.abs(free), floor)
        sensitive.append((F, true, float((np.abs(found - free) / sizes).max())))
    # The fault may be the sum's, which rounds A away beside a large BF, and not the gain's.
    for tolerance in (POLE_MATCH, POLE_MISS):
        for F, true, drift in sensitive:
            found = _poles_beside(free, eigenvalues(closed_loop_in_hessenberg_form(a, b, F))) if true is None else true
            if _is_placed(found, free, floor, discrete, tolerance):
                return F @ left, in_order(np.concatenate([free if tolerance == POLE_MATCH else found, fixed])), drift
    raise LinearSystemError(
        f"These {counted(len(A), 'pole')} cannot be placed in floating point: they are so sensitive that rounding "
        f"the gain to 16 digits moves them by more than {POLE_MISS:.1%}. Ask for poles nearer the plant's own, use "
        f"more {role.channels}, or let `lqr` or `kalman_filter` choose them."
    )


def _gains(A: Array, B: Array, poles: Array, exactly: bool) -> Iterator[Array]:
    for F in candidate_gains(A, B, poles):
        if np.isfinite(F).all():
            if exactly and np.isfinite(corrected := corrected_gain(A, B, F, poles)).all():
                # With several inputs F was chosen for its insensitive poles, and the correction was not.
                yield from (corrected, F) if B.shape[1] == 1 else (F, corrected)
            else:
                yield F


def _poles_beside(wanted: Array, found: Array) -> Array:
    return found[pairing(wanted, found)]


def _is_placed(found: Array, wanted: Array, floor: float, discrete: bool, tolerance: float) -> bool:
    scale = np.abs(wanted).max(initial=0.0)
    if not_decaying(found, discrete, scale).size and not not_decaying(wanted, discrete, scale).size:
        return False
    if not modes_agree(found, wanted, floor, tolerance):
        return False
    if discrete or np.abs(wanted).min(initial=floor) >= floor:
        return True
    own = _has_own_size(wanted, discrete)
    return modes_agree(found[own], wanted[own], 0.0, tolerance)


def _has_own_size(poles: Array, discrete: bool) -> Array:
    """In continuous time a slow pole sets the settling time, so it must be right beside itself, however small."""
    sizes = np.abs(poles)
    noise = STABILITY_MARGIN * sizes.max(initial=0.0) * has_isolated(sizes, len(sizes))
    return (sizes > noise) & (not discrete)


def _smallest_speed(poles: Array, A: Array) -> float:
    """Return what the error in a pole at or near the origin is measured against."""
    return POLE_CLUSTER * max(np.abs(poles).max(initial=0.0), 0.0 if poles.any() else size_of(A)) or 1.0


def _free_and_fixed(
    wanted: Array, pair: tuple[Array, Array], form: Staircase, discrete: bool, role: Role
) -> tuple[Array, Array]:
    """Split the request into the poles that a gain must place and the modes that stay where they are."""
    fixed = form.lost_modes
    if not fixed.size:
        return wanted, fixed
    taken = pairing(fixed, wanted)
    kept, free = wanted[taken], np.delete(wanted, taken)
    if modes_agree(fixed, kept, 1.0 if discrete else _smallest_speed(kept, form.A)):
        # A real mode may have taken half of a pair that is real but for rounding.
        for half in kept[kept.imag != 0]:
            if (free == half.conjugate()).sum() > (free == half).sum():
                free[np.argmax(free == half.conjugate())] = half.real
        # Rounding must not carry a mode that is known to be on the boundary inside it.
        return free, kept if not_decaying(kept, discrete, size_of(form.A)).size else fixed
    request = {1: "the pole", 2: "both poles"}.get(len(wanted), f"all {len(wanted)} poles")
    advice = f"Keep {modes(fixed)} among the poles, or see"
    if form.lost_unstable(discrete).size:
        advice = "No gain makes this system stable. See"
    raise LinearSystemError(
        f"Cannot place {request}: {the_modes_at(fixed)} {role.lost}, so no "
        f"{role.gain} moves {'it' if len(fixed) == 1 else 'them'}. {advice} `{role.test}(sys)`. "
        f"{stray_caveat(*pair, form, discrete)}".rstrip()
    )
