"""A panel's figure as a file."""

from collections.abc import Sequence
from io import BytesIO
from os import PathLike
from pathlib import Path
from textwrap import wrap
from typing import Any, Literal

from matplotlib.figure import Figure
from matplotlib.transforms import Bbox
from PIL import Image

from lstheory import LinearSystemError
from lstheory.plot.style import CSS_DPI, INK, PAPER, TYPE_SIZE

MEDIA_TYPES = {"svg": "image/svg+xml", "png": "image/png"}
PRINT_DENSITY = 3
CHARACTERS, LINE = 122, 0.19
"""How many characters fit across a figure, and the height of a line of them in inches."""


def _drawn(figure: Figure, kind: str, dpi: float, caption: Sequence[str]) -> bytes:
    """Return a file of the figure, made taller by the lines of a caption."""
    lines = [part for line in caption for part in wrap(line, CHARACTERS, max_lines=4, placeholder=" …")]
    width, height = figure.get_size_inches()
    style: dict[str, Any] = {"fontsize": TYPE_SIZE, "color": INK, "va": "top", "parse_math": False}
    texts = [figure.text(0.01, -k * LINE / height, line, **style) for k, line in enumerate(lines)]
    file, area = BytesIO(), Bbox([[0, -LINE * len(lines)], [width, height]]) if lines else None
    try:
        figure.savefig(file, format=kind, dpi=dpi, facecolor=PAPER, bbox_inches=area)
    finally:
        for text in texts:
            text.remove()
    return file.getvalue()


def encoded(figure: Figure, kind: str, caption: Sequence[str] = ()) -> bytes:
    """Return the figure as an SVG file, or as a PNG that is dense enough for print."""
    return _drawn(figure, kind, PRINT_DENSITY * CSS_DPI, caption)


def snapshot(figure: Figure, kind: Literal["JPEG", "PNG"], caption: Sequence[str] = ()) -> bytes:
    """Return the figure as a picture for the screen."""
    file, png = BytesIO(), _drawn(figure, "png", figure.dpi, caption)
    Image.open(BytesIO(png)).convert("RGB").save(file, kind, quality=88)
    return file.getvalue()


def save_new(figure: Figure, path: str | PathLike[str], caption: Sequence[str] = ()) -> Path:
    """Write the figure to a file that does not exist yet, in the format that its name ends in."""
    target = Path(path).expanduser()
    kind = target.suffix.lower().removeprefix(".")
    if kind not in MEDIA_TYPES:
        raise LinearSystemError(f"The name must end in .svg or .png, but it is {target.name!r}.")
    content = encoded(figure, kind, caption)
    try:
        with target.open("xb") as file:
            file.write(content)
    except FileExistsError:
        raise LinearSystemError(f"{target} exists already, and was left as it is. Choose another name.") from None
    except OSError as error:
        raise LinearSystemError(f"{target} could not be written: {error.strerror}.") from None
    return target
