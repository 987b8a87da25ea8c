"""Making `.venv`, and keeping it in step with the requirements. Standard library only."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from itertools import count
from pathlib import Path

IMPORTS = "import lstheory.exact, widgets, ipykernel, jupyterlab.labapp"
"""Loading these shows that the install works. The first time, it also builds matplotlib's font cache."""


class SetupError(Exception):
    """Setting up failed. The message says what to do."""


def say(message: str) -> None:
    """Report progress at once, even into a pipe."""
    print(f"lstheory: {message}", flush=True)


@dataclass(frozen=True)
class Environment:
    """The virtual environment of the checkout at `root`."""

    root: Path

    @property
    def folder(self) -> Path:
        """Where it lives."""
        return self.root / ".venv"

    @property
    def python(self) -> Path:
        """Its interpreter."""
        return self.folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

    def prepare(self, extras: set[str]) -> None:
        """Make it, mend it or update it, as needed, so that it holds the course and these extras."""
        if os.path.lexists(self.folder) and self._failure("import pip, sys; assert sys.version_info >= (3, 11)"):
            self._set_aside()
        was_there = self.folder.exists()
        failure = self._install(extras)
        if failure and was_there:
            self._set_aside()
            failure = self._install(extras)
        if failure:
            raise SetupError(
                f"The packages installed, but do not load ({failure}). "
                "Run the same command again, and it will start from a new environment."
            )

    def _install(self, extras: set[str]) -> str:
        """Install whatever is missing. Return why the course does not load, or nothing if it does."""
        if not self.folder.exists():
            self._create()
        fingerprint, record = self._fingerprint(), self._read_record()
        had = set(record.get("extras", []))
        if record.get("fingerprint") != fingerprint or not extras <= had:
            wanted = sorted(extras | had)
            self._record.unlink(missing_ok=True)  # an interrupted install must not look finished
            say("Installing the packages. The first time, this takes a few minutes.")
            target = f".[{','.join(wanted)}]" if wanted else "."
            pip = [str(self.python), "-m", "pip", "install", "--disable-pip-version-check"]
            if subprocess.call([*pip, "-c", "constraints.txt", "-e", target], cwd=self.root):
                raise SetupError(
                    "The install failed, and pip's reason is above. Check the network connection and the free "
                    "disk space, then run the same command again: it carries on from here."
                )
            self._record.write_text(json.dumps({"fingerprint": fingerprint, "extras": wanted}), "utf-8")
        return self._failure(IMPORTS)

    def _create(self) -> None:
        say(f"Making a private Python environment in {self.folder}")
        if subprocess.call([sys.executable, "-m", "venv", str(self.folder)]):
            shutil.rmtree(self.folder, ignore_errors=True)
            raise SetupError(
                f"Python could not make an environment in {self.root}. Check that you may write there. On "
                "Debian or Ubuntu, run `sudo apt install python3-venv`. Then run the same command again."
            )

    def _set_aside(self) -> None:
        """Move a broken environment away. It is not deleted, as someone may have put files in it."""
        names = (self.root / f".venv-broken-{k}" for k in count(1))
        aside = next(name for name in names if not os.path.lexists(name))
        try:
            self.folder.rename(aside)
        except OSError as error:
            raise SetupError(
                f"{self.folder} is broken, and cannot be moved away ({error.strerror}). "
                "Close any JupyterLab that is running from it, then run the same command again."
            ) from None
        say(f"The environment was broken, so a new one is made. You may delete the old one, now {aside.name}")

    def _failure(self, code: str) -> str:
        """Run code in the environment. Return the last line of its error, or nothing if it ran."""
        try:
            # -I keeps the current folder off the path, so that it is the install that is tested.
            run = subprocess.run([str(self.python), "-I", "-c", code], capture_output=True, errors="replace")
        except OSError as error:
            return str(error)
        return (run.stderr.strip().splitlines() or ["Python crashed"])[-1] if run.returncode else ""

    @property
    def _record(self) -> Path:
        return self.folder / "lstheory-installed.json"

    def _read_record(self) -> dict:
        try:
            record = json.loads(self._record.read_text("utf-8"))
        except (OSError, ValueError):
            return {}
        return record if isinstance(record, dict) else {}

    def _fingerprint(self) -> str:
        """Digest all that an install depends on. That includes the path, which an editable install stores."""
        try:
            project = tomllib.loads((self.root / "pyproject.toml").read_text("utf-8"))["project"]
            pins = (self.root / "constraints.txt").read_text("utf-8").split()
        except (OSError, ValueError, KeyError) as error:
            raise SetupError(f"This copy of the course is incomplete ({error}). Download it again.") from None
        needs = [project.get(key) for key in ("dependencies", "optional-dependencies", "scripts")]
        return hashlib.sha256(json.dumps([needs, pins, str(self.root)]).encode()).hexdigest()
