"""The few lines of code that reproduce a panel's result. They are only ever shown, never run."""

import re
from collections.abc import Callable
from inspect import cleandoc
from typing import Any

import numpy as np

Code = str | Callable[..., str]
"""Lines that may use the controls' names as variables, or a function of the controls' values that writes them.

They set `result`, or if the result has several parts, a variable for each.
"""

LONGEST = 100


def literal(value: Any) -> str:
    """Write a number, a text or an array as Python reads it, less the dust in a float's last digits."""
    if isinstance(value, str):
        return repr(value)
    if np.ndim(value):
        return f"[{', '.join(map(literal, value))}]"
    if np.imag(value):
        return f"{literal(value.real)} {'+' if value.imag > 0 else '-'} {literal(abs(value.imag))}j"
    return f"{np.real(value) + 0:.15g}"


def listing(code: Code, values: dict[str, Any]) -> str:
    """Return a whole program: the imports, the values of the controls that it names, and the lines."""
    lines = cleandoc(code if isinstance(code, str) else code(**values))
    variables = set(re.findall(r"(?<![\w.'\"])[A-Za-z_]\w*(?![\w'\"]|=[^=])", re.sub("#.*", "", lines)))
    used = {name: literal(value) for name, value in values.items() if name in variables}
    imports = ["import numpy as np"] * ("np" in variables) + ["import lstheory as ls", ""]
    return "\n".join([*imports, *_settings(list(used.items())), lines])


def _settings(pairs: list[tuple[str, str]]) -> list[str]:
    """Assign the values to the names, on one line if that is short enough."""
    line = " = ".join(", ".join(side) for side in zip(*pairs, strict=True))
    half = len(pairs) // 2
    return _settings(pairs[:half]) + _settings(pairs[half:]) if half and len(line) > LONGEST else [line] * bool(pairs)
