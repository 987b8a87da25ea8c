"""Fitting a stable transfer function to a measured frequency response, and judging any model against one."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_numbers, as_whole_number
from ..display import Result, Row, counted, modes, number
from ..errors import LinearSystemError
from ..limits import require_entries, require_states
from ..linalg.spectrum import margins
from ..models.properties import poles
from ..models.reading import SystemLike, as_model
from ..models.state_space import StateSpace
from ..models.time_base import as_sample_time
from ..models.transfer import TransferFunction
from ..response.frequency import frequency_response
from ..tolerances import TIME_GRID
from .rational_search import best_rational

SHOWN_DECIMALS = 6
"""An error in dB or degrees is shown to this many decimals, so that rounding error shows as 0."""


@dataclass(frozen=True, eq=False, repr=False)
class FrequencyFit(Result):
    """A `system` and how far it misses the data: `magnitude_error` in dB rms, `phase_error` in degrees rms."""

    system: TransferFunction | StateSpace
    magnitude_error: float
    phase_error: float

    def _heading(self) -> str:
        return f"Model of order {len(poles(self.system))} against a frequency response"

    def _rows(self) -> list[Row]:
        errors = {"magnitude error in dB rms": self.magnitude_error, "phase error in degrees rms": self.phase_error}
        rows = [Row(name, number(round(error, SHOWN_DECIMALS), 4)) for name, error in errors.items()]
        return [Row("poles", modes(poles(self.system), 4)), *rows]


def fit_error(sys: SystemLike, data: Any) -> FrequencyFit:
    """Return the rms over the data of 20 log₁₀|G/data| and of the angle of G/data, for any model G.

    The angle is taken within ±180°. A steady sinusoid shows no difference between phases a whole turn apart,
    and to unwrap the data would be to guess what happens between their frequencies.

    >>> fit_error(TransferFunction(10, [1, 0]), ([1, 2], [1, 0.5]))
    Model of order 1 against a frequency response
      poles = 0
      magnitude error in dB rms = 20
      phase error in degrees rms = 90
    """
    G = as_model(sys)
    omega, values = _as_data(data, G.dt)
    response = frequency_response(G, omega).values
    if response.shape[1:] != (1, 1):
        raise LinearSystemError("The data have one input and one output. Pick that channel of the model: sys[0, 0].")
    ratio = response.ravel() / values
    with np.errstate(divide="ignore"):
        errors = 20 * np.log10(np.abs(ratio)), np.angle(ratio, deg=True)
    return FrequencyFit(G, *(float(np.sqrt(np.mean(error**2))) for error in errors))


def fit_frequency_response(
    data: Any, order: int, *, n_zeros: int | None = None, weights: MatrixLike | None = None, dt: float | None = None
) -> FrequencyFit:
    """Return the stable G with `order` poles that minimizes Σ wᵢ |log(G(jωᵢ)/dataᵢ)|².

    The complex logarithm holds the errors of magnitude and of phase, and counts 1 dB as 6.6°. `data` is a
    `FrequencyResponse` or (omega, values), with omega in rad/s. There are at most `n_zeros` zeros, by default
    order - 1, and they may lie anywhere. With `dt`, G is discrete. The errors reported are not weighted.

    The problem is not convex: this is the best minimum found from a fixed set of starts. If fewer poles match
    the data exactly, that model is returned, since the spare ones could be anywhere.

    >>> fit_frequency_response(([0, 2], [3, 1.5 - 1.5j]), 1).system
    G(s) = 6 / (s + 2)
    """
    dt = as_sample_time(dt)
    omega, values = _as_data(data, dt)
    n = as_whole_number(order, "order", 0)
    m = max(n - 1, 0) if n_zeros is None else as_whole_number(n_zeros, "n_zeros", 0, n)
    w = _as_weights(weights, len(omega))
    _require_enough(omega[w > 0], n, m, dt)
    require_states(n, "The model")
    require_entries(len(omega) * (n + m + 1), "The fit, with a value for each frequency and coefficient,")
    G = TransferFunction(*best_rational(omega[w > 0], values[w > 0], w[w > 0], n, m, dt), dt)
    if (margins(poles(G), dt is not None) <= 0).any():
        raise LinearSystemError(
            f"The fit's poles lie so close to the stability boundary that rounding the coefficients of a polynomial "
            f"of degree {n} moves them across it. Lower the order{', or use a longer dt' if dt else ''}."
        )
    return fit_error(G, (omega, values))


def _as_data(data: Any, dt: float | None) -> tuple[Array, Array]:
    """Return the frequencies and the values of one channel, as flat arrays."""
    if hasattr(data, "omega") and hasattr(data, "values"):
        data = data.omega, data.values
    if not isinstance(data, tuple | list) or len(data) != 2:
        hint = " Pass the `.centres` of these ranges." if hasattr(data, "centres") else ""
        raise LinearSystemError(f"data must be a FrequencyResponse, or a pair (omega, values).{hint}")
    omega = np.atleast_1d(as_numbers(data[0], "omega").squeeze())
    values = np.atleast_1d(as_numbers(data[1], "values", complex_allowed=True))
    if omega.ndim > 1 or not omega.size or len(values) != len(omega):
        raise LinearSystemError(
            "omega must be a list of frequencies, with one of the values for each, "
            f"but their shapes are {omega.shape} and {values.shape}."
        )
    if values.size != len(omega):
        raise LinearSystemError(
            f"A fit has one input and one output, but these data have {values.size // len(omega)} channels. "
            "Take one at a time, as in (data.omega, data.values[:, 0, 0])."
        )
    values = values.ravel()
    if omega.min() < 0:
        raise LinearSystemError(
            f"omega holds {number(omega.min())}. Leave out the negative frequencies, which mirror the positive ones."
        )
    if dt is not None and omega.max() * dt > np.pi * (1 + TIME_GRID):
        raise LinearSystemError(
            f"With dt = {number(dt)} a response only repeats itself above π/dt = {number(np.pi / dt)} rad/s, "
            f"but the data reach {number(omega.max())}. Use a shorter dt, or leave those frequencies out."
        )
    if not values.all():
        raise LinearSystemError(
            f"The response at {number(omega[values == 0][0])} rad/s is 0, which has no logarithm. Leave that point out."
        )
    return omega, values


def _as_weights(weights: MatrixLike | None, count: int) -> Array:
    w = np.ones(count) if weights is None else as_numbers(weights, "weights").ravel()
    if len(w) != count or (w < 0).any():
        raise LinearSystemError(f"weights must hold {counted(count, 'number')}, one per frequency, none negative.")
    return w


def _require_enough(omega: Array, n: int, m: int, dt: float | None) -> None:
    """Each frequency gives two real numbers, except 0 and π/dt, where a real system's response is real."""
    distinct = np.unique(omega)
    real = (distinct == 0) | (distinct * (dt or 0) >= np.pi * (1 - TIME_GRID))
    known, unknown = 2 * len(distinct) - int(real.sum()), n + m + 1
    if known < unknown:
        raise LinearSystemError(
            f"A model with {counted(n, 'pole')} and {counted(m, 'zero')} has {counted(unknown, 'coefficient')} to "
            f"find, but the data hold only {counted(known, 'independent number')}, at most two for each frequency. "
            "Measure at more frequencies, or lower the order."
        )
