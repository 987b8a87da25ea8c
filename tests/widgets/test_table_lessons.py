"""What the panels of Routh's and Jury's tables say, above all on the boundary."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import widgets
from tests.widgets.oracles import tables
from tests.widgets.test_lessons import move


@pytest.fixture(scope="module")
def routh():
    return widgets.routh_region()


@pytest.fixture(scope="module")
def jury():
    return widgets.jury_test()


def test_the_gains_of_the_notes_are_stable():
    result = widgets.routh_region().result
    assert result.stable
    assert_allclose(
        sorted(result.roots, key=lambda r: r.imag), [-0.2151 - 1.3071j, -0.5698, -0.2151 + 1.3071j], atol=1e-4
    )


@pytest.mark.parametrize(
    ("k1", "k2", "k3", "count", "words"),
    [
        (-6, -7, -4, (1, 2, 0, False), "s¹ entry is 0, and 2 roots are on the imaginary axis"),
        (-4, -7, -4, (2, 1, 0, False), "s⁰ entry is 0, and 1 root is on the imaginary axis"),
        (-2, -5, -4, (1, 2, 0, True), "2 roots are on the imaginary axis"),
        (-7, -7, -4, (1, 0, 2, False), "changes twice"),
        (-3, -7, -4, (2, 0, 1, False), "changes once"),
        (-6, -7, -3, (1, 0, 2, False), "no k₁ and k₂ can help"),
        (-1, -3, -3, (0, 3, 0, True), "3 roots are on the imaginary axis"),
    ],
)
def test_leaving_the_region(routh, k1, k2, k3, count, words):
    move(routh, k1=k1, k2=k2, k3=k3)
    assert routh.result.count == count
    assert words in routh.readout
    assert tables.routh_region(routh.result, k1, k2, k3)


@pytest.mark.parametrize("k3", np.arange(-6, -1.9, 0.25))
def test_the_shade_covers_just_the_gains_that_fail(routh, k3):
    (shade,) = move(routh, k3=k3).figure.axes[0].patches
    for k1, k2 in np.random.default_rng(0).uniform((-12, -14), (2, 0), (200, 2)):
        unstable = np.linalg.eigvals([[1, 1, 0], [0, 1, 1], [k1, k2, 1 + k3]]).real.max() > 0
        assert shade.get_path().contains_point((k1, k2)) == unstable


@pytest.mark.parametrize(
    ("a1", "a0", "holds", "words"),
    [
        (-1.65, 0.7, [True, True, True], "dies out."),
        (-1.7, 0.7, [False, True, True], "is on the unit circle"),
        (1.15, 0.15, [True, False, True], "is on the unit circle"),
        (-1.2, 1, [True, True, False], "is on the unit circle"),
        (-2, 1, [False, True, False], "double root"),
        (0, -1, [False, False, False], "neither dies out"),
        (-1.75, 0.7, [False, True, True], "outside"),
        (2.2, 1.2, [True, False, False], "outside"),
    ],
)
def test_each_side_of_the_triangle_is_one_condition(jury, a1, a0, holds, words):
    move(jury, a1=a1, a0=a0)
    assert jury.result.holds == holds
    assert words in jury.readout
    assert tables.jury_test(jury.result, a1, a0)
