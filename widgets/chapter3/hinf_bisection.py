"""Raise γ past the peak gain, and watch the Hamiltonian's eigenvalues leave the imaginary axis."""

from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import slider, whole_slider
from ..panel import Panel
from ..scene import Update
from ..starting import with_starting_values

BAND = (0.1, 100)
BRACKET = (0, 10)
MODE, NEAR = 0.568, 0.003
"""The frequency of the tallest peak, and how far from it the eigenvalues are shown."""

CODE = f"""
    G = ls.plants.flexible_structure()
    result = ls.bounded_real(G, gamma)
    largest_on_grid = ls.frequency_response(G, np.geomspace({BAND[0]}, {BAND[1]}, samples)).gain.max()
    bracket = ls.hinf_bisection(G, {BRACKET[0]}, {BRACKET[1]}).iterates[steps - 1]
"""


@with_starting_values
def hinf_bisection() -> Panel:
    """Show the flexible structure's gain against a level γ. `.result` is from `bounded_real`."""
    G = ls.plants.flexible_structure()
    search = ls.hinf_bisection(G, *BRACKET)
    controls = {
        "gamma": slider("γ, level to test", 6, 2, 10, 0.05),
        "samples": whole_slider("samples in the grid", 100, 20, 300),
        "steps": whole_slider("steps of bisection", 4, 1, len(search.iterates)),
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
    marks = canvas.moving(plot.mark_poles(plane, "input", f"eigenvalues of H near {MODE}j"))
    canvas.keep_in_view(plane, "y", markers=[marks])
    plot.curve(bracket, "reference", "‖G‖∞", [0, last], [search.value] * 2)
    highs = canvas.curve(bracket, "state", "high", marker="v", markersize=4, linewidth=1.2)
    lows = canvas.curve(bracket, "error", "low", marker="^", markersize=4, linewidth=1.2)
    for ax in (gain, plane, bracket):
        plot.legend_above(ax)
    ends = np.array([BRACKET, *((step.low, step.high) for step in search.iterates)])

    @lru_cache(maxsize=1)
    def sampled(count: int) -> ls.FrequencyResponse:
        return ls.frequency_response(G, np.geomspace(*BAND, count))

    def update(gamma: float, samples: int, steps: int) -> Update:
        test, seen = ls.bounded_real(G, gamma), sampled(samples)
        grid.set_data(seen.omega, seen.gain)
        level.set_data(BAND, [gamma, gamma])
        meetings.set_data(test.crossings, np.full(len(test.crossings), gamma))
        plot.move_poles(marks, test.eigenvalues[abs(test.eigenvalues - 1j * MODE) < NEAR])
        lows.set_data(range(steps + 1), ends[: steps + 1, 0])
        highs.set_data(range(steps + 1), ends[: steps + 1, 1])
        numbers = {
            "crossings (rad/s):": ", ".join(f"{omega:.6g}" for omega in test.crossings) or "none",
            "largest gain on the grid": seen.gain.max(),
            "bracket": ends[steps],
        }
        if test:
            return Update(
                test, numbers, f"No eigenvalue of H is imaginary, so the gain stays below {gamma:g} throughout."
            )
        missed = ", though no sample of the grid reaches it" if seen.gain.max() < gamma else ""
        return Update(test, numbers, f"H has imaginary eigenvalues, so the gain reaches {gamma:g}{missed}.")

    return Panel("H∞ bisection: the Hamiltonian finds the peak that a grid misses", controls, canvas, update, CODE)
