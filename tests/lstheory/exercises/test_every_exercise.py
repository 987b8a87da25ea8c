"""What holds for every exercise, over many variants."""

import os
import re
import zlib
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import lstheory as ls
from lstheory import exercises
from tests.lstheory.exercises.cases import CASES

VARIANTS = [0, -7, 10**40, *range(1, int(os.environ.get("LSTHEORY_VARIANTS", "6")))]

SELF_CONTAINING = []
SELF_CONTAINING.append(SELF_CONTAINING)
NONSENSE = [
    "", "<script>alert(1)</script>", "__import__('os').abort()", b"1", {}, {1: 2}, object(), print, int, 1j, np.nan,
    np.inf, 10**400, 1e300, Decimal("nan"), [[]], [[1, 2], [3]], [1, [2]], [[[[[1]]]]], ["1", "2"], SELF_CONTAINING,
    np.zeros((2, 2, 2)), np.ones((7, 7)), np.broadcast_to(1.0, (10**6, 10**6)), np.array(["a", "b"]), range(10**12),
    sp.Symbol("<b>"), sp.Function("f")(sp.Symbol("t")), sp.oo, sp.nan, sp.Symbol("s") ** 10**9, sp.true,
    sp.MatrixSymbol("M", 2, 2), sp.Eq(sp.Symbol("t"), 1), ([], [], []), (np.nan, np.nan), ls.lqr((1, 1), 1, 1),
]  # fmt: skip


@pytest.fixture(scope="module", params=exercises.names())
def problems(request):
    return [exercises.get(request.param, variant) for variant in VARIANTS]


def rewritten(value, write):
    """Write each number of an answer in another way."""
    if isinstance(value, sp.MatrixBase | np.ndarray):
        return np.array(rewritten(value.tolist(), write), dtype=object)
    if isinstance(value, list | tuple):
        return [rewritten(part, write) for part in value]
    if isinstance(value, sp.Expr) and value.free_symbols:
        return value
    return value if isinstance(value, str | bool | ls.StateSpace) else write(value)


def to_four_digits(number):
    number = complex(number)
    real, imaginary = (float(f"{part:.4g}") for part in (number.real, number.imag))
    return complex(real, imaginary) if imaginary else real


def as_fraction(number):
    return Fraction(number.p, number.q) if isinstance(number, sp.Rational) else number


def test_the_solution_passes_as_it_is_in_fractions_and_rounded(problems):
    for problem in problems:
        worked = problem.solution()
        assert worked.steps
        assert worked._repr_markdown_()
        for answer in (worked.value, *(rewritten(worked.value, write) for write in (as_fraction, to_four_digits))):
            assert problem.check(answer), (problem, answer, problem.check(answer))


def test_other_right_answers_pass_and_near_misses_fail(problems):
    for problem in problems:
        cases = CASES[problem.name](problem)
        assert cases.right
        assert cases.wrong
        for answer in cases.right:
            assert problem.check(answer), (problem, answer, problem.check(answer))
        for answer in cases.wrong:
            mark = problem.check(answer)
            assert mark.answered
            assert not mark, (problem, answer)


def test_each_mistake_gets_its_own_message_even_when_rounded(problems):
    for problem in problems:
        mistakes = problem.problem.mistakes
        assert len({mistake.message for mistake in mistakes}) == len(mistakes) > 0
        for mistake in mistakes:
            mark = problem.check(rewritten(mistake.example, to_four_digits))
            assert (mark.correct, mark.message) == (False, mistake.message), problem


def test_variants_differ_and_each_is_always_the_same(problems):
    given = [str(problem.data) + problem.problem.question for problem in problems]
    assert len(set(given)) >= 3
    again = exercises.get(problems[0].name, 0)
    assert repr(again) == repr(problems[0])


def test_released_variants_keep_their_numbers(problems):
    numbers = [(re.findall(r"\d+", problem.problem.question), problem.data) for problem in problems[:3]]
    line = f"{problems[0].name} {zlib.crc32(str(numbers).encode()):08x}"
    assert line in Path(__file__).with_name("variants.txt").read_text().splitlines()


def test_no_answer_is_met_calmly(problems):
    for blank in (..., None, [...], (None, None)):
        mark = problems[0].check(blank)
        assert not mark
        assert not mark.answered or isinstance(blank, list | tuple)
    assert "Not answered yet" in problems[0].check(...).message


def test_nonsense_gets_a_message_and_never_passes(problems):
    for place, nonsense in enumerate(NONSENSE):
        mark = problems[0].check(nonsense)
        assert not mark, place
        assert len(mark.message) > 10
        assert "<script>" not in mark._repr_html_()
        assert "<b>" not in mark._repr_html_()


def test_hints_go_further_and_then_repeat(problems):
    problem = exercises.get(problems[0].name)
    hints = [problem.hint().text for _ in range(len(problem.problem.hints) + 2)]
    assert len(set(hints)) == len(problem.problem.hints) + 1 >= 3
    assert "solution()" in hints[-1]


def test_the_statement_is_typeset_and_its_data_are_attributes(problems):
    problem = problems[0]
    assert problem._repr_markdown_().count("$") % 2 == 0
    assert "\\" not in repr(problem)
    for name, value in problem.data.items():
        assert getattr(problem, name) == value
