"""Transition matrices of time-varying systems in closed form, for the kinds of A that have one."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, pairwise
from typing import Any

import sympy as sp

from ..errors import LinearSystemError
from .algebra import pivot_columns, product
from .calculus import Calculus
from .exponential import matrix_exponential, matrix_power
from .patience import patient
from .printing import Product, Sum, written
from .reading import exact_matrix, exact_square, exact_vector
from .steps import Worked, step
from .systems import response
from .variables import k, k0, t, t0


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
    A = time.read(exact_square(A), "A")
    Phi = sp.ImmutableMatrix(_transition(time, A))
    if time.start != time.then:
        Phi = _tidy(time, A)(Phi.xreplace({time.then: time.start}))
    time.steps.append(step("This is the transition matrix.", (time.name(time.start), Phi)))
    return Worked("Transition matrix", Phi, time.steps, notes=time.conditions(Phi))


@patient("simulate")
def variation_of_constants(
    A: Any, B: Any, u: Any, x0: Any = None, start: Any = 0, discrete: bool = False
) -> WorkedMotion:
    """Return x(t) = Φ(t; start)x0 + ∫ Φ(t; τ)B(τ)u(τ) dτ, or the sum that takes its place in discrete time.

    >>> variation_of_constants(-1 / t, 1, 2, x0=1, start=1).value
    Matrix([[t]])
    """
    time = Calculus(discrete, start)
    A = time.read(exact_square(A), "A")
    B = time.read(exact_matrix(B, "B", A.rows, None, "one for each state"), "B")
    u = time.read(exact_vector(u, "u", B.cols, "one signal for each input"), "u")
    x0 = exact_vector([0] * A.rows if x0 is None else x0, "x0", A.rows, "one entry for each state")
    if time.read(x0, "x0").has(time.now):
        raise LinearSystemError(f"x0 is the state at one time, so it cannot hold {time.now}.")
    Phi = _transition(time, A)
    tidy, forced = _tidy(time, A), _by_transform(time, A, B, u)
    free, carried = tidy(Phi.xreplace({time.then: time.start}) * x0), tidy(time.carried(Phi, B * u))
    forced = time.gathered(carried, time.start) if forced is None else forced
    value, late = tidy(free + forced), " + 1" * discrete
    tau = written(time.between, typeset=True)
    integrand = rf"\Phi({time.now}; {tau}{late})B({tau})u({tau})"
    time.steps += [
        step("This is the transition matrix.", (time.name(time.then), Phi)),
        step("It carries the initial state forward.", (f"x_{{zi}} = {time.name(time.start)}x_0", free)),
        step("It also carries forward what the input adds at each time in between.", (integrand, carried)),
        step(f"{'Sum' if discrete else 'Integrate'} that over those times.", ("x_{zs}", forced)),
        step("Add the two.", (f"x({time.now})", value)),
    ]
    return WorkedMotion("Variation of constants", value, time.steps, free, forced, notes=time.conditions(value))


def _tidy(time: Calculus, A: sp.Matrix) -> Callable[[sp.Matrix], sp.ImmutableMatrix]:
    """What a constant A gives is already a sum of modes, and may be long."""
    return time.tidied if A.has(time.now) else sp.ImmutableMatrix


def _by_transform(time: Calculus, A: sp.Matrix, B: sp.Matrix, u: sp.Matrix) -> sp.ImmutableMatrix | None:
    """With constant A and B the total is a convolution, which the tables do far more quickly than integration."""
    if sp.Tuple(A, B).has(time.now) or (u.has(time.now) and not time.start.is_number):
        return None
    try:
        worked = response((A, B), u.subs(time.now, time.now + time.start), discrete=time.discrete)
    except LinearSystemError:
        return None  # the input is not in the table
    forced = sp.ImmutableMatrix([time.noted(worked)])
    return forced if time.start == 0 else time.tidied(forced.xreplace({time.now: time.now - time.start}))


def _transition(time: Calculus, A: sp.Matrix) -> sp.Matrix:
    """Return Φ from `time.then` to `time.now`."""
    if not A.has(time.now):
        constant = time.noted((matrix_power if time.discrete else matrix_exponential)(A))
        Phi = constant.xreplace({time.now: time.now - time.then})
        if A.rows > 1:
            reason = "This matrix is constant, so only the elapsed time matters."
            time.steps.append(step(reason, ("A", A), (r"\Phi", Phi)))
        return Phi
    parts = _separated(A, time.now)
    if not time.discrete and all(_commute(M, N) for M, N in combinations(parts.values(), 2)):
        return _of_commuting(time, parts)
    if time.discrete and (M := _direction(parts)) is not None:
        return _of_one_direction(time, A, M)
    if len(groups := sp.Matrix(A).strongly_connected_components()) > 1:
        return _of_triangular(time, A, sorted(groups[0]))
    if not time.discrete and (Phi := _in_a_rotating_frame(time, A)) is not None:
        return Phi
    lack = "are not multiples of one matrix" if time.discrete else "do not commute"
    raise LinearSystemError(
        f"No closed form was found: the values of A at different times {lack}, and no order of the states "
        "makes it block triangular. Few such systems have one. `transition_matrix` computes Φ numerically."
    )


def _commute(M: sp.Matrix, N: sp.Matrix) -> bool:
    return not any(product(M.row_join(N), N.col_join(-M)))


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
    return matrices[0] if len(pivot_columns(sp.Matrix([list(M) for M in matrices]))) == 1 else None


def _of_one_direction(time: Calculus, A: sp.Matrix, M: sp.Matrix) -> sp.Matrix:
    """A(k) is a(k)M, so Φ is the product of the a's times a power of M."""
    place = min((i for i, entry in enumerate(M) if entry != 0), key=lambda i: len(M[i].free_symbols))
    M, scale = M / M[place], time.multiplied(A[place])
    power = time.noted(matrix_power(M))
    # An impulse picks out one number of steps, and for that the product can be written out.
    written_out = {
        impulse: impulse.subs(k, k - k0) * sp.prod(A[place].subs(k, k0 + i) for i in range(impulse.args[0]))
        for impulse in power.atoms(sp.KroneckerDelta)
    }
    lasting = power.xreplace(dict.fromkeys(written_out, 0))
    Phi = time.tidied(scale * lasting.xreplace({k: k - k0}) + (power - lasting).xreplace(written_out))
    if A.rows == 1:
        time.steps.append(step("For one state, multiply up the values of a.", ("a", A[0]), (r"\Phi", Phi[0])))
    else:
        reason = "This is a scalar times a constant matrix. Multiply up the scalars, and raise the matrix to a power."
        time.steps.append(step(reason, ("A", Product([A[place], M])), (r"\Phi", Phi)))
    return Phi


