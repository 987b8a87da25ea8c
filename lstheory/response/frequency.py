"""The frequency response."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_numbers
from ..display import Result, counted, number
from ..errors import LinearSystemError
from ..linalg.spectrum import settled_eigenvalues
from ..models.properties import zeros
from ..models.reading import SystemLike, as_model
from ..models.state_space import StateSpace
from ..models.transfer import TransferFunction
from ..tolerances import EPS

POINTS_PER_DECADE = 60
ACROSS_A_PEAK = np.array([0.0, *(side * 2.0**k for side in (-1, 1) for k in range(-1, 7))])
"""Where a resonance is sampled, in half-widths from its centre."""


@dataclass(frozen=True, eq=False, repr=False)
class FrequencyResponse(Result):
    """The frequencies `omega`, in rad/s, and the complex `values`, shaped (frequency, output, input)."""

    omega: Array
    values: Array

    @property
    def magnitude(self) -> Array:
        """The absolute values, shaped as `values`."""
        return np.abs(self.values)

    @property
    def gain(self) -> Array:
        """The largest singular value at each frequency."""
        return largest_singular_values(self.values)

    def _heading(self) -> str:
        _, outputs, inputs = self.values.shape
        return (
            f"Frequency response of {counted(inputs, 'input')} and {counted(outputs, 'output')}, at "
            f"{counted(len(self.omega), 'point')} from {number(self.omega.min())} to "
            f"{number(self.omega.max())} rad/s"
        )


def largest_singular_values(values: Array) -> Array:
    """Return the 2-norm of each matrix in a stack."""
    if min(values.shape[1:]) <= 1:
        return np.hypot.reduce(np.abs(values), axis=(1, 2), initial=0.0)
    return np.linalg.svd(values, compute_uv=False)[:, 0]


def frequency_response(sys: SystemLike, omega: MatrixLike | None = None) -> FrequencyResponse:
    """Return G(jω), or G(e^(jω·dt)) in discrete time. Without `omega`, the grid resolves every resonance.

    >>> frequency_response((-1, 1), [1]).values
    array([[[0.5-0.5j]]])
    """
    G = as_model(sys)
    frequencies = _default_frequencies(G) if omega is None else as_numbers(omega, "omega")
    if frequencies.size == 0 or frequencies.squeeze().ndim > 1:
        raise LinearSystemError("omega must be a list of frequencies, such as np.logspace(-2, 2, 400).")
    frequencies = frequencies.ravel()
    values = G(1j * frequencies if G.dt is None else np.exp(1j * frequencies * G.dt))
    return FrequencyResponse(frequencies, values[:, None, None] if values.ndim == 1 else values)


def _default_frequencies(G: StateSpace | TransferFunction) -> Array:
    """Span the poles and zeros with a decade to spare, and add points across each narrow peak or notch."""
    A = G.A if isinstance(G, StateSpace) else TransferFunction(1, G.den).to_state_space().A
    roots = np.concatenate([settled_eigenvalues(A, G.dt is not None), zeros(G)])
    if G.dt is not None:
        roots = np.log(roots[roots != 0]) / G.dt
    sizes = np.abs(roots)
    roots = roots[sizes > np.sqrt(EPS) * (1 / G.dt if G.dt else np.median(sizes) if sizes.size else 0.0)]
    corners = np.log10(np.abs(roots)) if roots.size else np.zeros(1)
    low, high = np.floor(corners.min() + 1e-9) - 1, np.ceil(corners.max() - 1e-9) + 1
    if G.dt is not None:
        high = np.log10(np.pi / G.dt)
        low = min(low, np.floor(high) - 2)
    grid = np.logspace(low, high, int(POINTS_PER_DECADE * (high - low)) + 1)
    narrow = roots[np.abs(roots.real) < 0.1 * roots.imag]
    extra = narrow.imag[:, None] + np.abs(narrow.real)[:, None] * ACROSS_A_PEAK
    # An undamped mode has no value at its own frequency, so it is sampled on either side.
    undamped = narrow.imag[np.abs(narrow.real) <= np.sqrt(EPS) * narrow.imag]
    grid = np.unique(np.concatenate([grid, extra.ravel(), 0.999 * undamped, 1.001 * undamped]))
    clear = (np.abs(grid[:, None] - undamped) > 5e-4 * undamped).all(axis=1)
    return grid[clear & (grid >= 10**low * (1 - 1e-9)) & (grid <= 10**high * (1 + 1e-9))]
