"""The time that a panel's update takes in the kernel, beside that of a fresh figure."""

from collections.abc import Callable
from functools import partial
from time import perf_counter

import numpy as np

from tools.sweep import positions
from widgets import PANELS, Panel

from .peers import fresh_figure, lqr_curves
from .public_data import FOLDER, large_model

TARGET = 10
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
    for control in panel.controls.values():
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


def _report(name: str, panel: Panel) -> float:
    updates, fresh = _drag(panel)
    median, tail, slowest = np.percentile(updates, [50, 95, 100])
    ratio = float(np.median(fresh) / median)
    print(f"| {name} | {median:.1f} | {tail:.0f} | {slowest:.0f} | {np.median(fresh):.0f} | {ratio:.1f} |")
    return ratio


def run() -> bool:
    """Print the table, and tell whether every panel meets the target."""
    fresh_figure(lqr_curves(1))
    print(f"\nIn the kernel, in ms. Target: {TARGET} times faster than a fresh figure.\n")
    print("| panel | median | 95th percentile | slowest | fresh figure | times faster |\n|---|---|---|---|---|---|")
    ratios = [_report(f"`{name}`", build()) for name, build in PANELS.items()]
    if FOLDER.is_dir():  # no target
        _report("`truncation_order` on 270 states", PANELS["truncation_order"](large_model("iss").system))
    return min(ratios) >= TARGET
