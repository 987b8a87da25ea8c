"""The settings under which a saved chapter keeps its panels."""

import json
import runpy
from pathlib import Path
from pkgutil import resolve_name
from types import SimpleNamespace

import nbformat
from nbformat.sign import NotebookNotary
from traitlets.config.loader import PyFileConfigLoader

from lstheory.course import copy_chapters
from lstheory.lab import STATE, VIEW, keep_panels


def notebook(views, widgets):
    outputs = [{"data": {VIEW: {"model_id": name}, "image/png": "still"}} for name in views]
    return {"cells": [{"outputs": outputs}], "metadata": {"widgets": {STATE: {"state": widgets}}}}


def test_a_panel_without_a_kernel_keeps_its_stored_state_or_else_its_still_picture(tmp_path):
    earlier = {"old": {"children": ["IPY_MODEL_part"]}, "part": {"value": 3}, "rerun": {}}
    (tmp_path / "a.ipynb").write_text(json.dumps(notebook(["old", "rerun"], earlier)))
    saved = notebook(["old", "live", "unknown"], {"live": {}})
    keep_panels({"type": "notebook", "content": saved}, "/a.ipynb", SimpleNamespace(root_dir=tmp_path))
    assert saved["metadata"]["widgets"][STATE]["state"] == {"live": {}, "old": earlier["old"], "part": {"value": 3}}
    assert [list(output["data"]) for output in saved["cells"][0]["outputs"]] == [[VIEW, "image/png"]] * 2 + [
        ["image/png"]
    ]


def test_binder_gets_the_settings_and_only_unchanged_chapters_are_trusted(tmp_path, monkeypatch):
    for name in ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"):
        monkeypatch.setenv(name, str(tmp_path / name))
    changed, unchanged, *_ = (tmp_path / "course" / name for name in copy_chapters(tmp_path / "course").added)
    changed.write_text(changed.read_text("utf-8").replace("Linear", "Other"), "utf-8")
    monkeypatch.setattr("sys.argv", ["lab", str(tmp_path / "course")])
    runpy.run_module("lstheory.lab", run_name="__main__")
    assert [NotebookNotary().check_signature(nbformat.read(path, 4)) for path in (changed, unchanged)] == [False, True]
    config = PyFileConfigLoader(str(tmp_path / "JUPYTER_CONFIG_DIR/jupyter_server_config.py")).load_config()
    assert resolve_name(config.ContentsManager.pre_save_hook) is keep_panels
    overrides = json.loads(Path(config.LabApp.app_settings_dir, "overrides.json").read_text("utf-8"))
    assert overrides["@jupyter-widgets/jupyterlab-manager:plugin"]["saveState"]
