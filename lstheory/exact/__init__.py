"""The methods that a student works on paper, in rationals and symbols, with every step shown."""

from .placement import WorkedGain, ackermann, place_by_companion_form
from .steps import Equation, Step, Worked

__all__ = ["Equation", "Step", "Worked", "WorkedGain", "ackermann", "place_by_companion_form"]
