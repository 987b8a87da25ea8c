"""Install the course into a new environment, away from the checkout, and use it there as a new user would."""

import argparse
import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import nbformat
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import Page, expect

from .launcher import ROOT
from .live_lab import PATIENCE, Server, browse, require_chromium, run_notebook, serve
from .refresh import CHAPTERS, METADATA

PANEL = "lqr_weights"
LONGEST_STEP = 1200
"""Seconds for an install or a chapter. Only a hang takes this long."""

IS_ON_ITS_OWN = """\
import importlib.util, pathlib, sys, lstheory, widgets
for package in (lstheory, widgets):
    assert pathlib.Path(package.__file__).is_relative_to(sys.prefix), f"{package.__file__} is not the installed copy"
assert not importlib.util.find_spec("control"), "python-control was installed with the course"
"""


class InstallError(Exception):
    """The installed course does not do what the manual says."""


def run(*command: str | Path, folder: Path) -> str:
    """Run a command in a folder, and return what it printed."""
    done = subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, errors="replace", timeout=LONGEST_STEP
    )
    if done.returncode:
        raise InstallError(f"`{' '.join(map(str, command))}` failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def build_wheel(scratch: Path) -> str:
    """Build the checkout's wheel, and return its path."""
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", scratch, folder=ROOT)
    return str(next(scratch.glob("*.whl")))


def install(source: str, python: str, scratch: Path) -> Path:
    """Make an environment that holds the course and no test tools, and return the folder of its commands."""
    run(python, "-m", "venv", "environment", folder=scratch)
    commands = scratch / "environment" / ("Scripts" if os.name == "nt" else "bin")
    run(commands / "python", "-m", "pip", "install", "--quiet", "-c", ROOT / "constraints.txt", source, folder=scratch)
    run(commands / "python", "-c", IS_ON_ITS_OWN, folder=scratch)
    return commands


def require_every_chapter(folder: Path) -> list[Path]:
    """Return the notebooks in a student's folder, which must have the names of the checkout's."""
    found, wanted = (sorted(path.name for path in each.glob("*.ipynb")) for each in (folder, CHAPTERS))
    if found != wanted:
        raise InstallError(f"{folder} holds {found}, but the chapters are {wanted}.")
    return [folder / name for name in found]


def run_chapter(commands: Path, chapter: Path) -> None:
    """Run a notebook in the environment's own kernel. A cell may neither fail nor warn."""
    run(commands / "jupyter-execute", "--inplace", chapter.name, folder=chapter.parent)
    for cell in nbformat.read(chapter, as_version=4).cells:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise InstallError(f"In {chapter.name}, this cell:\n{cell.source}\nwarns:\n{output.text}")


@contextmanager
def serve_installed(commands: Path, folder: Path, *arguments: str) -> Iterator[Server]:
    """Run the environment's `lstheory` in a new folder."""
    folder.mkdir()
    python = patch.object(sys, "executable", str(commands / "python"))  # `serve` starts the Python named there
    with python, serve(folder, *arguments) as server:
        yield server


def move_a_slider(page: Page) -> None:
    """Press a key on the page's one panel. Its numbers and its picture must follow."""
    readout, picture = page.locator(".lstheory-readout"), page.locator(".lstheory-plot").first
    expect(picture).to_be_visible()
    images = "[...document.querySelectorAll('.lstheory-mark path')].map(path => path.getAttribute('d')).join()"
    numbers, before = readout.text_content() or "", page.evaluate(images)
    page.locator(".lstheory-panel").locator(".noUi-handle").last.press("ArrowRight")
    expect(readout).not_to_have_text(numbers)
    page.wait_for_function(f"before => {images} !== before", arg=before)


def use_lab(page: Page, server: Server) -> None:
    """In JupyterLab, a new notebook must get the installed course, and a live panel."""
    require_every_chapter(server.course)
    cells = [new_code_cell(IS_ON_ITS_OWN + f"widgets.{PANEL}()")]
    nbformat.write(new_notebook(cells=cells, metadata=METADATA), server.course / "mine.ipynb")
    run_notebook(page, server, "mine.ipynb")
    move_a_slider(page)


def use_gallery(page: Page, server: Server, panels: list[str]) -> None:
    """The gallery must show each panel's picture, and lead to a live one."""
    page.goto(f"{server.address}/?token={server.token}")
    expect(page.locator("li small")).to_have_text(panels)
    if page.locator("li img").evaluate_all("all => all.filter(image => image.naturalWidth).length") != len(panels):
        raise InstallError("The gallery lacks some of its pictures.")
    page.locator("li a", has_text=PANEL).click()
    move_a_slider(page)


def try_install(source: str | None, python: str, chromium: str, scratch: Path) -> Iterator[str]:
    """Go through the steps, and name each one once it has worked."""
    commands = install(source or build_wheel(scratch), python, scratch)
    yield f"{source or 'The wheel'} installs on {run(commands / 'python', '--version', folder=scratch).strip()}"
    run(commands / "lstheory", "copy", "copied", folder=scratch)
    chapters = require_every_chapter(scratch / "copied")
    yield "`lstheory copy` gives every chapter"
    panels = run(commands / "python", "-c", "import widgets; print(*widgets.PANELS)", folder=scratch).split()
    with browse(chromium) as page, serve_installed(commands, scratch / "student") as server:
        use_lab(page, server)
    yield "`lstheory` serves a live panel in JupyterLab"
    with browse(chromium) as page, serve_installed(commands, scratch / "lecturer", "demo") as server:
        use_gallery(page, server, panels)
    yield f"`lstheory demo` serves a gallery of {len(panels)} panels, and a live one"
    for chapter in chapters:
        run_chapter(commands, chapter)
        yield f"{chapter.name} runs"


def main() -> None:
    """Try the install that the command line names, in a temporary folder."""
    parser = argparse.ArgumentParser(prog="python -m tools.try_install", description=__doc__)
    parser.add_argument("source", nargs="?", help="a git URL, or a wheel's full path (default: this checkout's wheel)")
    parser.add_argument("--python", default=sys.executable, help="the Python to install on (default: this one)")
    options = parser.parse_args()
    chromium = require_chromium()
    expect.set_options(timeout=1000 * PATIENCE)
    with TemporaryDirectory(prefix="lstheory-install-") as folder:
        # Neither the checkout nor a kernel that this user has registered may stand in for the install.
        for name in ("PYTHONPATH", "JUPYTER_PATH"):
            os.environ.pop(name, None)
        for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"):
            os.environ[name] = os.path.join(folder, name.lower())
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # see lstheory.cli
        try:
            for step in try_install(options.source, options.python, chromium, Path(folder)):
                print(step, flush=True)
        except InstallError as error:
            sys.exit(str(error))


if __name__ == "__main__":
    main()
