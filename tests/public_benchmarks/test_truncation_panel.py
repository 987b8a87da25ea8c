import lstheory as ls
from benchmarks.public_data import large_model
from tests.widgets.test_lessons import curve
from widgets import truncation_order


def test_the_panel_draws_nearly_the_whole_error_of_the_largest_model():
    G = large_model("iss").system
    panel = truncation_order(G, order=30)
    error = ls.hinf_norm(G - panel.result.system).value
    assert 0.98 * error <= curve(panel, "its peak")[0, 1] <= error * (1 + 1e-9)
