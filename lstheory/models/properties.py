"""Poles, zeros and the steady gain of a model."""

import numpy as np

from ..arrays import Array, size_of
from ..display import the_modes_at
from ..errors import LinearSystemError
from ..linalg.pencil import invariant_zeros
from ..linalg.scaling import scaled_system
from ..linalg.spectrum import eigenvalues, in_order, unstable_modes
from ..linalg.staircase import minimal_part
from ..tolerances import STABILITY_MARGIN, rank_tolerance
from .reading import SystemLike, as_model, as_system
from .state_space import StateSpace
from .transfer import TransferFunction


def poles(sys: SystemLike) -> Array:
    """Return the eigenvalues of A, hidden modes included, sorted by real and then by imaginary part.

    >>> poles(TransferFunction([1], [1, 3, 2])).real
    array([-2., -1.])
    """
    G = as_model(sys)
    return in_order(np.roots(G.den)) if isinstance(G, TransferFunction) else eigenvalues(G.A)


def zeros(sys: SystemLike) -> Array:
    """Return the invariant zeros: the s at which [A - sI, B; C, D] loses rank. They are sorted as poles are."""
    G = as_model(sys)
    if isinstance(G, TransferFunction):
        return in_order(np.roots(G.num))
    return invariant_zeros(G.A, G.B, G.C, G.D)[0]


def dc_gain(sys: SystemLike) -> Array:
    """Return G(0), or G(1) in discrete time, shaped (output, input). A channel that integrates has `inf`.

    >>> dc_gain(TransferFunction([3], [1, 2]))
    array([[1.5]])
    """
    G = as_system(sys)
    A, B, C = scaled_system(G.A, G.B, G.C)
    scale = size_of(A)
    A = A - G.discrete * np.eye(len(A))
    if not _is_singular(A, STABILITY_MARGIN * scale):
        return G.D - C @ np.linalg.solve(A, B)
    gain = np.array(G.D)
    for i, j in np.ndindex(gain.shape):
        a, b, c = minimal_part(A, B[:, [j]], C[[i]])
        integrates = _is_singular(a, rank_tolerance(len(A)) * scale)
        gain[i, j] = np.inf if integrates else gain[i, j] - (c @ np.linalg.solve(a, b)).item()
    return gain


def _is_singular(A: Array, tolerance: float) -> bool:
    return bool((np.linalg.svd(A, compute_uv=False) <= tolerance).any())


def stable_realization(G: StateSpace, purpose: str) -> StateSpace:
    """Return G, less its hidden modes if any are unstable. Refuse an unstable pole, naming the `purpose`."""
    if not unstable_modes(G.A, G.discrete).size:
        return G
    G = StateSpace(*minimal_part(G.A, G.B, G.C), G.D, G.dt)
    unstable = unstable_modes(G.A, G.discrete)
    if unstable.size:
        raise LinearSystemError(
            f"{purpose} needs an asymptotically stable system, but {the_modes_at(unstable)} not stable. "
            "Stabilize the system first."
        )
    return G
