"""The state and the output of a time-invariant system, and whether rounding has taken them over."""

import numpy as np

from ..arrays import Array
from ..display import number
from ..errors import LinearSystemError
from ..linalg.scaling import balancing
from ..linalg.spectrum import settled_eigenvalues
from ..models.state_space import StateSpace
from ..tolerances import EPS
from .signals import even_step
from .stepping import EvenSteps
from .uneven import UnevenSteps

DRIFT = 1e-6
"""The estimated error, beside the response so far, past which a simulation is refused."""

HARMLESS_GROWTH = 1e6
"""A transition matrix below this size cannot raise rounding errors to the `DRIFT`."""


def linear_motion(
    G: StateSpace, t: Array, u: Array, x0: Array, hold: bool, kicks: Array | None = None
) -> tuple[Array, Array]:
    """Return x and y at the instants t, for checked input. They are not finite where they overflow."""
    with np.errstate(over="ignore", invalid="ignore"):
        sources = (x0 != 0) | G.B[:, u.any(axis=0)].any(axis=1) | (kicks is not None and kicks.any(axis=0))
        moving = _reached(G.A, sources)
        if moving.all():
            return _motion(G, t, u, x0, hold, kicks)
        # A state that nothing leads to stays at exactly 0, however unstable it is.
        part = StateSpace(G.A[np.ix_(moving, moving)], G.B[moving], G.C[:, moving], G.D, G.dt)
        x = np.zeros((len(t), G.n_states))
        x[:, moving], y = _motion(part, t, u, x0[moving], hold, None if kicks is None else kicks[:, moving])
        return x, y


def _reached(A: Array, sources: Array) -> Array:
    reached, new = sources.copy(), sources
    while new.any() and not reached.all():
        new = A[:, new].any(axis=1) & ~reached
        reached |= new
    return reached


def _motion(G: StateSpace, t: Array, u: Array, x0: Array, hold: bool, kicks: Array | None) -> tuple[Array, Array]:
    h = G.dt or even_step(t)
    steps = UnevenSteps(G.A, G.B, t) if h is None else EvenSteps(G.A, G.B, None if G.discrete else h)
    x = np.empty((len(t), G.n_states))
    x[0] = x0
    growth = steps.respond(x, u[:-1], np.zeros_like(u[1:]) if hold else u[1:] - u[:-1], kicks)
    y = x @ G.C.T + u @ G.D.T
    if not growth <= HARMLESS_GROWTH:
        _require_no_drift(G, t, x, y, steps)
    return x, y


def _require_no_drift(G: StateSpace, t: Array, x: Array, y: Array, steps: EvenSteps | UnevenSteps) -> None:
    """Rounding excites every mode, and shows it in every output. Simulate errors of that size, and compare."""
    values = settled_eigenvalues(G.A, G.discrete)
    rate = values.real.max() if G.dt is None else np.log(max(np.abs(values).max(), 1.0)) / G.dt
    if rate * (t[-1] - t[0]) <= 1:
        return
    sizes, units = np.abs(x), balancing(G.A)
    errors = sizes * (EPS * np.cos(np.arange(G.n_states) ** 2))  # a direction that no mode is blind to
    steps.run(errors)
    errors = np.abs(errors)
    # An output may rightly be 0, so it is also measured against what the states would give without their growth.
    calm = (sizes * np.exp(-rate * (t - t[0]))[:, None]) @ np.abs(G.C.T)
    for error, size, cause in (
        ((errors / units).max(axis=1)[:, None], (sizes / units).max(axis=1)[:, None], "is not excited"),
        ((errors + EPS * sizes) @ np.abs(G.C.T), np.maximum(np.abs(y), calm), "does not show in the output"),
    ):
        lost = ((error > DRIFT * np.maximum.accumulate(size)) & np.isfinite(error)).any(axis=1)
        if lost.any():
            raise LinearSystemError(
                f"Rounding error would take over the response from about t = {number(t[lost.argmax()], 2)}: it "
                f"grows with an unstable mode that {cause}, or hardly. Take a shorter time, or, if that mode is "
                "hidden, remove it with `minimal_realization`."
            )
