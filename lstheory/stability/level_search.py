"""The search for the state of least V = δxᵀPδx at which V fails to decrease."""

from functools import cache
from itertools import product

import numpy as np

from ..arrays import Array
from ..display import number
from ..errors import LinearSystemError
from .operating_point import OperatingPoint

SPACING = 1.2
RADII = 1e-6 * SPACING ** np.arange(153)
"""The sizes of the shells on which f is sampled, beside the equilibrium's scale: from 1e-6 to 1e6."""

RAYS = (180, 800)
"""How many directions are sampled in the plane, and with more states."""

TURN = 1e-5
"""The angle to which the limiting direction is found. The level's error is about its square."""

STALLED = 1e-9
"""A peak of V's rate this near to 0, beside the linearization's rate, touches 0."""

MOST_TURNS = 2000


class Shells:
    """The drift of the system along rays from the equilibrium, on ellipsoids of one `shape`.

    It does not depend on V, so it serves every P of about that shape. It is sampled outwards as far as is needed.
    """

    def __init__(self, point: OperatingPoint, shape: Array) -> None:
        self.point, self.shape, self.residual = point, shape, point.drift(point.x)
        rays = _directions(len(shape))[0] @ to_ellipsoid(shape)
        self.rays = rays / np.abs(rays / np.maximum(np.abs(point.x), 1.0)).max()
        self.offsets = self.drifts = np.empty((0, *rays.shape))

    def drift(self, offset: Array) -> Array:
        """Return the drift at x + offset, less what rounding leaves of it at x."""
        return self.point.drift(self.point.x + offset) - self.residual

    def extend(self) -> None:
        """Sample a few more shells."""
        offsets = RADII[len(self.offsets) :][:4, None, None] * self.rays
        drifts = [[self.drift(offset) for offset in shell] for shell in offsets]
        self.offsets, self.drifts = np.concatenate([self.offsets, offsets]), np.concatenate([self.drifts, drifts])


def to_ellipsoid(P: Array) -> Array:
    """Return the matrix that takes a row z of length 1 to a row δx with δxᵀPδx = 1."""
    return np.linalg.inv(np.linalg.cholesky(P))


def largest_level(shells: Shells, P: Array, Q: Array) -> tuple[float, Array | None]:
    """Return the level, and the δx that limits it. With no limit, return the largest level searched, and None."""
    with np.errstate(all="ignore"):
        return _Search(shells, P, Q).run()


@cache
def _directions(n: int) -> tuple[Array, Array]:
    """Return unit vectors all round, and the indices of the nearest few to each."""
    if n == 1:
        return np.array([[1.0], [-1.0]]), np.array([[0], [1]])
    if n == 2:
        angles = np.linspace(0, 2 * np.pi, RAYS[0], endpoint=False)
        rays = np.column_stack([np.cos(angles), np.sin(angles)])
    else:
        rays = np.vstack([np.eye(n), -np.eye(n), np.random.default_rng(0).standard_normal((RAYS[1], n))])
        rays /= np.linalg.norm(rays, axis=1, keepdims=True)
    return rays, np.argsort(-rays @ rays.T, axis=1)[:, 1 : 2 * n + 1]


