"""What the exercises share whose answer is a formula."""

import numpy as np
import sympy as sp

from ..answer import Answer
from ..forms import Formula
from ..problem import shown

TIMES = np.array([0, 0.5, 1, 0.13, 0.31, 0.77, 1.4, 2.1, 3.3])
"""Where a signal is compared. Round times come first, since a message quotes the first that fails."""


def formula_fault(given: Answer, form: Formula, target: sp.Basic, name: str, start: str = "") -> str | None:
    """Say where a formula first parts from the `target`. `start` says how it must begin, as in "at 0"."""
    wanted = Answer(form, target).value
    if given.equals(wanted):
        return None

    def is_off(place: tuple[int, ...]) -> bool:
        # The other values stay in the comparison, since they set the scale of rounding where this one is 0.
        here = np.zeros(wanted.shape, dtype=bool)
        here[place] = True
        return not given.equals(wanted, of=lambda values: np.where(here, values, wanted))

    place = next(filter(is_off, np.ndindex(wanted.shape)), (0,) * wanted.ndim)
    point = ", ".join(f"{variable} = {shown(values[place[0]])}" for variable, values in form.points.items())
    entry = f"entry ({place[1] + 1}, {place[2] + 1}) of " if form.shape else ""
    verdict = f"but it must start {start}" if start and not place[0] else "which the given equations do not lead to"
    return f"At {point}, {entry}your {name} is {shown(given.value[place])}, {verdict}."
