"""The lines of a saved table, in whichever encoding it was saved."""

import codecs
import os
from pathlib import Path

from ..errors import LinearSystemError

FilePath = str | os.PathLike[str]

MOST_BYTES = 25_000_000
MOST_LINES = 500_000
MOST_CELLS = 3_000_000
LONGEST_LINE = 20_000
"""With these limits, the cells of any table fit in a few hundred MB."""

# UTF-32 comes first, since its mark begins with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
OTHER_FORMATS = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"MATLAB 5.0 MAT": "a MATLAB file",
    b"MATLAB 7.3 MAT": "a MATLAB file",
    b"\x1f\x8b": "compressed",
}


def read_lines(path: FilePath, encoding: str | None) -> tuple[list[str], bool]:
    """Return the file's lines, and whether its code page had to be assumed."""
    text, assumed = _decoded(_read_bytes(path), encoding)
    if "\0" in text:
        raise LinearSystemError("The file is not text. Save the table as CSV, or name its encoding with encoding=.")
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    _require(text.count("\n"), MOST_LINES, "lines")
    lines = text.split("\n")
    if len(longest := max(lines, key=len)) > LONGEST_LINE:
        raise LinearSystemError(
            f"Line {lines.index(longest) + 1} has {len(longest):,} characters, but the limit is {LONGEST_LINE:,}. "
            "A table has a line for each instant or frequency."
        )
    return lines, assumed


def require_cells(count: int) -> None:
    """Refuse a table with too many cells."""
    _require(count, MOST_CELLS, "cells")


def _require(count: int, most: int, things: str) -> None:
    if count > most:
        raise LinearSystemError(f"The file has {count:,} {things}, but the limit is {most:,}. Save a part of it.")


def _read_bytes(path: FilePath) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise LinearSystemError(f'path must name a file, as in "run.csv", but its type is {type(path).__name__}.')
    file = Path(os.path.expanduser(path))
    try:
        if not file.is_file():
            raise LinearSystemError(f"There is no file {str(file)[:200]!r}. The present folder is {Path.cwd()}.")
        _require(file.stat().st_size, MOST_BYTES, "bytes")
        return file.read_bytes()
    except OSError as error:
        raise LinearSystemError(f"Cannot read {str(file)[:200]!r}: {error.strerror}.") from None


def _decoded(data: bytes, encoding: str | None) -> tuple[str, bool]:
    for start, kind in OTHER_FORMATS.items():
        if data.startswith(start):
            raise LinearSystemError(f"The file is {kind}, not a table of text. Save the table as CSV.")
    named = encoding or next((name for mark, name in MARKS.items() if data.startswith(mark)), _unmarked_utf16(data))
    try:
        return data.decode(named or "utf-8"), False
    except (LookupError, TypeError):
        raise LinearSystemError(f'encoding must be a name such as "cp1250", but it is {encoding!r}.') from None
    except UnicodeError:
        if named:
            raise LinearSystemError(f"The file is not valid {named}. Name its encoding with encoding=.") from None
    # Digits, separators and ° are the same in the Windows code pages, so a wrong one can garble only names.
    return data.decode("cp1252", errors="replace"), True


def _unmarked_utf16(data: bytes) -> str | None:
    """In UTF-16, every other byte of digits and Latin letters is zero."""
    even, odd = data[:2000:2], data[1:2000:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 > 5 * low.count(0):
            return name
    return None
