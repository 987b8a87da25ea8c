"""A cell that is run again frees the panel that it showed."""

import gc
import weakref

import pytest

from widgets import PANELS, reruns, signal_norms


@pytest.fixture
def run(monkeypatch):
    """Pretend that the kernel is executing a request for a cell."""

    class Shell:
        parent_header = None

    def enter(cell, request):
        Shell.parent_header = {"metadata": {"cellId": cell}, "header": {"msg_id": request}}

    monkeypatch.setattr(reruns, "get_ipython", Shell)
    monkeypatch.setattr(reruns, "_shown", {})
    return enter


def shown(panel):
    panel._repr_mimebundle_()
    return panel


def test_only_the_earlier_panels_of_the_same_cell_are_closed(run):
    run("a", "1")
    first = shown(signal_norms())
    figure, result = weakref.ref(first.figure), first.result
    run("b", "2")
    other = shown(signal_norms())
    run("a", "3")
    second, beside = shown(signal_norms()), shown(signal_norms())
    assert figure() is None
    assert first.result is result
    assert first.comm is None
    assert all(panel.comm for panel in (other, second, beside))


@pytest.mark.parametrize("name", PANELS)
def test_a_closed_panel_frees_its_figure_and_keeps_its_code(name):
    panel = PANELS[name]()
    figure, code = weakref.ref(panel.figure), panel.code
    panel.close()
    gc.collect()
    assert figure() is None
    assert panel.code == code


def test_a_panel_that_another_cell_shows_or_has_built_stays_open(run):
    run("a", "1")
    twice, elsewhere = shown(signal_norms()), signal_norms()
    run("b", "2")
    shown(twice), shown(elsewhere)
    for cell in "ab":
        run(cell, "3" + cell)
        shown(signal_norms())
    assert twice.comm
    assert elsewhere.comm
