"""The exercises of chapter 5."""

from .estimation import error_covariance, kalman_gain, observer_gain
from .optimal import finite_horizon_cost, lqg_design, regulator_gain
from .placement import reference_gain, servo_design, stabilizable_only, state_feedback, two_input_feedback

EXERCISES = [
    state_feedback, two_input_feedback, reference_gain, stabilizable_only, servo_design, observer_gain,
    error_covariance, finite_horizon_cost, regulator_gain, kalman_gain, lqg_design,
]  # fmt: skip
