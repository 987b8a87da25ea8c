"""The response at one frequency: the steady sinusoid, and how its size depends on the input's direction."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, MatrixLike, unit_columns
from ..checks import as_numbers
from ..display import Result, Row, counted, number, the_modes_at
from ..errors import LinearSystemError
from ..linalg.spectrum import unstable_modes
from ..models.reading import SystemLike, as_system
from ..tolerances import ROUNDING
from .frequency import FrequencyResponse, frequency_response


@dataclass(frozen=True, eq=False, repr=False)
class SteadySinusoid(Result):
    """The output y(t) = amplitude · cos(ωt + phase), with an entry for each output and the phase in degrees."""

    omega: float
    amplitude: Array
    phase: Array

    def __call__(self, t: MatrixLike) -> Array:
        """Return y at these times, shaped (time, output)."""
        return self.amplitude * np.cos(self.omega * as_numbers(t, "t")[..., None] + np.radians(self.phase))

    def _heading(self) -> str:
        return f"Steady response y = amplitude · cos(ωt + phase) at ω = {number(self.omega)} rad/s"

    def _rows(self) -> list[Row]:
        return [Row("amplitude", self.amplitude.squeeze()), Row("phase in degrees", self.phase.squeeze())]


def steady_sinusoid(sys: SystemLike, omega: float, amplitude: MatrixLike = 1, phase: MatrixLike = 0) -> SteadySinusoid:
    """Return what the response to u = amplitude · cos(ωt + phase) tends to. Phases are in degrees.

    The amplitude is multiplied by |G(jω)|, and the Bode plot's phase is added. With several inputs, `amplitude`
    and `phase` have an entry for each, or one for all, and the output's phase is given between ±180°.

    >>> steady_sinusoid((-1, 1), 1, amplitude=2)
    Steady response y = amplitude · cos(ωt + phase) at ω = 1 rad/s
      amplitude = 1.41421
      phase in degrees = -45
    """
    G = as_system(sys)
    sizes, angles = _for_each_input(amplitude, "amplitude", G.n_inputs), _for_each_input(phase, "phase", G.n_inputs)
    unstable = unstable_modes(G.A, G.discrete)
    if unstable.size:
        raise LinearSystemError(
            f"There is no steady response: {the_modes_at(unstable)} not asymptotically stable, so the transient "
            "does not die out. Stabilize the system first, or see what it does with `simulate`."
        )
    response = _at_one_frequency(sys, omega)
    phasors = response.values[0] @ (sizes * np.exp(1j * np.radians(angles)))
    if G.n_inputs == 1:
        phases = np.nan_to_num(response.phase[0, :, 0]) + angles - 180 * (sizes < 0)
    else:
        phases = np.angle(phasors, deg=True)
    return SteadySinusoid(response.omega.item(), np.abs(phasors), np.where(phasors == 0, 0.0, phases))


@dataclass(frozen=True, eq=False, repr=False)
class DirectionalGain(Result):
    """The `matrix` G(jω) = UΣVᴴ, whose `input_directions` and `output_directions` are the columns of V and U.

    A direction v is complex: it stands for the input Re(v·e^(jωt)), whose channels may differ in phase.
    """

    omega: float
    matrix: Array
    singular_values: Array
    input_directions: Array
    output_directions: Array

    def gain(self, direction: MatrixLike) -> Array:
        """Return ‖Gv‖/‖v‖ for a direction v, or for each column of a matrix of them.

        It lies between the largest and the smallest singular value, or 0 if inputs outnumber outputs.
        """
        v, m = as_numbers(direction, "direction", complex_allowed=True), self.matrix.shape[1]
        if v.ndim not in (1, 2) or len(v) != m:
            raise LinearSystemError(
                f"A direction has an entry for each of {counted(m, 'input')}, but its shape is {v.shape}."
            )
        if not v.any(axis=0).all():
            raise LinearSystemError("The zero vector has no direction. Give an input that is not zero.")
        v = v / np.abs(v).max(axis=0)
        return np.linalg.norm(self.matrix @ v, axis=0) / np.linalg.norm(v, axis=0)

    def _heading(self) -> str:
        return f"Gains at ω = {number(self.omega)} rad/s, with a direction in each column"

    def _rows(self) -> list[Row]:
        return [
            Row("singular values", self.singular_values),
            Row("input directions", self.input_directions),
            Row("output directions", self.output_directions),
        ]


def directional_gain(sys: SystemLike, omega: float) -> DirectionalGain:
    """Return the singular values and directions of G(jω), or of G(e^(jω·dt)): Gvᵢ = σᵢuᵢ.

    The first sizeable entry of each vᵢ is real and positive. Only a stable system shows these gains in time.

    >>> at_rest = directional_gain((-np.eye(2), [[2, 1], [1, 2]]), 0)
    >>> at_rest.singular_values, at_rest.gain([1, -1]).item()
    (array([3., 1.]), 1.0)
    """
    response = _at_one_frequency(sys, omega)
    matrix = response.values[0]
    if not matrix.size:
        raise LinearSystemError("A gain needs an input and an output, but this system lacks one.")
    U, sizes, Vh = np.linalg.svd(matrix, full_matrices=False)
    V, null = Vh.conj().T, sizes <= ROUNDING * sizes[0]
    # Gv = σu ties the phase of u to that of v, unless σ is 0.
    U = U / np.where(null, _leading_phases(U), _leading_phases(V))
    return DirectionalGain(response.omega.item(), matrix, sizes, V / _leading_phases(V), U)


def _leading_phases(M: Array) -> Array:
    first = np.argmax(np.abs(unit_columns(M)[0]) > 0.01, axis=0)
    leading = M[first, np.arange(M.shape[1])]
    return leading / np.abs(leading)


def _at_one_frequency(sys: SystemLike, omega: float) -> FrequencyResponse:
    frequency = as_numbers(omega, "omega")
    if frequency.size != 1 or frequency.item() < 0:
        raise LinearSystemError(
            f"omega must be one frequency of at least 0, in rad/s, but it is {omega!r}. "
            "For several, see `frequency_response`."
        )
    return frequency_response(sys, frequency)


def _for_each_input(value: MatrixLike, name: str, count: int) -> Array:
    given = as_numbers(value, name)
    if given.size not in (1, count) or given.squeeze().ndim > 1:
        raise LinearSystemError(
            f"{name} must be one number, or one for each of {counted(count, 'input')}, but its shape is {given.shape}."
        )
    return np.broadcast_to(given.ravel(), count)
