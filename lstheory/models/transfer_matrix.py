"""The transfer matrix of several inputs and outputs."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.linalg import block_diag

from ..arrays import Array, MatrixLike
from ..display import Result, counted
from ..errors import LinearSystemError
from .common_factors import lowest_terms, over_common_denominator
from .rational import minimal_triple
from .state_space import StateSpace, chosen_channels
from .time_base import as_sample_time
from .transfer import TransferFunction, name_and_note

NESTING = "Write it as [output][input][coefficient], as in [[[1], [1, 0]]] for one output and two inputs."


@dataclass(frozen=True, eq=False, repr=False, init=False)
class TransferMatrix(Result):
    """The matrix whose entry from input j to output i is num[i][j](s)/den[i][j](s). Highest powers come first.

    `den` may also be one polynomial, for every entry. `G[i, j]` is a `TransferFunction`, and `G(s)` the
    matrix of values. Wherever states are needed, as for +, - and *, it stands for its minimal realization.

    >>> TransferMatrix([[[1], [1, 0]]], [[[1, 1], [1, 2]]])
    G(s) = [1 / (s + 1),  s / (s + 2)]
    """

    entries: tuple[tuple[TransferFunction, ...], ...]
    dt: float | None

    __array_ufunc__ = None  # so that `array * G` reaches __rmul__

    def __init__(self, num: MatrixLike, den: MatrixLike, dt: float | None = None) -> None:
        dt, above = as_sample_time(dt), _as_table(num, "num")
        if _is_list(den) and any(map(_is_list, den)):
            below = _as_table(den, "den")
            if not any(_is_list(entry) for row in below for entry in row):
                raise LinearSystemError(f"den is nested two deep, so its rows and polynomials are ambiguous. {NESTING}")
        else:
            below = [[den] * len(row) for row in above]
        shapes = [f"{len(table)} × {len(table[0])}" for table in (above, below)]
        if shapes[0] != shapes[1]:
            raise LinearSystemError(f"num is {shapes[0]}, but den is {shapes[1]}. {NESTING}")

        def entry(i: int, j: int) -> TransferFunction:
            try:
                return TransferFunction(above[i][j], below[i][j], dt)
            except LinearSystemError as refusal:
                raise LinearSystemError(f"In entry [{i}, {j}]: {refusal}") from None

        entries = tuple(tuple(entry(i, j) for j in range(len(row))) for i, row in enumerate(above))
        object.__setattr__(self, "entries", entries)
        object.__setattr__(self, "dt", dt)

    @property
    def num(self) -> list[list[Array]]:
        """The numerators, as [output][input]."""
        return [[entry.num for entry in row] for row in self.entries]

    @property
    def den(self) -> list[list[Array]]:
        """The denominators, as [output][input]."""
        return [[entry.den for entry in row] for row in self.entries]

    @property
    def n_inputs(self) -> int:
        """The number of columns."""
        return len(self.entries[0])

    @property
    def n_outputs(self) -> int:
        """The number of rows."""
        return len(self.entries)

    def to_state_space(self) -> StateSpace:
        """Return a minimal realization. Its order is the McMillan degree."""
        for row in self.entries:
            for entry in row:
                entry.require_proper()
        # Each input gets one companion form for all its outputs, which leaves few states to be merged.
        columns = (list(map(lowest_terms, column)) for column in zip(*self.entries, strict=True))
        parts = [[entry.to_state_space() for entry in over_common_denominator(column)] for column in columns]
        A, B = block_diag(*(column[0].A for column in parts)), block_diag(*(column[0].B for column in parts))
        C, D = (np.hstack([np.vstack([getattr(part, name) for part in column]) for column in parts]) for name in "CD")
        return StateSpace(*minimal_triple(A, B, C, D), D, self.dt)

    def __call__(self, s: MatrixLike) -> Array:
        """Return the matrix at s (or z), or one matrix for each entry of an array of points."""
        values = np.array([[entry(s) for entry in row] for row in self.entries])
        return np.moveaxis(values, (0, 1), (-2, -1))

    def __getitem__(self, channels: tuple[Any, Any]) -> "TransferFunction | TransferMatrix":
        rows, columns = chosen_channels(channels, self.n_outputs, self.n_inputs)
        picked = [[self.entries[i][j] for j in columns] for i in rows]
        return picked[0][0] if len(rows) == len(columns) == 1 else matrix_of(picked, self.dt)

    def __neg__(self) -> "TransferMatrix":
        return matrix_of([[-entry for entry in row] for row in self.entries], self.dt)

    def __add__(self, other: Any) -> StateSpace:
        return self.to_state_space() + other

    def __radd__(self, other: Any) -> StateSpace:
        return other + self.to_state_space()

    def __sub__(self, other: Any) -> StateSpace:
        return self.to_state_space() - other

    def __rsub__(self, other: Any) -> StateSpace:
        return other - self.to_state_space()

    def __mul__(self, other: Any) -> StateSpace:
        return self.to_state_space() * other

    def __rmul__(self, other: Any) -> StateSpace:
        return other * self.to_state_space()

    def __repr__(self) -> str:
        cells = [[entry.as_text() for entry in row] for row in self.entries]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        name, note = name_and_note(self.dt)
        lines = ("[" + ",  ".join(map(str.rjust, row, widths)) + "]" for row in cells)
        return f"{name} = " + ("\n" + " " * (len(name) + 3)).join(lines) + note

    def _repr_markdown_(self) -> str:
        body = r" \\[2.5ex] ".join(" & ".join(entry.as_latex() for entry in row) for row in self.entries)
        name, note = name_and_note(self.dt)
        return rf"${name} = \begin{{bmatrix}} {body} \end{{bmatrix}}$" + note


def matrix_of(entries: list[list[TransferFunction]], dt: float | None) -> TransferMatrix:
    """Return the transfer matrix with these rows."""
    num, den = ([[getattr(entry, name) for entry in row] for row in entries] for name in ("num", "den"))
    return TransferMatrix(num, den, dt)


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _as_table(value: Any, name: str) -> list[list[Any]]:
    if not (_is_list(value) and len(value) and all(_is_list(row) and len(row) for row in value)):
        raise LinearSystemError(f"{name} must have a row for each output, with an entry for each input. {NESTING}")
    for i, row in enumerate(value):
        if len(row) != len(value[0]):
            raise LinearSystemError(
                f"Row 0 of {name} has {counted(len(value[0]), 'input')}, but row {i} has {len(row)}. {NESTING}"
            )
    return [list(row) for row in value]
