"""Solving dX/dt = A(t)X with each entry accurate beside its own size, however far it grows or decays.

SciPy's solvers have an absolute tolerance, below which a decaying solution is noise, and they step over jumps.
Here a step is the Lobatto IIIC method of order 12: it is stable however stiff A is, it looks at both ends of
the step, so no jump hides there, and for a linear equation it is one linear solve.
"""

from collections.abc import Callable
from functools import cache, partial
from math import copysign, log, nextafter, ulp

import numpy as np

from ..arrays import Array, size_of
from ..display import number
from ..errors import LinearSystemError
from ..tolerances import EPS, ROUNDING
from .scaling import balancing, rescaled

STEP_ERROR = 1e-11
"""How far a step may be from two half steps, beside the terms that form each entry."""

RESOLVED = 1e-6
"""The same for the integral of A over the step."""

UNDERFLOW = 1e-290
"""An entry below this is 0. The margin keeps its error within the range of floating point."""

REGROWTH = 1e20
"""The growth after which an entry that underflowed can no longer be called 0."""

STEPS = (32, 20_000)
"""The fewest steps across the whole time, and the most beyond one for each instant."""

STAGES = 7

Sampler = Callable[[Array], Array]
"""A function that gives A at each of several times."""


def linear_flow(A: Callable[[int, Array], Array], times: Array, start: Array) -> Array:
    """Return X at each of the `times`, which rise or fall, from X = `start` at the first.

    `A(k, t)` gives a matrix for each entry of t, all of which lie between times[k] and times[k + 1].
    """
    flow = _Flow(start, times)
    path = [start]
    with np.errstate(all="ignore"):
        for k, end in enumerate(times[1:].tolist()):
            flow.advance(partial(A, k), end)
            path.append(flow.X)
    return np.array(path)


class _Flow:
    """The solution X at time t, and the length h of the next step to try."""

    def __init__(self, start: Array, times: Array) -> None:
        self.X, self.t, self.h = start, float(times[0]), 0.0
        self.longest = abs(float(times[-1] - times[0])) / STEPS[0]
        self.steps_left = STEPS[1] + len(times)
        self.sunk, self.regrowth = np.zeros(start.shape, bool), 0.0

    def advance(self, A: Sampler, end: float) -> None:
        stops = [end]
        while stops:
            gap = stops[-1] - self.t
            if not gap or not self.X.size:
                stops.pop()
                self.h *= not stops  # past a jump, the old step says nothing
                continue
            if not self.h:
                # A step far too long for an oscillation would damp it, and so would its halves.
                first = A(np.array([nextafter(self.t, end)]))[0]
                self.h = max(1 / (size_of(rescaled(first, balancing(first))) + 1 / self.longest), 64 * ulp(self.t))
            self.steps_left -= 1
            if self.steps_left < 0:
                raise LinearSystemError(
                    f"After {STEPS[1]} steps the solution has reached only t = {number(self.t)}: the system "
                    "oscillates or switches too often for so long a time. Take a shorter one."
                )
            target = stops[-1] if abs(gap) <= 1.1 * self.h else self.t + copysign(self.h, gap)
            if (jump := self._try_step(A, target)) is not None:
                stops.append(jump)

    def _try_step(self, A: Sampler, target: float) -> float | None:
        """Move to `target` if that is accurate, and choose the next length. Return the time of a jump in the way."""
        h = target - self.t
        nodes = self.t + h * _method()[0]
        nodes[0], nodes[-1] = nextafter(self.t, target), nextafter(target, self.t)  # either end may be a jump
        samples = A(nodes)
        X, error = _step(samples, h, self.t, self.X)
        change = min(max(0.85 * (error + EPS) ** (-1 / (2 * STAGES - 1)), 0.2), 4.0)
        if error <= 1:
            self._keep(X, samples, h)
            self.t, self.h = target, min(max(abs(h) * change, self.h * (change > 1)), self.longest)
            return None
        jump = _jump(A, nodes, samples)
        if jump is not None and jump not in (self.t, target):
            return jump
        self.h = abs(h) * change
        if self.h < 4 * ulp(self.t):
            raise LinearSystemError(
                f"The solution cannot be followed past t = {number(self.t)}, where the system's matrices are "
                "unbounded or change too fast for floating point. Stop short of that time."
            )
        return None

    def _keep(self, X: Array, samples: Array, h: float) -> None:
        if not np.abs(X).max() < 1 / UNDERFLOW:
            raise LinearSystemError(
                f"The solution outgrows floating point by t = {number(self.t + h)}. Take a shorter time."
            )
        small = np.abs(X) < UNDERFLOW
        self.sunk = small & (self.sunk | (self.X != 0))
        rows = self.sunk.any(axis=1)
        rate = np.linalg.eigvals(h * samples[:, rows][:, :, rows]).real.max(axis=1).mean() if rows.any() else -np.inf
        self.regrowth = max(self.regrowth + rate, 0.0)
        if self.regrowth > log(REGROWTH):
            raise LinearSystemError(
                f"Part of the solution decays below the range of floating point, and by t = {number(self.t + h)} "
                "it is growing again from a size that is lost. Take a shorter time."
            )
        self.X = np.where(small, 0.0, X)


