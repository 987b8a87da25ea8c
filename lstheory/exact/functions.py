"""The Cayley-Hamilton theorem by hand, and the functions of a matrix that it reduces to polynomials."""

from dataclasses import dataclass
from functools import reduce
from math import factorial
from typing import Any

import numpy as np
import sympy as sp

from ..errors import LinearSystemError
from .algebra import powers_of, resolvent
from .chains import Spectrum
from .field import Field
from .limits import MOST_DIVIDED_DEGREE, degree_bound, require_low_degree
from .modes import Mode, added, modes_of, residues
from .patience import patient
from .printing import Chain, Name, Product, Sum, descending, written
from .reading import exact_matrix, exact_number, exact_square
from .roots import Root
from .solving import Parts
from .steps import Step, Worked, step
from .variables import in_terms_of, s, unused


@dataclass(frozen=True, repr=False)
class WorkedFunction(Worked):
    """`value` is f(A), and `remainder` lists the coefficients of the r with r(A) = f(A), highest power first."""

    remainder: list[sp.Expr]


def in_powers_of_A(coefficients: list[Any]) -> Sum:
    """Lay out a polynomial in A, from its coefficients with the highest power first."""
    names = ["I", "A", *(f"A^{{{j}}}" for j in range(2, len(coefficients)))][: len(coefficients)]
    return Sum([Product([c, Name(name)]) for c, name in zip(coefficients, names[::-1], strict=True) if c != 0])


@patient("matrix_remainder")
def cayley_hamilton(A: Any) -> Worked:
    """Put A into its own characteristic polynomial. `value` lists that polynomial's coefficients.

    >>> cayley_hamilton([[3, 1], [1, 2]]).value
    [1, -5, 5]
    """
    A = exact_square(A)
    numbers, n = Field(A), A.rows
    polynomial, powers = resolvent(numbers, numbers.array(A))[1], powers_of(numbers, numbers.array(A), n + 1)
    total = reduce(np.add, (power * c for power, c in zip(powers, polynomial.to_dense()[::-1], strict=True)))
    coefficients, x = numbers.coefficients(polynomial), unused("s", A)
    name = rf"p({sp.latex(x)}) = \det({sp.latex(x)}I - A)"
    steps = [
        step("Find the characteristic polynomial.", (name, descending(coefficients, x))),
        step("Form the powers of A.", *((f"A^{{{j}}}", numbers.matrix(powers[j])) for j in range(1, n + 1))),
        step(
            "With p's coefficients they add to zero. So the highest is a combination of the lower ones.",
            ("p(A)", numbers.matrix(total)),
            (f"A^{{{n}}}", in_powers_of_A([-c for c in coefficients[1:]])),
        ),
    ]
    return Worked("The Cayley-Hamilton theorem", coefficients, steps)


@patient("matrix_remainder")
def matrix_function(A: Any, f: Any) -> WorkedFunction:
    """Return f(A) as r(A), where r has a lower degree than det(sI - A), and meets f at the eigenvalues.

    f is a list of a polynomial's coefficients, highest power first, or an expression in `s` such as `sympy.sqrt(s)`.

    >>> matrix_function([[3, 1], [1, 2]], [1, 3, 2, 1, 1]).remainder
    [146, -184]
    """
    A = in_terms_of(exact_square(A), s)
    if A.has(s):
        raise LinearSystemError("A holds the symbol s, which is the variable of f. Give it another name.")
    if callable(f) and not isinstance(f, sp.Basic):
        raise LinearSystemError("f must be an expression in s, as in sympy.exp(exact.s), and not a function.")
    if isinstance(f, sp.Expr | sp.Poly) and not f.is_Matrix:
        f = in_terms_of(exact_number(f, "f"), s)
        if not f.has(s) and f.free_symbols:
            raise LinearSystemError(f"f must be written in terms of s, as in sympy.exp(exact.s), but it is {f}.")
        if any(part.has(s) for part in f.atoms(sp.Abs, sp.sign, sp.re, sp.im, sp.conjugate, sp.arg, sp.floor)):
            raise LinearSystemError(f"f must have a power series about each eigenvalue, and {f} is not analytic.")
        if not f.is_polynomial(s):
            return _by_interpolation(Spectrum(A), f)
        require_low_degree(degree_bound(f, s), "f", MOST_DIVIDED_DEGREE)
        f = sp.Poly(f, s).all_coeffs()
    coefficients = in_terms_of(exact_matrix(f, "f", None, 1, "a list of coefficients"), s)
    if not coefficients or coefficients.has(s):
        raise LinearSystemError(
            "As a list, f needs at least one coefficient, and cannot hold s. Or give an expression."
        )
    require_low_degree(len(coefficients) - 1, "f", MOST_DIVIDED_DEGREE)
    return _by_division(A, list(coefficients))


def _by_division(A: sp.ImmutableMatrix, f: list[sp.Expr]) -> WorkedFunction:
    numbers = Field(A, f)
    p = resolvent(numbers, numbers.array(A))[1]
    q, r = divmod(numbers.polynomial(f), p)
    total = numbers.identity(A.rows) * numbers.zero
    for coefficient in r.to_dense():
        total = total @ numbers.array(A) + numbers.identity(A.rows) * coefficient
    p, q, r = (numbers.coefficients(x) or [sp.S.Zero] for x in (p, q, r))
    value = numbers.matrix(total)
    steps = [
        step("Find the characteristic polynomial.", (r"p(s) = \det(sI - A)", descending(p, s))),
        step(
            "Divide f by it, so that f = qp + r.",
            *((f"{n}(s)", descending(c, s)) for n, c in zip("fqr", (f, q, r), strict=True)),
        ),
        step("Since p(A) = 0, only the remainder is left.", ("f(A)", Chain([in_powers_of_A(r), value]))),
    ]
    return WorkedFunction("A polynomial of a matrix, by the remainder", value, steps, r)


