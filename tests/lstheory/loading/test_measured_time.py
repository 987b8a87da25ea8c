"""Saved records, against the numbers and the systems that made them."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import signal

import lstheory as ls

T, U, Y = 0.02 * np.arange(4), np.array([1, 0, -1, 2.5]), np.array([0, 0.5, 0.25, -0.375])


@pytest.fixture
def load(tmp_path):
    def load(header, *columns, **options):
        rows = [",".join(map(str, row)) for row in zip(*columns, strict=True)]
        (tmp_path / "run.csv").write_text("\n".join([header, *rows]), encoding="utf-8")
        return ls.load_time_series(tmp_path / "run.csv", **options)

    return load


def assert_is_the_record(record):
    assert_allclose(record.t, T, rtol=1e-14)
    assert_array_equal(record.u, U[:, None])
    assert_array_equal(record.y, Y[:, None])
    assert record.dt == pytest.approx(0.02, rel=1e-14)


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("t (s),u,y", (T, U, Y)),
        ("TIME [MS],INPUT [V],OUTPUT [MM]", (T * 1e3, U, Y)),
        ("time_us,Vin,V_out", (T * 1e6, U, Y)),
        ("Time in µs,u(t),y(t)", (T * 1e6, U, Y)),
        ("t/min,Input voltage,Speed m/s", (T / 60, U, Y)),
        ("Zeit (s),u,y", (T, U, Y)),
        ("time,u,y\nms,V,rad/s", (T * 1e3, U, Y)),
        ("y,remark,u,Temperature,t (s)", (Y, "abcd", U, U + 20, T)),
        ("t (s),u,y,y_min", (T, U, Y, Y - 1)),
        ("sample,t (s),u,angle", (range(4), T, U, Y)),
        ("t (s),u,y", (T[::-1], U[::-1], Y[::-1])),
    ],
)
def test_the_header_gives_the_columns_and_the_unit_of_time(load, header, columns):
    assert_is_the_record(load(header, *columns))


@pytest.mark.parametrize(
    ("header", "columns", "message", "options"),
    [
        ("t,u,y", (T * 1e3, U, Y), "no unit.*time_unit=", {"time_unit": "ms"}),
        ("", (T, U, Y), "no header.*t=1, u=2, y=3", {"t": 1, "u": 2, "y": 3, "time_unit": "s"}),
        ("Time (s),CH1 (V),CH2 (V)", (T, U, Y), "as an output.*y=", {"u": "ch1", "y": "CH2"}),
        ("x-axis,1,2\nsecond,Volt,Volt", (T, U, Y), "as an output.*y=", {"u": "1", "y": "2"}),
        ("Time (s),force,y", (T, U, Y), "as an input.*u=", {"u": "force"}),
        ("k,u,y", (range(4), U, Y), "as the time.*dt=", {"dt": 0.02}),
        ("Time,u,y", (["12:00:00"] * 4, U, Y), "Line 2, column 1 .*dt=", {"dt": 0.02}),
        ("t (s),u,y", ([0, 0, 0, 0.1], U, Y), r"Line 3, column 1 .*t=\[\]", {"t": [], "dt": 0.02}),
        ("t (s),time (ms),u,y", (T, T * 1e3, U, Y), "2 columns may be the time.*t=", {"t": 2}),
    ],
)
def test_a_refusal_names_the_arguments_that_settle_it(load, header, columns, message, options):
    with pytest.raises(ls.LinearSystemError, match=message):
        load(header, *columns)
    assert_is_the_record(load(header, *columns, **options))


def test_numbered_signals_come_in_the_order_of_their_numbers(load):
    record = load("y10,u2,t (s),y2,u1", 10 * Y, 2 * U, T, 2 * Y, U)
    assert_array_equal(record.u, np.outer(U, [1, 2]))
    assert_array_equal(record.y, np.outer(Y, [2, 10]))


def test_free_motion_is_identified(load):
    record = load("t (s),angle", np.arange(12), 0.5 ** np.arange(12))
    assert record.u.shape == (12, 0)
    assert_allclose(ls.delay_dmd(record.u, record.y, 1, dt=record.dt).poles, [0.5])


def test_a_single_column_needs_only_the_step(load):
    assert_array_equal(load("y", Y, dt=0.02).y.ravel(), Y)


def test_uneven_instants_are_kept_and_have_no_step(load):
    record = load("t (s),u,y", T, [1, "", 1, 1], Y, skip_missing=True)
    assert record.dt is None
    assert "not evenly spaced" in repr(record)
    assert_allclose(ls.simulate((0, 1), record.t, record.u).y.ravel(), [0, 0.04, 0.06])


def test_a_gap_is_never_closed_up(load):
    with pytest.raises(ls.LinearSystemError, match="would shift"):
        load("u,y", [1, "", 1, 1], Y, dt=0.02, skip_missing=True)
    with pytest.raises(ls.LinearSystemError, match=r"Line 4, column 1 .*put that row at 0.04 s"):
        load("t (s),u,y", [0, 0.02, 0.06, 0.08], U, Y, dt=0.02)


def test_times_that_would_overflow_are_refused(load):
    with pytest.raises(ls.LinearSystemError, match=r"Line 2, column 1 .*too large"):
        load("t (s),y", [-1e308, 1e308], [0, 1])


def test_jitter_is_evened_out_only_on_request(load):
    assert load("t (ms),u,y", [0, 22, 39, 60], U, Y).dt is None
    assert_is_the_record(load("t (ms),u,y", [0, 22, 39, 60], U, Y, dt=0.02))


def test_a_spreadsheets_record_is_identified_and_simulated_as_the_system_that_made_it(tmp_path):
    A = np.array([[0.8, 0.3, 0], [-0.3, 0.8, 0], [0, 0, 0.5]])
    B, C, dt = np.array([[1, 0], [0, 1], [1, -1]]), np.array([[1, 0, 1], [0, 1, 0]]), 1 / 300
    u = np.random.default_rng(0).standard_normal((200, 2))
    t, y, _ = signal.dlsim((A, B, C, np.zeros((2, 2)), dt), u)
    rows = [f"{1e3 * time:.3f}\t" + "\t".join(f"{v:.9f}" for v in row) for time, *row in np.column_stack([t, u, y])]
    lines = ["Rig 2", "", "Time\tInput 1\tInput 2\tOutput 1\tOutput 2", "ms\tV\tV\tmm\tmm", *rows]
    (tmp_path / "run.txt").write_bytes("\r\n".join(lines).replace(".", ",").encode("utf-16"))

    record = ls.load_time_series(tmp_path / "run.txt")
    model = ls.delay_dmd(record.u, record.y, delays=3, rank=3, dt=record.dt)
    assert record.dt == pytest.approx(dt, rel=1e-6)
    assert_allclose(np.sort_complex(model.poles), [0.5, 0.8 - 0.3j, 0.8 + 0.3j], atol=1e-8)
    assert_allclose(ls.simulate(model.system, record.t, record.u).y, y, atol=1e-7)
