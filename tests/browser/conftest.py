import os

import pytest

from tools.live_lab import HOW_TO_GET_CHROMIUM, browse, find_chromium, serve


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """Started under a Jupyter configuration that turns the token off, which `lstheory` must not obey."""
    scratch = tmp_path_factory.mktemp("a student's folder")
    (scratch / "jupyter_config_dir").mkdir()
    (scratch / "jupyter_config_dir/jupyter_server_config.py").write_text('c.IdentityProvider.token = ""')
    with serve(scratch) as running:
        yield running


@pytest.fixture(scope="module")
def page():
    chromium = find_chromium()
    if chromium is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(HOW_TO_GET_CHROMIUM)
    with browse(chromium) as window:
        yield window