def interpolation_weights(spectrum: Spectrum) -> tuple[list[Mode], list[Mode]]:
    """Return the weight of each Taylor coefficient of f, at each root, in α₀, α₁, … and in f(A) = Σ αᵢAⁱ.

    The conditions r(λ) = f(λ), r'(λ) = f'(λ), … are solved by the residues of f hᵢ/p,
    where hᵢ is the quotient of p by sⁱ⁺¹. In f(A) they add up to Σ hᵢAⁱ, which is adj(sI - A).
    """
    numbers, n, p = spectrum.numbers, len(spectrum.A), spectrum.polynomial.to_dense()
    quotients = [np.array([[p[j - i] if j >= i else numbers.zero] for i in range(n)], dtype=object) for j in range(n)]
    alphas = residues(quotients, spectrum.polynomial, spectrum.factorization)
    matrices = residues(spectrum.adjugate, spectrum.polynomial, spectrum.factorization)
    return modes_of(alphas, spectrum.factorization), modes_of(matrices, spectrum.factorization)


def interpolation_conditions(spectrum: Spectrum, f: sp.Expr) -> Step:
    """Write out the equations for the coefficients of the remainder."""
    x, n, lines = spectrum.variable, len(spectrum.A), []
    for root in spectrum.roots:
        for side, j in np.ndindex(len(root.sides), root.factor.multiplicity):
            weights = [
                root.at(root.factor.root ** (i - j) * int(sp.ff(i, j)), bool(side)) if i > j else sp.ff(i, j)
                for i in range(n)
            ]
            left = Sum([Product([weight, Name(rf"\alpha_{i}")]) for i, weight in enumerate(weights) if weight != 0])
            lines.append(("", Chain([left, f.diff(x, j).subs(x, root.at(root.factor.root, bool(side)))])))
    remainder = ("α₀", "α₀ + α₁s", "α₀ + α₁s + …")[min(n, 3) - 1]
    reason = f"The remainder r = {remainder} equals the function at each eigenvalue."
    if any(root.factor.multiplicity > 1 for root in spectrum.roots):
        reason += " At a repeated one, so do its derivatives."
    return step(reason, *lines)


def _by_interpolation(spectrum: Spectrum, f: sp.Expr) -> WorkedFunction:
    n = len(spectrum.A)
    alphas, matrices = interpolation_weights(spectrum)
    alpha, value = _weighted(alphas, f, (n, 1)), _weighted(matrices, f, (n, n))
    steps = [
        spectrum.opening(),
        interpolation_conditions(spectrum, f),
        step("Solve for the coefficients.", *((rf"\alpha_{i}", a) for i, a in enumerate(alpha))),
        step(
            "Put A in place of s.",
            ("f(A)", Chain([in_powers_of_A([Name(rf"\alpha_{i}") for i in reversed(range(n))]), value])),
        ),
    ]
    return WorkedFunction(
        "A function of a matrix, by the remainder", value, steps, list(alpha)[::-1], notes=spectrum.notes
    )


def _weighted(modes: list[Mode], f: sp.Expr, shape: tuple[int, int]) -> sp.ImmutableMatrix:
    terms = []
    for mode in modes:
        derivative = f.diff(s, mode.power - 1) / factorial(mode.power - 1)
        values = [derivative.subs(s, mode.root.at(mode.root.factor.root, side)) for side in mode.root.sides]
        if any(value.has(sp.nan, sp.zoo, sp.oo, -sp.oo, sp.Derivative, sp.AccumBounds) for value in values):
            raise LinearSystemError(
                f"f(A) cannot be found: f, or a derivative that is needed, has no value at the eigenvalue "
                f"{written(mode.root.value, False)}."
            )
        values = [sp.radsimp(value) if value.is_algebraic and value.is_real else value for value in values]
        along, across = mode.parts()
        even, odd = _sum_and_difference(derivative, mode.root, *values) if mode.root.is_pair else (values[0], 0)
        terms += [(along, even), (across, odd)]
    return added(terms, shape).applyfunc(lambda entry: sp.expand(entry) if entry.is_number else entry)


def _sum_and_difference(f: sp.Expr, root: Root, above: sp.Expr, below: sp.Expr) -> Parts:
    """Return f(λ) + f(λ*) and j(f(λ) - f(λ*)), without j if f is real."""
    if f.has(sp.I) or any(power.is_real is False for power in f.atoms(sp.Pow, sp.log)):
        return above + below, sp.I * (above - below)
    if above.is_number:
        real, imaginary = above.as_real_imag()
        return 2 * real, -2 * imaginary
    # Plain letters stand in for the parts of the root, which may be long.
    sigma, omega = sp.Dummy(real=True), sp.Dummy(positive=True)
    reals = {x: sp.Dummy(real=True) for x in f.free_symbols - {s} if not x.is_real}
    meaning = dict(zip((sigma, omega), root.parts(root.factor.root), strict=True)) | {v: x for x, v in reals.items()}
    real, imaginary = (x.xreplace(meaning) for x in f.xreplace(reals | {s: sigma + sp.I * omega}).as_real_imag())
    return 2 * real, -2 * imaginary
