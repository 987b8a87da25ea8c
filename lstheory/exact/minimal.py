"""Common factors and minimal realizations, by hand."""

from dataclasses import dataclass
from functools import reduce
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from ..models.reading import as_written
from ..models.transfer_matrix import TransferMatrix
from .decomposition import kalman_working
from .field import Field, factored
from .krylov import Realization, constant_system
from .limits import MOST_DEGREE, require_few_digits, require_small
from .notes import gathered
from .patience import patient, too_large
from .printing import Chain, Product, Ratio, Sum, descending, polynomial_in
from .ratios import coefficient_lists, read_function
from .reading import ExactSystem, controller_form, exact_matrix
from .steps import Step, Worked, assumptions, step
from .variables import in_terms_of, s, z


@dataclass(frozen=True, repr=False)
class CommonFactor(Worked):
    """`value` is the monic greatest common divisor, and `reduced` the fraction without it."""

    reduced: sp.Expr

    @property
    def coprime(self) -> bool:
        """Whether nothing cancels."""
        return bool(self.value == 1)


@patient("minimal_realization")
def common_factor(num: Any, den: Any = None) -> CommonFactor:
    """Find what cancels in num/den by Euclid's algorithm, which needs no roots. They are as for `partial_fractions`.

    >>> common_factor([1, -1], [1, 0, -1]).value
    s - 1
    """
    above, below, x = read_function(num, den)
    num, den = coefficient_lists(above, below, x)
    require_few_digits(num + den)
    numbers = Field(num, den)
    b, a = numbers.polynomial(num), numbers.polynomial(den)
    numbers.assume_nonzero(a.LC)

    def laid_out(polynomial: Any) -> Sum:
        return descending(numbers.coefficients(polynomial), x)

    (larger, smaller), steps = sorted([a, b], key=lambda p: -p.degree()), list[Step]()
    reason = "Divide the polynomial of higher degree by the other."
    if a.degree() == b.degree():
        reason = "Divide the denominator by the numerator."
    while smaller:
        numbers.assume_nonzero(smaller.LC)
        quotient, rest = divmod(larger, smaller)
        rest = numbers.polynomials.from_list([numbers.zero if numbers.is_zero(c) else c for c in rest.to_dense()])
        division = Sum([Product([laid_out(quotient), laid_out(smaller)]), *laid_out(rest).terms])
        steps.append(step(reason, ("", Chain([laid_out(larger), division]))))
        larger, smaller, reason = smaller, rest, "Divide the last divisor by the remainder."
    common = larger.monic()
    top, bottom = (polynomial_in(x, numbers.coefficients((p // common).quo_ground(a.LC))) for p in (b, a))
    value, reduced = polynomial_in(x, numbers.coefficients(common)), factored(top / bottom)
    fraction, reason = reduced, "The last divisor left no remainder, so it is the greatest common factor. Cancel it."
    if not b:
        reason = "The numerator is 0, so the whole denominator cancels."
    elif not common.degree():
        fraction, reason = Ratio(laid_out(b), laid_out(a)), "The last divisor is a constant, so the two are coprime."
    steps.append(step(reason, (r"\text{common factor}", laid_out(common)), (f"G({x})", fraction)))
    return CommonFactor("Euclid's algorithm", value, steps, reduced, notes=assumptions(numbers))


@patient("minimal_realization")
def minimal_realization(sys: Any, discrete: bool = False) -> Worked:
    """Return as `value` an (A, B, C, D) with the fewest states: the first block of the Kalman decomposition.

    `sys` is a system, or a transfer function or matrix written in `s` or `z`.

    >>> minimal_realization(sp.ones(2, 2) / (s + 2)).value.A
    Matrix([[-2]])
    """
    model = None if isinstance(sys, sp.Expr | sp.MatrixBase | list | tuple) else as_written(sys)
    if isinstance(model, TransferMatrix):  # its own realization would round
        sys = [[_as_fraction(entry) for entry in row] for row in model.entries]
    if isinstance(sys, sp.Expr | sp.MatrixBase | list):
        G = in_terms_of(exact_matrix(sys, "G"), s, z)
        if discrete and G.has(s) and not G.has(z):
            raise LinearSystemError("G is written in s, but discrete=True. Write it in `exact.z`.")
        discrete = discrete or (G.has(z) and not G.has(s))
        system, steps, notes = _block_companion(G, z if discrete else s)
    else:
        (system, discrete), steps, notes = constant_system(sys, discrete), [], []
    if not system.A.rows:
        return Worked("Minimal realization", system, [step("A constant needs no state.", ("D", system.D))])
    form = kalman_working(Realization(system, discrete))
    (A, B, C, D), r = form.system, form.sizes[0]
    value = ExactSystem(A[:r, :r], B[:r, :], C[:, :r], D)
    reason = f"Only the controllable and observable block shows in the transfer function. So the order is {r}."
    steps += [*form.steps, step(reason, *((name, M) for name, M in zip("ABCD", value, strict=True) if len(M)))]
    return Worked("Minimal realization", value, steps, notes=gathered([*notes, *form.notes]))


def _as_fraction(entry: Any) -> sp.Expr:
    above, below, _ = read_function(entry, None)
    return above / below


def _block_companion(G: sp.Matrix, x: sp.Symbol) -> tuple[ExactSystem, list[Step], list[Step]]:
    """Realize G = D + (N₀ + N₁s + …)/d(s) by the companion matrix of d in blocks. Return steps and notes too."""
    fractions = [coefficient_lists(entry, sp.S.One, x) for entry in G]
    if any(len(num) > len(den) for num, den in fractions):
        raise LinearSystemError("An entry is improper, so there is no realization.")
    numbers = Field(*(part for fraction in fractions for part in fraction))
    for _, den in fractions:
        numbers.assume_nonzero(numbers.element(den[0]))
    pairs = [numbers.polynomial(num).cancel(numbers.polynomial(den)) for num, den in fractions]
    d = reduce(lambda p, q: p * (q // p.gcd(q)), (den for _, den in pairs), numbers.polynomials.one).monic()
    r, (p, m) = d.degree(), G.shape
    if r * m > MOST_DEGREE:
        raise too_large(f"its block companion form has {r * m} states, and the limit is {MOST_DEGREE}", "Take fewer")
    parts = [divmod(num * (d // den), d) for num, den in pairs]
    D = sp.ImmutableMatrix(p, m, [numbers.expression(direct.LC) for direct, _ in parts])
    N = [sp.Matrix(p, m, [numbers.expression(rest.coeff(numbers.variable**i)) for _, rest in parts]) for i in range(r)]
    if r == 0:
        return ExactSystem(D[:0, :0], D[:0, :], D[:, :0], D), [], []
    one_input = controller_form([sp.S.One], numbers.coefficients(d))
    A, B = (sp.ImmutableMatrix(sp.kronecker_product(M, sp.eye(m))) for M in one_input[:2])
    system = ExactSystem(A, B, sp.ImmutableMatrix(sp.Matrix.hstack(*N)), D)
    if numbers.has_symbols:
        require_small(A.rows, A, system.C)
    steps = [
        step(
            "Write every entry over the least common denominator d.",
            (f"d({x})", descending(numbers.coefficients(d), x)),
            (rf"d({x})\,(G - D)", sum((M * x**i for i, M in enumerate(N)), sp.zeros(p, m))),
        ),
        step("Give each input a controller form of d. The numerators go into C.", *zip("ABCD", system, strict=True)),
    ]
    return system, steps, assumptions(numbers)
