"""Jordan chains, found once for all the roots of each irreducible factor."""

from dataclasses import dataclass
from math import gcd, lcm

import numpy as np
import sympy as sp

from ..arrays import Array
from .algebra import resolvent
from .elimination import eliminate, kernel, solved
from .extension import resultant
from .factorization import factorize, irreducible
from .field import Element, Field, each
from .limits import require_few_terms
from .printing import Chain, descending
from .roots import Factor
from .steps import Step, assumptions, step
from .variables import unused


@dataclass(frozen=True)
class Chains:
    """For one eigenvalue: `shifted` = A - λI, the dimensions of the kernels of its powers, and the chains.

    Each chain is a matrix whose first column is an eigenvector. `shifted` takes each later one to the one before.
    """

    shifted: Array
    dimensions: list[int]
    chains: list[Array]

    @property
    def eigenvectors(self) -> Array:
        """A basis of the kernel of `shifted`."""
        return np.hstack([chain[:, :1] for chain in self.chains])


class Spectrum:
    """A square matrix in its field, with det(sI - A) factored, and the coefficients of adj(sI - A)."""

    def __init__(self, A: sp.ImmutableMatrix, letter: str = "s", also: tuple[sp.Expr, ...] = ()) -> None:
        self.matrix, self.variable, self.numbers = A, unused(letter, A, *also), Field(A, also)
        self.A = self.numbers.array(A)
        self.adjugate, self.polynomial = resolvent(self.numbers, self.A)
        self.pieces = irreducible(self.numbers, self.polynomial)
        require_few_terms(self.numbers, self.adjugate, self.pieces)
        self.factorization = factorize(self.numbers, self.pieces, self.variable)
        self.roots = self.factorization.roots

    @property
    def notes(self) -> list[Step]:
        """What an answer must say about the roots, and about the symbols that the working so far has divided by."""
        return self.factorization.notes + assumptions(self.numbers)

    def opening(self, name: str = "A") -> Step:
        """Return the step that finds the eigenvalues."""
        s = self.variable
        forms = Chain([descending(self.numbers.coefficients(self.polynomial), s), self.factorization.product(s)])
        return step(
            "Factor the characteristic polynomial, for the eigenvalues.",
            (rf"\det({sp.latex(s)}I - {name})", forms),
            (r"\lambda", self.factorization.values()),
        )

    def chains(self) -> dict[Factor, Chains]:
        """Return the Jordan chains of each factor's roots, the longest first."""
        return {factor: self._chains(factor) for factor in self.factorization.factors}

    def _chains(self, factor: Factor) -> Chains:
        numbers = factor.extension
        N = numbers.reduced(numbers.lifted(self.A) - numbers.identity(len(self.A)) * factor.root)
        if factor.multiplicity == 1 and factor.polynomial.degree() > 2:
            return Chains(N, [1], [self._from_adjugate(factor)])
        kernels, power = [N[:, :0], kernel(numbers, N)], N
        while kernels[-1].shape[1] < factor.multiplicity:
            power = numbers.reduced(power @ N)
            kernels.append(kernel(numbers, power))
        chains = list[list[Array]]()
        for lower, level in zip(kernels[-2::-1], kernels[:0:-1], strict=True):
            chains = [[numbers.reduced(N @ chain[0]), *chain] for chain in chains]
            known = np.hstack([lower, *(chain[0] for chain in chains)])
            new = eliminate(numbers, np.hstack([known, level])).pivots[known.shape[1] :]
            chains += [[level[:, [j - known.shape[1]]]] for j in new]
        return Chains(N, [K.shape[1] for K in kernels[1:]], [self._tidied(np.hstack(c), factor) for c in chains])

    def adjugate_at(self, factor: Factor) -> Array:
        """Return adj(λI - A). For a simple eigenvalue, its columns are eigenvectors, and its rows left ones."""
        numbers = factor.extension
        value = numbers.lifted(self.adjugate[0])
        for coefficient in self.adjugate[1:]:
            value = numbers.reduced(value * factor.root + numbers.lifted(coefficient))
        return value

    def _from_adjugate(self, factor: Factor) -> Array:
        """Spare the divisions of an elimination, which are slow in a field of high degree."""
        numbers, value = factor.extension, self.adjugate_at(factor)
        entries = [(x, j) for row in value for j, x in enumerate(row) if not numbers.is_zero(x)]
        if not self.numbers.has_symbols:
            first, j = entries[0]
            return numbers.reduced(value[:, [j]] * numbers.reciprocal(first))
        simplest, j = min(entries, key=lambda entry: (entry[0].degree(), len(entry[0])))
        if self.numbers.symbols:
            self.numbers.assume_nonzero(resultant(numbers.modulus, simplest))
        return value[:, [j]]

    def _tidied(self, chain: Array, factor: Factor) -> Array:
        """Scale a rational chain to the smallest whole numbers, and another of numbers to a first entry of 1."""
        if self.numbers.has_symbols:
            return chain
        if not self.numbers.domain.is_QQ or factor.polynomial.degree() > 1:
            return factor.extension.reduced(chain * factor.extension.reciprocal(next(x for x in chain.T.flat if x)))
        entries = [x.LC for x in chain.T.flat if x]
        scale = sp.QQ(lcm(*(x.denominator for x in entries)), gcd(*(x.numerator for x in entries)))
        return each(lambda x: x.mul_ground(scale if entries[0] > 0 else -scale), chain)

    def dual_rows(self, factor: Factor, found: Chains) -> tuple[Array, Element]:
        """Return the rows of T⁻¹ for these chains, and a divisor or None. They are in the left kernel of (A - λI)ᵐ."""
        numbers, V = factor.extension, np.hstack(found.chains)
        if factor.multiplicity == 1:
            rows = self.adjugate_at(factor)
            # V is a multiple of a column, so the row that goes with a nonzero entry of V is not zero.
            usable = [i for i, x in enumerate(V.flat) if not numbers.is_zero(x)]
            W = rows[[min(usable, key=lambda i: (V[i, 0].degree(), len(V[i, 0])))]]
        else:
            power = found.shifted
            for _ in found.dimensions[1:]:
                power = numbers.reduced(power @ found.shifted)
            W = kernel(numbers, power.T).T
        overlap = numbers.reduced(W @ V)
        return (W, overlap.item()) if factor.keeps_divisors else (solved(numbers, overlap, W), None)
