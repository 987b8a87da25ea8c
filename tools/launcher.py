"""The commands of `start.py`. Standard library only."""

import os
import signal
import subprocess
import sys
from pathlib import Path

from .environment import Environment, SetupError, say

ROOT = Path(__file__).resolve().parent.parent

USAGE = """\
usage: python start.py [COMMAND] [ARGUMENTS]

Sets up .venv if need be, then:

  (no command)   opens the course in JupyterLab; takes --port, --no-browser and --course DIR
  copy DIR       copies the chapters into DIR
  demo [NAME]    shows the panels alone, for a lecture; takes --port and --no-browser
  sheet N        writes chapter N's problem sheet and its solutions; takes --variant and --output DIR
  test           runs the whole test suite; takes pytest's arguments
  lint           runs ruff, mypy and import-linter, and with Node.js also Biome and tsc
  refresh        reruns the chapters, or those named, and stores their outputs
  benchmark      measures speed; takes the names of the benchmarks to run
"""

# Each command's extra in pyproject.toml, and the module that it runs.
COMMANDS = {
    "test": ("test", "pytest"),
    "lint": ("lint", "tools.lint"),
    "refresh": ("", "tools.refresh"),
    "benchmark": ("benchmark", "benchmarks"),
}

# A file stays with one worker, as a notebook's cells share a kernel.
IN_PARALLEL = ["--numprocesses", "logical", "--maxprocesses", "4", "--dist", "loadfile"]


def main(arguments: list[str], root: Path = ROOT) -> int:
    """Prepare the environment, run the command in it, and return its exit code."""
    command = arguments[0] if arguments else ""
    if command in ("-h", "--help"):
        print(USAGE, end="")
        return 0
    if command and command not in (*COMMANDS, "copy", "demo", "sheet") and not command.startswith("-"):
        print(f"There is no command {command!r}.\n\n{USAGE}", end="", file=sys.stderr)
        return 2
    extra, module = COMMANDS.get(command, ("", "lstheory"))
    environment = Environment(root)
    try:
        environment.prepare({extra} - {""})
    except SetupError as error:
        print(f"lstheory: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        say("Stopped. Run the same command again to carry on.")
        return 130
    if command in COMMANDS:
        os.chdir(root)
        arguments = IN_PARALLEL if arguments == ["test"] else arguments[1:]
    else:
        arguments = ["--course", str(root / "my-course"), *arguments]
    return _hand_over([str(environment.python), "-m", module, *arguments])


def _hand_over(command: list[str]) -> int:
    """Run a command so that Ctrl-C reaches it, and it alone decides when to stop."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # see lstheory.cli
    if os.name != "nt":
        os.execv(command[0], command)
    # On Windows exec returns to the prompt at once, and breaks arguments at their spaces.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)
