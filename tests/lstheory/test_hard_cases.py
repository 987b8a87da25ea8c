"""Small problems on which control libraries have been wrong, each through every function that it touches."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
from lstheory import LinearSystemError, StateSpace, TransferFunction, exact
from lstheory.exact import s, t
from lstheory.response.metrics import step_metrics
from tests.peer import assert_same_roots

POINTS = np.array([0.3j, 2 + 1j, -0.7 + 5j])


def floats(M):
    return np.array(M, dtype=float)


def assert_fraction(G, num, den):
    assert_allclose(G(POINTS).ravel(), np.polyval(num, POINTS) / np.polyval(den, POINTS), rtol=1e-9)


def test_a_repeated_pole_is_placed_with_one_input():
    A, B = np.array([[-18, -107, -210], [1, 0, 0], [0, 1, 0]]), np.array([[1], [0], [0]])
    poles, K = [-2, -3, -3], [[-10, -86, -192]]
    assert_allclose(ls.place((A, B), poles).K, K)
    assert_allclose(ls.place((A, B), poles).poles, sorted(poles), rtol=1e-6)
    assert_allclose(ls.observer((A.T, B, B.T), poles).L.T, K)
    for method in (exact.ackermann, exact.place_by_companion_form):
        assert sp.Matrix(K) == method((A, B), poles).K


def test_a_stiff_plant_loses_exactly_one_mode():
    A = np.array(
        [
            [-205.5237, 198.3209, 7.2028, 0, -0.3256, 0, 0],
            [198.3209, -205.5237, 0, 7.2028, 0, 0, 0],
            [0.0646, 0, -0.0646, 0, 0, 0, 0],
            [0, 0.0646, 0, -0.0646, 0, 0, 0],
            [0, 0, 0, 0, 0, 0, 0],
            [463.7826, 0, 0, 0, 0, -43.4783, 0],
            [0, 463.7826, 0, 0, 0, 0, -43.4783],
        ]
    )
    B = np.array([[0], [0], [0], [0], [0.56], [0], [0]])
    for found in (ls.controllability((A, B)), ls.observability((A.T, B, B.T))):
        assert (bool(found), found.dimension) == (False, 6)
        assert_allclose(found.lost_modes, [-43.4783])
    assert ls.controllability((A, B)).stabilizable
    assert ls.minimal_realization((A, B)).n_states == 6
    assert tuple(ls.standard_form((A, B)).sizes) == (6, 1)
    assert sorted(ls.kalman_decomposition((A, B)).sizes) == [0, 0, 1, 6]
    assert ls.gramian((A, B), "reachability", 1).rank == 6
    pbh = ls.pbh_test((A, B))
    assert_allclose(pbh.eigenvalues[np.array(pbh.controllability_ranks) < 7], [-43.4783])
    with pytest.raises(LinearSystemError, match=r"-43\.4783"):
        ls.place((A, B), -np.arange(1, 8))
    assert exact.controllability((A, B)).basis.shape == (7, 6)
    assert tuple(exact.standard_form((A, B)).sizes) == (6, 1)


def test_a_column_with_a_fourfold_pole_has_degree_five():
    quartic = [1, -4, 6, -4, 1]
    G = ls.TransferMatrix([[[1]], [[1]], [[1, 0]], [[1, 0, 0]], [[1, 0, 0, 0]]], [[[*quartic, 0]]] + [[quartic]] * 4)
    for given in (G, ls.realize(G), ls.realize(G, "observer")):
        least = ls.minimal_realization(given)
        assert_allclose(np.poly(least.A), [*quartic, 0], atol=1e-9)
        assert_allclose(least(POINTS), G(POINTS), rtol=1e-9)
    # A fourfold root is known to the fourth root of the precision, and its polynomial to all of it.
    assert_allclose(np.poly(ls.poles(G)), [*quartic, 0], atol=1e-9)
    least = exact.minimal_realization(sp.Matrix([1 / s, 1, s, s**2, s**3]) / (s - 1) ** 4).value
    assert least.A.eigenvals() == {0: 1, 1: 4}


def test_a_pole_in_four_entries_counts_once():
    G = ls.TransferMatrix([[[1], [1]], [[1], [1]]], [[[1, 2], [1, 2]], [[1, 2], [1, 2]]])
    for given in (G, ls.realize(G), ls.realize(G, "observer")):
        assert_allclose(ls.minimal_realization(given).A, [[-2]])
    assert_allclose(ls.poles(G), [-2])
    assert ls.zeros(G).size == 0
    assert_allclose(ls.hankel_singular_values(G), [0.5])
    assert sp.Matrix([[-2]]) == exact.minimal_realization(sp.ones(2, 2) / (s + 2)).value.A


def test_an_uncancelled_integrator_leaves_a_finite_gain():
    num = [5.3998, 10.7161216, 27.6062153, 8.4159075, 0]
    den = [5.684, 22.079728, 55.8912172, 74.7874022, 44.4380303, 8.4159075, 0]
    for G in (
        TransferFunction(num, den),
        *(ls.realize(TransferFunction(num, den), f) for f in ("controller", "observer")),
    ):
        assert_allclose(ls.dc_gain(G), [[1]])
        assert_allclose(G(0), 1)
        assert_allclose(ls.frequency_response(G, [0]).values, 1)
        assert_allclose(ls.step_response(G, [0, 500]).y[-1], 1)
        assert_allclose(ls.step_response(G).y[-1], 1, rtol=0.01)
        assert_allclose(step_metrics(G).final_value, 1)
        assert_allclose(ls.hinf_norm(G).value, ls.hinf_norm(TransferFunction(num[:-1], den[:-1])).value)
        assert ls.classify_stability(G).input_output_stable
    assert exact.common_factor(num, den).value.subs(s, 0) == 0
    assert exact.transfer_function(exact.realize(num, den).value).value.subs(s, 0) == 1


def test_a_badly_scaled_servo_has_no_zeros():
    plant = [[0, 1, 0], [0, 0, 10000], [0, -1, -1000]], [[0], [0], [1000]], [[1, 0, 0]], [[0]]
    G = ls.transfer_function(plant)
    assert G.num.shape == (1,)
    assert_allclose(G.num, [1e7])
    assert_allclose(G.den, [1, 1000, 10000, 0])
    assert ls.zeros(plant).size == 0
    far = ls.frequency_response(plant, [1e9])
    assert_allclose(far.values.item(), 1e7 / np.polyval([1, 1000, 10000, 0], 1e9j))
    assert_allclose(far.phase, -270, atol=1e-3)
    assert sp.cancel(exact.transfer_function(plant).value * (s**3 + 1000 * s**2 + 10000 * s)) == 10**7


def test_a_very_small_gain_keeps_its_coefficients():
    G = TransferFunction([2e-16, 1e-16], [1, 1], dt=5e-5)
    assert_array_equal(G.num, [2e-16, 1e-16])
    for form in (G, ls.realize(G), ls.realize(G, "modal"), ls.minimal_realization(G)):
        assert_allclose(ls.zeros(form), [-0.5])
        assert_allclose(ls.transfer_function(form).num, [2e-16, 1e-16])
        assert_allclose(ls.dc_gain(form), 1.5e-16)
        assert_allclose(ls.impulse_response(form, 5e-5 * np.arange(3)).y.ravel(), [2e-16, -1e-16, 1e-16])
    assert exact.partial_fractions(G.num, G.den).terms == ((-1, 1, -sp.Rational(1, 10**16)),)


def test_residues_at_a_repeated_complex_pair():
    num, den, upper, lower = [768], [1, 12, 86, 300, 625], -3 + 4 * sp.I, -3 - 4 * sp.I
    terms = {(lower, 1, 3 * sp.I), (lower, 2, -12), (upper, 1, -3 * sp.I), (upper, 2, -12)}
    assert set(exact.partial_fractions(num, den).terms) == terms
    signal = sp.exp(-3 * t) * (6 * sp.sin(4 * t) - 24 * t * sp.cos(4 * t))
    assert sp.expand(exact.inverse_laplace(num, den).value - signal) == 0
    G, times = TransferFunction(num, den), np.linspace(0, 3, 31)
    assert_allclose(ls.impulse_response(G, times).y[:, 0], sp.lambdify(t, signal)(times), atol=1e-12)
    assert_allclose(ls.realize(G, "modal").C, [[-24, 0, 0, -6]], atol=1e-9)
    assert_fraction(ls.realize(G, "modal"), num, den)


def test_the_modal_form_of_a_defective_matrix_is_its_jordan_block():
    J = [[-1, 1], [0, -1]]
    plant = J, [[0], [1]], [[1, 0]], [[0]]
    found = ls.eigenstructure(J)
    assert not found.diagonalizable
    assert_allclose(found.J, J)
    assert_allclose(found.T @ found.J @ np.linalg.inv(found.T), J, atol=1e-14)
    modal = ls.realize(plant, "modal")
    assert_allclose(modal.A, J)
    assert_fraction(modal, [1], [1, 2, 1])
    assert_allclose(ls.transfer_function(modal).num, [1])
    assert_allclose(ls.matrix_exponential(J, 2), np.exp(-2) * np.array([[1, 2], [0, 1]]))
    assert sp.Matrix(J) == exact.jordan_form(J).J
    assert exact.transfer_function(exact.realize([1], [1, 2, 1], "modal").value).value == 1 / (s + 1) ** 2
    with pytest.raises(LinearSystemError, match="eigenvector"):
        exact.diagonalize(J)


def test_an_irreducible_cubic_has_a_jordan_form():
    A, values = [[-3, 1, 2], [1, -1, 0], [1, 0, -2]], [-4.214319743377535, -1.4608111271891109, -0.32486912943335394]
    found = ls.eigenstructure(A)
    assert_allclose(found.eigenvalues, values, rtol=1e-13)
    assert found.block_sizes == ((1,), (1,), (1,))
    assert_allclose(ls.transfer_function((A, [1, 0, 0], [1, 0, 0])).den, [1, 6, 8, 2])
    worked = exact.jordan_form(A)
    assert [size for _, size in worked.blocks] == [1, 1, 1]
    J, T = floats(worked.J.evalf(20)), floats(worked.T.evalf(20))
    assert_allclose(np.sort(J.diagonal()), values, rtol=1e-13)
    assert_allclose(T @ J @ np.linalg.inv(T), A, atol=1e-12)


def test_a_discrete_system_with_feedthrough_has_finite_norms():
    G = TransferFunction([1, -1.45, 0.475], [1, -1, 0.25], dt=1)
    assert_allclose(ls.h2_norm(G).value, 1.1269427669584644, rtol=1e-12)
    assert_allclose([ls.hinf_norm(G).value, ls.hinf_norm(G).frequency], [1.3, np.pi])
    bracket = ls.hinf_bisection(G)
    assert bracket.low <= 1.3 * (1 + 1e-12)
    assert bracket.high >= 1.3 * (1 - 1e-12)
    assert [ls.bounded_real(G, gamma).holds for gamma in (1.29, 1.31)] == [False, True]
    assert_allclose(ls.l1_norm(G).value, 1.9)  # g(0) = 1, the rest is negative, and the sum is G(1) = 0.1
    A, B, C, D = exact.realize(G.num, G.den).value
    energy = B.T * exact.solve_lyapunov(A, C.T * C, discrete=True).P * B + D**2
    assert energy == sp.Matrix([[sp.Rational(127, 100)]])


def test_a_nonminimal_system_is_balanced():
    A = [[2, -4, 4, -2], [-1, 1, -4, 2], [3, -1, 1, -3], [14, -14, 20, -15]]
    plant, values = (A, [[0], [1], [1], [0]], [[1, 0, 1, 0]], [[0]]), [0.2805883087256024, 0.013921642058935766, 0, 0]
    assert_allclose(ls.hankel_singular_values(plant), values, rtol=1e-10, atol=1e-13)
    reduced = ls.balanced_truncation(plant, 2)
    assert reduced.error_bound <= 1e-12
    for G in (reduced.system, ls.balanced_realization(plant).system, ls.minimal_realization(plant)):
        assert G.n_states == 2
        assert_fraction(G, [1, 8], [1, 8, 15])
    assert sp.cancel(exact.transfer_function(plant).value - (s + 8) / (s**2 + 8 * s + 15)) == 0
    assert exact.minimal_realization(plant).value.A.eigenvals() == {-3: 1, -5: 1}


def test_step_metrics_of_a_stiff_system():
    G = TransferFunction([106700, 57910], [10.67, 106700, 57910])
    rise, settling, overshoot = 0.00021968615172965995, 0.0003909579610939719, 0.005422171146470102
    for form in (G, ls.realize(G, "observer"), ls.realize(G, "modal")):
        found = step_metrics(form)
        assert_allclose([found.rise_time, found.settling_time, found.overshoot], [rise, settling, overshoot], rtol=1e-8)
        y = ls.step_response(form, [settling, found.peak_time]).y[:, 0]
        assert_allclose(y, [0.98, 1 + overshoot / 100], rtol=1e-10)


def test_a_system_with_no_states_responds():
    G, times = TransferFunction([1], [1]), [0, 1, 5]
    assert_array_equal(ls.step_response(G).y, 1)
    assert_array_equal(ls.step_response(G, times).y, 1)
    assert_array_equal(ls.simulate(G, times, [3, 4, 5]).y.ravel(), [3, 4, 5])
    assert_array_equal(ls.impulse_response(G).dirac, [1])
    assert_array_equal(ls.step_response(ls.discretize(G, 0.1)).y, 1)
    assert_array_equal(ls.frequency_response(ls.realize(G)).values, 1)
    assert ls.dc_gain(G).item() == ls.hinf_norm(G).value == ls.l1_norm(G).value == step_metrics(G).final_value == 1
    assert step_metrics(G).settling_time == ls.poles(G).size == ls.zeros(G).size == 0
    assert exact.partial_fractions([1], [1]).polynomial == 1


def test_no_gain_is_returned_when_the_cost_misses_a_mode_on_the_axis():
    A, B, Q = np.array([[0, 1], [0, 0]]), np.array([[0], [1]]), np.diag([0, 1])
    for call in (
        lambda: ls.lqr((A, B), Q, 1),
        lambda: ls.lqg((A, B, [1, 0]), Q, 1, 1, 1),
        lambda: ls.kalman_filter((A.T, B, B.T), 1, 1),
    ):
        with pytest.raises(LinearSystemError, match="mode at 0 is on the imaginary axis"):
            call()
    with pytest.raises(LinearSystemError, match="stabilizing"):
        ls.solve_riccati(A, B, Q, 1)
    unseen = ls.observability((A, B, Q))
    assert not unseen.detectable
    assert_allclose(unseen.lost_modes, [0], atol=1e-14)
    assert exact.pbh_test((A, B, Q)).unobservable == (0,)
    # A finite horizon is a sound problem, and tends to the solution that does not stabilize.
    long = ls.lqr((A, B), Q, 1, horizon=30)
    assert_allclose(long.X[0], [[0, 0], [0, 1]], atol=1e-10)
    assert_same_roots(np.linalg.eigvals(A + B @ long.F[0]), [0, -1])


def test_a_discrete_riccati_equation_with_a_cross_term():
    A, B = np.array([[0.9486832980505138, 0], [0.2134537420613656, 0]]), np.array([[0], [1.0540914992969064]])
    Q, R, S = [[2.89634, -4.0404], [-4.0404, 8.16243]], [[8.16243]], [[4.0404], [-8.16243]]
    X = [[15.94687678183306, -2.387484784313458], [-2.387484784313458, 0.8162283076039616]]
    K = np.array([[0.20250283502419525, -0.9000018000027]])
    assert_allclose(ls.solve_riccati(A, B, Q, R, S, discrete=True), X, rtol=1e-9)
    regulator = ls.lqr(StateSpace(A, B, dt=1), Q, R, S)
    assert_allclose(regulator.X, X, rtol=1e-9)
    assert_allclose(regulator.K, K, rtol=1e-9)
    assert np.abs(np.linalg.eigvals(A - B @ regulator.K)).max() < 1


def test_a_lyapunov_equation_without_a_solution_is_refused():
    A, Q = [[1, 0], [0, -1]], [[1, 1], [1, 1]]
    for solve in (ls.solve_lyapunov, exact.solve_lyapunov):
        with pytest.raises(LinearSystemError, match="solution"):
            solve(A, Q)
    for needs_it in (lambda G: ls.gramian(G, "reachability"), ls.h2_norm, ls.hankel_singular_values):
        with pytest.raises(LinearSystemError, match="stable"):
            needs_it((A, [1, 1]))


def test_a_row_of_zeros_in_the_routh_table():
    polynomial = [1, 1, -6, 0, 1, 1, -6]
    table = exact.routh(polynomial)
    assert (table.right, table.axis, table.left, table.auxiliary) == (3, 0, 3, (s**4 + 1,))
    assert not table.stable
    G = TransferFunction(1, polynomial)
    assert_array_equal(np.sign(ls.poles(G).real), [-1, -1, -1, 1, 1, 1])
    assert ls.classify_stability(G).verdict == "unstable"
