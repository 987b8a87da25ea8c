"""Computations in many digits, or exact ones, that say who is right. They share no method with the engine."""

from decimal import Decimal, localcontext

import mpmath
import numpy as np
from scipy.linalg import matrix_balance, solve_continuous_lyapunov

import lstheory as ls
from lstheory.arrays import Array

from .public_data import RiccatiExample

DIGITS = 50
PRIME = 2**127 - 1

_decimals = np.vectorize(Decimal, otypes=[object])


def relative_error(found: Array, expected: Array) -> float:
    """Return ‖found - expected‖ / ‖expected‖ in the Frobenius norm."""
    return float(np.linalg.norm(found - expected) / np.linalg.norm(expected))


def _solved(M: Array, right: Array) -> Array:
    rows = np.hstack([M, right])
    for k in range(len(M)):
        pivot = k + int(np.argmax(np.abs(rows[k:, k])))
        rows[[k, pivot]] = rows[[pivot, k]]
        row = rows[k] / rows[k, k]
        rows = rows - np.outer(rows[:, k], row)
        rows[k] = row
    return rows[:, len(M) :]


def _terms_and_gain(example: RiccatiExample, X: Array) -> tuple[list[Array], Array]:
    A, B, Q, R, S = map(_decimals, example.arguments[:5])
    XA = X @ A
    coupling = (XA.T if example.discrete else X) @ B + S
    K = _solved(R + B.T @ X @ B if example.discrete else R, coupling.T)
    return [*((A.T @ XA, -X) if example.discrete else (A.T @ X, XA)), -coupling @ K, Q], K


def riccati_residual(example: RiccatiExample, X: Array) -> tuple[float, float, bool]:
    """Return the relative residual, the residual beside ‖X‖, and whether X stabilizes.

    The relative residual is the Frobenius norm of the equation's left side, over the sum of the norms of its four
    terms. It is the same in any units of time and cost, which the other is not. Both are worked in 50 digits,
    so they are those of X, and not of the rounding in the check.
    """
    with localcontext(prec=DIGITS):
        terms, K = _terms_and_gain(example, _decimals(X))
        left, *sizes = (float(np.linalg.norm(M.astype(float))) for M in (sum(terms[1:], terms[0]), *terms))
    poles = np.linalg.eigvals(example.A - example.B @ K.astype(float))
    stable = np.abs(poles).max() < 1 if example.discrete else poles.real.max() < 0
    return left / sum(sizes), left / float(np.linalg.norm(X)), bool(stable)


def unit_weights(G: ls.StateSpace) -> RiccatiExample:
    """Return the equation of the regulator with Q = I and R = I."""
    return RiccatiExample(G.A, G.B, np.eye(G.n_states), np.eye(G.n_inputs), 0 * G.B, False)


def regulator(example: RiccatiExample, start: Array) -> tuple[Array, Array]:
    """Return X and K in continuous time: Newton's method, until the residual has 30 zeros."""
    with localcontext(prec=DIGITS):
        X = _decimals((start + start.T) / 2)
        for _ in range(30):
            terms, K = _terms_and_gain(example, X)
            left, loop = sum(terms[1:], terms[0]).astype(float), example.A - example.B @ K.astype(float)
            if np.abs(left).max() <= 1e-30 * float(np.abs(terms).max()) and np.linalg.eigvals(loop).real.max() < 0:
                return X.astype(float), K.astype(float)
            loop, (d, _) = matrix_balance(loop, permute=False, separate=True)
            step = solve_continuous_lyapunov(loop.T, -left * np.outer(d, d)) / np.outer(d, d)
            X = X + _decimals((step + step.T) / 2)
    raise ArithmeticError("Newton's method did not reach a stabilizing solution.")


def response(G: ls.StateSpace, omega: float) -> Array:
    """Return G(jω), from a real system of twice the size."""
    spin = omega * np.eye(G.n_states)
    with localcontext(prec=DIGITS):
        x = _solved(_decimals(np.block([[-G.A, -spin], [spin, -G.A]])), _decimals(np.vstack([G.B, 0 * G.B])))
        real, imaginary = ((_decimals(G.C) @ part).astype(float) for part in np.split(x, 2))
    return real + 1j * imaginary + G.D


def h2_norm(G: ls.StateSpace) -> float:
    """Return the H2 norm from the residues, if the poles are distinct."""
    with mpmath.workdps(DIGITS):
        A, B, C = (mpmath.matrix(M.tolist()) for M in (G.A, G.B, G.C))
        poles, V = mpmath.eig(A)
        seen, driven = (C * V).H * (C * V), (V**-1 * B) * (V**-1 * B).H
        terms = (seen[j, i] * driven[i, j] / (poles[i] + poles[j].conjugate()) for i, j in np.ndindex(G.A.shape))
        return float(mpmath.sqrt(-sum(terms).real))


def exact_dimensions(G: ls.StateSpace) -> tuple[int, int, int]:
    """Return the controllable and observable dimensions and the minimal order, of the data as written in decimals.

    Ranks are taken modulo a prime of 39 digits, which lowers one only if it divides every minor.
    """
    A, B, C = map(np.vectorize(_residue, otypes=[object]), (G.A, G.B, G.C))
    reach, sight = _krylov(A, B), _krylov(A.T, C.T)
    return len(reach), len(sight), len(_independent_rows(sight @ reach.T % PRIME))


def _residue(value: float) -> int:
    numerator, denominator = Decimal(repr(float(value))).as_integer_ratio()
    return numerator * pow(denominator, -1, PRIME) % PRIME


def _krylov(A: Array, B: Array) -> Array:
    powers = [B]
    for _ in range(len(A) - 1):
        powers.append(A @ powers[-1] % PRIME)
    return _independent_rows(np.hstack(powers).T)


def _independent_rows(rows: Array) -> Array:
    kept = []
    while (nonzero := np.argwhere(rows != 0)).size:
        i, j = nonzero[0]
        kept.append(rows[i])
        rows = (rows * rows[i, j] - np.outer(rows[:, j], rows[i])) % PRIME
    return np.array(kept, dtype=object)
