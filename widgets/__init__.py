"""The course's live panels: `from widgets import lqr_weights`, then `lqr_weights()`."""

from collections.abc import Callable

from .chapter1.cayley_hamilton import cayley_hamilton
from .chapter1.eigenvectors import eigenvectors
from .chapter1.linear_equations import linear_equations
from .chapter1.principal_components import principal_components
from .chapter1.signal_norms import signal_norms
from .chapter2.delay_embedding import delay_embedding
from .chapter2.exponential_series import exponential_series
from .chapter2.frequency_fit import frequency_fit
from .chapter2.pendulum_linearization import pendulum_linearization
from .chapter2.poles_and_response import poles_and_response
from .chapter2.singular_values import singular_values
from .chapter2.sinusoidal_response import sinusoidal_response
from .chapter3.hinf_bisection import hinf_bisection
from .chapter3.jury_test import jury_test
from .chapter3.lmi_stabilization import lmi_stabilization
from .chapter3.lyapunov_ellipses import lyapunov_ellipses
from .chapter3.region_of_attraction import region_of_attraction
from .chapter3.routh_region import routh_region
from .chapter3.uniform_stability import uniform_stability
from .chapter4.balancing import balancing
from .chapter4.discrete_steering import discrete_steering
from .chapter4.hidden_modes import hidden_modes
from .chapter4.reachable_set import reachable_set
from .chapter4.state_reconstruction import state_reconstruction
from .chapter4.truncation_order import truncation_order
from .chapter5.kalman_covariances import kalman_covariances
from .chapter5.lqg_separation import lqg_separation
from .chapter5.lqr_weights import lqr_weights
from .chapter5.observer_poles import observer_poles
from .chapter5.pole_placement import pole_placement
from .chapter5.riccati_horizon import riccati_horizon
from .panel import Panel

PANELS: dict[str, Callable[..., Panel]] = {
    build.__name__: build
    for build in (
        linear_equations, signal_norms, eigenvectors, principal_components, cayley_hamilton,
        poles_and_response, sinusoidal_response, singular_values, pendulum_linearization, frequency_fit,
        delay_embedding, exponential_series,
        lyapunov_ellipses, routh_region, lmi_stabilization, region_of_attraction, jury_test, uniform_stability,
        hinf_bisection,
        reachable_set, discrete_steering, state_reconstruction, hidden_modes, balancing, truncation_order,
        pole_placement, observer_poles, riccati_horizon, lqr_weights, kalman_covariances, lqg_separation,
    )
}  # fmt: skip

__all__ = [
    "PANELS", "Panel", "balancing", "cayley_hamilton", "delay_embedding", "discrete_steering", "eigenvectors",
    "exponential_series", "frequency_fit", "hidden_modes", "hinf_bisection", "jury_test", "kalman_covariances",
    "linear_equations", "lmi_stabilization", "lqg_separation", "lqr_weights", "lyapunov_ellipses", "observer_poles",
    "pendulum_linearization", "pole_placement", "poles_and_response", "principal_components", "reachable_set",
    "region_of_attraction", "riccati_horizon", "routh_region", "signal_norms", "singular_values",
    "sinusoidal_response", "state_reconstruction", "truncation_order", "uniform_stability",
]  # fmt: skip
