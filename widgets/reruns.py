"""Closing the panels that a cell showed before it was run again. ipywidgets would keep them for the kernel's life."""

import gc
import os
from typing import NamedTuple

import ipywidgets as ipw
from IPython.core.getipython import get_ipython


class Run(NamedTuple):
    """One execution of one cell."""

    cell: str
    request: str


_shown: dict[ipw.Widget, Run] = {}


def present_run() -> Run | None:
    """Return what the kernel is executing, if the front end names its cells."""
    message = getattr(get_ipython(), "parent_header", None) or {}
    cell = message.get("metadata", {}).get("cellId")
    return Run(cell, message["header"]["msg_id"]) if cell else None


def place_in_notebook(run: Run | None, title: str) -> str | None:
    """Name a panel by its notebook, cell and title, which a rerun and a restart leave as they are."""
    return run and f"{os.environ.get('JPY_SESSION_NAME', '')} {run.cell} {title}"


def note_display(panel: ipw.Widget, built_in: Run | None) -> None:
    """Close what this panel replaces. One that another cell has shown too is never closed, as it is still in sight."""
    run = present_run()
    if run is None or run != built_in:
        _shown.pop(panel, None)
        return
    replaced = [old for old, then in _shown.items() if then.cell == run.cell and then != run]
    for earlier in replaced:
        del _shown[earlier]
        earlier.close()
    if replaced:
        gc.collect()  # a figure is full of cycles, and Python seldom looks for old ones
    _shown[panel] = run


def close_with_parts(widget: ipw.Widget) -> None:
    """Close a widget with its children, layout and style. Each is a widget of its own, which `close` leaves open."""
    for part in (*getattr(widget, "children", ()), getattr(widget, "layout", None), getattr(widget, "style", None)):
        if isinstance(part, ipw.Widget):
            close_with_parts(part)
    widget.unobserve_all()
    widget.close()
