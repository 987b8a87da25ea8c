import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from benchmarks.public_data import large_model
from tests.widgets.test_lessons import curve
from widgets import truncation_order


def test_the_panel_draws_nearly_the_whole_error_of_the_largest_model():
    G = large_model("iss").system
    panel = truncation_order(G, order=30)
    error = ls.hinf_norm(G - panel.result.system).value
    assert 0.98 * error <= curve(panel, "its peak")[0, 1] <= error * (1 + 1e-9)


@pytest.mark.parametrize("order", [60, 135, 230])
def test_the_reduced_response_is_that_of_elimination_at_each_frequency(order):
    panel = truncation_order(large_model("iss").system, order=order)
    G, (omega, gain) = panel.result.system, curve(panel, "reduced")[::4].T
    expected = np.array([G.C @ np.linalg.solve(1j * w * np.eye(order) - G.A, G.B) for w in omega])
    assert_allclose(ls.frequency_response(G, omega).values, expected, rtol=1e-10)
    assert_allclose(gain, np.linalg.norm(expected, 2, axis=(1, 2)), rtol=1e-10)
