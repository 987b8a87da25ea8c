"""Record the README's animation: the start page's panel in JupyterLab, used with the pointer."""

from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image, ImageDraw
from playwright.sync_api import Locator

from .live_lab import browse, find_panel, require_chromium, run_notebook, serve

TARGET = Path(__file__).resolve().parent.parent / "docs/images/dragging.gif"
FRAME = 0.08
"""Seconds. The run is stepped with the scrubber, so that it keeps real time however slowly the frames are taken."""

RUN = 6
SCRUB = "(slider, value) => { slider.value = value; slider.dispatchEvent(new Event('input')); }"
POINTER = np.array([(0, 0), (0, 16), (4, 12), (7, 18), (9, 17), (7, 11), (12, 11)])


class Recording:
    """The frames of one panel."""

    def __init__(self, panel: Locator) -> None:
        self.panel, self.frames = panel, list[Image.Image]()
        self.box = panel.bounding_box()

    def take(self, pointer: np.ndarray | None = None) -> None:
        """Add a frame. A screenshot leaves the pointer out, so it is drawn in."""
        assert self.box
        frame = Image.open(BytesIO(self.panel.page.screenshot(clip=self.box))).convert("RGB")
        if pointer is not None:
            corners = POINTER + pointer - (self.box["x"], self.box["y"])
            ImageDraw.Draw(frame).polygon(corners.ravel().tolist(), fill="black", outline="white")
        self.frames.append(frame)

    def play(self, seconds: float) -> None:
        """Show the run from its start, and go back there."""
        for time in [*np.arange(0, seconds, FRAME), 0]:
            self.panel.get_by_role("slider", name="Time", exact=True).evaluate(SCRUB, 1000 * time / RUN)
            self.take()

    def drag(self, across: float) -> None:
        """Take the first pole this many pixels to the right."""
        grip, mouse = self.panel.locator(".lstheory-grip").first.bounding_box(), self.panel.page.mouse
        assert grip
        start = np.array([grip["x"] + grip["width"] / 2, grip["y"] + grip["height"] / 2])
        mouse.move(*start)
        mouse.down()
        for place in np.linspace(start, start + np.array([across, 0]), 12):
            mouse.move(*place)
            self.panel.page.wait_for_timeout(150)
            self.take(place)
        mouse.up()
        self.panel.page.wait_for_timeout(300)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch, serve(Path(scratch)) as server, browse(require_chromium(), density=1) as page:
        run_notebook(page, server, "00_start_here.ipynb")
        recording = Recording(find_panel(page, "Pole placement"))
        recording.play(2.6)
        recording.drag(-18)
        recording.play(2)
        recording.drag(50)
        recording.play(4.5)
    palette = recording.frames[-2].quantize(96, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in recording.frames)
    first.save(TARGET, save_all=True, append_images=rest, duration=round(1000 * FRAME), loop=0)
