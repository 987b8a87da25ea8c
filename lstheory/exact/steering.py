"""Steering a state to a target, and finding a state from the output, by hand."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from ..arrays import Array
from ..errors import LinearSystemError
from ..models.reading import SystemLike
from .elimination import eliminate, kernel, solved
from .equations import row_operations
from .field import Field
from .patience import patient, too_large
from .printing import Tableau, written
from .reading import exact_entries, exact_matrix, exact_system, exact_vector
from .steps import Step, Worked, assumptions, step
from .swell import ShortField
from .tidying import terms_of
from .variables import in_terms_of, t, t0, unused
from .window import KINDS, Window

MOST_OPERATIONS = 500
"""In the formula for a continuous input."""

REACHABILITY, OBSERVABILITY = KINDS["reachability"], KINDS["observability"]


@dataclass(frozen=True, repr=False)
class WorkedSteering(Worked):
    """In continuous time `value` is the input of least `energy`, a column in `t`.

    In discrete time it has a row for each step, and is every input that arrives: the symbols `free` may take any value,
    and `energy` is the least that any of them needs.
    """

    energy: sp.Expr
    free: tuple[sp.Symbol, ...]


@patient("steer")
def steer(
    sys: SystemLike, target: Any, horizon: Any, x0: Any = None, start: Any = 0, discrete: bool = False
) -> WorkedSteering:
    """Find an input that takes the state from x0, or from rest, to the target in the time `horizon`.

    >>> steer(([[0, 1], [0, 0]], [0, 1]), [1, 0], 1).value
    Matrix([[6 - 12*t]])
    """
    window = Window(sys, horizon, start, discrete)
    if not window.G.B.cols:
        raise LinearSystemError("There is nothing to steer with: the system needs an input.")
    target, x0 = _state(window, target, "target"), _state(window, [0] * window.G.A.rows if x0 is None else x0, "x0")
    if sp.Tuple(target, x0, window.end).has(now := window.time.now):
        raise LinearSystemError(f"{now} stands for time, so the target, x0 and the horizon cannot hold it.")
    gap, drift = target, list[Step]()
    if not x0.is_zero_matrix:
        gap = window.time.tidied(target - window.transition(window.end, window.start) * x0)
        drift = [step("The input must make up what the free motion does not.", (r"d = x_1 - \Phi x_0", gap))]
    if window.discrete:
        return _in_steps(window, gap, drift, taken=sp.Tuple(target, x0, *window.G))
    return _by_gramian(window, gap, drift)


def _state(window: Window, value: Any, name: str) -> sp.ImmutableMatrix:
    return in_terms_of(exact_vector(value, name, window.G.A.rows, "one entry for each state"), window.time.now, t0)


def _reaching(numbers: Field, M: Array, gap: Array) -> Array:
    """Solve Mx = gap. If that fails, the part that is out of reach is the projection onto the left kernel."""
    solution = solved(numbers, M, gap)
    if all(map(numbers.is_zero, (M @ solution - gap).flat)):
        return solution
    N = kernel(numbers, M.T)
    lost = numbers.matrix(N @ solved(numbers, N.T @ N, N.T @ gap))
    raise LinearSystemError(
        f"The target cannot be reached in this time{', for general values of the symbols' * bool(lost.free_symbols)}. "
        f"Of the distance to cover, the part {written(lost, False)} is orthogonal to all that the input can do."
    )


def _by_gramian(window: Window, gap: sp.Matrix, drift: list[Step]) -> WorkedSteering:
    W = window.gramian(REACHABILITY)
    if W.has(sp.Float, sp.Integral):
        raise LinearSystemError("The Gramian has no closed form, so the input has none. Use the numeric `steer`.")
    window.require_solvable(W)
    if W.rows > 1 and len(W.free_symbols) > 1 and W.has(sp.exp) and W.has(sp.sin, sp.cos):
        raise too_large("with damped waves in several symbols, the input would fill pages", "Give some symbols values")
    modes = _by_modes(window.time.tidied(window.effect(REACHABILITY, t).T))
    numbers = Field(W, gap, *modes.values())
    eta = _reaching(numbers, numbers.array(W), numbers.array(gap))

    def tidied(M: Array) -> sp.ImmutableMatrix:
        """Write a/(t₁ - t₀), where SymPy would write -a/(t₀ - t₁)."""
        value, length = numbers.matrix(M), sp.Dummy()
        return value.xreplace({-window.length: -length}).subs(length, window.length) if window.length.is_Add else value

    u = sp.ImmutableMatrix.zeros(window.G.B.cols, 1)
    for mode, weights in modes.items():
        u += tidied(numbers.array(weights) @ eta) * mode
    if sum(map(sp.count_ops, u)) > MOST_OPERATIONS:
        raise too_large("the input would fill pages", "Take fewer states or symbols")
    energy = tidied(numbers.array(gap).T @ eta)[0]
    distance = [("d", gap)] * (not drift)
    steps = [
        *window.steps,
        *drift,
        step("Solve Wη = d, for the distance d that the input must cover.", *distance, ("η", tidied(eta))),
        step(
            "This input covers the distance Wη, and has the least energy of all that do.",
            (r"u(t) = B^T\Phi(t_1; t)^Tη", u),
            (r"\int |u|^2\,dt", energy),
        ),
    ]
    return WorkedSteering("The minimum-energy input", u, steps, energy, (), notes=window.notes(W, numbers.divisors))


def _by_modes(M: sp.Matrix) -> dict[sp.Expr, sp.Matrix]:
    """Write M as a sum of functions of t, each times a constant matrix."""
    modes = defaultdict[sp.Expr, sp.Matrix](lambda: sp.zeros(*M.shape))
    for place, entry in enumerate(M):
        for term in terms_of(sp.expand_multinomial(entry)):
            weight, mode = term.as_independent(t, as_Add=False)
            modes[mode][place] += weight
    return modes


def _in_steps(window: Window, gap: sp.Matrix, drift: list[Step], taken: sp.Tuple) -> WorkedSteering:
    times, m = range(window.start, window.end), window.G.B.cols
    reach = sp.Matrix.hstack(*(window.effect(REACHABILITY, i) for i in reversed(times)))
    window.require_solvable(reach)
    numbers = ShortField(reach, gap)
    M, d = numbers.array(reach), numbers.array(gap)
    particular, N = numbers.matrix(_reaching(numbers, M, d)), numbers.matrix(kernel(numbers, M))
    free, plain = list[sp.Symbol](), [sp.Symbol("alpha")] * (N.cols > 1)  # several are numbered from 1
    while len(free) < N.cols:
        free.append(unused("alpha", taken, *free, *plain))
    stacked = particular + N * sp.Matrix(len(free), 1, free)
    value = sp.ImmutableMatrix(stacked.reshape(len(times), m)[::-1, :])
    notes = assumptions(numbers)  # the energy divides by sums of squares, which assume nothing more
    energy = numbers.expression((d.T @ solved(numbers, M @ M.T, d)).item())
    goal = "d" if drift else "the target"
    matrix = "Φ(k₁; k + 1)B(k) for each k" if window.varies(REACHABILITY) else "[B AB …]"
    reason = f"Stack the inputs from the last to the first. Multiplied by {matrix}, they must give {goal}."
    closing = "Substitute back."
    if free:
        closing += f" The state arrives for every value of the free symbol{'s' * (len(free) > 1)}."
    inputs = [(f"u({i})", value[row] if m == 1 else value[row, :].T) for row, i in enumerate(times)]
    system = np.hstack([M, d])
    steps = [
        *drift,
        step(reason, ("", Tableau(numbers.matrix(system), reach.cols))),
        *row_operations(numbers, eliminate(numbers, system, reach.cols), reach.cols),
        step(closing, *inputs),
    ]
    return WorkedSteering("Steering in steps", value, steps, energy, tuple(free), notes=notes)


@patient("initial_state")
def initial_state(sys: SystemLike, y: Any, u: Any = None, discrete: bool = False) -> Worked:
    """Return x(0) of a discrete system from its first outputs and inputs, which have a row for each step.

    >>> initial_state(([[1, 1], [0, 1]], [0, 1], [1, 0]), [2, 5], discrete=True).value.T
    Matrix([[2, 3]])
    """
    if not exact_system(sys, discrete)[1]:
        raise LinearSystemError(
            "This works on the samples of a discrete system. Pass discrete=True, or use the numeric `initial_state`."
        )
    count = (exact_entries(y, "y")[1] or (1,))[0]
    if not count:
        raise LinearSystemError("y is empty. Give the output at one step at least.")
    window = Window(sys, count * getattr(sys, "dt", 1), 0, discrete)
    G = window.G
    y = exact_matrix(y, "y", count, G.C.rows, "a row for each step")
    u = sp.zeros(count, G.B.cols) if u is None else exact_matrix(u, "u", count, G.B.cols, "a row for each step")
    x, forced, steps = sp.zeros(G.A.rows, 1), [], list[Step]()
    for i in range(count):
        A, B, C, D = (window.at(M, i) for M in G)
        forced.append(C * x + D * u[i, :].T)
        x = A * x + B * u[i, :].T
    free = y.reshape(len(y), 1) - sp.Matrix.vstack(*forced)
    if not u.is_zero_matrix:
        steps.append(step("Take away what the input alone would give, from rest.", ("Y", free)))
    sight = window.side_by_side(OBSERVABILITY).T
    window.require_solvable(sight.T)
    numbers, n = Field(sight, free), G.A.rows
    system = numbers.array(sight.row_join(free))
    done = eliminate(numbers, system, n, reduced=True)
    if len(done.pivots) < n:
        unseen = written(numbers.matrix(kernel(numbers, system[:, :n])[:, :1]), False)
        raise LinearSystemError(
            f"These outputs do not fix the state: adding any multiple of {unseen} leaves them as they are."
        )
    if not all(map(numbers.is_zero, done.rows[n:, n])):
        general = ", for general values of the symbols" * bool(numbers.symbols)
        raise LinearSystemError(
            f"No state gives these outputs exactly{general}. For noisy data, use the numeric `initial_state`."
        )
    value = numbers.matrix(done.rows[:n, n:])
    rows = "C(k)Φ(k; 0), stacked for each k," if window.varies(OBSERVABILITY) else "[C; CA; …]"
    steps += [
        step(f"The outputs of the free motion are {rows} times x(0).", ("", Tableau(numbers.matrix(system), n))),
        *row_operations(numbers, done, n),
        step("Read off the solution.", ("x(0)", value)),
    ]
    return Worked("The initial state from the output", value, steps, notes=assumptions(numbers))
