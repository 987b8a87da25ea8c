"""The numbers of a problem together with a root of a polynomial, which need not have a closed form."""

from ..arrays import Array
from .field import Element, Field, each


class Extension:
    """A field with a root of an irreducible polynomial added. Its elements are polynomials in that root.

    One computation here serves every root of the polynomial, whether or not they have a closed form.
    """

    def __init__(self, base: Field, modulus: Element) -> None:
        self.base, self.modulus = base, modulus
        self.zero, self.one = base.polynomials.zero, base.polynomials.one

    def lifted(self, M: Array) -> Array:
        """Return an array of the base field as one of this."""
        return each(self.base.polynomials.ground_new, M)

    def identity(self, size: int) -> Array:
        """Return the identity matrix."""
        return self.lifted(self.base.identity(size))

    def reduced(self, M: Array) -> Array:
        """Return the entries with the lowest powers of the root."""
        return each(lambda x: x % self.modulus, M)

    def is_zero(self, x: Element) -> bool:
        """Tell whether x is zero."""
        return all(map(self.base.is_zero, (x % self.modulus).coeffs()))

    def is_constant(self, x: Element) -> bool:
        """Tell whether no value of the symbols makes x zero."""
        return not self.base.has_symbols or (x.is_ground and self.base.is_constant(x.LC))

    def reciprocal(self, x: Element) -> Element:
        """Return 1/x, by Euclid's algorithm."""
        x = x % self.modulus
        if x.is_ground:
            return self.one.mul_ground(self.base.reciprocal(x.LC))
        if self.modulus.degree() == 2:  # which is x² - d, so the conjugate clears the root
            conjugate = x - 2 * x.leading_term()
            return conjugate.mul_ground(self.base.reciprocal((x * conjugate % self.modulus).LC))
        if self.base.has_symbols:
            self.base.assume_nonzero(resultant(self.modulus, x))
        return x.half_gcdex(self.modulus)[0]


def resultant(monic: Element, other: Element) -> Element:
    """Return what is zero just when two polynomials share a root. Low degrees have a much quicker way."""
    other = other % monic
    if other.degree() > 1:
        return monic.resultant(other)
    if other.is_ground:
        return other.LC
    slope, offset = other.to_dense()
    return (monic % (other.ring.gens[0] + other.ring.ground_new(offset / slope))).LC * slope ** monic.degree()
