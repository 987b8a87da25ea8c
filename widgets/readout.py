"""The numbers and the sentence under a panel's picture, as HTML. All text is escaped."""

from html import escape
from typing import Any

import numpy as np

from lstheory import display

DIGITS = 4
WARNING = "border-left:4px solid #D55E00;padding-left:8px;font-weight:600"


def written(value: Any) -> str:
    """Write a number, a matrix, or a list of poles, which is known by being complex."""
    if isinstance(value, str):
        return value
    if np.ndim(value) == 0:
        text = display.number(value, DIGITS)
    else:
        text = display.modes(value, DIGITS) if np.iscomplexobj(value) else display.inline_matrix(value, DIGITS)
    return text.replace("-", "−")


def readout_html(numbers: dict[str, Any], sentence: str, *, warning: bool, stale: bool) -> str:
    """Lay out the labelled numbers over one sentence. Its height is reserved, so the page does not jump."""
    items = "".join(
        f'<span>{escape(label)} <b style="white-space:pre">{escape(written(value))}</b></span>'
        for label, value in numbers.items()
    )
    return (
        '<div style="line-height:1.5;min-height:4.8em;font-variant-numeric:tabular-nums">'
        f'<div style="display:flex;flex-wrap:wrap;gap:0 2em;opacity:{0.35 if stale else 1}">{items}</div>'
        f'<div role="status" style="margin-top:0.3em;{WARNING if warning else ""}">{escape(sentence)}</div>'
        "</div>"
    )
