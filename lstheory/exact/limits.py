"""How large a problem the exact tier takes. What would keep the kernel busy for long is refused at once."""

from collections.abc import Iterable
from itertools import combinations
from math import prod

import sympy as sp

from ..errors import LinearSystemError

MOST_STATES = 10
MOST_STATES_WITH_SYMBOLS = 6
MOST_SYMBOLIC_WORK = 24
"""The limit on the number of states times the number of symbolic or irrational entries, or of symbols in the poles."""

MOST_ROOT_DEGREE = 4
"""The limit on the product of the degrees of the roots: two square roots, or one cube or fourth root."""

MOST_SWELL = 240
"""The limit on the operations in the controllability matrix times the number of symbols and irrationals."""

MOST_POLYNOMIAL_SWELL = 60
"""The limit on the operations in the coefficients of the wanted polynomial, if they hold symbols."""

MOST_MIXED_SWELL = 12
"""What replaces `MOST_SWELL` when symbols meet roots or functions of themselves, as SymPy then cancels slowly."""


def require_small(A: sp.Matrix, B: sp.Matrix, poles: list[sp.Expr], instead: str) -> None:
    """Check what can be counted before any algebra, and name the numeric function to use."""
    n = A.rows
    symbolic = max(sum(not entry.is_Rational for entry in [*A, *B]), len(sp.Tuple(*poles).free_symbols))
    if n > MOST_STATES or (symbolic and (n > MOST_STATES_WITH_SYMBOLS or n * symbolic > MOST_SYMBOLIC_WORK)):
        raise LinearSystemError(
            f"This is too large to work by hand: {n} states and {symbolic} symbolic entries. The exact tier "
            f"takes {MOST_STATES} states, or {MOST_STATES_WITH_SYMBOLS} with symbols if states × symbolic "
            f"entries ≤ {MOST_SYMBOLIC_WORK}. Use `{instead}`."
        )


def require_few_roots(entries: list[sp.Expr], instead: str) -> None:
    """Refuse irrational numbers that together span a field of high degree."""
    if _root_degree(sp.Tuple(*entries)) > MOST_ROOT_DEGREE:
        raise LinearSystemError(
            "This is too large to work by hand: the exact tier takes two different square roots, or one cube "
            f"or fourth root. Write the others as decimals, or use `{instead}`."
        )


def require_short(entries: list[sp.Expr], krylov: sp.Matrix, coefficients: list[sp.Expr], instead: str) -> None:
    """Judge by the first formulas how long the later ones will be. Those of a sparse model stay short."""
    problem = sp.Tuple(*entries, *coefficients)
    symbols, roots, functions = problem.free_symbols, _roots(problem), problem.atoms(sp.Function)
    mixed = (roots or functions) and sp.construct_domain(list(problem), extension=True)[0].is_EX
    swell = _operations(krylov) * max(len(symbols) + len(roots), len(functions), 1)
    if swell > (MOST_MIXED_SWELL if mixed else MOST_SWELL) or (
        _operations(c for c in coefficients if c.free_symbols) > MOST_POLYNOMIAL_SWELL
    ):
        raise LinearSystemError(
            "This is too large to work by hand: the formulas would fill pages. Give some symbols values, "
            f"write a plain symbol for each root or function, or use `{instead}`."
        )


def _roots(problem: sp.Basic) -> set[tuple[sp.Expr, int]]:
    """Return the base and the degree of each root."""
    powers = problem.atoms(sp.Pow)
    return {(power.base, power.exp.q) for power in powers if power.exp.is_Rational and power.exp.q > 1}


def _root_degree(problem: sp.Basic) -> int:
    """Count √6 as nothing new beside √2 and √3."""
    roots = _roots(problem)
    products = {(a * b, degree) for (a, degree), (b, other) in combinations(roots, 2) if degree == other}
    return prod(degree for _, degree in roots - products)


def _operations(entries: Iterable[sp.Expr]) -> int:
    return sum(sp.count_ops(entry) for entry in entries if not entry.is_Rational)
