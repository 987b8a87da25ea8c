import nbformat
import pytest
from nbclient.exceptions import CellExecutionError

from tools.refresh import refresh


def notebook_of(code, tmp_path):
    path = tmp_path / "chapter.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)]), path)
    return path


def test_a_panel_is_stored_as_its_still_picture_alone(tmp_path):
    path = notebook_of("import widgets\nwidgets.lqr_weights()", tmp_path)
    refresh(path)
    notebook = nbformat.read(path, as_version=4)
    assert set(notebook.cells[0].outputs[0].data) == {"image/png", "text/plain"}
    assert "widgets" not in notebook.metadata


def test_a_notebook_that_fails_is_left_as_it_was(tmp_path):
    path = notebook_of("1 / 0", tmp_path)
    before = path.read_bytes()
    with pytest.raises(CellExecutionError):
        refresh(path)
    assert path.read_bytes() == before
