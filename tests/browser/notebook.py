"""Notebooks of panels for the browser tests, and reading what the browser has drawn."""

import re
from io import BytesIO

import nbformat
import numpy as np
from nbformat.v4 import new_code_cell, new_notebook
from PIL import Image

from lstheory.exercises.sheet import KERNEL
from tools.live_lab import run_notebook

PATHS = """plot => {
    const { x, y, width, height } = plot.querySelector(".lstheory-window").viewBox.baseVal;
    const marks = [...plot.querySelectorAll(".lstheory-mark")].map(
        mark => [mark.dataset.key, [...mark.children].map(path => path.getAttribute("d") ?? "")]);
    return { box: [x, y, width, height], marks: Object.fromEntries(marks) };
}"""
FAULTS = """panel => {
    const faults = [], edge = panel.getBoundingClientRect();
    const shown = selector => [...panel.querySelectorAll(selector)]
        .filter(part => part.checkVisibility({visibilityProperty: true}));
    for (const part of shown("button, select, input, summary, .noUi-handle, .widget-readout, .lstheory-grip")) {
        const { width, height } = part.getBoundingClientRect();
        if (Math.min(width, height) < 23.99) faults.push(`small target: ${part.outerHTML.slice(0, 80)}`);
    }
    for (const part of shown("*").filter(part => [...part.childNodes].some(node => node.nodeValue?.trim()))) {
        const box = part.getBoundingClientRect(), svg = part.ownerSVGElement?.getBoundingClientRect() ?? edge;
        if (parseFloat(getComputedStyle(part).fontSize) < 12) faults.push(`small text: ${part.textContent}`);
        const cut = box.left < svg.left - 1 || box.right > svg.right + 1
            || box.top < svg.top - 2 || box.bottom > svg.bottom + 2;
        if (cut || (part.matches(".widget-label, .widget-readout") && part.scrollWidth > part.clientWidth))
            faults.push(`cut: ${part.textContent}`);
    }
    for (const parts of [shown(".lstheory-plot"), shown(".lstheory-controls > *")])
        if (new Set(parts.map(part => part.getBoundingClientRect().left)).size > 1) faults.push("not stacked");
    return faults;
}"""


def run_cells(page, server, name, *cells):
    """Run these cells, after the imports, in a notebook of their own."""
    imports = "import numpy as np\nimport lstheory as ls\nfrom widgets import *"
    notebook = new_notebook(cells=[new_code_cell(cell) for cell in (imports, *cells)], metadata=KERNEL)
    nbformat.write(notebook, server.course / f"{name}.ipynb")
    run_notebook(page, server, f"{name}.ipynb")


def panel_at(page, number):
    panel = page.locator(".lstheory-panel").nth(number)
    for _ in range(3):  # cells get their true heights only as they come into view
        panel.evaluate("element => element.scrollIntoView({block: 'center'})")
        settle(page)
    return panel


def settle(page):
    page.evaluate("async () => { for (let k = 0; k < 3; k++) await new Promise(requestAnimationFrame); }")


def answered(panel, action):
    """Do something, and wait until the kernel's answer to it is drawn."""
    view = panel.locator(".lstheory-view").element_handle()
    before = view.get_attribute("data-revision")
    action()
    panel.page.wait_for_function("([view, before]) => view.dataset.revision !== before", arg=[view, before])


def drawn_shares(panel, index):
    """Return the corners of each mark's line, and the places of its markers, as shares of the plot from bottom left."""
    found = panel.locator(f"[data-plot='{index}']").evaluate(PATHS)
    left, top, width, height = found["box"]

    def shares(path):
        pixels = np.array(re.findall(r"[ML](-?[\d.]+),(-?[\d.]+)", path), dtype=float).reshape(-1, 2)
        return (pixels - [left, top + height]) / [width, -height]

    return {key: [shares(path) for path in paths] for key, paths in found["marks"].items()}


def screen_place(panel, index, ax, point):
    """Return where on the screen a point of the data is, given the matching matplotlib axes."""
    box = panel.locator(f"[data-plot='{index}'] .lstheory-window > rect").bounding_box()
    across, up = (ax.transScale + ax.transLimits).transform(point)
    return box["x"] + across * box["width"], box["y"] + (1 - up) * box["height"]


def scrub(panel, share):
    panel.get_by_role("slider", name="Time", exact=True).fill(f"{1000 * share:g}")


def layer_pixels(canvas):
    """Return a canvas's RGBA pixels, with a row for each line."""
    data = canvas.evaluate(
        "async canvas => [...new Uint8Array(await (await new Promise(r => canvas.toBlob(r))).arrayBuffer())]"
    )
    return np.asarray(Image.open(BytesIO(bytes(data))).convert("RGBA"), dtype=int)
