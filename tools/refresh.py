"""Rerun notebooks and store their outputs, in the form in which they are committed."""

import sys
from base64 import b64decode
from io import BytesIO
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from PIL import Image

from lstheory.demo.catalogue import read_demos
from lstheory.plot.style import WIDTH

CHAPTERS = Path(__file__).resolve().parent.parent / "chapters"
PICTURES = CHAPTERS.parent / "docs/images/panels"
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
LAST_LINE = 28
"""The height in pixels of a still picture's line on running its cell, which the manual leaves out."""
METADATA = {
    "kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def executed(path: Path) -> Any:
    """Run a notebook from top to bottom in a new kernel, and return it. The file is not changed."""
    notebook = nbformat.read(path, as_version=4)
    options: dict[str, Any] = {"kernel_name": "python3", "record_timing": False, "store_widget_state": False}
    return NotebookClient(notebook, resources={"metadata": {"path": str(path.parent)}}, **options).execute()


def refresh(path: Path) -> None:
    """Store fresh outputs. A panel keeps its still picture only: a view without a kernel shows an error."""
    notebook = executed(path)
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
    notebook.metadata = nbformat.from_dict(METADATA)
    # Written beside it first, so that an interruption cannot cost the only source.
    draft = path.with_suffix(".refreshing")
    draft.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
    draft.replace(path)


def store_pictures() -> None:
    """Give the manual each panel's picture, as its chapter has it."""
    PICTURES.mkdir(exist_ok=True)
    for name, demo in read_demos().items():
        still = Image.open(BytesIO(b64decode(demo.png)))
        picture = still.crop((0, 0, still.width, still.height - LAST_LINE))
        picture.thumbnail((WIDTH, WIDTH), Image.Resampling.LANCZOS)
        picture.quantize(128, Image.Quantize.FASTOCTREE).save(PICTURES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    paths = [Path(name) for name in sys.argv[1:]] or sorted(CHAPTERS.glob("*.ipynb"))
    for missing in (path for path in paths if not path.is_file()):
        sys.exit(f"There is no notebook {missing}. Name it from the project's folder, as in chapters/NAME.ipynb.")
    for path in paths:
        print(f"Refreshing {path.name}", flush=True)
        refresh(path)
    store_pictures()
