"""Answers to the exercises of chapter 2."""

import control
import numpy as np
import sympy as sp
from scipy.optimize import least_squares
from scipy.signal import cont2discrete

import lstheory as ls
from lstheory.exact import k, s, t, t0
from tests.lstheory.exercises.cases import Cases
from widgets.controls import STEPS_PER_DECADE


def _floats(*matrices):
    return [np.array(M, dtype=float) for M in matrices]


def _rounded(formula):
    """Write a formula as a student with a calculator would."""
    return formula.xreplace({x: sp.Float(f"{float(x):.4g}") for x in formula.atoms(sp.Rational) if not x.is_integer})


def _coefficients(G):
    return _floats(*(sp.Poly(part, s).all_coeffs() for part in sp.fraction(G)))


def feedback_connection(problem):
    first = control.ss(*_floats(problem.A1, problem.B1, problem.C1), 0)
    loop = control.feedback(first, control.ss(*_floats(problem.A2, problem.B2, problem.C2, problem.D2)))
    A, B, C, D = loop.A, loop.B, loop.C, loop.D
    Q = np.array([[1, 1, 0], [0, 2, 1], [1, 0, 3]])
    return Cases(
        [
            (A, B, C),
            (A.T, C.T, B.T, D),
            ls.StateSpace(Q @ A @ np.linalg.inv(Q), Q @ B, C @ np.linalg.inv(Q)),
            (A, 1e3 * B, C / 1e3),
        ],
        [
            (A, B, 1.02 * C),
            (A + 0.05 * np.eye(3), B, C),
            (A, B, C, 0.01),
            (A, 0 * B, C),
            (A, 1e20 * B, C),
            (first.A, first.B, first.C),
        ],
    )


def laplace_response(problem):
    rest = -problem.A.solve(problem.B)
    y = sp.expand((problem.C * ((problem.A * t).exp() * (problem.x0 - rest) + rest))[0])
    return Cases(
        [y, sp.factor(y), _rounded(y), y * sp.Heaviside(t)], [y + t * sp.exp(-t) / 100, y * sp.Rational(101, 100), 0]
    )


def z_response(problem):
    f = sp.Function("f")
    y = sp.rsolve(f(k + 1) - problem.a * f(k) - problem.b * problem.r**k, f(k), {f(0): problem.y0})
    return Cases([y, _rounded(y)], [y.subs(k, k + 1), y + sp.KroneckerDelta(k, 3) / 100, y.subs(k, t), 0])


def steady_response(problem):
    value = control.tf(*_coefficients(problem.G))(1j * float(problem.omega))
    M, phase = float(problem.a) * abs(value), np.angle(value, deg=True)
    return Cases(
        [(M, phase), (M, phase - 360), (-M, phase + 180)],
        [(1.01 * M, phase), (M, phase + 0.5), (-M, phase), (M, 1e20), (1e20, phase), (0, 0)],
    )


def hidden_realization(problem):
    G, hidden = control.ss(control.tf(*_coefficients(problem.G))), float(problem.eigenvalue)

    def padded(pole, driven, seen):
        A = np.block([[G.A, np.zeros((2, 1))], [0, 0, pole]])
        return A, np.append(G.B, driven), np.append(G.C, seen), G.D

    return Cases(
        [padded(hidden, 0, 0), padded(hidden, 1, 0), padded(hidden, 0, -2)],
        [
            padded(hidden, 1, 0.1),
            padded(-hidden, 0, 0),
            padded(hidden + 0.05, 0, 0),
            padded(hidden + 1, 1e15, 0),
            (G.A, G.B, G.C, G.D),
        ],
    )


def taylor_model(problem):
    f = sp.lambdify([sp.symbols("x_1 x_2 u")], list(problem.f))
    x = _floats(problem.equilibrium)[0].ravel()
    u = -f([*x, 0])[1] / (f([*x, 1])[1] - f([*x, 0])[1])
    # A central difference is exact for a quadratic.
    J = np.transpose([np.subtract(f(np.append(x, u) + e), f(np.append(x, u) - e)) / 2 for e in np.eye(3)])
    A, B = J[:, :2], J[:, 2:]
    return Cases(
        [(u, A, B), (u, A.tolist(), B.T)],
        [(u + 0.01, A, B), (u, A + 0.01 * np.eye(2), B), (u, A, B[::-1]), (u, A, 1e20 * B)],
    )


