"""Oracles for the panels of linear algebra."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.linalg import expm, sinm


def linear_equations(result, a12, b1, a22, b2):
    A, b = np.array([[2, a12], [1, a22]]), np.array([b1, b2])
    assert result.solutions == ("one" if a12 != 2 * a22 else "many" if b1 == 2 * b2 else "none")
    assert_allclose(result.x, np.linalg.pinv(A) @ b, atol=1e-11)
    assert_allclose(result.residual, b - A @ result.x, atol=1e-11)
    return True


def eigenvectors(result, a21, x1, a12, x2):
    root = np.sqrt(complex(a12 * a21))
    assert_allclose(result.eigenvalues, [-1 - root, -1 + root] if root else [-1], atol=1e-12)
    assert result.diagonalizable == ((a12 == 0) == (a21 == 0))
    assert_allclose(result.T @ result.J @ np.linalg.inv(result.T), [[-1, a12], [a21, -1]], atol=1e-12)
    return True


def principal_components(result, width, angle, offset, rank, mean):
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    moments = 4 * np.outer([c, s], [c, s]) + width**2 * np.outer([-s, c], [-s, c])
    moments[0, 0] += offset**2 * (mean == "left in")
    variances = np.linalg.eigvalsh(moments)[::-1]
    assert_allclose(result.mean, [offset * (mean == "removed"), 0], atol=1e-12)
    assert_allclose(result.variances, variances, atol=1e-12)
    assert_allclose(moments @ result.directions, result.directions * variances[:rank], atol=1e-12)
    assert_allclose(result.error**2 / 40, variances[rank:].sum(), atol=1e-12)
    return True


def cayley_hamilton(result, first, second, third, function):
    A = np.diag([first, second, third]) + np.eye(3, k=1)
    value = {"exp s": expm(A), "4 sin s": 4 * sinm(A), "s³": A @ A @ A}[function]
    rounding = max(1e-10, 1e-14 * np.abs(value).max())  # r(A) is a sum of terms as large as the largest entry
    assert_allclose(result.value, value, atol=rounding)
    assert_allclose(np.tensordot(result.coefficients, [A @ A, A, np.eye(3)], 1), value, atol=rounding)
    return True
