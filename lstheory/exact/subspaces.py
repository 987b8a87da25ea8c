"""Bases by hand: of the four subspaces of a matrix, and orthogonal ones."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp
from sympy.simplify.fu import TR8

from ..arrays import Array
from ..errors import LinearSystemError
from .elimination import eliminate, kernel
from .equations import rank_sentence, row_operations
from .field import Element, Field, factored
from .limits import require_small
from .patience import patient
from .printing import Chain, Name, Product, Span, Sum, Tableau
from .reading import exact_entries, exact_matrix, exact_rectangle
from .steps import Worked, assumptions, step
from .variables import in_terms_of, t

Coordinates = tuple[Field, Array, Array, Callable[[Array], Any]]
"""A field, some vectors as its rows, the matrix of the inner product, and what a row stands for."""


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
    start = np.hstack([numbers.array(A), numbers.identity(A.rows)])
    done = eliminate(numbers, start, n)
    rank, U, P = len(done.pivots), done.rows[:, :n], done.rows[:, n:]
    bases = (A[:, done.pivots], *map(numbers.matrix, (kernel(numbers, U), U[:rank].T, P[rank:].T)))
    reasons = {
        r"\operatorname{range} A": f"{rank_sentence(done.pivots)} The pivot columns of A itself span its range.",
        r"\ker A": "For the kernel, solve Ux = 0 with each free variable in turn at 1, and the others at 0.",
        r"\operatorname{range} A^T": "The nonzero rows of U span the row space.",
        r"\ker A^T": "The rows of P beside the zero rows of U span the left kernel.",
    }
    steps = [
        step("Write I beside A, to turn [A | I] into [U | P] with U = PA.", ("", Tableau(numbers.matrix(start), n))),
        *row_operations(numbers, done, n),
        *(step(reason, (name, Span(basis))) for (name, reason), basis in zip(reasons.items(), bases, strict=True)),
    ]
    return WorkedSubspaces("The four subspaces", bases, steps, *bases, notes=assumptions(numbers))


@patient("four_subspaces")
def gram_schmidt(vectors: Any, interval: tuple[Any, Any] | None = None) -> Worked:
    """Return a list of orthonormal vectors with the span of the listed `vectors`, dropping any that are dependent.

    Of a matrix, they are the rows. With an `interval`, they are functions of t, and the inner product is the
    integral of their product over it.

    >>> gram_schmidt([1, t], (0, 1)).value
    [1, sqrt(3)*(2*t - 1)]
    """
    if interval is None:
        numbers, given, gram, shown = _columns(vectors)
    else:
        numbers, given, gram, shown = _functions(vectors, interval)
    steps, found = [], list[tuple[Array, Element]]()
    for i, v in enumerate(given, 1):
        shares = [v @ gram @ w * numbers.reciprocal(square) for w, square in found]
        rest = v - sum((w * share for share, (w, _) in zip(shares, found, strict=True)), start=v * numbers.zero)
        square, name = rest @ gram @ rest, f"w_{{{len(found) + 1}}}"
        weights = enumerate((numbers.expression(-share) for share in shares), 1)
        terms = [Product([weight, Name(f"w_{{{j}}}")]) for j, weight in weights if weight != 0]
        difference = Chain([Sum([Name(f"v_{{{i}}}"), *terms]), shown(rest)])
        if numbers.is_zero(square):
            reason = f"Nothing is left of vector {i}: it depends on those before." if terms else f"Vector {i} is zero."
            steps.append(step(reason, ("", difference)))
            continue
        numbers.assume_nonzero(square)
        reason = f"From vector {i}, take away its part ⟨v, w⟩/⟨w, w⟩ along each earlier w."
        length = (rf"\langle {name}, {name}\rangle", numbers.expression(square))
        steps.append(step(reason if found else f"Keep vector {i}.", (name, difference), length))
        found.append((rest, square))
    value = [shown(w) / sp.sqrt(numbers.expression(square)) for w, square in found]
    value = value if interval is None else [factored(q) for q in value]
    reason = "Divide each by its length." if value else "No vector is left, so the span is {0}."
    steps.append(step(reason, *((f"q_{{{j}}}", q) for j, q in enumerate(value, 1))))
    return Worked("Gram-Schmidt orthogonalization", value, steps, notes=assumptions(numbers))


def _columns(vectors: Any) -> Coordinates:
    if isinstance(vectors, list | tuple):
        vectors = [exact_entries(vector, "vectors")[0] for vector in vectors]
    rows = exact_rectangle(vectors, "vectors")
    numbers = Field(rows)
    return numbers, numbers.array(rows), numbers.identity(rows.cols), lambda v: numbers.matrix(v[:, None])


def _functions(vectors: Any, interval: Any) -> Coordinates:
    functions = list(in_terms_of(exact_matrix(vectors, "vectors", None, 1, "a list of functions of t"), t))
    if not functions:
        raise LinearSystemError("vectors is empty, so there is nothing to work.")
    require_small(len(functions), noun="functions")
    low, high = exact_matrix(interval, "interval", 2, 1, "its two ends")
    if (high - low).is_positive is False or t in in_terms_of(sp.Tuple(low, high), t).free_symbols:
        raise LinearSystemError(f"The interval must run forwards between fixed ends, but it is from {low} to {high}.")

    def inner(v: sp.Expr, w: sp.Expr) -> sp.Expr:
        terms = sp.Add.make_args(sp.expand(TR8(v * w)))  # a sum of sines is far quicker than their product
        value = sp.Add(*(sp.integrate(term, (t, low, high), conds="none") for term in terms))
        if value.has(sp.Integral, sp.Piecewise, sp.oo, -sp.oo, sp.zoo, sp.nan):
            raise LinearSystemError(f"The integral of {v * w} over the interval is infinite, or has no closed form.")
        return value

    count = len(functions)
    upper = {(i, j): inner(functions[i], functions[j]) for i in range(count) for j in range(i, count)}
    gram = sp.Matrix(count, count, lambda i, j: upper[min(i, j), max(i, j)])
    numbers = Field(gram)

    def shown(weights: Array) -> sp.Expr:
        return sp.Add(*(numbers.expression(c) * f for c, f in zip(weights, functions, strict=True)))

    return numbers, numbers.identity(count), numbers.array(gram), shown
