"""The `lstheory` command."""

import argparse
import os
import secrets
import sys
from pathlib import Path

from . import __version__
from .course import copy_chapters
from .demo.catalogue import no_such_demo, read_demos

COURSE = "my-course"
FIRST_PAGE = "00_start_here.ipynb"


def main(arguments: list[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    options = _parser().parse_args(arguments)
    if options.command == "sheet":
        return _write_sheets(options.chapter, options.variant, options.output.expanduser())
    # Kernels inherit this. On small matrices, BLAS threads only take the processor from the browser.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if options.command == "demo":
        return _show_demos(options.name, options.port, browser=not options.no_browser)
    folder = (options.folder if options.command == "copy" else options.course or _default_course()).expanduser()
    try:
        copy = copy_chapters(folder)
    except OSError as error:
        reason = "a file of that name is in the way" if folder.is_file() else error.strerror or error
        print(f"lstheory: Cannot put the chapters in {folder}: {reason}.", file=sys.stderr)
        return 1
    for name in copy.added:
        print(f"Added {folder / name}")
    if options.command == "copy":
        for name in copy.kept:
            print(f"Kept {folder / name}, which was already there")
    else:
        print(f"Opening {folder} in JupyterLab. To stop, press Ctrl-C twice here.", flush=True)
        _open_lab(folder.resolve(), options.port, browser=not options.no_browser)
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lstheory",
        description="Open the linear systems course in JupyterLab, on your own copy of the chapters. "
        "Your files are never overwritten: for a fresh chapter, rename or delete yours.",
    )
    parser.add_argument("--version", action="version", version=f"lstheory {__version__}")
    parser.add_argument("--course", type=Path, metavar="DIR", help=f"where your copy is (default: ./{COURSE})")
    parser.add_argument("--port", type=_port, help="the first port to try (default: 8888)")
    parser.add_argument("--no-browser", action="store_true", help="only print the link")
    commands = parser.add_subparsers(dest="command", title="commands")
    copy = commands.add_parser("copy", help="copy the chapters into a folder, and do not open them")
    copy.add_argument("folder", type=Path, metavar="DIR")
    demo = commands.add_parser("demo", help="show the panels alone, for a lecture")
    demo.add_argument("name", nargs="?", default="", metavar="NAME", help="a panel to open (default: the gallery)")
    # With no defaults of their own, these two keep what was given before the word "demo".
    demo.add_argument("--port", type=_port, default=argparse.SUPPRESS, help="the first port to try (default: 8866)")
    demo.add_argument("--no-browser", action="store_true", default=argparse.SUPPRESS, help="only print the link")
    sheet = commands.add_parser(
        "sheet", help="write a chapter's exercises as a notebook, and their solutions as another"
    )
    sheet.add_argument("chapter", type=int, choices=range(1, 6), metavar="CHAPTER", help="from 1 to 5")
    sheet.add_argument("--variant", type=int, default=0, metavar="N", help="any whole number (default: 0)")
    sheet.add_argument("--output", type=Path, default=Path(), metavar="DIR", help="where they go (default: here)")
    return parser


def _show_demos(name: str, port: int | None, browser: bool) -> int:
    demos = read_demos()
    if name and name not in demos:
        print(f"lstheory: {no_such_demo(name, demos)}", file=sys.stderr)
        return 2
    # jsonschema can do without this checker of IRIs, which would take half of the time to start.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    from .demo.server import serve  # it loads Voilà

    serve(demos, name, port, browser)
    return 0


def _write_sheets(chapter: int, variant: int, folder: Path) -> int:
    from .exercises.sheet import write_sheets  # it loads SymPy

    try:
        paths = write_sheets(chapter, variant, folder)
    except OSError as error:
        in_the_way = isinstance(error, FileExistsError)
        reason = (
            f"{error.filename} is in the way. Move it, or choose another --output" if in_the_way else error.strerror
        )
        print(f"lstheory: Nothing was written to {folder}: {reason}.", file=sys.stderr)
        return 1
    for path in paths:
        print(f"Wrote {path}")
    return 0


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 2**16):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port number from 1 to 65535")
    return int(text)


def _default_course() -> Path:
    here = Path.cwd()
    return here if here.name == COURSE else here / COURSE


def _open_lab(folder: Path, port: int | None, browser: bool) -> None:
    from jupyterlab.labapp import LabApp  # slow to import, and `copy` does without it

    from .lab import SETTINGS_FOLDER, keep_panels, trust_shipped_copies

    trust_shipped_copies(folder)
    server = LabApp.initialize_server(
        [
            "--ServerApp.ip=127.0.0.1",
            f"--ServerApp.root_dir={folder}",
            f"--ServerApp.open_browser={browser}",
            "--ServerApp.allow_root=True",  # in a container there is often no other user
            f"--LabApp.default_url=/lab/tree/{FIRST_PAGE}",
            "--LabApp.extension_manager=readonly",  # an extension could pull the pinned packages apart
            f"--LabApp.app_settings_dir={SETTINGS_FOLDER}",
            *([f"--ServerApp.port={port}"] if port else []),
        ]
    )
    server.contents_manager.register_pre_save_hook(keep_panels)
    identity = server.identity_provider
    if not identity.auth_enabled:  # a Jupyter configuration made for something else may have turned it off
        identity.token, identity.token_generated = secrets.token_hex(24), True
    server.start()