def _of_commuting(time: Calculus, parts: dict[sp.Expr, sp.Matrix]) -> sp.Matrix:
    areas = {function: time.accumulated(function.subs(t, time.between), t0) for function in parts}
    factors = [time.noted(matrix_exponential(M)).xreplace({t: areas[function]}) for function, M in parts.items()]
    Phi = time.tidied(sp.prod(factors))
    if Phi.rows == 1:
        a, area = (
            sp.Add(*(M[0] * f for M, f in zip(parts.values(), fs, strict=True))) for fs in (parts, areas.values())
        )
        reason = "For one state, Φ is the exponential of ∫a."
        time.steps.append(step(reason, ("a", a), (r"\int_{t_0}^t a", area), (r"\Phi", Phi[0])))
        return Phi
    time.steps += [
        step(
            "Write A as functions of time, times constant matrices. These commute, so Φ is the exponential of ∫A.",
            ("A", Sum([Product([function, M]) for function, M in parts.items()])),
            (r"\int_{t_0}^t A", Sum([Product([areas[function], M]) for function, M in parts.items()])),
        ),
        step("Exponentiate each term, and multiply.", (r"\Phi", Product(factors))),
    ]
    return Phi


def _of_triangular(time: Calculus, A: sp.Matrix, first: list[int]) -> sp.Matrix:
    """The `first` states depend on no others, so they are solved first, and then act as an input."""
    rest = [i for i in range(A.rows) if i not in first]
    named = ", ".join(f"x{i + 1}" for i in first)
    reason = f"A is block triangular: no other state drives {named}. Make that the first block, and solve each alone."
    time.steps.append(step(reason, ("A_1", A[first, first]), ("A_2", A[rest, rest])))
    alone, driven = (_transition(time, A[group, group]) for group in (first, rest))
    carried = time.tidied(time.carried(driven, A[rest, first] * alone))
    coupling, lines = time.gathered(carried, time.then), [(r"\Phi_1", alone), (r"\Phi_2", driven)]
    if any(carried):
        tau, verb = written(time.between, typeset=True), "sum" if time.discrete else "integrate"
        integrand = rf"\Phi_2({time.now}; {tau}{' + 1' * time.discrete})A_{{21}}({tau})\Phi_1({tau}; {time.then})"
        reason = f"The first block is an input to the second. Carry it forward from each time between, and {verb}."
        time.steps.append(step(reason, *lines, (integrand, carried), (r"\Phi_{21}", coupling)))
    ordered = sp.Matrix(sp.BlockMatrix([[alone, sp.zeros(len(first), len(rest))], [coupling, driven]]))
    if first != list(range(len(first))):
        time.steps.append(
            step("These blocks are in the new order. Put the states back in their own.", (r"\Phi", ordered))
        )
    places = [(first + rest).index(i) for i in range(A.rows)]
    return ordered[places, places]


