"""The semidefinite program for X, with Y eliminated.

Y sets every block of the inequality except that on the directions N which the input does not drive, NᵀB = 0. So a Y
exists exactly when that one block holds, and without Y the program has a bounded solution:

    Nᵀ(AX + XAᵀ + 2αX + I)N ⪯ 0 and X ⪰ I, or in discrete time Nᵀ(AXAᵀ - ρ²X + I)N ⪯ 0 and ρ²X ⪰ I.
"""

import warnings

import numpy as np

from ..arrays import Array, symmetric_part


class TraceProgram:
    """Minimizes trace X. It is compiled once, and solved for any `shift`, which is 2α, or ρ² in discrete time.

    The solver works on Z, where X = LZLᵀ, and is at its best if Z is near I. `size` is that of the left side.
    """

    def __init__(self, A: Array, N: Array, discrete: bool, L: Array, size: float) -> None:
        import cvxpy as cp  # slow to import

        self._L, inverse = L, np.linalg.inv(L)
        self._Z, self._shift = cp.Variable(A.shape, symmetric=True), cp.Parameter()
        Z, shift = self._Z, self._shift
        A, N, identity = inverse @ A @ L, np.linalg.qr(L.T @ N)[0], inverse @ inverse.T
        constraints = [(shift * Z if discrete else Z) >> identity]
        if N.size:
            change = A @ Z @ A.T - shift * Z if discrete else A @ Z + Z @ A.T + shift * Z
            constraints.append(N.T @ (change + identity) @ N / size << 0)
        trace = cp.trace(L.T @ L @ Z)  # type: ignore[attr-defined]
        self._problem = cp.Problem(cp.Minimize(trace / np.sum(L**2)), constraints)

    def solve(self, shift: float) -> Array | None:
        """Return the solver's X, unchecked, or None if it does not claim to have found the optimum."""
        import cvxpy as cp

        self._shift.value = shift
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", UserWarning)  # of inaccuracy, which the status tells too
                self._problem.solve(cp.CLARABEL, warm_start=False)
        except cp.SolverError:
            return None
        return symmetric_part(self._L @ self._Z.value @ self._L.T) if self._problem.status == cp.OPTIMAL else None
