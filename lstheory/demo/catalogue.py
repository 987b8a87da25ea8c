"""The panels by chapter. The stored chapters hold each one's title and picture, so none need be built."""

import json
import re
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import Any

from ..course import shipped_chapters

CALL = re.compile(r"^(\w+)\(\)\s*\Z", re.MULTILINE)
SHOWN = re.compile(r"<Panel: (.+)>")
MOST_SUGGESTIONS = 4


@dataclass(frozen=True)
class Demo:
    """A panel as its chapter first shows it. `png` is its still picture, in base 64."""

    name: str
    title: str
    chapter: str
    png: str = field(repr=False)


def read_demos() -> dict[str, Demo]:
    """Return the panels by name, in the order of the course."""
    demos: dict[str, Demo] = {}
    for path in shipped_chapters():
        cells = json.loads(path.read_text("utf-8"))["cells"]
        chapter = _text(cells[0], "source").partition("\n")[0].lstrip("# ")
        if not chapter.startswith("Chapter"):
            continue
        for cell in cells:
            call = CALL.search(_text(cell, "source"))
            for data in (output.get("data", {}) for output in cell.get("outputs", [])):
                if call and (shown := SHOWN.fullmatch(_text(data, "text/plain"))):
                    demos.setdefault(call[1], Demo(call[1], shown[1], chapter, _text(data, "image/png").strip()))
    return demos


def _text(part: dict[str, Any], key: str) -> str:
    return "".join(part.get(key, ""))  # a notebook holds text whole, or as a list of lines


def no_such_demo(typed: str, demos: dict[str, Demo]) -> str:
    """Say that no panel has this name, and suggest those that it is part of, or a misspelling of."""
    wanted = "_".join(re.findall(r"[^\W_]+", typed.lower()))
    likely = get_close_matches(wanted, demos, cutoff=0.8)
    if len(wanted) > 2:
        likely += [name for name in demos if wanted in name]
        likely += [name for name, demo in demos.items() if wanted.replace("_", " ") in demo.title.lower()]
    if not likely:
        likely = [name for name in demos if get_close_matches(wanted, [name, *name.split("_")], cutoff=0.7)]
    names = list(dict.fromkeys(likely))[:MOST_SUGGESTIONS]
    advice = f"Did you mean {' or '.join(names)}?" if names else f"The panels are {', '.join(demos)}."
    return f"There is no panel {typed!r}. {advice}"