def motor_fit(problem):
    data, start = ls.measurements.motor().centres, np.array([20 / 3, 0.5, 5, 30, 100, 100])

    def log_errors(decades):
        (K, p1, z1, p2, z2, p3), s = start * 10**decades, 1j * data.omega
        error = np.log(
            K * (1 + s / z1) * (1 - s / z2) / ((1 + s / p1) * (1 + s / p2) * (1 + s / p3)) / data.values.ravel()
        )
        return np.concatenate([error.real, error.imag])

    decades = least_squares(log_errors, np.zeros(6), bounds=(-1, 1)).x
    on_sliders = start * 10 ** (np.round(decades * STEPS_PER_DECADE) / STEPS_PER_DECADE)
    best, errors = start * 10**decades, log_errors(decades)[: len(data.omega)] * 20 / np.log(10)
    # A change of gain shifts every error in decibels alike, so the one that just reaches the limit is known.
    room = np.sqrt(float(problem.decibels) ** 2 - errors.var()) - errors.mean()
    inside, outside = (best * [10 ** (share * room / 20), 1, 1, 1, 1, 1] for share in (0.98, 1.02))
    return Cases(
        [on_sliders, [float(f"{x:.3g}") for x in on_sliders], best[[0, 5, 2, 1, 4, 3]], inside],
        [start, outside, best * [1, 1, 1, 1, -1, 1], best * [1, 1, 1, 1, 1, 1e20], np.zeros(6), best[::-1]],
    )


def varying_transition(problem):
    A, tau = problem.A, sp.Symbol("tau", positive=True)
    a, c = A[0, 0] * t, A[1, 1] * t
    primitive = sp.integrate(t**a * A[0, 1] * tau ** (c - a), tau)
    Psi = sp.Matrix([[t**a, primitive.subs(tau, t)], [0, t**c]])
    assert (Psi.diff(t) - A * Psi).expand().is_zero_matrix
    Phi = Psi * Psi.subs(t, t0).inv()
    return Cases(
        [Phi, Phi.expand().tolist(), Phi.subs(t0, sp.Symbol("t0"))],
        [Psi, Phi.T, Phi + sp.eye(2) * (t - t0) / 100, sp.eye(2)],
    )


def forced_motion(problem):
    a, (b, m) = problem.a * t, problem.u.as_coeff_exponent(t)
    particular = b * t ** (m + 1) / (m + 1 - a)
    x = particular + (problem.x1 - particular.subs(t, 1)) * t**a
    assert sp.expand(x.diff(t) - problem.a * x - problem.u) == 0
    return Cases([x, sp.together(x), _rounded(x)], [x + t**a / 100, x + (t - 1) / 100, 0])


def exponential_by_hand(problem):
    T, J = problem.A.jordan_form()
    exponential = sp.Matrix([[sp.exp(J[0, 0] * t), J[0, 1] * t * sp.exp(J[0, 0] * t)], [0, sp.exp(J[1, 1] * t)]])
    E = T * exponential * T.inv()
    return Cases(
        [E, E.expand().tolist()],
        [exponential, E.subs(t, 1), E.subs(t, t * sp.Rational(101, 100)), sp.eye(2) + problem.A * t],
    )


def held_samples(problem):
    Ad, Bd, *_ = cont2discrete((*_floats(problem.A, problem.B), np.eye(2), np.zeros((2, 1))), float(problem.h))
    return Cases([(Ad, Bd), (Ad.tolist(), Bd.ravel())], [(Ad.T, Bd), (1.01 * Ad, Bd), (Ad, 1.01 * Bd), (Ad, 1e20 * Bd)])


def two_tanks(problem):
    *states, u = sp.symbols("x_1 x_2 u")
    f = problem.f.subs(u, problem.inflow)
    roots = sp.symbols("r:2")
    found = sp.solve(f.subs({sp.sqrt(x): r for x, r in zip(states, roots, strict=True)}), roots)
    levels = [found[r] ** 2 for r in roots]
    A = f.jacobian(states).subs(dict(zip(states, levels, strict=True)))
    G, y = (s * sp.eye(2) - A).inv()[1, 0], sp.expand((A.inv() * ((A * t).exp() - sp.eye(2)))[1, 0])
    poles = np.exp(float(problem.h) * np.linalg.eigvals(*_floats(A)))
    more = sp.Rational(101, 100)
    return Cases(
        [(levels, G, y, poles), (levels, _rounded(sp.apart(G, s)), _rounded(y), poles[::-1])],
        [
            (levels[::-1], G, y, poles),
            (levels, more * G, y, poles),
            (levels, G, more * y, poles),
            (levels, G, y, 1.01 * poles),
            (levels, G, y, poles[:1]),
            (levels, G, y, 1e20 * poles),
        ],
    )
