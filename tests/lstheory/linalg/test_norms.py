"""Vector norms and induced norms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls


@pytest.mark.parametrize("scale", [1e-300, 1, 1e300])
@pytest.mark.parametrize(("p", "norm"), [(1, 7), (2, 5), (3, 91 ** (1 / 3)), (5000, 4), (np.inf, 4)])
def test_vector_norms_neither_overflow_nor_vanish(scale, p, norm):
    assert_allclose(ls.vector_norm([[3 * scale], [-4j * scale]], p), norm * scale)
    assert ls.vector_norm([0, 0], p) == ls.vector_norm([], p) == 0


@pytest.mark.parametrize("p", [1, 2, np.inf])
@pytest.mark.parametrize("A", [np.random.default_rng(0).standard_normal((3, 4)), np.zeros((2, 3)), np.eye(2)])
def test_the_direction_attains_the_induced_norm(A, p):
    gain = ls.induced_norm(A, p)
    assert_allclose(gain.value, np.linalg.norm(A, p))
    assert_allclose(np.linalg.norm(gain.direction, p), 1)
    assert_allclose(np.linalg.norm(A @ gain.direction, p), gain.value)


def test_a_tie_goes_to_the_first_axis():
    assert_allclose(ls.induced_norm([[0.6, 0.8], [-0.8, 0.6]]).direction, [1, 0], atol=1e-15)
    assert "∞-norm: the largest row sum" in repr(ls.induced_norm([[1, 2]], np.inf))


@pytest.mark.parametrize(
    ("norm", "value", "p", "cause"),
    [
        ("vector_norm", [1], 0.5, "at least 1"),
        ("vector_norm", [1], np.nan, "at least 1"),
        ("vector_norm", [1], "inf", "np.inf"),
        ("vector_norm", np.eye(2), 2, "induced_norm"),
        ("induced_norm", np.eye(2), 3, "only for p = 1, 2"),
        ("induced_norm", [], 2, "empty"),
    ],
)
def test_refusals(norm, value, p, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        getattr(ls, norm)(value, p)
