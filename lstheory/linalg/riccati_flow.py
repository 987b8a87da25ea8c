"""The Riccati differential and difference equations, stepped exactly and without stiffness.

Over any interval the cost to go changes by X ↦ H + ΦᵀX(I + GX)⁻¹Φ, and two such maps compose into a
third: B. D. O. Anderson, Int. J. Control 28 (1978). So a long step costs a few doublings of a short one.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import expm

from ..arrays import Array, symmetric_part
from ..tolerances import EPS, GROWTH, RESIDUAL
from .riccati_equation import Riccati, hamiltonian
from .scaling import short_step
from .spectrum import balanced_size

STIFF = 1e3
"""The ratio of an interval to the fastest time constant, past which rounding errors need watching."""

TAYLOR_TERMS = 20


class LostInRounding(np.linalg.LinAlgError):
    """X is so much larger in one direction than in another that its rounding errors would decide the gain."""


@dataclass(frozen=True)
class RiccatiStep:
    """The map from the cost to go at the end of an interval to that at its start."""

    Phi: Array
    G: Array
    H: Array

    def transition(self, X: Array) -> Array:
        """Return the optimal loop's transition matrix, if X is the cost to go at the end. X may be a stack."""
        damping, terms = np.eye(len(self.G)) + self.G @ X, np.abs(self.G) @ np.abs(X)
        if EPS * terms.max(initial=0.0) > RESIDUAL:
            _require_digits(np.abs(np.linalg.inv(damping)) @ terms)
        return np.linalg.solve(damping, self.Phi)

    def __call__(self, X: Array) -> Array:
        return symmetric_part(self.H + self.Phi.T @ X @ self.transition(X))

    def doubled(self) -> "RiccatiStep":
        """Return the map over twice the interval."""
        half = self.transition(self.H)
        reach = np.linalg.solve(np.eye(len(self.G)) + self.G @ self.H, self.G)
        return RiccatiStep(
            self.Phi @ half,
            symmetric_part(self.G + self.Phi @ reach @ self.Phi.T),
            symmetric_part(self.H + self.Phi.T @ self.H @ half),
        )

    @property
    def can_double(self) -> bool:
        """An unstable mode that the cost ignores makes Φ and G grow, and I + GX lose its digits."""
        return balanced_size(self.Phi) <= np.sqrt(GROWTH)


def _require_digits(magnification: Array) -> None:
    """Judge a matrix that magnifies rounding errors by its trace, which the units of the states do not change."""
    growth = np.trace(magnification, axis1=-2, axis2=-1)
    if (np.isfinite(growth) & (EPS * growth > RESIDUAL)).any():
        raise LostInRounding


def continuous_step(A: Array, G: Array, Q: Array, duration: float) -> tuple[RiccatiStep, int]:
    """Return a step of -dX/dt = AᵀX + XA - XGX + Q, and how many of them make up `duration`."""
    n = len(A)
    H, d = hamiltonian(A, G, Q)
    short, halvings = short_step(H, duration)
    is_stiff = 2**halvings > STIFF
    flow = _exponential_less_identity(-H * short) if is_stiff else expm(-H * short)
    Phi = np.linalg.inv(flow[:n, :n] + is_stiff * np.eye(n))
    step = RiccatiStep(
        Phi * (d[:, None] / d),
        symmetric_part(Phi @ flow[:n, n:]) * np.outer(d, d),
        symmetric_part(flow[n:, :n] @ Phi) / np.outer(d, d),
    )
    if is_stiff:
        step, halvings = _doubled_past_slow_modes(step, -Phi @ flow[:n, :n] * (d[:, None] / d), halvings)
    while halvings and step.can_double:
        step, halvings = step.doubled(), halvings - 1
    return step, 2**halvings


def _exponential_less_identity(M: Array) -> Array:
    """Sum the series of e^M - I, for ‖M‖ ≤ 1."""
    total = np.zeros_like(M)
    for k in range(TAYLOR_TERMS, 0, -1):
        total = (M + M @ total) / k
    return total


def _doubled_past_slow_modes(step: RiccatiStep, E: Array, halvings: int) -> tuple[RiccatiStep, int]:
    """Carry E = Φ - I while a state has barely moved: over a short step, Φ itself rounds a slow mode away."""
    identity = np.eye(len(E))
    while halvings and step.can_double and np.abs(E.diagonal()).min() < 0.5:
        pull = step.G @ step.H
        half = np.linalg.solve(identity + pull, E - pull)
        E = E + half + E @ half
        step, halvings = replace(step.doubled(), Phi=identity + E), halvings - 1
    return step, halvings


def sweep_back(step: RiccatiStep, terminal: Array, steps: int) -> Array:
    """Return X at the `steps` + 1 instants, in forward time, that end at `terminal`."""
    X = np.empty((steps + 1, *terminal.shape))
    X[0], known, stride = terminal, 1, 1
    while known <= steps:
        count = min(stride, steps + 1 - known)
        X[known : known + count] = step(X[known - stride : known - stride + count])
        known += count
        if known == 2 * stride and known <= steps and step.can_double:
            step, stride = step.doubled(), known
    return X[::-1]


def recurse_back(equation: Riccati, terminal: Array, steps: int) -> Array:
    """Return what `sweep_back` does, in discrete time. Slower, but it does not invert R, so control may be cheap."""
    A, B, Q, R, S = equation.A, equation.B, equation.Q, equation.R, equation.S
    X = np.empty((steps + 1, *terminal.shape))
    X[steps] = terminal
    for k in reversed(range(steps)):
        F = equation.gain(X[k + 1])
        loop = A + B @ F
        X[k] = symmetric_part(Q + 2 * S @ F + F.T @ R @ F + loop.T @ X[k + 1] @ loop)
    _require_digits(np.abs(np.linalg.inv(R + B.T @ X[1:] @ B)) @ np.abs(B.T) @ np.abs(X[1:]) @ np.abs(B))
    return X
