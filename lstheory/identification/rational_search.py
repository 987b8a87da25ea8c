"""The search for the stable rational function of least logarithmic error."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, unit_columns
from ..tolerances import EPS
from .log_error import LogError, real_rows

EXACT_FIT = 1e-10
"""An rms logarithmic error this small is rounding, and so is a term this small beside its polynomial."""

SAME_MINIMUM = 1e-6
"""A later start must lower the error by this share to win, so that rounding settles no tie."""

REWEIGHTINGS = 12
"""Rounds of linear least squares that lead to a start."""

SCOUTING, SETTLING = 60, 600
"""Evaluations of the error that are spent on each start, and on each descent from the best one."""


def best_rational(omega: Array, values: Array, weights: Array, n: int, m: int, dt: float | None) -> tuple[Array, Array]:
    """Return the numerator and the denominator of the best fit with at most n poles and m zeros."""
    error = LogError(omega, values, weights, n, m, dt)
    x = _search(error)
    # An exact fit may hold a pole and a zero that cancel, at a place that only rounding decides.
    while error.size(x) <= EXACT_FIT and error.m > 0:
        simpler = LogError(omega, values, weights, error.n - 1, error.m - 1, dt)
        found = _descend(simpler, next(_starts(simpler)), SCOUTING)
        if simpler.size(found) > EXACT_FIT:
            break
        error, x = simpler, found
    num, den = error.polynomials(x)
    if dt is None:
        return _without_rounding(num, 1j * omega), den
    z = np.exp(1j * omega * dt)
    return _without_rounding(num, z), _without_rounding(den, z)


def _search(error: LogError) -> Array:
    """Descend a little from every start, and all the way from the best."""
    best, least = np.zeros(0), np.inf
    for start in _starts(error):
        x = _descend(error, start, SCOUTING)
        if error.size(x) < least * (1 - SAME_MINIMUM):
            best, least = x, error.size(x)
        if least <= EXACT_FIT:
            return best
    for _ in range(3):
        regrouped = np.concatenate([error.pole_parameters(error.poles(best)), best[error.n :]])
        best = min(best, _descend(error, regrouped, SETTLING), key=error.size)
    return _polish(error, best)


def _starts(error: LogError) -> Iterator[Array]:
    """Yield linear fits, begun from poles that are spread over the whole band or over a part of it."""
    for low, high in ((-1, 1), (-1, 0), (0, 1), (-0.5, 0.5), (-1.5, -0.5), (0.5, 1.5)):
        poles = -np.exp(error.half_band * np.linspace(low, high, error.n + 2)[1:-1])
        path = [error.pole_parameters(poles)]
        for _ in range(REWEIGHTINGS):
            path.append(_relocated(error, path[-1]))
        for k in (-1, 1, 0):
            yield _with_numerator(error, path[k])


def _relocated(error: LogError, x: Array) -> Array:
    """Minimize |N/data - D|/|D₀|, which is linear and nears the logarithmic error as D nears the last one, D₀.

    C. Sanathanan and J. Koerner, IEEE Trans. Automatic Control 8 (1963).
    """
    scale = (error.root_weights / error.denominator(x)[0])[:, None]
    below = error.powers(error.n) * scale
    equations = real_rows(np.hstack([below, -error.above * scale]))
    # D/D₀ is held to a mean of 1, which rules out D = 0 and favours no coefficient.
    mean = np.concatenate([error.root_weights @ below.real, np.zeros(error.m + 1)])
    den = _least_squares(np.vstack([equations, mean]), np.append(np.zeros(len(equations)), 1.0))[: error.n + 1]
    poles = np.roots(den)
    return error.pole_parameters(np.append(poles, np.full(error.n - len(poles), -np.exp(error.limit))))


def _with_numerator(error: LogError, x: Array) -> Array:
    """Complete the parameters of D with the N of least relative error."""
    terms = error.above * (error.root_weights / error.denominator(x)[0])[:, None]
    num = _least_squares(real_rows(terms), real_rows(error.root_weights))
    num = num if num.any() else np.ones(len(num))
    # Where the phases disagree, least squares shrinks N towards 0, and the logarithm wants the gain back.
    gain = error.root_weights**2 @ np.log(np.abs(terms @ num) / error.root_weights + EPS)
    return np.concatenate([x, num / np.exp(gain)])


def _least_squares(M: Array, b: Array) -> Array:
    M, sizes = unit_columns(M)
    return np.linalg.lstsq(M, b)[0] / sizes


def _descend(error: LogError, x: Array, evaluations: int) -> Array:
    """Run Levenberg and Marquardt's method, with each coefficient of N measured by its effect on the error."""
    from scipy.optimize import leastsq  # slow to import

    units = np.concatenate([np.ones(error.n), np.linalg.norm(error.jacobian(x)[:, error.n :], axis=0)])
    settings = {"ftol": 1e-13, "xtol": 1e-13, "maxfev": evaluations, "diag": units, "factor": 0.3}
    with np.errstate(all="ignore"):
        return leastsq(error.residuals, x, Dfun=error.jacobian, full_output=True, **settings)[0]


def _polish(error: LogError, x: Array) -> Array:
    """Zero the gradient by Newton's method. The error itself is too flat to place its minimum to all digits."""
    sizes = np.linalg.norm(error.jacobian(x), axis=0)
    directions = np.eye(len(x))[sizes > 0] / sizes[sizes > 0, None]

    def gradient(point: Array) -> Array:
        return directions @ (error.residuals(point) @ error.jacobian(point))

    h = 1e-6
    hessian = np.array([gradient(x + h * d) - gradient(x - h * d) for d in directions]) / (2 * h)
    for _ in range(4):
        closer = x - np.linalg.lstsq(hessian, gradient(x))[0] @ directions
        if not error.size(closer) <= error.size(x) * (1 + EXACT_FIT):
            break
        x = closer
    return x


def _without_rounding(coefficients: Array, points: Array) -> Array:
    """Zero the terms that matter at no frequency, which would otherwise show as zeros far away."""
    terms = np.vander(points, len(coefficients)) * coefficients
    matters = (np.abs(terms) > EXACT_FIT * np.abs(terms.sum(axis=1))[:, None]).any(axis=0)
    return np.where(matters, coefficients, 0.0)
