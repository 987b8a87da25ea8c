"""Cutting a typed matrix into rows of entries, by its brackets, its lines or its cells."""

import re

from ..errors import LinearSystemError
from .typed_entries import DECIMAL_COMMA, THOUSANDS, closed_up, refusal, split_row, unclear_comma

Rows = list[list[str]]

NUMPY_LINE = range(50, 76)
"""The lengths of a line that NumPy has filled before it goes on in the next."""

_CLOSING = {"[": "]", "(": ")", "{": "}"}
_BRACKET = re.compile(r"([\[\](){}])")


def rows_of(text: str) -> Rows:
    """Return the entries of each row, still as text."""
    if text.lstrip()[:1] in _CLOSING:
        return _bracketed(text.strip())
    lines = [line for line in text.split("\n") if line.strip()]
    if separator := _cell_separator(lines):
        return _cells(lines, separator)
    rows = _row_texts(text)
    words = [closed_up(row) for row in rows]
    if all(DECIMAL_COMMA.fullmatch(word) or THOUSANDS.fullmatch(word) or word.lstrip("+-").isdigit() for word in words):
        for row, word in enumerate(words, 1):  # this may be one column of a spreadsheet
            if "," in word:
                raise unclear_comma(row, 1, word)
    return _split(rows)


def _row_texts(text: str) -> list[str]:
    return [row for row in re.split("[;\n]", text) if row.strip()]


def _split(rows: list[str]) -> Rows:
    return [split_row(text, row) for row, text in enumerate(rows, 1)]


def _bracketed(text: str) -> Rows:
    if text[0] == "[":  # to MATLAB and Python alike, [(1/2), (-3)] is one row
        text = re.sub(r"(?<=[\[\s,;])\(([^\s,;()\[\]]++)\)(?=[\]\s,;])", r"\1", text)
    pieces = _BRACKET.split(text)
    _require_pairs(pieces[1::2])
    if stray := pieces[-1].strip():
        raise LinearSystemError(f"{stray[:30]!r} stands outside the brackets. Give the whole matrix and nothing else.")
    if len(pieces) > 5 and pieces[3] in _CLOSING and not pieces[2].strip():
        pieces = pieces[2:-2]  # a list of rows
    elif len(pieces) == 5 or pieces[3] in _CLOSING:
        if text[0] == "(" and re.fullmatch(r"[\d.]+", text[1:-1]):
            raise refusal(1, 1, text, "may be a spreadsheet's negative number. Write it without the parentheses.")
        return _one_pair(text[1:-1])  # any inner bracket is refused with its entry
    rows: Rows = []
    for k in range(1, len(pieces), 4):
        opening, inside, closing, after = pieces[k : k + 4]
        row = len(rows) + 1
        if closing in _CLOSING and inside.strip():
            entries = split_row(inside + closing + after + pieces[k + 4], row)
            column = next(j for j, entry in enumerate(entries) if closing in entry)
            raise refusal(row, column + 1, entries[column], "is not a number: formulas are not evaluated.")
        if closing in _CLOSING or ";" in inside.rstrip("; \n"):
            raise LinearSystemError(
                f"Row {row} is itself a matrix. Write all the entries in one matrix, without blocks or a third level."
            )
        if opening == "(" and "," not in inside:
            fault = "may be a row, a formula or a spreadsheet's negative number. Write it without the parentheses."
            raise refusal(row, 1, f"({inside})", fault)
        rows.append(split_row(inside.rstrip("; \n"), row))
        if (stray := after.strip(",; \t\n")) == "...":
            rows.append([stray])  # NumPy's rows left out, which are refused as an entry is
        elif stray:
            raise LinearSystemError(
                f"After row {row}, {stray[:30]!r} stands outside the brackets. Give the whole matrix and nothing else."
            )
    return rows


def _require_pairs(brackets: list[str]) -> None:
    waiting = []
    for bracket in brackets:
        if bracket in _CLOSING:
            waiting.append(bracket)
        elif not waiting or _CLOSING[waiting.pop()] != bracket:
            raise LinearSystemError(f"The brackets do not match: a {bracket!r} closes nothing.")
    if waiting:
        raise LinearSystemError(f"The brackets do not match: a {waiting[-1]!r} is never closed. Is the end missing?")


def _one_pair(inside: str) -> Rows:
    """Read MATLAB's rows, unless the lines may be those of one long list of Python's."""
    rows = _row_texts(inside)
    like_a_list = all(row.rstrip().endswith(",") for row in rows[:-1])
    if len(rows) > 1 and ";" not in inside and (like_a_list or _is_wrapped_by_numpy(inside)):
        raise LinearSystemError(
            "Row 1 may end with its line, as in MATLAB, or go on in the next, as in Python. "
            "End each row with a semicolon, or write a single row on one line."
        )
    return _split(rows)


def _is_wrapped_by_numpy(inside: str) -> bool:
    """Tell whether the lines are full, and their numbers aligned under a bracket at the margin."""
    lines = f" {inside}".split("\n")
    if "," in inside or not all(len(line) in NUMPY_LINE for line in lines[:-1]):
        return False
    first, *others = ([digits.end() for digits in re.finditer(r"(?<![^ ])-?\d+", line)] for line in lines)
    return all(ends == first[: len(ends)] for ends in others)


def _cell_separator(lines: list[str]) -> str | None:
    """Return the tab or the semicolon, if the lines are those of a spreadsheet."""
    text = "\n".join(lines)
    cores = [closed_up(line) for line in lines]
    if "\t" in text and ";" not in text and not re.search(r",\s", text):
        only_indented = not any("\t" in line.strip() for line in lines) and any(" " in core for core in cores)
        return None if only_indented else "\t"
    if len(lines) > 1 and all(";" in core for core in cores) and any(";" in core.rstrip("; ") for core in cores):
        return None if any(" " in cell.strip() for core in cores for cell in core.split(";")) else ";"
    return None


def _cells(lines: list[str], separator: str) -> Rows:
    rows = [[closed_up(cell) for cell in line.split(separator)] for line in lines if line.strip("; ")]
    # Empty columns at the sides are margins. Any other empty cell is a missing entry.
    used = {j for row in rows for j, cell in enumerate(row) if cell}
    rows = [row[min(used, default=0) : max(used, default=0) + 1] for row in rows]
    cells = [(i, j, cell) for i, row in enumerate(rows, 1) for j, cell in enumerate(row, 1)]
    commas = [(i, j, cell) for i, j, cell in cells if DECIMAL_COMMA.fullmatch(cell) or THOUSANDS.fullmatch(cell)]
    if commas and any("." in cell for *_, cell in cells):
        raise refusal(*commas[0], "has a comma, but the table has decimal points. Write numbers without commas.")
    if commas and all(THOUSANDS.fullmatch(cell) for *_, cell in commas):
        raise refusal(*commas[0], "may have a decimal comma or a comma for thousands. Write a point, or no comma.")
    return [[cell.replace(",", ".") if DECIMAL_COMMA.fullmatch(cell) else cell for cell in row] for row in rows]
