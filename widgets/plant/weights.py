"""Weights and covariances as controls: sliders with ranges that fit the plant, and boxes for whole matrices."""

from collections.abc import Sequence

import numpy as np

from lstheory.plot.style import subscript

from ..controls import MatrixBox, log_slider
from ..scales import decade
from ..scene import Controls
from ..sliders import NOT_NEGATIVE
from .subject import Signal, Subject

MOST_WEIGHTS, LONGEST_LABEL = 6, 26

Typed = tuple[tuple[float, ...], ...] | None
"""What a box for a matrix reads as: its rows, or None while it is empty."""

Weight = float | tuple[tuple[float, ...], ...]
"""A multiple of the identity, or the rows of a matrix. Either can be the key of a cache."""


class StateWeights:
    """Q = diag(q₁, q₂, …), or for a large plant q₁CᵀC + q₂I. Each starts at 1 if a user's units allow it.

    Otherwise what is measured starts heavy, and the rest light. As in Bryson's rule, a weight is then counted in units
    of 1/size², so that it makes no difference how x is measured.
    """

    def __init__(self, subject: Subject) -> None:
        self._G = G = subject.sys
        self._each = G.n_states <= MOST_WEIGHTS
        if self._each:
            sizes, heavy = subject.state_sizes, np.count_nonzero(G.C, axis=0) > 0
        else:
            sizes, heavy = np.array([subject.output_sizes.max(), subject.state_sizes.max()]), np.array([True, False])
        units = np.array([decade(size**-2) for size in sizes])
        if subject.textbook:
            self.start = np.ones(len(sizes))
            self._lows, self._span = self.start / 100, 1e5
        else:
            self.start = units * np.where(heavy, 10, 0.01)
            self._lows, self._span = units * np.where(heavy, 0.1, 0.01), 1e3
        self.symbols = [f"q{subscript(k + 1)}" for k in range(len(sizes))]
        self._labels = (
            [weight_label(symbol, state) for symbol, state in zip(self.symbols, subject.states, strict=True)]
            if self._each
            else ["q₁, weight on the outputs", "q₂, weight on every state"]
        )
        names = ", ".join(f"q{k + 1}" for k in range(len(sizes)))
        self.code = f"np.diag([{names}])" if self._each else f"q1 * sys.C.T @ sys.C + q2 * np.eye({G.n_states})"

    def Q(self, q: Sequence[float] | np.ndarray) -> np.ndarray:
        """Return the matrix for these values of the controls."""
        return np.diag(q) if self._each else q[0] * self._G.C.T @ self._G.C + q[1] * np.eye(self._G.n_states)

    def make_controls(self) -> Controls:
        """Return the sliders `q1`, `q2` and so on."""
        return {
            f"q{k}": log_slider(label, start, low, self._span * low, NOT_NEGATIVE)
            for k, (label, start, low) in enumerate(zip(self._labels, self.start, self._lows, strict=True), 1)
        }


def weight_label(symbol: str, signal: Signal) -> str:
    """Label the weight on a signal, by the signal's symbol if its name would be cut."""
    label = f"{symbol}, weight on {signal.noun}"
    return label if len(label) <= LONGEST_LABEL else f"{symbol}, weight on {signal.symbol}"


def matrix_box(name: str, size: int, replaces: Sequence[str] = ()) -> Controls:
    """Return the setting `name`_matrix, which overrides other sliders, or else `name` if it is not 1 × 1."""
    if size == 1 and not replaces:
        return {}
    label = f"{name.replace('_', ' ')}, as a {size} × {size} matrix"
    return {f"{name}_matrix": MatrixBox(label, (size, size), replaces=replaces or [name])}


def as_matrix(weight: Weight, size: int) -> np.ndarray:
    """Return the matrix that a weight stands for."""
    return np.array(weight) if isinstance(weight, tuple) else weight * np.eye(size)


def weight_code(name: str, size: int, values: dict[str, object]) -> str:
    """Write the code for the matrix in the box of this name, or else for that of its slider."""
    return f"{name}_matrix" if values.get(f"{name}_matrix") else times_identity(name, size)


def times_identity(scalar: str, size: int) -> str:
    """Write the code for a multiple of the identity matrix."""
    return scalar if size == 1 else f"np.eye({size})" if scalar == "1" else f"{scalar} * np.eye({size})"
