"""Each library evaluates the model that it was handed, and the answer is compared with a formula."""

import subprocess
import sys
from pathlib import Path

import control
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import lstheory as ls

S = 0.3 + 0.7j
TIME_BASES = pytest.mark.parametrize("dt", [None, 0.05, 1])


def for_control(G):
    return ls.to_control(G, control)


EXPORTS = pytest.mark.parametrize("export", [ls.to_scipy, for_control])


def two_by_three(dt):
    rng = np.random.default_rng(0)
    return ls.StateSpace(*(rng.standard_normal(shape) for shape in [(4, 4), (4, 3), (2, 4), (2, 3)]), dt)


@EXPORTS
@TIME_BASES
def test_a_state_space_model_goes_out_and_comes_back_unchanged(export, dt):
    G = two_by_three(dt)
    theirs = export(G)
    back = ls.as_system(theirs)
    assert back.dt == dt
    for name in "ABCD":
        assert_array_equal(getattr(theirs, name), getattr(G, name), strict=True)
        assert_array_equal(getattr(back, name), getattr(G, name), strict=True)


@TIME_BASES
@pytest.mark.parametrize("build", [two_by_three, lambda dt: ls.TransferFunction(1, [1, 2], dt)])
def test_each_library_sees_the_time_base(build, dt):
    scipys, controls = ls.to_scipy(build(dt)), for_control(build(dt))
    assert isinstance(scipys, signal.lti if dt is None else signal.dlti)
    assert scipys.dt == dt
    assert controls.dt == (dt or 0)
    assert controls.dt is not True  # its mark for an unknown sample time, and equal to 1
    assert controls.isctime(strict=True) == (dt is None)


@pytest.mark.parametrize("G", [ls.TransferFunction(1, [2, -1], 0.25), ls.StateSpace(0.5, 1, 0.5, dt=0.25)])
def test_each_library_simulates_a_discrete_step_on_the_models_own_clock(G):
    k = np.arange(6)
    t, (y,) = signal.dstep(ls.to_scipy(G), n=6)
    assert_allclose([t, y.ravel()], [0.25 * k, 1 - 0.5**k])
    response = control.step_response(for_control(G), 1.25)
    assert_allclose([response.time, response.outputs], [0.25 * k, 1 - 0.5**k], atol=1e-15)


@pytest.mark.parametrize(
    ("num", "den", "formula"),
    [
        ([3, 1], [2, 6, 4], lambda s: (3 * s + 1) / (2 * (s + 1) * (s + 2))),
        ([1, 2, 1], [1, 0], lambda s: (s + 1) ** 2 / s),
        ([1e-16, 2e-16], [1, 1], lambda s: 1e-16 * (s + 2) / (s + 1)),
        ([0], [1, 1], lambda s: 0),
    ],
    ids=["proper", "improper", "tiny gain", "zero"],
)
def test_a_transfer_function_stays_one(num, den, formula):
    G = ls.TransferFunction(num, den)
    scipys, controls = ls.to_scipy(G), for_control(G)
    assert isinstance(scipys, signal.TransferFunction)
    assert isinstance(controls, control.TransferFunction)
    assert_allclose(scipys.freqresp([2.0])[1], formula(2j), rtol=1e-14)
    assert_allclose(controls(S), formula(S), rtol=1e-14)
    for theirs in (scipys, controls):
        assert_allclose(ls.transfer_function(theirs)(S), formula(S), rtol=1e-14)


@TIME_BASES
def test_a_transfer_matrix_keeps_its_channels(dt):
    G = ls.TransferMatrix([[[1], [1, 0]], [[2], [3]]], [[[1, 1], [1, 2]], [[1, 1], [1]]], dt)
    expected = [[1 / (S + 1), S / (S + 2)], [2 / (S + 1), 3]]
    scipys, controls = ls.to_scipy(G), for_control(G)
    assert isinstance(controls, control.TransferFunction)
    assert_allclose(controls(S), expected)
    assert_allclose(scipys.C @ np.linalg.solve(S * np.eye(2) - scipys.A, scipys.B) + scipys.D, expected)
    assert ls.as_system(scipys).dt == ls.as_system(controls).dt == dt


@EXPORTS
@TIME_BASES
def test_a_gain_without_states_comes_back(export, dt):
    back = ls.as_system(export(ls.StateSpace([], [], [], [[1, 2]], dt)))
    assert (back.n_states, back.D.tolist(), back.dt) == (0, [[1, 2]], dt)


@EXPORTS
def test_editing_their_model_leaves_ours_alone(export):
    G = ls.StateSpace(-1, 1)
    theirs = export(G)
    theirs.A[0, 0] = 5
    assert (G.A.item(), theirs.A.item()) == (-1, 5)


@EXPORTS
def test_a_nonlinear_model_is_refused(export):
    with pytest.raises(ls.LinearSystemError, match="linearize"):
        export(ls.NonlinearSystem(lambda x, u: -x, 1))


@pytest.mark.parametrize("library", [(), (signal,), ("control",)])
def test_without_python_controls_module_the_message_says_what_to_pass(library):
    with pytest.raises(ls.LinearSystemError, match=r"to_control\(sys, control\)"):
        ls.to_control((-1, 1), *library)


def test_scipy_goes_both_ways_where_python_control_cannot_be_imported():
    script = (
        "import sys; sys.modules['control'] = None; import lstheory as ls;"
        "print(ls.as_system(ls.to_scipy(ls.StateSpace(0.5, 1, dt=0.1))).dt)"
    )
    assert subprocess.check_output([sys.executable, "-c", script], cwd=Path(ls.__file__).parents[1]).strip() == b"0.1"
