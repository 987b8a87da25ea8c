"""From a transfer function to a state-space model by hand: the controller, observer and real modal forms."""

from typing import Any

import numpy as np
import sympy as sp

from ..errors import LinearSystemError
from .field import factored, may_vanish
from .patience import patient
from .printing import Ratio, descending
from .rational import Expansion
from .ratios import coefficient_lists, read_function
from .reading import ExactSystem, controller_form
from .steps import Worked, nonzero, step


def _matrices(G: ExactSystem, subscript: str = "") -> list[tuple[str, Any]]:
    return [(name + subscript, M) for name, M in zip("ABCD", G, strict=True)]


@patient("realize")
def realize(num: Any, den: Any = None, form: str = "controller") -> Worked:
    """Return as `value` the (A, B, C, D) of num/den, which are given as to `partial_fractions`.

    The "controller" and "observer" forms keep any common factors. The real "modal" form cancels them.

    >>> realize([1], [1, 3, 2], "modal").value.C
    Matrix([[1, -1]])
    """
    if not isinstance(form, str) or form not in ("controller", "observer", "modal"):
        raise LinearSystemError(f'There is no form {form!r}. Choose "controller", "observer" or "modal".')
    above, below, x = read_function(num, den)
    num, den = coefficient_lists(above, below, x)
    if len(num) > len(den) or len(den) == 1:
        lack = "is improper, so it has no realization" if len(num) > 1 else "is a constant, so it needs no state"
        raise LinearSystemError(f"The transfer function {lack}.")
    if form == "modal":
        return _modal(Expansion(num, den, x))
    G = controller_form(num, den)
    rest = Ratio(descending(list(G.C)[::-1], x), descending([sp.S.One, *list(-G.A[-1, :])[::-1]], x))
    split = "Make the denominator monic, and split off the value at infinity."
    place = "The denominator goes negated into the last row of A, and the numerator into C, lowest power first."
    steps = [step(split, ("D", G.D[0]), (f"G({x}) - D", rest)), step(place, *_matrices(G))]
    if form == "observer":
        G = ExactSystem(G.A.T, G.C.T, G.B.T, G.D)
        reason = "A scalar is its own transpose, so transpose everything, and exchange B and C."
        steps.append(step(reason, *_matrices(G, "_o")))
    return Worked(f"{form.capitalize()} form", G, steps, notes=nonzero(may_vanish(sp.numer(factored(den[0])))))


def _modal(expansion: Expansion) -> Worked:
    """Each pole has a Jordan block that is driven at its last state, so the first state holds the highest power."""
    blocks, B, C = [], [], []
    for root in expansion.factorization.roots:
        m, (sigma, omega) = root.factor.multiplicity, root.parts(root.factor.root)
        found = {mode.power: [M[0] for M in mode.parts()] for mode in expansion.modes if mode.root is root}
        unit = sp.Matrix([[sigma, omega], [-omega, sigma]] if root.is_pair else [sigma])
        blocks.append(sp.diag(*[unit] * m) + sp.Matrix(np.eye(m * unit.rows, k=unit.rows, dtype=int)))
        B += [0] * (m * unit.rows - 1) + [1]
        for real, imaginary in (found.get(power, [0, 0]) for power in range(m, 0, -1)):
            C += [-2 * imaginary, 2 * real] if root.is_pair else [real]
    if not blocks:
        raise LinearSystemError("The transfer function cancels to a constant, so it needs no state.")
    G = ExactSystem(*map(sp.ImmutableMatrix, (sp.diag(*blocks), B, [C], expansion.polynomial or [0])))
    reason = "Give each pole a block, driven at its last state. C holds the coefficients, from the highest power."
    if any(root.is_pair for root in expansion.factorization.roots):
        reason += " For a pair σ ± jω the block is [σ ω; -ω σ], and a coefficient c becomes [-2 Im c, 2 Re c]."
    steps = [*expansion.steps(f"G({expansion.variable})"), step(reason, *_matrices(G))]
    return Worked("Real modal form", G, steps, notes=expansion.notes)
