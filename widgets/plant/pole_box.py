"""A box in which to type poles, real or complex."""

import re
from functools import lru_cache
from typing import Any

import numpy as np

from lstheory import LinearSystemError

from ..controls import MatrixBox

SYMBOL = "other poles"


class PoleBox(MatrixBox):
    """It holds as many poles as it starts with, and reads as its text, which `parse_poles` accepts."""

    def __init__(self, poles: np.ndarray) -> None:
        super().__init__(f"{SYMBOL}, as −1±2j", poles.shape)
        upper = poles[poles.imag >= 0]
        self.value = ", ".join(f"{p.real:.12g}" + f"±{p.imag:.12g}j" * bool(p.imag) for p in upper)

    def read(self) -> Any:
        """Return the text, or say what is wrong with it."""
        if (count := len(parse_poles(self.value))) != self.shape[0]:
            raise LinearSystemError(f"Box {SYMBOL} takes {self.shape[0]}, but it holds {count}. A ± pair counts as 2.")
        return self.value


@lru_cache(maxsize=8)
def parse_poles(text: str) -> tuple[complex, ...]:
    """Read a list such as "-3, -1±2j" or "[-1+2i -1-2i]"."""
    plain = re.sub(r"\s*(±|\+/?-)\s*", "±", text.replace("−", "-"))
    plain = re.sub(r"(?<=[\d.])\s+([+-])\s+", r"\1", plain)
    poles: list[complex] = []
    for entry in re.findall(r"[^\s,;\[\]]+", plain):
        try:
            pole = complex(re.sub(r"i$", "j", entry).replace("±", "+"))
        except ValueError:
            pole = complex(np.nan)
        if not np.isfinite(pole) or ("±" in entry and entry[-1] not in "ij"):
            raise LinearSystemError(f"Box {SYMBOL}: {entry!r} is not a pole. Write a list such as -3, -1±2j.")
        poles += [pole, pole.conjugate()] if "±" in entry else [pole]
    return tuple(poles)
