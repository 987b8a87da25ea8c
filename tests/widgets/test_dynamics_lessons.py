"""What the panels of linearization and of the exponential series teach."""

import numpy as np
import pytest

from widgets import exponential_series, pendulum_linearization


def test_taylors_miss_grows_as_the_cube_of_the_angle_and_feedbacks_stays_nil():
    panel, misses = pendulum_linearization(), {}
    for angle in (5, 10, 180):
        panel.controls["angle"].value = angle
        predicted, cancelled, taylor = (np.degrees(run.y) for run in panel.result)
        misses[angle] = np.abs(taylor - predicted).max()
        assert np.abs(cancelled - predicted).max() < 1e-6
        assert ("pulls too hard" in panel.readout) == (angle == 180)
    assert misses[10] / misses[5] == pytest.approx(8, rel=0.01)
    assert misses[180] > 45


def test_more_terms_mend_truncation_but_not_cancellation():
    panel = exponential_series()
    for t, terms, low, high, remark in (
        (2, 10, 0.1, 10, "more terms will help"),
        (2, 40, 0, 1e-12, "has converged"),
        (20, 200, 1, np.inf, "every digit is lost"),
    ):
        panel.controls["t"].value, panel.controls["terms"].value = t, terms
        assert low <= panel.result.errors[-1] / panel.result.exponential_size < high
        assert remark in panel.readout


def test_the_series_starts_past_its_hump_and_on_the_floor_that_rounding_leaves():
    panel = exponential_series()
    # The fast mode's terms are 20ᵏ/k!, which is largest at k = 19 and 20.
    assert panel.result.term_sizes.argmax() in (19, 20)
    assert "more terms will not help" in panel.readout
