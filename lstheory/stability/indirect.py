"""Lyapunov's indirect method: what the linearization says about an equilibrium, and when it says nothing."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ..arrays import Array, MatrixLike
from ..display import Result, Row, modes, the_modes_at
from ..linalg.derivative import SLOPE_ERROR, jacobian
from ..linalg.spectrum import boundary_name, eigenvalues, in_order, margins
from ..linalg.state_units import loop_groups
from ..models.linearization import Equilibrium
from ..models.nonlinear import NonlinearSystem
from ..models.state_space import StateSpace
from .operating_point import OperatingPoint, operating_point

FLAT = 1e-3 / 1.9 ** np.arange(34)
"""The distances, beside a state's scale, over which rounding may leave f unchanged."""

ON_THE_WAY = (0, 0.37, 0.79)
"""Shares of the way from the boundary to a mode. They are uneven, so that other modes do not sit at them all."""


@dataclass(frozen=True, eq=False, repr=False)
class IndirectVerdict(Result):
    """The `verdict` on an equilibrium, with its `reason`, the `linearization` there and its `poles`.

    A pole that cannot be told from the stability boundary is given on it.
    """

    verdict: Literal["asymptotically stable", "unstable", "inconclusive"]
    reason: str
    linearization: StateSpace
    poles: Array

    def _heading(self) -> str:
        return f"Indirect method: {self.verdict}. {self.reason}"

    def _rows(self) -> list[Row]:
        return [Row("A", self.linearization.A), Row("poles", modes(self.poles))]


def indirect_method(sys: NonlinearSystem, x: MatrixLike | Equilibrium, u: MatrixLike | None = None) -> IndirectVerdict:
    """Judge an equilibrium by the eigenvalues of A = ∂f/∂x there. x and u are as for `linearize`.

    It is asymptotically stable if every mode decays, and unstable if one grows. Otherwise the method is inconclusive.
    A mode counts as on the boundary if the error of the numerical Jacobian could put it there: 1e-8 of each entry,
    and more where the equilibrium itself is hard to locate.

    >>> indirect_method(NonlinearSystem(lambda x, u: -x**3, 1), 0).verdict
    'inconclusive'
    """
    return judge(operating_point(sys, x, u))


def judge(point: OperatingPoint) -> IndirectVerdict:
    """Apply the indirect method at a checked equilibrium."""
    A, discrete = point.linearization.A, point.sys.discrete
    error, boundary = _jacobian_error(point), boundary_name(discrete)
    # Each part of a cascade is taken alone, or rounding would scatter the modes that the parts share.
    parts = [np.ix_(group, group) for group in loop_groups(np.abs(A) + error)]
    found = [(part, mode) for part in parts for mode in eigenvalues(A[part])]
    poles = np.array([mode for _, mode in found])
    nearest = np.exp(1j * np.angle(poles)) if discrete else 1j * poles.imag
    unsure = np.array([_could_move(A[at], error[at], mode, z) for (at, mode), z in zip(found, nearest, strict=True)])
    growing = in_order(poles[~unsure & (margins(poles, discrete) < 0)])
    settled = in_order(np.where(unsure, nearest, poles))
    if growing.size:
        side = "outside" if discrete else "to the right of"
        reason = f"In the linearization {the_modes_at(growing)} {side} {boundary}."
        return IndirectVerdict("unstable", reason, point.linearization, settled)
    if unsure.any():
        reason = (
            f"In the linearization no mode clearly grows, but {the_modes_at(in_order(nearest[unsure]))} on {boundary}, "
            "to within the accuracy of the Jacobian. The nonlinear terms decide: try a Lyapunov function."
        )
        return IndirectVerdict("inconclusive", reason, point.linearization, settled)
    side = "inside" if discrete else "to the left of"
    reason = f"Every mode of the linearization is {side} {boundary}, so motions that start near enough converge."
    return IndirectVerdict("asymptotically stable", reason, point.linearization, settled)


def _jacobian_error(point: OperatingPoint) -> Array:
    """Estimate each entry's error. Beside a double root of f, the slope's very sign depends on which side x is."""
    A = point.linearization.A
    with np.errstate(all="ignore"):
        changes = [np.abs(jacobian(point.f, rival)[0] - A) for rival in _rivals(point)]
    return SLOPE_ERROR * np.abs(A) + 4 * np.fmax.reduce([np.zeros_like(A), *changes])


def _rivals(point: OperatingPoint) -> Iterator[Array]:
    """Yield states with as good a claim as x to be the equilibrium: Newton's next, and those that f rounds alike."""
    x, drift = point.x, point.drift(point.x)
    if drift.any():
        yield x - np.linalg.lstsq(point.linearization.A - point.sys.discrete * np.eye(len(x)), drift, rcond=None)[0]
    scales = np.diag(np.maximum(np.abs(x), 1.0))
    for direction in (*scales, *-scales):
        yield from [near for near in x + np.outer(FLAT, direction) if (point.drift(near) == drift).all()][:1]


def _could_move(A: Array, error: Array, mode: complex, target: complex) -> bool:
    """Tell whether errors of these sizes in the entries of A might move a mode to the target.

    None makes z an eigenvalue if |(zI - A)⁻¹|·error has a spectral radius below 1. That holds in any units, and
    for defective modes.
    """
    for share in ON_THE_WAY:
        try:
            with np.errstate(all="ignore"):
                resolvent = np.linalg.inv((target + share * (mode - target)) * np.eye(len(A)) - A)
                if np.abs(np.linalg.eigvals(np.abs(resolvent) @ error)).max() < 1:
                    return False
        except np.linalg.LinAlgError:  # it is an eigenvalue already
            continue
    return True
