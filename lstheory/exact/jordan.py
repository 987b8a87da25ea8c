"""Eigenvectors, diagonalization and the Jordan form, by hand."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ..display import counted
from ..errors import LinearSystemError
from .chains import Chains, Spectrum
from .patience import patient
from .printing import Span, written
from .reading import exact_square
from .roots import Factor, Root
from .steps import Step, Worked, step


class Eigenvalue(NamedTuple):
    """An eigenvalue, its two multiplicities, and a basis of its eigenvectors as columns."""

    value: sp.Expr
    algebraic: int
    geometric: int
    vectors: sp.ImmutableMatrix


@dataclass(frozen=True, repr=False)
class JordanForm(Worked):
    """AT = TJ. `value` is `J`, and `blocks` lists the eigenvalue and the size of each of its complex blocks."""

    T: sp.ImmutableMatrix
    blocks: tuple[tuple[sp.Expr, int], ...]

    @property
    def J(self) -> sp.ImmutableMatrix:
        """The Jordan matrix."""
        return self.value

    @property
    def diagonalizable(self) -> bool:
        """Whether every block has size 1."""
        return all(size == 1 for _, size in self.blocks)


@patient("eigenstructure")
def eigenvectors(A: Any) -> Worked:
    """Return as `value` an `Eigenvalue` for each distinct root of det(sI - A), from the smallest.

    >>> eigenvectors([[2, 1], [0, 2]]).value[0][:3]
    (2, 2, 1)
    """
    spectrum = Spectrum(exact_square(A))
    found, value = spectrum.chains(), []
    for root in spectrum.roots:
        vectors = found[root.factor].eigenvectors
        for side in root.sides:
            basis = root.matrix(vectors, side)
            value.append(Eigenvalue(root.at(root.factor.root, side), root.factor.multiplicity, basis.cols, basis))
    steps = [spectrum.opening(), *(_kernel_step(root, found[root.factor]) for root in spectrum.roots)]
    count, n = sum(eigenvalue.geometric for eigenvalue in value), spectrum.matrix.rows
    verdict = "so A is diagonalizable" if count == n else f"and a basis needs {n}, so A is not diagonalizable"
    closing = step(
        f"That is {counted(count, 'independent eigenvector')}, {verdict}.",
        (r"\lambda", tuple(e.value for e in value for _ in range(e.geometric))),
        ("V", sp.Matrix.hstack(*(e.vectors for e in value))),
    )
    return Worked("Eigenvalues and eigenvectors", value, [*steps, closing], notes=spectrum.notes)


@patient("eigenstructure")
def jordan_form(A: Any, real: bool = False) -> JordanForm:
    """Return J and T with AT = TJ. There is one block for each independent eigenvector.

    If `real`, a pair σ ± jω gives blocks [σ ω; -ω σ], so that J and T are real.

    >>> jordan_form([[-1, 1], [-1, 1]]).J
    Matrix([
    [0, 1],
    [0, 0]])
    """
    spectrum = Spectrum(exact_square(A))
    return worked_jordan_form(spectrum, spectrum.chains(), real)


@patient("eigenstructure")
def diagonalize(A: Any) -> JordanForm:
    """Return the diagonal J and the eigenvectors T, with AT = TJ, or refuse if there are too few of them."""
    spectrum = Spectrum(exact_square(A))
    found = spectrum.chains()
    require_diagonalizable(spectrum, found, "`exact.jordan_form`")
    return worked_jordan_form(spectrum, found, real=False)


def require_diagonalizable(spectrum: Spectrum, found: dict[Factor, Chains], instead: str) -> None:
    """Name an eigenvalue that lacks eigenvectors."""
    for root in spectrum.roots:
        algebraic, geometric = root.factor.multiplicity, len(found[root.factor].chains)
        if geometric < algebraic:
            raise LinearSystemError(
                f"A is not diagonalizable: the eigenvalue {written(root.value, False)} has multiplicity {algebraic}, "
                f"but only {counted(geometric, 'independent eigenvector')}. Use {instead}."
            )


def worked_jordan_form(spectrum: Spectrum, found: dict[Factor, Chains], real: bool) -> JordanForm:
    """Lay the chains side by side."""
    steps, columns, diagonal, blocks = [spectrum.opening()], [], [], []
    for root in spectrum.roots:
        chains = found[root.factor].chains
        steps += [_kernel_step(root, found[root.factor]), *_chain_steps(root, found[root.factor])]
        pieces = [(root.at(root.factor.root, side), root.matrix(c, side)) for side in root.sides for c in chains]
        blocks += [(value, vectors.cols) for value, vectors in pieces]
        if real and root.is_pair:
            sigma, omega = root.parts(root.factor.root)
            for chain in chains:
                length = chain.shape[1]
                turn = sp.diag(*[sp.Matrix([[sigma, omega], [-omega, sigma]])] * length)
                diagonal.append(turn + sp.Matrix(np.eye(2 * length, k=2, dtype=int)))
                columns += [part[:, j] for j in range(length) for part in root.matrix_parts(chain)]
        else:
            diagonal += [sp.Matrix.jordan_block(vectors.cols, value) for value, vectors in pieces]
            columns += [vectors for _, vectors in pieces]
    J, T = sp.ImmutableMatrix(sp.diag(*diagonal)), sp.ImmutableMatrix(sp.Matrix.hstack(*columns))
    is_diagonal = all(size == 1 for _, size in blocks)
    reason = f"Take the {'eigenvectors' if is_diagonal else 'chains'} as the columns of T"
    if real and any(root.is_pair for root in spectrum.roots):
        reason += ", with the real and imaginary parts of a vector in place of it and its conjugate"
    steps.append(step(f"{reason}. Then AT = TJ.", ("T", T), ("J", J)))
    title = "Real Jordan form" if real else "Diagonalization" if is_diagonal else "Jordan form"
    return JordanForm(title, J, steps, T, tuple(blocks), notes=spectrum.notes)


def _kernel_step(root: Root, found: Chains) -> Step:
    algebraic, geometric = root.factor.multiplicity, len(found.chains)
    reason = "Solve (A - λI)v = 0."
    if algebraic > 1:
        reason += f" The algebraic multiplicity is {algebraic}, and the geometric is {geometric}."
    if root.is_pair:
        reason += " The conjugate eigenvalue has the conjugate vectors."
    vectors = Span(root.matrix(found.eigenvectors))
    return step(
        reason, (r"\lambda", root.value), (r"A - \lambda I", root.matrix(found.shifted)), ("v", vectors, r"\in")
    )


def _chain_steps(root: Root, found: Chains) -> list[Step]:
    if len(found.dimensions) == 1:
        return []
    lengths = [chain.shape[1] for chain in found.chains]
    steps = [
        step(
            "Eigenvectors are lacking, so take powers of N = A - λI. The number of blocks of size j or more is "
            f"what the kernel gains at the power j. So the block sizes are: {', '.join(map(str, lengths))}.",
            *((rf"\dim\,\ker\,N^{{{j}}}", sp.Integer(size)) for j, size in enumerate(found.dimensions, 1)),
        )
    ]
    for chain in (root.matrix(chain) for chain in found.chains if chain.shape[1] > 1):
        top = chain.cols
        reason = f"Choose a new vector that {top} steps of N take to zero, and no fewer. Apply N to get the chain."
        names = [f"v_{{{j}}}" + f" = Nv_{{{j + 1}}}" * (j < top) for j in range(top, 0, -1)]
        steps.append(step(reason, *((name, chain[:, -j]) for j, name in enumerate(names, 1))))
    if alone := [("v", root.matrix(chain)) for chain in found.chains if chain.shape[1] == 1]:
        steps.append(step("Each eigenvector that is independent of those chains is a chain by itself.", *alone))
    return steps
