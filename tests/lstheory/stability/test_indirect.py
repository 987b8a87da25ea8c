import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls

STABLE, UNSTABLE, UNKNOWN = "asymptotically stable", "unstable", "inconclusive"


@pytest.mark.parametrize("length", [0.1, 1, 39.24, 100])
def test_the_pendulum_of_section_2_2(length):
    for angle, sign, verdict in ((0, -1, STABLE), (np.pi, 1, UNSTABLE)):
        found = ls.indirect_method(ls.plants.hanging_pendulum(length=length), [angle, 0])
        assert found.verdict == verdict
        assert_allclose(found.linearization.A, [[0, 1], [sign * 9.81 / length, -1]], rtol=1e-10)
        assert_allclose(np.poly(found.poles), [1, 1, -sign * 9.81 / length], rtol=1e-10)


@pytest.mark.parametrize(
    ("f", "x", "dt", "verdict"),
    [
        (lambda x, u: -(x**3), [0], None, UNKNOWN),
        (lambda x, u: x**3, [0], None, UNKNOWN),
        (lambda x, u: [x[1], -np.sin(x[0])], [0, 0], None, UNKNOWN),
        (lambda x, u: [x[1], -np.sin(x[0]) - 1e-6 * x[1]], [0, 0], None, STABLE),
        (lambda x, u: [-(x[0] ** 3), x[1]], [0, 0], None, UNSTABLE),
        (lambda x, u: [-1e-6 * x[0] + 1e9 * x[1], -1e6 * x[1]], [0, 0], None, STABLE),
        (lambda x, u: 1e-12 * np.sin(x), [0], None, UNSTABLE),
        (lambda x, u: np.cos(x) - 1, [3e-9], None, UNKNOWN),
        (lambda x, u: -((x - 1) ** 2), [1 + 1e-9], None, UNKNOWN),
        (lambda x, u: [x[1] - x[0], x[0] - x[1] - (x[0] - 1) ** 2], [1.0001, 1.0001], None, UNKNOWN),
        (lambda x, u: 2.5 * x * (1 - x), [0.6], 1, STABLE),
        (lambda x, u: 3 * x * (1 - x), [2 / 3], 1, UNKNOWN),
        (lambda x, u: 4 * x * (1 - x), [0.75], 1, UNSTABLE),
        (lambda x, u: x**2, [0], 1, STABLE),
    ],
)
def test_verdicts(f, x, dt, verdict):
    assert ls.indirect_method(ls.NonlinearSystem(f, len(x), dt=dt), x).verdict == verdict


@pytest.mark.parametrize("n", [2, 3, 4])
@pytest.mark.parametrize("dt", [None, 1])
def test_a_defective_boundary_mode_that_rounding_scatters_is_inconclusive(n, dt):
    T = np.random.default_rng(n).standard_normal((n, n))
    A = T @ (np.eye(n, k=1) + (dt or 0) * np.eye(n)) @ np.linalg.inv(T)
    assert ls.indirect_method(ls.NonlinearSystem(lambda x, u: A @ np.sin(x), n, dt=dt), [0] * n).verdict == UNKNOWN


@pytest.mark.parametrize("guess", [1, 2])
def test_a_double_root_found_from_either_side_is_inconclusive(guess):
    sys = ls.NonlinearSystem(lambda x, u: u - np.sin(x), 1, 1)
    assert ls.indirect_method(sys, ls.equilibrium(sys, guess, u=1)).verdict == UNKNOWN
    assert ls.indirect_method(sys, np.pi / 6, u=0.5).verdict == STABLE


def test_the_reason_names_only_the_mode_that_decides():
    found = ls.indirect_method(ls.NonlinearSystem(lambda x, u: [-(x[0] ** 3), 2 * x[1], -x[2]], 3), [0, 0, 0])
    assert "the mode at 2 is to the right of the imaginary axis" in repr(found)


def test_a_state_that_is_no_equilibrium_is_refused():
    with pytest.raises(ls.LinearSystemError, match="not an equilibrium"):
        ls.indirect_method(ls.plants.hanging_pendulum(), [1, 0])


@pytest.mark.parametrize(("damping", "verdict"), [(0, "inconclusive"), (1e-6, "asymptotically stable")])
def test_a_cascade_of_like_oscillators_in_any_order_and_units(damping, verdict):
    rng = np.random.default_rng(0)
    chain = np.kron(np.eye(3), [[-damping, 1.3], [-1.3, -damping]]) + np.eye(6, k=2)
    for _ in range(20):
        order, units = rng.permutation(6), 10 ** rng.uniform(-4, 4, 6)
        A = chain[np.ix_(order, order)] * units / units[:, None]
        assert ls.indirect_method(ls.NonlinearSystem(lambda x, u, A=A: A @ x, 6), np.zeros(6)).verdict == verdict
