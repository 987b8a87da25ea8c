"""Accepting a system in any of the forms that users have one in."""

from typing import Any

import numpy as np
from scipy.linalg import block_diag

from ..checks import as_numbers
from ..errors import LinearSystemError
from ..linalg.staircase import minimal_part
from .state_space import StateSpace
from .transfer import TransferFunction

SystemLike = Any
"""Whatever `as_system` takes."""


def as_system(sys: SystemLike) -> StateSpace:
    """Return a `StateSpace` from one of our models, one of python-control or `scipy.signal`, or a tuple.

    A tuple is (A, B), (A, B, C) or (A, B, C, D), in continuous time.

    >>> as_system(([[0, 1], [0, 0]], [0, 1])).n_outputs
    2
    """
    model = as_model(sys)
    return model if isinstance(model, StateSpace) else model.to_state_space()


def as_model(sys: SystemLike) -> StateSpace | TransferFunction:
    """Read as `as_system` does, but keep a transfer function of one channel, which may be improper."""
    if isinstance(sys, StateSpace | TransferFunction):
        return sys
    if isinstance(sys, tuple) and 2 <= len(sys) <= 4:
        if len(sys) == 2 and all(as_numbers(M, name).ndim == 1 for M, name in zip(sys, "AB", strict=True)):
            raise LinearSystemError(
                "A tuple is (A, B), but these are two flat lists. For a numerator and a denominator, "
                "use TransferFunction(num, den). For matrices, write A by rows, as in [[-1]]."
            )
        return StateSpace(*sys)
    if hasattr(sys, "dt"):
        dt = sys.dt or None  # python-control writes continuous time as 0; True is a step of 1
        if all(hasattr(sys, name) for name in "ABCD"):
            return StateSpace(sys.A, sys.B, sys.C, sys.D, dt)
        if hasattr(sys, "gain") and hasattr(sys, "to_zpk"):  # its own `to_tf` drops small coefficients
            return TransferFunction(sys.gain * np.poly(sys.zeros), np.poly(sys.poles), dt)
        if hasattr(sys, "num") and hasattr(sys, "den"):
            if hasattr(sys, "to_zpk"):  # scipy.signal: one input, and a numerator for each output
                return _from_entries([[TransferFunction(num, sys.den, dt)] for num in np.atleast_2d(sys.num)])
            rows = zip(sys.num, sys.den, strict=True)
            return _from_entries([[TransferFunction(*e, dt) for e in zip(*row, strict=True)] for row in rows])
    given = f"tuple of {len(sys)}" if isinstance(sys, tuple) else type(sys).__name__
    article = "an" if given[0] in "aeiouAEIOU" else "a"
    raise LinearSystemError(
        f"Expected a system, but got {article} {given}. Pass a StateSpace, a TransferFunction, a python-control "
        "or scipy.signal model, or a tuple (A, B), (A, B, C) or (A, B, C, D)."
    )


def _from_entries(entries: list[list[TransferFunction]]) -> StateSpace | TransferFunction:
    """Realize a transfer matrix entry by entry, then merge the poles that entries share."""
    p, m = len(entries), len(entries[0])
    if p == m == 1:
        return entries[0][0]
    parts = [entry.to_state_space() for row in entries for entry in row]
    A, B, C = (block_diag(*(getattr(part, name) for part in parts)) for name in "ABC")
    B, C = B @ np.tile(np.eye(m), (p, 1)), np.repeat(np.eye(p), m, axis=1) @ C
    return StateSpace(*minimal_part(A, B, C), np.reshape([part.D for part in parts], (p, m)), parts[0].dt)
