"""Controller and observer companion forms."""

import numpy as np
import pytest
import sympy
from numpy.testing import assert_allclose

import lstheory as ls
from tests.coordinates import badly_scaled, rotated
from tests.planted import NOTES_EXAMPLE, assert_similar, dual, in_other_units, with_indices
from tests.systems import random_system


def test_the_observer_form_of_the_notes():
    found = ls.companion_form((np.diag([-1, 1, -2]), [1, 1, 1], [1, -1, 1]), "observer")
    assert_allclose(found.system.A, [[0, 0, 2], [1, 0, 1], [0, 1, -2]])
    assert found.system.C.tolist() == [[0, 0, 1]]
    assert_allclose(6 * found.transform, [[-3, 3, -3], [-1, -1, -1], [2, -4, 8]])
    assert repr(found).startswith("Observer companion form with index 3\n")


@pytest.mark.parametrize("disguise", [lambda G: G, badly_scaled, in_other_units])
@pytest.mark.parametrize("dt", [None, 0.1])
def test_one_input_gives_the_characteristic_polynomial(dt, disguise):
    G = disguise(random_system(1, 5, 1, 2, dt, feedthrough=True))
    found = ls.companion_form(G)
    assert_allclose(found.system.A, np.vstack([np.eye(5)[1:], -np.poly(G.A)[:0:-1]]), rtol=1e-9)
    assert_similar(G, found)


@pytest.mark.parametrize("indices", [(2, 2), (3, 1), (1, 4), (3, 1, 2), (2, 0, 3)])
def test_several_inputs_match_exact_arithmetic_zero_for_zero(indices):
    a, b = with_indices(0, indices)
    A, B = sympy.Matrix(a), sympy.Matrix(b)
    inverse = sympy.Matrix.hstack(*(A**k * B[:, i] for i, mu in enumerate(indices) for k in range(mu))).inv()
    ends = np.cumsum(indices) - 1
    P = sympy.Matrix.vstack(*(inverse[end, :] * A**k for end, mu in zip(ends, indices, strict=True) for k in range(mu)))
    for seed in range(5):
        G = rotated(ls.StateSpace(a, b), seed)
        controller, observer = ls.companion_form(G), ls.companion_form(dual(G), "observer")
        assert controller.indices == observer.indices == indices
        for system in (controller.system, dual(observer.system)):
            assert_allclose(system.A, np.array(P * A * P.inv(), float), rtol=1e-9)
            assert_allclose(system.B, np.array(P * B, float), rtol=1e-9)
        assert_similar(G, controller)
        assert_similar(dual(G), observer)


def test_no_states():
    found = ls.companion_form(random_system(0, 0, 2, 1, feedthrough=True))
    assert (found.indices, found.transform.shape) == ((0, 0), (0, 0))


@pytest.mark.parametrize(
    ("sys", "form", "cause"),
    [
        (NOTES_EXAMPLE, "controller", "the mode at -2 is uncontrollable"),
        (NOTES_EXAMPLE, "observer", "the mode at -1 is unobservable"),
        (NOTES_EXAMPLE, "modal", "no companion form 'modal'"),
        ((np.diag(np.arange(1, 21)), np.ones(20)), "controller", "too ill-conditioned to trust"),
        ((1e200 * np.diag([1, 2, 3]), np.ones(3)), "controller", "leave the range"),
    ],
)
def test_refusals_name_the_cause(sys, form, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.companion_form(sys, form)
