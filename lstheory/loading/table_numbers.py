"""The number in one cell, with a decimal point or a decimal comma."""

import re

# Not NFKC, which would turn 10² into 102.
PLAIN = str.maketrans("−–‐‑－＋．，\u00a0\u202f\u2009’", "-----+.,   '")

MISSING = re.compile(r"|-+|—|\?|[+-]?(nan|inf|infinity|∞)|n/?a|null|none|#n/?[av]|#[\w/]+[!?]|#{3,}", re.IGNORECASE)
"""What programs write in place of a finite number."""


def _pattern(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"[1-9]\d{{0,2}}(?P<group>[{grouping} '])\d{{3}}(?:(?P=group)\d{{3}})*|\d+"
    fraction = r"\.\d*" if mark == "." else r",\d+"
    digits = rf"[+-]?(?:(?:{whole})(?:{fraction})?|[{mark}]\d+)(?:[eE][+-]?\d+)?"
    return re.compile(rf"(?P<digits>{digits}) ?(?P<unit>(?![eEijIJ]$|[⁰¹²³⁴-⁹¼-¾])(?:[^\W\d_]|[°%/]){{0,7}})")


NUMBER = {".": _pattern(".", ","), ",": _pattern(",", ".")}


def read_number(cell: str, mark: str) -> tuple[float, str] | None:
    """Return the number and the unit typed after it, or None if the cell is no number with this decimal mark.

    >>> read_number("−1.234,5 Hz", ",")
    (-1234.5, 'Hz')
    """
    found = NUMBER[mark].fullmatch(cell if cell.isascii() else cell.translate(PLAIN))
    if found is None:
        return None
    digits = found["digits"].replace(found["group"], "") if found["group"] else found["digits"]
    return float(digits.replace(",", ".")), found["unit"]


def is_number(cell: str) -> bool:
    """Tell whether the cell is a number with either decimal mark."""
    return bool(read_number(cell, ".") or read_number(cell, ","))


def is_missing(cell: str) -> bool:
    """Tell whether the cell is empty, or holds a mark such as NaN or #DIV/0!."""
    return bool(MISSING.fullmatch(cell.translate(PLAIN)))
