"""Two poles, complex or real, as three controls and as points to drag."""

from typing import Any

import numpy as np

from .controls import nearest_step, reading
from .dragging import Move
from .scene import Controls

COMPLEX, REAL = "σ ± jd", "σ ± d"


def pair(centre: float, spread: float, kind: str) -> np.ndarray:
    """Return the poles, the upper or the right one first."""
    return centre + spread * np.array([1j, -1j] if kind == COMPLEX else [1 + 0j, -1])


def move_pair(controls: Controls, centre: str = "centre", spread: str = "spread", kind: str = "kind") -> Move:
    """Return the move for the points of `pair`. A conjugate follows, and a real partner stays until it is pushed."""

    def move(point: int, x: float, y: float) -> dict[str, Any]:
        if controls[kind].value == COMPLEX:
            return {centre: x, spread: abs(y)}
        side = -1 if point else 1
        partner = reading(controls[centre]) - side * reading(controls[spread])
        half = nearest_step(controls[spread], side * (x - partner) / 2)
        return {centre: partner + side * half if side * (x - partner) > 0 else x, spread: half}

    return move
