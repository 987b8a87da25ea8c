"""What every truncation returns."""

from dataclasses import dataclass

from ..display import Result, Row, counted, modes
from ..models.properties import poles
from ..models.state_space import StateSpace


@dataclass(frozen=True, eq=False, repr=False)
class ReducedModel(Result):
    """The reduced `system`, and an `error_bound` that the H∞ norm of its error does not exceed."""

    system: StateSpace
    error_bound: float
    method: str

    def _heading(self) -> str:
        return f"{self.method.capitalize()} truncation to {counted(self.system.n_states, 'state')}"

    def _rows(self) -> list[Row]:
        return [Row("poles", modes(poles(self.system))), Row("error bound", self.error_bound)]
