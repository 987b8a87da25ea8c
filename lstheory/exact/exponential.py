"""e^(At) by hand in four ways, and Aᵏ."""

from collections.abc import Callable
from math import factorial
from typing import Any

import numpy as np
import sympy as sp

from ..errors import LinearSystemError
from .algebra import powers_of
from .chains import Spectrum
from .field import Field
from .functions import in_powers_of_A, interpolation_conditions, interpolation_weights
from .jordan import require_diagonalizable, worked_jordan_form
from .modes import Residues, added, in_time, modes_of, real_terms, residues
from .patience import patient
from .printing import Chain, Name, Power, Product, Ratio, Sum
from .reading import exact_square
from .solving import square_roots
from .steps import Step, Worked, assumptions, step
from .variables import k, t

Working = tuple[list[Step], sp.ImmutableMatrix, str]
"""The steps of a method, the value that they find, and the reason for the last step."""


@patient("matrix_exponential")
def matrix_exponential(A: Any, method: str = "laplace") -> Worked:
    """Return e^(At) in terms of `t`, with real sines and cosines.

    "laplace", "cayley-hamilton" and "jordan" take any matrix, and "diagonalization" any that has enough eigenvectors.
    "series" takes one whose powers follow a pattern: diagonal, λI plus a nilpotent matrix, or 2 × 2.

    >>> matrix_exponential([[0, 1], [-1, 0]]).value.tolist()
    [[cos(t), sin(t)], [-sin(t), cos(t)]]
    """
    A = _constant(A, t)
    return _by_series(A) if method == "series" else _worked(Spectrum(A), method, t, discrete=False)


@patient("transition_matrix")
def matrix_power(A: Any, method: str = "z-transform") -> Worked:
    """Return Aᵏ for k ≥ 0 in terms of `k`, by "z-transform", "jordan" or "diagonalization".

    >>> matrix_power([[1, 1], [0, 1]]).value.tolist()
    [[1, k], [0, 1]]
    """
    return _worked(Spectrum(_constant(A, k), "z"), method, k, discrete=True)


def _constant(A: Any, time: sp.Symbol) -> sp.ImmutableMatrix:
    A = exact_square(A)
    if time.name in {symbol.name for symbol in A.free_symbols}:
        raise LinearSystemError(
            f"A holds {time}, which stands for time. If A varies with time, use `exact.transition_matrix`. "
            f"If {time} is a constant, give it another name."
        )
    return A


def _worked(spectrum: Spectrum, method: str, time: sp.Symbol, discrete: bool) -> Worked:
    methods: dict[str, tuple[str, Callable[[Spectrum, sp.Symbol, bool], Working]]] = {
        "z-transform": ("the z-transform", _by_transform),
        "laplace": ("the Laplace transform", _by_transform),
        "cayley-hamilton": ("Cayley-Hamilton", _by_remainder),
        "diagonalization": ("diagonalization", _by_eigenvectors),
        "jordan": ("the Jordan form", _by_chains),
    }
    for other in ("laplace", "cayley-hamilton") if discrete else ("z-transform",):
        del methods[other]
    if not isinstance(method, str) or method not in methods:
        names = ", ".join(f'"{name}"' for name in [*methods] + ["series"] * (not discrete))
        raise LinearSystemError(f"There is no method {method!r}. Choose from {names}.")
    title, find = methods[method]
    steps, value, reason = find(spectrum, time, discrete)
    steps.append(step(reason, ("A^k" if discrete else "e^{At}", value)))
    subject = "Powers of a matrix" if discrete else "The matrix exponential"
    return Worked(f"{subject} by {title}", value, steps, notes=spectrum.notes)


def adjugate_step(spectrum: Spectrum) -> Step:
    """Write (sI - A)⁻¹ as the adjugate over the determinant."""
    x, numbers = spectrum.variable, spectrum.numbers
    terms = [numbers.matrix(M) * x**j for j, M in enumerate(spectrum.adjugate[::-1])]
    inverse = Product([Ratio(sp.S.One, spectrum.factorization.product(x)), sum(terms[1:], terms[0])])
    return step("The inverse is the adjugate over the determinant.", (f"({sp.latex(x)}I - A)^{{-1}}", inverse))


