"""The numbers and the sentence under a panel's picture, as HTML and as plain text. All text is escaped."""

from html import escape
from typing import Any, NamedTuple

import numpy as np

from lstheory import display

DIGITS = 4
MOST_IN_LINE, MOST_UNFOLDED, MOST_ROWS = 8, 16, 3


class Matrix(NamedTuple):
    """Marks a gain or a list of poles, which may be of any size. It is set in rows, and folded if it is large."""

    entries: np.ndarray


def written(value: Any) -> str:
    """Write a number, a matrix, or a list of poles, which is known by being complex."""
    if isinstance(value, Matrix):
        value = value.entries
    if isinstance(value, str):
        return value
    if np.ndim(value) == 0:
        text = display.number(value, DIGITS)
    else:
        value = np.asarray(value)
        text = display.modes(value, DIGITS) if np.iscomplexobj(value) else display.inline_matrix(value, DIGITS)
    return text.replace("-", "−")


def times(ratio: float) -> str:
    """Write a ratio for a sentence, to about three digits."""
    return f"{ratio:.2f} times" if 0.1 <= ratio < 10 else f"{written(float(f'{ratio:.3g}'))} times"


def _item(label: str, value: Any) -> str:
    text, M = written(value), value.entries if isinstance(value, Matrix) else np.zeros(1)
    shown, rows = f"<b>{escape(text)}</b>", len(M) if M.ndim == 2 and min(M.shape) > 1 else 1
    if rows > MOST_ROWS and M.size <= MOST_IN_LINE:  # in rows it would be tall, and too small to fold
        rows = 1
    if rows > 1:
        cells = ("".join(f"<td>{escape(entry)}</td>" for entry in row.split()) for row in text.strip("[]").split(";"))
        shown = f'<table class="lstheory-matrix">{"".join(f"<tr>{row}</tr>" for row in cells)}</table>'
    if M.size <= (MOST_UNFOLDED if rows > 1 else MOST_IN_LINE) and rows <= MOST_ROWS:
        return f"<span>{escape(label)} {shown}</span>" if rows == 1 else f"<div>{escape(label)} {shown}</div>"
    size = f"{' × '.join(map(str, M.shape))} matrix" if M.ndim == 2 else f"all {M.size}"
    return f"<details><summary>{escape(label)} <b>{size}</b></summary>{shown}</details>"


def numbers_html(numbers: dict[str, Any]) -> str:
    """Lay out labelled numbers."""
    return f'<div class="lstheory-numbers">{"".join(_item(label, value) for label, value in numbers.items())}</div>'


def numbers_text(numbers: dict[str, Any]) -> str:
    """Write labelled numbers on a line."""
    return "    ".join(
        f"{label} {written(value)}".replace(" ", "\N{NO-BREAK SPACE}", 12) for label, value in numbers.items()
    )


def readout_html(numbers: dict[str, Any], sentence: str, *, warning: bool) -> str:
    """Lay out the labelled numbers over one sentence."""
    return f'{numbers_html(numbers)}<div class="lstheory-{"warning" if warning else "remark"}">{escape(sentence)}</div>'


def pinned_sentence(differences: dict[str, Any], other_plant: bool) -> str:
    """Say how the pinned curves' controls stood, by their labels, where that differs from now."""
    settings = ", ".join(["the earlier plant"] * other_plant + [_setting(*each) for each in differences.items()])
    return f"The faint curves are for {settings}." if settings else "Pinned. Move a control to compare."


def _setting(label: str, value: Any) -> str:
    """A label starts with the control's symbol, if it has one."""
    symbol = label.partition(",")[0]
    if value is None:
        return f"{symbol} from the sliders"
    return f"“{value}”" if isinstance(value, str) else f"{symbol} = {written(value)}"


def pinned_html(sentence: str, numbers: dict[str, Any]) -> str:
    """Give that sentence, over the pinned design's numbers."""
    return f'<div class="lstheory-pinned">{escape(sentence)}{numbers_html(numbers) if numbers else ""}</div>'


def code_html(heading: str, code: str) -> str:
    """Set a program under a heading, with a button that copies it."""
    button = '<button type="button" class="lstheory-copy">Copy</button>'
    program = f'<pre class="lstheory-code" tabindex="0">{escape(code)}</pre>'
    return f'<div class="lstheory-listing">{escape(heading)} {button}{program}</div>'
