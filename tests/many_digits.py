"""Oracles in 80 digits, for problems on which python-control is no judge. The floats given are taken as exact."""

import mpmath
import numpy as np

mp = mpmath.mp.clone()
mp.dps = 80


def matrix(M):
    return mp.matrix(np.atleast_2d(M).astype(float).tolist())


def floats(M, dtype=float):
    return np.array(M.tolist(), dtype=dtype)


def error(found, expected):
    """Return the largest error beside the largest entry."""
    return np.abs(found - expected).max() / np.abs(expected).max()


def _eigenvalues(M):
    return np.sort_complex([complex(value) for value in mp.eig(M, right=False)])


def poles(A, B, F):
    return _eigenvalues(matrix(A) + matrix(B) * matrix(F))


def _lyapunov(A, Q, discrete):
    a, identity = np.array(A.T.tolist()), np.eye(A.rows, dtype=int)
    operator = np.kron(a, a) - np.kron(identity, identity) if discrete else np.kron(a, identity) + np.kron(identity, a)
    entries = mp.lu_solve(mp.matrix(operator.tolist()), mp.matrix([-entry for entry in Q]))
    return mp.matrix(np.reshape(entries.tolist(), identity.shape).tolist())


def lyapunov(A, Q, discrete):
    return floats(_lyapunov(matrix(A), matrix(Q), discrete))


def hankel_values(G):
    A, B, C = map(matrix, (G.A, G.B, G.C))
    product = _lyapunov(A.T, B * B.T, G.discrete) * _lyapunov(A, C.T * C, G.discrete)
    return np.sqrt(np.sort(np.abs(_eigenvalues(product)))[::-1])


def zeros(G):
    """Return the zeros of a square system with an invertible D."""
    A, B, C, D = map(matrix, (G.A, G.B, G.C, G.D))
    return _eigenvalues(A - B * D**-1 * C)


def regulator(G, Q, R, start):
    """Return X, F and the poles by Kleinman's iteration, which converges from any stabilizing gain."""
    A, B, Q, R, F = map(matrix, (G.A, G.B, Q, R, start))
    for _ in range(100):
        X, last = _lyapunov(A + B * F, Q + F.T * R * F, G.discrete), F
        F = -((R + B.T * X * B) ** -1) * B.T * X * A if G.discrete else -(R**-1) * B.T * X
        if mp.mnorm(F - last, 1) < 1e-30 * mp.mnorm(F, 1):
            values = _eigenvalues(A + B * F)
            assert (np.abs(values) < 1 if G.discrete else values.real < 0).all()
            return floats(X), floats(F), values
    raise AssertionError("Kleinman's iteration did not converge.")


def finite_horizon(G, Q, R, M, T):
    """Return X(0) and F(0) in continuous time, by doubling a short step of the Hamiltonian flow."""
    (A, B, Q, R, M), n = map(matrix, (G.A, G.B, Q, R, M)), G.n_states
    H, identity = mp.zeros(2 * n), mp.eye(n)
    H[:n, :n], H[:n, n:], H[n:, :n], H[n:, n:] = A, -B * R**-1 * B.T, -Q, -A.T
    doublings = int(mp.log(mp.mnorm(H, 1) * T + 2, 2))
    flow = mp.expm(-H * T / 2**doublings)
    Phi = flow[:n, :n] ** -1
    reach, cost = Phi * flow[:n, n:], flow[n:, :n] * Phi
    for _ in range(doublings):
        W = (identity + reach * cost) ** -1
        Phi, reach, cost = Phi * W * Phi, reach + Phi * W * reach * Phi.T, cost + Phi.T * cost * W * Phi
    X = cost + Phi.T * M * (identity + reach * M) ** -1 * Phi
    return floats(X), floats(-(R**-1) * B.T * X)