def _in_a_rotating_frame(time: Calculus, A: sp.Matrix) -> sp.Matrix | None:
    """Look for Ω with dA/dt = ΩA - AΩ. Then A(t) = e^(Ωt) A(0) e^(-Ωt), and z = e^(-Ωt)x is time-invariant."""
    # The derivatives at 0 say nothing of a later switch or kink, so every part of A must be analytic.
    smooth = {part: sp.Dummy() for part in A.atoms(sp.sin, sp.cos, sp.exp, sp.sinh, sp.cosh)}
    if not all(part.is_polynomial(t) for part in [*A.xreplace(smooth), *(part.args[0] for part in smooth)]):
        return None
    n = A.rows
    derivatives = [A.diff(t, j).subs(t, 0) for j in range(n + 3)]
    unknown = sp.Matrix(n, n, sp.symbols(f"w:{n * n}", cls=sp.Dummy))
    gaps = [x for M, slope in pairwise(derivatives) for x in unknown * M - M * unknown - slope]
    solutions = sp.linsolve(gaps, *unknown)
    if not solutions:
        return None
    Omega = sp.Matrix(n, n, list(*solutions)).xreplace(dict.fromkeys(unknown, 0))
    Omega -= Omega.trace() / n * sp.eye(n)
    gap = A.diff(t) - Omega * A + A * Omega
    if any(product(gap)):
        return None
    still = derivatives[0] - Omega
    frame, inside = (time.noted(matrix_exponential(M)) for M in (Omega, still))
    factors = [frame, inside.subs(t, t - t0), frame.subs(t, -t0)]
    time.steps += [
        step("A is a constant matrix that is seen from a moving frame, since dA/dt = ΩA - AΩ.", (r"\Omega", Omega)),
        step("In the coordinates z = exp(-Ωt)x, the system has this constant matrix.", (r"A(0) - \Omega", still)),
        step("Enter the frame, move within it, and come out again.", (r"\Phi", Product(factors))),
    ]
    return time.tidied(sp.prod(factors))