class _Search:
    """It works in coordinates z in which V = |z|²."""

    def __init__(self, shells: Shells, P: Array, Q: Array) -> None:
        self.shells, self.P, self.Q, self.to_offset = shells, P, Q, to_ellipsoid(P)
        self.rays = shells.rays @ np.linalg.cholesky(P)
        self.lengths = np.linalg.norm(self.rays, axis=1)
        self.neighbours, self.starts = _directions(len(P))[1], 4 * len(P)

    def run(self) -> tuple[float, Array | None]:
        rates = self._sampled_rates()
        searched = RADII[len(rates) - 1] * self.lengths.min()
        found = [self._tightened(z) for z in self._crossings(rates)]
        found += self._narrow_failures(rates, min(map(_length, found), default=searched))
        if not found:
            return float(searched**2), None
        least = min(map(_length, found))
        # Of limits that tie, as in a symmetric system, the same one is named on every processor.
        tied = [z @ self.to_offset for z in found if _length(z) <= least * (1 + 1e-7)]
        return least**2, max(tied, key=lambda offset: offset @ np.exp(-np.arange(len(offset))))

    def _rates(self, offsets: Array, drifts: Array) -> Array:
        """Return V's rate, or its change in a step, over δxᵀQδx. That is -1 for the linearization."""
        middle = 2 * offsets + drifts if self.shells.point.sys.discrete else 2 * offsets
        ones = np.ones(len(self.P))  # a product with it is the quickest sum over a short last axis
        rates = (middle @ self.P * drifts) @ ones / ((offsets @ self.Q * offsets) @ ones)
        return np.fmin(rates, 1e3)  # where f has no value, V does not decrease

    def _rate(self, z: Array) -> float:
        offset = z.dot(self.to_offset)
        drift = self.shells.drift(offset)
        middle = 2 * offset + drift if self.shells.point.sys.discrete else 2 * offset
        rate = float(middle.dot(self.P).dot(drift) / offset.dot(self.Q).dot(offset))
        return max(rate, -1e3) if rate < 1e3 else 1e3

    def _sampled_rates(self) -> Array:
        """Return the rates by shell and ray, out to a shell that encloses the level of a failure."""
        shells = self.shells
        rates = self._rates(shells.offsets, shells.drifts)
        while len(rates) < len(RADII):
            sizes = np.outer(RADII[: len(rates)], self.lengths)
            if len(rates) and SPACING * sizes[rates >= 0].min(initial=np.inf) <= sizes[-1].min():
                break
            shells.extend()
            rates = np.vstack([rates, self._rates(shells.offsets[len(rates) :], shells.drifts[len(rates) :])])
        if (rates[0] >= 0).any():
            raise LinearSystemError(
                f"V fails to decrease within {number(RADII[0])} of the equilibrium, which is nearer than the search "
                "resolves. Measure the states in smaller units, or choose another Q."
            )
        return rates

    def _crossings(self, rates: Array) -> list[Array]:
        """Return the first failure on each of the few rays that fail sooner than their neighbours."""
        first, each = (rates >= 0).argmax(axis=0), np.arange(len(self.rays))
        before, after = rates[first - 1, each], rates[first, each]
        sizes = np.where(first > 0, RADII[first] * self.lengths * SPACING ** (after / (before - after)), np.inf)
        best = (first > 0) & (sizes <= sizes[self.neighbours].min(axis=1)) & (sizes <= SPACING**2 * sizes.min())
        return [RADII[first[i]] * self.rays[i] for i in sorted(each[best], key=sizes.__getitem__)[: self.starts]]

    def _narrow_failures(self, rates: Array, limit: float) -> list[Array]:
        """Climb the peaks of the rate that come near to 0, since a failure may lie between two shells."""
        from scipy.optimize import minimize

        middle = rates[1:-1]
        peaks = (middle > np.maximum(rates[:-2], rates[2:])) & (middle > -0.25) & (middle < 0)
        places = [
            RADII[k + 1] * self.rays[i]
            for k, i in np.argwhere(peaks & (np.outer(RADII[: len(middle)], self.lengths) < limit))
            if middle[k, i] >= rates[k : k + 3, self.neighbours[i]].max() - STALLED
        ]
        found = []
        for z in sorted(places, key=_length)[: self.starts]:
            size, simplex = _length(z), z / _length(z) + 0.05 * np.eye(len(z) + 1, len(z), -1)
            options = {"initial_simplex": simplex, "xatol": 1e-9, "fatol": STALLED}
            bounds = [(entry - 0.5, entry + 0.5) for entry in simplex[0]]
            top = minimize(
                lambda w, size: -self._rate(size * w),
                simplex[0],
                (size,),
                "Nelder-Mead",
                bounds=bounds,
                options=options,
            )
            if top.fun <= STALLED:
                found.append(self._tightened(size * top.x) if top.fun < 0 else size * top.x)
        return found

    def _tightened(self, z: Array) -> Array:
        """Slide a failure inwards: turn it while that finds another, and draw that back to where failure begins."""
        z, turn = self._drawn_back(z), 0.1 if len(z) > 2 else 0.02
        for _ in range(MOST_TURNS):
            if turn < TURN:
                break
            size = _length(z)
            trials = (z + sign * turn * size * across for across, sign in product(_tangents(z / size), (1, -1)))
            inside = (trial * (size * (1 - 1e-11) / _length(trial)) for trial in trials)
            worst, trial = max(((self._rate(w), w) for w in inside), key=lambda pair: pair[0], default=(-1, z))
            if worst >= 0:
                z = self._drawn_back(trial)
            else:
                turn /= 3
        return z

    def _drawn_back(self, z: Array) -> Array:
        from scipy.optimize import brentq

        rate = cache(lambda share: self._rate(share * z))
        outer, inner = 1.0, 0.99
        if rate(outer) < 0:  # it failed by a rounding error
            return z
        while rate(inner) >= 0 and inner > RADII[0]:
            outer, inner = inner, inner / SPACING
        return z * (brentq(rate, inner, outer, xtol=1e-12, disp=False) if rate(inner) < 0 else inner)


def _length(z: Array) -> float:
    return float(z.dot(z)) ** 0.5


def _tangents(unit: Array) -> Array:
    """Return orthonormal rows at right angles to a unit vector, from a Householder reflection."""
    mirror = unit.copy()
    mirror[0] += 1.0 if unit[0] >= 0 else -1.0
    return np.eye(len(unit))[1:] - mirror[1:, None] * (mirror / abs(mirror[0]))
