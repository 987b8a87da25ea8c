"""Shape a cloud of data, and see which directions the SVD finds and what a lower rank loses."""

import numpy as np

import lstheory as ls
from lstheory import plot

from ..canvas import Canvas
from ..controls import choice, slider, whole_slider
from ..domains import SIZE, drawable
from ..drawing import DOT, GAP
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..sliders import Domain
from ..starting import with_starting_values
from ..zooming import move_arrow

SAMPLES, SEED = 40, 3
LENGTH = 2
"""The standard deviation along the cloud."""


@with_starting_values
def principal_components() -> Panel:
    """Show 40 samples in the plane and their approximation. `.result` is from `ls.principal_components`."""
    controls = {
        "width": slider("spread across the cloud", 0.8, 0, LENGTH, 0.05, drawable(0)),
        "angle": slider("tilt of the cloud (°)", 30, 0, 90, 1, SIZE),
        "offset": slider("mean of x₁", 2, 0, 3, 0.1, SIZE),
        "rank": whole_slider("rank, directions kept", 1, 0, 2, Domain(0, 2, why="A plane has two directions.")),
        "mean": choice("the mean is", ["removed", "left in"]),
    }
    # Whitened, so that the sliders set the sample's own variances.
    drawn = ls.principal_components(np.random.default_rng(SEED).uniform(size=(2, SAMPLES)))
    white = drawn.scores / np.sqrt(drawn.variances)[:, None]

    canvas = Canvas([["cloud", "variances"]])
    cloud = canvas.plane("cloud", "x₁", "x₂", (5.4, 3.8), centre=(1.6, 0))
    canvas.keep_in_view(cloud, "xy")
    bars = canvas.axes("variances", ("direction", 0.6, 2.4), ("σ²/M, mean square along it", 0, 5.2))
    bars.set_xticks([1, 2], ["first", "second"])
    bars.grid(False, axis="x")
    losses = canvas.curve(cloud, "input", "lost", linewidth=1)
    samples = canvas.curve(cloud, "measurement", "samples", markersize=8)
    kept_points = canvas.curve(cloud, "state", "approximation", **DOT | {"markersize": 3})
    arrows = [canvas.curve(cloud, "bound", label, linestyle="-") for label in ("directions, 2σ/√M long", None)]
    kept, lost = (
        canvas.curve(bars, role, label, solid_capstyle="butt") for role, label in (("state", "kept"), ("input", "lost"))
    )
    never_pin(losses, kept_points)
    plot.legend_above(cloud, columns=2)
    plot.legend_above(bars)
    for bar in (kept, lost):
        bar.set_linewidth(40)  # after the legend has taken its thin samples

    def update(width: float, angle: float, offset: float, rank: int, mean: str) -> Update:
        points = (LENGTH * white[0] + 1j * width * white[1]) * np.exp(1j * np.radians(angle)) + offset
        data, centre = np.array([points.real, points.imag]), mean == "removed"
        found, every = ls.principal_components(data, rank, centre), ls.principal_components(data, centre=centre)
        samples.set_data(*data)
        kept_points.set_data(*found.approximation)
        losses.set_data(*np.hstack([data.T, found.approximation.T, GAP.repeat(SAMPLES, 0)]).reshape(-1, 2).T)
        for arrow, reach in zip(arrows, (2 * every.directions * np.sqrt(every.variances)).T, strict=True):
            move_arrow(arrow, found.mean + reach, found.mean)
        columns = np.array([[(k, 0), (k, height), GAP[0]] for k, height in enumerate(found.variances, 1)])
        kept.set_data(*columns[:rank].reshape(-1, 2).T)
        lost.set_data(*columns[rank:].reshape(-1, 2).T)
        numbers = {
            "σ²/M =": found.variances,
            "first direction": every.directions[:, :1],
            "kept": f"{found.share_kept:.1%}",
            "mean squared error": found.error**2 / SAMPLES,
        }
        return Update(found, numbers, _remark(width, rank, pulled=bool(offset) and not centre))

    return Panel("Principal components: what a lower rank keeps and loses", controls, canvas, update, _code)


def _code(mean: str, **_: float) -> str:
    return f"""
        drawn = ls.principal_components(np.random.default_rng({SEED}).uniform(size=(2, {SAMPLES})))
        along, across = drawn.scores / np.sqrt(drawn.variances)[:, None]  # uncorrelated, with variance 1
        points = ({LENGTH} * along + 1j * width * across) * np.exp(1j * np.radians(angle)) + offset
        result = ls.principal_components([points.real, points.imag], rank, centre={mean == "removed"})
    """


def _remark(width: float, rank: int, pulled: bool) -> str:
    if rank == 2:
        return "Both directions are kept, so nothing is lost: the scores are the same data in turned axes."
    if pulled:
        return "With the mean left in, the directions start at the origin, and describe the mean as well as the spread."
    if rank == 0:
        return "No direction is kept, so every sample is replaced by the mean, and all the variance is lost."
    if width == LENGTH:
        return "The two variances are equal, so every direction is as good as any other, and each keeps half."
    if width == 0:
        return "The samples lie on a line, so the centred data have rank 1 and nothing is lost."
    return (
        "Each sample drops at a right angle onto the first direction, so the mean squared error is the variance lost."
    )
