"""The code that reproduces a panel's result, and the call that reopens it. They are only ever shown, never run."""

import ast
from collections.abc import Callable, Sequence
from inspect import cleandoc
from textwrap import indent, wrap
from typing import Any

import numpy as np

Code = str | Callable[..., str]
"""Lines that may use the controls' names as variables, or a function of the controls' values that writes them.

They set `result`, or if the result has several parts, a variable for each.
"""

LONGEST = 100


def literal(value: Any, exact: bool = False) -> str:
    """Write a number, a text or an array as Python reads it.

    A float's last digits are dropped, unless it must be `exact`: with several inputs, they can change a placing gain.
    """
    if value is None or isinstance(value, str):
        return repr(value)
    if isinstance(value, list | tuple) or np.ndim(value):
        return f"[{', '.join(literal(entry, exact) for entry in value)}]"
    if value.imag:
        return f"{literal(value.real, exact)} {'+' if value.imag > 0 else '-'} {literal(abs(value.imag), exact)}j"
    return repr(float(value.real + 0)).removesuffix(".0") if exact else f"{value.real + 0:.15g}"


def assignment(name: str, array: Any, exact: bool = False) -> str:
    """Write `name = array`, over several lines if it is long."""
    line = f"{name} = {literal(array, exact)}"
    if len(line) <= LONGEST:
        return line
    rows = [literal(row, exact) for row in array] if np.ndim(array) > 1 else [literal(array, exact)[1:-1]]
    lines = [
        part for row in rows for part in wrap(f"{row},", LONGEST - 4, subsequent_indent=" ", break_on_hyphens=False)
    ]
    return "\n".join([f"{name} = [", *(f"    {part}" for part in lines), "]"])


def listing(code: Code, values: dict[str, Any], parts: Sequence[str] = ()) -> str:
    """Return a whole program, which ends by showing `result`. `parts` are the names of a result's parts.

    The lines go inside a function, so that pasting them into a notebook changes none of its variables.
    """
    lines = cleandoc(code) if isinstance(code, str) else _dedented(code(**values))
    try:
        names = [node for node in ast.walk(ast.parse(lines)) if isinstance(node, ast.Name)]
    except SyntaxError:  # the lines of a user's panel need not be Python
        return lines
    read = {node.id for node in names if isinstance(node.ctx, ast.Load)}
    made = list(dict.fromkeys(node.id for node in names if isinstance(node.ctx, ast.Store)))
    body = [*_settings([(name, literal(value)) for name, value in values.items() if name in read]), lines]
    imports = ["import numpy as np"] * ("np" in read) + ["import lstheory as ls"]
    if "result" in made:
        body += [f'print("{name} =", {name})' for name in made if name not in {*read, "result", "_"}]
        body.append("return result")
    else:
        imports.insert(0, "from types import SimpleNamespace")
        found = [name for name in parts if name in made] or [name for name in made if name not in read]
        body.append(f"return SimpleNamespace({', '.join(f'{name}={name}' for name in found)})")
    return "\n".join(
        [*imports, "", "def compute():", indent("\n".join(body), "    "), "", "result = compute()", "result"]
    )


def call(function: str, arguments: dict[str, str], imported: bool) -> str:
    """Return the call of a panel's function with these written arguments, and the imports that it needs."""
    written = [f"{name}={value}" for name, value in arguments.items()]
    line = f"{function}({', '.join(written)})"
    if len(line) > LONGEST:
        rows = [""]
        for argument in written:
            rows += [""] * bool(rows[-1] and len(rows[-1] + argument) > LONGEST - 6)
            rows[-1] += f" {argument},"
        line = "\n".join([f"{function}(", *(f"   {row}" for row in rows), ")"])
    imports = ["import lstheory as ls"] * ("ls." in line) + [f"from widgets import {function}"] * imported
    return "\n".join([*imports, "", line]).lstrip()


def _dedented(lines: str) -> str:
    """Lines that start on a line of their own are indented with the source around them."""
    return cleandoc(lines) if lines.startswith("\n") else lines


def _settings(pairs: list[tuple[str, str]]) -> list[str]:
    """Assign the values to the names, on one line if that is short enough."""
    line = " = ".join(", ".join(side) for side in zip(*pairs, strict=True))
    half = len(pairs) // 2
    return _settings(pairs[:half]) + _settings(pairs[half:]) if half and len(line) > LONGEST else [line] * bool(pairs)
