"""The reachable set against the convex hull of every extreme input's end state."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import ConvexHull

import lstheory as ls


@pytest.mark.parametrize("A", [[[0.6, -0.6], [0.6, 0.6]], [[0, -1], [1, 0]], [[0, 1], [0, 0]], [[-1, 0], [0, 0.5]]])
def test_the_corners_are_the_hull_anticlockwise(A):
    G = ls.StateSpace(A, [[1, 0], [0.5, 1]], dt=1)
    ends = [ls.simulate(G, range(4), np.reshape([*u, 0, 0], (4, 2))).x[-1] for u in product([-1, 1], repeat=6)]
    hull, corners = ConvexHull(ends), ls.reachable_zonotope(G, 3).vertices
    expected = hull.points[hull.vertices]
    assert_allclose(corners, np.roll(expected, -np.abs(expected - corners[0]).sum(axis=1).argmin(), 0), atol=1e-12)


def test_flat_sets_and_the_growing_subspace():
    assert_allclose(ls.reachable_zonotope(ls.StateSpace([[1, 1], [0, 0]], [1, 0], dt=1), 3).vertices, [[-3, 0], [3, 0]])
    assert_allclose(ls.reachable_zonotope(ls.StateSpace(np.eye(2), [0, 0], dt=1), 3).vertices, [[0, 0]])
    chain = ls.StateSpace(np.eye(3, k=-1), [1, 0, 0], dt=1)
    for steps in (1, 2, 3, 4):
        basis = ls.reachable_zonotope(chain, steps).basis
        assert_allclose(basis @ basis.T, np.diag(np.arange(3) < steps), atol=1e-14)


def test_refusals():
    with pytest.raises(ls.LinearSystemError, match="only in discrete time"):
        ls.reachable_zonotope((-1, 1), 1)
    with pytest.raises(ls.LinearSystemError, match="for 2 states"):
        _ = ls.reachable_zonotope(ls.StateSpace(1, 1, dt=1), 1).vertices
