"""Add up the series for e^(At) term by term, and see it converge, or drown in rounding."""

from functools import lru_cache
from math import ceil, floor

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, slider, whole_slider
from ..limits import followed_points
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..sliders import Domain
from ..starting import with_starting_values

MATRICES = {"decaying": [[0, 1], [-2, -3]], "rotating": [[0, 1], [-1, 0]]}
MOST_TERMS, ALL_TERMS, LONGEST = 200, 2000, 40
EDGES, SIZES = (-1.1, 1.6), (1e-20, 1e16)


@with_starting_values
def exponential_series() -> Panel:
    """Show the sum of N terms for two matrices. `.result` is from `exponential_series`."""
    controls = {
        "t": slider(
            "t, time (s)",
            10,
            0.5,
            LONGEST,
            0.5,
            Domain(-200, 200, why="Further out the errors outgrow floating point."),
        ),
        "terms": whole_slider(
            "N, number of terms", 80, 1, MOST_TERMS, Domain(1, ALL_TERMS, why="More would change no digit of the sum.")
        ),
        "matrix": choice("A, the matrix", list(MATRICES)),
    }

    canvas = Canvas([["entry", "sizes"]])
    entry = canvas.axes("entry", ("time (s)", 0, LONGEST), ("top left entry", *EDGES))
    sizes = canvas["sizes"]
    plot.log_axis(sizes, "y")
    sizes.set(xlim=(0, MOST_TERMS + 2), ylim=SIZES)
    plot.label_axes(sizes, "number of terms", "size at time t")
    truth = canvas.curve(entry, "reference", "e^(At)", linewidth=5)
    summed = canvas.curve(entry, "state", "sum of N terms")
    now = canvas.moving(entry.axvline(0, label="t", **plot.ROLES["bound"]))
    answer = canvas.curve(sizes, "reference", "e^(At)", linewidth=3)
    rounding = canvas.curve(sizes, "bound", "rounding in the largest term")
    term = canvas.curve(sizes, "third", "each term", marker="o", markersize=5, markevery=[-1])
    error = canvas.curve(sizes, "error", "error of the sum", marker="o", markersize=5, markevery=[-1])
    for ax in (entry, sizes):
        canvas.keep_in_view(ax, "x")
    never_pin(truth)
    plot.legend_above(entry, 3)
    plot.legend_above(sizes)

    @lru_cache(maxsize=4)
    def entries(matrix: str, end: int, terms: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return times from 0 to the end, and the top left entry at each: of e^(At), and of each partial sum."""
        times = np.linspace(0, end, max(161, 2 * abs(end) + 1))
        sums = [ls.exponential_series(MATRICES[matrix], time, terms).sums[:, 0, 0] for time in times]
        return times, ls.matrix_exponential(MATRICES[matrix], times)[:, 0, 0], np.transpose(sums)

    def update(t: float, terms: int, matrix: str) -> Update:
        series = ls.exponential_series(MATRICES[matrix], t, terms)
        end = floor(t) if t < 0 else LONGEST * max(ceil(t / LONGEST), 1)
        times, true, sums = entries(matrix, end, MOST_TERMS if terms <= MOST_TERMS else ALL_TERMS)
        truth.set_data(times, true)
        least = min(SIZES[0], series.exponential_size / 100)
        summed.set_data(*_until_it_leaves(times, sums[terms - 1], min(EDGES[0], 1.1 * true.min())))
        now.set_xdata([t, t])
        for line, values in ((term, series.term_sizes), (error, series.errors)):
            line.set_data(np.arange(1, terms + 1), np.where(values > least, values, np.nan))
        for line, level in ((answer, series.exponential_size), (rounding, series.rounding_level)):
            line.set_data([0, max(terms, MOST_TERMS)], [level, level])
        heights = followed_points(sizes, ())[:, 1]  # they span more decades than `keep_in_view` follows
        low, high = np.log10([np.nanmin(heights), np.nanmax(heights)]) / 10
        sizes.set_ylim(min(SIZES[0], 1e10 ** floor(low)), SIZES[1] if high < 1.6 else 1e10 ** ceil(high))
        share = series.errors[-1] / series.exponential_size
        numbers = {
            "A =": np.array(MATRICES[matrix]),
            "size of e^(At)": series.exponential_size,
            "largest term": series.term_sizes.max(),
            "relative error": float(f"{share:.2g}"),
        }
        return Update(series, numbers, _remark(series, share))

    return Panel("The series for e^(At) always converges, but rounding can swamp it", controls, canvas, update, _code)


def _code(matrix: str, **_: float) -> str:
    return f"result = ls.exponential_series({MATRICES[matrix]}, t, terms)"


def _until_it_leaves(times: np.ndarray, values: np.ndarray, bottom: float) -> tuple[np.ndarray, np.ndarray]:
    """End a curve where it first crosses the edge of the view."""
    shown = np.clip(values, bottom, EDGES[1])
    for k in np.flatnonzero(shown != values)[:1]:
        share = (shown[k] - values[k - 1]) / (values[k] - values[k - 1])
        return np.append(times[:k], times[k - 1] + share * times[1]), shown[: k + 1]
    return times, values


def _remark(series: ls.ExponentialSeries, share: float) -> str:
    if not series.converged:
        return "The sum stops too soon: the terms left out still matter, so more terms will help."
    if share < 1e-12:
        return "The sum has converged, and its terms are small enough that rounding costs only the last few digits."
    loss = "every digit is lost" if share > 0.1 else f"about {16 + np.log10(share):.0f} of 16 digits are lost"
    return f"Large terms cancel and leave their rounding behind: {loss}, and more terms will not help."
