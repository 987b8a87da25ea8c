"""nbval reruns the chapters. These tests see to it that it compares every cell, and that they read well unrun."""

import re

import nbformat
import pytest

from lstheory import exercises
from tools.refresh import CHAPTERS, WIDGET_VIEW
from widgets import PANELS

PATHS = sorted(CHAPTERS.glob("*.ipynb"))


def cells_of(path, kind):
    return [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == kind]


@pytest.fixture(params=PATHS, ids=lambda path: path.stem)
def path(request):
    return request.param


def test_every_cell_was_run_in_order_and_none_is_hidden_from_nbval(path):
    cells = cells_of(path, "code")
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for cell in cells:
        assert "nbval" not in cell.source.lower()
        assert not cell.metadata.get("tags")
        assert all(output.output_type != "error" and output.get("name") != "stderr" for output in cell.outputs)


def test_it_is_small_and_holds_no_dead_widget(path):
    assert path.stat().st_size < 2_000_000
    assert WIDGET_VIEW not in path.read_text("utf-8")
    assert "widgets" not in nbformat.read(path, as_version=4).metadata


def test_every_picture_has_alternative_text(path):
    for output in (output for cell in cells_of(path, "code") for output in cell.outputs):
        if "image/png" in output.get("data", {}):
            assert len(output.metadata["image/png"]["alt"]) > 10


@pytest.mark.parametrize("name", PANELS)
def test_every_panel_is_in_a_chapter_with_its_picture(name):
    alone = f"from widgets import {name}\n\n{name}()"  # so that running this one cell is enough
    cells = [cell for path in PATHS for cell in cells_of(path, "code") if cell.source == alone]
    assert cells
    assert all("image/png" in cell.outputs[0].data for cell in cells)


@pytest.mark.parametrize("chapter", range(1, 6))
def test_a_chapter_sets_all_its_exercises_and_gives_none_away(chapter):
    (path,) = CHAPTERS.glob(f"0{chapter}_*.ipynb")
    code = "\n".join(cell.source for cell in cells_of(path, "code"))
    assert re.findall(r'exercises\.get\("(\w+)"', code) == exercises.names(chapter)
    assert code.count(".check(...)") == code.count(".check(") == len(exercises.names(chapter)) >= 8
    assert ".solution(" not in code
    assert exercises.get(exercises.names(chapter)[-1]).section == "all"
