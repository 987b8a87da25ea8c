"""Run every static check, and fail if any does."""

import subprocess
import sys

CHECKS = {
    "ruff check": ["-m", "ruff", "check", "."],
    "ruff format": ["-m", "ruff", "format", "--check", "."],
    "mypy": ["-m", "mypy"],
    "import-linter": ["-c", "from importlinter.cli import lint_imports_command as run; run()"],
}

if __name__ == "__main__":
    failed = [name for name, arguments in CHECKS.items() if subprocess.call([sys.executable, *arguments])]
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
