"""What the time-varying and the nonlinear models share: most of the engine cannot take them."""

from ..display import Result
from ..errors import LinearSystemError


class WiderModel(Result):
    """A model that is not both linear and time-invariant."""

    def refusal(self) -> LinearSystemError:
        """Say why a function for linear time-invariant systems cannot take this one."""
        raise NotImplementedError
