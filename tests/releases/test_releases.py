"""What was written against a release still works. Each folder here records one release, and is never edited.

`names.json` has the exported names with their parameters, `controls.json` each panel's controls with their starting
values and ranges, and `programs.json` the code of the chapters and of the manual's examples.
"""

import inspect
import json
from pathlib import Path
from pkgutil import resolve_name

import pytest

from widgets import PANELS


def recorded(name):
    return [
        pytest.param(key, value, id=f"{path.parent.name} {key}")
        for path in sorted(Path(__file__).parent.glob(f"*/{name}.json"))
        for key, value in json.loads(path.read_text("utf-8")).items()
    ]


def test_every_name_is_there_with_its_parameters_in_order():
    for name, parameters in (case.values for case in recorded("names")):
        found = resolve_name(":".join(name.rsplit(".", 1)))
        if parameters:
            named = [p.name for p in inspect.signature(found).parameters.values() if "VAR" not in p.kind.name]
            assert named[: len(parameters)] == parameters, name


@pytest.mark.parametrize(("panel", "controls"), recorded("controls"))
def test_a_panel_has_the_same_controls_starting_values_and_ranges(panel, controls):
    name, *plant = panel.split(": ")
    built = PANELS[name](*plant)
    assert list(built.controls) == list(controls)
    for key, control in built.controls.items():
        if hasattr(control, "options"):
            assert [control.value, *control.options] == controls[key]
        else:
            assert [control.value, control.min, control.max, control.step] == pytest.approx(controls[key]), key
    if name == "uniform_stability":  # its starting time indexes the result
        assert built.result.starts[built.controls["start"].value] == 6
    assert built.frame.startswith(b"\xff\xd8")
    built.close()


@pytest.mark.parametrize(("source", "cells"), recorded("programs"))
def test_its_chapters_and_examples_run(source, cells, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"display": repr}
    for number, cell in enumerate(cells):
        exec(compile(cell, f"{source}, cell {number}", "exec"), names)
    assert not [name for name, value in names.items() if getattr(value, "notice", "")]
