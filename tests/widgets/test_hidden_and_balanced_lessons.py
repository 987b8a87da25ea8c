"""What the panels of hidden modes and balancing teach."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import widgets


def set_controls(panel, **values):
    for key, value in values.items():
        panel.controls[key].value = value


def drawn(panel, label):
    (line,) = (line for ax in panel.figure.axes for line in ax.lines if line.get_label().startswith(label))
    points = line.get_xydata()
    return points[np.isfinite(points).all(axis=1)].T


@pytest.mark.parametrize(
    ("loses", "start", "in_state", "in_output", "words"),
    [
        ("observability", 0, lambda t: np.exp(t) - 1, 0, "unseen"),
        ("controllability", 0, lambda t: 0 * t, 0, "only because"),
        ("controllability", 0.01, lambda t: 0.01 * np.exp(t), 0.01, "no input can stop it"),
    ],
)
def test_a_cancelled_pole_stays_in_the_state(loses, start, in_state, in_output, words):
    panel = widgets.hidden_modes()
    set_controls(panel, loses=loses, start=start)
    t, y = drawn(panel, "output y")
    assert_allclose(y, 1.5 * (1 - np.exp(-2 * t)) + in_output * np.exp(t), atol=1e-10)
    t, x = drawn(panel, "x₁")
    assert len(t) > 50
    assert_allclose(x, in_state(t), atol=1e-10)
    assert words in panel.readout


def test_the_sliders_reach_the_balanced_coordinates_exactly():
    panel = widgets.balancing()
    assert "The Gramians differ" in panel.readout
    set_controls(panel, a=1.5, b=0.6, d=0.7)
    assert_allclose(drawn(panel, "Wr"), drawn(panel, "Wo"), atol=1e-12)
    assert "The ellipses are one" in panel.readout
    set_controls(panel, angle=30)
    x, y = drawn(panel, "Wo")
    assert_allclose(x**2 / 2 + y**2 / 0.5, 1)
    assert_allclose(panel.result.transform, np.eye(2), atol=1e-12)
    assert "Balanced:" in panel.readout
