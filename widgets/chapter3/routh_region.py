"""Move three feedback gains across the region in which Routh's first column keeps one sign."""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import numpy as np

import lstheory as ls
from lstheory import plot
from lstheory.plot.style import INK
from lstheory.stability.linear_region import LinearRegion, linear_region
from lstheory.stability.routh_table import RouthTable, routh_table

from ..canvas import Canvas
from ..controls import slider
from ..domains import RATE
from ..dragging import move_point
from ..drawing import DOT
from ..limits import Range
from ..panel import Panel
from ..pinning import never_pin
from ..scene import Update
from ..starting import with_starting_values
from .routh_words import remark, written_pivot

K1, K2 = (-12.5, 2.5), (-14.5, 0.5)
SHADE = "#eb967333"
"""The pink of the unstable half-plane, but translucent, so that a pinned point shows through."""

CODE = """
    d = [1, -3 - k3, 3 - k2 + 2 * k3, -1 - k1 + k2 - k3]  # det(sI - A - BF), for F = [k1, k2, k3]
    table = ls.exact.routh(d)
    first_column, stable = np.array(table.first_column, dtype=float), table.stable
    count = table.left, table.axis, table.right, table.repeated_on_axis
    roots = ls.poles(ls.TransferFunction(1, d))
"""


@dataclass(frozen=True)
class Gains:
    """The closed loop's table and roots. `count` is left, on the axis, right, and whether one on it is repeated."""

    first_column: np.ndarray
    count: tuple[int, int, int, bool]
    roots: np.ndarray
    stable: bool


@with_starting_values
def routh_region() -> Panel:
    """Show A = [1 1 0; 0 1 1; 0 0 1], B = [0; 0; 1] under u = k₁x₁ + k₂x₂ + k₃x₃. The table is exact."""
    controls = {
        "k1": slider("k₁, gain on x₁", -5, -12, 2, 0.25, RATE),
        "k2": slider("k₂, gain on x₂", -7, -14, 0, 0.25, RATE),
        "k3": slider("k₃, gain on x₃", -4, -6, -2, 0.25, RATE),
    }

    canvas = Canvas([["gains", "roots", "column"]], widths=[1.25, 1.1, 0.8])
    gains, column = canvas["gains"], canvas["column"]
    plot.label_axes(gains, "gain k₁", "gain k₂")
    shade = canvas.moving(gains.fill([0], [0], color=SHADE, linewidth=0)[0])
    edges = [canvas.curve(gains, role, f"{row} entry is 0") for role, row in (("second", "s¹"), ("third", "s⁰"))]
    point = canvas.curve(gains, "state", "gains (unshaded: stable)", **DOT)
    plot.complex_plane(canvas["roots"], (-0.61, 0.08), 2)
    start = ls.poles(_closed_loop(_table(-5, -7, -4)))
    plot.mark_poles(canvas["roots"], "reference", "for (−5, −7, −4)", start, markersize=7)
    crosses = canvas.moving(plot.mark_poles(canvas["roots"], "state", "roots"))
    column.set(yscale="symlog", xlim=(-0.6, 3.6))
    column.set_xticks(range(4), ["s³", "s²", "s¹", "s⁰"])
    column.set_yticks([-100, -10, -1, 0, 1, 10, 100], ["−100", "−10", "−1", "0", "1", "10", "100"])
    column.set_ylim(-0.35, 1.3)  # after the ticks, which would widen it
    column.axhline(0, color=INK, linewidth=0.8)
    plot.label_axes(column, "row of the table", "first column (log scale)")
    bars = [canvas.curve(column, role, linewidth=16, solid_capstyle="butt") for role in ("state", "input")]
    rings = canvas.moving(plot.mark_zeros(column, "bound", "was 0, and replaced"))
    canvas.draggable(point, move_point("k1", "k2"))
    canvas.keep_in_view(canvas["roots"], "xy", markers=[crosses])
    canvas.keep_in_view(column, "y", markers=bars)
    never_pin(shade)
    for ax in (gains, canvas["roots"], column):
        plot.legend_above(ax)

    @lru_cache(maxsize=1)
    def region_for(k3: float, across: Range, up: Range) -> LinearRegion:
        gains.set(xlim=across, ylim=up)
        return linear_region(lambda k1, k2: _table(k1, k2, k3).margins(), across, up)

    def update(k1: float, k2: float, k3: float) -> Update:
        tip = (2 + k3, 3 + 2 * k3) if k3 < -3 else (k1, k2)  # where the two edges of the region meet
        across, up = _widened(K1, k1, tip[0]), _widened(K2, k2, tip[1])
        table, region = _table(k1, k2, k3), region_for(k3, across, up)
        count, roots = table.count_roots(), ls.poles(_closed_loop(table))
        shade.set_xy(_outside(region.corners, across, up))
        for line, ends in zip(edges, region.boundaries[1:], strict=True):
            line.set_data(*ends.T)
        point.set_data([k1], [k2])
        plot.move_poles(crosses, roots)
        pivots = np.array(table.first_column, dtype=float)
        for bar, chosen in zip(bars, (pivots > 0, pivots < 0), strict=True):
            bar.set_data(*plot.stems(np.flatnonzero(chosen), pivots[chosen]))
        plot.move_poles(rings, [i for i, row in enumerate(table.rows) if row.replaced])
        numbers = {
            "coefficients": np.array(table.coefficients, dtype=float),
            "first column": ", ".join(map(written_pivot, table.rows)),
            "roots": roots.astype(complex),
            "left, on the axis, right:": f"{count.left}, {count.axis}, {count.right}",
        }
        result = Gains(pivots, (count.left, count.axis, count.right, count.repeated_on_axis), roots, count.left == 3)
        return Update(result, numbers, remark(table), diverging=count.right > 0)

    return Panel("Routh's first column marks out the stabilizing gains", controls, canvas, update, CODE)


def _table(*gains: float | Fraction) -> RouthTable:
    """Read the gains as exact fractions, so that a point on the boundary is on it."""
    k1, k2, k3 = (Fraction(str(gain)) for gain in gains)
    return routh_table([Fraction(1), -3 - k3, 3 - k2 + 2 * k3, -1 - k1 + k2 - k3])


def _closed_loop(table: RouthTable) -> ls.TransferFunction:
    return ls.TransferFunction([1], [float(c) for c in table.coefficients])


def _widened(limits: Range, *values: float) -> Range:
    """Return limits that hold the values too. The first ones hold 0."""
    low, high = limits
    return low if min(values) > low else 1.5 * min(values), high if max(values) < high else 1.5 * max(values)


def _outside(corners: np.ndarray, across: Range, up: Range) -> np.ndarray:
    """Return the plane of gains as a polygon with a hole, which is walked round the other way."""
    box = [(across[i], up[j]) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))]
    return np.vstack([box, corners[:1], corners[::-1]])
