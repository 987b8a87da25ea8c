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


def readout_html(numbers: dict[str, Any], sentence: str, *, warning: bool) -> str:
    """Lay out the labelled numbers over one sentence."""
    items = (f"<span>{escape(label)} <b>{escape(written(value))}</b></span>" for label, value in numbers.items())
    kind = "lstheory-warning" if warning else "lstheory-remark"
    return f'<div class="lstheory-numbers">{"".join(items)}</div><div class="{kind}">{escape(sentence)}</div>'
