"""The one way in which the engine refuses."""


class LinearSystemError(ValueError):
    """A problem has no answer, or none that floating point can be trusted with. The message says why."""
