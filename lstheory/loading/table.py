"""A saved table: choosing its columns, and reading their numbers and units."""

import re
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from ..arrays import Array
from ..checks import as_whole_number
from ..errors import LinearSystemError
from .table_layout import find_layout
from .table_numbers import is_missing, is_number, read_number
from .table_text import FilePath, read_lines
from .table_units import UNITS, normalized, quantity_of, unit_of

Column = str | int
"""A column's heading, or its number counted from 1."""

MOST_LISTED = 12


@dataclass(frozen=True)
class Numbers:
    """The `values` of some columns, their `units` as written, and the index in the table of each of the `rows`."""

    values: dict[int, Array]
    units: dict[int, str]
    rows: Array


class Table:
    """The cells of a file, still as text. Columns are counted from 0 here, and from 1 for the user."""

    def __init__(
        self,
        path: FilePath,
        separator: str | None,
        decimal: str | None,
        encoding: str | None,
        skip_lines: int,
        skip_missing: bool,
    ) -> None:
        if decimal not in (None, ".", ","):
            raise LinearSystemError(f'decimal must be "." or ",", but it is {decimal!r}.')
        if separator is not None and not (isinstance(separator, str) and re.fullmatch(r'[^\w".\r\n+-]', separator)):
            raise LinearSystemError(f'separator must be one sign, such as ";" or "\\t", but it is {separator!r}.')
        skip_lines = as_whole_number(skip_lines, "skip_lines", 0)
        lines, self._code_page_assumed = read_lines(path, encoding)
        layout = find_layout(lines, separator, skip_lines, skip_missing)
        self.headings, self.numeric, self._rows = layout.headings, layout.numeric, layout.rows
        self._separator, self._decimal, self._skip_missing = layout.separator, decimal, skip_missing

    def name(self, column: int) -> str:
        """Name a column for a message."""
        text = self.headings[column].text
        return f"column {column + 1}" + (f" ({text[:40]!r})" if text else "")

    def cell(self, row: int, column: int) -> str:
        """Begin a message about one cell."""
        number, cells = self._rows[row]
        text = cells[column] if column < len(cells) else ""
        return f"Line {number}, {self.name(column)}, " + (f"holds {text[:40]!r}" if text else "is empty")

    def refusal(self, cause: str, advice: str) -> LinearSystemError:
        """Make a refusal about the choice of columns, which lists them."""
        if not any(heading.text for heading in self.headings):
            return LinearSystemError(
                f"{cause}: the table, which starts at line {self._rows[0].number} and has {len(self.headings)} "
                f"columns, has no header. {advice}"
            )
        listed = [f"{k} {heading.text[:40]!r}" for k, heading in enumerate(self.headings[:MOST_LISTED], 1)]
        more = ", …" * (len(self.headings) > MOST_LISTED)
        garbled = self._code_page_assumed and not all(heading.text.isascii() for heading in self.headings)
        code_page = ' If these names look wrong, name the code page, as in encoding="cp1251".' * garbled
        return LinearSystemError(f"{cause}. The columns are {', '.join(listed)}{more}. {advice}{code_page}")

    def find(self, column: Any, keyword: str) -> int:
        """Return the index of the column that the user names, with or without its unit, or numbers."""
        if isinstance(column, str):
            wanted = normalized(column).casefold()
            words = tuple(re.findall(r"[^\W\d_]+|\d+|\|", wanted))
            found = [k for k, heading in enumerate(self.headings) if normalized(heading.text).casefold() == wanted]
            found = found or [k for k, heading in enumerate(self.headings) if words and heading.words == words]
            if len(found) == 1:
                return found[0]
        elif (
            isinstance(column, Integral) and not isinstance(column, bool) and 0 <= int(column) - 1 < len(self.headings)
        ):
            return int(column) - 1
        raise self.refusal(
            f"{keyword}={column!r:.60} does not pick one column", "Give its heading, or its number counted from 1."
        )

    def numbers(self, columns: list[int]) -> Numbers:
        """Read these columns. The others may hold anything."""
        if twice := [k for k in columns if columns.count(k) > 1]:
            raise self.refusal(f"Two quantities are to be read from {self.name(twice[0])}", "Give each its own column.")
        mark, reason = self._decimal_mark(columns)
        read = {k: self._column(k, mark, reason) for k in columns}
        rows = np.flatnonzero(np.all([np.isfinite(values) for values, _ in read.values()], axis=0))
        if not rows.size:
            raise LinearSystemError(f"No row has a number in each of {', '.join(map(self.name, columns))}.")
        return Numbers({k: read[k][0][rows] for k in columns}, {k: read[k][1] for k in columns}, rows)

    def unit(self, quantity: str, column: int, written: str, given: str | None) -> str:
        """Return the unit that the user has `given`, or else the one that is `written` in the file."""
        choices = " or ".join(f'"{unit}"' for unit in UNITS[quantity])
        if given is not None:
            if isinstance(given, str) and (unit := unit_of(quantity, given)):
                return unit
            raise LinearSystemError(f"{quantity}_unit must be {choices}, but it is {given!r}.")
        if unit := unit_of(quantity, written):
            return unit
        cause = f"The unit {written[:40]!r} is unclear" if written else "The file gives no unit"
        raise LinearSystemError(f"{cause} for the {quantity} in {self.name(column)}. Pass {quantity}_unit={choices}.")

    def _texts(self, column: int) -> list[str]:
        return [cells[column] if column < len(cells) else "" for _, cells in self._rows]

    def _decimal_mark(self, columns: list[int]) -> tuple[str, str]:
        """Return the mark that the first unambiguous number shows, and the reason for it."""
        if self._decimal:
            return self._decimal, f'You passed decimal="{self._decimal}".'
        doubtful = None
        for column in dict.fromkeys([*columns, *self.numeric]):
            if column not in columns and not doubtful:
                break
            for row, text in enumerate(self._texts(column)):
                point, comma = (None, None) if text.isdigit() else (read_number(text, "."), read_number(text, ","))
                if (point is None) != (comma is None):
                    mark = "." if point else ","
                    return mark, f'{self.cell(row, column)}, so the mark was taken as decimal="{mark}".'
                # Where commas part the cells, nobody groups thousands with points.
                if point != comma and (self._separator != "," or "," in text):
                    doubtful = doubtful or (row, column)
        if doubtful:
            raise self._ambiguity(*doubtful)
        return ".", ""

    def _ambiguity(self, row: int, column: int) -> LinearSystemError:
        return LinearSystemError(
            f"{self.cell(row, column)}, whose mark may begin the decimals or group thousands, and the file does not "
            'tell which. Pass decimal="." or decimal=",".'
        )

    def _column(self, column: int, mark: str, reason: str) -> tuple[Array, str]:
        """Return the numbers, with NaN for those that may be left out, and their unit."""
        cells, unit = self._texts(column), self.headings[column].unit
        # A whole column like 1.250 beside one like 0,5 may come from a program that writes the other mark.
        if not self._decimal and all(re.fullmatch(rf"[+-]?[1-9]\d?\d?(?![{mark}])[.,]\d{{3}}", c) for c in cells):
            raise self._ambiguity(0, column)
        if (plain := _plain_numbers(cells, mark)) is not None:
            return plain, unit
        values, first = np.full(len(cells), np.nan), None
        for row, text in enumerate(cells):
            found = read_number(text, mark)
            if found and np.isfinite(found[0]):
                values[row], typed = found
                first = row if first is None else first
                unit = unit or (typed if row == first else "")
                if not _same_unit(typed or self.headings[column].unit, unit):
                    raise LinearSystemError(
                        f"{self.cell(row, column)}, but the column is "
                        f"{f'in {unit[:40]!r}' if unit else 'of bare numbers'}. Write all of it in one unit."
                    )
            elif found or is_missing(text):
                if not self._skip_missing:
                    raise LinearSystemError(
                        f"{self.cell(row, column)}, where a finite number is needed. Fill it in, or pass "
                        "skip_missing=True to leave out such rows."
                    )
            elif is_number(text):
                raise LinearSystemError(f"{self.cell(row, column)}, which has the other decimal mark. {reason}")
            else:
                raise LinearSystemError(f"{self.cell(row, column)}, which is not a number such as -1{mark}5e3.")
        return values, unit


def _plain_numbers(cells: list[str], mark: str) -> Array | None:
    """Convert a column of ordinary numbers all at once, which is ten times faster than cell by cell."""
    text = "\n".join(cells)
    if re.search(rf"[^0-9eE+\n{mark}-]", text):
        return None
    try:
        values = np.array(text.replace(",", ".").split("\n"), dtype=float)
    except ValueError:
        return None
    return values if np.isfinite(values).all() else None


def _same_unit(first: str, second: str) -> bool:
    if first == second:
        return True
    quantity = quantity_of(first)
    return bool(quantity and unit_of(quantity, first) and unit_of(quantity, first) == unit_of(quantity, second))
