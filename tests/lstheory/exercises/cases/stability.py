"""Answers to the exercises of chapter 3."""

from itertools import product

import control
import numpy as np
import sympy as sp
from scipy.linalg import block_diag, companion, solve_continuous_lyapunov
from scipy.optimize import brentq

from lstheory.exact import s, t, t0, z
from tests.lstheory.exercises.cases import Cases

x1, x2, u, K = sp.symbols("x1 x2 u K")


def _floats(M):
    return np.array(M, dtype=float)


def _coefficients(p, x=s):
    return _floats(sp.Poly(p, x).all_coeffs())


def _certificate(A, Q=((3, 1), (1, 2))):
    return solve_continuous_lyapunov(A.T, -_floats(Q))


def _peak(num, den):
    return np.abs(control.tf(num, den)(1j * np.linspace(0, 10, 20001))).max()


def _range(margin, gains):
    """Find where a margin that is positive on one interval changes sign."""
    inside = np.flatnonzero([margin(gain) > 0 for gain in gains])
    low, high = (brentq(margin, gains[i], gains[i + 1]) for i in (inside[0] - 1, inside[-1]))
    return Cases([(low, high)], [(high, low), (low * 1.01, high), (low, high * 0.99), (0, 0), (low, 1e20)])


def candidate_rate(problem):
    rate = problem.V.diff(x1) * problem.f[0] + problem.V.diff(x2) * problem.f[1]
    worst = max(rate.subs({x1: a / 10, x2: b / 10}) for a, b in product(map(sp.S, (-1, 0, 1)), repeat=2) if a or b)
    verdicts = ["asymptotically stable", "stable", "nothing"]
    verdict = verdicts.pop(int(sp.sign(worst)) + 1)
    wrong = [(rate + x1 * x2 / 100, verdict), (0, verdict), *((rate, other) for other in verdicts)]
    return Cases([(rate, verdict), (sp.factor(rate), verdict.upper())], wrong)


def boundary_counterexample(problem):
    p = _coefficients(problem.p)
    n, U = len(p) - 1, companion(p)
    S = np.diag([-p[1], 0, 0]) if n == 3 else block_diag(*[companion([1, 0, p[2] / 2])] * 2)
    T = np.eye(n) + np.diag(np.ones(n - 1), 1) / 3
    mixed, huge = T @ S @ np.linalg.inv(T), np.eye(n) + 1e15 * np.eye(n, k=n - 1)
    wrong = [(S, S), (U, U), (mixed, mixed), (S - 0.01 * np.eye(n), U), (S, U + 0.01 * np.eye(n)), (0 * S, U)]
    return Cases([(S, U), (mixed, U.T)], [*wrong, (S, huge), (huge, U)])


def lyapunov_matrix(problem):
    A = _floats(problem.A)
    P, skew = _certificate(A), np.array([[0, 0.1], [-0.1, 0]])
    semidefinite, indefinite = (_certificate(A, np.diag([1, q])) for q in (0, -0.001))
    right = [P, 1e-12 * P, 1e12 * P, _certificate(A, np.diag([1, 0.001]))]
    return Cases(right, [0 * P, P + skew, semidefinite, indefinite, 1e-12 * np.eye(2), 1e12 * indefinite])


def routh_counts(problem):
    real = np.roots(_coefficients(problem.p)).real.round(5)
    counts = np.array([(real < 0).sum(), (real == 0).sum(), (real > 0).sum()])
    return Cases([counts], [counts + change for change in ([1, 0, -1], [-2, 2, 0], [1, 0, 0], [0.1, -0.1, 0])])


def routh_gain_range(problem):
    den = _coefficients(1 / problem.G)
    return _range(lambda gain: -np.roots(np.polyadd(den, [gain])).real.max(), np.arange(0.3, 500, 2))


