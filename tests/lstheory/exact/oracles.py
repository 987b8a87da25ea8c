"""Problems with a known structure, and ways to put numbers into a worked answer and to read its steps."""

import re

import numpy as np
import sympy as sp
from numpy.testing import assert_allclose

from lstheory.exact.printing import Chain, Name, Power, Product, Ratio, Sum, Tableau

a, b, c = sp.symbols("a b c")
ONE = sp.sin(a) ** 2 + sp.cos(a) ** 2
ROOT2 = sp.sqrt(2)

CUBIC = sp.Matrix([[-3, 1, 2], [1, -1, 0], [1, 0, -2]])
PAIR = sp.Matrix([[-1, 2], [-2, -1]])


def companion(*coefficients):
    return sp.Matrix.companion(sp.Poly(coefficients, a)).T


def chained(block, length):
    """Return a real Jordan block, in which each eigenvalue of `block` has one chain of this length."""
    block = sp.Matrix([block]) if np.ndim(block) == 0 else block
    return sp.diag(*[block] * length) + sp.Matrix(np.eye(length * block.rows, k=block.rows, dtype=int))


def planted(*blocks, seed=0):
    """Hide a block diagonal matrix behind a change of coordinates in whole numbers."""
    J, rng = sp.diag(*blocks), np.random.default_rng(seed)
    lower, upper = (np.tril(rng.integers(-1, 2, J.shape), -1) + np.eye(J.rows, dtype=int) for _ in range(2))
    T = sp.Matrix(lower @ upper.T)
    return (T * J * T.inv()).expand()


STRUCTURES = {
    "scalar": (sp.Matrix([[-2]]), [1]),
    "zero": (sp.zeros(2), [1, 1]),
    "nilpotent": (planted(chained(0, 3), 0), [3, 1]),
    "three blocks of one eigenvalue": (planted(chained(2, 3), chained(2, 2), 2), [3, 2, 1]),
    "two eigenvalues": (planted(chained(-1, 2), chained(sp.S.Half, 2), -1), [2, 2, 1]),
    "defective pair": (planted(chained(PAIR, 2)), [2, 2]),
    "semisimple pair": (planted(PAIR, PAIR), [1, 1, 1, 1]),
    "repeated surds": (planted(chained(companion(1, -1, -1), 2)), [2, 2]),
    "two masses": (companion(1, 0, 3, 0, 1), [1] * 4),
    "cube roots": (companion(1, 0, 0, -2), [1] * 3),
    "repeated cubic": (planted(chained(companion(1, 0, 1, 1), 2)), [2, 2, 2]),
    "quintic": (companion(1, 0, 0, 0, -1, -1), [1] * 5),
    "irrational entries": (sp.Matrix([[ROOT2, 1, 0], [0, ROOT2, 1], [0, 0, -1]]), [2, 1]),
    "pi": (sp.Matrix([[0, 1, 0], [0, 0, 1], [-sp.pi, -1, -1]]), [1] * 3),
    "floats": (np.random.default_rng(0).normal(size=(3, 3)), [1] * 3),
    "floats, 2 by 2": (np.random.default_rng(1).normal(size=(2, 2)), [1] * 2),
}
"""Each matrix, with the sizes of its Jordan blocks from the largest."""


def numeric(value, values=()):
    """Return an expression or a matrix as complex numbers."""
    value = sp.Matrix(value) if isinstance(value, list | np.ndarray) else sp.sympify(value)
    value = value.xreplace({x: sp.sympify(number, strict=True) for x, number in dict(values).items()})
    return np.array(value.doit().evalf(30) if value.has(sp.Sum, sp.Product) else value.evalf(30), dtype=complex)


def assert_close(actual, expected, tolerance=1e-10):
    """Compare to within a share of the largest entry."""
    assert np.isfinite(actual).all()
    assert_allclose(actual, expected, rtol=0, atol=tolerance * max(1, np.abs(expected).max(initial=0)))


def with_named_roots(worked, values):
    """Add values for the roots that a working has only named, from the polynomials in its notes."""
    values = dict(values)
    for equation, names in (note.equations for note in worked.notes if "given names" in note.reason):
        polynomial = sp.Poly(meaning(equation.value.forms[0]).subs(values).evalf(40))
        values |= dict(zip(names.value, polynomial.nroots(30), strict=True))
    return values


def meaning(form, names=None):
    """Return what a displayed form stands for. A chain of equal forms stands for its first."""
    match form:
        case Name():
            return names[form.typeset]
        case Sum():
            terms = [meaning(term, names) for term in form.terms]
            return sum(terms[1:], terms[0]) if terms else sp.S.Zero
        case Product():
            return sp.prod(meaning(factor, names) for factor in form.factors)
        case Power():
            return meaning(form.base, names) ** form.exponent
        case Ratio():
            return meaning(form.above, names) / meaning(form.below, names)
        case Chain():
            return meaning(form.forms[0], names)
        case Tableau():
            return form.matrix
    return form


def shown(worked, name):
    """Return every value that the steps show under this name."""
    return [equation.value for step in worked.steps for equation in step.equations if equation.name == name]


def assumed(worked):
    """Return what the notes assume not to be zero, each up to its sign."""
    lines = [equation.value for note in worked.notes if "It assumes that" in note.reason for equation in note.equations]
    return {sp.Poly(line.forms[0]).monic().as_expr() for line in lines}


def formulas(worked):
    return re.findall(r"\$(.*?)\$", worked._repr_markdown_())
