"""What the panels of the region of attraction and of uniform stability teach."""

import numpy as np
import pytest
from matplotlib.path import Path
from numpy.testing import assert_allclose

import widgets


@pytest.fixture(scope="module")
def pendulum():
    return widgets.region_of_attraction()


def move(panel, **values):
    panel.reset()
    for key, value in values.items():
        panel.controls[key].value = value
    return panel.result


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({}, "the estimate is cautious"),
        ({"angle": 30}, "V can only fall"),
        ({"rate": 6}, "goes over the top"),
        ({"angle": 180}, "Balanced upright"),
    ],
)
def test_the_remark_says_where_the_start_is(pendulum, values, words):
    move(pendulum, **values)
    assert words in pendulum.readout


@pytest.mark.parametrize("damping", ["1", "1.5", "2"])
def test_the_shaded_basin_holds_just_the_starts_that_return(pendulum, damping):
    move(pendulum, damping=damping)
    basin, returned = Path(pendulum.figure.axes[0].patches[0].get_xy()), []
    for angle in (-180, -100, 0, 140, 179):
        for rate in (-8, -3, 0.25, 5, 8):
            pendulum.controls["angle"].value, pendulum.controls["rate"].value = angle, rate
            returned.append(abs(pendulum.result.run.x[-1, 0]) < np.pi)
            assert basin.contains_point((angle, rate)) == returned[-1] == ("over the top" not in pendulum.readout)
    assert any(returned)
    assert not all(returned)


def test_a_better_weight_certifies_a_start_that_the_identity_does_not(pendulum):
    for weight, inside in ((1, False), (10, True)):
        found = move(pendulum, angle=90, weight=weight)
        assert (found.P[0, 0] * (np.pi / 2) ** 2 < found.level) == inside


def test_a_later_start_peaks_higher_or_decays_more_slowly_unless_stability_is_uniform():
    panel = widgets.uniform_stability()
    shear, fading, uniform = (move(panel, system=system) for system in panel.controls["system"].options)
    assert (np.diff(shear.peaks[2:]) > 0.1).all()
    assert_allclose(fading.peaks, 1)
    assert_allclose(fading.settling_times, 1 + fading.starts)
    assert_allclose(uniform.settling_times, np.log(2))
    assert panel.figure.axes[2].get_ylim() == (0, 6)  # so that equal times look equal
