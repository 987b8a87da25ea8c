"""The time from a key press on a slider to the new picture, in JupyterLab and Chromium, on a fast and a slow line."""

import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from time import sleep

import nbformat
import numpy as np
from playwright.sync_api import Page

from tools.live_lab import browse, require_chromium, run_notebook, serve
from widgets import PANELS

from .relay import Relay, relay_to

STOPWATCH = Path(__file__).with_name("stopwatch.js").read_text("utf-8").replace("export function", "function")
TIMED = ["lqr_weights", "pole_placement", "kalman_covariances"]
PEERS = {"floor": "peers.floor()", "ipympl": "peers.with_ipympl()", "interactive": "peers.with_interactive()"}
QUIET_SECONDS = defaultdict(lambda: 0.13, ipympl=0.4, interactive=0.6)
"""How long the driver keeps still after a press. Asking for the time sooner would slow the page down."""

PAGE_STEPS = 5
"""How many steps Page Up and Page Down move a slider."""

MEDIAN_ON_LOOPBACK, MEDIAN, TAIL, MOST_KB = 1.25, 1.35, 1.7, 12
FASTER_THAN = {"ipympl": 2.5, "interactive": 5}

Samples = dict[str, list[tuple[float, float]]]
"""The milliseconds and the kB received, for each press on each contender."""


def _notebook() -> nbformat.NotebookNode:
    root = str(Path(__file__).resolve().parent.parent)
    cells = [f"import sys\nsys.path.insert(0, {root!r})\nimport widgets\nfrom benchmarks import peers"]
    # The gaps keep a panel off the screen, and so still, while another is timed.
    gap = "from IPython.display import HTML\nHTML('<div style=\"height: 600px\"></div>')"
    for name, call in ({name: f"widgets.{name}()" for name in TIMED} | PEERS).items():
        cells += [f"{call}.add_class('timed-{name}')", gap]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells], metadata=kernel)


def _sweeps(name: str) -> Iterator[tuple[int, int]]:
    """Yield the number of each slider of a panel, and how many presses take it across its range."""
    sliders = [control for control in PANELS[name]().controls.values() if hasattr(control, "step")]
    for number, slider in enumerate(sliders):
        yield number, round((slider.max - slider.min) / slider.step) // PAGE_STEPS


def _sweep(page: Page, relay: Relay, name: str, slider: int, presses: int) -> list[tuple[float, float]]:
    """Take a slider from its lower end up by this many presses, and back."""
    box, samples, pauses = page.locator(f".timed-{name}"), [], random.Random(slider)
    for _ in range(3):
        box.evaluate("element => element.scrollIntoView({block: 'center'})")
        sleep(0.2)
    box.locator(".noUi-handle").nth(slider).focus()
    for key in ("End", "Home"):  # they also start the animation
        page.keyboard.press(key)
        sleep(2 * QUIET_SECONDS[name])
    for key in ["PageUp"] * presses + ["PageDown"] * presses:
        box.evaluate(f"box => ({STOPWATCH})(box)")
        box.evaluate("box => box.querySelector('[title=Play]')?.click()")  # if the run has just ended
        sleep(pauses.uniform(0.03, 0.08))  # uneven, so that presses do not lock to the frame clock
        before = relay.received
        page.keyboard.press(key)
        sleep(QUIET_SECONDS[name])
        samples.append((box.evaluate("element => element.stopwatch"), (relay.received - before) / 1000))
    if name in TIMED:
        box.get_by_role("button", name="Reset").click()
    return samples


def _measure(page: Page, relay: Relay) -> Samples:
    """Sweep every slider, with a sweep of the floor after each to share any drift."""
    samples: Samples = defaultdict(list)
    for name in TIMED:
        for slider, presses in _sweeps(name):
            samples[name] += _sweep(page, relay, name, slider, presses)
            samples["floor"] += _sweep(page, relay, "floor", 0, 8)
    return samples


def _report(title: str, samples: Samples) -> dict[str, tuple[float, float, float]]:
    """Print a table. Return each panel's median and 95th percentile over the floor's, and its largest move in kB."""
    print(f"\n{title}\n")
    print(
        "| | presses | median, ms | 95th | slowest | × floor, median | 95th | kB, median | most |\n" + "|---" * 9 + "|"
    )
    floor, ratios = np.percentile(np.array(samples["floor"])[:, 0], [50, 95]), {}
    for name, rows in samples.items():
        ms, kB = np.transpose(rows)
        times = np.percentile(ms, [50, 95, 100])
        median, tail = times[:2] / floor
        cells = [f"{time:.1f}" for time in times] + [f"{median:.2f}", f"{tail:.2f}"]
        cells += [f"{size:.1f}" if size else "" for size in (np.median(kB), kB.max())]
        print(f"| {name} | {len(rows)} | {' | '.join(cells)} |")
        ratios[name] = median, tail, kB.max()
    return ratios


def run() -> bool:
    """Print the tables, and tell whether every target is met."""
    with TemporaryDirectory() as scratch, serve(Path(scratch)) as server, browse(require_chromium()) as page:
        nbformat.write(_notebook(), server.course / "timing.ipynb")
        with relay_to(int(server.address.rpartition(":")[2])) as relay:
            run_notebook(page, server, "timing.ipynb")
            direct = _measure(page, relay)
            direct |= {name: _sweep(page, relay, name, 0, 12) for name in FASTER_THAN}
            page.goto("about:blank")
            run_notebook(page, replace(server, address=f"http://127.0.0.1:{relay.port}"), "timing.ipynb")
            relay.limited = True
            relayed = _measure(page, relay)
    fast = _report(f"On loopback. Target: a median of at most {MEDIAN_ON_LOOPBACK} times the floor's.", direct)
    slow = _report(f"At 5 Mbit/s and 40 ms. Targets: {MEDIAN} and {TAIL} times the floor, and {MOST_KB} kB.", relayed)
    met = [fast[name][0] <= MEDIAN_ON_LOOPBACK for name in TIMED]
    met += [bool(np.less_equal(slow[name], [MEDIAN, TAIL, MOST_KB]).all()) for name in TIMED]
    for name, target in FASTER_THAN.items():
        ratio = fast[name][0] / fast["lqr_weights"][0]
        print(f"`lqr_weights` is {ratio:.1f} times faster than {name} (target: {target}).")
        met.append(ratio >= target)
    return all(met)
