"""The exercises of chapter 3."""

from .certificates import candidate_rate, constant_certificate, lyapunov_matrix
from .criteria import jury_gain_range, routh_counts, routh_design, routh_gain_range
from .gains import resonance_peak, upright_pendulum
from .verdicts import boundary_counterexample, indirect_verdict, uniform_verdict

EXERCISES = [
    candidate_rate, boundary_counterexample, lyapunov_matrix, routh_counts, routh_gain_range, routh_design,
    indirect_verdict, jury_gain_range, uniform_verdict, constant_certificate, resonance_peak, upright_pendulum,
]  # fmt: skip
