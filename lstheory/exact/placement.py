"""Pole placement by hand: Ackermann's formula, and the way through the companion form."""

from dataclasses import dataclass
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from ..models.reading import SystemLike
from .algebra import characteristic_polynomial, determinant, inverse, product
from .companion import companion_basis
from .field import factored
from .krylov import Realization
from .limits import require_few_roots, require_short, require_small
from .patience import patient
from .reading import ExactSystem, exact_poles, exact_system, real_form
from .steps import Step, Worked, step
from .variables import unused


@dataclass(frozen=True, repr=False)
class WorkedGain(Worked):
    """A gain found by hand. Its `value` is `F`."""

    CLOSING_STEPS = 2

    @property
    def F(self) -> sp.ImmutableMatrix:
        """The gain of u = Fx."""
        return self.value

    @property
    def K(self) -> sp.ImmutableMatrix:
        """The same gain as MATLAB and python-control write it: u = -Kx."""
        return -self.value


@dataclass(frozen=True)
class _Problem:
    """A controllable pair, the wanted polynomial, and the two steps that both methods open with."""

    A: sp.Matrix
    B: sp.Matrix
    pair: Realization
    wanted: sp.Poly
    steps: tuple[Step, ...]


@patient("place")
def ackermann(sys: SystemLike, poles: Any) -> WorkedGain:
    """Return F = -eₙᵀ 𝒞⁻¹ α(A), which gives A + BF the poles. The pair is controllable, with one input.

    >>> ackermann(([[0, 1], [0, -0.1]], [0, 1]), [-1, -2]).F
    Matrix([[-2, -29/10]])
    """
    problem = _read(sys, poles)
    A, n = problem.A, problem.A.rows
    if problem.B.cols != 1:
        raise LinearSystemError(
            f"Ackermann's formula is for one input, but B has {problem.B.cols} columns. "
            "Use `exact.place_by_companion_form` or `place`."
        )
    krylov_inverse = problem.pair.numbers.matrix(companion_basis(problem.pair).inverse)
    q, alpha = krylov_inverse[n - 1, :], sp.zeros(n)
    for coefficient in problem.wanted.all_coeffs():
        alpha = product(alpha, A) + coefficient * sp.eye(n)
    F = product(-q, alpha)
    steps = [
        step(
            "Invert the controllability matrix, and keep its last row.",
            (r"\mathcal{C}^{-1}", krylov_inverse),
            (r"q = e_n^T \mathcal{C}^{-1}", q),
        ),
        step("Evaluate the wanted polynomial at A.", (r"\alpha_d(A)", alpha.applyfunc(factored))),
        step("Multiply the two, and change the sign.", (r"F = -q\,\alpha_d(A)", F)),
    ]
    return _checked("Ackermann's formula", problem, steps, F)


@patient("place")
def place_by_companion_form(sys: SystemLike, poles: Any) -> WorkedGain:
    """Return an F that gives A + BF the poles, by rewriting the free rows of the controller companion form.

    With several inputs the form has one free row for each, and the loop is made a single companion matrix.

    >>> place_by_companion_form(([[1, 1], [0, 2]], [0, 1]), [-1, -1]).F
    Matrix([[-4, -5]])
    """
    problem = _read(sys, poles)
    pair, basis, (n, m) = problem.pair, companion_basis(problem.pair), problem.B.shape
    used, free_rows = [j for j in range(m) if basis.indices[j]], basis.ends
    changed = basis.stack @ pair.A @ pair.inverse(basis.stack), basis.stack @ pair.B
    ordered_inverse, P_inverse, Ac, Bc = map(pair.numbers.matrix, (basis.inverse, basis.stack, *changed))
    target = sp.Matrix.companion(problem.wanted).T
    Fc, change = sp.zeros(m, n), product(inverse(Bc[free_rows, used]), (target - Ac)[free_rows, :])
    for row, j in enumerate(used):
        Fc[j, :] = change[row, :]
    F = product(Fc, P_inverse)
    if m == 1:
        invert = "Invert the controllability matrix. Its last row is q."
        stack, rewrite = "Stack q, qA, qA², … for the change of coordinates.", "the last row"
    else:
        invert = (
            "Keep each column that is independent of those to its left, group them by input (in groups of "
            f"{', '.join(str(basis.indices[j]) for j in used)}), and invert. The row that ends each group is a q."
        )
        stack = "For each q, stack as many of q, qA, qA², … as its group is long."
        rewrite = "the row that ends each group"
    steps = [
        step(
            invert,
            (r"\mathcal{C}^{-1}" if m == 1 else r"\bar{\mathcal{C}}^{-1}", ordered_inverse),
            ("q", ordered_inverse[free_rows, :]),
        ),
        step(stack, ("P^{-1}", P_inverse)),
        step(
            "In the new coordinates the pair is in companion form.",
            ("A_c = P^{-1}AP", Ac),
            ("B_c = P^{-1}B", Bc),
        ),
        step(
            f"Feedback changes only {rewrite}. Choose it to give the companion matrix of the wanted polynomial.",
            ("A_c + B_cF_c", target),
            ("F_c", Fc),
        ),
        step("Return to the original coordinates.", ("F = F_cP^{-1}", F)),
    ]
    return _checked("Pole placement through the companion form", problem, steps, F)


