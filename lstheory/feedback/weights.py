"""The quadratic cost that a regulator minimizes."""

import numpy as np

from ..arrays import MatrixLike, size_of
from ..checks import as_definite, as_semidefinite, is_semidefinite
from ..display import number
from ..errors import LinearSystemError
from ..linalg.riccati import as_cross_term
from ..linalg.riccati_equation import Riccati
from ..models.state_space import StateSpace


def regulator_equation(G: StateSpace, Q: MatrixLike, R: MatrixLike, S: MatrixLike | None) -> Riccati:
    """Check the weights of xᵀQx + 2xᵀSu + uᵀRu, and return their Riccati equation."""
    Q = as_semidefinite(Q, "Q", G.n_states, "state")
    R = as_definite(R, "R", G.n_inputs, "input", "some control would cost nothing, so none is best")
    equation = Riccati(G.A, G.B, Q, R, as_cross_term(S, G.B), G.discrete)
    if S is not None:
        remainder = equation.without_cross_term()[2]
        if not is_semidefinite(remainder, size_of(Q)):
            raise LinearSystemError(
                "The cross weight S makes the cost indefinite: Q - SR⁻¹Sᵀ has the eigenvalue "
                f"{number(np.linalg.eigvalsh(remainder)[0])}. Use a smaller S, or larger Q and R."
            )
    return equation
