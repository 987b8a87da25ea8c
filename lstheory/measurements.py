"""The course's measured data."""

from dataclasses import dataclass

import numpy as np

from .arrays import Array
from .display import Result, Row, number
from .models.transfer import TransferFunction
from .response.frequency import FrequencyResponse

MOTOR_TABLE = (
    # ω in rad/s, least and greatest magnitude, least and greatest phase in degrees, reconstructed
    (0.03, 6.6, 6.7, -5, -3, False),
    (0.1, 6.3, 6.5, -11, -10, False),
    (0.3, 5.4, 5.6, -25, -23, False),
    (1, 2.6, 2.65, -60, -50, False),
    (3, 1.12, 1.15, -70, -50, False),
    (10, 0.8, 0.85, -75, -55, True),
    (30, 0.32, 0.5, -113, -70, True),
    (100, 0.06, 0.15, -130, -90, True),
    (300, 0.037, 0.12, -214, -89, True),
    (1000, 0.01, 0.08, -326, -214, True),
)


@dataclass(frozen=True, eq=False, repr=False)
class MeasuredRanges(Result):
    """The least and the greatest of repeated measurements, in a row for each frequency `omega`, in rad/s.

    `phase_range` is in degrees, and unwrapped. `reconstructed` is true in the rows whose `magnitude_range`
    is a reading of a damaged table. `notes_model` is the model that the notes fit to these data.
    """

    omega: Array
    magnitude_range: Array
    phase_range: Array
    reconstructed: Array
    notes_model: TransferFunction

    @property
    def centres(self) -> FrequencyResponse:
        """The middle of each range on a Bode plot: the geometric mean of the magnitudes, the mean of the phases."""
        values = np.sqrt(self.magnitude_range.prod(axis=1)) * np.exp(1j * np.radians(self.phase_range.mean(axis=1)))
        return FrequencyResponse(self.omega, values[:, None, None])

    def _heading(self) -> str:
        doubtful = ", ".join(map(number, self.omega[self.reconstructed]))
        return f"Measured ranges. The magnitudes at {doubtful} rad/s are reconstructed."

    def _rows(self) -> list[Row]:
        return [
            Row("frequency in rad/s", self.omega[:, None]),
            Row("magnitude", self.magnitude_range),
            Row("phase in degrees", self.phase_range),
        ]


def motor() -> MeasuredRanges:
    """Return the frequency response of the DC motor of section 2.4.2, from field voltage to speed.

    The notes print each frequency with a factor 2π. It is left out, since their own model fits only without it.
    The last five magnitude ranges lost their dash in transcription, and are reconstructed.

    >>> motor().notes_model
    G(s) = (-20 s^2 + 1900 s + 10000) / (s^3 + 130.5 s^2 + 3065 s + 1500)
    """
    table = np.array(MOTOR_TABLE)
    model = TransferFunction([-20, 1900, 10000], [1, 130.5, 3065, 1500])
    return MeasuredRanges(table[:, 0], table[:, 1:3], table[:, 3:5], table[:, 5].astype(bool), model)
