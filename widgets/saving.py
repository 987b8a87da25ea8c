"""A panel's figure as a file."""

from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from lstheory import LinearSystemError
from lstheory.plot.style import CSS_DPI, PAPER

MEDIA_TYPES = {"svg": "image/svg+xml", "png": "image/png"}
PRINT_DENSITY = 3


def encoded(figure: Figure, kind: str) -> bytes:
    """Return the figure as an SVG file, or as a PNG that is dense enough for print."""
    file = BytesIO()
    figure.savefig(file, format=kind, dpi=PRINT_DENSITY * CSS_DPI, facecolor=PAPER)
    return file.getvalue()


def snapshot(figure: Figure, kind: Literal["JPEG", "PNG"]) -> bytes:
    """Return the figure as a picture for the screen."""
    canvas: Any = figure.canvas
    canvas.draw()
    file, pixels = BytesIO(), Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    pixels.save(file, kind, quality=88)
    return file.getvalue()


def save_new(figure: Figure, path: str | PathLike[str]) -> Path:
    """Write the figure to a file that does not exist yet, in the format that its name ends in."""
    target = Path(path).expanduser()
    kind = target.suffix.lower().removeprefix(".")
    if kind not in MEDIA_TYPES:
        raise LinearSystemError(f"The name must end in .svg or .png, but it is {target.name!r}.")
    content = encoded(figure, kind)
    try:
        with target.open("xb") as file:
            file.write(content)
    except FileExistsError:
        raise LinearSystemError(f"{target} exists already, and was left as it is. Choose another name.") from None
    except OSError as error:
        raise LinearSystemError(f"{target} could not be written: {error.strerror}.") from None
    return target
