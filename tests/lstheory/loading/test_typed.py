"""Typed and pasted matrices are read rightly, or refused with the place of the fault."""

import contextlib
import io
import re

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from numpy.testing import assert_allclose, assert_array_equal

import lstheory as ls
from lstheory.display import inline_matrix, latex
from lstheory.loading.typed import MOST_CHARACTERS

OSCILLATOR = [
    "[0 1; -2 -3]",
    "A = [0, 1; -2, -3];",
    ">> sys.A=[0,1;-2,-3;]  % the plant",
    "% plant\nA = [0 1   % position; x = 1\n     -2 -3]; % speed",
    "A = ...\n  [0, ...\n 1; ... velocity\n -2 ... % stiffness\n -3]",
    "[0 1\n%{\n7 7\n%}\n-2 -3]",
    "[\n\t0\t\t1;\n\t-2\t-3;\n]",
    "[0 -2; 1 -3]'",
    "[0 1 % 1st row\n-2 -3%last\n]",
    "[(0) (2/2); (-2) (-3)]",
    "A =\n\n     0     1\n    -2    -3\n\n>> ",
    "[0 −2; 1 −3]ᵀ",
    "[[0, 1], [-2, -3]]",
    "[[0, 1],  # position\n [-2, -3],\n]",
    "[[0 1]; [-2 -3]]",
    "((0, 1), (-2, -3))",
    "{{0, 1}, {-2, -3}}",
    "A = np.array([[0, -2], [1, -3]], dtype=float).T",
    "np.matrix('0 1; -2 -3')",
    "Out[3]:\narray([[ 0.,  1.],\n       [-2., -3.]], dtype=float32)",
    "0 1\n-2 -3",
    "0 1; -2 -3",
    "\n\n  0   1  \r\n\r\n -2  -3\r\n",
    "0 1\r-2 -3",
    "\t0 1\n\t-2 -3",
    "0,1\n-2,-3",
    "0, 1,\n-2, -3,",
    "0,\t1\n-2,\t-3",
    "0\t1\r\n-2\t-3\r\n",
    "\t0\t1\t\n\t\t\t\n\t-2\t-3\t\n",
    "0,00\t1,00\n-2,00\t-3,00",
    "0;1\n-2;-3",
    "sep=;\n0;1\n;\n-2;-3",
    '"0","1"\n,\n"-2","-3"',
    '"0,0";"1,0"\n"-2,0";"-3,0"',
    "```matlab\nA = [0 1; -2 -3];\n```",
    "0,0;1,0\n-2,0;-3,0",
    "\ufeffA\u00a0=\u00a0[0\u20091;\u200b \u22122\u2003\u20133].",
    "[0, 1; − 2, − 3]",
    "［０，１；－２，－３］",
    "A =\n\n     0     1\n    -2    -3\n",
    "A =\n\n  2×2 int8 matrix\n\n    0    1\n   -2   -3\n",
    "  A = \n       x1  x2\n   x1   0   1\n   x2  -2  -3\n",
    r"$A = \begin{bmatrix} 0 & 1 \\ -\frac{4}{2} & -3 \end{bmatrix}$",
]


@pytest.mark.parametrize("text", OSCILLATOR)
def test_every_spelling_gives_the_same_matrix(text):
    assert_array_equal(ls.parse_matrix(text), np.array([[0.0, 1], [-2, -3]]), strict=True)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("5", [[5]]),
        ("D = 0;", [[0]]),
        ("[]", np.zeros((0, 0))),
        ("[1 -2]", [[1, -2]]),
        ("[1 +2 , - 3]", [[1, 2, -3]]),
        ("[0; 1]", [[0], [1]]),
        ("0;\n1;", [[0], [1]]),
        ("[(1/2) (-3)]", [[0.5, -3]]),
        ("[1,5]", [[1, 5]]),
        ("1,2,3", [[1, 2, 3]]),
        ("[1/3 -1 / 4 1/-8 1.5/1e2 −½ 3⁄4]", [[1 / 3, -0.25, -0.125, 0.015, -0.5, 0.75]]),
        ("[1e-3 2E+2 .5 5. 1d2 1e−2]", [[0.001, 200, 0.5, 5, 100, 0.01]]),
        ("[1.5×10⁻³ 2 * 10^3 -10^2 3·10^(-2) 4 x 10^{2}]", [[0.0015, 2000, -100, 0.03, 400]]),
        ("1,234\t0,5\n1,5E-03\t7", [[1.234, 0.5], [0.0015, 7]]),
        ("[1\u00a0100; 2\u00a0200]", [[1, 100], [2, 200]]),
        ("A =\n\n   1.0e+03 *\n\n         0    0.0010\n   -2.0070   -0.0300\n", [[0, 1], [-2007, -30]]),
        ("1.0e-04 *\n0.5000", [[5e-5]]),
        (
            "B =\n 1.0e+02 *\n Columns 1 through 2\n\n 1 2\n 4 5\n\n Column 3\n\n 3\n 6\n",
            [[100, 200, 300], [400, 500, 600]],
        ),
    ],
)
def test_entries_and_shapes(text, expected):
    assert_array_equal(ls.parse_matrix(text), np.array(expected, dtype=float), strict=True)