def _by_transform(spectrum: Spectrum, time: sp.Symbol, discrete: bool) -> Working:
    x = spectrum.variable
    modes = modes_of(residues(spectrum.adjugate, spectrum.polynomial, spectrum.factorization), spectrum.factorization)
    terms: list[Any] = [
        Product([Ratio(sp.S.One, Power(Sum([x, -mode.root.value]), mode.power)), mode.matrix()]) for mode in modes
    ]
    if any(mode.root.is_pair for mode in modes):
        terms.append(Name(r"\text{the conjugates of the complex terms}"))
    parts = [(M, signal) for mode in modes for M, signal in real_terms(mode, time, discrete) if any(M)]
    expand = "Expand in partial fractions, with matrices as the coefficients."
    invert = f"{'Multiply by z, and invert' if discrete else 'Invert'} each term by the table."
    steps = [
        spectrum.opening(),
        adjugate_step(spectrum),
        step(expand, (f"({sp.latex(x)}I - A)^{{-1}}", Sum(terms))),
        step(invert, ("A^k" if discrete else "e^{At}", Sum([Product([signal, M]) for M, signal in parts]))),
    ]
    return steps, added(parts, spectrum.A.shape), "Collect the entries."


def _by_remainder(spectrum: Spectrum, time: sp.Symbol, discrete: bool) -> Working:
    n = len(spectrum.A)
    alphas, modes = interpolation_weights(spectrum)
    coefficients = in_time(alphas, (n, 1), time, discrete)
    powers = powers_of(spectrum.numbers, spectrum.A, n)
    steps = [
        spectrum.opening(),
        interpolation_conditions(spectrum, sp.exp(spectrum.variable * time)),
        step("Solve for the coefficients.", *((rf"\alpha_{i}(t)", alpha) for i, alpha in enumerate(coefficients))),
        step(
            "Put A in place of s.",
            ("e^{At}", in_powers_of_A([Name(rf"\alpha_{i}") for i in reversed(range(n))])),
            *((f"A^{{{j}}}", spectrum.numbers.matrix(powers[j])) for j in range(2, n)),
        ),
    ]
    return steps, in_time(modes, (n, n), time, discrete), "Collect the entries."


def _by_eigenvectors(spectrum: Spectrum, time: sp.Symbol, discrete: bool) -> Working:
    require_diagonalizable(spectrum, spectrum.chains(), 'method="jordan"')
    return _by_chains(spectrum, time, discrete)


def _by_chains(spectrum: Spectrum, time: sp.Symbol, discrete: bool) -> Working:
    found = spectrum.chains()
    form = worked_jordan_form(spectrum, found, real=False)
    duals = {factor: spectrum.dual_rows(factor, chains) for factor, chains in found.items()}
    rows = [
        root.matrix(duals[root.factor][0], side, duals[root.factor][1])
        for root in spectrum.roots
        for side in root.sides
    ]
    products = Residues()
    for factor, chains in found.items():
        # The j-th superdiagonal of a block's exponential moves each vector j places down its chain.
        V, (W, divisor), coefficients = np.hstack(chains.chains), duals[factor], []
        for _ in chains.dimensions:
            coefficients.append(V @ W)
            V = factor.extension.reduced(chains.shifted @ V)
        products[factor] = coefficients, divisor
    blocks = sp.diag(*(_of_a_block(value, size, time, discrete) for value, size in form.blocks))
    verb, name, plainly = ("Raise", "J^k", "Jᵏ") if discrete else ("Exponentiate", "e^{Jt}", "exp(Jt)")
    steps = [
        *form.steps,
        step(f"{verb} each block, and invert T.", (name, blocks), ("T^{-1}", sp.Matrix.vstack(*rows))),
    ]
    value = in_time(modes_of(products, spectrum.factorization), spectrum.A.shape, time, discrete)
    return steps, value, f"Multiply out T {plainly} T⁻¹."


