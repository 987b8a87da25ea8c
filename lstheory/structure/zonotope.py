"""The states that a discrete system reaches from the origin with bounded inputs."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..display import Result, Row, counted
from ..errors import LinearSystemError
from ..models.reading import SystemLike
from ..models.state_space import StateSpace
from ..tolerances import ROUNDING
from .gramians import reach_of
from .horizon import Horizon, Linear, as_horizon, as_linear


@dataclass(frozen=True, eq=False, repr=False)
class Zonotope(Result):
    """The states `generators` @ v with every |vᵢ| ≤ 1, where v stacks u(0), u(1), … in the order of time.

    `basis` is an orthonormal basis of the subspace that they span, which inputs of any size reach.
    """

    generators: Array
    basis: Array

    @property
    def dimension(self) -> int:
        """The dimension of the subspace."""
        return int(self.basis.shape[1])

    @property
    def vertices(self) -> Array:
        """The corners of a set in the plane, one in each row, anticlockwise."""
        if len(self.basis) != 2:
            raise LinearSystemError(
                f"Corners are listed for 2 states, and this system has {len(self.basis)}. Use `generators`."
            )
        if self.dimension < 2:
            end = self.basis @ np.abs(self.basis.T @ self.generators).sum(axis=1)
            return np.array([-end, end][: self.dimension + 1]) + 0.0
        sides = np.array([1, 1j]) @ self.generators[:, self.generators.any(axis=0)]
        sides = np.concatenate([sides, -sides]) + 0j  # a zero without a sign keeps the order the same
        sides = sides[np.argsort(np.angle(sides))]
        corners = 2 * sides.cumsum() - sides[: len(sides) // 2].sum()
        corners = corners[np.abs(np.angle(np.roll(sides, -1) / sides)) > ROUNDING]  # parallel sides are one side
        return np.column_stack([corners.real, corners.imag])

    def _heading(self) -> str:
        count = counted(self.generators.shape[1], "generator")
        return f"Reached with |u| ≤ 1: a set of dimension {self.dimension} of {len(self.basis)}, with {count}"

    def _rows(self) -> list[Row]:
        return [Row("generators", self.generators)]


def reachable_zonotope(sys: SystemLike, horizon: float, start: float = 0) -> Zonotope:
    """Return the set of x(K) = Σ A^(K-1-k) Bu(k) with every input within ±1, for a `horizon` of K·dt.

    >>> reachable_zonotope(StateSpace([[0, 1], [0, 0]], [0, 1], dt=1), 2).vertices
    array([[-1., -1.],
           [ 1., -1.],
           [ 1.,  1.],
           [-1.,  1.]])
    """
    G = as_linear(sys)
    if not G.discrete:
        raise LinearSystemError(
            "Bounded inputs reach a zonotope only in discrete time. Sample the system with `discretize`, or see "
            "`gramian` for the ellipsoid that bounded energy reaches."
        )
    span = as_horizon(horizon, start, G.dt)
    basis = reach_of(G, "reachability", span).basis
    return Zonotope(input_map(G, span), basis)


def input_map(G: Linear, span: Horizon) -> Array:
    """Return the matrix that takes u(0), u(1), …, stacked in the order of time, to the state at the end."""
    t = span.instants()[:-1]
    A, B = ([G.A] * len(t), [G.B] * len(t)) if isinstance(G, StateSpace) else G.matrices(t)[:2]
    Phi, columns = np.eye(G.n_states), []
    with np.errstate(over="ignore", invalid="ignore"):
        for k in reversed(range(len(t))):
            columns.append(Phi @ B[k])
            Phi = Phi @ A[k]
    matrix = np.hstack(columns[::-1])
    if not np.isfinite(matrix).all():
        raise LinearSystemError(f"An unstable mode outgrows floating point {span}. Take a shorter horizon.")
    return matrix
