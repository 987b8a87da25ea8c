"""The four Gramians. Each is the reachability Gramian of the system, of its dual, or of one of them run backwards."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..arrays import Array, without_noise
from ..display import Result, Row, the_modes_at
from ..errors import LinearSystemError
from ..linalg.lyapunov import gramian_root
from ..linalg.scaling import balancing, rescaled
from ..linalg.spectrum import unstable_modes
from ..models.reading import SystemLike
from ..models.state_space import StateSpace
from ..models.time_varying import TimeVaryingSystem
from ..response.finite_gramian import finite_gramian_root, summed_gramian_root
from .horizon import Horizon, Linear, as_horizon, as_linear
from .reach import Reach, complement, reached_basis, signed
from .varying_gramian import integrated_reach, nullities, summed_reach, with_true_zeros


class _Kind(NamedTuple):
    dual: bool
    backwards: bool
    adjective: str
    twin: str


KINDS = {
    "reachability": _Kind(False, False, "reachable", "controllability"),
    "controllability": _Kind(False, True, "controllable", "reachability"),
    "observability": _Kind(True, False, "observable", "constructibility"),
    "constructibility": _Kind(True, True, "constructible", "observability"),
}


@dataclass(frozen=True, eq=False, repr=False)
class Gramian(Result):
    """True if `W` has full `rank`. The `eigenvalues` descend, and `directions` holds their eigenvectors as columns.

    The first `rank` directions span the range of W, and the others its kernel.
    """

    kind: str
    W: Array
    rank: int
    eigenvalues: Array
    directions: Array

    def __bool__(self) -> bool:
        return self.rank == len(self.W)

    def _heading(self) -> str:
        verdict = f"{'' if self else 'not '}{KINDS[self.kind].adjective} over this horizon"
        faint = np.count_nonzero(without_noise(self.eigenvalues)) < self.rank
        note = ". An eigenvalue that is tiny beside the largest shows as 0" if faint else ""
        return f"{self.kind.capitalize()} Gramian of rank {self.rank} of {len(self.W)}: {verdict}{note}"

    def _rows(self) -> list[Row]:
        return [Row("W", self.W), Row("eigenvalues", self.eigenvalues)]


def gramian(sys: SystemLike, kind: str, horizon: float | None = None, start: float = 0) -> Gramian:
    """Return W = ∫ M(τ)M(τ)ᵀ dτ from t₀ = `start` to t₁ = `start + horizon`, where for each `kind` M is

        "reachability"   Φ(t₁; τ)B(τ)        "controllability"   Φ(t₀; τ)B(τ)
        "observability"  Φ(τ; t₀)ᵀC(τ)ᵀ      "constructibility"  Φ(τ; t₁)ᵀC(τ)ᵀ

    In discrete time it is a sum over the samples from t₀ up to but not including t₁, B(k) acts from step k + 1,
    and `horizon` is a multiple of dt. The two on the right run time backwards, so there they need an invertible A.

    Without a horizon it is infinite, which needs a time-invariant system whose modes decay as time runs in M.
    What MATLAB and many books call the controllability Gramian is the one for "reachability" here.

    The rank of a time-invariant system comes from its staircase form. That of a time-varying one is numerical:
    it leaves out a direction in which W stays below about 1e-12 of the terms that form it.

    >>> gramian(([[0, 1], [0, 0]], [0, 1]), "reachability", 3)
    Reachability Gramian of rank 2 of 2: reachable over this horizon
      W = [  9  4.5]
          [4.5    3]
      eigenvalues = [11.4083  0.591673]
    """
    G = as_linear(sys)
    if not isinstance(kind, str) or kind not in KINDS:
        raise LinearSystemError(f"kind must be one of {', '.join(map(repr, KINDS))}, but it is {kind!r}.")
    basis, root = reach_of(G, kind, None if horizon is None else as_horizon(horizon, start, G.dt))
    vectors, sizes, _ = np.linalg.svd(root)
    eigenvalues = np.concatenate([sizes**2, np.zeros(G.n_states - len(sizes))])
    directions, full = np.hstack([signed(basis @ vectors), complement(basis)]), basis @ root
    return Gramian(kind, full @ full.T, len(sizes), eigenvalues, directions)


def reach_of(G: Linear, kind: str, span: Horizon | None) -> Reach:
    """Return a Gramian's range and root, for checked input."""
    with np.errstate(over="ignore", invalid="ignore"):
        reach = _invariant(G, kind, span) if isinstance(G, StateSpace) else _varying(G, kind, span)
        if np.isfinite(np.square(reach.root).sum()):
            return reach
    advice = "Take a shorter horizon"
    if KINDS[kind].backwards:
        advice = f'It runs time backwards, so a mode that decays grows in it. {advice}, or use "{KINDS[kind].twin}"'
    raise LinearSystemError(f"The {kind} Gramian outgrows floating point. {advice}.")


