"""A matrix from the text that someone types or pastes."""

import re

import numpy as np

from ..arrays import Array
from ..errors import LinearSystemError
from .typed_entries import refusal, value_of, with_plain_powers
from .typed_printout import printed_rows
from .typed_text import NARROW_SPACES, plain_text, unwrapped

MOST_CHARACTERS = 500_000
"""Room for 140 × 140 entries with all their digits. A larger matrix belongs in a file."""

_GROUPED = re.compile(rf"(?<![\d.,])[1-9]\d{{0,2}}(?:[{NARROW_SPACES}]\d{{3}})++(?!\d)")
_GROUP_MARK = "\u2423"


def parse_matrix(text: str) -> Array:
    """Return the real matrix that a text spells out, always with two dimensions. Nothing is evaluated.

    It reads MATLAB's literals and printouts, Python's lists, NumPy's printouts, rows on lines, and cells from a
    spreadsheet. An entry is a decimal or a fraction. Text with two readings, such as [1 - 2], is refused.

    >>> parse_matrix("A = [0 1; −2 −1/2];")
    array([[ 0. ,  1. ],
           [-2. , -0.5]])
    """
    if not isinstance(text, str):
        raise LinearSystemError(f"parse_matrix reads text, such as '[0 1; -2 -3]', but got {type(text).__name__}.")
    if len(text) > MOST_CHARACTERS:
        raise LinearSystemError(
            f"The text has {len(text):,} characters, but the limit is {MOST_CHARACTERS:,}. "
            "Save the matrices in a file, and use load_system."
        )
    text, transposed = unwrapped(_with_plain_spaces(plain_text(text)))
    rows, power = printed_rows(with_plain_powers(text))
    if not rows and not text.lstrip().startswith("["):
        raise LinearSystemError("The text holds no matrix. Write one row after another, as in [0 1; -2 -3].")
    values = [[_value(entry, power, i, j) for j, entry in enumerate(row, 1)] for i, row in enumerate(rows, 1)]
    for i, row in enumerate(values, 1):
        if len(row) != len(values[0]):
            fault = "is missing" if len(row) < len(values[0]) else "is one too many"
            lengths = f"this row has {len(row)}, but row 1 has {len(values[0])}"
            column = min(len(row), len(values[0])) + 1
            raise refusal(i, column, "", f"{fault}: {lengths}. Every row needs the same number of entries.")
    M = np.array(values, dtype=float) if values else np.zeros((0, 0))
    return M.T.copy() if transposed else M


def _with_plain_spaces(text: str) -> str:
    # Narrow spaces part entries if nothing else does, or if they also stand where they cannot group digits.
    marked = _GROUPED.sub(lambda digits: re.sub(r"\D", _GROUP_MARK, digits[0]), text)
    if re.search(r"\d[ \t,]++[-+.]?\d", text) and not re.search(rf"\d[{NARROW_SPACES}][-+.]?\d", marked):
        text = marked
    return re.sub(f"[{NARROW_SPACES}]", " ", text)


def _value(entry: str, power: int, row: int, column: int) -> float:
    if _GROUP_MARK in entry or re.fullmatch(r"[-+]?\d{1,3}(?: \d{3})+(?:[.,]\d+)?", entry):
        fault = "may be one number with its digits in groups, or several. Remove the space, or type a comma after each."
        raise refusal(row, column, entry.replace(_GROUP_MARK, " "), fault)
    if power and re.fullmatch(r"[-+]?(?:\d*+\.)?\d++", entry):
        return value_of(f"{entry}e{power}", row, column)  # a product would be rounded twice
    value = value_of(entry, row, column)
    if power:
        raise refusal(row, column, entry, "is not a plain decimal, as entries under MATLAB's scale factor are.")
    return value
