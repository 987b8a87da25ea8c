"""The engine of the course: `import lstheory as ls`.

Importing it loads NumPy and SciPy only. `ls.exact`, `ls.exercises` and `ls.plot` load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import measurements, plants
from .errors import LinearSystemError
from .feedback.finite_horizon import FiniteHorizonRegulator
from .feedback.gaussian import LQGController, lqg
from .feedback.kalman import KalmanFilter, kalman_filter
from .feedback.observers import Estimation, Observer, observer
from .feedback.placement import place
from .feedback.regulator import Regulator, lqr
from .feedback.state_feedback import StateFeedback
from .identification.dmd import DelayModel, delay_dmd
from .identification.frequency_fit import FrequencyFit, fit_error, fit_frequency_response
from .linalg.components import PrincipalComponents, principal_components
from .linalg.equations import LinearSolution, solve_linear
from .linalg.exponential import ExponentialSeries, exponential_series, matrix_exponential
from .linalg.jordan import Eigenstructure, eigenstructure
from .linalg.lyapunov import solve_lyapunov
from .linalg.norms import InducedNorm, induced_norm, vector_norm
from .linalg.remainder import MatrixRemainder, matrix_remainder
from .linalg.riccati import solve_riccati
from .linalg.subspaces import FourSubspaces, four_subspaces
from .loading.measured_frequency import load_frequency_data
from .loading.measured_time import TimeSeries, load_time_series
from .loading.model_files import load_system
from .loading.typed import parse_matrix
from .models.conversion import realize, transfer_function
from .models.coordinates import change_coordinates
from .models.export import to_control, to_scipy
from .models.interconnection import cascade, feedback_loop, parallel
from .models.linearization import Equilibrium, equilibrium, linearize
from .models.mechanical import FeedbackLinearization, MechanicalSystem, feedback_linearize
from .models.nonlinear import NonlinearSystem
from .models.properties import dc_gain, poles, zeros
from .models.reading import as_system
from .models.state_space import StateSpace
from .models.time_varying import TimeVaryingSystem
from .models.transfer import TransferFunction
from .models.transfer_matrix import TransferMatrix
from .reduction.balanced import (
    BalancedRealization,
    balanced_realization,
    balanced_truncation,
    hankel_singular_values,
)
from .reduction.modal import modal_truncation
from .reduction.reduced_model import ReducedModel
from .response.frequency import FrequencyResponse, frequency_response
from .response.l1_norm import L1Norm, l1_norm
from .response.metrics import StepMetrics, step_metrics
from .response.noise import simulate_noise
from .response.norms import H2Norm, HinfNorm, h2_norm, hinf_norm
from .response.sampling import discretize
from .response.signal_norms import SignalNorms, signal_norms
from .response.sinusoid import DirectionalGain, SteadySinusoid, directional_gain, steady_sinusoid
from .response.time import ImpulseResponse, TimeResponse, impulse_response, simulate, step_response
from .response.transition import fundamental_matrix, transition_matrix
from .stability.attraction import RegionOfAttraction, region_of_attraction
from .stability.bisection import HinfBisection, hinf_bisection
from .stability.bounded_real import BoundedReal, bounded_real
from .stability.certificate import LyapunovCertificate, lyapunov_certificate
from .stability.growth import TransitionGrowth, transition_growth
from .stability.indirect import IndirectVerdict, indirect_method
from .stability.lmi import LMIFeedback, lmi_stabilize
from .stability.manifold import stable_manifold
from .stability.varying_lyapunov import LyapunovFlow, lyapunov_flow
from .stability.verdict import StabilityVerdict, classify_stability
from .structure.companion import CompanionForm, companion_form
from .structure.controllability import (
    Controllability,
    Observability,
    controllability,
    minimal_realization,
    observability,
)
from .structure.decomposition import KalmanDecomposition, StandardForm, kalman_decomposition, standard_form
from .structure.gramians import Gramian, gramian
from .structure.krylov import controllability_matrix, observability_matrix
from .structure.pbh import PBHTest, pbh_test
from .structure.reconstruction import FinalState, InitialState, final_state, initial_state
from .structure.steering import Steering, steer
from .structure.zonotope import Zonotope, reachable_zonotope

if TYPE_CHECKING:
    from . import exact as exact
    from . import exercises as exercises
    from . import plot as plot

__version__ = "0.1.0"

__all__ = [
    "BalancedRealization", "BoundedReal", "CompanionForm", "Controllability", "DelayModel", "DirectionalGain",
    "Eigenstructure", "Equilibrium", "Estimation", "ExponentialSeries", "FeedbackLinearization", "FinalState",
    "FiniteHorizonRegulator", "FourSubspaces", "FrequencyFit", "FrequencyResponse", "Gramian", "H2Norm",
    "HinfBisection", "HinfNorm", "ImpulseResponse", "IndirectVerdict", "InducedNorm", "InitialState",
    "KalmanDecomposition", "KalmanFilter", "L1Norm", "LMIFeedback", "LQGController", "LinearSolution",
    "LinearSystemError", "LyapunovCertificate", "LyapunovFlow", "MatrixRemainder", "MechanicalSystem",
    "NonlinearSystem", "Observability", "Observer", "PBHTest", "PrincipalComponents", "ReducedModel",
    "RegionOfAttraction", "Regulator", "SignalNorms", "StabilityVerdict", "StandardForm", "StateFeedback",
    "StateSpace", "SteadySinusoid", "Steering", "StepMetrics", "TimeResponse", "TimeSeries", "TimeVaryingSystem",
    "TransferFunction", "TransferMatrix", "TransitionGrowth", "Zonotope", "as_system", "balanced_realization",
    "balanced_truncation", "bounded_real", "cascade", "change_coordinates", "classify_stability", "companion_form",
    "controllability", "controllability_matrix", "dc_gain", "delay_dmd", "directional_gain", "discretize",
    "eigenstructure", "equilibrium", "exponential_series", "feedback_linearize", "feedback_loop", "final_state",
    "fit_error", "fit_frequency_response", "four_subspaces", "frequency_response", "fundamental_matrix", "gramian",
    "h2_norm", "hankel_singular_values", "hinf_bisection", "hinf_norm", "impulse_response", "indirect_method",
    "induced_norm", "initial_state", "kalman_decomposition", "kalman_filter", "l1_norm", "linearize", "lmi_stabilize",
    "load_frequency_data", "load_system", "load_time_series", "lqg", "lqr", "lyapunov_certificate", "lyapunov_flow",
    "matrix_exponential", "matrix_remainder", "measurements", "minimal_realization", "modal_truncation",
    "observability", "observability_matrix", "observer", "parallel", "parse_matrix", "pbh_test", "place", "plants",
    "poles", "principal_components", "reachable_zonotope", "realize", "region_of_attraction", "signal_norms",
    "simulate", "simulate_noise", "solve_linear", "solve_lyapunov", "solve_riccati", "stable_manifold",
    "standard_form", "steady_sinusoid", "steer", "step_metrics", "step_response", "to_control", "to_scipy",
    "transfer_function", "transition_growth", "transition_matrix", "vector_norm", "zeros",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name in ("exact", "exercises", "plot"):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
