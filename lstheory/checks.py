"""Reading what a user passes in: checked once here, and trusted inside."""

from math import prod
from numbers import Integral
from typing import Any

import numpy as np

from .arrays import Array, MatrixLike, symmetric_part
from .display import counted, number
from .errors import LinearSystemError
from .limits import require_entries, require_states
from .tolerances import CONJUGATE, EPS, ROUNDING, SYMMETRY


def shape_of(value: MatrixLike) -> tuple[int, ...]:
    """Return the shape that a value would have as an array, without making that array."""
    if isinstance(value, np.ndarray):
        return value.shape
    if isinstance(value, range):  # `len` overflows on a huge one
        return (max(-((value.start - value.stop) // value.step), 0),)
    shape: list[int] = []
    while isinstance(value, list | tuple) and len(shape) < 64:  # a list may hold itself
        shape.append(len(value))
        value = value[0] if value else None
    return (*shape, *(shape_of(value) if isinstance(value, range) else map(int, _own_shape(value))))


def _own_shape(value: Any) -> tuple[int, ...]:
    shape = getattr(value, "shape", ())
    return shape if isinstance(shape, tuple) else ()


def as_numbers(value: MatrixLike, name: str, *, complex_allowed: bool = False) -> Array:
    """Return a new array of finite floats, of any shape."""
    require_entries(prod(shape_of(value)), name)
    if hasattr(value, "toarray"):
        value = value.toarray()
    try:
        array = np.asarray(value)
    except ValueError:
        raise LinearSystemError(f"The rows of {name} have different lengths.") from None
    if array.dtype.kind == "O" and not any(isinstance(v, str | bytes | None) for v in array.flat):
        try:
            array = array.astype(complex)
        except (TypeError, ValueError, OverflowError):
            raise LinearSystemError(
                f"{name} must hold numbers, but this {type(value).__name__} does not. "
                "For symbols, see `lstheory.exact`."
            ) from None
    if array.dtype.kind not in "biufc":
        raise LinearSystemError(f"{name} must hold numbers, not text or None. Write it as in [[0, 1], [2, 3]].")
    if np.count_nonzero(np.isfinite(array)) < array.size:  # quicker than `all` on a small array
        where = np.argwhere(~np.isfinite(np.atleast_1d(array)))[0]
        kind = "NaN" if np.isnan(np.atleast_1d(array)[tuple(where)]) else "infinite"
        entry = f"{name}[{', '.join(map(str, where))}]" if array.ndim else name
        raise LinearSystemError(f"{entry} is {kind}. Every entry must be a finite number.")
    if complex_allowed:
        return array.astype(complex)
    if array.dtype.kind == "c" and array.imag.any():
        raise LinearSystemError(f"{name} has a complex entry, but must be real.")
    return array.real.astype(float)


def as_matrix(
    value: MatrixLike, name: str, rows: int | None = None, columns: int | None = None, why: str = ""
) -> Array:
    """Return a matrix with the given numbers of rows and columns, or refuse, saying `why` they are needed.

    A scalar is a 1 × 1 matrix. A flat list is a column or a row, whichever fits.
    """
    M = as_numbers(value, name)
    shape = M.shape
    if M.size == 0 and M.ndim < 2:
        M = M.reshape((rows or 0, columns or 0) if not (rows and columns) else (0, 0))
    elif M.ndim < 2:
        M = M.reshape(-1, 1) if rows == M.size or (columns == 1 and rows is None) else M.reshape(1, -1)
    if M.ndim > 2 or rows not in (None, M.shape[0]) or columns not in (None, M.shape[1]):
        if rows is not None and columns is not None:
            needed = f"be {rows} × {columns}"
        elif rows is not None:
            needed = f"have {counted(rows, 'row')}"
        else:
            needed = "be a matrix" if columns is None else f"have {counted(columns, 'column')}"
        given = " × ".join(map(str, shape)) if len(shape) > 1 else f"a list of {shape[0]}" if shape else "a scalar"
        raise LinearSystemError(f"{name} must {needed}{f' ({why})' if why else ''}, but it is {given}.")
    return M


def as_square(value: MatrixLike, name: str) -> Array:
    """Return a square matrix of any size within the limit."""
    if len(shape := shape_of(value)) == 2:
        require_states(min(shape), name)
    M = as_matrix(value, name)
    if M.shape[0] != M.shape[1]:
        raise LinearSystemError(f"{name} must be square, but it is {M.shape[0]} × {M.shape[1]}.")
    return M


def as_coefficients(value: MatrixLike, name: str) -> Array:
    """Return the numbers of a polynomial whose degree is within the limit, in the shape that they were given."""
    require_states(prod(shape_of(value)) - 1, f"The polynomial {name}")
    return as_numbers(value, name)


def as_state(value: MatrixLike | None, name: str, size: int) -> Array:
    """Return a state vector from a list, a row or a column. None is the origin."""
    if value is None:
        return np.zeros(size)
    x = as_numbers(value, name)
    if x.size != size or x.squeeze().ndim > 1:
        raise LinearSystemError(
            f"{name} must be a vector with one entry for each of {counted(size, 'state')}, but its shape is {x.shape}."
        )
    return x.ravel()


def as_symmetric(value: MatrixLike, name: str, size: int, per: str) -> Array:
    """Return a symmetric matrix with a row for each state, input or output, as `per` says."""
    M = as_matrix(value, name, size, size, f"a row and a column for each {per}")
    gap = np.abs(M - M.T)
    if np.count_nonzero(gap) and gap.max() > SYMMETRY * np.abs(M).max():
        i, j = divmod(int(gap.argmax()), size)
        raise LinearSystemError(
            f"{name} must be symmetric, but {name}[{i}, {j}] = {number(M[i, j], 11)} "
            f"and {name}[{j}, {i}] = {number(M[j, i], 11)}."
        )
    return symmetric_part(M)


def is_semidefinite(M: Array, scale: float = 0.0) -> bool:
    """Tell whether M ⪰ 0, up to rounding in M or in terms of size `scale`."""
    values = np.linalg.eigvalsh(M) if len(M) > 1 else M.ravel()
    return not len(M) or bool(values[0] >= -ROUNDING * len(M) * max(values[-1], scale))


def is_definite(M: Array) -> bool:
    """Tell whether M ≻ 0, whatever units its rows and columns are in."""
    if not (M.diagonal() > 0).all():
        return False
    root = np.sqrt(M.diagonal())
    return len(M) < 2 or bool(np.linalg.eigvalsh(M / np.outer(root, root))[0] > EPS * len(M))


def as_semidefinite(value: MatrixLike, name: str, size: int, per: str) -> Array:
    """Return a weight or a covariance that may be singular."""
    M = as_symmetric(value, name, size, per)
    if not is_semidefinite(M):
        raise LinearSystemError(
            f"{name} must be positive semidefinite, as no cost or variance is negative, "
            f"but it has the eigenvalue {number(np.linalg.eigvalsh(M)[0])}."
        )
    return M


def as_definite(value: MatrixLike, name: str, size: int, per: str, otherwise: str) -> Array:
    """Return a positive definite weight or covariance. `otherwise` says what goes wrong without one."""
    M = as_symmetric(value, name, size, per)
    if not is_definite(M):
        values = np.linalg.eigvalsh(M)
        smallest = values[0] if values[0] < -ROUNDING * values[-1] else 0.0
        raise LinearSystemError(
            f"{name} must be positive definite, but it has the eigenvalue {number(smallest)}: {otherwise}."
        )
    return M


def as_positive(value: Any, name: str) -> float:
    """Return a single positive number."""
    array = as_numbers(value, name)
    if array.size != 1 or array.item() <= 0:
        raise LinearSystemError(f"{name} must be one positive number, but it is {value!r}.")
    return float(array.item())


def as_whole_number(value: Any, name: str, lowest: int, highest: int | None = None) -> int:
    """Return an integer within the limits, which are included."""
    whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if not whole or isinstance(value, bool) or value < lowest or (highest is not None and value > highest):
        span = f"of at least {lowest}" if highest is None else f"from {lowest} to {highest}"
        raise LinearSystemError(f"{name} must be a whole number {span}, but it is {value!r}.")
    return int(value)


def as_poles(value: MatrixLike, count: int) -> Array:
    """Return `count` poles whose complex ones come in exactly conjugate pairs."""
    given = as_numbers(value, "poles", complex_allowed=True)
    if given.size != count or given.squeeze().ndim > 1:
        raise LinearSystemError(
            f"The system has {counted(count, 'state')}, so it needs a list of {counted(count, 'pole')}, "
            f"not of {given.size if given.squeeze().ndim < 2 else given.shape}."
        )
    waiting, poles = list(given.ravel()), []
    while waiting:
        pole = waiting.pop(0)
        if abs(pole.imag) <= CONJUGATE * abs(pole):
            poles.append(complex(pole.real))
            continue
        gaps = [abs(other - pole.conjugate()) for other in waiting]
        if min(gaps, default=np.inf) > CONJUGATE * abs(pole):
            raise LinearSystemError(
                f"The complex pole {number(pole)} is unpaired. A real gain gives complex poles in "
                f"conjugate pairs, so ask for {number(pole.conjugate())} as well."
            )
        waiting.pop(int(np.argmin(gaps)))
        poles += [pole, pole.conjugate()]
    return np.array(poles, dtype=complex)
