"""Run every static check, and fail if any does."""

import shutil
import subprocess
import sys
from pathlib import Path

CHECKS = {
    "ruff check": ["-m", "ruff", "check", "."],
    "ruff format": ["-m", "ruff", "format", "--check", "."],
    "mypy": ["-m", "mypy"],
    "import-linter": ["-c", "from importlinter.cli import lint_imports_command as run; run()"],
}


def front_end_passes() -> bool:
    """Run Biome and `tsc` on the JavaScript, installing them first if need be."""
    npm = shutil.which("npm")
    if npm is None:
        print("The checks of the JavaScript need Node.js 20 or newer, with npm.", file=sys.stderr)
        return False
    installed = Path("node_modules").is_dir() or not subprocess.call([npm, "ci"])
    return installed and not subprocess.call([npm, "run", "--silent", "lint"])


if __name__ == "__main__":
    failed = [name for name, arguments in CHECKS.items() if subprocess.call([sys.executable, *arguments])]
    failed += [] if front_end_passes() else ["Biome and tsc"]
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
