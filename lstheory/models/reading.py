"""Accepting a system in any of the forms that users have one in."""

from typing import Any

import numpy as np

from ..checks import as_numbers
from ..errors import LinearSystemError
from .state_space import StateSpace
from .transfer import TransferFunction
from .transfer_matrix import TransferMatrix
from .wider import WiderModel

SystemLike = Any
"""Whatever `as_system` takes."""

Model = StateSpace | TransferFunction | TransferMatrix


def as_system(sys: SystemLike) -> StateSpace:
    """Return a `StateSpace` from one of our models, one of python-control or `scipy.signal`, or a tuple.

    A tuple is (A, B), (A, B, C) or (A, B, C, D), in continuous time. A transfer function gets its
    controller form, with nothing cancelled, and a transfer matrix a minimal realization.

    >>> as_system(([[0, 1], [0, 0]], [0, 1])).n_outputs
    2
    """
    model = as_model(sys)
    return model if isinstance(model, StateSpace) else model.to_state_space()


def as_model(sys: SystemLike) -> StateSpace | TransferFunction:
    """Read as `as_system` does, but keep a transfer function of one channel, which may be improper."""
    model = as_written(sys)
    return model.to_state_space() if isinstance(model, TransferMatrix) else model


def as_written(sys: SystemLike) -> Model:
    """Return the one of our models that has the form in which the system was given."""
    if isinstance(sys, Model):
        return sys
    if isinstance(sys, WiderModel):
        raise sys.refusal()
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
                G = TransferMatrix(np.atleast_2d(sys.num)[:, None], sys.den, dt)
            else:
                G = TransferMatrix(sys.num, sys.den, dt)
            return G[:, :]  # one channel is a transfer function
    given = f"tuple of {len(sys)}" if isinstance(sys, tuple) else type(sys).__name__
    article = "an" if given[0] in "aeiouAEIOU" else "a"
    raise LinearSystemError(
        f"Expected a system, but got {article} {given}. Pass a StateSpace, a TransferFunction, a TransferMatrix, "
        "a python-control or scipy.signal model, or a tuple (A, B), (A, B, C) or (A, B, C, D)."
    )
