"""The exercises of chapter 2."""

from .fitting import motor_fit
from .linearization import taylor_model, two_tanks
from .realizations import feedback_connection, hidden_realization
from .transforms import laplace_response, steady_response, z_response
from .transition import exponential_by_hand, forced_motion, held_samples, varying_transition

EXERCISES = [
    feedback_connection,
    laplace_response,
    z_response,
    steady_response,
    hidden_realization,
    taylor_model,
    motor_fit,
    varying_transition,
    forced_motion,
    exponential_by_hand,
    held_samples,
    two_tanks,
]
