"""Raise γ past the peak gain, and watch the Hamiltonian's eigenvalues leave the imaginary axis."""

from functools import cache, lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import slider, whole_slider
from ..domains import LENGTH
from ..panel import Panel
from ..scene import Update
from ..sliders import Domain
from ..starting import with_starting_values

BAND = (0.1, 100)
BRACKET = (0, 10)
MOST_STEPS, FINEST = 27, 1e-8
MODE = 0.568
"""The frequency of the tallest peak."""

CODE = f"""
    G = ls.plants.flexible_structure()
    result = ls.bounded_real(G, gamma)
    largest_on_grid = ls.frequency_response(G, np.geomspace({BAND[0]}, {BAND[1]}, samples)).gain.max()
    search = ls.hinf_bisection(G, {BRACKET[0]}, {BRACKET[1]}, tolerance={FINEST})
    bracket = [{BRACKET}, *((step.low, step.high) for step in search.iterates)][steps]
"""


@with_starting_values
def hinf_bisection() -> Panel:
    """Show the flexible structure's gain against a level γ. `.result` is from `bounded_real`."""
    G = ls.plants.flexible_structure()
    search = ls.hinf_bisection(G, *BRACKET)
    controls = {
        "gamma": slider("γ, level to test", 6, 2, 10, 0.05, LENGTH),
        "samples": whole_slider(
            "samples in the grid", 100, 20, 300, Domain(1, 10_000, why="More would take too long for a slider.")
        ),
        "steps": whole_slider(
            "steps of bisection",
            4,
            1,
            len(search.iterates),
            Domain(0, MOST_STEPS, why="After that, rounding error could decide a test."),
        ),
    }

    canvas = Canvas([["gain", "eigenvalues", "bracket"]], widths=[1.4, 1, 1])
    gain = canvas.axes("gain", ("frequency ω (rad/s)", *BAND), ("gain |G(jω)|", -0.3, 10.5), log="x")
    plane = canvas["eigenvalues"]
    plot.complex_plane(plane, (-0.0006, 0.0006), 1)[0].remove()  # no shading: for H, neither side is the bad one
    plane.set(ylim=(MODE - 0.0008, MODE + 0.0008), xticks=[-0.0004, 0, 0.0004])
    last = len(search.iterates)
    bracket = canvas.axes("bracket", ("step of bisection", 0, last + 0.5), ("bracket on ‖G‖∞", -0.3, 10.5))

    fine = np.sort(np.append(np.geomspace(*BAND, 800), np.abs(ls.poles(G))))
    plot.curve(gain, "reference", "true gain", fine, ls.frequency_response(G, fine).gain)
    grid = canvas.curve(gain, "state", "grid", **plot.dots("state") | {"markersize": 3})
    level = canvas.curve(gain, "bound", "γ")
    meetings = canvas.curve(gain, "input", "crossings", **plot.dots("input"))
    marks = canvas.moving(plot.mark_poles(plane, "input", f"eigenvalues of H nearest {MODE}j"))
    canvas.keep_in_view(plane, "xy", markers=[marks])
    for ax in (gain, bracket):
        canvas.keep_in_view(ax, "x")
    plot.curve(bracket, "reference", "‖G‖∞", [0, last], [search.value] * 2)
    highs = canvas.curve(bracket, "state", "high", marker="v", markersize=4, linewidth=1.2)
    lows = canvas.curve(bracket, "error", "low", marker="^", markersize=4, linewidth=1.2)
    for ax in (gain, plane, bracket):
        plot.legend_above(ax)

    @cache
    def brackets(further: bool) -> np.ndarray:
        found = ls.hinf_bisection(G, *BRACKET, tolerance=FINEST) if further else search
        return np.array([BRACKET, *((step.low, step.high) for step in found.iterates)])

    @lru_cache(maxsize=1)
    def sampled(count: int) -> ls.FrequencyResponse:
        return ls.frequency_response(G, np.geomspace(*BAND, count))

    def update(gamma: float, samples: int, steps: int) -> Update:
        test, seen, ends = ls.bounded_real(G, gamma), sampled(samples), brackets(steps > last)
        grid.set_data(seen.omega, seen.gain)
        level.set_data([test.crossings.min(initial=BAND[0]), test.crossings.max(initial=BAND[1])], [gamma, gamma])
        meetings.set_data(test.crossings, np.full(len(test.crossings), gamma))
        plot.move_poles(marks, test.eigenvalues[np.sort(abs(test.eigenvalues - 1j * MODE).argsort()[:2])])
        lows.set_data(range(steps + 1), ends[: steps + 1, 0])
        highs.set_data(range(steps + 1), ends[: steps + 1, 1])
        numbers = {
            "crossings (rad/s):": ", ".join(f"{omega:.6g}" for omega in test.crossings) or "none",
            "largest gain on the grid": seen.gain.max(),
            "bracket": ends[steps] if steps <= last else "[{:.10g} {:.10g}]".format(*ends[steps]),
        }
        if test:
            return Update(
                test, numbers, f"No eigenvalue of H is imaginary, so the gain stays below {gamma:.12g} throughout."
            )
        missed = ", though no sample of the grid reaches it" if seen.gain.max() < gamma else ""
        return Update(test, numbers, f"H has imaginary eigenvalues, so the gain reaches {gamma:.12g}{missed}.")

    return Panel("H∞ bisection: the Hamiltonian finds the peak that a grid misses", controls, canvas, update, CODE)
