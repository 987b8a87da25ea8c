"""Mechanical systems, and the feedback that makes them linear."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_definite, as_matrix, as_numbers, as_state, as_whole_number
from ..display import Result, Row, counted
from ..errors import LinearSystemError
from ..limits import MOST_STATES
from .functions import Function, as_function, written
from .nonlinear import NonlinearSystem, as_vector
from .state_space import StateSpace


@dataclass(frozen=True, eq=False, repr=False, init=False)
class MechanicalSystem(NonlinearSystem):
    """The model M(q)q'' + B(q, q')q' + G(q) = F. The state is [q; q'], the input F, and the output q.

    `mass` is M(q), `friction` is B(q, q') with any Coriolis terms, and `gravity` is G(q). Each is a constant or
    a function of flat arrays. `n_coordinates` is the length of q: by default that of a constant M, or else 1.

    >>> MechanicalSystem(2, 0, lambda q: 8 * q**3).f(np.array([1.0, 5.0]), np.zeros(1))
    array([ 5., -4.])
    """

    n_coordinates: int
    _terms: Function

    def __init__(self, mass: Any, friction: Any, gravity: Any, n_coordinates: int | None = None) -> None:
        if n_coordinates is None:
            n_coordinates = 1 if callable(mass) else len(as_matrix(mass, "mass"))
        n = as_whole_number(n_coordinates, "n_coordinates", 1, MOST_STATES // 2)
        terms = _equation_terms(mass, friction, gravity, n)

        def f(x: Array, force: Array) -> Array:
            M, load = terms(x)
            if n == 1:
                return np.array((x[1], (force[0] - load) / M))
            return np.concatenate([x[n:], np.linalg.solve(M, force - load)])

        super().__init__(f, 2 * n, n, lambda x, _: x[:n])
        object.__setattr__(self, "n_coordinates", n)
        object.__setattr__(self, "_terms", terms)

    def _heading(self) -> str:
        return f"Mechanical system with {counted(self.n_coordinates, 'coordinate')}: the state is q and its rate"


def _equation_terms(mass: Any, friction: Any, gravity: Any, n: int) -> Function:
    """Return the function from x to M and the load Bq' + G. With one coordinate they are floats, for speed."""
    why = f"as n_coordinates is {n}"

    def read_mass(value: Any, name: str) -> Array:
        return as_definite(as_matrix(value, name, n, n, why), name, n, "coordinate", "every motion has kinetic energy")

    def read_friction(value: Any, name: str) -> Array:
        return as_matrix(np.zeros((n, n)) if np.isscalar(value) and value == 0 else value, name, n, n, why)

    def read_gravity(value: Any, name: str) -> Array:
        return as_vector(np.zeros(n) if np.isscalar(value) and value == 0 else value, name, n, "coordinate")

    def term(given: Any, name: str, read: Function, lowest: float, *arguments: str) -> Function:
        if not callable(given):
            constant = read(given, name) if n > 1 else read(given, name).item()
            return lambda *_: constant
        as_function(given, name, *arguments)

        def checked(*point: Array) -> Any:
            value = given(*point)
            if n == 1 and isinstance(value, float) and value > lowest:
                return value
            try:
                return read(value, name) if n > 1 else read(value, name).item()
            except LinearSystemError as refusal:
                raise LinearSystemError(f"At q = {written(point[0])}, {refusal}") from None

        return checked

    M = term(mass, "mass", read_mass, 0, "q")
    B = term(friction, "friction", read_friction, -np.inf, "q", "rate")
    G = term(gravity, "gravity", read_gravity, -np.inf, "q")

    if n == 1 and not (callable(mass) or callable(friction)):  # the usual case, which an integrator calls most
        inertia, damping = M(), B()
        return lambda x: (inertia, damping * x[1] + G(x[:1]))

    def terms(x: Array) -> tuple[Any, Any]:
        q, rate = x[:n], x[n:]
        return M(q), (B(q, rate) * x[1] if n == 1 else B(q, rate) @ rate) + G(q)

    return terms


@dataclass(frozen=True, eq=False, repr=False)
class FeedbackLinearization(Result):
    """The law F = B(q, q')q' + G(q) + M(q)v for a `plant`, which makes q'' = v.

    `system` is the plant itself under that law, with the input v. `linear` is the double integrators that it equals.
    """

    plant: MechanicalSystem
    system: NonlinearSystem
    linear: StateSpace

    def torque(self, x: MatrixLike, v: MatrixLike) -> Array:
        """Return F for the state x = [q; q'] and the new input v, or for a row of each at every instant."""
        n = self.plant.n_coordinates
        if as_numbers(x, "x").shape[1:] in ((), (1,)):
            return self.torque(as_state(x, "x", 2 * n)[None], as_vector(v, "v", n, "coordinate")[None])[0]
        states = as_matrix(x, "x", None, 2 * n, "one for each state")
        inputs = as_matrix(v, "v", len(states), n, "a row for each row of x")
        return np.reshape([_force(self.plant, *pair) for pair in zip(states, inputs, strict=True)], inputs.shape)

    def _heading(self) -> str:
        return "Feedback linearization: from the new input v, the system is exactly this linear one"

    def _rows(self) -> list[Row]:
        return [Row("A", self.linear.A), Row("B", self.linear.B), Row("C", self.linear.C)]


def feedback_linearize(sys: MechanicalSystem) -> FeedbackLinearization:
    """Cancel friction and gravity with F = B(q, q')q' + G(q) + M(q)v, so that q'' = v at every state.

    >>> feedback_linearize(MechanicalSystem(2, 0, lambda q: 8 * q**3)).torque([1, 0], v=3)
    array([14.])
    """
    if not isinstance(sys, MechanicalSystem):
        raise LinearSystemError(
            f"Feedback linearization needs the terms of M(q)q'' + B(q, q')q' + G(q) = F, which a {type(sys).__name__} "
            "does not give. Build a MechanicalSystem(mass, friction, gravity)."
        )
    n = sys.n_coordinates
    system = NonlinearSystem(lambda x, v: sys.f(x, _force(sys, x, v)), 2 * n, n, sys.h)
    return FeedbackLinearization(sys, system, StateSpace(np.eye(2 * n, k=n), np.eye(2 * n, n, -n), np.eye(n, 2 * n)))


def _force(sys: MechanicalSystem, x: Array, v: Array) -> Any:
    M, load = sys._terms(x)
    return (load + M * v[0],) if sys.n_coordinates == 1 else load + M @ v
