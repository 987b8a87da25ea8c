"""One table, in the forms that instruments and spreadsheets save, and the files that must be refused."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
from lstheory.loading import table_text

HEADER = "Frequency (Hz),Magnitude (dB),Phase (°)\n"
BODY = "0.5,20,-22.5\n10,0,-90\n1500.5,-40,-135\n"
CLEAN = HEADER + BODY
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
OMEGA = 2 * np.pi * np.array([0.5, 10, 1500.5])
VALUES = np.array([10 * np.exp(-1j * np.pi / 8), -1j, -0.01 * (1 + 1j) / np.sqrt(2)])


@pytest.fixture
def load(tmp_path):
    def load(content, **options):
        file = tmp_path / "table.csv"
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return ls.load_frequency_data(file, **options)

    return load


def assert_clean(data, rows=slice(None)):
    assert_allclose(data.omega, OMEGA[rows], rtol=1e-14)
    assert_allclose(data.values.ravel(), VALUES[rows], rtol=1e-14)


FORMS = {
    "clean": CLEAN,
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", "   "),
    "comma and tab": CLEAN.replace(",", ",\t"),
    "decimal commas": GERMAN,
    "decimal commas and tabs": GERMAN.replace(";", "\t"),
    "decimal commas and spaces": GERMAN.replace(";", " "),
    "quoted decimal commas": "".join('"' + line.replace(";", '","') + '"\n' for line in GERMAN.splitlines()),
    "thousands commas": CLEAN.replace("1500.5", '"1,500.5"'),
    "thousands points": GERMAN.replace("1500", "1.500"),
    "thousands spaces": GERMAN.replace("1500", "1\u202f500"),
    "exponents": CLEAN.replace("1500.5", "+1.5005E+003"),
    "typeset minus": CLEAN.replace("-", "−"),
    "upper case": CLEAN.upper(),
    "lower case": CLEAN.lower(),
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "mac line ends": CLEAN.replace("\n", "\r"),
    "title": 'Frequency sweep; 5" motor, run 2\n\n' + CLEAN,
    "padded title": "Gain (dB) of the motor,,\n,,\n" + CLEAN,
    "settings": "Points,3\nStart,0.5,Hz\nStop,1500.5,Hz\nDate,2024-01-02\n" + CLEAN,
    "empty rows": CLEAN.replace("\n", "\n\n,,\n  \n"),
    "comments": "# sweep\n" + CLEAN.replace("\n", "\n% 1,2,3\n// checked\n"),
    "header in a comment": "# motor\n# " + CLEAN,
    "title above a header in a comment": "Motor\n#" + CLEAN,
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "trailing separators below the header": HEADER + BODY.replace("\n", ",\n"),
    "empty first column": "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "row of units": "Frequency,Magnitude,Phase\nHz,dB,deg\n" + BODY,
    "row of bracketed units": "Title\nf,Gain,Phase\n[Hz],[dB],[°]\n" + BODY,
    "units alone": "Title\nHz,dB,deg\n" + BODY,
    "units in cells": "f,gain,phase\n" + "0.5 Hz,20 dB,-22.5°\n10 Hz,0 dB,-90°\n1500.5 Hz,-40 dB,-135°",
    "line break in a heading": CLEAN.replace("Magnitude (dB)", '"Magnitude\n(dB)"'),
    "rule and footer": HEADER + "-----,-----,-----\n" + BODY + "END\n",
    "column of remarks": HEADER.replace("\n", ",Remark\n") + BODY.replace("\n", ',"noisy, 2nd try"\n', 1),
    "another language": "Frequenz [Hz],Betrag [dB],Winkel [°]\n" + BODY,
    "code page 1251": ("Частота (Hz),Усиление (dB),Фаза (°)\n" + BODY).encode("cp1251"),
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp1250")
    },
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_result(load, form):
    assert_clean(load(FORMS[form]))


UNITS = {"frequency_unit": "Hz", "magnitude_unit": "dB", "phase_unit": "deg"}


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (BODY, "no header.*frequency=1", {"frequency": 1, "magnitude": 2, "phase": 3, **UNITS}),
        (CLEAN.replace(",", "|"), "separator=", {"separator": "|"}),
        (CLEAN.encode("cp932"), "phase_unit=", {"encoding": "cp932"}),
        ("Start,Stop,Points\n1,2,3\n" + CLEAN, "Line 3 holds text.*skip_lines=2", {"skip_lines": 2}),
    ],
)
def test_a_refusal_names_the_argument_that_settles_it(load, content, message, options):
    with pytest.raises(ls.LinearSystemError, match=message):
        load(content)
    assert_clean(load(content, **options))


@pytest.mark.parametrize(("cell", "point", "comma"), [("1,234", 1234, 1.234), ("1.234", 1.234, 1234)])
def test_a_mark_that_may_group_thousands_is_not_guessed(load, cell, point, comma):
    text = f"omega;re;im\n{cell};1;2\n"
    with pytest.raises(ls.LinearSystemError, match=rf"Line 2, column 1 \('omega'\), holds '{cell}'.*decimal="):
        load(text)
    for mark, value in ((".", point), (",", comma)):
        assert load(text, decimal=mark).omega[0] == value
        assert value in load(f"{text}5;1;2{mark}5").omega


def test_a_column_that_is_not_needed_may_show_the_mark(load):
    assert load("omega;re;im;coherence\n1,234;1;2;0,9").omega[0] == 1.234


def test_a_column_that_may_all_have_the_other_mark_is_not_read_as_thousands(load):
    with pytest.raises(ls.LinearSystemError, match=r"holds '1\.000'.*decimal="):
        load("omega;re;im\n1.000;0,5;1\n2.000;0,25;2")


@pytest.mark.parametrize("cell", ["", "NaN", "-inf", "n/a", "#N/A", "#DIV/0!", "####", "1e999"])
@pytest.mark.parametrize(("old", "line", "column"), [("0.5", 2, 1), ("-90", 3, 3), ("1500.5", 4, 1)])
def test_a_missing_cell_is_named_or_its_row_left_out(load, cell, old, line, column):
    text = CLEAN.replace(old, cell, 1)
    with pytest.raises(ls.LinearSystemError, match=f"Line {line}, column {column} .*skip_missing=True"):
        load(text)
    assert_clean(load(text, skip_missing=True), np.arange(2, 5) != line)


@pytest.mark.parametrize("cell", ["about 5", "1_0", "10²", "(3)", "3-", "1.2.3", "0x10", "2j", "5e", "print(1)"])
def test_a_damaged_first_row_does_not_pass_for_a_title(load, cell):
    with pytest.raises(ls.LinearSystemError, match=r"Line 2, column 2 .*not a number"):
        load(CLEAN.replace("20", cell), skip_missing=True)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (HEADER, "no rows of numbers"),
        (CLEAN + CLEAN, "Line 5 holds text"),
        (CLEAN.replace(".", ","), "Line 2 has 5 cells.*3 columns"),
        (CLEAN.replace("10,0,", "10,"), "Line 3 ends after 2 cells"),
        (GERMAN.replace("1500,5", "1500.5"), "Line 4, column 1 .*other decimal mark. Line 2"),
        (CLEAN.replace("10,", "10 kHz,"), "Line 3, column 1 .*the column is in 'Hz'"),
        ("0,5\n1,25\n", "two columns, or one"),
        (CLEAN.replace("Phase", "Phase lag"), "says lag"),
        (CLEAN.replace("Freq", "log10 Freq"), "says logarithms"),
        (b"PK\x03\x04...", "workbook"),
        (bytes(range(256)), "not text"),
        (CLEAN.encode("utf-16")[:-1], "not valid utf-16"),
    ],
)
def test_a_broken_file_is_refused_with_the_cause(load, content, message):
    with pytest.raises(ls.LinearSystemError, match=message):
        load(content)


@pytest.mark.parametrize(
    "option", [{"decimal": ";"}, {"separator": ";;"}, {"encoding": "klingon"}, {"skip_lines": -1}, {"phase_unit": "Hz"}]
)
def test_a_wrong_option_is_named(load, option):
    with pytest.raises(ls.LinearSystemError, match=f"{next(iter(option))} must be"):
        load(CLEAN, **option)


def test_what_is_no_file_is_refused(tmp_path):
    for path, message in ((tmp_path / "absent.csv", "no file"), (tmp_path, "no file"), (3, "must name a file")):
        with pytest.raises(ls.LinearSystemError, match=message):
            ls.load_time_series(path)


def test_an_oversized_file_is_refused_unread(tmp_path, monkeypatch):
    file = tmp_path / "huge.csv"
    with file.open("wb") as stream:
        stream.truncate(table_text.MOST_BYTES + 1)
    monkeypatch.setattr(table_text.Path, "read_bytes", None)
    with pytest.raises(ls.LinearSystemError, match="25,000,001 bytes, but the limit"):
        ls.load_time_series(file)


@pytest.mark.parametrize(
    ("line", "count", "what"),
    [("1\n", 500_001, "lines"), ("1,", 20_000, "characters"), ("1," * 999 + "1\n", 3001, "cells")],
)
def test_an_oversized_table_is_refused(load, line, count, what):
    with pytest.raises(ls.LinearSystemError, match=f"{what}, but the limit"):
        load(line * count)


def test_numbers_come_back_to_the_last_bit(tmp_path):
    rng = np.random.default_rng(0)
    signals = rng.standard_normal((300, 2)) * 10.0 ** rng.integers(-30, 30, (300, 2))
    np.savetxt(tmp_path / "run.txt", signals, header="u y")
    record = ls.load_time_series(tmp_path / "run.txt", dt=1)
    assert_array_equal(np.hstack([record.u, record.y]), signals)


PIECES = [*',;\t "#\n\n\n-.', "1", "0.5", "1,234", "NaN", "e", "Hz", "t (s)", "y", "sep=", HEADER, BODY, "1,2,3\n"]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(PIECES), max_size=14).map("".join), st.booleans())
def test_any_text_gives_finite_numbers_or_a_refusal(tmp_path_factory, text, skip_missing):
    file = tmp_path_factory.getbasetemp() / "jumble.csv"
    file.write_bytes(text.encode())
    for read, field in ((ls.load_frequency_data, "values"), (ls.load_time_series, "y")):
        try:
            values = getattr(read(file, skip_missing=skip_missing), field)
        except ls.LinearSystemError:
            continue
        assert values.size
        assert np.isfinite(values).all()
