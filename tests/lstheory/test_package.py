"""What importing the package loads and offers."""

import subprocess
import sys
from pathlib import Path

import pytest

import lstheory as ls

HEAVY = ("sympy", "matplotlib", "ipywidgets", "control", "cvxpy")


@pytest.mark.parametrize(("use", "loaded"), [("ls.poles((-1, 1))", []), ("ls.exact", ["sympy"])])
def test_heavy_libraries_load_only_on_first_use(use, loaded):
    script = f"import sys, lstheory as ls; {use}; print(*(name for name in {HEAVY} if name in sys.modules))"
    root = Path(ls.__file__).parents[1]
    run = subprocess.run([sys.executable, "-c", script], cwd=root, capture_output=True, text=True, check=True)
    assert run.stdout.split() == loaded


def test_every_public_name_exists_and_is_documented():
    assert [name for name in ls.__all__ if not getattr(ls, name).__doc__] == []


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="no attribute 'bode'"):
        _ = ls.bode


def test_a_refusal_is_a_value_error():
    assert issubclass(ls.LinearSystemError, ValueError)
