"""A state-space model from the variables of a .mat or .npz file."""

import math
import os
import re
from pathlib import Path

import numpy as np

from ..arrays import Array
from ..checks import as_numbers
from ..display import number
from ..errors import LinearSystemError
from ..limits import require_entries, require_states
from ..models.state_space import StateSpace
from .model_formats import SAVE_IN_MATLAB, SAVE_IN_PYTHON, refusing_damage, variables_in
from .stored import Stored

MOST_BYTES = 250_000_000
"""The size of a model file: room for the largest array that the engine takes."""

_SAVE_ALONE = f"Save the model alone, as in {SAVE_IN_MATLAB}."
_LIKE_A_SAMPLE_TIME = re.compile(r"t_s|t_?samp\w*|sampl(e|ing)_?(time|period|interval)", re.IGNORECASE)


def load_system(path: str | os.PathLike[str]) -> StateSpace:
    """Return the model whose matrices A, B, C and D, in either letter case, are in a .mat or .npz file.

    C defaults to I and D to 0. A variable `Ts` or `dt` is the sample time: without it, or if it is 0, time is
    continuous, and MATLAB's -1 for "unspecified" is a step of 1. Nothing is unpickled.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     np.savez(f"{folder}/lag.npz", A=0.5, B=1, Ts=0.1)
    ...     load_system(f"{folder}/lag.npz").dt
    0.1
    """
    if not isinstance(path, str | os.PathLike):
        raise LinearSystemError(f"load_system takes a file's path, such as 'plant.mat', but got {type(path).__name__}.")
    file = Path(os.path.expanduser(path))
    try:
        _require_file(file)
        with file.open("rb") as stream:
            return _system(variables_in(stream))
    except OSError as error:
        raise LinearSystemError(f"Cannot load {file}. {error.strerror}.") from error
    except LinearSystemError as error:
        raise LinearSystemError(f"Cannot load {file}. {error}") from error.__cause__


def _require_file(file: Path) -> None:
    if not file.exists():
        where = "" if file.is_absolute() else f" The current folder is {Path.cwd()}."
        raise LinearSystemError(f"There is no such file.{where}")
    if not file.is_file():
        raise LinearSystemError("It is a folder or a device. Give the path of a .mat or .npz file.")
    if (size := file.stat().st_size) > MOST_BYTES:
        raise LinearSystemError(f"The file has {size:,} bytes, but the limit is {MOST_BYTES:,}. {_SAVE_ALONE}")


def _system(variables: list[Stored]) -> StateSpace:
    found = {letter: variable for letter in "ABCD" if (variable := _named(variables, letter))}
    if missing := [letter for letter in "AB" if letter not in found]:
        raise _no_model(variables, missing)
    for variable in found.values():
        _require_readable(variable)
    require_states(max(found["A"].shape, default=1), found["A"].name)
    A, B = _numbers(found["A"]), _numbers(found["B"])
    C, D = (_numbers(found[letter]) if letter in found else None for letter in "CD")
    n = len(np.atleast_1d(A))
    if B.shape == (1, n):  # SciPy saves a flat array as a row
        B = B.T
    if n and C is not None and C.shape in ((0,), (0, 0)):
        C = None
    if n and D is not None and D.size <= 1 and not D.any():  # MATLAB's [] and 0 fit any size
        D = None
    if D is not None and D.size == 1 and [variable.name for variable in found.values()] == ["A", "B", "C", "d"]:
        raise LinearSystemError(
            f"Beside A, B and C there is d = {number(D.item())}, which may be D or some parameter. "
            "Name it D, or save the model without it."
        )
    _require_no_descriptor(variables, "E" if found["A"].name == "A" else "e", n)
    return StateSpace(A, B, C, D, _sample_time(variables))


def _named(variables: list[Stored], letter: str) -> Stored | None:
    matches = [variable for variable in variables if variable.name.upper() == letter]
    if len(matches) > 1:
        raise LinearSystemError(
            f"The file holds both {matches[0].name} and {matches[1].name}, and either may be meant. {_SAVE_ALONE}"
        )
    return matches[0] if matches else None


def _no_model(variables: list[Stored], missing: list[str]) -> LinearSystemError:
    lack = f"The file has no variable {' or '.join(missing)}"
    if holders := [variable for variable in variables if variable.may_hold_model]:
        holder = min(holders, key=lambda variable: "struct" in variable.obstacle)  # a model object is likelier
        return LinearSystemError(f"{lack}, and {holder.name} {holder.obstacle}")
    names = ", ".join(variable.name[:30] for variable in variables[:12]) + ", …" * (len(variables) > 12)
    return LinearSystemError(
        f"{lack}: it holds {names or 'nothing'}. Save the matrices under their letters, "
        f"with {SAVE_IN_MATLAB} in MATLAB, or {SAVE_IN_PYTHON} in Python."
    )


def _require_readable(variable: Stored) -> None:
    if variable.obstacle:
        raise LinearSystemError(f"{variable.name} {variable.obstacle}")
    if len(variable.shape) > 2:
        raise LinearSystemError(f"{variable.name} has {len(variable.shape)} dimensions. Save one model at a time.")
    require_entries(math.prod(max(size, 1) for size in variable.shape), variable.name)


def _numbers(variable: Stored) -> Array:
    _require_readable(variable)
    with refusing_damage():
        value = variable.read()
    return as_numbers(value, variable.name)


def _require_no_descriptor(variables: list[Stored], name: str, n: int) -> None:
    for E in variables:
        if n and E.name == name and E.shape == (n, n) and not np.array_equal(_numbers(E), np.eye(n)):
            raise LinearSystemError(
                f"The file also holds {name}, of the size of A, as a descriptor model E dx/dt = Ax + Bu does. "
                f"If it is one, save E\\A and E\\B as A and B. In either case, leave {name} out."
            )


def _sample_time(variables: list[Stored]) -> float | None:
    times = []
    for variable in variables:
        if variable.name.lower() in ("ts", "dt") and (variable.obstacle or 0 not in variable.shape):
            if not variable.obstacle and (count := math.prod(variable.shape)) > 1:
                raise LinearSystemError(
                    f"{variable.name} is taken for the sample time, but holds {count:,} numbers. {_SAVE_ALONE}"
                )
            times.append((variable.name, float(_numbers(variable).item())))
    if not times:
        for variable in variables:
            if _LIKE_A_SAMPLE_TIME.fullmatch(variable.name):
                raise LinearSystemError(
                    f"{variable.name} may be the sample time. If it is, name it Ts. If not, leave it out."
                )
        return None
    name, time = times[0]
    for other_name, other in times[1:]:
        if not math.isclose(time, other):
            raise LinearSystemError(
                f"The file has two sample times, {name} = {number(time, 11)} and {other_name} = {number(other, 11)}. "
                "Save only the model's own."
            )
    if time < 0 and time != -1:
        raise LinearSystemError(
            f"The sample time {name} is {number(time)}. Make it positive, or 0 for continuous time."
        )
    return abs(time) or None
