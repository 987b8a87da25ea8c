"""Problems that are built from their answers."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import lstheory as ls
from lstheory import exact
from tests.coordinates import rotated
from tests.lstheory.exact.known_roots import about_the_axis, about_the_circle
from tests.planted import planted, skewed
from tests.properties.strategies import channels, sample_times, seeded, seeds
from tests.systems import random_system

randoms = st.randoms(use_true_random=False)


@seeded(60)
@given(randoms)
def test_routh_counts_known_roots(random):
    coefficients, wanted = about_the_axis(random)
    table = exact.routh(coefficients)
    assert (table.left, table.axis, table.right, table.repeated_on_axis) == wanted


@seeded(40)
@given(randoms)
def test_jury_judges_known_roots(random):
    coefficients, all_inside = about_the_circle(random)
    assert exact.jury(coefficients).stable == all_inside


@seeded(60)
@given(
    seeds, st.tuples(*[st.integers(0, 5)] * 4), channels, channels, st.booleans(), st.sampled_from([rotated, skewed])
)
def test_a_planted_kalman_structure_is_recovered(seed, sizes, m, p, shared, disguise):
    G = disguise(planted(seed, sizes, m, p, shared=shared)[0], seed)
    assert ls.controllability(G).dimension == sizes[0] + sizes[1]
    assert ls.observability(G).dimension == sizes[0] + sizes[2]
    assert ls.minimal_realization(G).n_states == sizes[0]
    assert ls.kalman_decomposition(G).sizes == sizes


@st.composite
def pole_sets(draw):
    """Draw up to six poles, which may repeat or come in pairs."""
    poles = []
    for real, imaginary in draw(st.lists(st.tuples(st.integers(-4, 1), st.integers(0, 2)), min_size=1, max_size=3)):
        poles += [complex(real, imaginary), complex(real, -imaginary)] if imaginary else [real]
    return np.array(poles) / 2


@seeded(60)
@given(seeds, pole_sets(), st.integers(1, 3), sample_times)
def test_placed_poles_are_the_requested_ones(seed, poles, m, dt):
    G = random_system(seed, len(poles), m, m, dt, stable=False)
    for closed in (G.A + G.B @ ls.place(G, poles).F, G.A - ls.observer(G, poles).L @ G.C):
        assert np.all(np.abs(np.poly(closed) - np.poly(poles)) <= 1e-5 * np.poly(-1 - np.abs(poles)))


decades = st.lists(st.integers(-14, 14), min_size=1, max_size=7, unique=True).map(lambda k: -(10 ** (np.array(k) / 4)))


@seeded(60)
@given(decades, decades, st.sampled_from(["controller", "observer"]))
def test_zeros_that_span_seven_decades(poles, zeros, form):
    zeros = np.sort(1.3 * zeros[: len(poles) - 1])
    G = ls.realize(ls.TransferFunction(np.poly(zeros), np.poly(poles)), form)
    assert_allclose(ls.zeros(G), zeros, rtol=1e-7)
