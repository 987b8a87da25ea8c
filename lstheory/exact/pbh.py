"""The Popov-Belevitch-Hautus test by hand, one eigenvalue at a time."""

from dataclasses import dataclass

import numpy as np
import sympy as sp

from ..models.reading import SystemLike
from .chains import Spectrum
from .elimination import kernel
from .krylov import Realization, constant_system
from .notes import gathered
from .patience import patient, too_large
from .printing import Span, Tableau
from .reading import exact_square
from .steps import Worked, step

MOST_SYMBOLIC_DEGREE = 3
"""Of an irreducible factor in symbols, at whose roots eigenvectors are sought."""


@dataclass(frozen=True, repr=False)
class WorkedPBH(Worked):
    """`value` lists each distinct eigenvalue with the ranks of [λI - A, B] and [λI - A; C] there."""

    uncontrollable: tuple[sp.Expr, ...]
    unobservable: tuple[sp.Expr, ...]


@patient("pbh_test")
def pbh_test(sys: SystemLike, discrete: bool = False) -> WorkedPBH:
    """Find the eigenvalues at which [λI - A, B] or [λI - A; C] loses rank, and the eigenvectors that show it.

    >>> pbh_test(([[1, 1], [0, 1]], [1, 0])).uncontrollable
    (1,)
    """
    G, discrete = constant_system(sys, discrete)
    pair = Realization(G, discrete)
    spectrum, n = Spectrum(exact_square(G.A), "z" if discrete else "s", also=(*G.B, *G.C)), G.A.rows
    steps, value = [spectrum.opening()], []
    # Elimination is slow at a root of high degree, and a Krylov matrix of full rank tells its outcome.
    controllable, observable = (len(pair.krylov(dual).pivots) == n for dual in (False, True))
    degree = max(root.factor.polynomial.degree() for root in spectrum.roots)
    if pair.numbers.has_symbols and degree > MOST_SYMBOLIC_DEGREE and not (controllable and observable):
        raise too_large(f"the eigenvalues are roots of a polynomial of degree {degree}", "Give the symbols values")
    for root in spectrum.roots:
        numbers = root.factor.extension
        A, B, C = (numbers.lifted(spectrum.numbers.array(M)) for M in G[:3])
        shifted = numbers.reduced(numbers.identity(n) * root.factor.root - A)
        wide, tall = np.hstack([shifted, B]), np.vstack([shifted, C])
        left = shifted[:, :0] if controllable else kernel(numbers, wide.T)
        right = shifted[:, :0] if observable else kernel(numbers, tall)
        ranks = (n - left.shape[1], n - right.shape[1])
        value += [(root.at(root.factor.root, side), *ranks) for side in root.sides]
        where = "At this eigenvalue, as at its conjugate," if root.is_pair else "At this eigenvalue"
        reason = f"{where} the ranks are {ranks[0]} and {ranks[1]}."
        reason += " These left eigenvectors w have wᵀB = 0." * bool(left.size)
        reason += " These eigenvectors v have Cv = 0." * bool(right.size)
        witnesses = [(name, Span(root.matrix(V)), r"\in") for name, V in (("w", left), ("v", right)) if V.size]
        matrices = [
            (r"[\lambda I - A \;|\; B]", Tableau(root.matrix(wide), n)),
            (r"[\lambda I - A;\; C]", root.matrix(tall)),
        ]
        steps.append(step(reason, (r"\lambda", root.value), *matrices, *witnesses))
    uncontrollable = tuple(mode for mode, rank, _ in value if rank < n)
    unobservable = tuple(mode for mode, _, rank in value if rank < n)
    lost = {"controllable": uncontrollable, "observable": unobservable}
    verdict = (" and " if controllable == observable else " but ").join("not " * bool(lost[x]) + x for x in lost)
    listed = [(rf"\text{{un{name} modes}}", modes, ":") for name, modes in lost.items() if modes]
    steps.append(step(f"A mode is lost where a rank is below {n}. So the system is {verdict}.", *listed))
    notes = gathered(spectrum.notes, pair.numbers.divisors)
    return WorkedPBH("The PBH test", value, steps, uncontrollable, unobservable, notes=notes)
