"""The entries of one typed row, and the number that each stands for."""

import math
import re
import unicodedata

from ..errors import LinearSystemError

_DECIMAL = r"(?:\d++\.?+\d*+|\.\d++)"
_FLOAT = rf"{_DECIMAL}(?:[eEdD][-+]?\d++)?"
_FRACTION = re.compile(rf"([-+]?{_FLOAT})(?:/([-+]?{_FLOAT}))?")
_POWER = re.compile(rf"([-+]?)(?:({_DECIMAL})[*×x])?10\^([-+]?\d++)")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")

DECIMAL_COMMA = re.compile(r"[-+]?\d++,\d++(?:[eE][-+]?\d++)?")
THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(?:,\d{3})++(?:\.\d*+)?")


def refusal(row: int, column: int, entry: str, fault: str) -> LinearSystemError:
    """Return the refusal of an entry, whose place is counted from 1."""
    shown = entry if len(entry) <= 30 else entry[:30] + "…"
    return LinearSystemError(f"In row {row}, entry {column}{f', {shown!r},' if entry else ''} {fault}")


def with_plain_powers(text: str) -> str:
    """Write 10⁻³, 10^(-3) and 10^{-3} as 10^-3, so that the brackets that remain are those of the matrix."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", lambda raised: "^" + raised[0].translate(_RAISED), text)
    return re.sub(r"\^(?:\(([-+]?\d++)\)|\{([-+]?\d++)\})(?![\d.])", r"^\1\2", text)


def closed_up(text: str) -> str:
    """Remove the spaces that part no entries: around an operator, and after a sign that can only be a sign."""
    text = re.sub(r" ?([/*×^]) ?", r"\1", " ".join(text.split())).replace(" x 10^", "x10^")
    return re.sub(r"(^|, ?)([-+]) ", r"\1\2", text)


def split_row(text: str, row: int) -> list[str]:
    """Return the entries of a row in which spaces or commas part them."""
    text = closed_up(text).removesuffix(",").rstrip()
    words = text.split(" ")
    column = 1
    for word in words if len(words) > 1 else []:
        if DECIMAL_COMMA.fullmatch(word.rstrip(",")) or THOUSANDS.fullmatch(word.rstrip(",")):
            raise unclear_comma(row, column, word.rstrip(","))
        column += sum(map(bool, word.split(",")))
    return re.split(" ?, ?| ", text) if text else []


def unclear_comma(row: int, column: int, entry: str) -> LinearSystemError:
    """Return the refusal of a comma that may stand within a number or between two."""
    advice = "For one, write a decimal point and no comma. For two, put a space after the comma."
    return refusal(row, column, entry, f"may be one number with a comma in it, or two numbers. {advice}")


def value_of(entry: str, row: int, column: int) -> float:
    """Return a decimal, a fraction, or a multiple of a power of ten."""
    if re.fullmatch("[-+]?[¼-¾⅐-⅞]", entry):
        return unicodedata.numeric(entry[-1]) * (-1 if entry[0] == "-" else 1)
    power = _POWER.fullmatch(entry)
    parts = _FRACTION.fullmatch(f"{power[1]}{power[2] or 1}e{power[3]}" if power else entry)
    if not parts or re.match(r"[-+]?0\d", entry):
        raise refusal(row, column, entry, _fault(entry))
    top, bottom = (part.lower().replace("d", "e") for part in parts.groups("1"))
    if _is_zero(bottom):
        raise refusal(row, column, entry, "divides by zero.")
    value = float(top) / float(bottom) if float(bottom) else math.inf
    if not math.isfinite(value) or (value == 0 and not _is_zero(top)):
        raise refusal(row, column, entry, "is outside the range of floating point, about 1e-308 to 1e308.")
    return value


def _is_zero(decimal: str) -> bool:
    return not decimal.partition("e")[0].strip("+-.0")


def _fault(entry: str) -> str:
    faults = {
        "": "is empty. Write 0 for a zero.",
        "[-+]": "is a sign with a space on each side, so it may be arithmetic or belong to the next entry. "
        "Join it to its number, as in [1 -2], or write the result.",
        r".*(\.\.\.|[…⋯⋮⋱]).*": "stands for entries that were left out. Print the matrix in full, or use load_system.",
        "(?i)[-+]?(inf|infinity|nan|∞)": "is not finite. Every entry must be a finite number.",
        r"[-+]?([-+.\de]*[\d.]\*?)?[ij]": "is complex, but the matrix must be real.",
        r"[-+]?0\d[\d.]*": "begins with 0, as if it were the end of the number before it. "
        "Write numbers with a decimal point, and with no commas, spaces or leading zeros.",
        ".*%.*": "is a percentage. Write it as a decimal. For a comment, put a word after the %.",
    }
    known = (fault for pattern, fault in faults.items() if len(entry) < 100 and re.fullmatch(pattern, entry))
    return next(known, "is not a number. Write one such as -2, 0.5, 1e-3 or 1/3: names and formulas are not evaluated.")
