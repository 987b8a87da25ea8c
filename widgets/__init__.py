"""The course's live panels: `from widgets import lqr_weights`, then `lqr_weights()`."""

from collections.abc import Callable

from .chapter4.truncation_order import truncation_order
from .chapter5.kalman_covariances import kalman_covariances
from .chapter5.lqg_separation import lqg_separation
from .chapter5.lqr_weights import lqr_weights
from .chapter5.observer_poles import observer_poles
from .chapter5.pole_placement import pole_placement
from .chapter5.riccati_horizon import riccati_horizon
from .panel import Panel

PANELS: dict[str, Callable[[], Panel]] = {
    build.__name__: build
    for build in (
        truncation_order,
        pole_placement,
        observer_poles,
        riccati_horizon,
        lqr_weights,
        kalman_covariances,
        lqg_separation,
    )
}

__all__ = [
    "PANELS", "Panel", "kalman_covariances", "lqg_separation", "lqr_weights", "observer_poles",
    "pole_placement", "riccati_horizon", "truncation_order",
]  # fmt: skip
