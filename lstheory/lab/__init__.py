"""JupyterLab's settings for the course, under which a saved chapter reopens with its panels' last pictures.

`overrides.json` has JupyterLab store the widgets' state in the notebook. It draws them only in a trusted notebook.
"""

import json
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..course import shipped_chapters

VIEW, STATE = (f"application/vnd.jupyter.widget-{kind}+json" for kind in ("view", "state"))
SETTINGS_FOLDER = Path(__file__).parent


def trust_shipped_copies(folder: Path) -> None:
    """Trust the chapters in a folder that are byte for byte as shipped. JupyterLab keeps that trust on saving."""
    import nbformat
    from nbformat.sign import NotebookNotary

    notary = NotebookNotary()
    for chapter in shipped_chapters():
        with suppress(OSError):  # an untrusted chapter still has its still pictures
            if (folder / chapter.name).read_bytes() == chapter.read_bytes():
                notary.sign(nbformat.read(chapter, as_version=4))


def keep_panels(model: dict[str, Any], path: str, contents_manager: Any) -> None:
    """Before a save, see that every panel can be shown again. JupyterLab stores only those whose kernel is running.

    Any other keeps the state that the file has for it, or failing that, just its still picture.
    """
    if model.get("type") != "notebook" or not (notebook := model.get("content")):
        return
    outputs = [output.get("data", {}) for cell in notebook.get("cells", []) for output in cell.get("outputs", [])]
    live = _widgets_of(notebook)
    lost = [data for data in outputs if VIEW in data and "image/png" in data and data[VIEW]["model_id"] not in live]
    earlier = {}
    with suppress(OSError, ValueError):
        earlier = _widgets_of(json.loads(Path(contents_manager.root_dir, path.strip("/")).read_bytes())) if lost else {}
    for data in lost:
        if (name := data[VIEW]["model_id"]) in earlier:
            live |= _with_parts(name, earlier)
            notebook["metadata"]["widgets"] = {STATE: {"version_major": 2, "version_minor": 0, "state": live}}
        else:
            del data[VIEW]


def _widgets_of(notebook: dict[str, Any]) -> dict[str, Any]:
    return notebook.get("metadata", {}).get("widgets", {}).get(STATE, {}).get("state", {})


def _with_parts(name: str, widgets: dict[str, Any]) -> dict[str, Any]:
    found = {name: widgets[name]}
    for part in re.findall(r'"IPY_MODEL_(\w+)"', json.dumps(widgets[name])):
        found |= _with_parts(part, widgets) if part in widgets else {}
    return found
