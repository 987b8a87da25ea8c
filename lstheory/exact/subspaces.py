"""Bases by hand: of the four subspaces of a matrix, and orthogonal ones."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from ..errors import LinearSystemError
from .elimination import eliminate, kernel
from .equations import rank_sentence, row_operations
from .field import Field
from .limits import require_small
from .patience import patient
from .printing import Chain, Name, Product, Span, Sum
from .reading import exact_entries, exact_matrix, exact_rectangle
from .steps import Worked, assumptions, step
from .variables import in_terms_of, t


@dataclass(frozen=True, repr=False)
class WorkedSubspaces(Worked):
    """A basis, as columns, of each subspace of a matrix. `value` is the four in this order."""

    range: sp.ImmutableMatrix
    kernel: sp.ImmutableMatrix
    row_space: sp.ImmutableMatrix
    left_kernel: sp.ImmutableMatrix

    CLOSING_STEPS = 4

    @property
    def rank(self) -> int:
        """The dimension of the range, and of the row space."""
        return int(self.range.cols)


@patient("four_subspaces")
def four_subspaces(A: Any) -> WorkedSubspaces:
    """Return the range and the kernel of A and of Aᵀ, all from one elimination.

    >>> four_subspaces([[1, 2], [2, 4]]).kernel.T
    Matrix([[-2, 1]])
    """
    A = exact_rectangle(A)
    numbers, n = Field(A), A.cols
    done = eliminate(numbers, np.hstack([numbers.array(A), numbers.identity(A.rows)]), n)
    rank, U, P = len(done.pivots), done.rows[:, :n], done.rows[:, n:]
    bases = (A[:, done.pivots], *map(numbers.matrix, (kernel(numbers, U), U[:rank].T, P[rank:].T)))
    reasons = {
        r"\operatorname{range} A": f"{rank_sentence(done.pivots)} The pivot columns of A itself span its range.",
        r"\ker A": "For the kernel, solve Ux = 0 with each free variable in turn at 1, and the others at 0.",
        r"\operatorname{range} A^T": "The nonzero rows of U span the row space.",
        r"\ker A^T": "The rows of P beside the zero rows of U span the left kernel.",
    }
    steps = [
        step("Write I beside A, to turn [A | I] into [U | P] with U = PA.", ("A", A)),
        *row_operations(numbers, done, n),
        *(step(reason, (name, Span(basis))) for (name, reason), basis in zip(reasons.items(), bases, strict=True)),
    ]
    return WorkedSubspaces("The four subspaces", bases, steps, *bases, notes=assumptions(numbers))


@patient("four_subspaces")
def gram_schmidt(vectors: Any, interval: tuple[Any, Any] | None = None) -> Worked:
    """Return a list of orthonormal vectors with the span of the listed `vectors`, dropping any that are dependent.

    With an `interval`, they are functions of t, and the inner product is the integral of their product over it.

    >>> gram_schmidt([1, t], (0, 1)).value
    [1, sqrt(3)*(2*t - 1)]
    """
    given, inner = _columns(vectors) if interval is None else _functions(vectors, interval)
    steps, found = [], list[tuple[Any, sp.Expr]]()
    for i, v in enumerate(given, 1):
        shares = [sp.cancel(inner(v, w) / square) for w, square in found]
        rest = v
        for share, (w, _) in zip(shares, found, strict=True):
            rest = sp.expand(rest - share * w)
        square = inner(rest, rest)
        terms = [Product([-share, Name(f"w_{j}")]) for j, share in enumerate(shares, 1) if share != 0]
        difference, name = Chain([Sum([Name(f"v_{i}"), *terms]), rest]), f"w_{len(found) + 1}"
        if square == 0:
            steps.append(step(f"Nothing is left of vector {i}: it depends on those before.", ("", difference)))
            continue
        reason = f"From vector {i}, take its part ⟨v, w⟩/⟨w, w⟩ along each earlier w." if found else "Keep the first."
        steps.append(step(reason, (name, difference), (rf"\langle {name}, {name}\rangle", square)))
        found.append((rest, square))
    value = [sp.simplify(w / sp.sqrt(square)) for w, square in found]
    steps.append(step("Divide each by its length.", *((f"q_{j}", q) for j, q in enumerate(value, 1))))
    return Worked("Gram-Schmidt orthogonalization", value, steps)


def _columns(vectors: Any) -> tuple[list[Any], Callable[[Any, Any], sp.Expr]]:
    if isinstance(vectors, list | tuple):
        vectors = [exact_entries(vector, "vectors")[0] for vector in vectors]
    rows = exact_rectangle(vectors, "vectors")
    return [rows[i, :].T for i in range(rows.rows)], lambda v, w: sp.simplify(v.dot(w))


def _functions(vectors: Any, interval: Any) -> tuple[list[Any], Callable[[Any, Any], sp.Expr]]:
    functions = list(in_terms_of(exact_matrix(vectors, "vectors", None, 1, "a list of functions of t"), t))
    require_small(len(functions), functions, noun="functions")
    low, high = exact_matrix(interval, "interval", 2, 1, "its two ends")
    if (high - low).is_positive is False:
        raise LinearSystemError(f"The interval must run forwards, but it is from {low} to {high}.")

    def inner(v: sp.Expr, w: sp.Expr) -> sp.Expr:
        value = sp.integrate(sp.expand(v * w), (t, low, high), conds="none")
        if value.has(sp.Integral, sp.oo, -sp.oo, sp.zoo, sp.nan):
            raise LinearSystemError(f"The integral of {v * w} over the interval is infinite, or has no closed form.")
        return sp.simplify(value)

    return functions, inner
