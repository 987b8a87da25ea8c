"""Linear equations by hand: row operations, back substitution and the complete solution."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from ..arrays import Array
from ..display import counted
from ..errors import LinearSystemError
from .elimination import Elimination, eliminate, kernel, solved
from .field import Field
from .patience import patient
from .printing import Chain, Name, Product, Ratio, Sum, Tableau
from .reading import exact_rectangle, exact_square, exact_vector
from .steps import Step, Worked, assumptions, step
from .variables import unused


@dataclass(frozen=True, repr=False)
class EchelonForm(Worked):
    """The echelon form `value` = PA, where `P` is the product of the row operations. Columns count from 0."""

    P: sp.ImmutableMatrix
    pivots: tuple[int, ...]

    @property
    def rank(self) -> int:
        """The number of pivots."""
        return len(self.pivots)


@dataclass(frozen=True, repr=False)
class WorkedSolution(Worked):
    """`value` is every solution: `particular`, plus the columns of `kernel` times the free variables.

    `solutions` is "one", "many" or "none". With none, `value` and `particular` are None.
    With symbols, there is a solution only where all the `conditions` are zero.
    """

    solutions: str
    particular: sp.ImmutableMatrix | None
    kernel: sp.ImmutableMatrix
    conditions: tuple[sp.Expr, ...]


def row_operations(numbers: Field, done: Elimination, columns: int, shown: int | None = None) -> list[Step]:
    """Write out an elimination, with a bar after the first `columns`, and only the first `shown` columns."""
    steps = []
    for kind, i, j, multiplier, after in done.operations:
        row, other = f"R_{{{i + 1}}}", f"R_{{{j + 1}}}"
        move: tuple[str, Any, str]
        if kind == "swap":
            reason, move = f"Bring a usable pivot into row {i + 1}.", (row, Name(other), r"\leftrightarrow")
        else:
            multiple = Product([numbers.expression(multiplier), Name(other)])
            reason = f"Make the pivot of row {i + 1} equal to 1."
            if kind == "add":
                reason = f"In row {i + 1}, clear the entry {'below' if i > j else 'above'} the pivot of row {j + 1}."
            move = (row, Sum([Name(row), multiple]) if kind == "add" else multiple, r"\leftarrow")
        steps.append(step(reason, move, ("", Tableau(numbers.matrix(after[:, :shown]), columns))))
    return steps


def listed(noun: str, indices: list[int]) -> str:
    """Write "column 1" or "columns 1, 2 and 4", counting from 1."""
    *rest, last = (str(i + 1) for i in indices)
    return f"{noun}s {', '.join(rest)} and {last}" if rest else f"{noun} {last}"


def rank_sentence(pivots: list[int]) -> str:
    """Say where the pivots are."""
    if not pivots:
        return "There is no pivot, so the rank is 0."
    return f"The rank is {len(pivots)}, with {'pivots' if pivots[1:] else 'a pivot'} in {listed('column', pivots)}."


@patient("four_subspaces")
def row_reduce(A: Any, reduced: bool = False) -> EchelonForm:
    """Return the echelon form U = PA. If `reduced`, each pivot is 1 and alone in its column.

    >>> row_reduce([[1, 2], [2, 4]]).value
    Matrix([
    [1, 2],
    [0, 0]])
    """
    A = exact_rectangle(A, real=False)
    numbers, n = Field(A), A.cols
    done = eliminate(numbers, np.hstack([numbers.array(A), numbers.identity(A.rows)]), n, reduced)
    U, P = numbers.matrix(done.rows[:, :n]), numbers.matrix(done.rows[:, n:])
    how = "The same operations turn I into P." if done.operations else "No row operation is needed, so P = I."
    closing = step(f"{rank_sentence(done.pivots)} {how}", ("U = PA", U), ("P", P))
    steps = [step("Start from the matrix.", ("A", A)), *row_operations(numbers, done, n, n), closing]
    title = "Reduced echelon form" if reduced else "Echelon form"
    return EchelonForm(title, U, steps, P, tuple(done.pivots), notes=assumptions(numbers))


@patient("numpy.linalg.inv")
def matrix_inverse(A: Any) -> Worked:
    """Return A⁻¹, by the row operations that turn [A | I] into [I | A⁻¹].

    >>> matrix_inverse([[0.1]]).value
    Matrix([[10]])
    """
    A = exact_square(A, real=False)
    numbers, n = Field(A), A.cols
    start = np.hstack([numbers.array(A), numbers.identity(n)])
    done = eliminate(numbers, start, n, reduced=True)
    if len(done.pivots) < n:
        raise LinearSystemError(
            f"A has no inverse: its rank is {len(done.pivots)}, not {n}. `exact.four_subspaces` shows its kernel."
        )
    value = numbers.matrix(done.rows[:, n:])
    steps = [
        step("Write I beside A.", ("", Tableau(numbers.matrix(start), n))),
        *row_operations(numbers, done, n),
        step("The left half is I, so the right half is the inverse.", ("A^{-1}", value)),
    ]
    return Worked("Inverse by Gauss-Jordan elimination", value, steps, notes=assumptions(numbers))


@patient("solve_linear")
def solve_linear(A: Any, b: Any = None) -> WorkedSolution:
    """Solve Ax = b by elimination and back substitution. Without b, find which b have a solution, and solve for those.

    >>> solve_linear([[2, 1], [4, 1]], [1, 3]).value.T
    Matrix([[1, -1]])
    """
    A = exact_rectangle(A, real=False)
    m, n = A.shape
    b = [unused(f"b{i + 1}", A) for i in range(m)] if b is None else b
    b = exact_vector(b, "b", m, "one entry for each row of A", real=False)
    numbers = Field(A, b)
    done = eliminate(numbers, numbers.array(A.row_join(b)), n)
    rank, U, right = len(done.pivots), done.rows[:, :n], done.rows[:, n:]
    steps = [step("Write b beside A.", ("", Tableau(A.row_join(b), n))), *row_operations(numbers, done, n)]
    title, N = "Gaussian elimination with back substitution", numbers.matrix(kernel(numbers, U))
    conditions = tuple(sp.expand(c) for c in numbers.matrix(right[rank:]) if c != 0)
    if impossible := [c for c in conditions if not c.free_symbols or c.is_zero is False]:
        reason = "A row of zeros asks the impossible. So b is not in the range of A, and there is no solution."
        steps.append(step(reason, ("0", impossible[0])))
        return WorkedSolution(title, None, steps, "none", None, N, conditions, notes=assumptions(numbers))
    if conditions:
        reason = "Each row of zeros is a condition for a solution to exist."
        steps.append(step(reason, *(("", Chain([c, 0])) for c in conditions)))
    particular = numbers.matrix(solved(numbers, U[:rank], right[:rank]))
    unknowns = [unused(f"x{j + 1}", A, b) for j in range(n)]
    free = [x for j, x in enumerate(unknowns) if j not in done.pivots]
    value = sp.ImmutableMatrix(particular + N * sp.Matrix(len(free), 1, free))
    if free:
        reason = f"{rank_sentence(done.pivots)} That leaves {counted(len(free), 'variable')} free to take any value."
        steps.append(step(reason, ("", tuple(free))))
    steps += _back_substitution(numbers, done.rows, done.pivots, unknowns, value)
    parts = [particular] * (not particular.is_zero_matrix or not free)
    parts += [Product([x, N[:, j]]) for j, x in enumerate(free)]
    closing = "Every solution is a particular one plus a vector of the kernel." if free else "This is the one solution."
    steps.append(step(closing, ("x", Sum(parts)), *((r"\text{if}", Chain([c, 0]), r"\;") for c in conditions)))
    kind = "many" if free else "one"
    return WorkedSolution(title, value, steps, kind, particular, N, conditions, notes=assumptions(numbers))


def _back_substitution(numbers: Field, rows: Array, pivots: list[int], unknowns: list[Any], x: sp.Matrix) -> list[Step]:
    lines = []
    for i, j in reversed(list(enumerate(pivots))):
        *row, right = numbers.matrix(rows[i : i + 1])
        known = [Product([-c, unknown]) for c, unknown in zip(row[j + 1 :], unknowns[j + 1 :], strict=True) if c != 0]
        lines.append(("", Chain([unknowns[j], Ratio(Sum([right, *known]), row[j]), x[j]])))
    return [step("Substitute back, from the last pivot to the first.", *lines)] * bool(lines)
