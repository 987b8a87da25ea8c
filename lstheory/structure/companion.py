"""The controller and observer companion forms: D. Luenberger's, when there are several inputs or outputs."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..display import Result, Row, number, the_modes_at
from ..errors import LinearSystemError
from ..linalg.indices import controllability_indices
from ..linalg.scaling import rescaled
from ..linalg.staircase import staircase
from ..models.coordinates import same_response
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..tolerances import ROUNDING

WORST_CONDITION = 1e8
"""The condition number, in the best units, past which a transformation leaves under half of the digits."""


@dataclass(frozen=True, eq=False, repr=False)
class CompanionForm(Result):
    """The `system` in x̂, where x = Qx̂ and Q is `transform`. `indices` are the sizes of its companion blocks."""

    system: StateSpace
    transform: Array
    indices: tuple[int, ...]
    form: str

    def _heading(self) -> str:
        word = "index" if len(self.indices) == 1 else "indices"
        return f"{self.form.capitalize()} companion form with {word} {', '.join(map(str, self.indices)) or 'none'}"

    def _rows(self) -> list[Row]:
        return [Row("A", self.system.A), Row("B", self.system.B), Row("C", self.system.C), Row("Q", self.transform)]


def companion_form(sys: SystemLike, form: str = "controller") -> CompanionForm:
    """Return a controllable system in controller form, or with `form="observer"` an observable one in its dual.

    Let μ be the controllability indices, and qₖ row μ₁ + … + μₖ of the inverse of [b₁ … A^(μ₁-1)b₁, b₂ …]. Then x = Qx̂,
    where Q⁻¹ has the rows qₖ, qₖA, …, qₖA^(μₖ-1) for each input k. Each state's derivative is the next state, except
    the last of each block, where the inputs enter. An input that depends on earlier ones has index 0 and no block.

    >>> companion_form(([[-1, 0], [0, -2]], [1, 1])).system.A.round(12)
    array([[ 0.,  1.],
           [-2., -3.]])
    """
    if not isinstance(form, str) or form not in ("controller", "observer"):
        raise LinearSystemError(f'There is no companion form {form!r}. Choose "controller" or "observer".')
    G = as_system(sys)
    if form == "observer":
        G = _dual(G)
    steps = staircase(G.A, G.B)
    if steps.dimension < G.n_states:
        kind = "controllable" if form == "controller" else "observable"
        raise LinearSystemError(
            f"There is no {form} form: {the_modes_at(steps.gathered_lost_modes)} un{kind}, and every system in that "
            f'form is {kind}. Split off the {kind} part with `standard_form(sys, "{kind}")`.'
        )
    indices, d = controllability_indices(steps), steps.units
    A, B, C = rescaled(G.A, d), G.B / d[:, None], G.C * d
    with np.errstate(all="ignore"):
        P, Q = _transformation(A, B, indices, form)
    system = StateSpace(*_controller_pair(A, B, P, Q, indices), _product(C, Q), G.D, G.dt)
    if not same_response(G, system):
        raise _untrustworthy(form, "rounding has changed the transfer matrix")
    if form == "observer":
        return CompanionForm(_dual(system), (P / d).T + 0.0, indices, form)
    return CompanionForm(system, d[:, None] * Q + 0.0, indices, form)


def _dual(G: StateSpace) -> StateSpace:
    return StateSpace(G.A.T, G.C.T, G.B.T, G.D.T, G.dt)


def _transformation(A: Array, B: Array, indices: tuple[int, ...], form: str) -> tuple[Array, Array]:
    """Return Q⁻¹ and Q."""
    lengths = np.array(indices, int)
    last_rows = _inverse(_chains(A, B.T, lengths), form)[np.cumsum(lengths)[lengths > 0] - 1]
    transposed = _chains(A.T, last_rows, lengths[lengths > 0])
    return transposed.T, _inverse(transposed, form).T


def _chains(A: Array, starts: Array, lengths: Array) -> Array:
    """Return the columns v, Av, A²v, … for each row v of `starts` in turn."""
    columns = []
    for vector, length in zip(starts, lengths, strict=True):
        for _ in range(length):
            columns.append(vector)
            vector = A @ vector
    return np.reshape(columns, A.shape).T


def _inverse(M: Array, form: str) -> Array:
    """Invert, or refuse. The spectral radius of |M⁻¹||M| is the condition number in the best units (F. Bauer, 1963)."""
    try:
        inverse = np.linalg.inv(M)
        condition = np.abs(np.linalg.eigvals(np.abs(inverse) @ np.abs(M))).max(initial=1.0)
    except np.linalg.LinAlgError:
        raise _untrustworthy(form, "the powers of A leave the range or the precision of floating point") from None
    if condition > WORST_CONDITION:
        raise _untrustworthy(form, f"its condition number is {number(condition, 1)} even in the best units")
    return inverse


def _controller_pair(A: Array, B: Array, P: Array, Q: Array, indices: tuple[int, ...]) -> tuple[Array, Array]:
    """Write down the zeros and ones, and compute only the last row of each block."""
    lengths = np.array(indices, int)
    new_A, new_B = np.eye(len(A), k=1), np.zeros(B.shape)
    for k in np.flatnonzero(lengths):
        row = lengths[: k + 1].sum() - 1
        new_A[row] = _product(P[row] @ A, Q)
        # Only a later input with a shorter chain can enter this block too.
        new_B[row] = np.where((np.arange(len(lengths)) > k) & (lengths < lengths[k]), _product(P[row], B), 0.0)
        new_B[row, k] = 1.0
    return new_A, new_B


def _product(left: Array, right: Array) -> Array:
    """Multiply, with 0 where the terms cancel to within rounding."""
    product = left @ right
    return np.where(np.abs(product) <= ROUNDING * (np.abs(left) @ np.abs(right)), 0.0, product)


def _untrustworthy(form: str, reason: str) -> LinearSystemError:
    return LinearSystemError(
        f"The transformation to the {form} form is too ill-conditioned to trust: {reason}. "
        "Keep the present coordinates: `place` and `observer` need no companion form."
    )
