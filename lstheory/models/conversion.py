"""From a realization to its transfer function, and back."""

import numpy as np

from ..errors import LinearSystemError
from .common_factors import lowest_terms, over_common_denominator
from .modal_form import modal_form
from .rational import channel_fraction
from .reading import SystemLike, as_system, as_written
from .state_space import StateSpace
from .transfer import TransferFunction
from .transfer_matrix import TransferMatrix, matrix_of


def transfer_function(sys: SystemLike) -> TransferFunction | TransferMatrix:
    """Return C(sI - A)⁻¹B + D: a `TransferFunction` for one channel, and a `TransferMatrix` for several.

    One channel keeps the denominator det(sI - A), with nothing cancelled. For that, take the
    `minimal_realization` first. Each entry of a matrix is in lowest terms.

    >>> transfer_function(([[0, 1], [-2, -3]], [0, 1], [1, 0]))
    G(s) = 1 / (s^2 + 3 s + 2)
    >>> transfer_function(([[0, 1], [-2, -3]], [0, 1], [[1, 0], [1, 1]]))
    G(s) = [1 / (s^2 + 3 s + 2)]
           [        1 / (s + 2)]
    """
    G = as_written(sys)
    if isinstance(G, TransferFunction):
        return G
    if not (G.n_inputs and G.n_outputs):
        raise LinearSystemError(
            f"A transfer function needs an input and an output, but this system has {G.n_inputs} and {G.n_outputs}."
        )
    if G.n_inputs == G.n_outputs == 1:
        return G[0, 0] if isinstance(G, TransferMatrix) else channel_fraction(G, cancel=False)
    if isinstance(G, TransferMatrix):
        return matrix_of([[lowest_terms(entry) for entry in row] for row in G.entries], G.dt)
    inputs, outputs = range(G.n_inputs), range(G.n_outputs)
    return matrix_of([[channel_fraction(G[i, j], cancel=True) for j in inputs] for i in outputs], G.dt)


def realize(tf: SystemLike, form: str = "controller") -> StateSpace:
    """Return a realization in the "controller", the "observer" or the "modal" form.

    The controller form has the denominator in the last row of A, and the observer form is its transpose.
    For a transfer matrix they are block companion forms of the entries' least common denominator. If that
    has degree r, they have r states for each input or for each output, which is seldom minimal.

    The modal form has the real Jordan form of `eigenstructure` for A. A state-space model keeps all its states.
    With one input, B has a 1 for each block that it drives and is otherwise 0, so C holds the residues: r for
    r/(s - λ); 2 Re r, 2 Im r for the residue r at a + jb, whose block is [a b; -b a]; and along a chain,
    those of the highest power first. With several inputs, the first to drive a block has that 1.

    >>> realize(TransferFunction([1], [1, 3, 2])).A
    array([[ 0.,  1.],
           [-2., -3.]])
    >>> realize(TransferFunction([1], [1, 3, 2]), "modal").C.round(12)
    array([[-1.,  1.]])
    """
    if form not in ("controller", "observer", "modal"):
        raise LinearSystemError(f'There is no form {form!r}. Choose "controller", "observer" or "modal".')
    if form == "modal":
        return modal_form(as_system(tf))
    G = as_written(tf)
    if isinstance(G, StateSpace):
        G = transfer_function(G)
    entries = G.entries if isinstance(G, TransferMatrix) else ((G,),)
    if form == "controller":
        return _controller_form(entries)
    dual = _controller_form(tuple(zip(*entries, strict=True)))
    return StateSpace(dual.A.T, dual.C.T, dual.B.T, dual.D.T, dual.dt)


def _controller_form(entries: tuple[tuple[TransferFunction, ...], ...]) -> StateSpace:
    """Write G = D + (N₀ + N₁s + …)/d(s). Then A is the companion matrix of d in blocks, and C = [N₀ N₁ …]."""
    p, m, listed = len(entries), len(entries[0]), [entry for row in entries for entry in row]
    if len(listed) == 1:
        return listed[0].to_state_space()
    for entry in listed:
        entry.require_proper()  # now, while its degrees are those that the user gave
    parts = [entry.to_state_space() for entry in over_common_denominator(listed)]
    first, identity = parts[0], np.eye(m)
    C = np.reshape([part.C for part in parts], (p, m, first.n_states)).swapaxes(1, 2).reshape(p, m * first.n_states)
    D = np.reshape([part.D for part in parts], (p, m))
    return StateSpace(np.kron(first.A, identity) + 0.0, np.kron(first.B, identity), C, D, first.dt)
