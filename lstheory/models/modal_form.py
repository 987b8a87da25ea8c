"""The real modal form, with its states scaled so that the residues can be read off."""

import numpy as np
from scipy.linalg import solve_triangular

from ..arrays import Array
from ..errors import LinearSystemError
from ..linalg.jordan import Eigenstructure, eigenstructure
from ..linalg.scaling import state_scaling
from ..tolerances import rank_tolerance
from .coordinates import same_response
from .state_space import StateSpace


def modal_form(G: StateSpace) -> StateSpace:
    """Return G with A in real Jordan form, and each block's part of B a unit vector for the first input to drive it."""
    found = eigenstructure(G.A)
    left, units = np.linalg.inv(found.T), state_scaling(G.A, G.B, G.C)
    B, C = _product(left * units, G.B / units[:, None]), _product(G.C * units, found.T / units[:, None])
    for states, width in _jordan_blocks(found):
        # A pair's two states act as the one complex number x₁ + jx₂.
        parts = np.array([1, 1j][:width])
        size = states.stop - states.start
        b = parts @ B[states].reshape(size // width, width, G.n_inputs)
        c = C[:, states].reshape(G.n_outputs, size // width, width) @ parts.conj()
        if b.any():
            b, c = _normalized(b, c)
            B[states] = np.stack([b.real, b.imag][:width], axis=1).reshape(size, G.n_inputs)
            C[:, states] = np.stack([c.real, -c.imag][:width], axis=2).reshape(G.n_outputs, size)
    modal = StateSpace(found.J, B + 0.0, C + 0.0, G.D, G.dt)
    if not same_response(G, modal):
        raise LinearSystemError(
            "Some modes are so close, without being equal, that their residues are huge and cancel, and rounding "
            'would change the transfer function. Use the "controller" form, or make the close poles equal.'
        )
    return modal


def _product(first: Array, second: Array) -> Array:
    """Multiply. What cancels to rounding is a mode that an input misses or an output does not see, and becomes 0."""
    product, sizes = first @ second, np.outer(np.linalg.norm(first, axis=1), np.linalg.norm(second, axis=0))
    return np.where(np.abs(product) <= rank_tolerance(len(second)) * sizes, 0.0, product)


def _jordan_blocks(found: Eigenstructure) -> list[tuple[slice, int]]:
    """Return the states of each block of J, and how many of them make one link of its chain: 2 for a pair."""
    blocks, start = [], 0
    for value, sizes in zip(found.eigenvalues, found.block_sizes, strict=True):
        width = 2 if value.imag else 1
        for size in sizes if value.imag >= 0 else ():
            blocks.append((slice(start, start + width * size), width))
            start += width * size
    return blocks


def _normalized(b: Array, c: Array) -> tuple[Array, Array]:
    """Make the column of b that reaches furthest down a chain a unit vector, and leave the Jordan block as it is.

    The changes of coordinates that keep the block are the upper triangular Toeplitz matrices.
    """
    last = np.flatnonzero(b.any(axis=1))[-1]
    driver = np.flatnonzero(b[last])[0]
    S = sum(b[last - k, driver] * np.eye(len(b), k=k) for k in range(last + 1))
    b = solve_triangular(S, b)
    b[:, driver] = np.arange(len(b)) == last
    return b, c @ S
