"""`frequency_fit` and `delay_embedding` on a user's data, made here from known systems by SciPy."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import signal

import lstheory as ls
from tests.peer import assert_same_roots
from tests.widgets.test_code import check_code
from tests.widgets.test_every_panel import clipped_curves
from tests.widgets.test_lessons import curve, move
from tools.sweep import positions
from widgets import delay_embedding, frequency_fit

ZEROS, POLES = np.array([4.0]), np.array([-0.5, -0.3 + 3j, -0.3 - 3j])
SAMPLED = 0.4 * np.poly([0.6, -0.5]), np.poly([0.9, 0.5 + 0.7j, 0.5 - 0.7j]).real


def response(speed=1.0, size=1.0, count=60, noise=0.0, zeros=ZEROS, poles=POLES, band=(0.03, 100)):
    omega = speed * np.geomspace(*band, count)
    values = signal.freqs_zpk(zeros, poles, size, omega / speed)[1]
    return ls.FrequencyResponse(
        omega, values * np.exp(noise * np.random.default_rng(0).normal(size=(count, 2)) @ [1, 1j])
    )


def record(dt=0.01, u_size=1.0, y_size=1.0, count=500, noise=0.0, offset=0.0):
    u, v = np.random.default_rng(5).standard_normal((2, count + 50))
    y = signal.lfilter([0, *SAMPLED[0]], SAMPLED[1], u) + noise * v + offset
    return ls.TimeSeries(dt * np.arange(count), u_size * u[50:, None], y_size * y[50:, None], dt)


def sweep(panel):
    """Move every control. The record in time is the one curve that may be shown in part."""
    for control in panel.controls.values():
        for value in positions(control, 3):
            control.value = value
            if not panel.notice:
                check_code(panel)
            assert not [label for axis, label in clipped_curves(panel) if not axis.startswith("output")]
        panel.reset()


@pytest.mark.parametrize(("speed", "size"), [(1, 1), (1e6, 1e-7), (1e-4, -1e8)])
def test_the_sliders_start_at_the_plant_whatever_its_scale(speed, size):
    data = response(speed, size)
    panel = frequency_fit(data)
    starts = {name: control.value for name, control in panel.controls.items()}
    pair = np.hypot(0.3, 3)
    expected = {"gain": abs(data.values[0].item()), "p1": 0.5 * speed, "p2": pair * speed, "zeta_p2": 0.3 / pair}
    assert starts == pytest.approx(expected | {"z1": 4 * speed}, rel=5e-4)
    assert "+z₁" in panel.controls["z1"].description
    for k in (0, 1):
        omega, measured = curve(panel, "measured", k).T
        assert_allclose(np.interp(omega, *curve(panel, "your model", k).T), measured, atol=0.05)
    sweep(panel)


def test_moved_sliders_give_the_model_that_their_labels_name():
    data = response(noise=0.03)
    panel = frequency_fit(data, n_zeros=1)
    assert "as close as the automatic fit" in panel.readout
    move(panel, gain=2, p1=1, p2=5, zeta_p2=0.6, z1=8)
    shape = signal.freqs_zpk([8], [-1, -3 + 4j, -3 - 4j], 1, data.omega)[1]
    ratio = 2 * shape / abs(shape[0]) / data.values.ravel()
    errors = np.sqrt(np.mean(np.square([20 * np.log10(abs(ratio)), np.angle(ratio, deg=True)]), axis=1))
    assert_allclose([panel.result.magnitude_error, panel.result.phase_error], errors)
    assert "misses the magnitude and the phase" in panel.readout


@pytest.mark.parametrize(
    ("zeros", "poles", "band"),
    [
        ([], [0, -2], (0.1, 100)),
        ([0], [-1, -20], (0.1, 100)),
        ([2j, -2j], [-1, -3, -9], (0.1, 100)),
        ([1 + 2j, 1 - 2j], [-1, -3, -9], (0.1, 100)),
        ([], [-0.002 + 10j, -0.002 - 10j], (9.9, 10.1)),
        ([], [], (1, 10)),
    ],
    ids=["integrator", "differentiator", "notch", "zeros on the right", "sharp resonance", "constant"],
)
def test_awkward_plants_start_on_their_data(zeros, poles, band):
    for noise in (0, 1e-4):
        data = response(zeros=zeros, poles=poles, band=band, noise=noise)
        panel = frequency_fit(data, len(poles))
        assert panel.result.magnitude_error < 0.02
        assert panel.result.phase_error < 0.2
    sweep(panel)


def test_a_discrete_fit_keeps_the_sample_time():
    dt, omega = 0.002, np.geomspace(5, 1500, 80)
    values = signal.dfreqresp((*SAMPLED, dt), omega * dt)[1]
    computed = ls.frequency_response(ls.TransferFunction(*SAMPLED, dt), omega)
    for data, options in ((ls.FrequencyResponse(omega, values), {"dt": dt}), (computed, {})):
        panel = frequency_fit(data, **options)
        assert panel.result.system.dt == dt
        assert_same_roots(ls.poles(panel.result.system), np.roots(SAMPLED[1]), 1e-3)
        assert_same_roots(ls.zeros(panel.result.system), [0.6, -0.5], 1e-3)
    sweep(panel)


def test_a_long_sweep_from_zero_is_thinned_in_any_order_and_says_so():
    omega = np.random.default_rng(0).permutation(np.linspace(0, 100, 50_001))
    data = ls.FrequencyResponse(omega, signal.freqs_zpk(ZEROS, POLES, 1, omega)[1])
    panel = frequency_fit(data)
    assert len(curve(panel, "measured")) <= 1000
    assert "of the 50001 frequencies" in panel.readout
    assert_same_roots(ls.poles(panel.result.system), POLES, 1e-3)
    check_code(move(panel, p1=1))


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("run.csv",), "load_frequency_data"),
        ((ls.FrequencyResponse([1, 2, 3], np.ones((3, 2, 1))),), r"2 channels.*values\[:, i, j\]"),
        ((ls.FrequencyResponse([0, 2], [1, 1j]), 1), "two or more frequencies"),
        ((response(count=2),), "more frequencies, or lower the order"),
        ((response(), 9), "8 poles"),
        ((response(), 2.5), "order"),
        ((response(), 3, None, 1.0), "shorter dt"),
        ((None, 2), "your own data"),
    ],
)
def test_unsuitable_frequency_data_get_the_reason(arguments, reason):
    with pytest.raises(ls.LinearSystemError, match=reason):
        frequency_fit(*arguments)


@pytest.mark.parametrize(("dt", "u_size", "y_size"), [(0.01, 1, 1), (1e-7, 1e6, 1e-6), (600, 1e-5, 1e7)])
def test_a_clean_record_starts_at_the_plant_whatever_its_scale(dt, u_size, y_size):
    data = record(dt, u_size, y_size)
    panel = delay_embedding(data)
    assert (panel.controls["rank"].value, panel.result.system.dt) == (3, dt)
    assert_same_roots(panel.result.poles, np.roots(SAMPLED[1]))
    assert_allclose(curve(panel, "model, from the input alone")[:, 1], data.y[:, 0], atol=1e-8 * y_size)
    low, high = panel.figure.axes[2].get_ylim()
    assert low < data.y.min() < data.y.max() < high < low + 2 * np.ptp(data.y)
    assert not any("true" in line.get_label() for ax in panel.figure.axes for line in ax.lines)
    sweep(panel)


def test_noise_leaves_the_rank_and_is_the_error_that_remains():
    data = record(noise=0.1)
    panel = delay_embedding(data)
    assert panel.controls["rank"].value == 3
    assert_same_roots(panel.result.poles, np.roots(SAMPLED[1]), 0.02)
    assert np.std(curve(panel, "model, from the input alone")[:, 1] - data.y[:, 0]) == pytest.approx(0.1, rel=0.1)
    assert "misses much" in move(panel, rank=1).readout


def test_removing_the_means_takes_out_an_operating_point():
    data = record(noise=0.02, offset=300)
    panel = delay_embedding(data, rank=3, means="removed")
    assert_same_roots(panel.result.poles, np.roots(SAMPLED[1]), 0.02)
    check_code(panel)
    assert np.abs(move(panel, means="left in").result.poles - 1).min() < 1e-3


def test_a_long_record_starts_where_something_happens():
    u = np.zeros(200_000)
    u[120_000:123_000] = np.random.default_rng(0).standard_normal(3000)
    y = signal.lfilter([0, *SAMPLED[0]], SAMPLED[1], u)
    data = ls.TimeSeries(0.001 * np.arange(len(u)), u[:, None], y[:, None], 0.001)
    panel = delay_embedding(data)
    assert_same_roots(panel.result.poles, np.roots(SAMPLED[1]))
    assert "2000 of the 200000 samples" in panel.readout
    check_code(panel)
    assert move(panel, first=0).notice


def test_several_channels_of_unlike_sizes():
    A, B, C = np.diag([0.9, 0.5, -0.4]), [[1, 0], [1, 1], [0, 1]], [[1e3, 1e3, 0], [0, 1e-4, 1e-4]]
    u = np.random.default_rng(1).standard_normal((300, 2))
    t, y, _ = signal.dlsim((A, B, C, np.zeros((2, 2)), 0.5), u, x0=[1, 2, 3])
    data = ls.TimeSeries(t, u, y, 0.5)
    panel = delay_embedding(data, output="y₂")
    assert_same_roots(panel.result.poles, A.diagonal())
    assert_allclose(curve(panel, "model, from the input alone")[:, 1], y[:, 1], atol=1e-10)
    sweep(panel)


@pytest.mark.parametrize("growth", [-0.5, 0.2])
def test_free_motion_from_a_file(tmp_path, growth):
    t, file = 0.05 * np.arange(200), tmp_path / "ring.csv"
    np.savetxt(file, np.c_[t, np.exp(growth * t) * np.cos(4 * t)], header="time (s),y", delimiter=",")
    data = ls.load_time_series(file, u=[])
    panel = delay_embedding(data)
    assert "embedded" not in panel.controls
    assert_same_roots(np.log(panel.result.poles) / 0.05, [growth + 4j, growth - 4j])
    assert ("unstable" in panel.readout) == (growth > 0)
    check_code(panel)


def test_a_model_that_overflows_is_shown_as_unstable():
    u, v = np.random.default_rng(0).standard_normal((2, 2000))
    y = np.zeros(2000)
    for k in range(1999):  # the plant y' = 2y + u, held by feedback
        u[k] -= 1.7 * y[k]
        y[k + 1] = 2 * y[k] + u[k] + 1e-6 * v[k]
    panel = delay_embedding(ls.TimeSeries(np.arange(2000.0), u[:, None], y[:, None], 1.0), rank=1)
    assert_same_roots(panel.result.poles, [2], 1e-4)
    assert "unstable" in panel.readout
    assert "over 1000%" in panel.readout


def changed(**parts):
    return ls.TimeSeries(**vars(record()) | parts)


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (np.ones((9, 2)), "load_time_series"),
        (changed(dt=None), "not evenly spaced"),
        (changed(u=np.ones((500, 1))), r"Input 1 never changes.*u=\[\]"),
        (changed(y=np.zeros((500, 1))), "Output 1 never changes"),
        (changed(y=np.tile(record().y, 6)), "7 inputs and outputs"),
        (changed(u=np.sin(np.arange(500.0))[:, None]), "does not excite"),
        (record(count=3), "Record for longer"),
    ],
)
def test_an_unsuitable_record_gets_the_reason(data, reason):
    with pytest.raises(ls.LinearSystemError, match=reason):
        delay_embedding(data)


@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_a_root_can_be_typed_onto_the_boundary_or_across_it():
    data = response()
    panel = frequency_fit(data, p1=0, p2=5, zeta_p2=-0.6, z1=-800)
    assert_same_roots(ls.poles(panel.result.system), [0, 3 + 4j, 3 - 4j])
    assert_same_roots(ls.zeros(panel.result.system), [-800])
    check_code(panel)
    assert move(panel, gain=0).notice.startswith("K must be")
    assert move(panel, gain=1, p2=data.omega[0], zeta_p2=0).notice
    sampled = ls.frequency_response(ls.TransferFunction(*SAMPLED, 0.002), np.geomspace(5, 1500, 80))
    assert "too far out" in frequency_fit(sampled, p1=-1e9).notice


def test_any_window_of_a_record_can_be_typed():
    data = record(count=2345, noise=0.1)
    panel = delay_embedding(data, first=345, delays=30, rank=14)
    assert_same_roots(panel.result.poles, ls.delay_dmd(data.u[345:], data.y[345:], 30, 14).poles)
    check_code(panel)
    for key, value in (("first", 346), ("first", -1), ("shown", 2001), ("shown", 1), ("delays", 0), ("rank", 2.5)):
        assert "must be a whole number" in move(panel, **{key: value}).notice
        panel.reset()
