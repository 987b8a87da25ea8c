"""These tests read data that is no part of the project."""

import pytest

from benchmarks.public_data import FOLDER, MISSING


@pytest.fixture(autouse=True)
def _needs_the_data():
    if not FOLDER.is_dir():
        pytest.skip(MISSING)
