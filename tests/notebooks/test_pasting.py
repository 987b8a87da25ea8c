"""Cells that must work on their own, and panels' code pasted into their chapters."""

import re

import pytest

from tests.notebooks.test_committed_form import PATHS, cells_of
from widgets import PANELS


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_every_panels_code_can_be_pasted_after_it_and_the_rest_of_the_chapter_runs(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names, cells, pasted = {"display": repr}, [cell.source for cell in cells_of(path, "code")], 0
    assert not [cell for cell in cells if re.search(r"\b(result|compute|SimpleNamespace)\b", cell)]
    for cell in cells:
        exec(cell, names)
        if (last := cell.splitlines()[-1]).partition("(")[0] in PANELS:
            before = {name: value for name, value in names.items() if name not in ("result", "compute")}
            exec(eval(last, names).code, names)
            assert all(names[name] is value for name, value in before.items())
            pasted += 1
    assert pasted


@pytest.mark.parametrize("path", PATHS, ids=lambda path: path.stem)
def test_an_exercises_two_cells_need_no_other(path):
    cells = [cell.source for cell in cells_of(path, "code")]
    pairs = [cells[k : k + 2] for k, cell in enumerate(cells) if "exercises.get(" in cell]
    assert pairs
    for setting, answering in pairs:
        exec(setting, names := {})
        assert "not answered" in str(eval(answering, names)).lower()
