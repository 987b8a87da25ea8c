"""What every working must satisfy to be read, whatever its mathematics."""

import re
from itertools import pairwise

import numpy as np
import sympy as sp

from tests.lstheory.exact.oracles import formulas, numeric

COMMAND = re.compile(
    "left|right|begin|end|d?frac|sqrt|cdot|text|mathcal|mathbf|operatorname|hat|bar|dot|partial|int|in|ne|gt|lt|"
    "det|ker|leftarrow|leftrightarrow|sin|cos|log|pi|Phi|tau|lambda|alpha|approx|displaystyle"
)


def readable(worked):
    """Return the working, once its LaTeX is seen to be well formed and no step only repeats the last."""
    for formula in formulas(worked):
        assert all(map(COMMAND.fullmatch, re.findall(r"\\([a-zA-Z]+)", formula.replace("\\\\", " ")))), formula
        assert formula.count("{") == formula.count("}")
        assert r"\begin{array}{}" not in formula
    assert "\\" not in repr(worked)
    for before, after in pairwise(worked.steps):
        assert not after.equations or before.equations != after.equations
    return worked


def real(value, values=()):
    result = numeric(sp.Matrix(value) if isinstance(value, sp.MatrixBase) else value, values)
    assert np.abs(result.imag).max(initial=0) < 1e-20
    return result.real
