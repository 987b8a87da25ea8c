"""How large a problem the exact tier takes. What can be counted is refused at once, before any algebra."""

from collections.abc import Iterable

import sympy as sp

from ..arrays import Array
from .field import MOST_ROOT_DEGREE, Element, Field, radicals, root_degree
from .patience import too_large

MOST_ENTRIES = 400
"""In one argument. It is checked before the entries are read."""

MOST_STATES = 10
MOST_STATES_WITH_SYMBOLS = 6
MOST_SYMBOLIC_WORK = 24
"""The limit on the number of states times the number of symbolic entries, or of different symbols if that is less."""

MOST_SYMBOLIC_BULK = 500
"""The limit on the product of all three counts, which only a matrix that is dense with symbols exceeds."""

MOST_DEGREE = 16
"""Of a denominator, which may hold the poles of a system and of its input."""

MOST_DIVIDED_DEGREE = 100
"""Of a polynomial that is only divided, and not factored."""

LONGEST_SIDE = 16
"""Of a matrix that is not square. Each of its row operations is written out."""

MOST_DIGITS = 4000
"""In all the numbers together, which bounds the length of a determinant."""

MOST_TERMS = 4000
"""The limit on the terms in the symbols in adj(sI - A), times the most roots of one factor, or else 4."""

MOST_SWELL = 240
"""The limit on the operations in the controllability matrix times the number of symbols and irrationals."""

MOST_POLYNOMIAL_SWELL = 60
"""The limit on the operations in the coefficients of the wanted polynomial, if they hold symbols."""

MOST_MIXED_SWELL = 12
"""What replaces `MOST_SWELL` when symbols meet roots or functions of themselves, as SymPy then cancels slowly."""


def require_few_entries(count: int, name: str) -> None:
    """Refuse an argument that would take long even to read."""
    if count > MOST_ENTRIES:
        raise too_large(f"{name} has {count} entries, and the exact tier takes {MOST_ENTRIES}", "Take fewer")


def require_small(size: int, *groups: Iterable[sp.Expr], noun: str = "states") -> None:
    """Refuse a matrix of too many rows, or with too many symbols or digits in its entries."""
    entries = [entry for group in groups for entry in group]
    if size > MOST_STATES:
        raise too_large(f"there are {size} {noun}, and the exact tier takes {MOST_STATES}", "Take fewer")
    irrational = sp.Tuple(*(entry for entry in entries if not entry.is_Rational))
    kinds = irrational.free_symbols | radicals(irrational) | irrational.atoms(sp.NumberSymbol)
    kinds |= {function for function in irrational.atoms(sp.Function) if function.is_number}
    most = MOST_SYMBOLIC_WORK // size if 0 < size <= MOST_STATES_WITH_SYMBOLS else 0
    if size and min(len(kinds), len(irrational)) > most:
        limit = f"at most {most}" if most else f"none, as symbols need at most {MOST_STATES_WITH_SYMBOLS}"
        raise too_large(
            f"the number of different symbols and irrationals is {len(kinds)}, and {size} {noun} allow {limit}",
            "Give some of them values as decimals",
        )
    if size * len(kinds) * len(irrational) > MOST_SYMBOLIC_BULK:
        raise too_large(
            f"{len(irrational)} entries hold symbols or irrationals", "Give some of them values as decimals"
        )
    require_few_digits(entries)


def require_few_digits(entries: list[sp.Expr]) -> None:
    """Refuse numbers that are too long."""
    bits = sum(max(abs(x.p), x.q).bit_length() for entry in entries for x in entry.atoms(sp.Rational))
    if 0.3 * bits > MOST_DIGITS:
        raise too_large(f"the numbers have over {MOST_DIGITS} digits in all", "Round them")


def require_short_side(length: int, name: str, noun: str) -> None:
    """Refuse a matrix that is very tall or very wide."""
    if length > LONGEST_SIDE:
        raise too_large(f"{name} has {length} {noun}, and the exact tier takes {LONGEST_SIDE}", "Take fewer")


def require_low_degree(degree: int, name: str, most: int = MOST_DEGREE) -> None:
    """Refuse a polynomial that would take long to factor."""
    if degree > most:
        raise too_large(f"{name} has degree {degree}, and the exact tier takes {most}", "Lower it")


def degree_bound(polynomial: sp.Expr, x: sp.Symbol) -> int:
    """Count without multiplying out, which for (s + 1)¹⁰⁰⁰⁰ would itself take long."""
    if polynomial.is_Pow and polynomial.has(x):
        return int(polynomial.exp) * degree_bound(polynomial.base, x)
    if polynomial.is_Add or polynomial.is_Mul:
        degrees = [degree_bound(part, x) for part in polynomial.args]
        return max(degrees) if polynomial.is_Add else sum(degrees)
    return int(polynomial == x)


def require_few_terms(numbers: Field, adjugate: list[Array], pieces: list[tuple[Element, int]]) -> None:
    """Judge by adj(sI - A) and the factors of det(sI - A) how long the modes will be. A sparse model's stay short."""
    if numbers.symbols:
        terms = sum(len(x.numer) for M in adjugate for x in M.flat)
        if terms * max(4, *(piece.degree() * power for piece, power in pieces)) > MOST_TERMS:
            raise too_large("the formulas would fill pages", "Give some symbols values")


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
