"""The matrices of a Riccati equation, and the other forms in which it can be written."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, blocks, symmetric_part
from .alignment import aligned_by_elimination
from .precise import Precise, precise
from .scaling import balancing, rescaled


@dataclass(frozen=True)
class Riccati:
    """The checked matrices of a Riccati equation."""

    A: Array
    B: Array
    Q: Array
    R: Array
    S: Array
    discrete: bool

    def gain(self, X: Array) -> Array:
        """Return the F that minimizes the cost when X is the cost to go. X may be a stack."""
        if self.discrete:
            return -np.linalg.solve(self.R + self.B.T @ X @ self.B, self.B.T @ X @ self.A + self.S.T)
        return -np.linalg.solve(self.R, self.B.T @ X + self.S.T)

    def without_cross_term(self) -> tuple[Array, Array, Array]:
        """Return A - BR⁻¹Sᵀ, BR⁻¹Bᵀ and Q - SR⁻¹Sᵀ."""
        RB = np.linalg.solve(self.R, self.B.T)
        if not self.S.any():
            return self.A, symmetric_part(self.B @ RB), self.Q
        RS = np.linalg.solve(self.R, self.S.T)
        return self.A - self.B @ RS, symmetric_part(self.B @ RB), symmetric_part(self.Q - self.S @ RS)

    def terms(self, X: Array, F: Array) -> Array:
        """Return the stack of four terms that add up to the equation's left side."""
        AX = self.A.T @ X
        if self.discrete:
            return np.array([AX @ self.A, -X, (AX @ self.B + self.S) @ F, self.Q])
        return np.array([AX, AX.T, (X @ self.B + self.S) @ F, self.Q])

    def precise_gain_and_residual(self, X: Precise) -> tuple[Array, Array]:
        """Return F and the equation's left side, with no digits lost to cancellation."""
        XA, XB = X @ self.A, X @ self.B
        if self.discrete:
            free, coupling, weight = XA.T @ self.A - X, XA.T @ self.B + self.S, XB.T @ self.B + self.R
        else:
            free, coupling, weight = XA.T + XA, XB + self.S, precise(self.R)
        F = precise(np.zeros(self.B.T.shape))
        for _ in range(3):
            F = F - np.linalg.solve(weight.rounded, (weight @ F + coupling.T).rounded)
        return F.rounded, symmetric_part((free + self.Q + coupling @ F).rounded)


def hamiltonian(A: Array, G: Array, Q: Array) -> tuple[Array, Array]:
    """Return [A, -G; -Q, -Aᵀ] in state units d that balance it, and d. In them X becomes X ∘ ddᵀ."""
    n = len(A)
    H = blocks([[A, -G], [-Q, -A.T]])
    balance = balancing(H - np.diag(H.diagonal()))
    d = 2.0 ** np.round(np.log2(balance[:n] / balance[n:]) / 2)
    return rescaled(H, np.concatenate([d, 1 / d])), d


def aligned(equation: Riccati) -> tuple[Riccati, Array, Array, Array]:
    """Return the equation in x = Tz and u = Vv, where R = I and the cheapest inputs come first, with T, T⁻¹ and V."""
    n, m = equation.B.shape
    if not equation.B.size:
        return equation, np.eye(n), np.eye(n), np.eye(m)
    # Eliminating the dearest input first keeps a cheap one out of the others' columns.
    dearest = np.argsort(np.abs(equation.B).max(axis=0) / np.sqrt(equation.R.diagonal()))
    root = np.linalg.cholesky(equation.R[np.ix_(dearest, dearest)])
    V = (np.eye(m)[:, dearest] @ np.triu(np.linalg.inv(root.T)))[:, ::-1]
    T, inverse, B = aligned_by_elimination(equation.A, equation.B @ V)
    A, Q, S = inverse @ equation.A @ T, symmetric_part(T.T @ equation.Q @ T), T.T @ equation.S @ V
    return Riccati(A, B, Q, np.eye(m), S, equation.discrete), T, inverse, V
