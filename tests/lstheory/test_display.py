"""How numbers and results are written."""

import dataclasses

import numpy as np
import pytest

import lstheory as ls
from lstheory import display


@pytest.mark.parametrize(
    ("value", "text"),
    [(-0.0, "0"), (1 / 3, "0.333333"), (2 + 1e-17j, "2"), (1e-17 - 2j, "-2j"), (1 - 2j, "1 - 2j"), (np.inf, "inf")],
)
def test_number(value, text):
    assert display.number(value) == text


def test_the_last_bit_does_not_settle_a_tie():
    assert display.number(np.nextafter(0.1234565, 0)) == display.number(np.nextafter(0.1234565, 1))


@pytest.mark.parametrize(
    ("values", "text"), [([], "none"), ([-1 - 2j, -1 + 2j, 1e-17], "-1 ± 2j, 0"), ([-3j, 3j], "±3j")]
)
def test_modes_name_each_pair_once(values, text):
    assert display.modes(values) == text


def test_a_long_list_or_large_matrix_is_cut_short():
    assert display.modes(range(1, 40)).endswith("12, …")
    assert display.latex(np.eye(13)) == r"\text{13 × 13 array}"


def test_a_matrix_is_written_without_its_rounding_noise():
    M = np.array([[1, 1e-17], [2e-7, -3]])
    assert display.inline_matrix(M) == "[1  0; 2e-07  -3]"
    assert display.latex(M) == r"\begin{bmatrix} 1 & 0 \\ 2\times 10^{-7} & -3 \end{bmatrix}"


def test_a_result_shows_its_rows_as_text_and_as_mathematics():
    G = ls.StateSpace([[0, 1], [-20, -3]], [0, 1], [1, 0])
    assert "  A = [  0   1]\n      [-20  -3]" in repr(G)
    assert r"${B = \begin{bmatrix} 0 \\ 1 \end{bmatrix}}$" in G._repr_markdown_()


def test_a_result_cannot_be_changed():
    response = ls.step_response((-1, 1))
    with pytest.raises(dataclasses.FrozenInstanceError):
        response.y = 0
    with pytest.raises(ValueError, match="read-only"):
        response.y[0] = 1
