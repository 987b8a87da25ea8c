"""Numbers, matrices and results as plain text and as LaTeX.

What is shown is rounded, and rounding noise is shown as 0, so that it reads the same on every processor.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array, frozen, without_noise
from .tolerances import ROUNDING

DIGITS = 6
LARGEST_SHOWN = 12


def number(value: complex, digits: int = DIGITS) -> str:
    """Write a real or complex number to `digits` significant digits."""
    real, imaginary = value.real, value.imag
    if abs(imaginary) <= ROUNDING * abs(real) or imaginary == 0:
        # Rounding twice settles a tie, such as 0.1234565, the same way whatever the last bit is.
        return f"{float(f'{real:.11g}') + 0.0:.{digits}g}"
    if abs(real) <= ROUNDING * abs(imaginary):
        return f"{number(imaginary, digits)}j"
    return f"{number(real, digits)} {'+' if imaginary > 0 else '-'} {number(abs(imaginary), digits)}j"


def modes(values: Iterable[complex], digits: int = DIGITS) -> str:
    """List poles or zeros, writing each conjugate pair once as a ± bj."""
    words = []
    for value in without_noise(np.array(list(values), dtype=complex)):
        word = number(value, digits)
        if not word.endswith("j"):
            words.append(word)
        elif value.imag > 0:
            words.append(word.replace(" + ", " ± ") if " + " in word else f"±{word}")
    if len(words) > LARGEST_SHOWN:
        words = [*words[:LARGEST_SHOWN], "…"]
    return ", ".join(words) or "none"


def the_modes_at(values: Array) -> str:
    """Begin a sentence about some modes: "the mode at -2 is", or "the modes at 0, 1 are"."""
    return f"the mode at {modes(values)} is" if len(values) == 1 else f"the modes at {modes(values)} are"


def counted(count: int, noun: str) -> str:
    """Write "1 state" or "3 states"."""
    return f"{count} {noun}{'' if count == 1 else 's'}"


def _entries(M: Array, digits: int = DIGITS) -> list[list[str]]:
    return [[number(entry, digits) for entry in row] for row in without_noise(np.atleast_2d(M))]


def _is_shown(M: Array) -> bool:
    return M.size > 0 and M.ndim <= 2 and max(M.shape) <= LARGEST_SHOWN


def _shape(M: Array) -> str:
    return " × ".join(map(str, M.shape)) + " array"


def inline_matrix(M: Array, digits: int = DIGITS) -> str:
    """Write a matrix on one line, by rows: [1  2; 3  4]."""
    return "[" + "; ".join("  ".join(row) for row in _entries(M, digits)) + "]"


def _text_lines(value: Any) -> list[str]:
    if isinstance(value, str):
        return [value]
    if np.ndim(value) == 0:
        return [number(value)]
    if not _is_shown(value):
        return [_shape(value)]
    entries = _entries(value)
    widths = [max(map(len, column)) for column in zip(*entries, strict=True)]
    return ["[" + "  ".join(map(str.rjust, row, widths)) + "]" for row in entries]


def latex_numbers(text: str) -> str:
    """Typeset what `number` or `modes` wrote."""
    text = re.sub(r"e\+?(-?)0*(\d+)", r"\\times 10^{\1\2}", text)
    for plain, typeset in (("±", r"\pm "), (", ", r",\;\;"), ("inf", r"\infty"), ("…", r"\dots")):
        text = text.replace(plain, typeset)
    return text.replace("none", r"\text{none}")


def latex(value: Any) -> str:
    """Typeset a number, a matrix, or the text that `modes` wrote."""
    if isinstance(value, str) or np.ndim(value) == 0:
        return latex_numbers(_text_lines(value)[0])
    if not _is_shown(value):
        return rf"\text{{{_shape(value)}}}"
    body = r" \\ ".join(" & ".join(map(latex_numbers, row)) for row in _entries(value))
    return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"


class Row(NamedTuple):
    """One line of a displayed result: `name = value`."""

    name: str
    value: Any


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """An immutable answer that is typeset in a notebook and readable in a terminal."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray) and value.flags.writeable:
                object.__setattr__(self, name, frozen(value))

    def _heading(self) -> str:
        raise NotImplementedError

    def _rows(self) -> list[Row]:
        return []

    def __repr__(self) -> str:
        lines = [self._heading()]
        for name, value in self._rows():
            first, *rest = _text_lines(value)
            lines += [f"  {name} = {first}", *(" " * (len(name) + 5) + line for line in rest)]
        return "\n".join(lines)

    def _repr_markdown_(self) -> str:
        parts = [
            "${" + (name if len(name) == 1 else rf"\text{{{name}}}") + f" = {latex(value)}}}$"
            for name, value in self._rows()
        ]
        # Separate formulas, in braces, so that a narrow window breaks the line between them and not inside.
        return "\n\n".join(filter(None, [self._heading(), " &emsp;&emsp; ".join(parts)]))
