"""Eigenvalues with their multiplicities, and the real Jordan form."""

from dataclasses import dataclass, replace
from functools import cmp_to_key, partial
from math import frexp, ldexp
from typing import NamedTuple

import numpy as np
from scipy.linalg import eig, schur

from .. import checks
from ..arrays import Array, MatrixLike, frozen, size_of, unit_columns
from ..display import Result, Row, counted, modes, number
from ..errors import LinearSystemError
from ..tolerances import RESIDUAL, ROUNDING
from .repeated import BACKWARD_ERROR, inseparable_groups, invariant_subspace, jordan_chains, read_off
from .scaling import rescaled
from .state_units import answered

ADVICE = "Give the entries as integers or fractions to `exact.jordan_form`."


@dataclass(frozen=True, eq=False, repr=False)
class Eigenstructure(Result):
    """The distinct `eigenvalues` of A, and its real Jordan form: AT = TJ.

    For `eigenvalues[i]`, `block_sizes[i]` lists its Jordan blocks, largest first, the columns of `eigenvectors[i]`
    are one unit eigenvector for each block, and `uncertainties[i]` estimates how far rounding may have moved it.
    `caveat` is empty unless the blocks depend on whether the tiniest entries of A are meant, or are rounding error.
    """

    eigenvalues: Array
    block_sizes: tuple[tuple[int, ...], ...]
    eigenvectors: tuple[Array, ...]
    uncertainties: Array
    J: Array
    T: Array
    caveat: str = ""

    @property
    def algebraic_multiplicities(self) -> tuple[int, ...]:
        """How often each eigenvalue is a root of det(sI - A)."""
        return tuple(map(sum, self.block_sizes))

    @property
    def geometric_multiplicities(self) -> tuple[int, ...]:
        """How many independent eigenvectors each eigenvalue has."""
        return tuple(map(len, self.block_sizes))

    @property
    def diagonalizable(self) -> bool:
        """Whether the eigenvectors, which may be complex, span the whole space."""
        return self.algebraic_multiplicities == self.geometric_multiplicities

    def _heading(self) -> str:
        kind = "Diagonalizable over the complex numbers" if self.eigenvalues.imag.any() else "Diagonalizable"
        found = counted(sum(self.geometric_multiplicities), "independent eigenvector")
        sentences = [f"{kind if self.diagonalizable else 'Not diagonalizable'}: {found} in dimension {len(self.J)}."]
        for value, sizes in zip(self.eigenvalues, self.block_sizes, strict=True):
            if sum(sizes) > 1 and value.imag >= 0:
                sentences.append(
                    f"At {modes([value])} the algebraic multiplicity is {sum(sizes)} and the geometric {len(sizes)}, "
                    f"with {'a block' if len(sizes) == 1 else 'blocks'} of size {', '.join(map(str, sizes))}."
                )
        return " ".join([*sentences, self.caveat]).rstrip()

    def _rows(self) -> list[Row]:
        return [Row("eigenvalues", modes(self.eigenvalues)), Row("J", self.J), Row("T", self.T)]


class _Mode(NamedTuple):
    """A real eigenvalue, or the upper one of a pair."""

    value: complex
    uncertainty: float
    chains: list[Array]


def eigenstructure(A: MatrixLike) -> Eigenstructure:
    """Return the distinct eigenvalues of A, their multiplicities, and the real Jordan form J with AT = TJ.

    J has a block for each independent eigenvector, sorted by real part and then by frequency. A real eigenvalue
    has 1 above the diagonal along its chain. A pair a ± jb, b > 0, has [a b; -b a] on the diagonal and I above it.

    The least change in A can split a block, so the answer is that of a matrix within rounding error of A:
    eigenvalues count as one if such an error could join them. Close to that limit the function refuses.

    >>> found = eigenstructure([[0, 1], [-1, -2]])
    >>> found.block_sizes, found.diagonalizable
    (((2,),), False)
    >>> found.J.round(12)
    array([[-1.,  1.],
           [ 0., -1.]])
    """
    A = checks.as_square(A, "A")
    if not len(A):
        return Eigenstructure(np.zeros(0, complex), (), (), np.zeros(0), A, A)
    found, caveat = answered(A, partial(_structure, A), _sizes_in_words)
    return replace(found, caveat=caveat) if caveat else found


def _sizes_in_words(found: Eigenstructure) -> str:
    longer = sorted((size for sizes in found.block_sizes for size in sizes if size > 1), reverse=True)
    blocks = f"Jordan chains of length {', '.join(map(str, longer))}" if longer else "a full set of eigenvectors"
    return f"A has {counted(len(found.eigenvalues), 'distinct eigenvalue')} and {blocks}"


