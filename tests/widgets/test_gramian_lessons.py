"""What the panels of steering and of reconstructing the state teach."""

import numpy as np
import pytest

from widgets import discrete_steering, reachable_set, state_reconstruction


def moved(panel, **values):
    for key, value in values.items():
        panel.controls[key].value = value
    return panel.result


def test_energy_soars_as_time_shrinks_or_b_nears_an_eigenvector_where_only_a_line_is_left():
    panel = reachable_set()
    first = panel.result.plan.energy
    assert moved(panel, T=1).plan.energy > 10 * first
    assert moved(panel, T=3, angle=130).plan.energy > 10 * first
    assert moved(panel, angle=135).plan is None
    assert "no input reaches" in panel.readout
    assert moved(panel, x1=0.5).plan.energy == pytest.approx(1 / (1 - np.exp(-6)))
    assert "not controllable" in panel.readout


def test_the_set_fills_the_plane_in_two_steps_and_only_a_singular_a_returns_what_it_cannot_reach():
    panel = discrete_steering()
    assert [moved(panel, steps=steps).reached.dimension for steps in (1, 2, 6)] == [1, 2, 2]
    trips = moved(panel, system="only controllable", steps=1)
    assert trips.out is None
    assert trips.home.u[0, 0] == pytest.approx(0.5)
    assert "but not reached" in panel.readout
    assert moved(panel, system="neither", steps=6)[1:] == (None, None)


def test_the_error_grows_with_the_noise_and_as_the_modes_merge():
    panel = state_reconstruction()

    def error(**values):
        return np.linalg.norm(moved(panel, **values).estimate.x0 - 1)

    assert error(noise=0.1) == pytest.approx(10 * error(noise=0.01))
    assert error(gap=0.05) > 10 * error(gap=3)
    assert abs(moved(panel, gap=0.05).estimate.directions[:, 0].sum()) < 0.03
    assert moved(panel, gap=0).estimate is None
    assert "Not observable" in panel.readout
