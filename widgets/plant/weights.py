"""The state weight Q as controls, with ranges that fit the plant."""

from collections.abc import Sequence

import numpy as np

from lstheory.plot.style import subscript

from ..controls import log_slider
from ..scales import decade
from ..scene import Controls
from .subject import Subject

MOST_WEIGHTS = 6


class StateWeights:
    """Q = diag(q₁, q₂, …), or for a large plant q₁CᵀC + q₂I. What is measured starts heavy, and the rest light.

    As in Bryson's rule, a weight is counted in units of 1/size², so that it makes no difference how x is measured.
    """

    def __init__(self, subject: Subject) -> None:
        self._G = G = subject.sys
        self._each = G.n_states <= MOST_WEIGHTS
        if self._each:
            self._nouns, sizes = [state.noun for state in subject.states], subject.state_sizes
            self._heavy = np.count_nonzero(G.C, axis=0) > 0
        else:
            self._nouns, sizes = (
                ["the outputs", "every state"],
                np.array([subject.output_sizes.max(), subject.state_sizes.max()]),
            )
            self._heavy = np.array([True, False])
        self._units = np.array([decade(size**-2) for size in sizes])
        self.start = self._units * np.where(self._heavy, 10, 0.01)
        self.symbols = [f"q{subscript(k + 1)}" for k in range(len(sizes))]
        names = ", ".join(f"q{k + 1}" for k in range(len(sizes)))
        self.code = f"np.diag([{names}])" if self._each else f"q1 * sys.C.T @ sys.C + q2 * np.eye({G.n_states})"

    def Q(self, q: Sequence[float] | np.ndarray) -> np.ndarray:
        """Return the matrix for these values of the controls."""
        return np.diag(q) if self._each else q[0] * self._G.C.T @ self._G.C + q[1] * np.eye(self._G.n_states)

    def make_controls(self) -> Controls:
        """Return the sliders `q1`, `q2` and so on."""
        controls = {}
        for k, (symbol, noun, start) in enumerate(zip(self.symbols, self._nouns, self.start, strict=True)):
            low = self._units[k] * (0.1 if self._heavy[k] else 0.01)
            controls[f"q{k + 1}"] = log_slider(f"{symbol}, weight on {noun}", start, low, 1000 * low)
        return controls


def times_identity(scalar: str, size: int) -> str:
    """Write the code for a multiple of the identity matrix."""
    return scalar if size == 1 else f"np.eye({size})" if scalar == "1" else f"{scalar} * np.eye({size})"
