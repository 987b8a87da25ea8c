"""A column's heading, as a name and a unit."""

import re
import unicodedata
from dataclasses import dataclass

UNITS = {
    "frequency": {
        "Hz": "hz hertz cps",
        "kHz": "khz",
        "MHz": "",
        "mHz": "",
        "GHz": "ghz",
        "rad/s": "rad/s rad/sec rads radsec radps radians/s radians/sec radians/second rad/second rads-1 rads^-1",
        "rpm": "rpm",
    },
    "magnitude": {"dB": "db decibel decibels", "ratio": "ratio abs absolute lin linear - 1 v/v"},
    "phase": {"deg": "deg degs degree degrees °", "rad": "rad radian radians"},
    "time": {
        "s": "s sec secs second seconds",
        "ms": "ms msec millis millisecond milliseconds",
        "µs": "μs us μsec usec micros microsecond microseconds",
        "ns": "ns nsec nanosecond nanoseconds",
        "min": "min mins minute minutes",
        "h": "h hr hour hours",
    },
}
"""The units of each quantity, and their spellings in any letter case. Only the case tells mHz from MHz."""

BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
FACTOR = re.compile(r"[x×*] ?\d.*|10\D.*|100+|1e.*", re.IGNORECASE)
WORD_START = re.compile(r"^|(?<=[\s_/,.:-])(?=\S)|(?<=[a-z])(?=[A-Z]|dB)|(?=°)")


def normalized(text: str) -> str:
    """Give one form to the letters, signs and spaces that look alike."""
    return " ".join(unicodedata.normalize("NFKC", re.sub("[º˚]", "°", text)).replace("−", "-").split())


def unit_of(quantity: str, text: str) -> str | None:
    """Return the unit of this quantity that the text spells, if any."""
    spelling = re.sub(r"^in |[\s_.·*]", "", re.sub(r"[\s_]per[\s_]", "/", normalized(text).casefold()))
    for unit, spellings in UNITS[quantity].items():
        if text == unit or spelling in spellings.split():
            return unit
    return None


def quantity_of(text: str) -> str | None:
    """Return the quantity that the text is a unit of, if any."""
    return "frequency" if text.casefold() == "mhz" else next((q for q in UNITS if unit_of(q, text)), None)


@dataclass(frozen=True)
class Heading:
    """The `text` above a column, the lower-case `words` of its name, and its `unit` as written."""

    text: str = ""
    words: tuple[str, ...] = ()
    unit: str = ""


def read_heading(text: str, unit_cell: str = "") -> Heading:
    """Split a heading such as "Phase (°)", "f/Hz" or "time_ms". `unit_cell` is from a row of units below it.

    >>> read_heading("omega_rad_s")
    Heading(text='omega_rad_s', words=('omega',), unit='rad_s')
    """
    name = normalized(text)
    bracketed = [inside.strip() for inside in BRACKETS.findall(name)]
    name = BRACKETS.sub(" ", name).strip()
    endings = [(name[: m.start()], name[m.start() :]) for m in WORD_START.finditer(name[:100])]
    # The 1 of "Gain 1" numbers a channel.
    name, ending = next(((a, b) for a, b in endings if b not in ("1", "-") and quantity_of(b)), (name, ""))
    written = [normalized(unit_cell).strip("()[]{} "), *reversed(bracketed), ending]
    telling = [unit for unit in written if quantity_of(unit)]
    unit = next(filter(None, [*sorted(telling, key=lambda unit: unit in ("1", "-")), *written]), "")
    meanings = {unit_of(quantity, text) for text in telling if text not in ("1", "-") for quantity in UNITS} - {None}
    if len(meanings) > 1 or (telling and any(map(FACTOR.fullmatch, written))):
        unit = ", ".join(filter(None, written))  # no known unit, so the user is asked
    words = re.findall(r"[^\W\d_]+|\d+|\|", re.sub(r"(?<=[a-z])(?=[A-Z][a-z]{2})", " ", name).casefold())
    return Heading(
        " ".join(text.split()), tuple(words[:-1] if words[1:] and words[-1] == "in" and ending else words), unit
    )


def is_row_of_units(cells: list[str]) -> bool:
    """Tell whether the cells read as "s, V, mm" or "[Hz], [dB]", and not as names."""
    cells = [normalized(cell) for cell in cells if cell]
    sure = [bool(quantity_of(c) or BRACKETS.fullmatch(c)) or c.casefold() in ("v", "volt", "mv") for c in cells]
    return any(sure) and all(known or (len(c) <= 7 and "(" not in c) for known, c in zip(sure, cells, strict=True))
