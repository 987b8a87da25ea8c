"""`.ci/run` takes the wheel through every step. These show that the steps can fail."""

import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook

from lstheory.course import copy_chapters
from tools.refresh import METADATA
from tools.try_install import IS_ON_ITS_OWN, InstallError, require_every_chapter, run, run_chapter


def test_the_checkout_cannot_stand_in_for_an_install():
    with pytest.raises(InstallError, match=r"__init__\.py is not the installed copy"):
        run(sys.executable, "-c", IS_ON_ITS_OWN, folder=Path(__file__).parents[2])


def test_a_missing_chapter_is_noticed(tmp_path):
    added = copy_chapters(tmp_path).added
    assert require_every_chapter(tmp_path) == [tmp_path / name for name in added]
    (tmp_path / added[-1]).unlink()
    with pytest.raises(InstallError, match=added[-1]):
        require_every_chapter(tmp_path)


@pytest.mark.parametrize(
    ("code", "message"),
    [("import not_shipped", "ModuleNotFoundError"), ("import warnings; warnings.warn('old')", "UserWarning: old")],
)
def test_a_chapter_that_fails_or_warns_is_noticed(code, message, tmp_path):
    chapter = tmp_path / "chapter.ipynb"
    nbformat.write(new_notebook(cells=[new_code_cell(code)], metadata=METADATA), chapter)
    with pytest.raises(InstallError, match=message):
        run_chapter(Path(sys.executable).parent, chapter)
