"""One root of an irreducible polynomial, and the values there of what was computed for all of them."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import sympy as sp

from ..arrays import Array
from .extension import Extension
from .field import Element
from .solving import NEGLIGIBLE, WORKING_DIGITS, Parts

KEPT_DIGITS = 15


@dataclass(frozen=True, eq=False)
class Factor:
    """A monic irreducible `polynomial`. In its `extension`, the element `root` stands for any of its roots.

    It is `solved` if they have a closed form. Otherwise they are numerical, or only named.
    """

    polynomial: Element
    multiplicity: int
    extension: Extension
    root: Element
    solved: bool

    @property
    def keeps_divisors(self) -> bool:
        """Whether to leave n(λ)/d(λ) as it is. Clearing λ from below would fill pages, and gain nothing."""
        return self.multiplicity == 1 and not self.solved


@dataclass(frozen=True, eq=False)
class Root:
    """A root of a `factor`. A complex pair is one `Root`, whose `imaginary` part is not 0."""

    factor: Factor
    powers: tuple[Parts, ...]
    """The powers of the extension's variable, at this root."""

    digits: int = KEPT_DIGITS
    """How many are kept of a numerical value."""

    def parts(self, x: Element, divisor: Element = None) -> Parts:
        """Return the real and imaginary parts of an element of the extension, or of x/divisor, at this root."""
        real, imaginary = self.unrounded(x)
        if divisor is not None:
            c, d = _of_a_divisor(self, divisor)
            if d == 0:
                real, imaginary = real / c, imaginary / c
            else:
                c, d = c / (c**2 + d**2), d / (c**2 + d**2)
                real, imaginary = _total([real * c, imaginary * d]), _total([imaginary * c, -real * d])
        return self._rounded(real), self._rounded(imaginary)

    def unrounded(self, x: Element) -> Parts:
        """Return the parts of an element, at the working precision if they are numerical."""
        numbers, modulus = self.factor.extension.base, self.factor.extension.modulus
        x = x % modulus
        coefficients = numbers.coefficients(x)[::-1]
        if not self.factor.solved and self.powers[-1][0].is_number:
            coefficients = [_evaluated(c) if c.is_number and x.degree() > 0 else c for c in coefficients]
        terms = [(c * a, c * b) for c, (a, b) in zip(coefficients, self.powers, strict=False)]
        if numbers.has_symbols and self.factor.solved and len(terms) == modulus.degree() == 2:
            # Textbooks write 1/√d, and not √d/d.
            c, (a, b) = numbers.expression(-x.LC * modulus.to_dense()[-1]), self.powers[1]
            terms[1] = min(terms[1], (c / a, b) if b == 0 else (a, -c / b), key=sp.count_ops)
        return _total([a for a, _ in terms]), _total([b for _, b in terms])

    def _rounded(self, value: sp.Expr) -> sp.Expr:
        return value.evalf(self.digits) if value.has(sp.Float) else value

    def at(self, x: Element, conjugate: bool = False, divisor: Element = None) -> sp.Expr:
        """Return the value of an element at this root, or at the other of its pair."""
        real, imaginary = self.parts(x, divisor)
        return real + sp.I * (-imaginary if conjugate else imaginary)

    def matrix(self, M: Array, conjugate: bool = False, divisor: Element = None) -> sp.ImmutableMatrix:
        """Return the values of an array of elements."""
        return sp.ImmutableMatrix(*M.shape, [self.at(x, conjugate, divisor) for x in M.flat])

    def matrix_parts(self, M: Array, divisor: Element = None) -> tuple[sp.ImmutableMatrix, sp.ImmutableMatrix]:
        """Return the real and imaginary parts of an array of elements."""
        real, imaginary = zip(*(self.parts(x, divisor) for x in M.flat), strict=True)
        return sp.ImmutableMatrix(*M.shape, real), sp.ImmutableMatrix(*M.shape, imaginary)

    @cached_property
    def value(self) -> sp.Expr:
        """The root itself."""
        return self.at(self.factor.root)

    @property
    def is_pair(self) -> bool:
        """Whether it stands for two conjugate roots."""
        return any(imaginary != 0 for _, imaginary in self.powers)

    @property
    def sides(self) -> tuple[bool, ...]:
        """The values of `conjugate` that give every root that this one stands for."""
        return (False, True) if self.is_pair else (False,)


@lru_cache(maxsize=32)
def _of_a_divisor(root: Root, divisor: Element) -> Parts:
    return root.unrounded(divisor)


@lru_cache(maxsize=1024)
def _evaluated(number: sp.Expr) -> sp.Expr:
    return number if number.is_Rational else number.evalf(WORKING_DIGITS)


def _total(terms: list[sp.Expr]) -> sp.Expr:
    total = sp.Add(*terms)
    if not total.is_number:
        return total
    if not total.has(sp.Float):
        return sp.expand(total)
    total = total if total.is_Float else total.evalf(WORKING_DIGITS)
    return (
        total
        if abs(total) > NEGLIGIBLE * sum(abs(term if term.is_Number else term.evalf()) for term in terms)
        else sp.S.Zero
    )
