"""Transition matrices of time-varying systems in closed form, for the kinds of A that have one."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from .calculus import Calculus
from .exponential import matrix_exponential, matrix_power
from .field import TEST_DIGITS, at_general_values
from .patience import patient
from .printing import Chain, Name, Product, Sum
from .reading import exact_matrix, exact_square, exact_vector
from .steps import Worked, step
from .variables import t, t0


@dataclass(frozen=True, repr=False)
class WorkedMotion(Worked):
    """The state `value` is `zero_input` + `zero_state`."""

    zero_input: sp.ImmutableMatrix
    zero_state: sp.ImmutableMatrix


@patient("transition_matrix")
def transition_matrix(A: Any, start: Any = None, discrete: bool = False) -> Worked:
    """Return Φ(t; t0) for an A written in `t`, or Φ(k; k0) for one in `k`. A `start` replaces `t0` or `k0`.

    A may be constant, or have values that commute, or be block triangular in some order of the states, or be
    constant in a rotating frame. In discrete time, values that commute must be multiples of one matrix.

    >>> transition_matrix([[0, t], [0, 0]], start=0).value.tolist()
    [[1, t**2/2], [0, 1]]
    """
    time = Calculus(discrete, start)
    Phi = time.tidied(_transition(time, time.read(exact_square(A))).subs(time.then, time.start))
    time.steps.append(step("This is the transition matrix.", (time.name, Phi)))
    return Worked("Transition matrix", Phi, time.steps, notes=time.notes)


@patient("simulate")
def variation_of_constants(
    A: Any, B: Any, u: Any, x0: Any = None, start: Any = 0, discrete: bool = False
) -> WorkedMotion:
    """Return x(t) = Φ(t; start)x0 + ∫ Φ(t; τ)B(τ)u(τ) dτ, or the sum that takes its place in discrete time.

    >>> variation_of_constants(-1 / t, 1, 2, x0=1, start=1).value
    Matrix([[t]])
    """
    time = Calculus(discrete, start)
    A = time.read(exact_square(A))
    B = time.read(exact_matrix(B, "B", A.rows, None, "one for each state"))
    u = time.read(exact_vector(u, "u", B.cols, "one signal for each input"))
    x0 = exact_vector([0] * A.rows if x0 is None else x0, "x0", A.rows, "one entry for each state")
    Phi = time.tidied(_transition(time, A))
    free = time.tidied(Phi.subs(time.then, time.start) * x0)
    carried, forced = time.carried(Phi, B * u, time.start)
    value = time.tidied(free + forced)
    time.steps += [
        step("This is the transition matrix.", (time.name, Phi)),
        step("It carries the initial state forward.", (r"x_{zi}", free)),
        step("It also carries forward what the input adds at each time τ in between.", ("", carried)),
        step(f"{'Sum' if discrete else 'Integrate'} that over τ.", (r"x_{zs}", forced)),
        step("Add the two.", (f"x({time.now})", value)),
    ]
    return WorkedMotion("Variation of constants", value, time.steps, free, forced, notes=time.notes)


def _transition(time: Calculus, A: sp.Matrix) -> sp.Matrix:
    """Return Φ from `time.then` to `time.now`."""
    parts = _separated(A, time.now)
    commute = all((M * N - N * M).expand().is_zero_matrix for M, N in combinations(parts.values(), 2))
    if commute and (not time.discrete or _direction(parts) is not None):
        return _of_commuting(time, A, parts)
    if len(groups := sp.Matrix(A).strongly_connected_components()) > 1:
        return _of_triangular(time, A, sorted(groups[0]))
    if not time.discrete and (Phi := _in_a_rotating_frame(time, A)) is not None:
        return Phi
    raise LinearSystemError(
        "No closed form was found: the values of A at different times do not commute, and no order of the states "
        "makes it block triangular. Few such systems have one. `transition_matrix` computes Φ numerically."
    )


def _separated(A: sp.Matrix, now: sp.Symbol) -> dict[sp.Expr, sp.Matrix]:
    """Write A as a sum of functions of time, each times a constant matrix."""
    parts = defaultdict[sp.Expr, sp.Matrix](lambda: sp.zeros(*A.shape))
    for (i, j), entry in A.todok().items():
        for term in sp.Add.make_args(sp.expand_mul(entry)):
            constant, function = term.as_independent(now, as_Add=False)
            parts[function][i, j] += constant
    return dict(parts) or {sp.S.One: sp.zeros(*A.shape)}


def _direction(parts: dict[sp.Expr, sp.Matrix]) -> sp.Matrix | None:
    """Return the matrix that all the parts are multiples of, if there is one."""
    matrices = list(parts.values())
    return matrices[0] if sp.Matrix([list(M) for M in matrices]).rank(simplify=True) <= 1 else None


def _of_commuting(time: Calculus, A: sp.Matrix, parts: dict[sp.Expr, sp.Matrix]) -> sp.Matrix:
    elapsed = time.now - time.then
    if not A.has(time.now):
        constant = time.noted((matrix_power if time.discrete else matrix_exponential)(A))
        Phi = constant.subs(time.now, elapsed)
        time.steps.append(step("This matrix is constant, so only the elapsed time matters.", ("A", A), (r"\Phi", Phi)))
        return Phi
    if time.discrete:
        M = _direction(parts)
        place = next(i for i, entry in enumerate(M) if entry != 0)
        M = M / M[place]
        scale = time.multiplied(A[place])
        Phi = scale * time.noted(matrix_power(M)).subs(time.now, elapsed)
        reason = "This is a scalar times a constant matrix. Multiply up the scalars, and raise the matrix to a power."
        time.steps.append(step(reason, ("A", Product([A[place], M])), (r"\Phi", Phi)))
        return Phi
    areas = {function: time.accumulated(function.subs(t, time.between), t0) for function in parts}
    factors = [time.noted(matrix_exponential(M)).subs(t, areas[function]) for function, M in parts.items()]
    time.steps += [
        step(
            "Write A as functions of time, times constant matrices. These commute, so Φ is the exponential of ∫A.",
            ("A", Sum([Product([function, M]) for function, M in parts.items()])),
            (r"\int_{t_0}^t A", Sum([Product([areas[function], M]) for function, M in parts.items()])),
        ),
        step("Exponentiate each term, and multiply.", (r"\Phi", Product(factors))),
    ]
    return sp.prod(factors)


def _of_triangular(time: Calculus, A: sp.Matrix, first: list[int]) -> sp.Matrix:
    """The `first` states depend on no others, so they are solved first, and then act as an input."""
    rest = [i for i in range(A.rows) if i not in first]
    names = [tuple(Name(f"x_{{{i + 1}}}") for i in group) for group in (first, rest)]
    time.steps.append(
        step(
            "The first of these groups does not depend on the second. Solve each alone.",
            *(("", Chain([n, A[g, g]], r":\;")) for n, g in zip(names, (first, rest), strict=True)),
        )
    )
    alone, driven = (time.tidied(_transition(time, A[group, group])) for group in (first, rest))
    carried, coupling = time.carried(driven, A[rest, first] * alone, time.then)
    if not carried.is_zero_matrix:
        reason = f"The first group is an input to the second. Carry it forward from each τ, and {'sum' if time.discrete else 'integrate'}."
        time.steps.append(step(reason, ("", Chain([carried, coupling], r"\to"))))
    ordered = sp.Matrix(sp.BlockMatrix([[alone, sp.zeros(len(first), len(rest))], [coupling, driven]]))
    places = [(first + rest).index(i) for i in range(A.rows)]
    return ordered[places, places]


def _in_a_rotating_frame(time: Calculus, A: sp.Matrix) -> sp.Matrix | None:
    """Look for Ω with dA/dt = ΩA - AΩ. Then A(t) = e^(Ωt) A(0) e^(-Ωt), and z = e^(-Ωt)x is time-invariant."""
    n = A.rows
    derivatives = [A.diff(t, j).subs(t, 0) for j in range(n + 3)]
    if A.atoms(sp.core.function.AppliedUndef) or sp.Tuple(*derivatives).has(sp.nan, sp.zoo, sp.Derivative):
        return None
    unknown = sp.Matrix(n, n, sp.symbols(f"w:{n * n}", cls=sp.Dummy))
    gaps = [x for M, slope in pairwise(derivatives) for x in unknown * M - M * unknown - slope]
    solutions = sp.linsolve(gaps, *unknown)
    if not solutions:
        return None
    Omega = sp.Matrix(n, n, list(*solutions)).xreplace(dict.fromkeys(unknown, 0))
    Omega -= Omega.trace() / n * sp.eye(n)
    if at_general_values(A.diff(t) - Omega * A + A * Omega).norm() > 10.0 ** (20 - TEST_DIGITS):
        return None
    still = derivatives[0] - Omega
    frame, inside = (time.noted(matrix_exponential(M)) for M in (Omega, still))
    factors = [frame, inside.subs(t, t - t0), frame.subs(t, -t0)]
    time.steps += [
        step("A is a constant matrix that is seen from a moving frame, since dA/dt = ΩA - AΩ.", (r"\Omega", Omega)),
        step("In the coordinates z = exp(-Ωt)x, the system has this constant matrix.", (r"A(0) - \Omega", still)),
        step("Enter the frame, move within it, and come out again.", (r"\Phi", Product(factors))),
    ]
    return sp.prod(factors)