def _of_a_block(value: sp.Expr, size: int, time: sp.Symbol, discrete: bool) -> sp.Matrix:
    def entry(j: int) -> sp.Expr:
        if not discrete:
            return time**j / factorial(j) * sp.exp(value * time)
        return sp.KroneckerDelta(time, j) if value == 0 else sp.ff(time, j) / factorial(j) * value ** (time - j)

    return sp.Matrix(size, size, lambda row, column: entry(column - row) if column >= row else 0)


def _by_series(A: sp.ImmutableMatrix) -> Worked:
    title, n = "The matrix exponential by its series", A.rows
    series = Name(r"I + At + A^2t^2/2! + A^3t^3/3! + \dots")
    if A.is_diagonal():
        value = sp.ImmutableMatrix(sp.diag(*(sp.exp(a * t) for a in A.diagonal())))
        reason = "Powers of a diagonal matrix act entry by entry, so each entry sums to a scalar exponential."
        return Worked(title, value, [step(reason, ("e^{At}", Chain([series, value])))])
    numbers = Field(A)
    mean = np.trace(numbers.array(A)) / numbers.element(n)
    arrays = powers_of(numbers, numbers.array(A) - numbers.identity(n) * mean, n + 1)
    powers, mean = [numbers.matrix(power) for power in arrays], numbers.expression(mean)
    N, steps = "A" if mean == 0 else "N", []
    if mean != 0:
        reason = "Take out the mean of the diagonal. As λI commutes with N, exp(At) = exp(λt) exp(Nt)."
        steps.append(step(reason, (r"\lambda", mean), (r"N = A - \lambda I", powers[1])))
    if not any(powers[n]):
        last = next(j for j, power in enumerate(powers) if not any(power))
        shown = ((f"{N}^{{{j}}}", powers[j]) for j in range(1, last + 1))
        steps.append(step("Form the powers. One of them is zero, so the series stops.", *shown))
        terms = [(t**j / factorial(j), powers[j]) for j in range(last)]
    elif all(map(numbers.is_zero, (arrays[2] - arrays[0] * arrays[2][0, 0]).flat)):
        numbers.assume_nonzero(arrays[2][0, 0])
        terms = list(zip(_even_and_odd_sums(powers[2][0]), powers[:2], strict=True))
        reason = f"The square is a multiple of I. So the even powers are multiples of I, and the odd ones of {N}."
        steps.append(step(reason, (f"{N}^2", powers[2])))
    else:
        raise LinearSystemError(
            "The powers of A follow no pattern that sums the series. Use another method, such as the default, "
            "or `exponential_series` for its partial sums."
        )
    names = ["I", N, *(f"{N}^{{{j}}}" for j in range(2, n))]
    summed = Sum([Product([signal, Name(name)]) for (signal, _), name in zip(terms, names, strict=False)])
    value = sp.ImmutableMatrix(n, n, lambda i, j: sp.Add(*(M[i, j] * signal * sp.exp(mean * t) for signal, M in terms)))
    if terms[0][0].func is sp.cosh:  # the other methods, and textbooks, give the two modes
        rate = terms[0][0].args[0] / t
        halves = [(sp.eye(n) / 2 + powers[1] / (2 * r), sp.exp((mean + r) * t)) for r in (rate, -rate)]
        value = added(halves, A.shape)
    steps.append(step("Sum the series.", ("e^{At}", Chain([Product([sp.exp(mean * t), summed]), value]))))
    return Worked(title, value, steps, notes=assumptions(numbers))


def _even_and_odd_sums(square: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Return Σ cʲt²ʲ/(2j)! and Σ cʲt²ʲ⁺¹/(2j + 1)!."""
    (rate, frequency) = square_roots(square)[0][-1]
    if frequency == 0:
        return sp.cosh(rate * t), sp.sinh(rate * t) / rate
    return sp.cos(frequency * t), sp.sin(frequency * t) / frequency
