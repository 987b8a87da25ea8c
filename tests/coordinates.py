"""Changes of coordinates that hide a system's structure from the engine."""

import numpy as np

import lstheory as ls


def transformed(G, T):
    """Return G in the coordinates x = Tz."""
    return ls.StateSpace(np.linalg.solve(T, G.A @ T), np.linalg.solve(T, G.B), G.C @ T, G.D, G.dt)


def rotated(G, seed):
    """Return G in random orthogonal coordinates."""
    return transformed(G, np.linalg.qr(np.random.default_rng(seed).standard_normal(G.A.shape))[0])


def badly_scaled(G):
    """Return G with state units that span twelve decades."""
    return transformed(G, np.diag(np.logspace(-6, 6, G.n_states)))


def with_uncontrollable(G, block, seed):
    """Add states with the dynamics `block`, which act on G but are out of the input's reach, and rotate."""
    rng, k = np.random.default_rng(seed), len(block)
    A = np.block([[G.A, rng.standard_normal((G.n_states, k))], [np.zeros((k, G.n_states)), np.array(block)]])
    B, C = np.vstack([G.B, np.zeros((k, G.n_inputs))]), np.hstack([G.C, rng.standard_normal((G.n_outputs, k))])
    return rotated(ls.StateSpace(A, B, C, G.D, G.dt), seed)
