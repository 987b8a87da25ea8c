"""The companion forms of a realization, by hand, for one input or several."""

from dataclasses import dataclass
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np
import sympy as sp

from ..arrays import Array
from ..errors import LinearSystemError
from ..models.reading import SystemLike
from .decomposition import WorkedForm, hatted
from .krylov import Realization, constant_system
from .patience import patient
from .steps import Step, assumptions, step


@dataclass(frozen=True, repr=False)
class WorkedCompanion(WorkedForm):
    """Each input, or each output, has a block whose size is its index."""

    CLOSING_STEPS = 1

    @property
    def indices(self) -> tuple[int, ...]:
        """The controllability or observability indices."""
        return self.sizes


@patient("companion_form")
def companion_form(sys: SystemLike, form: str = "controller", discrete: bool = False) -> WorkedCompanion:
    """Bring a controllable pair to the "controller" form, or an observable one to the "observer" form.

    >>> companion_form(([[-1, 0], [0, -2]], [1, 1])).system.A.tolist()
    [[0, 1], [-2, -3]]
    """
    if not isinstance(form, str) or form not in ("controller", "observer"):
        raise LinearSystemError(f'There is no form {form!r}. Choose "controller" or "observer".')
    G, dual = Realization(*constant_system(sys, discrete)), form == "observer"
    rank, kind = len(G.krylov(dual).pivots), "observ" if dual else "controll"
    if rank < G.n:
        raise LinearSystemError(
            f"The pair is un{kind}able: its {kind}ability matrix has rank {rank}, not {G.n}. "
            f"So it has no {form} form. See `exact.standard_form`."
        )
    basis = companion_basis(G, dual)
    Q = basis.stack.T if dual else G.inverse(basis.stack)
    value = G.written(*G.changed(Q))
    closing = step("In the coordinates x = Qx̂, the pair is in companion form.", *hatted(value))
    steps = [G.krylov_step(dual), *_basis_steps(G, basis, dual), closing]
    title = f"{form.capitalize()} companion form"
    return WorkedCompanion(title, value, steps, G.numbers.matrix(Q), basis.indices, notes=assumptions(G.numbers))


class CompanionBasis(NamedTuple):
    """The independent Krylov columns `grouped` by input, in groups of the sizes `indices`, and their `inverse`.

    Its rows `ends` are the q of each group that is not empty, and `stack` has the rows q, qA, … of each.
    """

    indices: tuple[int, ...]
    grouped: Array
    inverse: Array
    ends: list[int]
    stack: Array


def companion_basis(G: Realization, dual: bool = False) -> CompanionBasis:
    """Find the coordinates of the controller form of a controllable (A, B), or of (Aᵀ, Cᵀ) if `dual`."""
    krylov, A = G.krylov(dual), G.A.T if dual else G.A
    indices, grouped = tuple(map(len, krylov.groups)), krylov.matrix[:, list(chain(*krylov.groups))]
    lengths = [index for index in indices if index]
    inverse, ends, rows = G.inverse(grouped), [end - 1 for end in accumulate(lengths)], list[Array]()
    for end, length in zip(ends, lengths, strict=True):
        for power in range(length):
            rows.append(rows[-1] @ A if power else inverse[end])
    return CompanionBasis(indices, grouped, inverse, ends, np.array(rows))


def _basis_steps(G: Realization, basis: CompanionBasis, dual: bool) -> list[Step]:
    def shown(M: Array) -> sp.ImmutableMatrix:
        return G.numbers.matrix(M.T if dual else M)

    letter, across, down, channel = ("O", "row", "column", "output") if dual else ("C", "column", "row", "input")
    name, steps, which = rf"\mathcal{{{letter}}}", list[Step](), f"Its last {down} is q."
    powers = ", ".join([*(("q", "Aq", "A²q") if dual else ("q", "qA", "qA²"))[: G.n], *["…"] * (G.n > 3)])
    stack = f"Make a matrix with the {down}{'s' * (G.n > 1)} {powers}"
    if len(basis.indices) > 1:
        name, which = rf"\bar{{{name}}}", f"The {down} that ends each group is a q."
        stack = f"For each q, take as many of the {down}s {'q, Aq' if dual else 'q, qA'}, … as its index"
        sizes = ", ".join(map(str, basis.indices))
        reason = f"Group the kept {across}s by {channel}. The sizes of the groups are the indices: {sizes}."
        reason += f" An {channel} of index 0 gets no block." * (0 in basis.indices)
        steps.append(step(reason, (name, shown(basis.grouped))))
    return [
        *steps,
        step(f"Invert. {which}", (name + "^{-1}", shown(basis.inverse)), ("q", shown(basis.inverse[basis.ends]))),
        step(stack + "." * (not stack.endswith("…")), ("Q" if dual else "Q^{-1}", shown(basis.stack))),
    ]
