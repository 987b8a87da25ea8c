"""Reading the argument of a question that needs only A: a system, or the bare matrix."""

from dataclasses import replace

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_square
from ..errors import LinearSystemError
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace


def is_bare_matrix(sys: SystemLike | MatrixLike) -> bool:
    """Tell a matrix from a system. A tuple is always a system."""
    return isinstance(sys, list | np.ndarray) or np.isscalar(sys) or hasattr(sys, "toarray")


def as_dynamics(sys: SystemLike | MatrixLike, discrete: bool) -> StateSpace:
    """Return the system, or one with no inputs and outputs for a bare A.

    A model knows its own time. `discrete` gives a step of 1 to a matrix or a tuple, which do not.
    """
    if is_bare_matrix(sys):
        A: Array = as_square(sys, "A")
        return StateSpace(A, np.zeros((len(A), 0)), np.zeros((0, len(A))), dt=1 if discrete else None)
    G = as_system(sys)
    if not discrete or G.discrete:
        return G
    if isinstance(sys, tuple):
        return replace(G, dt=1)
    raise LinearSystemError(
        "discrete=True was given with a model in continuous time. Give the model a sample time dt, or pass its A."
    )
