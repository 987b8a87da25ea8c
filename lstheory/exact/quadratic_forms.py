"""The sign of a quadratic form, by hand."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from .algebra import characteristic_polynomial, determinant
from .patience import patient
from .printing import Chain
from .reading import exact_square
from .steps import Worked, step
from .variables import unused


@dataclass(frozen=True, repr=False)
class Definiteness(Worked):
    """`value` is "positive definite", "negative semidefinite", "indefinite", "zero" and so on.

    It is None if the symbols leave that open. The matrix is positive definite exactly where all `minors` are positive.
    """

    minors: tuple[sp.Expr, ...]

    @property
    def is_positive(self) -> bool | None:
        """Whether it is positive definite, or None if the symbols leave that open."""
        signs = {_sign(minor) for minor in self.minors}
        return False if signs & {0, -1} else None if None in signs else True


def exact_symmetric(value: Any, name: str) -> sp.ImmutableMatrix:
    """Return a real symmetric matrix."""
    M = exact_square(value, name)
    if any(sp.simplify(gap) != 0 for gap in M - M.T):
        raise LinearSystemError(f"{name} must be symmetric. A quadratic form sees only its part ({name} + {name}ᵀ)/2.")
    return M


@patient("numpy.linalg.eigvalsh")
def definiteness(M: Any) -> Definiteness:
    """Tell the sign of xᵀMx by Sylvester's test: M is positive definite exactly when its leading minors are positive.

    >>> definiteness([[0, 0], [0, -1]]).value
    'negative semidefinite'
    """
    return sign_of_form(exact_symmetric(M, "M"), "M")


def sign_of_form(M: sp.Matrix, name: str) -> Definiteness:
    """Classify a symmetric matrix of this name."""
    minors = tuple(determinant(M[:size, :size]) for size in range(1, M.rows + 1))
    steps = [step(f"Take the determinants of the top left corners of {name}.", (r"\text{minors}", minors))]
    signs = [_sign(minor) for minor in minors]
    kind, why = _by_minors(signs)
    if kind is None:
        # Minors that are only nonnegative prove nothing: see diag(0, -1).
        polynomial = characteristic_polynomial(M, unused("s", M))
        kind, why = _by_descartes([_sign(c) for c in polynomial.all_coeffs()]), "Its coefficients tell their signs"
        if kind:
            reason = "The minors do not settle it, so turn to the characteristic polynomial, whose roots are real."
            steps.append(step(reason, (rf"\det({sp.latex(polynomial.gen)}I - {name})", polynomial)))
    if kind:
        steps.append(step(f"{why}: {name} is {kind}."))
    elif set(signs) <= {1, None}:
        needed = [("", Chain([minor, 0], r"\gt")) for minor in dict.fromkeys(minors) if _sign(minor) is None]
        steps.append(step(f"So {name} is positive definite exactly when", *needed))
    else:
        steps.append(step(f"So {name} is not positive definite. With these symbols, the test tells no more."))
    return Definiteness("Sylvester's test", kind, steps, minors)


def _sign(value: sp.Expr) -> int | None:
    if value.is_number and value != 0:
        return 1 if value.evalf(50) > 0 else -1
    value = as_real(value)[0]
    return 0 if value == 0 else 1 if value.is_positive else -1 if value.is_negative else None


def as_real(value: Any) -> tuple[Any, dict[sp.Symbol, sp.Symbol]]:
    """Tell SymPy that the symbols stand for real numbers. Also return the substitution that undoes it."""
    reals = {x: sp.Dummy(x.name, real=True) for x in value.free_symbols if x.is_real is None}
    return value.xreplace(reals), {real: x for x, real in reals.items()}


def _by_minors(signs: list[int | None]) -> tuple[str | None, str]:
    """Return the kind and the reason, if the signs of the leading minors settle it."""
    if len(signs) == 1:
        return {1: "positive definite", -1: "negative definite", 0: "zero", None: None}[signs[0]], "Read off the sign"
    if set(signs) == {1}:
        return "positive definite", "All are positive"
    if all(sign == (-1) ** size for size, sign in enumerate(signs, 1)):
        return "negative definite", "They start negative, and alternate"
    if -1 in signs[1::2]:
        return "indefinite", "A corner of even size has a negative determinant, and so eigenvalues of both signs"
    if None not in signs and signs[-1]:
        return "indefinite", "The last is not zero, and they are neither all positive nor alternating from negative"
    return None, ""


def _by_descartes(signs: list[int | None]) -> str | None:
    """With real roots only, the changes of sign among the coefficients count the positive ones exactly."""
    if None in signs:
        return None
    present = [(i, sign) for i, sign in enumerate(signs) if sign]
    rank, positive = present[-1][0], sum(a != b for (_, a), (_, b) in pairwise(present))
    if rank == 0 or 0 < positive < rank:
        return "indefinite" if rank else "zero"
    return f"{'positive' if positive else 'negative'} {'semi' * (rank < len(signs) - 1)}definite"
