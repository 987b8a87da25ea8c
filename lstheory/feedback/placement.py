"""Pole placement."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike, size_of
from ..checks import as_poles
from ..display import counted, modes, the_modes_at
from ..errors import LinearSystemError
from ..linalg.assignment import candidate_gains
from ..linalg.spectrum import eigenvalues, in_order, modes_agree, not_decaying, pairing
from ..linalg.staircase import Staircase, staircase
from ..models.reading import SystemLike, as_system
from ..tolerances import POLE_CLUSTER, POLE_MISS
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
    inputs F is not unique, and one whose poles are insensitive is chosen. The result is checked.

    >>> place(([[0, 1], [0, 0]], [0, 1]), [-2, -2])
    State feedback u = Fx
      F = [-4  -4]
      poles = -2, -2
    """
    G = as_system(sys)
    F, placed = placing_gain(G.A, G.B, poles, G.discrete, CONTROLLER)
    return StateFeedback(G, placed, F)


def placing_gain(A: Array, B: Array, poles: MatrixLike, discrete: bool, role: Role) -> tuple[Array, Array]:
    """Return F, and the poles that A + BF has been checked to have."""
    wanted = as_poles(poles, len(A))
    form = staircase(A, B)
    free, fixed = _free_and_fixed(wanted, form, discrete, role)
    k, scale = form.dimension, np.abs(free).max(initial=0.0)
    # A controllable pair keeps its own coordinates, in which exact zeros stay exact.
    Z = form.Z[:, :k] if k < len(A) else np.eye(k)
    left, right = Z.T / form.units, form.units[:, None] * Z
    a, b = left @ A @ right, left @ B
    floor = 1.0 if discrete else _smallest_speed(free, a)
    near_miss = None
    for F in candidate_gains(a, b, free):
        if not np.isfinite(F).all():
            continue
        found = eigenvalues(a + b @ F)
        if not_decaying(found, discrete, scale).size and not not_decaying(free, discrete, scale).size:
            continue
        found = found[pairing(free, found)]
        if modes_agree(found, free, floor):
            return F @ left, in_order(np.concatenate([free, fixed]))
        if near_miss is None and modes_agree(found, free, floor, POLE_MISS):
            near_miss = F @ left, in_order(np.concatenate([found, fixed]))
    if near_miss is not None:
        return near_miss
    raise LinearSystemError(
        f"These {counted(len(A), 'pole')} cannot be placed in floating point: they are so sensitive that rounding "
        f"in the closed loop moves them by more than {POLE_MISS:.1%}. Ask for poles nearer the plant's own, use "
        f"more {role.channels}, or let `lqr` or `kalman_filter` choose them."
    )


def _smallest_speed(poles: Array, A: Array) -> float:
    """Return what the error in a pole at or near the origin is measured against."""
    return POLE_CLUSTER * max(np.abs(poles).max(initial=0.0), 0.0 if poles.any() else size_of(A)) or 1.0


def _free_and_fixed(wanted: Array, form: Staircase, discrete: bool, role: Role) -> tuple[Array, Array]:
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
        f"{role.gain} moves {'it' if len(fixed) == 1 else 'them'}. {advice} `{role.test}(sys)`."
    )
