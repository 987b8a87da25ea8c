"""What the panels of Lyapunov equations, matrix inequalities and the H-infinity norm draw and say."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import widgets
from tests.widgets.test_algebra_lessons import drawn
from tests.widgets.test_lessons import move


def test_v_always_falls_and_its_level_sets_tell_the_three_cases_apart():
    panel = widgets.lyapunov_ellipses()
    for c, k, signs, word in (
        (0.6, 2, [1], "inwards"),
        (0.6, -0.5, [1, -1], "hyperbolas"),
        (-0.3, 2, [-1], "outwards"),
    ):
        move(panel, c=c, k=k, q=10, r=0.5)
        assert word in panel.readout
        assert (np.diff(drawn(panel, "V along x(t)")[:, 1]) < 0).all()
        for sign, label in ((1, "levels V > 0"), (-1, "levels V < 0")):
            levels = np.unique(np.round(sign * panel.result.V(drawn(panel, label)), 6))
            assert len(levels) == (5 if sign in signs else 0)
            assert (levels > 0).all()


def test_on_the_boundary_the_motion_is_drawn_and_there_is_no_v():
    panel = widgets.lyapunov_ellipses(c=0)
    x1, x2 = drawn(panel, "x(t), from the dot").T
    assert_allclose(2 * x1**2 + x2**2, np.full(251, 2 * 1.5**2 + 1))  # the spring keeps its energy
    for c, k, words in ((0, 2, "every orbit is closed"), (0.6, 0, "rest at any x₁"), (0, -1, "no unique solution")):
        assert words in move(panel, c=c, k=k).readout
        for label in ("levels V > 0", "levels V < 0", "V along x(t)", "bound from P"):
            assert not len(drawn(panel, label))


def test_the_length_of_the_state_rises_at_times_but_keeps_under_the_bound():
    panel = widgets.lyapunov_ellipses()
    length, bound = drawn(panel, "|x(t)|")[:, 1], drawn(panel, "bound from P")[:, 1]
    assert (np.diff(length) > 0).any()
    assert (length <= bound).all()


def test_a_faster_decay_takes_more_gain_until_an_uncontrollable_mode_forbids_it():
    panel, gains = widgets.lmi_stabilization(), []
    for alpha in (0, 1, 2):
        design = move(panel, alpha=alpha).result
        outline, path = (
            ((x @ design.P) * x).sum(axis=1) for x in (drawn(panel, "V = V(x(0))"), drawn(panel, "x(t), from the dot"))
        )
        assert_allclose(outline, path[0])
        assert (path <= path[0] * np.exp(-2 * alpha * np.linspace(0, 5, 201))).all()
        gains.append(np.linalg.norm(design.F))
    assert gains == sorted(gains)
    assert "the mode at -2 is uncontrollable" in move(panel, plant="−2 uncontrollable").notice
    assert not move(panel, alpha=1.95).notice


def test_the_eigenvalues_leave_the_axis_at_the_peak_that_the_grid_misses():
    panel, label = widgets.hinf_bisection(), "eigenvalues of H nearest 0.568j"
    assert "no sample of the grid" in panel.readout
    assert list(drawn(move(panel, gamma=8.25), label)[:, 0]) == [0, 0]
    left, right = sorted(drawn(move(panel, gamma=8.3), label)[:, 0])
    assert right == pytest.approx(-left)
    assert right == pytest.approx(0.000568 * np.sqrt(1 - (8.25 / 8.3) ** 2), rel=1e-3)
    assert_allclose(drawn(panel, "high")[:, 1] - drawn(panel, "low")[:, 1], 10 / 2.0 ** np.arange(5))
