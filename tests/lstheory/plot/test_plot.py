from io import BytesIO

import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import lstheory as ls

T = np.linspace(0, 2, 21)


def test_a_response_is_drawn_one_signal_to_an_axes_and_shows_itself():
    figure = ls.plot.time_response(ls.step_response(([[-1, 0], [0, -2]], [1, 2]), T), "xu")
    states, inputs = figure.axes
    assert_allclose([line.get_ydata() for line in states.lines], [1 - np.exp(-T), 1 - np.exp(-2 * T)])
    assert_allclose(inputs.lines[0].get_ydata(), 1)
    assert states.lines[0].get_linestyle() != states.lines[1].get_linestyle()
    png, metadata = figure._repr_png_()
    assert Image.open(BytesIO(png)).width == 1.5 * metadata["width"]


def test_a_response_goes_onto_given_axes():
    figure, axes = ls.plot.new_figure([["only"]])
    assert ls.plot.time_response(ls.step_response((-1, 1), T), "y", [axes["only"]]) is figure
    assert_allclose(axes["only"].lines[0].get_xydata(), np.column_stack([T, 1 - np.exp(-T)]))


@pytest.mark.parametrize(
    ("B", "arguments", "cause"),
    [(1, ["z"], "letters"), (1, ["yy"], "different"), (1, ["yu", []], "0 axes"), ([[1, 2]], [], "several inputs")],
)
def test_refusals(B, arguments, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.plot.time_response(ls.step_response((-1, B), T), *arguments)


def test_log_ticks_are_plain_text():
    _, axes = ls.plot.new_figure([["only"]])
    ls.plot.log_axis(axes["only"], "y")
    assert axes["only"].yaxis.get_major_formatter().format_ticks([1e-6, 0.01, 1, 1e4]) == ["10⁻⁶", "0.01", "1", "10⁴"]
