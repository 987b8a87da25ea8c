"""The code that a panel shows gives the panel's result."""

import re
from dataclasses import fields, is_dataclass
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls
from tools.sweep import positions
from widgets import PANELS
from widgets.listing import listing, literal


def parts(value):
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    return value._asdict() if hasattr(value, "_asdict") else None


def assert_same(ours, theirs, where):
    if isinstance(ours, ls.StateSpace | ls.TransferFunction):
        names = ["A", "B", "C", "D", "dt"] if isinstance(ours, ls.StateSpace) else ["num", "den", "dt"]
        ours, theirs = ({name: getattr(each, name) for name in names} for each in (ours, theirs))
    elif parts(ours) is not None:
        assert type(ours) is type(theirs), where
        ours, theirs = parts(ours), parts(theirs)
    if isinstance(ours, dict):
        assert ours.keys() == theirs.keys(), where
        for name, part in ours.items():
            assert_same(part, theirs[name], f"{where}.{name}")
    elif isinstance(ours, list | tuple):
        for k, (part, other) in enumerate(zip(ours, theirs, strict=True)):
            assert_same(part, other, f"{where}[{k}]")
    elif np.asarray(ours).dtype.kind in "fc":
        size = np.abs(np.asarray(ours)[np.isfinite(ours)]).max(initial=0.0)
        assert_allclose(theirs, ours, rtol=1e-8, atol=1e-9 * size + 1e-14, err_msg=where)
    elif not callable(ours):
        assert np.array_equal(ours, theirs), where


def check_code(panel, **given):
    """Run the panel's code on its own, and compare its `result`, or each part of one."""
    found = dict(given)
    exec(panel.code, found)
    assert found.keys() - given.keys() <= {"__builtins__", "np", "ls", "SimpleNamespace", "compute", "result"}
    assert panel.code.endswith("\nresult")
    if isinstance(found["result"], SimpleNamespace):
        assert_same(parts(panel.result), vars(found["result"]), "result")
    else:
        assert_same(panel.result, found["result"], "result")


@pytest.mark.parametrize("name", PANELS)
def test_the_code_gives_the_result_wherever_the_controls_stand(name):
    panel = PANELS[name]()
    check_code(panel)
    for control in panel.controls.values():
        for value in positions(control, 5)[:4]:
            control.value = value
            if panel.notice:  # the code is for the present values, and not for the last that had an answer
                with pytest.raises(ls.LinearSystemError, match=re.escape(panel.notice)):
                    check_code(panel)
            else:
                check_code(panel)
    assert "widgets" not in panel.code
    assert len(panel.code.splitlines()) <= 21
    assert max(map(len, panel.code.splitlines())) <= 114


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("poles_and_response", {"kind": "σ ± d", "centre": -0.2, "spread": 0.6, "zero": 0.4}),
        ("poles_and_response", {"spread": 0, "centre": 0.5, "zero": 0.5, "plane": "z (discrete)"}),
        ("poles_and_response", {"centre": 0.6, "plane": "z (discrete)"}),
        ("routh_region", {"k1": -1, "k2": -3, "k3": -3}),
        ("jury_test", {"a1": -1.7, "a0": 0.7}),
        ("reachable_set", {"angle": 135}),
        ("hidden_modes", {"loses": "controllability"}),
    ],
)
def test_the_code_gives_the_result_at_a_cancellation_or_on_a_boundary(name, values):
    check_code(PANELS[name](**values))


def test_the_comparison_notices_a_wrong_result():
    one, other = (ls.place(ls.plants.servo(), [-1, pole]) for pole in (-2, -2.0001))
    with pytest.raises(AssertionError, match=r"result\.poles"):
        assert_same(one, other, "result")


def test_only_the_controls_that_the_code_uses_are_set():
    code = listing('result = f(a, b=1, kind="c").d  # e', dict.fromkeys("abcde", 0.1 + 0.2))
    assert code.splitlines()[:4] == ["import lstheory as ls", "", "def compute():", "    a = 0.3"]


def test_literals():
    assert literal(np.array([[-0.0, 1e-20], [3, 2 - 0.5j]])) == "[[0, 1e-20], [3, 2 - 0.5j]]"
