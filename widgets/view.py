"""The widget that shows a panel's picture and readout in the browser."""

from base64 import b64encode
from pathlib import Path

import anywidget
import traitlets

from .dragging import Handle
from .picture import Picture


class View(anywidget.AnyWidget):
    """A picture over some HTML, changed together by one small message."""

    _esm = Path(__file__).with_suffix(".js").read_text("utf-8")
    _css = Path(__file__).with_suffix(".css").read_text("utf-8")

    description = traitlets.Unicode().tag(sync=True)
    backdrop = traitlets.Unicode().tag(sync=True)
    content = traitlets.Dict().tag(sync=True)
    pointer = traitlets.Dict().tag(sync=True, echo_update=False)
    """Which point the browser is dragging, and where to."""

    _sent_backdrop = b""

    def show(self, picture: Picture | None, handles: list[Handle], html: str, stale: bool) -> None:
        """Send what has changed. A `stale` picture is faded."""
        with self.hold_sync():
            if picture and picture.backdrop is not self._sent_backdrop:
                self._sent_backdrop = picture.backdrop
                self.backdrop = b64encode(picture.backdrop).decode()
            grips = [[k, *place] for k, handle in enumerate(handles) for place in handle.places()]
            self.content = {"tiles": _tiles(picture) if picture else [], "grips": grips, "html": html, "stale": stale}


def _tiles(picture: Picture) -> list[dict[str, object]]:
    """Place each tile by its left, top, width and height, as shares of the picture's."""
    width, height = picture.pixels.size
    return [
        {
            "place": [left / width, top / height, (right - left) / width, (bottom - top) / height],
            "jpeg": b64encode(jpeg).decode(),
        }
        for (left, top, right, bottom), jpeg in picture.tiles.items()
    ]
