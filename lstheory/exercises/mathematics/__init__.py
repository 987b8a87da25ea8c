"""The exercises of chapter 1."""

from .eigenvalues import eigenvector_basis, jordan_counterexample, power_remainder
from .equations import elimination, kernel_basis, line_fit
from .norms import signal_design, worst_input
from .singular import singular_matrix, singular_vectors

EXERCISES = [
    elimination,
    kernel_basis,
    line_fit,
    signal_design,
    worst_input,
    eigenvector_basis,
    jordan_counterexample,
    singular_vectors,
    power_remainder,
    singular_matrix,
]
