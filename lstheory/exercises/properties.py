"""Properties that several exercises ask of an answer."""

import numpy as np
import sympy as sp

from .answer import Answer
from .problem import floats, shown


def basis_fault(given: Answer, basis: sp.Matrix, subspace: str) -> str | None:
    """Say why some vectors are no basis of the `subspace`, which the independent columns of `basis` span."""
    across = floats(sp.Matrix.hstack(sp.zeros(basis.rows, 1), *basis.T.nullspace())).T
    vectors = given.changed(np.transpose)
    for j, vector in enumerate(vectors.value):
        if not vectors[j].equals(0, of=across.dot):
            return f"Your vector {shown(vector)} is not in {subspace}."
    if given.rank() < given.value.shape[1]:
        return f"Your vectors are in {subspace}, but they are not independent."
    return f"Your vectors do not span all of {subspace} yet." if given.rank() < basis.cols else None


def spans(given: Answer, basis: sp.Matrix) -> bool:
    """Tell whether some vectors are a basis of the span of these independent columns."""
    return basis_fault(given, basis, "") is None


def characteristic(M: np.ndarray) -> np.ndarray:
    """Return the coefficients of det(sI - M). Unlike the eigenvalues, they move smoothly with M where roots repeat."""
    return np.poly(M).real