def saved_as_text(M, delimiter):
    stream = io.StringIO()
    np.savetxt(stream, M, delimiter=delimiter, header="a plant")
    return stream.getvalue()


@settings(max_examples=60, deadline=None, derandomize=True)
@given(arrays(float, array_shapes(min_dims=2, max_dims=2, max_side=11), elements=st.floats(-1e200, 1e200)))
def test_what_python_and_numpy_print_is_read_back_exactly(M):
    with np.printoptions(floatmode="unique"):
        texts = [str(M), repr(M), str(M.tolist()), str([list(row) for row in M])]
    texts += [saved_as_text(M, delimiter) for delimiter in " ,\t"]
    if M.shape[1] > 1:
        texts.append(saved_as_text(M, "\t").replace(".", ","))
    for text in texts:
        assert_array_equal(ls.parse_matrix(text), M, strict=True)


@pytest.mark.parametrize("scale", [1, 1e-9, 1e9])
def test_a_flat_array_that_numpy_wraps_never_becomes_several_rows(scale):
    for size in range(1, 40):
        x = scale * np.random.default_rng(size).normal(size=size)
        assert_allclose(ls.parse_matrix(repr(x)), [x], rtol=1e-4)
        if "\n" in str(x):
            with pytest.raises(ls.LinearSystemError, match="go on in the next"):
                ls.parse_matrix(str(x))


def test_our_own_displays_are_read_back():
    A = np.array([[0, 1.5e-5, -3], [-2.25, 1e6, 4], [1, 0, 100]])
    shown = "\n".join(repr(ls.StateSpace(A, [0, 0, 1])).splitlines()[1:4])
    exact = sp.Matrix([[0, sp.Rational(1, 4)], [-2, -3]])
    for text in (shown, inline_matrix(A), latex(A)):
        assert_array_equal(ls.parse_matrix(text), A)
    for text in (str(exact), sp.pretty(exact, use_unicode=True), sp.latex(exact, mat_delim="")):
        assert_array_equal(ls.parse_matrix(text), [[0, 0.25], [-2, -3]])


