"""How large a problem the exact tier takes. What can be counted is refused at once, before any algebra."""

from collections.abc import Iterable

import sympy as sp

from .field import MOST_ROOT_DEGREE, radicals, root_degree
from .patience import too_large

MOST_ENTRIES = 400
"""In one argument. It is checked before the entries are read."""

MOST_STATES = 10
MOST_STATES_WITH_SYMBOLS = 6
MOST_SYMBOLIC_WORK = 24
"""The limit on the number of states times the number of symbolic entries, or of different symbols if that is less."""

MOST_DEGREE = 16
"""Of a denominator, which may hold the poles of a system and of its input."""

MOST_DIGITS = 4000
"""In all the numbers together, which bounds the length of a determinant."""

MOST_SWELL = 240
"""The limit on the operations in the controllability matrix times the number of symbols and irrationals."""

MOST_POLYNOMIAL_SWELL = 60
"""The limit on the operations in the coefficients of the wanted polynomial, if they hold symbols."""

MOST_MIXED_SWELL = 12
"""What replaces `MOST_SWELL` when symbols meet roots or functions of themselves, as SymPy then cancels slowly."""


def require_few_entries(count: int, name: str) -> None:
    """Refuse an argument that would take long even to read."""
    if count > MOST_ENTRIES:
        raise too_large(f"{name} has {count} entries, and the exact tier takes {MOST_STATES} states", "Take fewer")


def require_small(size: int, *groups: Iterable[sp.Expr], noun: str = "states") -> None:
    """Refuse a matrix of too many rows, or with too many symbols or digits in its entries."""
    entries = [entry for group in groups for entry in group]
    irrational = [entry for entry in entries if not entry.is_Rational]
    symbolic = min(len(irrational), len(sp.Tuple(*irrational).free_symbols | radicals(sp.Tuple(*irrational))) or 1)
    if size > MOST_STATES or (symbolic and (size > MOST_STATES_WITH_SYMBOLS or size * symbolic > MOST_SYMBOLIC_WORK)):
        raise too_large(
            f"{size} {noun} and {symbolic} symbols. The exact tier takes {MOST_STATES} {noun}, or "
            f"{MOST_STATES_WITH_SYMBOLS} with symbols if {noun} × symbols ≤ {MOST_SYMBOLIC_WORK}",
            "Take fewer",
        )
    require_few_digits(entries)


def require_few_digits(entries: list[sp.Expr]) -> None:
    """Refuse numbers that are too long."""
    bits = sum(max(abs(x.p), x.q).bit_length() for entry in entries for x in entry.atoms(sp.Rational))
    if 0.3 * bits > MOST_DIGITS:
        raise too_large(f"the numbers have over {MOST_DIGITS} digits in all", "Round them")


def require_low_degree(degree: int, name: str) -> None:
    """Refuse a polynomial that would take long to factor."""
    if degree > MOST_DEGREE:
        raise too_large(f"{name} has degree {degree}, and the exact tier takes {MOST_DEGREE}", "Lower it")


def require_few_roots(entries: list[sp.Expr]) -> None:
    """Refuse irrational numbers that together span a field of high degree."""
    if root_degree(sp.Tuple(*entries)) > MOST_ROOT_DEGREE:
        raise too_large(
            "the exact tier takes two different square roots, or one cube or fourth root",
            "Write the others as decimals",
        )


def require_short(entries: list[sp.Expr], krylov: sp.Matrix, coefficients: list[sp.Expr]) -> None:
    """Judge by the first formulas how long the later ones will be. Those of a sparse model stay short."""
    problem = sp.Tuple(*entries, *coefficients)
    symbols, roots, functions = problem.free_symbols, radicals(problem), problem.atoms(sp.Function)
    mixed = (roots or functions) and sp.construct_domain(list(problem), extension=True)[0].is_EX
    swell = _operations(krylov) * max(len(symbols) + len(roots), len(functions), 1)
    if swell > (MOST_MIXED_SWELL if mixed else MOST_SWELL) or (
        _operations(c for c in coefficients if c.free_symbols) > MOST_POLYNOMIAL_SWELL
    ):
        raise too_large(
            "the formulas would fill pages", "Give some symbols values, write a plain symbol for each root or function"
        )


def _operations(entries: Iterable[sp.Expr]) -> int:
    return sum(sp.count_ops(entry) for entry in entries if not entry.is_Rational)
