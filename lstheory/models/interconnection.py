"""Parallel, cascade and feedback connections. The states are those of the parts, in the order given.

The result is a `StateSpace`, or a `TimeVaryingSystem` if either part is one.
"""

from functools import partial
from typing import Any

import numpy as np

from ..arrays import Array, size_of
from ..errors import LinearSystemError
from ..linalg.scaling import balancing, rescaled
from ..tolerances import ROUNDING
from .reading import SystemLike, as_system
from .state_space import StateSpace, as_operand
from .time_base import common_sample_time
from .time_varying import Matrices, TimeVaryingSystem, as_varying, block_diagonal, connected

Linear = StateSpace | TimeVaryingSystem


def parallel(first: SystemLike, second: SystemLike) -> Linear:
    """Return `first + second`: both get the input, and their outputs add."""
    G = _as_linear(first)
    H = _partner(second, G.n_inputs, G)
    return as_varying(G) + H if isinstance(H, TimeVaryingSystem) else G + H


def cascade(first: SystemLike, second: SystemLike) -> Linear:
    """Return `second * first`: the output of `first` drives `second`."""
    G = _as_linear(first)
    H = _partner(second, G.n_outputs, G)
    return as_varying(H) * G if isinstance(G, TimeVaryingSystem) else H * G


def feedback_loop(forward: SystemLike, backward: SystemLike = 1, sign: int = -1) -> Linear:
    """Return the map from r to y in the loop y = Gu, u = r + sign · Hy. H may be a constant gain.

    >>> feedback_loop((0, 1, 1), 3).A
    array([[-3.]])
    """
    G = _as_linear(forward)
    H = _partner(backward, G.n_outputs, G)
    if np.ndim(sign) or sign not in (-1, 1):
        raise LinearSystemError(f"sign must be -1 (negative feedback) or 1, but it is {sign!r}.")
    if isinstance(G, StateSpace) and isinstance(H, StateSpace):
        return _invariant_loop(G, H, sign)
    return connected(as_varying(G), as_varying(H), partial(_invariant_loop, sign=sign), partial(_loop, sign=sign))


def _invariant_loop(G: StateSpace, H: StateSpace, sign: int) -> StateSpace:
    common_sample_time(G.dt, H.dt)
    if H.D.shape != G.D.T.shape:
        raise LinearSystemError(
            f"The return path must take the forward path's {G.n_outputs} outputs to its {G.n_inputs} inputs, "
            f"but it takes {H.n_inputs} to {H.n_outputs}."
        )
    forward, backward = (Matrices(S.A[None], S.B[None], S.C[None], S.D[None]) for S in (G, H))
    A, B, C, D = _loop(forward, backward, sign)
    return StateSpace(A[0], B[0], C[0], D[0], G.dt)


def _loop(G: Matrices, H: Matrices, sign: int) -> Matrices:
    direct = sign * H.D @ G.D
    if any(map(_has_eigenvalue_one, direct[direct.any(axis=(1, 2))])):
        raise LinearSystemError(
            "The loop is not well posed: its feedthroughs make I - sign·D₂D₁ singular, "
            "so r does not determine u. Change a feedthrough, or the sign."
        )
    A = block_diagonal(G.A, H.A)
    identity, n = np.broadcast_to(np.eye(direct.shape[1]), direct.shape), A.shape[1]
    # Each of these acts on [x_G; x_H; r].
    u = np.linalg.solve(identity - direct, np.concatenate([sign * H.D @ G.C, sign * H.C, identity], axis=2))
    y = G.D @ u
    y[..., : G.A.shape[1]] += G.C
    driven = np.concatenate([G.B @ u, H.B @ y], axis=1)
    return Matrices(A + driven[..., :n], driven[..., n:], y[..., :n], y[..., n:])


def _has_eigenvalue_one(M: Array) -> bool:
    M = rescaled(M, balancing(M))
    return bool((np.linalg.svd(np.eye(len(M)) - M, compute_uv=False) <= ROUNDING * size_of(M)).any())


def _as_linear(sys: SystemLike) -> Linear:
    return sys if isinstance(sys, TimeVaryingSystem) else as_system(sys)


def _partner(value: Any, size: int, G: Linear) -> Linear:
    if isinstance(value, TimeVaryingSystem):
        return value
    if getattr(value, "dt", 0) is None and hasattr(value, "isctime"):  # python-control: either time base will do
        H = as_system(value)
        return StateSpace(H.A, H.B, H.C, H.D, G.dt)
    is_model = isinstance(value, tuple) or hasattr(value, "dt")
    return as_operand(as_system(value) if is_model else value, size, G.dt)
