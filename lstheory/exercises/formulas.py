"""The values of a student's SymPy formula. It is walked as a tree, so no code is generated from it, and none is run."""

from collections.abc import Callable, Mapping
from functools import reduce
from itertools import islice
from typing import Any

import numpy as np
import sympy as sp

from ..errors import LinearSystemError

MOST_NODES = 2000

OPERATIONS: dict[Any, Callable[..., Any]] = {
    sp.Add: lambda *terms: reduce(np.add, terms),
    sp.Mul: lambda *factors: reduce(np.multiply, factors),
    sp.Pow: np.power,
    sp.Heaviside: lambda x, *_: 1.0 * (x.real >= 0),
    sp.KroneckerDelta: lambda i, j, *_: 1.0 * (i == j),
    sp.exp: np.exp, sp.log: np.log, sp.sin: np.sin, sp.cos: np.cos, sp.tan: np.tan, sp.sinh: np.sinh,
    sp.cosh: np.cosh, sp.atan: np.arctan, sp.acos: np.arccos, sp.asin: np.arcsin, sp.Abs: np.abs,
    sp.atan2: lambda y, x: np.arctan2(y.real, x.real),
}  # fmt: skip


def decimals_in(formula: sp.Expr) -> list[sp.Float]:
    """Return the formula's decimals, in a fixed order. Refuse one that is too long to be a worked answer."""
    nodes = list(islice(sp.preorder_traversal(formula), MOST_NODES + 1))
    if len(nodes) > MOST_NODES:
        raise LinearSystemError("That formula is far too long. Simplify it.")
    return list(dict.fromkeys(node for node in nodes if isinstance(node, sp.Float)))


def evaluated(formula: sp.Expr, variables: Mapping[str, Any], decimals: Mapping[sp.Float, complex]) -> Any:
    """Return the complex values, for arrays of the `variables` by name, with other values for some `decimals`."""

    def value(node: sp.Basic) -> Any:
        if node.is_Symbol:
            if node.name not in variables:
                allowed = f"only {', '.join(variables)}" if variables else "no symbols"
                raise LinearSystemError(f"It holds the symbol “{node.name[:40]}”, and may hold {allowed}.")
            return np.asarray(variables[node.name], dtype=complex)
        if node.is_Atom and node.is_number:
            return np.complex128(decimals[node] if node in decimals else complex(node))
        if type(node) not in OPERATIONS:
            raise LinearSystemError(
                f"It holds “{type(node).__name__[:40]}”. Write it with powers, exponentials, sines and cosines."
            )
        return np.asarray(OPERATIONS[type(node)](*map(value, node.args)), dtype=complex)

    decimals_in(formula)
    with np.errstate(all="ignore"):
        return value(formula)
