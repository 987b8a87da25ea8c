"""The methods that a student works on paper, in rationals and symbols, with every step shown."""

from .equations import matrix_inverse, row_reduce, solve_linear
from .exponential import matrix_exponential, matrix_power
from .functions import cayley_hamilton, matrix_function
from .inversion import inverse_laplace, inverse_z_transform
from .jordan import diagonalize, eigenvectors, jordan_form
from .linearization import linearize
from .nonlinear import equilibria
from .placement import WorkedGain, ackermann, place_by_companion_form
from .rational import partial_fractions
from .realization import realize
from .relaxed import least_squares, minimum_norm
from .singular import singular_value_decomposition
from .steps import Equation, Step, Worked
from .subspaces import four_subspaces, gram_schmidt
from .systems import discretize, response, transfer_function
from .transforms import laplace, z_transform
from .transition import transition_matrix, variation_of_constants
from .variables import k, k0, s, t, t0, unit_step, z

__all__ = [
    "Equation", "Step", "Worked", "WorkedGain", "ackermann", "cayley_hamilton", "diagonalize", "discretize",
    "eigenvectors", "equilibria", "four_subspaces", "gram_schmidt", "inverse_laplace", "inverse_z_transform",
    "jordan_form", "k", "k0", "laplace", "least_squares", "linearize", "matrix_exponential", "matrix_function",
    "matrix_inverse", "matrix_power", "minimum_norm", "partial_fractions", "place_by_companion_form", "realize",
    "response", "row_reduce", "s", "singular_value_decomposition", "solve_linear", "t", "t0", "transfer_function",
    "transition_matrix", "unit_step", "variation_of_constants", "z", "z_transform",
]  # fmt: skip
