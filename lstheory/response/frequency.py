"""The frequency response."""

from dataclasses import dataclass, field
from functools import cached_property
from math import prod

import numpy as np

from ..arrays import Array, MatrixLike, frozen
from ..checks import as_numbers, shape_of
from ..display import Result, counted, number
from ..errors import LinearSystemError
from ..limits import require_frequencies
from ..linalg.resolvent import Resolvent
from ..models.reading import Model, SystemLike, as_written
from ..models.state_space import StateSpace
from .frequency_grid import channels, default_frequencies
from .phase import channel_phase, unwrapped_phase


@dataclass(frozen=True, eq=False, repr=False)
class FrequencyResponse(Result):
    """The frequencies `omega`, in rad/s, and the complex `values`, shaped (frequency, output, input).

    `system` is the model that they come from. It is None for data, whose values may be one flat list.

    >>> FrequencyResponse([1, 2, 3], [-1j, -1, 1j]).phase.ravel()
    array([ -90., -180., -270.])
    """

    omega: Array
    values: Array
    system: Model | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        if self.system is None:
            omega, values = _as_frequencies(self.omega), as_numbers(self.values, "values", complex_allowed=True)
            if values.ndim not in (1, 3) or len(values) != len(omega):
                raise LinearSystemError(
                    f"values must have a number, or a matrix of outputs by inputs, for each of the {len(omega)} "
                    f"entries of omega, but its shape is {values.shape}."
                )
            object.__setattr__(self, "omega", omega)
            object.__setattr__(self, "values", values[:, None, None] if values.ndim == 1 else values)
        super().__post_init__()

    @property
    def magnitude(self) -> Array:
        """The absolute values, shaped as `values`."""
        return np.abs(self.values)

    @property
    def decibels(self) -> Array:
        """20 log₁₀ of the magnitude, which is -inf for a value of 0."""
        with np.errstate(divide="ignore"):
            return 20 * np.log10(self.magnitude)

    @property
    def phase(self) -> Array:
        """The angles in degrees, shaped as `values`, without jumps of 360° however coarse the grid is.

        Where G ≈ K/sᵏ at low frequency, or K/(z - 1)ᵏ, the phase starts at -90k, and 180° lower if K < 0.
        An undamped pair counts as lightly damped: the phase steps down by 180° at poles, and up at zeros. Roots
        count as undamped if 20 roundings of each entry could make them so, and `phase_caveat` then says so.
        Where rounding could carry other roots across the boundary, the phase above their frequency is refused.

        It is NaN where the value is rounding error, and for a channel that is identically zero. Data without a
        model is unwrapped from [-180°, 180°) at its lowest frequency, which is right only if neighbouring phases
        differ by less than 180°.
        """
        return self._phase[0]

    @property
    def phase_caveat(self) -> str:
        """Empty, unless the turns of the phase rest on taking roots as undamped whose side rounding hides."""
        if (assumed := self._phase[1]) > np.abs(self.omega).max():
            return ""
        return (
            f"Zeros or poles at {number(assumed, 4)} rad/s are within rounding error of the stability boundary, and "
            "were taken to be on it. If any lies beyond it, the phase above that frequency differs by whole turns."
        )

    @cached_property
    def _phase(self) -> tuple[Array, float]:
        """The phase, and the least frequency of the roots that were assumed to be undamped."""
        if self.system is None:
            return frozen(np.degrees(unwrapped_phase(self.omega, self.values))), np.inf
        columns = zip(channels(self.system), self.values.reshape(len(self.omega), -1).T, strict=True)
        found = [channel_phase(G, self.omega, values) for G, values in columns]
        angles = np.transpose([angles for angles, _ in found]).reshape(self.values.shape)
        return frozen(np.degrees(angles)), min((assumed for _, assumed in found), default=np.inf)

    @property
    def singular_values(self) -> Array:
        """The singular values, with a row for each frequency and the largest first."""
        return np.linalg.svd(self.values, compute_uv=False)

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
    """Return G(jω), or G(e^(jω·dt)) in discrete time. Without `omega`, the grid resolves every resonance and notch.

    >>> frequency_response((-1, 1), [1]).values
    array([[[0.5-0.5j]]])
    """
    G = as_written(sys)
    frequencies = default_frequencies(G) if omega is None else _as_frequencies(omega)
    require_frequencies(len(frequencies), getattr(G, "n_inputs", 1) * getattr(G, "n_outputs", 1))
    values = _values(G, 1j * frequencies if G.dt is None else np.exp(1j * frequencies * G.dt))
    return FrequencyResponse(frequencies, values[:, None, None] if values.ndim == 1 else values, system=G)


def _values(G: Model, points: Array) -> Array:
    """Leave to the model only the points that may be poles, since its search for those costs more than the values."""
    if not isinstance(G, StateSpace):
        return G(points)
    values = Resolvent(G.A, G.B, G.C, G.D)(points, near_poles=False)
    if np.isnan(values).any():
        doubtful = np.isnan(values).any(axis=(1, 2))
        values[doubtful] = G(points[doubtful])
    return values


def _as_frequencies(omega: MatrixLike) -> Array:
    require_frequencies(prod(shape_of(omega)))
    frequencies = as_numbers(omega, "omega")
    if frequencies.size == 0 or frequencies.squeeze().ndim > 1:
        raise LinearSystemError("omega must be a list of frequencies, such as np.logspace(-2, 2, 400).")
    return frequencies.ravel()
