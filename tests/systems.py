"""Seeded random systems for the tests."""

import numpy as np

import lstheory as ls


def random_system(seed, n, m=1, p=1, dt=None, stable=True, feedthrough=False):
    """Return a dense system, minimal with probability one. Unless `stable`, at least one mode grows."""
    rng = np.random.default_rng(seed)
    A = rng.standard_normal((n, n))
    if n:
        values = np.linalg.eigvals(A)
        if dt is None:
            A += ((-0.5 if stable else 0.5) - values.real.max()) * np.eye(n)
        else:
            A *= (0.8 if stable else 1.2) / np.abs(values).max()
    B, C = rng.standard_normal((n, m)), rng.standard_normal((p, n))
    D = rng.standard_normal((p, m)) if feedthrough else np.zeros((p, m))
    return ls.StateSpace(A, B, C, D, dt)
