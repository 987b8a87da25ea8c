"""Stabilizing state feedback from a linear matrix inequality."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, symmetric_part, unit_columns
from ..checks import as_matrix, is_definite
from ..display import Row, modes, number, the_modes_at
from ..errors import LinearSystemError
from ..feedback.state_feedback import StateFeedback
from ..linalg.riccati import solve_riccati
from ..linalg.scaling import state_scaling
from ..linalg.spectrum import balanced_size, eigenvalues, in_order, margins
from ..linalg.staircase import staircase
from ..models.reading import SystemLike, as_system
from ..tolerances import RESIDUAL, rank_tolerance
from .lmi_program import TraceProgram

SLACK = 1e-5
"""The share by which an answer may miss the two inequalities, whose right sides are I and -I."""

SHOWN_DIGITS = 4
"""The trace is flat at its minimum, so the solver finds X to fewer digits than its trace."""

REFINEMENTS = 3
"""How often the program is posed again, in better coordinates, before giving up."""


@dataclass(frozen=True, eq=False, repr=False)
class LMIFeedback(StateFeedback):
    """The law u = Fx with F = YX⁻¹. For `P` = X⁻¹, √(xᵀPx) falls at least as fast as exp(-decay_rate · t)."""

    X: Array
    Y: Array
    P: Array
    decay_rate: float

    def _heading(self) -> str:
        return f"State feedback u = Fx from an LMI, for the decay rate {number(self.decay_rate)}"

    def _rows(self) -> list[Row]:
        root = np.sqrt(self.P.diagonal())
        gains = np.abs(self.F / root).max(axis=1, initial=0.0)
        real = _rounded(self.poles.real, np.array(float(self.plant.discrete)))
        return [
            Row("F", _rounded(self.F, np.outer(gains, root))),
            Row("P", _rounded(self.P, np.outer(root, root))),
            Row("trace X", float(np.trace(self.X))),
            Row(
                "poles",
                modes(in_order(real + 1j * _rounded(self.poles.imag, np.abs(self.poles) + self.plant.discrete))),
            ),
        ]


def lmi_stabilize(sys: SystemLike, decay_rate: float = 0) -> LMIFeedback:
    """Minimize trace X over X ⪰ I and Y with XAᵀ + AX + BY + YᵀBᵀ + 2αX ⪯ -I, and return F = YX⁻¹.

    Every pole then has Re s < -α, for the `decay_rate` α. In discrete time every pole has |z| < ρ = exp(-α dt), from
    [ρ²X - I, AX + BY; (AX + BY)ᵀ, X] ⪰ 0.

    Many Y suit the best X. In continuous time this one cancels the coupling between the directions that B drives and
    the rest, and on the former adds the least that will do. In discrete time it is the centre of those that suit.
    The identities in the inequality make the answer depend on the units of the states and of time.

    >>> lmi_stabilize((1, 1), decay_rate=2).F.round(5)
    array([[-3.5]])
    """
    return StabilizingLMI(sys).design(decay_rate)


class StabilizingLMI:
    """The inequality of `lmi_stabilize` for one plant, set up once to be solved for many decay rates."""

    def __init__(self, sys: SystemLike) -> None:
        self.plant = G = as_system(sys)
        self._lost_modes, self._size = staircase(G.A, G.B).lost_modes, balanced_size(G.A)
        columns, units = unit_columns(G.B)
        U, sigma, Vt = np.linalg.svd(columns)
        rank = int((sigma > rank_tolerance(G.n_states) * sigma.max(initial=0.0)).sum())
        self._driven, self._undriven = U[:, :rank], U[:, rank:]
        self._left_inverse = (Vt[:rank].T / sigma[:rank]) @ self._driven.T / units[:, None]

    def design(self, decay_rate: float) -> LMIFeedback:
        """Return the checked feedback for this decay rate."""
        G, alpha = self.plant, as_matrix(decay_rate, "decay_rate", 1, 1).item()
        if alpha < 0:
            raise LinearSystemError(f"decay_rate must be 0 or more, but it is {number(alpha)}. Poles lie left of -α.")
        if not G.n_states:
            return LMIFeedback(G, np.zeros(0, complex), G.B.T, G.A, G.B.T, G.A, alpha)
        self._refuse_slow_modes(alpha)
        shift = 2 * alpha if G.dt is None else math.exp(-2 * alpha * G.dt)
        for X in self._candidates(shift):
            F = self._gain(X, shift)
            loop = G.A + G.B @ F
            change = loop @ X @ loop.T - shift * X if G.discrete else 2 * loop @ X + shift * X
            floor = (1 - SLACK) * np.eye(len(X))
            if is_definite(X - floor) and is_definite(-symmetric_part(change) - floor):
                return LMIFeedback(G, eigenvalues(loop), F, X, F @ X, symmetric_part(np.linalg.inv(X)), alpha)
        raise LinearSystemError(
            f"The LMI has a solution for the decay rate {number(alpha)}, but the solver found none that passes the "
            "check: X is too ill-conditioned. Ask for a slower decay, choose units in which the entries of A are "
            "of like size and near 1, or use `lqr`."
        )

    def _refuse_slow_modes(self, alpha: float) -> None:
        G = self.plant
        needed = alpha if G.dt is None else -math.expm1(-alpha * G.dt)
        inside = margins(self._lost_modes, G.discrete)
        slow = inside <= needed + rank_tolerance(G.n_states) * self._size
        if not slow.any():
            return
        least = inside.min()
        if least <= rank_tolerance(G.n_states) * self._size:
            advice = "So (A, B) is not stabilizable. See `controllability(sys)`."
        else:
            best = least if G.dt is None else -math.log1p(-least) / G.dt if least < 1 else math.inf
            advice = f"Ask for a decay rate below {number(min(best, alpha))}."
        raise LinearSystemError(
            f"The LMI is infeasible for the decay rate {number(alpha)}: {the_modes_at(self._lost_modes[slow])} "
            f"uncontrollable, and no feedback can make that motion decay faster. {advice}"
        )

    @cached_property
    def _program(self) -> TraceProgram:
        G = self.plant
        return TraceProgram(G.A, self._undriven, G.discrete, np.eye(G.n_states), 1.0)

    def _candidates(self, shift: float) -> Iterator[Array]:
        """Yield the solver's X, and then those that it finds in coordinates in which the last was I."""
        G, X = self.plant, self._program.solve(shift)
        for _ in range(REFINEMENTS):
            if X is not None and is_definite(X):
                yield self._feasible(X, shift, SLACK)
            elif (X := self._rough_solution(shift)) is None:
                return
            size = 1.0 if G.discrete else self._size + shift or 1.0
            X = TraceProgram(G.A, self._undriven, G.discrete, np.linalg.cholesky(X), size).solve(shift)
        if X is not None:
            yield self._feasible(X, shift, SLACK)

    def _feasible(self, X: Array, shift: float, most: float) -> Array:
        """Enlarge X, by the share `most` at most, until it meets the inequalities that the solver left just short."""
        A, N, discrete = self.plant.A, self._undriven, self.plant.discrete
        change = A @ X @ A.T - shift * X if discrete else A @ X + X @ A.T + shift * X
        least = min(np.linalg.eigvalsh(M).min(initial=1.0) for M in (X * shift if discrete else X, -N.T @ change @ N))
        return X / max(least, 1 / (1 + most)) if least > 0 else X

    def _rough_solution(self, shift: float) -> Array | None:
        """Return an X that is feasible but not the least: the inverse of a regulator's Riccati solution."""
        G, n = self.plant, self.plant.n_states
        units = state_scaling(G.A, G.B)
        B = unit_columns(G.B / units[:, None])[0] * units[:, None]
        if G.discrete and not shift:
            return None
        A, speed = (G.A / math.sqrt(shift), 1.0) if G.discrete else (G.A + shift / 2 * np.eye(n), self._size + shift)
        try:
            P = solve_riccati(A / (speed or 1.0), B, np.diag(units**-2.0), np.eye(G.n_inputs), discrete=G.discrete)
        except LinearSystemError:
            return None
        return self._feasible(symmetric_part(np.linalg.inv(P)), shift, 1e100) if is_definite(P) else None

    def _gain(self, X: Array, shift: float) -> Array:
        A, U, N, identity = self.plant.A, self._driven, self._undriven, np.eye(len(X))
        if self.plant.discrete:
            # With E = ρ²X - I, the loop EN(NᵀEN)⁺NᵀA is the centre of those with (A + BF)X(A + BF)ᵀ ⪯ E.
            E = shift * X - identity
            share = np.linalg.solve(N.T @ (E + RESIDUAL * identity) @ N, N.T @ A)
            return self._left_inverse @ (E @ N @ share - A)
        M = A @ X + X @ A.T + shift * X + identity
        values, vectors = np.linalg.eigh(U.T @ M @ U)
        excess = U @ (vectors * np.maximum(values, 0)) @ vectors.T @ U.T
        return -np.linalg.solve(X, (self._left_inverse @ (M @ N @ N.T + excess / 2)).T).T


def _rounded(M: Array, beside: Array) -> Array:
    """Keep the digits that the solver determines, and show as 0 what is its error `beside` the size of each entry."""
    kept = np.where(np.abs(M) > SLACK * beside, M, 0.0)
    return np.reshape([float(number(entry, SHOWN_DIGITS)) for entry in kept.flat], M.shape)
