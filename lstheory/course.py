"""A student's own copy of the chapters."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Copy:
    """The chapters that were `added` to a folder, and those already there that were `kept` as they are."""

    added: list[str]
    kept: list[str]


def shipped_chapters() -> list[Path]:
    """Return the notebooks: inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parent
    for folder in (package / "chapters", package.parent / "chapters"):
        if notebooks := sorted(folder.glob("*.ipynb")):
            return notebooks
    raise FileNotFoundError("The chapters are missing from this install. Install lstheory again")


def copy_chapters(folder: Path) -> Copy:
    """Add to a folder the chapters that it lacks. Nothing that is there is ever replaced."""
    chapters = shipped_chapters()
    folder.mkdir(parents=True, exist_ok=True)
    copy = Copy([], [])
    for chapter in chapters:
        content, target = chapter.read_bytes(), folder / chapter.name
        try:
            file = target.open("xb")  # fails if anything has this name, with no gap between test and write
        except FileExistsError:
            copy.kept.append(chapter.name)
            continue
        try:
            with file:
                file.write(content)
        except BaseException:
            target.unlink()  # half a chapter would be taken for the student's, and kept for ever
            raise
        copy.added.append(chapter.name)
    return copy
