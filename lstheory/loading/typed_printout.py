"""What MATLAB adds when it prints a matrix: a common scale factor, blocks of columns, and labels."""

import re

from ..display import counted
from ..errors import LinearSystemError
from .typed_rows import Rows, rows_of

_HEADING = re.compile(r"\s*+(?:\d++×\d++ \w++ (?:matrix|array|(?:row|column) vector) *+\n)?\s*+")
_FACTOR = re.compile(r"1(?:\.0*+)?e([-+]\d{1,3}) *+\* *+\n")
_COLUMNS = re.compile(r"^[ \t]*+Columns? (\d{1,6})(?: (?:through|and) (\d{1,6}))?:? *+$", re.MULTILINE)
_LABELS = re.compile(r"(?:[xu]\d++ *+)++\n")


def printed_rows(text: str) -> tuple[Rows, int]:
    """Return the rows of entries, and the power of ten that multiplies them all."""
    power = 0
    start = heading.end() if (heading := _HEADING.match(text)) else 0
    if factor := _FACTOR.match(text, start):
        text, power = text[factor.end() :], int(factor[1])
    elif _LABELS.match(text, start):  # of the states, inputs and outputs of an ss object
        text = text[start:].partition("\n")[2]
        text = re.sub(r"(?m)^ *+[xy]\d++ (?! *+[xu])", "", text)
    elif "×" in text[:start]:
        text = text[start:]
    before, *blocks = _COLUMNS.split(text)
    if not blocks or before.strip():
        return rows_of(text), power
    rows: Rows = []
    for first, last, body in zip(blocks[::3], blocks[1::3], blocks[2::3], strict=True):
        block, done, width = rows_of(body), len(rows[0]) if rows else 0, int(last or first) - int(first) + 1
        if int(first) != done + 1:
            raise LinearSystemError(f"Column {done + 1} should come next, but {first} does. Copy the whole printout.")
        rows = rows or [[] for _ in block]
        if len(block) != len(rows) or {len(part) for part in block} != {width}:
            raise LinearSystemError(
                f"The block that starts at column {first} should have {counted(len(rows) or 1, 'row')} and "
                f"{counted(width, 'column')}, but it does not. Copy the whole printout."
            )
        for row, part in zip(rows, block, strict=True):
            row += part
    return rows, power
