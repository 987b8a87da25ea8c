"""The numbers and the sentence under a panel's picture, as HTML. All text is escaped."""

from html import escape
from typing import Any

import numpy as np

from lstheory import display

DIGITS = 4


def written(value: Any) -> str:
    """Write a number, a matrix, or a list of poles, which is known by being complex."""
    if isinstance(value, str):
        return value
    if np.ndim(value) == 0:
        text = display.number(value, DIGITS)
    else:
        text = display.modes(value, DIGITS) if np.iscomplexobj(value) else display.inline_matrix(value, DIGITS)
    return text.replace("-", "−")


def times(ratio: float) -> str:
    """Write a ratio for a sentence, to about three digits."""
    return f"{ratio:.2f} times" if 0.1 <= ratio < 10 else f"{written(float(f'{ratio:.3g}'))} times"


def readout_html(numbers: dict[str, Any], sentence: str, *, warning: bool) -> str:
    """Lay out the labelled numbers over one sentence."""
    items = (f"<span>{escape(label)} <b>{escape(written(value))}</b></span>" for label, value in numbers.items())
    kind = "lstheory-warning" if warning else "lstheory-remark"
    return f'<div class="lstheory-numbers">{"".join(items)}</div><div class="{kind}">{escape(sentence)}</div>'


def pinned_html(differences: dict[str, Any]) -> str:
    """Say how the pinned curves' controls stood, where that differs from now."""
    settings = ", ".join(_setting(label, value) for label, value in differences.items())
    sentence = f"The faint curves are for {settings}." if settings else "Pinned. Move a control to compare."
    return f'<div class="lstheory-pinned">{escape(sentence)}</div>'


def _setting(label: str, value: Any) -> str:
    """A label starts with the control's symbol, if it has one."""
    return f"“{value}”" if isinstance(value, str) else f"{label.partition(',')[0]} = {written(value)}"


def code_html(code: str) -> str:
    """Set a program so that one click selects it."""
    return f'<pre class="lstheory-code">{escape(code)}</pre>'
