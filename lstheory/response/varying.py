"""The motion of a time-varying system."""

import numpy as np

from ..arrays import Array
from ..limits import require_samples
from ..linalg.flow import linear_flow
from ..models.time_varying import TimeVaryingSystem
from .signals import signal_count


def varying_motion(G: TimeVaryingSystem, t: Array, u: Array, x0: Array, hold: bool) -> tuple[Array, Array]:
    """Return x and y at the instants t, for checked input."""
    require_samples(len(t), signal_count(G) ** 2, "The time-varying system")
    A, B, C, D = G.matrices(t)
    n, steps = G.n_states, np.diff(t)[:, None]
    slopes = np.zeros_like(u[1:]) if hold else np.diff(u, axis=0) / steps

    def with_input(k: int, times: Array) -> Array:
        """Return the matrix that moves [x; 1]."""
        now, joint = G.matrices(times), np.zeros((len(times), n + 1, n + 1))
        joint[:, :n, :n] = now.A
        joint[:, :n, n] = _applied(now.B, u[k] + (times - t[k])[:, None] * slopes[k])
        return joint

    with np.errstate(over="ignore", invalid="ignore"):
        if G.discrete:
            x, drive = np.tile(x0, (len(t), 1)), _applied(B, u)
            for k in range(len(steps)):
                x[k + 1] = A[k] @ x[k] + drive[k]
        else:
            x = linear_flow(with_input, t, np.append(x0, 1.0)[:, None])[:, :n, 0]
        return x, _applied(C, x) + _applied(D, u)


def _applied(matrices: Array, vectors: Array) -> Array:
    return np.einsum("kij,kj->ki", matrices, vectors)
