"""A chapter's exercises as a problem sheet, and their solutions as another notebook."""

from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from .catalog import get, names
from .exercise import Exercise

KERNEL = {"kernelspec": {"display_name": "Python 3 (ipykernel)", "language": "python", "name": "python3"}}
IMPORTS = """import numpy as np
import sympy as sp

import lstheory as ls
import widgets
from lstheory import exact, exercises"""


def write_sheets(chapter: int, variant: int, folder: Path) -> list[Path]:
    """Write both notebooks, or neither if a file is in the way. Return their paths."""
    problems = [get(name, variant) for name in names(chapter)]
    title, stem = f"# Chapter {chapter}, variant {variant}", f"chapter{chapter}_variant{variant}"
    sheets = {
        folder / f"{stem}_problems.ipynb": _problems(f"{title}: problems", problems),
        folder / f"{stem}_solutions.ipynb": _solutions(f"{title}: solutions", problems),
    }
    folder.mkdir(parents=True, exist_ok=True)
    written = list[Path]()
    try:
        for path, cells in sheets.items():
            with path.open("x", encoding="utf-8", newline="\n") as file:  # fails if anything has this name
                written.append(path)
                nbformat.write(new_notebook(cells=cells, metadata=KERNEL), file)
    except BaseException:
        for path in written:
            path.unlink()
        raise
    return written


def _stated(number: int, problem: Exercise) -> str:
    return f"## Problem {number}\n\n{problem._repr_markdown_()}"


def _problems(title: str, problems: list[Exercise]) -> list[Any]:
    advice = "Run the first cell. Then put each answer in place of its dots, and run that cell to have it checked."
    cells = [new_markdown_cell(f"{title}\n\n{advice}"), new_code_cell(IMPORTS)]
    for number, problem in enumerate(problems, 1):
        variable = f"problem_{number}"
        code = f'{variable} = exercises.get("{problem.name}", variant={problem.variant})\n{variable}.check(...)'
        cells += [new_markdown_cell(_stated(number, problem)), new_code_cell(code)]
    return cells


def _solutions(title: str, problems: list[Exercise]) -> list[Any]:
    """The workings are unfolded and need no kernel, so that they can be printed."""
    cells = [new_markdown_cell(title)]
    for number, problem in enumerate(problems, 1):
        worked = problem.solution()
        notes = (f"**Note.** {note._repr_markdown_()}" for note in worked.notes)
        working = "\n\n".join(["### Solution", *worked.steps.paragraphs(), *notes])
        cells += [new_markdown_cell(_stated(number, problem)), new_markdown_cell(working)]
    return cells
