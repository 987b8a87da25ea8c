"""The instructor's problem sheets."""

import nbformat
import pytest
from nbclient import NotebookClient

from lstheory import cli, exercises


def test_the_sheet_runs_unanswered_and_only_the_other_file_has_solutions(tmp_path, capsys):
    assert cli.main(["sheet", "1", "--variant", "-3", "--output", str(tmp_path / "week 1")]) == 0
    problems, solutions = (nbformat.read(path, as_version=4) for path in sorted((tmp_path / "week 1").iterdir()))
    assert capsys.readouterr().out.count("Wrote") == 2
    nbformat.validate(problems)
    outputs = [output for cell in NotebookClient(problems).execute().cells for output in cell.get("outputs", [])]
    assert [output.data["text/plain"][:16] for output in outputs] == ["Not answered yet"] * len(exercises.names(1))
    asked, answered = ("\n".join(cell.source for cell in notebook.cells) for notebook in (problems, solutions))
    for name in exercises.names(1):
        problem = exercises.get(name, -3)
        last = problem.solution().steps[-1]._repr_markdown_()
        assert problem._repr_markdown_() in asked
        assert last in answered
        assert last not in asked


@pytest.mark.parametrize("kind", ["problems", "solutions"])
def test_nothing_is_written_if_either_file_is_there(tmp_path, capsys, kind):
    mine = tmp_path / f"chapter1_variant0_{kind}.ipynb"
    mine.write_text("my own edits")
    assert cli.main(["sheet", "1", "--output", str(tmp_path)]) == 1
    assert f"{mine} is in the way" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == [mine]
    assert mine.read_text() == "my own edits"


def test_a_chapter_that_does_not_exist_is_refused(tmp_path, capsys):
    with pytest.raises(SystemExit):
        cli.main(["sheet", "6", "--output", str(tmp_path)])
    assert "invalid choice" in capsys.readouterr().err
