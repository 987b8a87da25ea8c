"""Add up the series for e^(At) term by term, and see it converge, or drown in rounding."""

from functools import cache

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, slider, whole_slider
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..starting import with_starting_values

MATRICES = {"decaying": [[0, 1], [-2, -3]], "rotating": [[0, 1], [-1, 0]]}
MOST_TERMS, LONGEST = 200, 40
EDGES, SIZES = (-1.1, 1.6), (1e-20, 1e16)
TIMES = np.linspace(0, LONGEST, 161)


@with_starting_values
def exponential_series() -> Panel:
    """Show the sum of N terms for two matrices. `.result` is from `exponential_series`."""
    controls = {
        "t": slider("t, time (s)", 10, 0.5, LONGEST, 0.5),
        "terms": whole_slider("N, number of terms", 80, 1, MOST_TERMS),
        "matrix": choice("A, the matrix", list(MATRICES)),
    }

    canvas = Canvas([["entry", "sizes"]])
    entry = canvas.axes("entry", ("time (s)", 0, LONGEST), ("top left entry", *EDGES))
    sizes = canvas.axes("sizes", ("number of terms", 0, MOST_TERMS + 2), ("size at time t", *SIZES), log="y")
    truth = canvas.curve(entry, "reference", "e^(At)", linewidth=5)
    summed = canvas.curve(entry, "state", "sum of N terms")
    now = canvas.moving(entry.axvline(0, label="t", **plot.ROLES["bound"]))
    answer = canvas.curve(sizes, "reference", "e^(At)", linewidth=3)
    floor = canvas.curve(sizes, "bound", "rounding in the largest term")
    term = canvas.curve(sizes, "third", "each term", marker="o", markersize=5, markevery=[-1])
    error = canvas.curve(sizes, "error", "error of the sum", marker="o", markersize=5, markevery=[-1])
    never_pin(truth)
    plot.legend_above(entry, 3)
    plot.legend_above(sizes)

    @cache
    def entries(matrix: str) -> tuple[np.ndarray, np.ndarray]:
        """Return the top left entry at every time: of e^(At), and of each partial sum."""
        sums = [ls.exponential_series(MATRICES[matrix], time, MOST_TERMS).sums[:, 0, 0] for time in TIMES]
        return ls.matrix_exponential(MATRICES[matrix], TIMES)[:, 0, 0], np.transpose(sums)

    def update(t: float, terms: int, matrix: str) -> Update:
        series, (true, sums) = ls.exponential_series(MATRICES[matrix], t, terms), entries(matrix)
        truth.set_data(TIMES, true)
        summed.set_data(*_until_it_leaves(sums[terms - 1]))
        now.set_xdata([t, t])
        for line, values in ((term, series.term_sizes), (error, series.errors)):
            line.set_data(np.arange(1, terms + 1), np.where(values > SIZES[0], values, np.nan))
        for line, level in ((answer, series.exponential_size), (floor, series.rounding_level)):
            line.set_data([0, MOST_TERMS], [level, level])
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


def _until_it_leaves(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """End a curve where it first crosses the edge of the view."""
    shown = np.clip(values, *EDGES)
    for k in np.flatnonzero(shown != values)[:1]:
        share = (shown[k] - values[k - 1]) / (values[k] - values[k - 1])
        return np.append(TIMES[:k], TIMES[k - 1] + share * TIMES[1]), shown[: k + 1]
    return TIMES, values


def _remark(series: ls.ExponentialSeries, share: float) -> str:
    if not series.converged:
        return "The sum stops too soon: the terms left out still matter, so more terms will help."
    if share < 1e-12:
        return "The sum has converged, and its terms are small enough that rounding costs only the last few digits."
    loss = "every digit is lost" if share > 0.1 else f"about {16 + np.log10(share):.0f} of 16 digits are lost"
    return f"Large terms cancel and leave their rounding behind: {loss}, and more terms will not help."
