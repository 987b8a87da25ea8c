"""Modal truncation: keep the slowest modes."""

import numpy as np
from scipy.linalg.lapack import dtrsen, dtrsyl

from ..arrays import Array, size_of
from ..checks import as_whole_number
from ..display import modes, the_modes_at
from ..errors import LinearSystemError
from ..linalg.graded_modes import by_time_scale, is_stiff
from ..linalg.scaling import scaled_system
from ..linalg.schur import real_schur
from ..linalg.spectrum import margins, unstable_modes
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..tolerances import SCATTER, SEPARATION, STABILITY_MARGIN
from .balanced import balanced_realization
from .reduced_model import ReducedModel


def modal_truncation(sys: SystemLike, order: int) -> ReducedModel:
    """Keep the `order` modes of lowest natural frequency, and before them any that are not stable.

    The H∞ error is at most `.error_bound`: the sum over the dropped modes of ‖CᵢBᵢ‖/|Re λᵢ|, or of
    ‖CᵢBᵢ‖/(1 - |λᵢ|) in discrete time. If those modes are defective they have no such residues, and
    the bound is twice the sum of their Hankel singular values.

    >>> modal_truncation(([[-1, 0], [0, -10]], [1, 1], [1, 1]), 1)
    Modal truncation to 1 state
      poles = -1
      error bound = 0.1
    """
    G = as_system(sys)
    r = as_whole_number(order, "order", 0, G.n_states)
    if r == G.n_states:
        return ReducedModel(G, 0.0, "modal")
    A, B, C = scaled_system(G.A, G.B, G.C)
    form, scale = real_schur(A), size_of(A)
    if not G.discrete and is_stiff(form.modes, scale):
        A, B, C, _ = by_time_scale(A, B, C)
        form = real_schur(A)
        if len(unstable_modes(G.A, G.discrete)) == (form.modes.real >= 0).sum():
            scale = 0.0  # the entries vouch for the modes that decay, however slowly
    T, Z, values = form.T, form.Z, form.modes
    ranking = _slowest_first(values, r, G.discrete, scale)
    coupling = np.zeros((r, len(A) - r))
    if r:
        T, Z, *_, failed = dtrsen(np.isin(np.arange(len(A)), ranking[:r]), T, Z, job="N")
        coupling, scale, _ = dtrsyl(T[:r, :r], T[r:, r:], -T[:r, r:], isgn=-1)
        if failed or size_of(coupling) > SEPARATION * scale:
            raise _split_repeated_mode(r, values[ranking[r]])
        coupling = coupling / scale
    B, C = Z.T @ B, C @ Z
    kept = StateSpace(T[:r, :r], B[:r] - coupling @ B[r:], C[:, :r], G.D, G.dt)
    dropped = StateSpace(T[r:, r:], B[r:], C[:, :r] @ coupling + C[:, r:], None, G.dt)
    return ReducedModel(kept, _gain_bound(dropped), "modal")


def _slowest_first(values: Array, order: int, discrete: bool, scale: float) -> Array:
    """Rank the modes, and refuse an order that drops an unstable one or half of a pair."""
    with np.errstate(divide="ignore"):
        speed = np.abs(np.log(values) if discrete else values)
    stable = margins(values, discrete) > STABILITY_MARGIN * scale
    ranking = np.lexsort((speed, stable))  # a stable sort, so a pair stays adjacent
    if order < (~stable).sum():
        raise LinearSystemError(
            f"Order {order} is too low: {the_modes_at(values[~stable])} not stable, and dropping such a mode "
            f"makes the error infinite. Keep at least {(~stable).sum()}."
        )
    first_dropped = values[ranking[order]]
    if first_dropped.imag < 0:
        if -first_dropped.imag <= SCATTER * abs(first_dropped):
            raise _split_repeated_mode(order, first_dropped.real)
        raise LinearSystemError(
            f"Order {order} would split the complex pair {modes(values[ranking[order - 1 : order + 1]], 4)}, "
            f"and half a pair is not a real system. Choose order {order - 1} or {order + 1}."
        )
    return ranking


def _split_repeated_mode(order: int, mode: complex) -> LinearSystemError:
    copies = [mode.real] if abs(mode.imag) <= SCATTER * abs(mode) else [mode, mode.conjugate()]
    return LinearSystemError(
        f"Order {order} would split the repeated mode at {modes(np.array(copies), 4)}, "
        "whose states cannot be decoupled. Choose an order that keeps or drops all of it."
    )


def _gain_bound(G: StateSpace) -> float:
    values, V = np.linalg.eig(G.A)
    if np.linalg.cond(V) > SEPARATION:
        return balanced_realization(G).truncate(0).error_bound
    residues = np.linalg.norm(G.C @ V, axis=0) * np.linalg.norm(np.linalg.solve(V, G.B), axis=1)
    return float((residues / margins(values, G.discrete)).sum())
