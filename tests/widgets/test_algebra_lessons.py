"""What the panels of linear algebra draw and say."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import widgets
from tests.widgets.test_lessons import curve, move


def drawn(panel, label):
    points = curve(panel, label)
    return points[np.isfinite(points).all(axis=1)]


def test_equations_go_from_no_solution_to_many_to_one():
    panel = widgets.linear_equations()
    assert "No solution" in panel.readout
    assert_allclose(drawn(panel, "b − Ax"), [[4, 2], [3, 4]])
    assert_allclose(drawn(panel, "range, if a line") @ [-1, 2], [0, 0], atol=1e-12)  # at a right angle to it
    assert_allclose(drawn(panel, "x + kernel") @ [1, -1], [2, 2])
    assert "Many solutions" in move(panel, b2=1.5).readout
    assert_allclose(drawn(panel, "equation 1"), drawn(panel, "equation 2"))
    assert "One solution" in move(panel, b2=4, a22=1).readout
    assert_allclose(drawn(panel, "x"), [[2.75, 1.25]])
    assert_allclose(drawn(panel, "equation 2") @ [1, 1], [4, 4])
    assert not drawn(panel, "range, if a line").size
    assert "outside the picture" in move(panel, a22=-0.75).readout


def test_a_start_on_an_eigenvector_stays_on_its_line():
    panel, t = move(widgets.eigenvectors(), x1=-2, x2=1), np.linspace(0, 8, 161)
    assert_allclose(drawn(panel, "x(t)"), np.outer(np.exp(-1.5 * t), [-2, 1]), atol=1e-12)
    ends = drawn(panel, "lines of eigenvectors")
    assert_allclose(ends[:, 1] / ends[:, 0], [-0.5, -0.5, 0.5, 0.5])
    move(panel, a21=0)
    assert_allclose(drawn(panel, "x(t)"), np.transpose(np.exp(-t) * [t - 2, t**0]), atol=1e-12)


def test_the_lines_merge_and_vanish():
    panel = widgets.eigenvectors()
    for a12, a21, count, words in [
        (1, 0.05, 2, "slower"),
        (1, 0, 1, "Jordan block"),
        (1, -0.05, 0, "spiral"),
        (0, 0, 2, "every line"),
        (0.8, 1.25, 2, "at rest"),
        (2, 0.5, 2, "at rest"),
        (2, 2, 2, "saddle"),
    ]:
        assert words in move(panel, a12=a12, a21=a21).readout
        assert len(drawn(panel, "lines of eigenvectors")) == 2 * count


def test_rank_one_loses_the_variance_across_the_cloud():
    panel = widgets.principal_components()
    lost = drawn(panel, "samples") - drawn(panel, "approximation")
    assert_allclose(lost @ [np.sqrt(3), 1], 0, atol=1e-12)
    assert (lost**2).sum(axis=1).mean() == pytest.approx(0.8**2)
    assert_allclose(drawn(panel, "kept"), [[1, 0], [1, 4]])
    assert "100.0%" in move(panel, width=0).readout
    assert "100.0%" not in move(panel, mean="left in").readout
    assert "50.0%" in move(panel, width=2, mean="removed").readout


def test_the_remainder_crosses_at_a_simple_eigenvalue_and_touches_at_a_double_one():
    panel = move(widgets.cayley_hamilton(), function="s³")
    s, gap = drawn(panel, "f − r = q(s) det(sI − A)").T
    assert_allclose(gap, (s + 1.5) * s * (s - 1.5), atol=1e-12)
    assert "touches" in move(panel, first=0).readout
    assert_allclose(drawn(panel, "f − r = q(s) det(sI − A)")[:, 1], s**2 * (s - 1.5), atol=1e-12)
    assert "Taylor" in move(panel, third=0, function="exp s").readout
    assert_allclose(drawn(panel, "remainder r(s)")[:, 1], 1 + s + s**2 / 2)
