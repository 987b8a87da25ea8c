"""The standard forms of an uncontrollable or unobservable system, and the Kalman decomposition."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Array, frozen, size_of, unit_columns
from ..display import Result, Row, counted, modes, number
from ..errors import LinearSystemError
from ..linalg.distinct import gathered_eigenvalues
from ..linalg.echelon import completing_axes, echelon_basis
from ..linalg.graded_modes import exact_eigenvalues, graded_modes
from ..linalg.hidden import controllable_subspace, minimal_part, unobservable_subspace
from ..linalg.scaling import rescaled, state_scaling
from ..linalg.spectrum import in_order, pairing
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..tolerances import POLE_CLUSTER, RESIDUAL, ROUNDING

KALMAN_BLOCKS = ("controllable and observable", "controllable only", "observable only", "neither")


@dataclass(frozen=True, eq=False, repr=False)
class _BlockForm(Result):
    system: StateSpace
    transform: Array
    sizes: tuple[int, ...]
    modes: tuple[Array, ...]

    def _block_rows(self, names: tuple[str, ...]) -> list[Row]:
        G = self.system
        listed = [Row(f"modes, {name}", modes(values)) for name, values in zip(names, self.modes, strict=True)]
        return [*listed, Row("A", G.A), Row("B", G.B), Row("C", G.C), Row("Q", self.transform)]


@dataclass(frozen=True, eq=False, repr=False)
class StandardForm(_BlockForm):
    """The `system` in x̂, where x = Qx̂ and Q is `transform`. `sizes` and `modes` list the `kind` part, then the rest."""

    kind: str

    def _heading(self) -> str:
        return f"Standard form: {counted(self.sizes[0], f'{self.kind} state')} and {self.sizes[1]} un{self.kind}"

    def _rows(self) -> list[Row]:
        return self._block_rows((self.kind, f"un{self.kind}"))


@dataclass(frozen=True, eq=False, repr=False)
class KalmanDecomposition(_BlockForm):
    """The `system` in x̂, where x = Qx̂ and Q is `transform`.

    `sizes` and `modes` list the blocks: controllable and observable, controllable only, observable only, neither.
    """

    @property
    def minimal(self) -> StateSpace:
        """The first block, (Â₁₁, B̂₁, Ĉ₁, D), which has the whole transfer matrix."""
        G, r = self.system, self.sizes[0]
        return StateSpace(G.A[:r, :r], G.B[:r], G.C[:, :r], G.D, G.dt)

    def _heading(self) -> str:
        return f"Kalman decomposition with blocks of size {', '.join(map(str, self.sizes))}"

    def _rows(self) -> list[Row]:
        return self._block_rows(KALMAN_BLOCKS)


def standard_form(sys: SystemLike, kind: str = "controllable") -> StandardForm:
    """Split off the states that the input cannot reach, or with `kind="observable"` that the output cannot see.

    With x = Qx̂, the first gives Â = Q⁻¹AQ = [A₁ A₁₂; 0 A₂] and B̂ = [B₁; 0], with (A₁, B₁) controllable. The second
    gives Â = [A₁ 0; A₂₁ A₂] and Ĉ = [C₁ 0], with (A₁, C₁) observable. The columns of Q are an echelon basis of the
    controllable or the unobservable subspace, and coordinate axes.

    >>> form = standard_form(([[-1, 0], [0, -1]], [1, 1]))
    >>> form.sizes, form.transform.round(12).tolist()
    ((1, 1), [[1.0, 0.0], [1.0, 1.0]])
    """
    if not isinstance(kind, str) or kind not in ("controllable", "observable"):
        raise LinearSystemError(f'There is no standard form of kind {kind!r}. Choose "controllable" or "observable".')
    G = as_system(sys)
    if kind == "controllable":
        units = state_scaling(G.A, G.B)
        reached = echelon_basis(controllable_subspace(G.A, G.B, units))
        parts = _in_blocks(G, units, [reached, completing_axes(reached[0])], [True, False], [True, True])
    else:
        units = 1 / state_scaling(G.A.T, G.C.T)
        unseen = echelon_basis(unobservable_subspace(G.A, G.C, units))
        parts = _in_blocks(G, units, [completing_axes(unseen[0]), unseen], [True, True], [True, False])
    return StandardForm(*parts, kind)


def kalman_decomposition(sys: SystemLike) -> KalmanDecomposition:
    """Sort the states into four blocks: controllable and observable, controllable only, observable only, neither.

    With x = Qx̂, Â = Q⁻¹AQ = [A₁₁ 0 A₁₃ 0; A₂₁ A₂₂ A₂₃ A₂₄; 0 0 A₃₃ 0; 0 0 A₄₃ A₄₄], B̂ = [B₁; B₂; 0; 0] and
    Ĉ = [C₁ 0 C₃ 0]. Blocks 1 and 2 of Q span the controllable subspace, and blocks 2 and 4 the unobservable one.
    These may meet at any angle, so in general no orthogonal Q will do.

    >>> kalman_decomposition(([[-1, 0], [0, 2]], [1, 1], [1, 0])).sizes
    (1, 1, 0, 0)
    """
    G = as_system(sys)
    units = state_scaling(G.A, G.B, G.C)
    R, N = controllable_subspace(G.A, G.B, units), unobservable_subspace(G.A, G.C, units)
    order = len(minimal_part(G.A, G.B, G.C, G.D)[0])
    if not 0 <= R.shape[1] - order <= N.shape[1] or order + N.shape[1] > G.n_states:
        raise _in_doubt()
    # The directions of R that stand out of N come first, and those that lie in it last.
    shared = echelon_basis(R @ np.linalg.svd(R - N @ (N.T @ R))[2][order:].T)
    try:
        first, last = echelon_basis(R, shared[1]), echelon_basis(N, shared[1])
        bases = [first, shared, completing_axes(np.hstack([first[0], shared[0], last[0]])), last]
        return KalmanDecomposition(*_in_blocks(G, units, bases, [True, True, False, False], [True, False, True, False]))
    except np.linalg.LinAlgError:
        raise _in_doubt() from None


def _in_blocks(
    G: StateSpace, units: Array, bases: list[tuple[Array, list[int]]], reached: list[bool], seen: list[bool]
) -> tuple[StateSpace, Array, tuple[int, ...], tuple[Array, ...]]:
    """Change to the `bases`, given with their pivots. No reached block drives an unreached one, nor unseen a seen."""
    sizes = tuple(len(pivots) for _, pivots in bases)
    Q, is_reached, is_seen = np.hstack([V for V, _ in bases]), np.repeat(reached, sizes), np.repeat(seen, sizes)
    A, B, C, inverse = rescaled(G.A, units), G.B / units[:, None], G.C * units, np.linalg.inv(Q)
    scale, zero = size_of(A), np.outer(~is_reached, is_reached) | np.outer(is_seen, ~is_seen)
    A = _product(inverse, A, Q, zero, scale)
    B = _product(inverse, B, np.eye(G.n_inputs), ~is_reached[:, None], unit_columns(B)[1])
    C = _product(np.eye(G.n_outputs), C, Q, ~is_seen, unit_columns(C.T)[1][:, None])
    ends = np.cumsum([0, *sizes])
    found = tuple(map(frozen, _modes_of([A[i:j, i:j] for i, j in pairwise(ends)], G.A, scale)))
    # Each new state takes the unit of its pivot, so that Q keeps its ones.
    new = 1 / units[[row for _, pivots in bases for row in pivots]]
    system = StateSpace(rescaled(A, new), B / new[:, None], C * new, G.D, G.dt)
    return system, units[:, None] * Q * new, sizes, found


def _modes_of(parts: list[Array], whole: Array, scale: float) -> list[Array]:
    """Return the modes of the diagonal blocks. If the `whole` determines slow ones, the blocks must have kept them."""
    found = [gathered_eigenvalues(part, scale) for part in parts]
    if not (graded := graded_modes(whole, np.concatenate(found))):
        return found
    values, errors = graded
    computed = np.concatenate([exact_eigenvalues(part) for part in parts])
    order = pairing(computed, values)
    slowest = np.abs(values[values != 0]).min(initial=scale)
    sizes = np.where(values == 0, slowest, np.abs(values))
    if (np.abs(computed - values[order]) > (POLE_CLUSTER * sizes + errors)[order]).any():
        raise LinearSystemError(
            f"Floating point cannot sort the states into blocks: a mode of size {number(slowest)} is so much slower "
            "than the others that rounding in the new coordinates would lose it. `controllability(sys)` and "
            "`observability(sys)` list the lost modes without them."
        )
    return [in_order(each) for each in np.split(values[order], np.cumsum([len(part) for part in parts])[:-1])]


def _product(left: Array, M: Array, right: Array, zero: Array, scale: float | Array) -> Array:
    """Multiply, check that the entries which are `zero` in theory are small beside `scale`, and clear them."""
    product = left @ M @ right
    if not (np.abs(product) * zero <= RESIDUAL * scale).all():
        raise _in_doubt()
    cancelled = np.abs(product) <= ROUNDING * (np.abs(left) @ np.abs(M) @ np.abs(right))
    return np.where(zero | cancelled, 0.0, product)


def _in_doubt() -> LinearSystemError:
    return LinearSystemError(
        "Floating point cannot sort the states into blocks: a mode is so weakly reached or seen that the ranks found "
        "for controllability, observability and the minimal order do not fit together. See the margins of "
        "`pbh_test(sys)`, and give the states units in which the entries of B and C are of like size."
    )