def _invariant(G: StateSpace, kind: str, span: Horizon | None) -> Reach:
    A, B = (G.A.T, G.C.T) if KINDS[kind].dual else (G.A, G.B)
    # Leaving out what is not reached keeps rounding from waking an unstable mode there.
    part = reached_basis(A, B)
    if KINDS[kind].backwards:
        A = _inverses(A[None], kind)[0] if G.discrete else -A
        B = A @ B if G.discrete else B
    if span is None:
        _require_decay(A, G.discrete, kind)
    A, B = part.T @ A @ part, part.T @ B
    if span is None:
        d = balancing(A)
        return Reach(part, d[:, None] * gramian_root(rescaled(A, d), B / d[:, None], G.discrete))
    if span.steps is None:
        return Reach(part, finite_gramian_root(A, B, span.length))
    root = summed_gramian_root(A, B, span.steps)
    if span.steps >= len(A):
        return Reach(part, root)
    early = reached_basis(A, B, span.steps)
    return Reach(part @ early, np.transpose(np.linalg.qr(root.T @ early, mode="r")))


def _varying(G: TimeVaryingSystem, kind: str, span: Horizon | None) -> Reach:
    if span is None:
        raise LinearSystemError("The Gramian of a time-varying system needs a finite `horizon`, and a `start`.")
    dual, backwards = KINDS[kind].dual, KINDS[kind].backwards
    order = 1 if dual == backwards else -1

    def pair(t: Array) -> tuple[Array, Array]:
        A, B, C, _ = G.matrices(t)
        return (A.swapaxes(1, 2) * (1 if G.discrete else -1), C.swapaxes(1, 2)) if dual else (A, B)

    if not G.discrete:
        return integrated_reach(pair, *(span.start, span.end)[::order])
    A, B = map(with_true_zeros, pair(span.instants()[:-1]))
    if backwards:
        A = _inverses(A, kind)
        B = A @ B
    return summed_reach(A[::order], B[::order])


def _inverses(A: Array, kind: str) -> Array:
    if nullities(A).any():
        instead = (
            "`final_state` finds the present state from past outputs"
            if KINDS[kind].dual
            else "`steer` with the origin as its target tells if a state can be brought there"
        )
        raise LinearSystemError(
            f"The {kind} Gramian runs time backwards, which a discrete system cannot do where A is singular, as it is "
            f'here. The system may still be {KINDS[kind].adjective}: {instead}. Or use "{KINDS[kind].twin}".'
        )
    return np.linalg.inv(A)


def _require_decay(A: Array, discrete: bool, kind: str) -> None:
    """Refuse an infinite horizon unless A, which is already reversed for a Gramian that runs backwards, is stable."""
    lasting = unstable_modes(A, discrete)
    if lasting.size and KINDS[kind].backwards:
        raise LinearSystemError(
            f"The {kind} Gramian runs time backwards, so an infinite horizon needs every mode to grow, but "
            f"{the_modes_at(1 / lasting if discrete else -lasting)} not growing. Give a `horizon`, or for a stable "
            f'system use "{KINDS[kind].twin}", which solves the usual Lyapunov equation.'
        )
    if lasting.size:
        raise LinearSystemError(
            f"An infinite horizon needs an asymptotically stable system, but {the_modes_at(lasting)} not decaying. "
            "Give a finite `horizon`."
        )
