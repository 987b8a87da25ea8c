"""Mathematics as one writes it on paper, in plain text and in LaTeX. SymPy would reorder or merge these forms."""

import re
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby
from typing import Any

import sympy as sp
from sympy.printing.latex import LatexPrinter, greek_letters_set
from sympy.printing.printer import Printer
from sympy.printing.str import StrPrinter

from ..display import latex_numbers, number
from .field import factored

PLAIN = {
    r"\lambda": "λ", r"\alpha": "α", r"\sigma": "σ", r"\omega": "ω", r"\tau": "τ", r"\Phi": "Φ", r"\Psi": "Ψ",
    r"\Lambda": "Λ", r"\Sigma": "Σ", r"\Omega": "Ω", r"\Gamma": "Γ", r"\mathcal{C}": "Ctrb", r"\mathcal{O}": "Obsv",
    r"\infty": "∞", r"\int": "∫", r"\in": "in", r"\sum": "Σ", r"\prod": "Π", r"\langle ": "<", r"\rangle": ">",
    r"\partial ": "∂", r"\leftarrow": "←", r"\leftrightarrow": "↔", r"\ne": "≠", r"\gt": ">", r"\lt": "<",
    r"\approx": "≈", r"\to": "→", r"\,": " ", r"\;": " ", "^{-1}": "⁻¹", "^T": "ᵀ", "^2": "²", r"\dots": "…",
    r"\pm": "±", r"\eta": "η", r"\dot x": "ẋ", r"\hat x": "x̂", r"\|": "‖",
}  # fmt: skip

_COMMANDS = "|".join([*greek_letters_set, *(name.capitalize() for name in greek_letters_set), "varphi|varepsilon|ell"])
_LETTERS = rf"(?:[^\W_]|[',]|\\(?:{_COMMANDS})(?![a-zA-Z]))"
_STEM = rf"(?:{_LETTERS}+|\\(?:dot|ddot|hat|bar|tilde)\{{{_LETTERS}+\}})"
HARMLESS_NAME = re.compile(rf"[^\W_]+(?:[_^][^\W_]+)*|{_STEM}(?:_(?:{_LETTERS}+|\{{{_LETTERS}+\}}))?(?:\^\*)?")
"""The names of symbols that are passed on as LaTeX: x_1, omega_n, \\dot{\\theta}, k_{12} and the like."""


def plain(typeset: str) -> str:
    """Turn one of our own LaTeX names into text for a terminal."""
    for command, character in PLAIN.items():
        typeset = typeset.replace(command, character)
    typeset = re.sub(r"\\(?:text|operatorname|mathcal)\{(.*?)\}", r"\1", typeset)
    typeset = re.sub(r"\\(hat|bar|dot)\{(.*?)\}", r"\2_\1", typeset.replace("_", ""))
    return re.sub(r"[\\{}]", "", re.sub(r"\^\{(\w\w.*?|-.*?)\}", r"^(\1)", typeset))


@dataclass(frozen=True)
class Sum:
    """Terms in this order."""

    terms: list[Any]


@dataclass(frozen=True)
class Product:
    """Factors in this order. They may be matrices."""

    factors: list[Any]


@dataclass(frozen=True)
class Chain:
    """Forms of one thing, joined by a `relation`. One that reads like the last is left out."""

    forms: list[Any]
    relation: str = "="


@dataclass(frozen=True)
class Power:
    """A bracket to a power."""

    base: Any
    exponent: int


@dataclass(frozen=True)
class Ratio:
    """A fraction that is not cancelled."""

    above: Any
    below: Any


@dataclass(frozen=True)
class Tableau:
    """A matrix with a bar after its first `columns`."""

    matrix: sp.Matrix
    columns: int


@dataclass(frozen=True)
class Span:
    """The subspace that the columns of `basis` span."""

    basis: sp.Matrix


@dataclass(frozen=True)
class Name:
    """One of our own names, in LaTeX."""

    typeset: str


def polynomial_in(variable: sp.Expr, coefficients: list[sp.Expr]) -> sp.Expr:
    """Return the polynomial with these coefficients, highest power first."""
    return sp.Add(*(c * variable**i for i, c in enumerate(coefficients[::-1])))


def descending(coefficients: list[sp.Expr], variable: sp.Expr) -> Sum:
    """Lay out a polynomial with its highest power first."""
    degree = len(coefficients) - 1
    terms = [(c, variable ** (degree - i)) for i, c in enumerate(coefficients) if c != 0]
    return Sum([Product([c, power]) if c.is_Add and power != 1 else c * power for c, power in terms])


class _Text(StrPrinter):
    def _print_Add(self, value: sp.Add, order: str | None = None) -> str:
        return _printed_sum(value, typeset=False)

    def _print_Float(self, value: sp.Float) -> str:
        return number(float(value))

    def _print_Dummy(self, value: sp.Dummy) -> str:
        return value.name

    def _print_ImaginaryUnit(self, _: sp.Expr) -> str:
        return "j"

    def _print_Heaviside(self, value: sp.Heaviside) -> str:
        return f"step({self._print(value.args[0])})"

    def _print_KroneckerDelta(self, value: sp.KroneckerDelta) -> str:
        return f"δ({self._print(value.args[1] - value.args[0])})"


