"""Systems whose Kalman structure is known by construction, and disguises for them."""

import numpy as np

import lstheory as ls
from tests.coordinates import badly_scaled, rotated, transformed


def kalman_zeros(sizes):
    """Return masks of the entries of A, the rows of B and the columns of C that the decomposition makes zero."""
    block = np.repeat(range(4), sizes)
    pattern = np.array([[1, 0, 1, 0], [1, 1, 1, 1], [0, 0, 1, 0], [0, 0, 1, 1]])
    return pattern[np.ix_(block, block)] == 0, block >= 2, block % 2 == 1


def planted(seed, sizes, m=1, p=1, dt=None, shared=False):
    """Return a system in Kalman form, and each block's modes. If `shared`, every block has a mode at -1."""
    rng, n = np.random.default_rng(seed), sum(sizes)
    A, B, C = (rng.standard_normal(shape) for shape in ((n, n), (n, m), (p, n)))
    in_A, in_B, in_C = kalman_zeros(sizes)
    A[in_A], B[in_B], C[:, in_C] = 0, 0, 0
    modes = np.split(rng.permutation(np.linspace(-0.6, 2, n)), np.cumsum(sizes)[:-1])
    for start, values in zip(np.cumsum([0, *sizes]), modes, strict=False):
        values[: int(shared)] = -1
        here = slice(start, start + len(values))
        A[here, here] = np.diag(values) + np.eye(len(values), k=1)
    return ls.StateSpace(A, B, C, rng.standard_normal((p, m)), dt), modes


def skewed(G, seed):
    """Return G in general coordinates, of condition number 10."""
    return rotated(transformed(rotated(G, seed), np.diag(np.geomspace(1, 10, G.n_states))), seed + 1)


def in_other_units(G, rate=3e5):
    """Return G with every input and output, and time, in another unit."""
    u, y = np.geomspace(1e-9, 1e7, G.n_inputs), np.geomspace(1e8, 1e-6, G.n_outputs)[:, None]
    return ls.StateSpace(rate * G.A, rate * G.B * u, y * G.C, y * G.D * u, G.dt)


DISGUISES = {
    "plain": lambda G, seed: G,
    "rotated": rotated,
    "skewed": skewed,
    "signal units": lambda G, seed: in_other_units(skewed(G, seed), rate=1),
    "state units": lambda G, seed: badly_scaled(rotated(G, seed)),
}

NOTES_EXAMPLE = ls.StateSpace([[0, -1, 1], [1, -2, 1], [0, 1, -1]], [[1, 0], [1, 1], [1, 2]], [0, 1, 0])


def dual(G):
    """Return (Aᵀ, Cᵀ, Bᵀ, Dᵀ)."""
    return ls.StateSpace(G.A.T, G.C.T, G.B.T, G.D.T, G.dt)


def assert_similar(G, form):
    """Check AQ = QÂ, B = QB̂ and CQ = Ĉ, with each state, input and output in its own unit."""
    Q, new = form.transform, form.system
    assert np.linalg.slogdet(Q)[0]
    for gap, terms in (
        (G.A @ Q - Q @ new.A, abs(G.A) @ abs(Q) + abs(Q) @ abs(new.A)),
        (G.B - Q @ new.B, abs(Q) @ abs(new.B)),
        (G.C @ Q - new.C, abs(G.C) @ abs(Q)),
    ):
        assert (abs(gap) <= 1e-9 * terms).all()
    assert np.array_equal(new.D, G.D)
    assert new.dt == G.dt


def with_indices(seed, indices):
    """Return a pair of integers with these controllability indices: chains of integrators, under feedback."""
    rng, n, ends = np.random.default_rng(seed), sum(indices), np.cumsum(indices) - 1
    A, B = np.eye(n, k=1, dtype=int), np.eye(n, dtype=int)[:, ends] * (np.array(indices) > 0)
    A[ends] = 0
    mixing = np.eye(len(indices), dtype=int) + np.triu(rng.integers(-2, 3, (len(indices),) * 2), 1)
    return A + B @ rng.integers(-2, 3, B.T.shape), B @ mixing
