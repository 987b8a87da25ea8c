"""The forms that an answer can take. Each reads what students write for it, and says what is amiss with the rest."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import sympy as sp

from ..arrays import Array
from ..display import counted
from ..errors import LinearSystemError
from ..exact.limits import MOST_DEGREE, degree_bound
from ..models.state_space import StateSpace
from ..models.transfer import TransferFunction
from .formulas import decimals_in, evaluated
from .reading import NOISE, Numbers, Unanswered, described, nested


class Form:
    """How an answer is read. `wanted` completes the sentence "Answer with …"."""

    wanted: str
    has_numbers = True

    def read(self, raw: Any, number: Numbers) -> Any:
        """Return the answer as the problem's `fault` sees it, or raise a `LinearSystemError`."""
        raise NotImplementedError

    def fingerprint(self, value: Any) -> Array:
        """Return numbers that two answers share just when they are the same."""
        return np.ravel(value)


def _entries(raw: Any) -> Array:
    """Return a grid of whatever the answer holds, with up to two axes."""
    rows = nested(raw)
    if isinstance(rows, list):  # a vector within a list may itself be a column
        rows = [
            [x[0] if isinstance(x, list) and len(x) == 1 else x for x in row] if isinstance(row, list) else row
            for row in rows
        ]
        lengths = {len(row) if isinstance(row, list) else None for row in rows}
        if len(lengths) > 1:
            raise LinearSystemError("Its rows have different lengths.")
        shape = (len(rows), *(length for length in lengths if length is not None))
        flat = [x for row in rows for x in row] if len(shape) == 2 else rows
    else:
        shape, flat = (), [rows]
    grid = np.empty(len(flat), dtype=object)
    for place, entry in enumerate(flat):
        grid[place] = entry
    return grid.reshape(shape)


def _numeric(raw: Any, number: Numbers, real: bool = True) -> Array:
    grid = _entries(raw)
    values = np.array([number(entry) for entry in grid.flat], dtype=complex).reshape(grid.shape)
    if real and (np.abs(values.imag) > 100 * NOISE * np.abs(values).max(initial=0.0)).any():
        raise LinearSystemError("It has a complex entry, and should be real.")
    return values.real if real else values


def _shaped(grid: Array, shape: tuple[int, ...]) -> Array:
    """Take a row, a column or a flat list for a vector, and a 1 × 1 matrix for a number."""
    if grid.shape == shape or (grid.squeeze().shape == np.empty(shape).squeeze().shape and grid.squeeze().ndim < 2):
        return grid.reshape(shape)
    given = (
        "one number"
        if grid.size == 1
        else " × ".join(map(str, grid.shape))
        if grid.ndim == 2
        else f"a list of {grid.size}"
    )
    raise LinearSystemError(f"Yours is {given}.")


@dataclass(frozen=True)
class Number(Form):
    """One real number."""

    wanted: str = "one number"

    def read(self, raw: Any, number: Numbers) -> float:
        return float(_shaped(_numeric(raw, number), ()))


class Vector(Form):
    """A flat array of this `size`."""

    def __init__(self, size: int, wanted: str = "", real: bool = True) -> None:
        self.size, self.wanted, self.real = size, wanted or f"a list of {counted(size, 'number')}", real

    def read(self, raw: Any, number: Numbers) -> Array:
        return _shaped(_numeric(raw, number, self.real), (self.size,))


class Matrix(Form):
    """An array of this shape. If that is one row or one column, either will do."""

    def __init__(self, rows: int, columns: int, wanted: str = "") -> None:
        self.shape, self.wanted = (rows, columns), wanted or f"a {rows} × {columns} matrix, as a list of its rows"

    def read(self, raw: Any, number: Numbers) -> Array:
        return _shaped(_numeric(raw, number), self.shape)


class Vectors(Form):
    """Any number of vectors of this `size`, as the columns of an array."""

    def __init__(self, size: int) -> None:
        self.size, self.wanted = size, f"a list of vectors, each with {size} entries"

    def read(self, raw: Any, number: Numbers) -> Array:
        grid, columns = np.atleast_2d(_entries(raw)), []
        by_columns = len(grid) == self.size and (grid.shape[1] != self.size or not isinstance(raw, list | tuple))
        for vector in () if not grid.size else grid.T if by_columns else grid:
            if len(vector) != self.size:
                raise LinearSystemError(f"Your vectors have {len(vector)}.")
            number.start_a_scale()
            columns.append(_numeric(vector, number))
        return np.reshape(columns, (-1, self.size)).T


@dataclass(frozen=True)
class Roots(Form):
    """Any number of complex numbers, in any order. They are read as their monic polynomial."""

    wanted: str = "a list of numbers, in any order, with 2j for an imaginary part"

    def read(self, raw: Any, number: Numbers) -> Array:
        roots = _numeric(list(raw) if isinstance(raw, set | frozenset) else raw, number, real=False)
        return np.atleast_1d(np.poly(_shaped(roots, (roots.size,))))


class Polynomial(Form):
    """Coefficients, highest power first, from a list or from a formula in the `variable`."""

    def __init__(self, variable: str = "s") -> None:
        self.variable, self.wanted = (
            variable,
            f"a list of coefficients, highest power first, or a formula in {variable}",
        )

    def read(self, raw: Any, number: Numbers) -> Array:
        raw = raw.as_expr() if isinstance(raw, sp.Poly) else raw
        if isinstance(raw, sp.Expr) and not isinstance(raw, sp.MatrixBase) and raw.free_symbols:
            evaluated(raw, {self.variable: 1}, {})
            x = next(iter(raw.free_symbols))
            if not raw.is_polynomial(x) or degree_bound(raw, x) > MOST_DEGREE:
                raise LinearSystemError("Yours is no polynomial of low degree.")
            raw = sp.Poly(raw, x).all_coeffs()
        values = _numeric(raw, number)
        return _shaped(values, (max(values.size, 1),))


