"""The engine of the course: `import lstheory as ls`.

Importing it loads NumPy and SciPy only. `ls.exact` (SymPy) and `ls.plot` (matplotlib) load on first use.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import plants
from .errors import LinearSystemError
from .feedback.finite_horizon import FiniteHorizonRegulator
from .feedback.gaussian import LQGController, lqg
from .feedback.kalman import KalmanFilter, kalman_filter
from .feedback.observers import Estimation, Observer, observer
from .feedback.placement import place
from .feedback.regulator import Regulator, lqr
from .feedback.state_feedback import StateFeedback
from .linalg.lyapunov import solve_lyapunov
from .linalg.riccati import solve_riccati
from .models.conversion import realize, transfer_function
from .models.interconnection import cascade, feedback_loop, parallel
from .models.properties import dc_gain, poles, zeros
from .models.reading import as_system
from .models.state_space import StateSpace
from .models.transfer import TransferFunction
from .reduction.balanced import (
    BalancedRealization,
    balanced_realization,
    balanced_truncation,
    hankel_singular_values,
)
from .reduction.modal import modal_truncation
from .reduction.reduced_model import ReducedModel
from .response.frequency import FrequencyResponse, frequency_response
from .response.noise import simulate_noise
from .response.norms import H2Norm, HinfNorm, h2_norm, hinf_norm
from .response.time import ImpulseResponse, TimeResponse, impulse_response, simulate, step_response
from .structure.controllability import (
    Controllability,
    Observability,
    controllability,
    minimal_realization,
    observability,
)

if TYPE_CHECKING:
    from . import exact as exact
    from . import plot as plot

__version__ = "0.1.0"

__all__ = [
    "BalancedRealization", "Controllability", "Estimation", "FiniteHorizonRegulator", "FrequencyResponse",
    "H2Norm", "HinfNorm", "ImpulseResponse", "KalmanFilter", "LQGController", "LinearSystemError",
    "Observability", "Observer", "ReducedModel", "Regulator", "StateFeedback", "StateSpace", "TimeResponse",
    "TransferFunction", "as_system", "balanced_realization", "balanced_truncation", "cascade",
    "controllability", "dc_gain", "feedback_loop", "frequency_response", "h2_norm", "hankel_singular_values",
    "hinf_norm", "impulse_response", "kalman_filter", "lqg", "lqr", "minimal_realization", "modal_truncation",
    "observability", "observer", "parallel", "place", "plants", "poles", "realize", "simulate",
    "simulate_noise", "solve_lyapunov", "solve_riccati", "step_response", "transfer_function", "zeros",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name in ("exact", "plot"):
        return import_module(f".{name}", __name__)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
