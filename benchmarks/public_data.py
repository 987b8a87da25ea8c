"""The public benchmark collections, read from ../shared/benchmarks beside the project when it is there.

CAREX and DAREX: J. Abels and P. Benner, SLICOT Working Notes 1999-14 and 1999-16.
CTDSX: D. Kressner, V. Mehrmann and T. Penzl, SLICOT Working Note 1998-9.
The large models: Y. Chahlaoui and P. Van Dooren, SLICOT Working Note 2002-2.
"""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from scipy.io import loadmat

import lstheory as ls
from lstheory.arrays import Array

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "benchmarks"
MISSING = "The public benchmark data is not in ../shared/benchmarks."

CAREX = [*(f"1.{k}" for k in range(1, 7)), *(f"2.{k}" for k in range(1, 10)), "2.9kf", "3.2", "4.1"]
DAREX = [*(f"1.{k}" for k in range(1, 14)), *(f"2.{k}" for k in range(1, 6)), "4.1"]
CTDSX = [*(f"1.{k}" for k in range(1, 11)), "2.1"]

UNSOLVABLE = "2.5"
"""The CAREX example that has no stabilizing solution."""

LISTED = {
    "build": (48, 0.005276333762, 5.20608),
    "CDplayer": (120, 2319820.969, 22.5682),
    "heat-cont": (134, 0.05610422184, 0.0),
    "iss": (270, 0.1158873137, 0.775093),
}
"""Each large model's controllable dimension, and its H∞ norm and peak frequency by slycot 0.7.1 at tolerance 1e-12."""


@dataclass(frozen=True)
class RiccatiExample:
    """An equation, with its solution `X` if that is known in closed form."""

    A: Array
    B: Array
    Q: Array
    R: Array
    S: Array
    discrete: bool
    X: Array | None = None

    @property
    def arguments(self) -> tuple[Array, Array, Array, Array, Array, bool]:
        """What `solve_riccati` takes."""
        return self.A, self.B, self.Q, self.R, self.S, self.discrete


@dataclass(frozen=True)
class LargeModel:
    """A system with its published Hankel singular values, and |G(jω)| shaped (frequency, output, input)."""

    system: ls.StateSpace
    hankel_values: Array
    omega: Array
    magnitude: Array

    def hankel_error(self, found: Array) -> float:
        """Return the largest relative error of the values above 1e-6 of the first."""
        published = self.hankel_values[self.hankel_values > 1e-6 * self.hankel_values[0]]
        return float(np.abs(found[: len(published)] / published - 1).max())

    def magnitude_error(self, found: Array) -> float:
        """Return the largest relative error. The heat model's published values end in noise, so 1e-9 is the floor."""
        return float((np.abs(np.abs(found) - self.magnitude) / np.maximum(self.magnitude, 1e-9)).max())


def _matrices(collection: str, name: str) -> dict[str, Array]:
    prefix = f"ex{name.replace('.', '_')}_"
    with np.load(FOLDER / f"{collection}.npz") as data:
        return {key[-1]: data[key].astype(float) for key in data if key[:-1] == prefix}


def riccati_example(collection: str, name: str) -> RiccatiExample:
    """Return an example of "carex" or "darex"."""
    M = _matrices(collection, name)
    return RiccatiExample(M["A"], M["B"], M["Q"], M["R"], M.get("S", 0 * M["B"]), collection == "darex", M.get("X"))


def plant(name: str) -> ls.StateSpace:
    """Return a plant of CTDSX."""
    M = _matrices("ctdsx", name)
    return ls.StateSpace(M["A"], M["B"], M["C"], M["D"])


@cache
def large_model(name: str) -> LargeModel:
    """Return a large model. Its matrices reach the engine as they are stored: sparse, or as small integers."""
    data = loadmat(FOLDER / f"{name}.mat", spmatrix=False)
    G = ls.StateSpace(data["A"], data["B"], data["C"])
    magnitude = data["mag"].reshape(-1, G.n_inputs, G.n_outputs).transpose(0, 2, 1)
    return LargeModel(G, data["hsv"].ravel(), data["w"].ravel(), magnitude)
