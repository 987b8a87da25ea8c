"""A measured frequency response, from a saved table."""

import re
from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..errors import LinearSystemError
from ..response.frequency import FrequencyResponse
from .table import Column, Numbers, Table
from .table_text import FilePath
from .table_units import Heading, quantity_of

Channels = Column | Sequence[Column] | Sequence[Sequence[Column]]

NAMES = {
    "phase": r"\b(phase|angle|arg|phi|φ)\b|^ph$",
    "real": r"\b(re|real)\b",
    "imaginary": r"\b(im|imag|imaginary)\b",
    "magnitude": r"\b(mag|magn|magnitude|gain|amp|ampl|amplitude|abs|modulus)\b|\|",
    "frequency": r"\b(freq|frequency|frequencies|omega)\b|^(f|w|ω)$",
}
"""The first match counts, so "Frequency response, phase" is a phase."""

RADIANS_PER_SECOND = {
    "rad/s": 1.0,
    "mHz": 2e-3 * np.pi,
    "Hz": 2 * np.pi,
    "kHz": 2e3 * np.pi,
    "MHz": 2e6 * np.pi,
    "GHz": 2e9 * np.pi,
    "rpm": np.pi / 30,
}


def load_frequency_data(
    path: FilePath,
    *,
    frequency: Column | None = None,
    magnitude: Channels | None = None,
    phase: Channels | None = None,
    real: Channels | None = None,
    imaginary: Channels | None = None,
    frequency_unit: str | None = None,
    magnitude_unit: str | None = None,
    phase_unit: str | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip_lines: int = 0,
    skip_missing: bool = False,
) -> FrequencyResponse:
    """Read G(jω) = magnitude · e^(j·phase), or real + j·imaginary, from a table with a row for each frequency.

    The result is in rad/s, in increasing order, and `fit_frequency_response` takes it. The header names the
    columns and their units: Hz or rad/s, dB or a ratio, degrees or radians. The keywords settle what it leaves
    open, and overrule it. A column is given by its heading, or by its number counted from 1. For several
    channels give a list for each output, with a column for each input. A flat list is the outputs of one input.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "sweep.csv")
    ...     _ = file.write_text("omega (rad/s);Gain (dB);Phase (deg)\\n2,5;20;-90")
    ...     data = load_frequency_data(file)
    >>> data.omega, data.magnitude.ravel(), data.phase.ravel()
    (array([2.5]), array([10.]), array([-90.]))
    """
    table = Table(path, separator, decimal, encoding, skip_lines, skip_missing)
    given = {"frequency": frequency, "magnitude": magnitude, "phase": phase, "real": real, "imaginary": imaginary}
    chosen = {role: _chosen(table, role, value) for role, value in given.items() if value is not None}
    found = _recognized(table, [k for columns in chosen.values() for k in columns.flat])
    roles = ("frequency", *_pair(chosen, found))
    axis, first, second = (chosen[role] if role in chosen else _only(table, role, found[role]) for role in roles)
    if axis.size != 1 or first.shape != second.shape:
        raise LinearSystemError(
            f"Give one column as frequency=, and lists of one shape as {roles[1]}= and {roles[2]}=."
        )
    numbers = table.numbers([int(k) for columns in (axis, first, second) for k in columns.flat])
    omega = _omega(table, numbers, axis.item(), frequency_unit)
    channels = [
        _magnitude(table, numbers, a, magnitude_unit) * np.exp(1j * _radians(table, numbers, b, phase_unit))
        if "phase" in roles
        else _rectangular(table, numbers, a, b)
        for a, b in zip(first.flat, second.flat, strict=True)
    ]
    order = np.argsort(omega, kind="stable")
    return FrequencyResponse(omega[order], np.stack(channels, axis=1).reshape(-1, *first.shape)[order])


def _chosen(table: Table, role: str, value: Channels) -> Array:
    """Return the indices of the user's columns, as a matrix of outputs by inputs."""
    outputs = value if isinstance(value, list | tuple | range) else [value]
    rows = [[table.find(c, role) for c in (row if isinstance(row, list | tuple) else [row])] for row in outputs]
    if len({len(row) for row in rows}) != 1 or not rows[0]:
        raise LinearSystemError(f"{role} must have a list for each output, each with a column for every input.")
    return np.array(rows)


