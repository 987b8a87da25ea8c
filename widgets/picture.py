"""A rendered figure, cut up so that a move sends only the parts that can have changed."""

from dataclasses import dataclass
from functools import cached_property
from io import BytesIO

from matplotlib.transforms import BboxBase
from PIL import Image

Box = tuple[int, int, int, int]
"""Left, top, right and bottom, in pixels."""

BLOCK = 16
"""JPEG codes squares of this size apart, so a tile cut along them leaves no seam."""


def jpeg(image: Image.Image) -> bytes:
    """Encode several times faster than PNG. Curves are a few pixels wide, so halving the colour detail is safe."""
    encoded = BytesIO()
    image.save(encoded, "JPEG", quality=88, subsampling="4:2:0")
    return encoded.getvalue()


def tile_around(bounds: BboxBase, size: tuple[int, int]) -> Box:
    """Return the whole blocks that cover a part of a figure, whose own y axis points up."""
    width, height = size
    left, top = (int(edge // BLOCK) * BLOCK for edge in (bounds.x0, height - bounds.y1))
    right, bottom = (int(edge // BLOCK + 1) * BLOCK for edge in (bounds.x1, height - bounds.y0))
    return max(left, 0), max(top, 0), min(right, width), min(bottom, height)


@dataclass(frozen=True)
class Picture:
    """The `backdrop` as a JPEG, and the `tiles` that lie over it, by their boxes."""

    backdrop: bytes
    tiles: dict[Box, bytes]
    pixels: Image.Image
    """The whole picture. It shares the canvas's memory, so it holds only until the next render."""

    @cached_property
    def frame(self) -> bytes:
        """The whole picture as one JPEG."""
        return jpeg(self.pixels)

    def png(self) -> bytes:
        """Return the whole picture without loss, for a reader who has no kernel."""
        encoded = BytesIO()
        self.pixels.convert("RGB").save(encoded, "PNG")
        return encoded.getvalue()
