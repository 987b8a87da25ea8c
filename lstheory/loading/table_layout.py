"""Finding the separator, the header and the rows of numbers among the lines of a file."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

from ..display import counted
from ..errors import LinearSystemError
from .table_numbers import is_missing, is_number
from .table_text import require_cells
from .table_units import Heading, is_row_of_units, read_heading

SEPARATORS = ("\t", ";", ",", " ")
"""In order of precedence, since a comma may be a decimal mark too."""

SAMPLE_LINES, SAMPLE_CHARACTERS = 200, 500
"""The separator and the columns of numbers are judged from the end of the file, which is past any preamble."""

LONGEST_PREAMBLE = 1000

COMMENT = re.compile(r"\s*(?:#(?!n/?[av]\b|[\w/]+[!?]|#{2,}\s*[,;\t])|[%!]|//)+", re.IGNORECASE)
"""What begins a comment. A spreadsheet's #N/A, #DIV/0! and #### begin rows of data."""

BLANK_OR_RULE = re.compile(r'(?:[\s,;"]|[-=_]{3,}+)*+')
OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"[^"]*$')


class Line(NamedTuple):
    """The cells of a line, and its number in the file."""

    number: int
    cells: list[str]


@dataclass(frozen=True)
class Layout:
    """A heading for each column, the rows of data, and the indices of the columns that hold numbers."""

    headings: list[Heading]
    rows: list[Line]
    numeric: list[int]
    separator: str


def find_layout(lines: list[str], separator: str | None, skip_lines: int, skip_missing: bool) -> Layout:
    """Find the table among titles, comments and empty rows. No row of numbers below the header is passed over."""
    content, comments = _content_and_comments(lines, skip_lines)
    if content and (declared := re.match(r'"?sep=(.)', content[0][1], re.IGNORECASE)):
        separator, content = separator or declared[1], content[1:]
    sep = separator or max(SEPARATORS, key=lambda candidate: _digits_in_numbers(content[-SAMPLE_LINES:], candidate))
    require_cells(sum(len(text.split()) if sep == " " else text.count(sep) + 1 for _, text in content))
    rows = [Line(number, _split(text, sep)) for number, text in content]
    while rows and _is_footer(rows[-1].cells) and any(_length(row.cells) > 1 for row in rows[-5:]):
        rows.pop()
    numeric, width = _shape(rows)
    start = _first_data_row(rows, numeric)
    above, rows = rows[:start], rows[start:]
    remarks = [
        Line(number, _split(text, sep)) for number, text in comments[:LONGEST_PREAMBLE] if number < rows[0].number
    ]
    names, units = _header(above, numeric, sep) or _header(remarks, numeric, sep) or ([], [])
    if names:
        width = max(_length(names), min(width, len(names)))
    elif sep == "," and not separator and all(re.fullmatch(r"-?\d+(,\d+)?", text) for _, text in content[start:]):
        raise LinearSystemError(
            f"Line {rows[0].number} and those below may hold two columns, or one with a decimal comma, and no header "
            'tells which. Pass separator="," for two, or separator=";" for one.'
        )
    headings = [read_heading(*pair) for pair in zip_longest(names[:width], units[:width], fillvalue="")]
    headings += [Heading()] * (width - len(headings))
    return Layout(headings, _whole_rows(rows, numeric, width, skip_missing), numeric, sep)


def _content_and_comments(lines: list[str], skip: int) -> tuple[list[tuple[int, str]], list[tuple[int, str]]]:
    content: list[tuple[int, str]] = []
    comments = []
    for number, text in enumerate(lines[skip:], skip + 1):
        if mark := COMMENT.match(text):
            comments.append((number, text[mark.end() :]))
        elif content and text.count('"') % 2 and content[-1][1].count('"') % 2 and _continues(content[-1], number):
            content[-1] = (content[-1][0], f"{content[-1][1]} {text}")
        elif not BLANK_OR_RULE.fullmatch(text):
            content.append((number, text))
    return content, comments


def _continues(last: tuple[int, str], number: int) -> bool:
    """A spreadsheet saves a heading with a line break in it as one quoted cell on two lines."""
    return number - last[0] <= 20 and bool(OPEN_QUOTE.search(last[1]))


def _split(text: str, sep: str) -> list[str]:
    if sep == " ":  # a unit in brackets stays with its name
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+(?: [(\[][^)\]]{0,20}[)\]])?', text)]
    try:
        cells = next(csv.reader([text], delimiter=sep, skipinitialspace=True)) if '"' in text else text.split(sep)
    except (csv.Error, ValueError) as error:  # from Python 3.13, a quote as the separator is a ValueError
        raise LinearSystemError(f"Cannot split the line that begins {text[:40]!r}: {error}.") from None
    return [cell.strip() for cell in cells]


