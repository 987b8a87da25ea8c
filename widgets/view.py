"""The widget that draws a panel's plots, mechanism and readout in the browser."""

import re
from graphlib import TopologicalSorter
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from .vector.figure import Parts

FRONTEND = Path(__file__).with_name("frontend")
IMPORT = re.compile(r'^import \{[^}]*\} from "\./(\w+)\.js";\n', re.MULTILINE)
COMMENT = re.compile(r"^ *(/\*\*.*?\*/|//[^\n]*)\n", re.MULTILINE | re.DOTALL)


def joined_modules() -> str:
    """Return the front end as one module, since anywidget loads it as a text, which can import no file."""
    sources = {path.stem: path.read_text("utf-8") for path in sorted(FRONTEND.glob("*.js"))}
    order = TopologicalSorter({name: IMPORT.findall(source) for name, source in sources.items()}).static_order()
    return COMMENT.sub("", "".join(IMPORT.sub("", sources[name]) for name in order))


class View(anywidget.AnyWidget):
    """Holds named parts, as if each were a trait, and sends those that change together in one message.

    The browser's model merges them, so it always has the whole state, for a second view or a saved notebook.
    """

    _esm = joined_modules()
    _css = "".join(path.read_text("utf-8") for path in sorted(FRONTEND.glob("*.css")))

    pointer = traitlets.Dict().tag(sync=True, echo_update=False)
    """Which grip the browser is dragging, and where to."""

    def __init__(self) -> None:
        self.parts: Parts = {}
        super().__init__()

    def show(self, parts: Parts) -> None:
        """Send what differs from the last parts. An array that repeats an earlier one is sent as that one's name."""
        before, first_with = self.parts, dict[bytes, str]()
        self.parts = dict.fromkeys(before) | parts  # the model cannot drop a name, so it gets None
        for name, value in parts.items():
            if isinstance(value, bytes) and len(value) > 64 and (first := first_with.setdefault(value, name)) != name:
                self.parts[name] = first
        old = before.get
        self.parts["revision"] = old("revision", 0) + 1
        self.send_state([name for name, value in self.parts.items() if value is not old(name) and value != old(name)])

    def get_state(self, key: Any = None, drop_defaults: bool = False) -> dict[str, Any]:
        """Return the traits and the parts, or those that are named."""
        if key is None:
            return super().get_state(None, drop_defaults) | self.parts
        names = [key] if isinstance(key, str) else list(key)
        traits = [name for name in names if name not in self.parts]
        parts = {name: self.parts[name] for name in names if name in self.parts}
        return super().get_state(traits, drop_defaults) | parts if traits else parts
