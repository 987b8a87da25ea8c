import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls

VAN_DER_POL = ls.NonlinearSystem(lambda x, u: [-x[1], x[0] + (x[0] ** 2 - 1) * x[1]], 2)


@pytest.fixture(scope="module")
def region():
    return ls.region_of_attraction(VAN_DER_POL, [0, 0])


@pytest.mark.parametrize(
    ("f", "x", "dt", "edge"),
    [
        (lambda x, u: -x + x**3, 0, None, 1),
        (lambda x, u: -x + 1e8 * x**3, 0, None, 1e-4),
        (lambda x, u: -(x - 50) - (x - 50) ** 2 / 3, 50, None, 47),
        (lambda x, u: -x * (x - 1) * (x - 1.01), 0, None, 1),
        (lambda x, u: -x * (x - 1) ** 2, 0, None, 1),
        (lambda x, u: 1 - math.sqrt(x[0]), 1, None, 0),
        (lambda x, u: x / 2 + x**2, 0, 1, 0.5),
        (lambda x, u: -x / 2 - x**3, 0, 0.1, 0.5**0.5),
    ],
)
def test_scalar_systems_against_closed_forms(f, x, dt, edge):
    found = ls.region_of_attraction(ls.NonlinearSystem(f, 1, dt=dt), x)
    assert_allclose(found.level, found.P.item() * (edge - x) ** 2, rtol=1e-7)
    assert_allclose(found.limiting_state - x, edge - x, rtol=1e-7)


def test_the_reversed_van_der_pol_oscillator(region):
    # V' = -r² + r⁴c²s(2s - c) along the direction (c, s).
    angles = np.linspace(0, np.pi, 400_001)
    c, s = np.cos(angles), np.sin(angles)
    assert_allclose(region.P, [[1.5, -0.5], [-0.5, 1]])
    assert_allclose(region.level, 1 / (c**2 * s * (2 * s - c) / (1.5 * c**2 - c * s + s**2)).max(), rtol=1e-8)
    x = region.limiting_state
    assert_allclose([region.V(x), x @ region.P @ VAN_DER_POL.f(x, [])], [region.level, 0], rtol=1e-7, atol=1e-9)
    assert "not a proof" in repr(region)


def test_motions_from_the_boundary_go_inwards_and_converge(region):
    assert_allclose(region.V(region.boundary()), region.level)
    for start in region.boundary(13):
        values = region.V(ls.simulate(VAN_DER_POL, np.linspace(0, 12, 61), x0=start).x)
        assert (np.diff(values) < 0).all()
        assert values[-1] < 1e-3


@pytest.mark.parametrize("Q", [[[3, 1], [1, 2]], [[1, 0], [0, 100]]])
def test_another_weight_gives_what_a_new_search_does(region, Q):
    assert_allclose(region.with_weight(Q).level, ls.region_of_attraction(VAN_DER_POL, [0, 0], Q=Q).level, rtol=1e-8)


def test_the_units_of_the_states_do_not_matter(region):
    d = np.array([1e3, 1e-3])
    scaled = ls.NonlinearSystem(lambda x, u: d * VAN_DER_POL.f(x / d, u), 2)
    assert_allclose(ls.region_of_attraction(scaled, [0, 0], Q=np.diag(d**-2)).level, region.level, rtol=1e-8)


@pytest.mark.parametrize("n", [3, 6])
def test_more_states_and_an_input(n):
    a = np.random.default_rng(n).standard_normal(n)
    found = ls.region_of_attraction(ls.NonlinearSystem(lambda x, u: (x - u) * (a @ (x - u) - 1), n, n), a, u=a)
    assert_allclose(found.level, 0.5 / (a @ a), rtol=1e-7)
    assert found.contains([a, a + 2 * a / (a @ a)]).tolist() == [True, False]
    with pytest.raises(ls.LinearSystemError, match="only in the plane"):
        found.boundary()


def test_with_no_limit_the_level_is_as_far_as_the_search_went():
    found = ls.region_of_attraction(ls.NonlinearSystem(lambda x, u: -x - x**3, 1), 0)
    assert found.limiting_state is None
    assert (found.contains(1e6), found.contains(1e7)) == (True, False)
    assert "where the search ends" in repr(found)


@pytest.mark.parametrize(
    ("f", "Q", "words"),
    [
        (lambda x, u: x, 1, "to the right of"),
        (lambda x, u: -(x**3), 1, "on the imaginary axis"),
        (lambda x, u: -x, 0, "positive definite"),
        (lambda x, u: -x + 1e7 * x**2, 1, "smaller units"),
    ],
)
def test_refusals(f, Q, words):
    with pytest.raises(ls.LinearSystemError, match=words):
        ls.region_of_attraction(ls.NonlinearSystem(f, 1), 0, Q=Q)
