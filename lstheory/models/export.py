"""Handing a model to `scipy.signal` or python-control. `as_system` is the way back."""

from types import ModuleType
from typing import Any

from ..arrays import Array
from ..errors import LinearSystemError
from .reading import SystemLike, as_model, as_written
from .state_space import StateSpace
from .transfer import TransferFunction


def to_scipy(sys: SystemLike) -> Any:
    """Return the system as a `StateSpace` or a `TransferFunction` of `scipy.signal`, with its sample time.

    SciPy's transfer functions have one input and one denominator, so a transfer matrix gets a minimal realization.

    >>> to_scipy(StateSpace(0.5, 1, dt=0.1)).dt
    0.1
    """
    from scipy import signal  # slow to import

    model = as_model(sys)
    time_base = {} if model.dt is None else {"dt": model.dt}
    if isinstance(model, StateSpace):
        return signal.StateSpace(*_matrices(model), **time_base)
    # SciPy's constructor drops leading coefficients below 1e-14, which changes a system of small gain.
    G = signal.TransferFunction(1, 1, **time_base)
    G.num, G.den = model.num / model.den[0], model.den / model.den[0]
    return G


def to_control(sys: SystemLike, control: ModuleType | None = None) -> Any:
    """Return the system as a model of python-control, in the same form and with its sample time.

    The course does not depend on python-control, so pass the module itself: `to_control(sys, control)`.
    """
    if control is None or not (hasattr(control, "ss") and hasattr(control, "tf")):
        raise LinearSystemError(
            "python-control is not part of the course, so pass its module too: "
            "`import control`, then `to_control(sys, control)`. To install it: `%pip install control`."
        )
    model = as_written(sys)
    dt = model.dt or 0  # to python-control, None means that either time base will do
    if isinstance(model, StateSpace):
        return control.ss(*_matrices(model), dt)
    entries = [[model]] if isinstance(model, TransferFunction) else model.entries
    num = [[entry.num.copy() for entry in row] for row in entries]
    den = [[entry.den.copy() for entry in row] for row in entries]
    return control.tf(num, den, dt)


def _matrices(G: StateSpace) -> list[Array]:
    """Return copies, because ours are read-only, and the other libraries' models can be edited."""
    return [M.copy() for M in (G.A, G.B, G.C, G.D)]