def _read(sys: SystemLike, poles: Any) -> _Problem:
    (A, B, _, _), discrete = exact_system(sys)
    if not (A.rows and B.cols):
        raise LinearSystemError("There is nothing to place: the system needs a state and an input.")
    n, roots = A.rows, exact_poles(poles, A.rows)
    require_small(n, A, B, sp.Tuple(*roots).free_symbols)
    s = unused("z" if discrete else "s", A, B, *roots)
    coefficients = [real_form(c) for c in sp.Poly(sp.expand(sp.prod(s - root for root in roots)), s).all_coeffs()]
    if None in coefficients:
        raise LinearSystemError(
            f"The poles {', '.join(map(str, roots))} leave a complex pole unpaired. "
            "A real gain gives complex poles in conjugate pairs."
        )
    require_few_roots([*A, *B, *coefficients])
    wanted = sp.Poly(coefficients, s)
    pair = Realization(ExactSystem(A, B, A[:0, :], B[:0, :]), discrete)
    krylov = pair.numbers.matrix(pair.powers())
    require_short([*A, *B], krylov, coefficients)
    pivots = pair.krylov().pivots
    if len(pivots) < n:
        raise LinearSystemError(_uncontrollable(pair, s))
    volume = determinant(krylov[:, pivots])
    facts = [(r"\mathcal{C}", krylov)] + [(r"\det \mathcal{C}", volume)] * (B.cols == 1)
    verdict = f"Form the controllability matrix. Its rank is {n}, so every pole can be moved"
    if volume.free_symbols:
        verdict += ", except where the symbols make its determinant vanish" if B.cols == 1 else " in general"
    opening = (
        step("Multiply out the wanted poles.", (rf"\alpha_d({sp.latex(s)})", wanted)),
        step(verdict + ".", *facts),
    )
    return _Problem(A, B, pair, wanted, opening)


def _uncontrollable(pair: Realization, s: sp.Symbol) -> str:
    basis = pair.krylov().basis
    (n, rank), A = basis.shape, pair.changed(pair.completed(basis))[0]
    fixed = characteristic_polynomial(pair.numbers.matrix(A[rank:, rank:]), s)
    return (
        f"The pair is uncontrollable: its controllability matrix has rank {rank}, not {n}, and no feedback "
        f"moves the roots of {sp.factor(fixed.as_expr())}. `place` accepts poles that include them."
    )


def _checked(title: str, problem: _Problem, steps: list[Step], F: sp.Matrix) -> WorkedGain:
    s = problem.wanted.gen
    achieved = characteristic_polynomial(problem.A + problem.B * F, s)
    check = step(
        "Check the closed loop against step 1.",
        (rf"\det({sp.latex(s)}I - A - BF)", achieved),
    )
    return WorkedGain(title, sp.ImmutableMatrix(F), (*problem.steps, *steps, check))
