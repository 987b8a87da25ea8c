"""The variables of time and frequency. They carry no assumptions, so a user's own Symbol("t") is the same."""

from itertools import chain, count
from typing import Any

import sympy as sp

s, t, z, k = sp.symbols("s t z k")
t0, k0 = sp.symbols("t_0 k_0")


def unit_step(argument: Any) -> sp.Expr:
    """Return 1 where the argument is at least 0, and 0 before. SymPy's own step is 1/2 at 0.

    >>> unit_step(k - 1).subs(k, 1)
    1
    """
    return sp.Heaviside(argument, 1)


def unused(letter: str, *given: sp.Basic) -> sp.Symbol:
    """Return the symbol `letter`, or else letter1, letter2, …, so that it is none of the problem's own."""
    taken = {symbol.name for symbol in sp.Tuple(*given).free_symbols}
    names = chain([letter], (f"{letter}{i}" for i in count(1)))
    return sp.Symbol(next(name for name in names if name not in taken))


def in_terms_of(value: Any, *variables: sp.Symbol) -> Any:
    """Take any symbol with a variable's name for that variable, whatever was assumed of it."""
    by_name = {variable.name: variable for variable in variables}
    return value.xreplace({symbol: by_name[symbol.name] for symbol in value.free_symbols if symbol.name in by_name})