def _named_role(heading: Heading) -> str | None:
    return next((role for role, names in NAMES.items() if re.search(names, " ".join(heading.words))), None)


def _recognized(table: Table, taken: list[int]) -> dict[str, list[int]]:
    """Return the candidates for each role: by name, or else by unit, which serves a header in any language."""
    free = {k: heading for k, heading in enumerate(table.headings) if k not in taken}
    named = {k: _named_role(heading) for k, heading in free.items()}
    by_unit = {k: quantity_of(h.unit) for k, h in free.items() if not named[k] and h.unit not in ("-", "1")}
    return {
        role: [k for k in named if named[k] == role] or [k for k in by_unit if by_unit[k] == role] for role in NAMES
    }


def _pair(chosen: dict[str, Array], found: dict[str, list[int]]) -> tuple[str, str]:
    """Choose between magnitude and phase, and real and imaginary parts."""
    pairs = [("magnitude", "phase"), ("real", "imaginary")]
    asked = [pair for pair in pairs if chosen.keys() & pair]
    if len(asked) > 1:
        raise LinearSystemError("Give magnitude= and phase=, or real= and imaginary=, but not both pairs.")
    return asked[0] if asked else max(pairs, key=lambda pair: sum(bool(found[role]) for role in pair))


def _only(table: Table, role: str, candidates: list[int]) -> Array:
    if len(candidates) == 1:
        return np.array([candidates])
    if candidates:
        several = "" if role == "frequency" else ", or a list of them for several channels"
        raise table.refusal(f"{len(candidates)} columns may be the {role}", f"Pass one as {role}={several}.")
    raise table.refusal(
        f"No column is marked as the {role}",
        "Pass the columns by heading or number, as in frequency=1, magnitude=2, phase=3, or real=2, imaginary=3.",
    )


def _require(table: Table, numbers: Numbers, column: int, sound: Array, fault: str) -> None:
    if not sound.all():
        raise LinearSystemError(f"{table.cell(numbers.rows[sound.argmin()], column)}, {fault}")


def _omega(table: Table, numbers: Numbers, column: int, given: str | None) -> Array:
    if {"log", "ln", "lg"} & set(table.headings[column].words):
        raise LinearSystemError(
            f"The heading of {table.name(column)} says logarithms. Save the frequencies themselves."
        )
    angular = {"omega", "ω", "angular"} & set(table.headings[column].words)
    unit = table.unit("frequency", column, numbers.units[column] or ("rad/s" if angular else ""), given)
    values = numbers.values[column]
    _require(table, numbers, column, values >= 0, "but a frequency cannot be negative.")
    _require(table, numbers, column, values < 1e290, "which is too large for floating point.")
    return values * RADIANS_PER_SECOND[unit]


def _magnitude(table: Table, numbers: Numbers, column: int, given: str | None) -> Array:
    values, written = numbers.values[column], numbers.units[column]
    # A unit such as mm/N is that of an output over an input.
    quotient = re.fullmatch(r"[^/]+/[^/]+", written) and "db" not in written.casefold()
    if table.unit("magnitude", column, "ratio" if quotient else written, given) == "ratio":
        _require(table, numbers, column, values >= 0, 'but a ratio cannot be negative. Is it magnitude_unit="dB"?')
        return values
    _require(
        table,
        numbers,
        column,
        abs(values) < 6000,
        'which is beyond floating point in dB. Is it magnitude_unit="ratio"?',
    )
    return 10 ** (values / 20)


def _radians(table: Table, numbers: Numbers, column: int, given: str | None) -> Array:
    if "lag" in table.headings[column].words:
        raise LinearSystemError(
            f"The heading of {table.name(column)} says lag, which is written with either sign. "
            "Name it phase, and let an output that lags have a negative one."
        )
    values = numbers.values[column]
    return np.radians(values) if table.unit("phase", column, numbers.units[column], given) == "deg" else values


def _rectangular(table: Table, numbers: Numbers, real: int, imaginary: int) -> Array:
    units = [numbers.units[real], numbers.units[imaginary]]
    if units[0] != units[1] or "db" in units[0].casefold():
        raise LinearSystemError(
            f"Real and imaginary parts need one linear unit, but {table.name(real)} and {table.name(imaginary)} "
            f"have {units[0][:40]!r} and {units[1][:40]!r}. Correct the header."
        )
    return numbers.values[real] + 1j * numbers.values[imaginary]
