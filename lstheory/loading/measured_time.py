"""A measured record of inputs and outputs, from a saved table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..checks import as_positive
from ..display import Result, counted, number
from ..errors import LinearSystemError
from ..response.signals import even_step
from .table import Column, Numbers, Table
from .table_text import FilePath
from .table_units import Heading, quantity_of

NAMES = {
    "t": r"\b(time|timestamp)\b|^t$",
    "u": r"\binputs?\b|^(u|in|v ?in)( \d+)?$",
    "y": r"\b(outputs?|response)\b|^(y|out|v ?out)( \d+)?$",
    "counter": r"^(k|n|no|index|samples?|sample number)$",
}

PER_SECOND = {"s": 1.0, "ms": 1e3, "µs": 1e6, "ns": 1e9, "min": 1 / 60, "h": 1 / 3600}

ROUNDED_TIME = 0.01
"""Instants this near to an even grid, beside its step, were on it before they were rounded for printing."""


@dataclass(frozen=True, eq=False, repr=False)
class TimeSeries(Result):
    """The instants `t` in seconds, with the inputs `u` and the outputs `y`, which have a row for each instant.

    `dt` is the step, or None if the instants are not evenly spaced.
    """

    t: Array
    u: Array
    y: Array
    dt: float | None

    def _heading(self) -> str:
        spacing = "not evenly spaced" if self.dt is None else f"every {number(self.dt)} s"
        return (
            f"Record of {counted(self.u.shape[1], 'input')} and {counted(self.y.shape[1], 'output')}, at "
            f"{counted(len(self.t), 'instant')} from {number(self.t[0])} to {number(self.t[-1])} s, {spacing}"
        )


def load_time_series(
    path: FilePath,
    *,
    t: Column | None = None,
    u: Column | Sequence[Column] | None = None,
    y: Column | Sequence[Column] | None = None,
    time_unit: str | None = None,
    dt: float | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    skip_lines: int = 0,
    skip_missing: bool = False,
) -> TimeSeries:
    """Read t, u and y from a table with a row for each instant, for `delay_dmd` and `simulate`.

    The header names the columns (time; u, u1 or input; y, y1 or output) and the unit of time. The keywords
    settle what it leaves open, and overrule it. A column is given by its heading, or by its number counted
    from 1, and `u=[]` is free motion. Time is converted to seconds, and the signals keep their units.
    `dt`, in seconds, stands in for a missing time column, or evens out one that jitters by under half a step.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "run.csv")
    ...     _ = file.write_text("Time (ms),Input,Output\\n0,1,0\\n20,1,0.5\\n40,0,0.75")
    ...     load_time_series(file)
    Record of 1 input and 1 output, at 3 instants from 0 to 0.04 s, every 0.02 s
    """
    step = None if dt is None else as_positive(dt, "The sample time dt")
    table = Table(path, separator, decimal, encoding, skip_lines, skip_missing)
    clock, inputs, outputs = _columns(table, {"t": t, "u": u, "y": y}, step)
    if not clock and skip_missing:
        raise LinearSystemError("Without a time column, skip_missing=True would shift every sample after a gap.")
    numbers = table.numbers([*clock, *inputs, *outputs])
    count = len(numbers.rows)
    if step and not clock:
        times, order = step * np.arange(count), np.arange(count)
    else:
        times, order = _seconds(table, numbers, clock[0], time_unit)
        times, step = _on_grid(times, step, table, numbers.rows[order], clock[0])
    U, Y = (np.reshape([numbers.values[k] for k in part], (len(part), count)).T[order] for part in (inputs, outputs))
    return TimeSeries(times, U, Y, step)


def _role(heading: Heading) -> str | None:
    role = next((role for role, names in NAMES.items() if re.search(names, " ".join(heading.words))), None)
    # y_min is not y in minutes.
    return (
        None
        if role in ("u", "y") and re.fullmatch(r"[uy]_\w*[a-z]", heading.text) and quantity_of(heading.unit) == "time"
        else role
    )


def _columns(
    table: Table, given: dict[str, Column | Sequence[Column] | None], step: float | None
) -> tuple[list[int], list[int], list[int]]:
    """Return the indices of the time, if it has a column, of the inputs and of the outputs."""
    chosen = {
        role: [table.find(column, role) for column in (value if isinstance(value, list | tuple | range) else [value])]
        for role, value in given.items()
        if value is not None
    }
    free = {k: _role(h) for k, h in enumerate(table.headings) if not any(k in taken for taken in chosen.values())}
    clock, inputs, outputs = (chosen.get(role, _named(table, free, role)) for role in ("t", "u", "y"))
    if "t" not in chosen:
        clock = clock or [k for k, role in free.items() if not role and _is_in_time_units(table.headings[k])]
        # With dt, a column of dates or of times of day is not needed.
        clock = [k for k in clock if k in table.numeric or not step]
    if len(clock) > 1:
        raise table.refusal(f"{len(clock)} columns may be the time", "Pass one as t=.")
    if not clock and not step:
        raise table.refusal(
            "No column is marked as the time",
            "Pass the columns by heading or number, as in t=1, u=2, y=3, or the step in seconds as dt=.",
        )
    if clock and clock[0] not in table.numeric and "t" not in chosen:
        raise LinearSystemError(
            f"{table.cell(0, clock[0])}, but time must be a number. Pass another column as t=, or the step as dt=."
        )
    spare = [k for k in table.numeric if k in free and not free[k] and k not in clock]
    if not outputs and "y" not in chosen and len(spare) == 1:
        outputs, spare = spare, []
    if not outputs:
        raise table.refusal(
            "No column is marked as an output", "Pass the columns by heading or number, as in u=2, y=[3, 4]."
        )
    if not inputs and "u" not in chosen and spare:
        raise table.refusal(
            "No column is marked as an input", "Pass its heading or number as u=, or u=[] for free motion."
        )
    return clock, inputs, outputs


def _named(table: Table, roles: dict[int, str | None], role: str) -> list[int]:
    """Return the columns named for a role. Numbered ones, such as y2 and y1, come in the order of their numbers."""
    columns = [k for k in roles if roles[k] == role]
    labels = {k: [int(word) for word in table.headings[k].words if word.isdecimal() and len(word) < 9] for k in columns}
    return sorted(columns, key=labels.__getitem__) if all(labels.values()) else columns


def _is_in_time_units(heading: Heading) -> bool:
    # The s of "speed m/s" is no unit of its own.
    return quantity_of(heading.unit) == "time" and not re.search(r"[/_]\s*\w+$", heading.text)


def _seconds(table: Table, numbers: Numbers, column: int, given: str | None) -> tuple[Array, Array]:
    """Return increasing instants, and the order of the rows that gives them. A log may have its newest row first."""
    if (huge := abs(numbers.values[column]) > 1e290).any():
        raise LinearSystemError(f"{table.cell(numbers.rows[huge.argmax()], column)}, which is too large for a time.")
    times = numbers.values[column] / PER_SECOND[table.unit("time", column, numbers.units[column], given)]
    backwards = 2 * np.count_nonzero(times[1:] < times[:-1]) > len(times) - 1
    onward = times[1:] < times[:-1] if backwards else times[1:] > times[:-1]
    if not onward.all():
        raise LinearSystemError(
            f"{table.cell(numbers.rows[onward.argmin() + 1], column)}, so time stands still or turns round there. "
            "Keep one run in a file. If the times were rounded too far, pass t=[] and the step as dt=."
        )
    order = np.arange(len(times))[:: -1 if backwards else 1]
    return times[order], order


def _on_grid(times: Array, given: float | None, table: Table, rows: Array, column: int) -> tuple[Array, float | None]:
    """Return the instants and their step. `simulate` needs a discrete system's grid to be even to nine digits."""
    if len(times) < 2:
        return times, given
    step = given or float(f"{(times[-1] - times[0]) / (len(times) - 1):.15g}")
    if not given and even_step(times):
        return times, step
    grid = times[0] + step * np.arange(len(times))
    astray = np.abs(times - grid) >= (0.5 if given else ROUNDED_TIME) * step
    if not astray.any():
        return grid, step
    if given:
        raise LinearSystemError(
            f"{table.cell(rows[astray.argmax()], column)}, but steps of dt = {number(step)} s put that row at "
            f"{number(grid[astray.argmax()])} s. Leave out dt to keep the file's instants."
        )
    return times, None
