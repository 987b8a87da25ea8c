"""The time that a panel's update takes in the kernel, beside that of a fresh figure."""

from collections.abc import Callable
from functools import partial
from time import perf_counter

import numpy as np

from tools.sweep import positions
from widgets import PANELS, Panel

from .peers import fresh_figure, lqr_curves
from .public_data import FOLDER, large_model

MEDIAN, TAIL, LARGE_MODEL = 30, 10, 2
"""How many times faster than a fresh figure the median update and the 95th percentile must be."""

MOVES_FOR_EACH_FRESH_FIGURE = 10
FEWEST_FRESH_FIGURES = 7


def _milliseconds(action: Callable[[], object]) -> float:
    start = perf_counter()
    action()
    return 1000 * (perf_counter() - start)


def _drag(panel: Panel) -> tuple[list[float], list[float]]:
    """Time each slider from end to end and back, with fresh figures in between to share any drift."""
    updates: list[float] = []
    fresh, curves = [], lqr_curves(1)
    for control in (control for control in panel.controls.values() if hasattr(control, "step")):
        sweep = positions(control, 41)
        for value in sweep + sweep[-2::-1]:
            if value == control.value:
                continue
            elapsed = _milliseconds(partial(setattr, control, "value", value))
            if not panel.notice:  # a refusal draws nothing, and would flatter the median
                updates.append(elapsed)
            if len(updates) % MOVES_FOR_EACH_FRESH_FIGURE == 1:
                fresh.append(_milliseconds(partial(fresh_figure, curves)))
        panel.reset()
    fresh += [_milliseconds(partial(fresh_figure, curves)) for _ in range(FEWEST_FRESH_FIGURES - len(fresh))]
    return updates, fresh


def _report(name: str, panel: Panel) -> tuple[float, float]:
    updates, fresh = _drag(panel)
    median, tail, slowest = np.percentile(updates, [50, 95, 100])
    peer = float(np.median(fresh))
    print(
        f"| {name} | {median:.1f} | {tail:.1f} | {slowest:.0f} | {peer:.0f} | {peer / median:.1f} | {peer / tail:.1f} |"
    )
    return peer / median, peer / tail


def run() -> bool:
    """Print the table, and tell whether every panel meets the targets."""
    fresh_figure(lqr_curves(1))
    print(f"\nIn the kernel, in ms. Targets: {MEDIAN} and {TAIL} times faster than a fresh figure.\n")
    print(
        "| panel | median | 95th percentile | slowest | fresh figure | × faster, median | 95th |\n" + "|---" * 7 + "|"
    )
    ratios = [_report(f"`{name}`", build()) for name, build in PANELS.items()]
    met = [median >= MEDIAN and tail >= TAIL for median, tail in ratios]
    if FOLDER.is_dir():
        large = PANELS["truncation_order"](large_model("iss").system)
        met.append(_report(f"`truncation_order` on 270 states (target: {LARGE_MODEL})", large)[0] >= LARGE_MODEL)
    return all(met)
