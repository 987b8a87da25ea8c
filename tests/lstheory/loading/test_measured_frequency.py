"""Saved frequency responses, against closed forms."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import lstheory as ls

OMEGA = np.logspace(-1, 2, 40)
NUM, DEN = [-8, 40], [1, 3, 18, 16]
G = np.polyval(NUM, 1j * OMEGA) / np.polyval(DEN, 1j * OMEGA)
HZ, RATIO, DB, RAD, DEG = OMEGA / (2 * np.pi), abs(G), 20 * np.log10(abs(G)), np.angle(G), np.angle(G, deg=True)


@pytest.fixture
def load(tmp_path):
    def load(header, *columns, **options):
        np.savetxt(
            tmp_path / "g.csv", np.transpose(columns), delimiter=",", header=header, comments="", encoding="utf-8"
        )
        return ls.load_frequency_data(tmp_path / "g.csv", **options)

    return load


def assert_is_g(data):
    assert_allclose(data.omega, OMEGA, rtol=1e-14)
    assert_allclose(data.values, G[:, None, None], rtol=1e-13)


@pytest.mark.parametrize(
    ("header", "columns"),
    [
        ("Frequency (Hz),Magnitude (dB),Phase (deg)", (HZ, DB, DEG)),
        ("omega_rad_s,mag_ratio,phase_rad", (OMEGA, RATIO, RAD)),
        ("freq_hz,gain_db,phase_degrees", (HZ, DB, DEG)),
        ("FreqHz,MagdB,PhaseDeg", (HZ, DB, DEG)),
        ("f/kHz,|G(jω)| in dB,φ/°", (HZ / 1e3, DB, DEG)),
        ("Frequency [rad/sec],Gain [mm/N],Angle [radians]", (OMEGA, RATIO, RAD)),
        ("FREQUENCY (RAD/S),MAGNITUDE (ABS),PHASE (RAD)", (OMEGA, RATIO, RAD)),
        ("f (mHz),Gain (V/V),Phase (º)", (HZ * 1e3, RATIO, DEG)),
        ("f (MHz),Gain (-),Phase (deg)", (HZ / 1e6, RATIO, DEG)),
        ("Speed (rpm),Gain (dB),Phase (deg)", (HZ * 60, DB, DEG)),
        ("Phase (deg),Coherence,ω,Gain (dB)", (DEG, HZ, OMEGA, DB)),
        ("Frequency (Hz),Re(G),Im(G)", (HZ, G.real, G.imag)),
        ("omega,imag,real", (OMEGA, G.imag, G.real)),
    ],
)
def test_the_header_gives_the_columns_and_their_units(load, header, columns):
    assert_is_g(load(header, *columns))


def test_descending_frequencies_are_sorted(load):
    assert_is_g(load("omega,re,im", OMEGA[::-1], G.real[::-1], G.imag[::-1]))


@pytest.mark.parametrize("phase", [DEG, DEG % 360, np.unwrap(DEG, period=360)])
def test_any_wrapping_gives_the_continuous_phase(load, phase):
    exact = -np.arctan(OMEGA / 5) - np.arctan(OMEGA) - np.arctan2(2 * OMEGA, 16 - OMEGA**2)
    assert_allclose(load("omega,gain (dB),phase (deg)", OMEGA, DB, phase).phase.ravel(), np.degrees(exact), atol=1e-10)


@pytest.mark.parametrize(
    ("header", "keyword", "value"),
    [
        ("Frequency,Gain (dB),Phase (deg)", "frequency_unit", "hz"),
        ("FREQUENCY (MHZ),Gain (dB),Phase (deg)", "frequency_unit", "Hz"),
        ("Frequency (1/s),Gain (dB),Phase (deg)", "frequency_unit", "Hz"),
        ("Frequency (kHz) (x0.001),Gain (dB),Phase (deg)", "frequency_unit", "Hz"),
        ("Frequency (Hz),Gain,Phase\nkHz,dB,deg", "frequency_unit", "Hz"),
        ("f (Hz),Magnitude,Phase (deg)", "magnitude_unit", "dB"),
        ("f (Hz),Magnitude (dBm),Phase (deg)", "magnitude_unit", "dB"),
        ("f (Hz),Gain (dB),Phase", "phase_unit", "degrees"),
    ],
)
def test_a_missing_or_unclear_unit_is_asked_for(load, header, keyword, value):
    with pytest.raises(ls.LinearSystemError, match=f"Pass {keyword}="):
        load(header, HZ, DB, DEG)
    assert_is_g(load(header, HZ, DB, DEG, **{keyword: value}))


def test_a_keyword_overrules_the_header(load):
    assert_is_g(load("f (Hz),re,im", OMEGA, G.real, G.imag, frequency_unit="rad/s"))


def test_several_channels_are_chosen_by_name_or_number(load):
    header = "f (Hz)," + ",".join(f"Gain {k} (dB),Phase {k} (deg)" for k in range(1, 5))
    columns = [HZ, *(column for k in range(4) for column in (DB + 20 * k, DEG + 90 * k))]
    with pytest.raises(ls.LinearSystemError, match=r"4 columns may be the magnitude.*magnitude="):
        load(header, *columns)
    assert_is_g(load(header, *columns, magnitude="gain 1", phase="Phase 1 (deg)"))
    square = load(header, *columns, magnitude=[[2, 4], [6, 8]], phase=[[3, 5], [7, 9]])
    assert_allclose(square.values, G[:, None, None] * [[1, 10j], [-100, -1000j]], rtol=1e-13)
    assert_allclose(load(header, *columns, magnitude=[2, 6], phase=[3, 7]).values, square.values[:, :, :1])


@pytest.mark.parametrize(
    ("columns", "options", "message"),
    [
        ((-HZ, DB, DEG), {}, "Line 2, column 1 .*cannot be negative"),
        ((HZ, DB, DEG), {"magnitude_unit": "ratio"}, 'column 2 .*cannot be negative.*magnitude_unit="dB"'),
        ((HZ, DB + 7000, DEG), {}, "beyond floating point"),
        ((HZ, DB, DEG), {"magnitude": 0}, "counted from 1"),
        ((HZ, DB, DEG), {"magnitude": "volts"}, "does not pick one column. The columns are 1 'f"),
        ((HZ, DB, DEG), {"magnitude": 2, "phase": 2}, "its own column"),
        ((HZ, DB, DEG), {"magnitude": 2, "real": 3}, "not both pairs"),
        ((HZ, DB, DEG), {"real": 2, "imaginary": 3}, "one linear unit"),
        ((HZ, DB, DEG), {"magnitude": [2, 2], "phase": 3}, "one shape"),
        ((HZ, DB, DEG), {"magnitude": []}, "a list for each output"),
    ],
)
def test_what_cannot_be_a_response_is_refused(load, columns, options, message):
    with pytest.raises(ls.LinearSystemError, match=message):
        load("f (Hz),Gain (dB),Phase (deg)", *columns, **options)


def test_an_analyzers_export_is_fitted_by_the_system_that_made_it(tmp_path):
    rows = [f"{f:.7E};{gain:.6f};{phase:.6f};".replace(".", ",") for f, gain, phase in zip(HZ, DB, DEG, strict=True)]
    lines = ["Prüfstand 2", "Points;40", "", "FREQUENCY;GAIN;PHASE;", "Hz;dB;°;", *reversed(rows)]
    (tmp_path / "sweep.csv").write_bytes("\r\n".join(lines).encode("cp1252"))
    fit = ls.fit_frequency_response(ls.load_frequency_data(tmp_path / "sweep.csv"), 3, n_zeros=1)
    assert_allclose(fit.system.num, NUM, rtol=1e-6)
    assert_allclose(fit.system.den, DEN, rtol=1e-6)