@cache
def _method() -> tuple[Array, Array, Array]:
    """Return the nodes of a step and its two halves, which of them each of the three uses, and Butcher's matrix."""
    from numpy.polynomial import legendre

    last = legendre.Legendre.basis(STAGES - 1)
    inner: Array = np.real(last.deriv().roots())  # from NumPy 2.5, even real roots come as complex
    points = np.concatenate([[-1], (inner - inner[::-1]) / 2, [1]])
    first_weight = 1 / (STAGES * (STAGES - 1))
    # Each row integrates polynomials of degree STAGES - 2 up to its node, and begins with the first weight.
    integrals = legendre.legval(points, legendre.legint(np.eye(STAGES - 1), lbnd=-1)).T / 2
    conditions = np.column_stack([legendre.legvander(points, STAGES - 2), np.eye(STAGES)[0]])
    butcher = np.linalg.solve(conditions.T, np.column_stack([integrals, np.full(STAGES, first_weight)]).T).T
    c = (points + 1) / 2
    nodes, uses = np.unique(np.concatenate([c, c / 2, (1 + c) / 2]), return_inverse=True)
    return nodes, uses.reshape(3, STAGES), butcher


def _step(samples: Array, h: float, t: float, X: Array) -> tuple[Array, float]:
    """Take two half steps. Return the new X, and its distance from a whole step beside what is allowed."""
    _, uses, butcher = _method()
    n, sizes = len(X), np.abs(samples).max(axis=0)
    d = balancing(sizes)
    stages = rescaled(samples, d)[uses] * np.array([h, h / 2, h / 2])[:, None, None, None]
    equations = np.eye(n * STAGES) - np.einsum("ij,kjab->kaibj", butcher, stages).reshape(3, n * STAGES, -1)
    try:
        solved = np.linalg.solve(equations, np.repeat(np.eye(n), STAGES, axis=0)[None])
    except np.linalg.LinAlgError:
        return X, np.inf
    reaches = np.linalg.matrix_power((sizes > 0) | np.eye(n, dtype=bool), n)  # elsewhere pivoting leaves noise
    whole, first, second = rescaled(solved[:, STAGES - 1 :: STAGES], 1 / d) * reaches
    halves = second @ first
    # No step is better than A is known: rounded itself, at a rounded time, and with noise for some of its zeros.
    rows = sizes.max(axis=1)
    noise = 4 * EPS * abs(h) * sizes + ROUNDING * np.minimum(abs(h) * np.minimum.outer(rows, rows), 1) * (sizes > 0)
    noise += np.minimum(4 * EPS * abs(t) * np.ptp(samples, axis=0), 100 * STEP_ERROR)
    new = halves @ X
    allowed = STEP_ERROR * np.abs(halves) @ np.abs(X) + noise @ np.abs(new) + STEP_ERROR * UNDERFLOW
    error = float((np.abs((whole - halves) @ X) / allowed).max())
    # A pole of A, as in 1/(1 - t), can leave every step in agreement. It shows in the integral of A.
    integrals = np.einsum("j,kjab->kab", butcher[-1], stages)
    unresolved = np.abs(integrals[0] - integrals[1] - integrals[2]) / (1 + np.abs(stages[0]).max(axis=0))
    error = max(error, unresolved.max() / RESOLVED)
    return new, error if error >= 0 else np.inf


def _jump(A: Sampler, nodes: Array, samples: Array) -> float | None:
    """Return the time at which A jumps, found by bisection, or None if its largest change is gradual."""
    units = np.abs(samples).max(axis=0) + UNDERFLOW
    changes = (np.abs(np.diff(samples, axis=0)) / units).max(axis=(1, 2))
    k = int(changes.argmax())
    (early, late), (before, after) = nodes[k : k + 2].tolist(), samples[k : k + 2]
    while (np.abs(after - before) / units).max() > changes[k] / 2:
        middle = 0.0 if early * late < 0 else (early + late) / 2
        if middle in (early, late):
            return late
        value = A(np.array([middle]))[0]
        if (np.abs(value - before) / units).max() > (np.abs(after - value) / units).max():
            late, after = middle, value
        else:
            early, before = middle, value
    return None