class Formula(Form):
    """A SymPy formula, or a matrix of them. It is read as its values at the sample `points`, along the first axis."""

    def __init__(self, shape: tuple[int, ...] = (), wanted: str = "", **points: Any) -> None:
        self.shape, self.points = shape, points
        kind = "a SymPy formula" if not shape else f"a {' × '.join(map(str, shape))} list of SymPy formulas"
        self.wanted = wanted or f"{kind} in {' and '.join(f'`exact.{name}`' for name in points)}"

    def read(self, raw: Any, number: Numbers) -> Array:
        # `exact.t0` is named t_0, and a student's own may be named t0.
        variables = self.points | {name.replace("0", "_0"): values for name, values in self.points.items()}
        count, columns = len(next(iter(self.points.values()))), []
        for entry in _shaped(_entries(raw), self.shape).flat:
            if isinstance(entry, sp.Expr):
                values = evaluated(entry, variables, {x: number(x) for x in decimals_in(entry)})
            else:
                values = number(entry)
            columns.append(np.broadcast_to(values, count))
        if not np.isfinite(columns).all():
            raise LinearSystemError("Your formula is infinite, or has no value, where it should be finite.")
        return np.transpose(columns).reshape(count, *self.shape)


class Choice(Form):
    """One of some words, in any letter case."""

    has_numbers = False

    def __init__(self, *options: str) -> None:
        self.options, self.wanted = options, "one of " + ", ".join(f'"{option}"' for option in options)

    def read(self, raw: Any, number: Numbers) -> str:
        raw = nested(raw)
        if isinstance(raw, bool | np.bool_) and "yes" in self.options:
            raw = "yes" if raw else "no"
        words = " ".join(raw.lower().split()).rstrip(".") if type(raw) is str else None
        for option in self.options:
            if option.lower() == words:
                return option
        raise LinearSystemError(f"Yours is {described(raw)}.")

    def fingerprint(self, value: str) -> Array:
        return np.array([self.options.index(value)])


class System(Form):
    """A `StateSpace` of any order with these numbers of channels, from a model or from its matrices."""

    def __init__(self, inputs: int = 1, outputs: int = 1, dt: float | None = None) -> None:
        self.shape, self.dt, self.wanted = (outputs, inputs), dt, "a tuple (A, B, C) or (A, B, C, D), or a `StateSpace`"

    def read(self, raw: Any, number: Numbers) -> StateSpace:
        if isinstance(raw, TransferFunction):
            raise LinearSystemError("Yours is a transfer function, and no realization.")
        if isinstance(raw, StateSpace):
            if raw.dt != self.dt:
                raise LinearSystemError(f"Yours has dt = {raw.dt}, and should have dt = {self.dt}.")
            raw = (raw.A, raw.B, raw.C, raw.D)
        if not (isinstance(raw, list | tuple) and len(raw) in (3, 4)):
            raise LinearSystemError(f"Yours is {described(nested(raw, depth=4))}, with no three or four parts.")
        A, B, C, D = (*(_apart(_numeric, M, number) for M in raw), np.zeros(self.shape))[:4]
        (p, m), n = self.shape, len(np.atleast_1d(A))
        D = np.zeros(self.shape) if D.size == 1 and not D.any() else D
        parts = []
        for name, M, shape in zip("ABCD", (A, B, C, D), ((n, n), (n, m), (p, n), (p, m)), strict=True):
            parts.append(_part(name, f"{shape[0]} × {shape[1]}", lambda M=M, shape=shape: _shaped(M, shape)))
        return StateSpace(parts[0], parts[1], parts[2], parts[3], self.dt)

    def fingerprint(self, value: StateSpace) -> Array:
        return np.concatenate([M.ravel() for M in (value.A, value.B, value.C, value.D)])


class Parts(Form):
    """A tuple of several answers, in this order."""

    def __init__(self, **forms: Form) -> None:
        self.forms, self.has_numbers = forms, any(form.has_numbers for form in forms.values())
        alike = defaultdict[str, list[str]](list)
        for name, form in forms.items():
            alike[form.wanted].append(name)
        each = (
            f"{names[0]} is {wanted}" if len(names) == 1 else f"each of {', '.join(names)} is {wanted}"
            for wanted, names in alike.items()
        )
        self.wanted = f"a tuple ({', '.join(forms)}), where " + "; ".join(each)

    def read(self, raw: Any, number: Numbers) -> tuple[Any, ...]:
        if raw is None or raw is Ellipsis:
            raise Unanswered
        if isinstance(raw, np.ndarray | sp.MatrixBase | sp.Tuple):
            raw = nested(raw)
        if not (isinstance(raw, list | tuple) and len(raw) == len(self.forms)):
            raise LinearSystemError(f"Yours does not have {len(self.forms)} parts.")
        return tuple(
            _part(name, form.wanted, lambda form=form, part=part: _apart(form.read, part, number))
            for (name, form), part in zip(self.forms.items(), raw, strict=True)
        )

    def fingerprint(self, value: tuple[Any, ...]) -> Array:
        return np.concatenate([form.fingerprint(part) for form, part in zip(self.forms.values(), value, strict=True)])


def _apart(read: Callable[[Any, Numbers], Any], raw: Any, number: Numbers) -> Any:
    """Read one part, so that a huge number in another cannot excuse its errors."""
    number.start_a_scale(is_part=True)
    return read(raw, number)


def _part(name: str, wanted: str, read: Callable[..., Any]) -> Any:
    try:
        return read()
    except LinearSystemError as fault:
        raise LinearSystemError(f"{name} should be {wanted}. {fault}") from None