@pytest.mark.parametrize(
    ("text", "row", "entry", "cause"),
    [
        ("[0 1; -2 k]", 2, 2, "'k', is not a number"),
        ("[1 - 2]", 1, 2, "space on each side"),
        ("[0 1; − 2 − 3]", 2, 2, "space on each side"),
        ("[1-2]", 1, 1, "not a number"),
        ("[1 2*3]", 1, 2, "not a number"),
        ("[1 sqrt(2)]", 1, 2, "not evaluated"),
        ("[[1, 2], [3, sqrt(2)]]", 2, 2, "not evaluated"),
        ("[(1 -2) (3 -4)]", 1, 1, "a formula"),
        ("[1:3]", 1, 1, "not a number"),
        ("[1 2²]", 1, 2, "not a number"),
        ("[1½]", 1, 1, "not a number"),
        ("[1_000]", 1, 1, "not a number"),
        ("[1\u200b2]", 1, 1, "not a number"),
        ("[1 \u00ad2]", 1, 2, "not a number"),
        ("[2 × 103]", 1, 1, "not a number"),
        ("[1 2; 3]", 2, 2, "is missing"),
        ("[[1], [2, 3]]", 2, 2, "one too many"),
        ("1\t\t3", 1, 2, "empty"),
        ('2,"1,250"', 1, 2, "not a number"),
        ("[1,,2]", 1, 2, "empty"),
        ("1\t\t3\n4\t5\t6", 1, 2, "empty"),
        ("\t1\n2\t", 1, 1, "empty"),
        ("1;\n2;3", 1, 2, "empty"),
        ("1\t#N/A\n2\t#N/A", 1, 2, "not a number"),
        ("1\t5%\n2\t6%", 1, 2, "percentage"),
        ("1\t5 %\n2\t6 %", 1, 2, "percentage"),
        ("(5)\n(3)", 1, 1, "negative number"),
        ("[1 1/0]", 1, 2, "divides by zero"),
        ("[1 NaN]", 1, 2, "not finite"),
        ("[1e999]", 1, 1, "range"),
        ("[1e-999]", 1, 1, "range"),
        ("[1 2+3i]", 1, 2, "complex"),
        ("[0 1; 0,5 2]", 2, 1, "one number with a comma"),
        ("[0,5, 1,5]", 1, 1, "one number with a comma"),
        ("0\n2,5", 2, 1, "one number with a comma"),
        ("0,5", 1, 1, "one number with a comma"),
        ("[2 1,234.5]", 1, 2, "one number with a comma"),
        ("[1,05]", 1, 2, "begins with 0"),
        ("[1 000]", 1, 2, "begins with 0"),
        ("1\t1,234\n2\t3", 1, 2, "thousands"),
        ("1.234\t2,5", 1, 2, "decimal points"),
        ("[2 12\u202f500]", 1, 2, "in groups"),
        ("2\t12 500", 1, 2, "in groups"),
        ("[1 2\n...\n3 4]", 2, 1, "left out"),
        pytest.param(str(np.eye(40)), 1, 4, "left out", id="summarized matrix"),
        pytest.param(repr(np.arange(2000)), 1, 4, "left out", id="summarized list"),
    ],
)
def test_a_refusal_names_the_row_and_the_entry(text, row, entry, cause):
    with pytest.raises(ls.LinearSystemError, match=rf"^In row {row}, entry {entry}\b.*{re.escape(cause)}"):
        ls.parse_matrix(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no matrix"),
        ("A = % later", "no matrix"),
        ("[0 1; 2 3", "never closed"),
        ("[0 1)", "closes nothing"),
        ("[0 1] / 2", "outside the brackets"),
        ("[[0, 1], 2]", "outside the brackets"),
        ("[[[1]]]", "itself a matrix"),
        ("[[1; 2], [3; 4]]", "itself a matrix"),
        ("[1, 2,\n 3, 4]", "go on in the next"),
        ("A = [1]; B = [2]", "one matrix at a time"),
        (repr(ls.StateSpace(-1, 1)), "one matrix at a time"),
        ("Columns 3 through 4\n1 2", "Column 1 should come next"),
        ("Columns 1 through 2\n1 2\n3 4\nColumn 3\n5", "should have 2 rows and 1 column"),
        ([[1]], "reads text"),
        pytest.param("1 " * MOST_CHARACTERS, "the limit is", id="oversized"),
    ],
)
def test_other_refusals_name_the_cause(text, cause):
    with pytest.raises(ls.LinearSystemError, match=cause):
        ls.parse_matrix(text)


def test_nothing_is_evaluated(tmp_path):
    with pytest.raises(ls.LinearSystemError, match="not a number"):
        ls.parse_matrix(f"[open({str(tmp_path / 'made')!r}, 'w')]")
    assert not list(tmp_path.iterdir())


def test_a_slip_anywhere_gives_a_finite_matrix_or_a_refusal():
    rng, slips, read = np.random.default_rng(0), "[](){};,. \t\n-+/*^e0%#='", 0
    for text in OSCILLATOR * 100:
        at = rng.integers(len(text))
        with contextlib.suppress(ls.LinearSystemError):
            M = ls.parse_matrix(text[:at] + "".join(rng.choice(list(slips), 2)) + text[at + rng.integers(3) :])
            assert M.ndim == 2
            assert np.isfinite(M).all()
            read += 1
    assert read
