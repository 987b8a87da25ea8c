from io import BytesIO
from types import SimpleNamespace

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


def test_discrete_time_is_drawn_as_samples():
    k = np.arange(6)
    run = ls.impulse_response(ls.TransferFunction([1, 0], [1, 0.5], dt=1), k)
    (ax,) = ls.plot.time_response(run, "y").axes
    assert_allclose(ax.lines[0].get_xydata(), np.column_stack([k, (-0.5) ** k]))
    assert (ax.lines[0].get_linestyle(), ax.get_xlabel()) == ("None", "sample k")


@pytest.mark.parametrize(("dt", "style"), [(0.1, "None"), (None, "-")])
def test_a_response_that_knows_its_sample_time_needs_no_telling(dt, style):
    run = SimpleNamespace(t=T, y=T[:, None], dt=dt)
    assert ls.plot.time_response(run, "y").axes[0].lines[0].get_linestyle() == style


def test_signals_are_compared_and_their_labels_stay_text():
    figure = ls.plot.signals(T, {r"$\bad$": T, "_x": np.column_stack([T, -T]), "level": 2}, ylabel=r"$\worse$")
    (ax,) = figure.axes
    assert_allclose([line.get_ydata() for line in ax.lines], [T, T, -T, 0 * T + 2])
    assert [text.get_text() for text in ax.get_legend().get_texts()] == [r"$\bad$", "_x₁", "_x₂", "level"]
    figure.draw_without_rendering()  # mathtext would refuse these labels


def test_the_unit_circle_is_round_and_zeros_are_rings():
    ax = ls.plot.new_figure([["z"]])[1]["z"]
    box = ls.plot.z_plane(ax)[-1].get_window_extent()
    assert box.width == pytest.approx(box.height)
    marks = ls.plot.mark_zeros(ax, "state", zeros=[1j])
    assert (marks.get_marker(), marks.get_xydata().tolist()) == ("o", [[0, 1]])


def test_bode_draws_models_over_one_range_and_data_as_dots():
    data = ls.FrequencyResponse([2, 1], [-1j, 10])
    magnitude, phase = ls.plot.bode(ls.TransferFunction(1, [1, 0, 0, 0]), (-100, 1), data).axes
    omega, decibels = magnitude.lines[0].get_data()
    assert_allclose(omega[[0, -1]], [0.1, 1000])
    assert_allclose(decibels, -60 * np.log10(omega), atol=1e-9)
    assert_allclose(phase.lines[0].get_ydata(), -270)
    assert_allclose(magnitude.lines[2].get_xydata(), [[1, 20], [2, 0]])
    assert magnitude.lines[2].get_linestyle() == "None"
    assert magnitude.get_xlim() == phase.get_xlim()


def test_a_long_legend_stays_inside_the_figure():
    figure = ls.plot.bode((-1, np.ones((1, 5)), np.ones((6, 1))))
    legend = figure.axes[0].get_legend()
    assert len(legend.get_texts()) == 30
    assert figure.bbox.contains(*legend.get_window_extent().max)


def test_singular_values_are_drawn_in_decibels_and_a_zero_one_is_named():
    largest, zero = ls.plot.singular_values((-np.eye(2), np.ones((2, 2)))).axes[0].lines
    omega, decibels = largest.get_data()
    assert_allclose(decibels, 10 * np.log10(4 / (1 + omega**2)))
    assert zero.get_label() == "σ₂ = 0"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ls.plot.bode(), "one or more"),
        (lambda: ls.plot.bode((-1, 1), labels=["a", "b"]), "2 names for 1 system"),
        (lambda: ls.plot.bode(ls.frequency_response((-1, 1), [0])), "no positive frequency"),
        (lambda: ls.plot.signals(T, [T]), "with their labels"),
        (lambda: ls.plot.signals(T, {"short": T[1:]}), "'short' must have"),
    ],
)
def test_refusals_of_comparisons(call, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        call()
