"""Gathering what the parts of a working have assumed into one note."""

from collections.abc import Iterable

import sympy as sp

from .printing import Chain
from .quadratic_forms import as_real
from .steps import Step, nonzero


def gathered(notes: Iterable[Step], divisors: Iterable[sp.Expr] = ()) -> list[Step]:
    """Return the notes, with one for all that is assumed not to be zero, there or in `divisors`."""
    others, assumed = list[Step](), list[sp.Expr]()
    for note in notes:
        lines = [line.value for line in note.equations]
        if lines and all(isinstance(line, Chain) and line.relation == r"\ne" for line in lines):
            assumed += [line.forms[0] for line in lines]
        else:
            others.append(note)
    needed = list[sp.Expr]()
    for x in (*assumed, *divisors):
        if not {x, -x} & set(needed) and not as_real(x)[0].is_positive:
            needed.append(x)
    return nonzero(needed) + others