def _structure(A: Array, units: Array) -> Eigenstructure:
    A = rescaled(A, units)
    scale = ldexp(1.0, frexp(size_of(A))[1] - 1)
    found = sorted(_modes(A / scale, scale), key=cmp_to_key(_precedence))
    _verify(A / scale, *_real_form(found))
    found = [
        _Mode(value * scale, uncertainty * scale, [_in_units(chain, units, scale) for chain in chains])
        for value, uncertainty, chains in found
    ]
    listed = []
    for value, uncertainty, chains in found:
        sizes, vectors = tuple(chain.shape[1] for chain in chains), np.column_stack([chain[:, 0] for chain in chains])
        if value.imag:
            listed.append((value.conjugate(), sizes, frozen(vectors.conj()), uncertainty))
        listed.append((value, sizes, frozen(vectors), uncertainty))
    values, block_sizes, eigenvectors, uncertainties = zip(*listed, strict=True)
    return Eigenstructure(np.array(values), block_sizes, eigenvectors, np.array(uncertainties), *_real_form(found))


def _modes(A: Array, scale: float) -> list[_Mode]:
    S, Z = schur(A, check_finite=False)  # given A itself, `eig` would balance it whatever units were chosen
    values, left, right = eig(S, left=True, check_finite=False)
    alignments, exact = np.abs((left.conj() * right).sum(axis=0)), read_off(A, values)
    labels, found = inseparable_groups(A, values, alignments, exact), []
    for label in np.unique(labels):
        group = labels == label
        copies = values[group]
        if copies.imag.max() < 0:
            continue
        real = bool(copies.imag.min() <= 0)
        if len(copies) == 1:
            value, chains = complex(copies[0]), [Z @ (right[:, group].real if real else right[:, group])]
            error = BACKWARD_ERROR / max(alignments[group][0], BACKWARD_ERROR)
        else:
            value, error, chains = _repeated_mode(A, values, group, real, scale)
        if exact[group].all():
            value, error = complex(copies[0]), 0.0
        elif abs(value.real) <= BACKWARD_ERROR:
            value = complex(0.0, value.imag)
        found.append(_Mode(value, error, chains))
    return found


def _repeated_mode(A: Array, values: Array, group: Array, real: bool, scale: float) -> _Mode:
    if subspace := invariant_subspace(A, values, group, real):
        Z, M, error = subspace
        mean = M.diagonal().mean()  # accurate, however scattered the copies are
        if chains := jordan_chains(Z, M - mean * np.eye(len(M)), error):
            return _Mode(complex(mean), error, chains)
    raise LinearSystemError(
        f"Floating point cannot tell whether the {group.sum()} eigenvalues near "
        f"{number(values[group].mean() * scale, 4)} are equal, or how many eigenvectors they have: "
        f"a change in A little larger than rounding error would change the answer. {ADVICE}"
    )


def _precedence(first: _Mode, second: _Mode) -> int:
    """Order by real part, and by frequency where only rounding tells the real parts apart."""
    gap = first.value - second.value
    tied = gap.imag and abs(gap.real) <= first.uncertainty + second.uncertainty
    return int(np.sign(gap.imag if tied else gap.real))


def _in_units(chain: Array, units: Array, scale: float) -> Array:
    """Undo the scalings, and give the eigenvector length 1 and a positive first sizeable entry."""
    with np.errstate(all="ignore"):
        chain = units[:, None] * chain / scale ** np.arange(chain.shape[1])
        chain = chain / np.abs(chain[:, 0]).max()
    if not (np.isfinite(chain).all() and chain.any(axis=0).all()):
        raise LinearSystemError(
            f"A chain of {chain.shape[1]} vectors, for a matrix of size {number(scale, 1)}, leaves the range of "
            f"floating point. {ADVICE}"
        )
    lead = chain[np.argmax(np.abs(chain[:, 0]) > 0.0123), 0]  # an odd threshold, so that no example ties
    return chain * (abs(lead) / lead / np.linalg.norm(chain[:, 0]))


def _real_form(found: list[_Mode]) -> tuple[Array, Array]:
    """Return J and T. The real and imaginary parts of a complex vector are two columns of T."""
    n = len(found[0].chains[0])
    J, T, at = np.zeros((n, n)), np.zeros((n, n)), 0
    for value, _, chains in found:
        a, b = value.real, value.imag
        cell, width = ([[a, b], [-b, a]], 2) if b else ([[a]], 1)
        for chain in chains:
            for place, vector in enumerate(chain.T):
                here = slice(at, at + width)
                J[here, here], T[:, here] = cell, np.transpose([vector.real, vector.imag][:width])
                if place:
                    J[at - width : at, here] = np.eye(width)
                at += width
    return J + 0.0, T + 0.0


def _verify(A: Array, J: Array, T: Array) -> None:
    """Refuse unless T is invertible and TJT⁻¹ is A, which has size about 1."""
    columns, sizes = unit_columns(T)
    sigma = np.linalg.svd(columns, compute_uv=False)
    if sigma[-1] <= ROUNDING * sigma[0]:
        reason = "are dependent, to within rounding error"
    elif (miss := size_of(np.linalg.solve(columns.T, ((A @ T - T @ J) / sizes).T))) > RESIDUAL:
        reason = (
            f"are so nearly dependent (T has condition number {number(sigma[0] / sigma[-1], 1)}) "
            f"that TJT⁻¹ misses A by {number(miss, 1)} of its size"
        )
    else:
        return
    raise LinearSystemError(f"Floating point cannot find the Jordan form: the eigenvectors of A {reason}. {ADVICE}")