def routh_design(problem):
    """Try every position of the panel's sliders for which the poles can add up to enough."""
    gains = np.array(list(product(np.arange(-12, -3, 0.25), np.arange(-14, -6, 0.25), np.arange(-6, -4, 0.25))))
    loops = _floats(problem.A) + _floats(problem.B) * gains[:, None, :]
    spare = -float(problem.alpha) - np.linalg.eigvals(loops).real.max(axis=1)
    allowed = np.abs(gains).max(axis=1) <= float(problem.limit)
    good, slow = gains[allowed & (spare > 1e-4)], gains[allowed & (spare < -1e-4) & (spare > -0.05)]
    assert len(good) >= 5
    return Cases(list(good[:: len(good) // 5]), [*slow[:10], *gains[~allowed & (spare > 0)][-3:], [-5, -7, -4]])


def indirect_verdict(problem):
    A = problem.f.jacobian([x1, x2]).subs({x1: problem.point[0], x2: problem.point[1]})
    assert not any(problem.f.subs({x1: problem.point[0], x2: problem.point[1]}))
    verdicts = ["asymptotically stable", "inconclusive", "unstable"]
    verdict = verdicts.pop(int(np.sign(np.linalg.eigvals(_floats(A)).real.max().round(6))) + 1)
    return Cases([(_floats(A), verdict)], [(A + sp.eye(2) / 100, verdict), *((A, other) for other in verdicts)])


def jury_gain_range(problem):
    d = _coefficients(problem.d.subs(K, 0), z)
    return _range(lambda gain: 1 - np.abs(np.roots(np.polyadd(d, [gain]))).max(), np.arange(-1.013, 1.1, 0.02))


def uniform_verdict(problem):
    integral = sp.integrate(problem.a, t)
    Phi, exponent = sp.exp(integral) / sp.exp(integral.subs(t, t0)), sp.lambdify(t, integral)
    late = 1e6 + np.linspace(0, 7, 50)
    holds = [
        (exponent(late + np.pi) - exponent(late)).max() < 100,
        exponent(1e12) - exponent(0.0) < -10,
        (exponent(late + np.pi) - exponent(late)).max() < 100 and (exponent(late + 99) - exponent(late)).max() < -10,
    ]
    flipped = [(Phi, *(bool(x) != (i == j) for j, x in enumerate(holds))) for i in range(3)]
    return Cases([(Phi, *holds)], [(1 / Phi, *holds), (Phi * 101 / 100, *holds), *flipped])


def constant_certificate(problem):
    frozen = [_floats(problem.A.subs(t, time)) for time in np.linspace(0, 2 * np.pi, 9)]
    least = max(A[0, 1] ** 2 / (4 * A[0, 0] * A[1, 1]) for A in frozen)
    right = [np.diag([1, 1.01 * least]), 1e-9 * np.diag([1, 2 * least]), [[1, 0.1], [0.1, 1000]], np.diag([1, 1e12])]
    return Cases(right, [np.diag([1, least]), np.diag([1, 0.99 * least]), np.diag([0, 1]), [[1, 1], [0, 1000]]])


def resonance_peak(problem):
    peak = _peak(*map(_coefficients, sp.fraction(problem.G)))
    return Cases([peak], [1.005 * peak, 0.995 * peak, -peak, 0])


def upright_pendulum(problem):
    jacobian = problem.f.subs(u, -K * x1).jacobian([x1, x2]).subs(x1, 0)
    A = _floats(jacobian.subs(K, problem.K))
    step = brentq(lambda h: np.abs(np.linalg.eigvals(np.eye(2) + h * A)).max() - 1, 1e-3, 5)
    least, P, peak = sp.solve(jacobian.det())[0], _certificate(A), _peak([1], np.poly(A))
    wrong = [(least + 1, 1e15 * P, peak, step), (least, np.eye(2), peak, step), (least, P, 1.01 * peak, step)]
    return Cases([(least, P, peak, step), (least, 1e15 * P, peak, step)], [*wrong, (least, P, peak, 1.01 * step)])
