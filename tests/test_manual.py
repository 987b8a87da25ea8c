"""Every link in the manual and the chapters leads somewhere, and the manual lists all that there is."""

import inspect
import re
from pathlib import Path

import control
import nbformat
import pytest

import lstheory as ls
from widgets import PANELS

ROOT = Path(__file__).resolve().parent.parent
PAGES = sorted((ROOT / "docs").glob("*.md"))
CHAPTERS = sorted((ROOT / "chapters").glob("*.ipynb"))


def prose(path):
    if path.suffix == ".ipynb":
        return "\n".join(cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "markdown")
    return re.sub(r"```.*?```", "", path.read_text("utf-8"), flags=re.DOTALL)


def links(path):
    text = re.sub(r"`[^`\n]*`|\$\$.*?\$\$|\$[^$\n]*\$", "x", prose(path), flags=re.DOTALL)
    return [target for target in re.findall(r"\]\((\S+?)\)", text) if not target.startswith("https://")]


def anchors(path):
    """Jupyter only hyphenates a heading. A Markdown host lowers its case and drops its punctuation too."""
    headings = re.findall(r"^#+ (.+)$", prose(path), re.MULTILINE)
    if path.suffix == ".md":
        headings = [re.sub(r"[^\w -]", "", heading.lower()) for heading in headings]
    return {heading.replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("path", [ROOT / "README.md", *PAGES, *CHAPTERS], ids=lambda path: path.name)
def test_each_link_leads_to_a_file_and_a_heading(path):
    for link in links(path):
        name, _, anchor = link.partition("#")
        target = path.parent / name if name else path
        assert target.is_file(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_lists_every_page_and_chapter():
    assert {ROOT / link for link in links(ROOT / "README.md")} >= {*PAGES, *CHAPTERS}


def test_each_chapter_links_to_its_neighbours_and_to_nothing_that_a_students_copy_lacks():
    names = [path.name for path in CHAPTERS]
    for k, path in enumerate(CHAPTERS):
        linked = {link.partition("#")[0] or path.name for link in links(path)}
        assert set(names[max(k - 1, 0) : k + 2]) - {path.name} <= linked <= set(names)


def test_the_engines_page_has_every_function_and_the_peers_names_exist():
    rows = [line.split("|") for line in prose(ROOT / "docs/engine.md").splitlines() if line.count("|") == 5]
    ours, theirs = ({name for row in rows for name in re.findall(r"`(\w+)`", row[column])} for column in (1, 4))
    assert {name for name in ls.__all__ if inspect.isfunction(getattr(ls, name))} <= ours <= set(ls.__all__)
    assert theirs
    assert theirs <= set(dir(control))


def test_the_panels_page_has_every_panel_with_its_picture():
    pictures = [link for link in links(ROOT / "docs/panels.md") if link.endswith(".png")]
    assert pictures == [f"images/panels/{name}.png" for name in PANELS]
