"""Oracles for the panels of steering and of reconstructing the state."""

import numpy as np
from numpy.testing import assert_allclose


def reachable_set(result, T, x1, angle, x2):
    # e^(At)B = p + q e^(-t), along the two eigenvectors.
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    modes = np.array([[c + s, -s], [0, s]])
    W = modes @ [[T, 1 - np.exp(-T)], [1 - np.exp(-T), (1 - np.exp(-2 * T)) / 2]] @ modes.T
    assert_allclose(result.gramian.W, W, atol=1e-12)
    assert result.gramian.rank == (1 if angle % 180 in (0, 135) else 2)
    eta = np.linalg.pinv(W, 1e-13) @ [x1, x2]
    assert (result.plan is not None) == np.allclose(W @ eta, [x1, x2])
    if (plan := result.plan) is not None:
        u = eta @ modes @ [np.ones_like(plan.t), np.exp(plan.t - T)]
        assert_allclose(plan.u[:, 0], u, atol=1e-8 * np.abs(u).max())
        assert_allclose(plan.energy, eta @ [x1, x2], rtol=1e-8)
        assert_allclose(plan.x[-1], [x1, x2], atol=1e-8)
    return True


def discrete_steering(result, steps, p1, system, p2):
    if system == "neither" and p2 and steps >= 30:  # the way home misses by p₂/2ᴷ, which is refused
        return False
    A = [[0.6, -0.6], [0.6, 0.6]] if system == "reachable" else [[1, 1], [0, 0.5 * (system == "neither")]]
    krylov = np.column_stack([np.linalg.matrix_power(A, k)[:, 0] for k in reversed(range(steps))])
    assert result.reached.dimension == np.linalg.matrix_rank(krylov)
    normals = np.array([np.cos(np.arange(60)), np.sin(np.arange(60))])
    assert_allclose((result.reached.vertices @ normals).max(axis=0), np.abs(krylov.T @ normals).sum(axis=0), atol=1e-12)
    for plan, gap in ((result.out, [p1, p2]), (result.home, -np.linalg.matrix_power(A, steps) @ [p1, p2])):
        u = np.linalg.pinv(krylov) @ gap
        assert (plan is not None) == np.allclose(krylov @ u, gap)
        if plan is not None:
            assert_allclose(plan.u[:-1, 0], u, atol=1e-12)
    return True


def state_reconstruction(result, gap, x1, noise, x2, T):
    sight = np.exp(np.outer(np.linspace(0, T, 41), [-1, -1 - gap]))
    y = sight @ [x1, x2] + noise * np.random.default_rng(1).standard_normal(41)
    assert_allclose(result.y[:, 0], y, atol=1e-12)
    assert (result.estimate is None) == (gap == 0)
    if gap:
        x0, _, _, sizes = np.linalg.lstsq(sight, y)
        assert_allclose(result.estimate.x0, x0, atol=1e-9)
        assert_allclose(result.estimate.noise_gains, 1 / sizes[::-1], rtol=1e-9)
    return True
