"""The speed at which a user's plant is usually run, and whether its units suit the weights Q = I and R = I."""

import numpy as np

import lstheory as ls
from lstheory.linalg.spectrum import settled_eigenvalues

from ..scales import round_number

FRICTION = 5
"""A mode is only friction if unit weights make the whole loop this many times faster than it."""

MOST_STATES = 60
"""With more, a trial design takes too long for a guess."""


def in_s_plane(poles: np.ndarray, dt: float | None) -> np.ndarray:
    """Return the poles in the s-plane whose modes pass through the samples of these."""
    return np.log(np.where(np.abs(poles) > 1e-9, poles, 1e-9) + 0j) / dt if dt else poles


def modes_of(G: ls.StateSpace) -> np.ndarray:
    """Return the plant's poles in the s-plane, with those of integrators exactly 0."""
    modes = in_s_plane(settled_eigenvalues(G.A, G.discrete), G.dt)
    return np.where(np.abs(modes) > 1e-7 * (1 / G.dt if G.dt else np.abs(modes).max()), modes, 0)


def natural_rate(G: ls.StateSpace) -> float:
    """Return a round speed near that of the slowest mode that is neither an integrator nor friction."""
    modes = modes_of(G)
    speeds, loop = np.abs(modes), 0.0
    if modes.real.max() >= 0 or np.any(modes.imag):  # in a chain of lags, the slowest is the dominant one
        designs = (_trial(G, Q) for Q in (np.eye(G.n_states), G.C.T @ G.C))
        loop = max((np.abs(in_s_plane(each.poles, G.dt)).min() for each in designs if each), default=0.0)
    counts = (speeds > loop / FRICTION) | (np.abs(modes.imag) > loop / FRICTION**3)  # a resonance is no friction
    rate = speeds[counts].min(initial=np.inf)
    if loop and (speeds[~counts].any() or not counts.any()):
        rate = min(rate, loop)
    elif not counts.any():
        rate = 0.1 / G.dt if G.dt else 1.0
    rate *= 0.6 if modes[counts].real.max(initial=0) > 0 else 1.5  # merely mirroring an unstable mode is brisk already
    return round_number(min(rate, 0.5 / G.dt) if G.dt else rate)


def unit_regulator(G: ls.StateSpace, rate: float) -> ls.StateFeedback | None:
    """Return the design for Q = I and R = I, unless it does next to nothing, or is far slower or faster than `rate`."""
    if not (design := _trial(G, np.eye(G.n_states))):
        return None
    before, after = modes_of(G), in_s_plane(design.poles, G.dt)
    decays = np.sort(-after.real)
    acts = (np.abs(decays - np.sort(-before.real)) > 0.05 * decays).any()
    in_scale = rate / 10 < decays[0] < 30 * rate and np.abs(after).max() < 30 * max(np.abs(before).max(), rate)
    return design if acts and in_scale else None


def _trial(G: ls.StateSpace, Q: np.ndarray) -> ls.StateFeedback | None:
    """Return the regulator for R = I, if there is one and it is clearly stable."""
    if G.n_states > MOST_STATES:
        return None
    try:
        design = ls.lqr(G, Q, np.eye(G.n_inputs))
    except ls.LinearSystemError:
        return None
    modes = in_s_plane(design.poles + 0j, G.dt)
    return design if modes.real.max() < -1e-7 * np.abs(modes).max() else None