class _Latex(LatexPrinter):
    def _print_Add(self, value: sp.Add, order: str | None = None) -> str:
        return _printed_sum(value, typeset=True)

    def _deal_with_super_sub(self, string: str, style: str = "plain") -> str:
        """The name of a symbol or a function is the user's text. It must not end the formula, or run a command."""
        if HARMLESS_NAME.fullmatch(string):
            return super()._deal_with_super_sub(string, style)
        return r"\mathrm{" + "".join(c if c.isalnum() else rf"\unicode{{{ord(c)}}}" for c in string) + "}"

    def _print_Float(self, value: sp.Float) -> str:
        return latex_numbers(number(float(value)))

    def _print_Heaviside(self, value: sp.Heaviside, exp: str | None = None) -> str:
        return rf"\mathbf{{1}}({self._print(value.args[0])})"

    def _print_KroneckerDelta(self, value: sp.KroneckerDelta, exp: str | None = None) -> str:
        return rf"\delta({self._print(value.args[1] - value.args[0])})"


def written(value: Any, typeset: bool) -> str:
    """Write a SymPy object or one of the forms above, in LaTeX if `typeset`."""
    match value:
        case Name():
            return value.typeset if typeset else plain(value.typeset)
        case sp.Poly():
            return written(descending([factored(c) for c in value.all_coeffs()], value.gen), typeset)
        case Sum():
            terms = " + ".join(written(term, typeset) for term in value.terms if term != 0)
            return re.sub(r"\+ - ?", "- ", terms) or "0"
        case Product():
            return _product(value.factors, typeset)
        case Chain():
            joint = written(Name(f" {value.relation} "), typeset)
            return joint.join(text for text, _ in groupby(written(form, typeset) for form in value.forms))
        case Power():
            power = "" if value.exponent == 1 else f"^{{{value.exponent}}}" if typeset else f"**{value.exponent}"
            return _bracketed(value.base, typeset) + power
        case Ratio():
            return _ratio(value.above, value.below, typeset)
        case Tableau():
            return _matrix(value.matrix, typeset, value.columns)
        case Span():
            return _span(value.basis, typeset)
        case sp.MatrixBase():
            return _matrix(value, typeset, value.cols)
        case tuple():
            return (r",\;" if typeset else ", ").join(written(item, typeset) for item in value)
    return _printer(typeset).doprint(value)


def _printer(typeset: bool) -> Printer:
    return _Latex({"imaginary_unit": "j"}) if typeset else _Text()


@lru_cache(maxsize=4096)
def _printed_sum(value: sp.Add, typeset: bool) -> str:
    """Putting terms in order is most of the time that printing takes, and a working repeats its sums."""
    return (LatexPrinter if typeset else StrPrinter)._print_Add(_printer(typeset), value)


def _is_sum(value: Any) -> bool:
    match value:
        case Ratio():
            return written(value.below, False) == "1" and _is_sum(value.above)
        case Sum():
            terms = [term for term in value.terms if term != 0]
            return len(terms) > 1 or any(map(_is_sum, terms))
        case Product():
            factors = [factor for factor in value.factors if factor != 1]
            return len(factors) == 1 and _is_sum(factors[0].base if _is_bare(factors[0]) else factors[0])
    return isinstance(value, sp.Add)


def _is_bare(factor: Any) -> bool:
    return isinstance(factor, Power) and factor.exponent == 1


def _in_brackets(text: str, typeset: bool) -> str:
    return rf"\left({text}\right)" if typeset else f"({text})"


def _bracketed(value: Any, typeset: bool) -> str:
    text = written(value, typeset)
    return _in_brackets(text, typeset) if _is_sum(value) else text


def _product(factors: list[Any], typeset: bool) -> str:
    factors = [factor for factor in factors if factor != 1] or [sp.S.One]
    if len(factors) == 1:
        return written(factors[0].base if _is_bare(factors[0]) else factors[0], typeset)
    sign = "-" if factors[0] == -1 else ""
    text = ""
    for part in (_bracketed(factor, typeset) for factor in factors[bool(sign) :]):
        # Side by side, 3 and -x would read as a difference, and 3 and 2ᵏ as 32ᵏ.
        part = _in_brackets(part, typeset) if part.startswith("-") and (text or sign) else part
        joint = "*" if not typeset else r" \cdot " if re.match(r"\d|\\d?frac\{\d+\}\{\d+\}", part) else r"\,"
        text += joint * bool(text) + part
    return sign + text


def _ratio(above: Any, below: Any, typeset: bool) -> str:
    if written(below, False) == "1":
        return written(above, typeset)
    if isinstance(above, sp.Expr) and not above.is_Add and above.could_extract_minus_sign():
        return "-" + _ratio(-above, below, typeset)
    if _is_bare(below):
        below = below.base
    top, bottom = written(above, typeset), written(below, typeset)
    if typeset:
        return rf"\dfrac{{{top}}}{{{bottom}}}"
    return "/".join(part if re.fullmatch(r"\w+", part) else f"({part})" for part in (top, bottom))


def _matrix(M: sp.Matrix, typeset: bool, bar: int) -> str:
    rows = [[written(entry, typeset) for entry in row] for row in M.tolist()]
    if not typeset:
        rows = [[entry.replace(" ", "") for entry in row] for row in rows]
        return "[" + "; ".join("  ".join(row[:bar] + ["|"] * (bar < M.cols) + row[bar:]) for row in rows) + "]"
    # Rows of fractions touch each other at the usual spacing.
    body = (r"\\[3pt] " if any("frac" in entry for row in rows for entry in row) else r"\\ ").join(
        " & ".join(row) for row in rows
    )
    layout = "c" * bar + "|" * (bar < M.cols) + "c" * (M.cols - bar)
    return rf"\left[\begin{{array}}{{{layout}}}{body}\end{{array}}\right]"


def _span(basis: sp.Matrix, typeset: bool) -> str:
    if not basis.cols:
        return r"\{0\}" if typeset else "{0}"
    vectors = written(tuple(basis[:, j] for j in range(basis.cols)), typeset)
    return rf"\operatorname{{span}}\left\{{{vectors}\right\}}" if typeset else f"span{{{vectors}}}"
