"""The time from a key press on a slider to the new picture, in JupyterLab and Chromium."""

import random
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import sleep

import nbformat
from playwright.sync_api import Page

from tools.live_lab import HOW_TO_GET_CHROMIUM, browse, find_chromium, run_notebook, serve

ROUNDS, PRESSES = 10, 10
STOPWATCH = Path(__file__).with_name("stopwatch.js").read_text("utf-8")
CONTENDERS = {
    "floor": "peers.floor()",
    "lqr_weights": "widgets.lqr_weights()",
    "ipympl": "peers.with_ipympl()",
    "interactive": "peers.with_interactive()",
}
QUIET_SECONDS = {"floor": 0.15, "lqr_weights": 0.15, "ipympl": 0.35, "interactive": 0.6}
"""How long the driver keeps still after a press. Asking for the time sooner would slow the page down."""

PIXEL_RATIO = "image => image.naturalWidth / image.getBoundingClientRect().width"


def _notebook() -> nbformat.NotebookNode:
    root = str(Path(__file__).resolve().parent.parent)
    cells = [f"import sys\nsys.path.insert(0, {root!r})\nimport widgets\nfrom benchmarks import peers"]
    cells += [f"{call}.add_class('timed-{name}')" for name, call in CONTENDERS.items()]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in cells], metadata=kernel)


def _press(page: Page, name: str, pauses: random.Random) -> list[float]:
    """Step R up and back down. The first two presses warm up, and are not counted."""
    box = page.locator(f".timed-{name}")
    box.evaluate("element => element.scrollIntoView({block: 'center'})")
    box.locator(".noUi-handle").last.focus()
    times = []
    for key in ["ArrowLeft", "ArrowRight"] + ["ArrowRight"] * (PRESSES // 2) + ["ArrowLeft"] * (PRESSES // 2):
        box.evaluate(STOPWATCH)
        sleep(pauses.uniform(0.15, 0.2))  # uneven, so that presses do not lock to the frame clock
        page.keyboard.press(key)
        sleep(QUIET_SECONDS[name])
        times.append(box.evaluate("element => element.stopwatch"))
    return times[2:]


def run() -> bool:
    """Print the table, and tell whether every target is met."""
    chromium = find_chromium()
    if chromium is None:
        raise SystemExit(HOW_TO_GET_CHROMIUM)
    times: dict[str, list[float]] = {name: [] for name in CONTENDERS}
    with TemporaryDirectory() as scratch, serve(Path(scratch)) as server, browse(chromium) as page:
        nbformat.write(_notebook(), server.course / "timing.ipynb")
        run_notebook(page, server, "timing.ipynb")
        pauses = random.Random(0)
        for _ in range(ROUNDS):
            for name in CONTENDERS:
                times[name] += _press(page, name, pauses)
        density = page.locator(".lstheory-picture img").first.evaluate(PIXEL_RATIO)
    ms = {name: median(values) for name, values in times.items()}
    ours = ms["lqr_weights"]
    print(f"\nFrom key press to picture, median of {ROUNDS * PRESSES}.\n\n| way of redrawing | ms |\n|---|---|")
    for name, value in ms.items():
        print(f"| {name} | {value:.1f} |")
    over_floor, over_interactive, over_ipympl = (
        ours / ms["floor"],
        ms["interactive"] / ours,
        ms["ipympl"] / ours,
    )
    print(
        f"\n`lqr_weights` takes {over_floor:.2f} times the floor (target: at most 1.5).\n"
        f"It is {over_interactive:.2f} times faster than `interactive` (5) and {over_ipympl:.2f} times faster "
        f"than ipympl (2.5).\nIts picture has {density:.2f} pixels for each CSS pixel (1.5)."
    )
    return over_floor <= 1.5 and over_interactive >= 5 and over_ipympl >= 2.5 and density >= 1.5
