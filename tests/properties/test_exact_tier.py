"""The numeric tier agrees with the exact tier on small integer systems."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import lstheory as ls
from lstheory import exact
from tests.properties.strategies import integer_eigenvalues, integer_systems, seeded

ONE = st.just(1)


def listed(parts):
    return tuple(M.tolist() for M in parts)


def assert_close(found, wanted):
    wanted = np.array(wanted, dtype=float)
    assert_allclose(found, wanted, rtol=1e-8, atol=1e-10 * np.abs(wanted).max(initial=0.0), strict=True)


@seeded(40)
@given(integer_eigenvalues())
def test_jordan_blocks(A):
    found = ls.eigenstructure(A)
    blocks = [
        (value, size) for value, sizes in zip(found.eigenvalues, found.block_sizes, strict=True) for size in sizes
    ]
    wanted = sorted((int(value), size) for value, size in exact.jordan_form(A.tolist()).blocks)
    assert_allclose(sorted(blocks, key=lambda block: (block[0].real, block[1])), wanted, atol=1e-9)


@seeded(20)
@given(integer_eigenvalues(3), st.sampled_from([-1, sp.Rational(1, 2), 2]))
def test_matrix_exponential(A, t):
    assert_close(ls.matrix_exponential(A, float(t)), exact.matrix_exponential(A.tolist()).value.subs(exact.t, t))


@seeded(40)
@given(integer_systems(3, ONE, ONE))
def test_transfer_function_in_lowest_terms_and_its_steady_gain(parts):
    fraction = sp.fraction(sp.cancel(exact.transfer_function(listed(parts)).value))
    num, den = (np.array(sp.Poly(part, exact.s).all_coeffs(), dtype=float) for part in fraction)
    found = ls.transfer_function(ls.minimal_realization(parts))
    assert_close(found.num, num / den[0])
    assert_close(found.den, den / den[0])
    assert_allclose(ls.dc_gain(parts), num[-1] / den[-1] if den[-1] else np.inf, atol=1e-12)


@seeded(40)
@given(integer_systems(4, ONE, ONE))
def test_zeros_are_the_roots_of_the_system_determinant(parts):
    A, B, C, D = map(sp.Matrix, parts)
    # det [sI - A, B; -C, D] = det(sI - A + BC) + (D - 1) det(sI - A)
    determinant = sp.Poly((A - B * C).charpoly(exact.s).as_expr() + (D[0] - 1) * A.charpoly(exact.s).as_expr(), exact.s)
    assume(not determinant.is_zero)
    assert_close(np.atleast_1d(np.poly(ls.zeros(parts))), determinant.monic().all_coeffs())


@seeded(40)
@given(integer_systems(), st.booleans())
def test_ranks_indices_and_kalman_blocks(parts, discrete):
    G, given_exactly = ls.StateSpace(*parts, dt=1 if discrete else None), listed(parts)
    found, wanted = ls.controllability(G), exact.controllability(given_exactly, discrete)
    assert (found.dimension, found.indices, found.to_origin) == (wanted.value, wanted.indices, wanted.to_origin)
    found, wanted = ls.observability(G), exact.observability(given_exactly, discrete)
    assert (found.dimension, found.indices, found.constructible) == (wanted.value, wanted.indices, wanted.constructible)
    sizes = exact.kalman_decomposition(given_exactly).sizes
    assert ls.kalman_decomposition(G).sizes == sizes
    assert ls.minimal_realization(G).n_states == sizes[0]


@seeded(30)
@given(integer_systems(3), st.booleans())
def test_lyapunov_solutions_and_the_stability_that_they_prove(parts, discrete):
    A = parts[0] / 2 if discrete else parts[0] - np.eye(len(parts[0]))
    is_stable = ls.classify_stability(A, discrete).verdict == "asymptotically stable"
    try:
        wanted = exact.solve_lyapunov((sp.Matrix((2 * A).astype(int)) / 2).tolist(), discrete=discrete)
    except ls.LinearSystemError:
        assert not is_stable
        with pytest.raises(ls.LinearSystemError):
            ls.solve_lyapunov(A, np.eye(len(A)), discrete)
    else:
        assert is_stable == wanted.stable
        assert_close(ls.solve_lyapunov(A, np.eye(len(A)), discrete), wanted.P)


@seeded(25)
@given(integer_systems(3, ONE), st.lists(st.integers(-4, 1), min_size=3, max_size=3))
def test_placement_is_ackermanns_formula(parts, poles):
    pair, poles = listed(parts[:2]), poles[: len(parts[0])]
    assume(exact.controllability(pair))
    assert_allclose(ls.place(pair, poles).F, np.array(exact.ackermann(pair, poles).F, dtype=float), atol=1e-9)
