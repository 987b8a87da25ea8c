"""The singular value decomposition by hand, from the eigenvectors of AᵀA."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from .algebra import product
from .chains import Spectrum
from .elimination import orthogonalized
from .limits import require_small
from .patience import patient
from .reading import exact_rectangle
from .solving import is_short
from .steps import Worked, step


@dataclass(frozen=True, repr=False)
class WorkedSVD(Worked):
    """A = U diag(`value`) Vᵀ. `value` lists the nonzero singular values, descending. U and V have a column for each."""

    U: sp.ImmutableMatrix
    V: sp.ImmutableMatrix


@patient("principal_components")
def singular_value_decomposition(A: Any) -> WorkedSVD:
    """Return the compact decomposition: σ² and v are the eigenpairs of AᵀA, and u = Av/σ.

    >>> singular_value_decomposition([[3, 0], [4, 5]]).value
    [3*sqrt(5), sqrt(5)]
    """
    A = exact_rectangle(A)
    if A.free_symbols:
        raise LinearSystemError("The singular values must be put in order, but A has symbols. Give them values.")
    require_small(A.cols, A, noun="columns")
    gram = sp.ImmutableMatrix(product(A.T, A))
    if not any(gram):
        raise LinearSystemError("A is zero, so it has no nonzero singular value, and nothing to decompose.")
    spectrum = Spectrum(gram, also=tuple(A))
    found, values, left, right = spectrum.chains(), [], [], []
    for root in (root for root in reversed(spectrum.roots) if root.value != 0):
        numbers = root.factor.extension
        basis = orthogonalized(numbers, found[root.factor].eigenvectors)
        for v in basis.T[:, :, None]:
            square, image = (v.T @ v).item(), numbers.lifted(spectrum.numbers.array(A)) @ v
            values.append(_root(root.value))
            right.append(root.matrix(v) / _root(root.at(square)))
            left.append(root.matrix(image) / _root(root.at(square * root.factor.root)))
    U, V = (sp.ImmutableMatrix(sp.Matrix.hstack(*columns)) for columns in (left, right))
    factors = (("U", U), (r"\Sigma", sp.diag(*values)), ("V", V))
    steps = [
        step("Multiply A by its transpose.", ("A^TA", gram)),
        spectrum.opening("A^TA"),
        step("The singular values are the roots of the nonzero eigenvalues.", (r"\sigma", tuple(values))),
        step("Orthonormal eigenvectors of AᵀA, in the same order, are the input directions.", ("V", V)),
        step("A takes each to σ times an output direction. So A = UΣVᵀ.", *factors),
    ]
    return WorkedSVD("Singular value decomposition", values, steps, U, V, notes=spectrum.notes)


def _root(square: sp.Expr) -> sp.Expr:
    return sp.sqrtdenest(sp.sqrt(square)) if is_short(square) else sp.sqrt(square)
