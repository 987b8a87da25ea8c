"""The methods that a student works on paper, in rationals and symbols, with every step shown."""

from .companion import companion_form
from .decomposition import kalman_decomposition, standard_form
from .equations import matrix_inverse, row_reduce, solve_linear
from .exponential import matrix_exponential, matrix_power
from .functions import cayley_hamilton, matrix_function
from .gramians import gramian
from .inversion import inverse_laplace, inverse_z_transform
from .jordan import diagonalize, eigenvectors, jordan_form
from .jury_criterion import jury
from .krylov import controllability, observability
from .linearization import linearize
from .lyapunov import lyapunov_derivative, solve_lyapunov
from .minimal import common_factor, minimal_realization
from .nonlinear import equilibria
from .pbh import pbh_test
from .placement import WorkedGain, ackermann, place_by_companion_form
from .quadratic_forms import definiteness
from .rational import partial_fractions
from .realization import realize
from .relaxed import least_squares, minimum_norm
from .routh_criterion import routh
from .singular import singular_value_decomposition
from .steering import initial_state, steer
from .steps import Equation, Step, Worked
from .subspaces import four_subspaces, gram_schmidt
from .systems import discretize, response, transfer_function
from .transforms import laplace, z_transform
from .transition import transition_matrix, variation_of_constants
from .variables import k, k0, s, t, t0, unit_step, z

__all__ = [
    "Equation", "Step", "Worked", "WorkedGain", "ackermann", "cayley_hamilton", "common_factor", "companion_form",
    "controllability", "definiteness", "diagonalize", "discretize", "eigenvectors", "equilibria", "four_subspaces",
    "gram_schmidt", "gramian", "initial_state", "inverse_laplace", "inverse_z_transform", "jordan_form", "jury", "k",
    "k0", "kalman_decomposition", "laplace", "least_squares", "linearize", "lyapunov_derivative",
    "matrix_exponential", "matrix_function", "matrix_inverse", "matrix_power", "minimal_realization", "minimum_norm",
    "observability", "partial_fractions", "pbh_test", "place_by_companion_form", "realize", "response", "routh",
    "row_reduce", "s", "singular_value_decomposition", "solve_linear", "solve_lyapunov", "standard_form", "steer",
    "t", "t0", "transfer_function", "transition_matrix", "unit_step", "variation_of_constants", "z", "z_transform",
]  # fmt: skip
