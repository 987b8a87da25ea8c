"""The discrete model of a continuous system whose input is held between samples."""

import numpy as np

from ..checks import as_positive
from ..display import number
from ..errors import LinearSystemError
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from .stepping import step_matrices


def discretize(sys: SystemLike, dt: float) -> StateSpace:
    """Sample with a zero-order hold: A becomes e^(A dt), and B becomes ∫e^(Aτ)B dτ over one step.

    It is exact at the samples. A may be singular, as the integral is not taken as A⁻¹(e^(A dt) - I)B.

    >>> discretize(([[0, 1], [0, 0]], [0, 1]), 3).B.round(12)
    array([[4.5],
           [3. ]])
    """
    G, step = as_system(sys), as_positive(dt, "The sample time dt")
    if G.dt is not None:
        raise LinearSystemError(f"The system is already discrete, with dt = {number(G.dt)}. Pass a continuous one.")
    with np.errstate(over="ignore", invalid="ignore"):
        A, B, _ = step_matrices(G.A, G.B, step)
    if not (np.isfinite(A).all() and np.isfinite(B).all()):
        raise LinearSystemError(f"The state outgrows floating point within dt = {number(step)}. Take a shorter step.")
    return StateSpace(A, B, G.C, G.D, step)
