"""From a realization to its transfer function, and back."""

import numpy as np

from ..arrays import Array
from ..errors import LinearSystemError
from ..linalg.pencil import invariant_zeros
from ..linalg.spectrum import balanced_size, eigenvalues
from ..tolerances import ROUNDING
from .reading import SystemLike, as_model
from .state_space import StateSpace
from .transfer import TransferFunction


def transfer_function(sys: SystemLike) -> TransferFunction:
    """Return C(sI - A)⁻¹B + D of one input and one output, over the denominator det(sI - A).

    Nothing is cancelled. For that, take the `minimal_realization` first.

    >>> transfer_function(([[0, 1], [-2, -3]], [0, 1], [1, 0]))
    G(s) = 1 / (s^2 + 3 s + 2)
    """
    G = as_model(sys)
    if isinstance(G, TransferFunction):
        return G
    if G.D.shape != (1, 1):
        raise LinearSystemError(
            f"A transfer function has one input and one output, but this system has {G.n_inputs} and "
            f"{G.n_outputs}. Pick a channel, as in `transfer_function(sys[0, 0])`."
        )
    # From the zeros, since a difference of two polynomials leaves spurious leading terms.
    roots, rank = invariant_zeros(G.A, G.B, G.C, G.D)
    delay = G.n_states - len(roots)
    gain = G.C @ np.linalg.matrix_power(G.A, delay - 1) @ G.B if delay else G.D
    scale = balanced_size(G.A)
    num = gain.item() * _monic(roots, scale) if rank else 0
    return TransferFunction(num, _monic(eigenvalues(G.A), scale), G.dt)


def _monic(roots: Array, scale: float) -> Array:
    """Multiply out the roots, and zero the coefficients in which they cancel to rounding."""
    roots = np.where(np.abs(roots) <= ROUNDING * scale, 0, roots)
    coefficients = np.atleast_1d(np.poly(roots)).real
    return np.where(np.abs(coefficients) <= ROUNDING * np.poly(-np.abs(roots)), 0.0, coefficients)


def realize(tf: SystemLike, form: str = "controller") -> StateSpace:
    """Return the "controller" companion form of a transfer function, or its transpose, the "observer" form.

    >>> realize(TransferFunction([1], [1, 3, 2])).A
    array([[ 0.,  1.],
           [-2., -3.]])
    """
    G = transfer_function(tf).to_state_space()
    if form == "controller":
        return G
    if form == "observer":
        return StateSpace(G.A.T, G.C.T, G.B.T, G.D, G.dt)
    raise LinearSystemError(f'There is no form {form!r}. Choose "controller" or "observer".')
