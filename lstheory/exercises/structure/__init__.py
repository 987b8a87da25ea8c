"""The exercises of chapter 4."""

from .coordinates import companion_coordinates, pbh_witness, standard_coordinates
from .realizations import fewest_states, hidden_structure
from .reduction import lowest_order
from .steering import least_energy, moving_sensor, steering_in_steps
from .subspaces import controllable_not_reachable, reachable_basis, unobservable_basis

EXERCISES = [
    reachable_basis, least_energy, steering_in_steps, controllable_not_reachable, moving_sensor, unobservable_basis,
    standard_coordinates, pbh_witness, companion_coordinates, fewest_states, lowest_order, hidden_structure,
]  # fmt: skip
