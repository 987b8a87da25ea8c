"""Parallel, cascade and feedback connections. The states are those of the parts, in the order given."""

from typing import Any

import numpy as np

from ..arrays import blocks, size_of
from ..errors import LinearSystemError
from ..linalg.scaling import balancing, rescaled
from ..tolerances import ROUNDING
from .reading import SystemLike, as_system
from .state_space import StateSpace, as_operand


def parallel(first: SystemLike, second: SystemLike) -> StateSpace:
    """Return `first + second`: both get the input, and their outputs add."""
    G = as_system(first)
    return G + _partner(second, G.n_inputs, G)


def cascade(first: SystemLike, second: SystemLike) -> StateSpace:
    """Return `second * first`: the output of `first` drives `second`."""
    G = as_system(first)
    return _partner(second, G.n_outputs, G) * G


def feedback_loop(forward: SystemLike, backward: SystemLike = 1, sign: int = -1) -> StateSpace:
    """Return the map from r to y in the loop y = Gu, u = r + sign · Hy. H may be a constant gain.

    >>> feedback_loop((0, 1, 1), 3).A
    array([[-3.]])
    """
    G = as_system(forward)
    H = _partner(backward, G.n_outputs, G)
    if np.ndim(sign) or sign not in (-1, 1):
        raise LinearSystemError(f"sign must be -1 (negative feedback) or 1, but it is {sign!r}.")
    if H.D.shape != G.D.T.shape:
        raise LinearSystemError(
            f"The return path must take the forward path's {G.n_outputs} outputs to its {G.n_inputs} inputs, "
            f"but it takes {H.n_inputs} to {H.n_outputs}."
        )
    direct = sign * H.D @ G.D
    identity, balanced = np.eye(G.n_inputs), rescaled(direct, balancing(direct))
    if (np.linalg.svd(identity - balanced, compute_uv=False) <= ROUNDING * size_of(balanced)).any():
        raise LinearSystemError(
            "The loop is not well posed: its feedthroughs make I - sign·D₂D₁ singular, "
            "so r does not determine u. Change a feedthrough, or the sign."
        )
    n, k = G.n_states, H.n_states
    # Each of these acts on [x_G; x_H; r].
    u = np.linalg.solve(identity - direct, np.hstack([sign * H.D @ G.C, sign * H.C, identity]))
    y = np.hstack([G.C, np.zeros((G.n_outputs, k + G.n_inputs))]) + G.D @ u
    driven = np.vstack([G.B @ u, H.B @ y])
    A = blocks([[G.A, np.zeros((n, k))], [np.zeros((k, n)), H.A]]) + driven[:, : n + k]
    return StateSpace(A, driven[:, n + k :], y[:, : n + k], y[:, n + k :], G.dt)


def _partner(value: Any, size: int, G: StateSpace) -> StateSpace:
    if getattr(value, "dt", 0) is None and hasattr(value, "isctime"):  # python-control: either time base will do
        H = as_system(value)
        return StateSpace(H.A, H.B, H.C, H.D, G.dt)
    is_model = isinstance(value, tuple) or hasattr(value, "dt")
    return as_operand(as_system(value) if is_model else value, size, G.dt)
