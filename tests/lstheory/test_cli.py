import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import pytest

from lstheory import cli
from lstheory.course import copy_chapters, shipped_chapters

CHAPTER = "05_feedback.ipynb"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture
def opened(monkeypatch, tmp_path):
    """The folders that JupyterLab is asked to open. The browser tests start it for real."""
    folders = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(cli, "_open_lab", lambda folder, *_, **__: folders.append(folder))
    return folders


def test_copy_makes_the_folder_with_every_chapter(tmp_path):
    folder = tmp_path / "my notes" / "étude"
    assert cli.main(["copy", str(folder)]) == 0
    assert contents(folder) == {path.name: path.read_bytes() for path in shipped_chapters()}
    assert CHAPTER in contents(folder)


def test_copy_keeps_a_students_files_and_adds_only_what_is_missing(tmp_path, capsys):
    mine = {CHAPTER: b"my work", "notes.txt": b"mine too"}
    for name, content in mine.items():
        (tmp_path / name).write_bytes(content)
    assert cli.main(["copy", str(tmp_path)]) == 0
    assert contents(tmp_path) == {path.name: path.read_bytes() for path in shipped_chapters()} | mine
    assert f"Kept {tmp_path / CHAPTER}" in capsys.readouterr().out


def test_a_file_in_the_way_is_named_and_left_alone(tmp_path, capsys):
    (tmp_path / "course").write_text("mine")
    assert cli.main(["copy", str(tmp_path / "course")]) == 1
    assert "a file of that name is in the way" in capsys.readouterr().err
    assert (tmp_path / "course").read_text() == "mine"


def test_a_failed_write_leaves_no_half_chapter_to_be_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "read_bytes", lambda _: "text, which a binary file refuses")
    with pytest.raises(TypeError):
        copy_chapters(tmp_path)
    assert not list(tmp_path.iterdir())


def test_opening_makes_my_course_once_and_never_overwrites_it(opened, tmp_path, monkeypatch):
    course = tmp_path.resolve() / "my-course"
    cli.main([])
    (course / CHAPTER).write_text("my work")
    cli.main([])
    monkeypatch.chdir(course)
    cli.main([])
    assert opened == [course] * 3
    assert (course / CHAPTER).read_text() == "my work"


def test_another_folder_can_be_opened(opened, tmp_path):
    cli.main(["--course", "elsewhere"])
    assert opened == [tmp_path.resolve() / "elsewhere"]
    assert (opened[0] / cli.FIRST_PAGE).is_file()


@pytest.mark.parametrize(
    ("arguments", "code", "text"),
    [
        (["--help"], 0, "never overwritten"),
        (["--version"], 0, f"lstheory {version('lstheory')}"),
        (["--port", "70000"], 2, "not a port number"),
        (["copy"], 2, "DIR"),
    ],
)
def test_the_command_line_answers_and_touches_nothing(arguments, code, text, tmp_path):
    run = subprocess.run([sys.executable, "-m", "lstheory", *arguments], cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == code
    assert text in " ".join((run.stdout + run.stderr).split())
    assert not list(tmp_path.iterdir())