def _digits_in_numbers(content: list[tuple[int, str]], sep: str) -> int:
    """The right separator leaves the most digits in cells that are numbers, with two or more of those in a line."""
    total = 0
    for _, text in content:
        cells = _split(text[:SAMPLE_CHARACTERS], sep)
        numbers = [cell for cell in cells if is_number(cell)]
        if len(cells) > 1 and (sep != " " or len(numbers) > 1):
            total += sum(map(str.isdigit, "".join(numbers)))
    return total


def _length(cells: list[str]) -> int:
    """Count the cells up to the last that is not empty."""
    return next((k for k in range(len(cells), 0, -1) if cells[k - 1]), 0)


def _is_footer(cells: list[str]) -> bool:
    return _length(cells) == 1 and not re.match(r"[-+−.,]*\d", cells[0]) and not is_missing(cells[0])


def _is_text(cells: list[str], columns: list[int] | range) -> bool:
    chosen = [cells[k] for k in columns if k < len(cells)]
    return not any(map(is_number, chosen)) and not all(map(is_missing, chosen))


def _shape(rows: list[Line]) -> tuple[list[int], int]:
    """Return the columns that mostly hold numbers in the last rows, and the usual length of those rows."""
    sample: list[list[str]] = []
    for _, cells in reversed(rows[-SAMPLE_LINES:]):
        if any(map(is_number, cells)):
            sample.append(cells)
        elif sample and _is_text(cells, range(len(cells))):
            break
    counts = Counter(k for cells in sample for k, cell in enumerate(cells) if is_number(cell))
    numeric = sorted(k for k, count in counts.items() if 2 * count >= max(counts.values()))
    if not numeric:
        raise LinearSystemError(
            "The file has no rows of numbers, or does not end with them. If its cells are not parted by commas, "
            "semicolons, tabs or spaces, pass separator=."
            if rows
            else "The file holds no table: it is empty, or all comments."
        )
    return numeric, max(Counter(map(_length, sample)).most_common(1)[0][0], numeric[-1] + 1)


def _first_data_row(rows: list[Line], numeric: list[int]) -> int:
    """Go down to the first complete row, and back up over damaged ones, which must not pass for a title."""
    complete = (
        k
        for k, (_, cells) in enumerate(rows[:LONGEST_PREAMBLE])
        if len(cells) > numeric[-1] and all(is_number(cells[column]) for column in numeric)
    )
    start = next(complete, min(len(rows) - 1, LONGEST_PREAMBLE))
    while start and not _is_text(rows[start - 1].cells, numeric):
        start -= 1
    return start


def _header(above: list[Line], numeric: list[int], sep: str) -> tuple[list[str], list[str]] | None:
    """Return the row of names, and the row of units if there is one. A title is too short to be either."""

    def fits(cells: list[str]) -> bool:
        if sep == " ":
            return len(cells) == numeric[-1] + 1
        return sum(bool(cells[k]) for k in numeric if k < len(cells)) >= min(2, len(numeric))

    before, last = [[], [], *(line.cells for line in above[-2:])][-2:]
    if fits(before) and _length(before) > numeric[-1] and is_row_of_units(last) and (sep != " " or fits(last)):
        return before, last
    return (last, []) if fits(last) and _is_text(last, numeric) else None


def _whole_rows(rows: list[Line], numeric: list[int], width: int, skip_missing: bool) -> list[Line]:
    """Refuse a row whose cells may have slipped into other columns."""
    whole = []
    for row in rows:
        number, cells = row
        if not cells[0].lstrip("+-")[:1].isdigit() and _is_text(cells, numeric):
            raise LinearSystemError(
                f"Line {number} holds text, {next(filter(None, cells))[:40]!r}, among rows of numbers. If the table "
                f"begins there, pass skip_lines={number - 1}. If it is a remark, put # before it."
            )
        if len(cells) > width and _length(cells) > width:
            raise LinearSystemError(
                f"Line {number} has {_length(cells)} cells, but the table has {counted(width, 'column')}: "
                f"{cells[_length(cells) - 1][:40]!r} is left over. If commas are decimal marks there, save the table "
                'with semicolons, or pass separator=";" for a single column.'
            )
        if len(cells) > numeric[-1]:
            whole.append(row)
        elif not skip_missing:
            raise LinearSystemError(
                f"Line {number} ends after {counted(len(cells), 'cell')}, at {cells[-1][:40]!r}, but the table has "
                f"{width} columns. Complete it, or pass skip_missing=True to leave out such rows."
            )
    return whole
