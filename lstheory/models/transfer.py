"""The transfer function of one input and one output."""

from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_coefficients, as_numbers
from ..display import Result, latex_numbers, number
from ..errors import LinearSystemError
from ..tolerances import EPS, ROUNDING
from .state_space import StateSpace, infinite_gain
from .time_base import as_sample_time, common_sample_time, describe_time


@dataclass(frozen=True, eq=False, repr=False, init=False)
class TransferFunction(Result):
    """The ratio num(s)/den(s), or num(z)/den(z) if a sample time `dt` is given. Highest powers come first.

    >>> TransferFunction([1], [1, 3, 2])
    G(s) = 1 / (s^2 + 3 s + 2)
    """

    num: Array
    den: Array
    dt: float | None

    __array_ufunc__ = None  # so that `array * G` reaches __rmul__

    def __init__(self, num: MatrixLike, den: MatrixLike, dt: float | None = None) -> None:
        object.__setattr__(self, "num", _as_polynomial(num, "num"))
        object.__setattr__(self, "den", _as_polynomial(den, "den"))
        object.__setattr__(self, "dt", as_sample_time(dt))
        if not self.den.any():
            raise LinearSystemError("The denominator of a transfer function cannot be zero.")
        self.__post_init__()

    def require_proper(self) -> None:
        """Refuse if the numerator has the higher degree."""
        if len(self.num) > len(self.den):
            raise LinearSystemError(
                f"The transfer function is improper (degree {len(self.num) - 1} over degree {len(self.den) - 1}), "
                "so it has no state-space realization. Add poles, for instance a fast filter."
            )

    def to_state_space(self) -> StateSpace:
        """Return the controller companion form, with the denominator in the last row of A."""
        self.require_proper()
        n = len(self.den) - 1
        den = self.den / self.den[0]
        num = np.concatenate([np.zeros(n + 1 - len(self.num)), self.num / self.den[0]])
        A, B = np.eye(n, k=1), np.zeros((n, 1))
        A[n - 1 :], B[n - 1 :] = -den[:0:-1], 1.0
        remainder = num - num[0] * den
        remainder[np.abs(remainder) <= ROUNDING * np.abs(num)] = 0.0  # or a cancelled factor would look alive
        return StateSpace(A + 0.0, B, remainder[None, :0:-1], [[num[0]]], self.dt)

    def __call__(self, s: MatrixLike) -> Array:
        """Return the value at s (or z), or at each entry of an array of points."""
        points = as_numbers(s, "s", complex_allowed=True)
        below = np.polyval(self.den, points)
        if np.all(np.abs(below) > _evaluation_error(self.den, points)):
            return np.polyval(self.num, points) / below
        values = np.reshape([limit_at(self, point) for point in points.flat], points.shape)
        if np.isinf(values).any():
            raise infinite_gain(points[np.isinf(values)][0])
        return values

    def _alike(self, other: Any) -> "TransferFunction | None":
        """Return `other` as a transfer function, if the result of connecting it can stay one."""
        if isinstance(other, Real):
            return TransferFunction(other, 1, self.dt)
        if isinstance(other, TransferFunction):
            common_sample_time(self.dt, other.dt)
            return other
        return None

    def __neg__(self) -> "TransferFunction":
        return TransferFunction(-self.num, self.den, self.dt)

    def __add__(self, other: Any) -> "TransferFunction | StateSpace":
        G = self._alike(other)
        if G is None:
            return self.to_state_space() + other
        num = np.polyadd(np.convolve(self.num, G.den), np.convolve(G.num, self.den))
        return TransferFunction(num, np.convolve(self.den, G.den), self.dt)

    __radd__ = __add__

    def __sub__(self, other: Any) -> "TransferFunction | StateSpace":
        return -(-self + other)

    def __rsub__(self, other: Any) -> "TransferFunction | StateSpace":
        return -self + other

    def __mul__(self, other: Any) -> "TransferFunction | StateSpace":
        G = self._alike(other)
        if G is None:
            return self.to_state_space() * other
        return TransferFunction(np.convolve(self.num, G.num), np.convolve(self.den, G.den), self.dt)

    def __rmul__(self, other: Any) -> "TransferFunction | StateSpace":
        return self * other if isinstance(other, Real) else other * self.to_state_space()

    def as_text(self) -> str:
        """Write the fraction on one line. A denominator of 1 is left out."""
        num, den = self._written("^{}")
        return num if den == "1" else " / ".join(f"({p})" if " " in p else p for p in (num, den))

    def as_latex(self) -> str:
        """Typeset the fraction. A denominator of 1 is left out."""
        num, den = map(latex_numbers, self._written("^{{{}}}"))
        return num if den == "1" else rf"\dfrac{{{num}}}{{{den}}}"

    def _written(self, power: str) -> list[str]:
        return [_write_polynomial(part, "s" if self.dt is None else "z", power) for part in (self.num, self.den)]

    def __repr__(self) -> str:
        name, note = name_and_note(self.dt)
        return f"{name} = {self.as_text()}{note}"

    def _repr_markdown_(self) -> str:
        name, note = name_and_note(self.dt)
        return f"${name} = {self.as_latex()}${note}"


def name_and_note(dt: float | None) -> tuple[str, str]:
    """Return what is written before a transfer function, and after it."""
    return ("G(s)", "") if dt is None else ("G(z)", f", in {describe_time(dt)}")


def vanishes(coefficients: Array, s: complex) -> bool:
    """Tell whether a polynomial is 0 at s, up to rounding in its terms."""
    return bool(abs(np.polyval(coefficients, s)) <= ROUNDING * np.polyval(np.abs(coefficients), abs(s)))


def limit_at(G: TransferFunction, s: complex) -> complex:
    """Return the value at s, or `inf` at a pole. Factors that vanish above and below go by l'Hôpital's rule."""
    num, den = G.num, G.den
    if abs(np.polyval(den, s)) <= _evaluation_error(den, s):
        while vanishes(den, s):
            if not vanishes(num, s):
                return complex(np.inf)
            num, den = np.polyder(num), np.polyder(den)
    return complex(np.polyval(num, s) / np.polyval(den, s))


def _evaluation_error(coefficients: Array, s: Array | complex) -> Array:
    return EPS * len(coefficients) * np.polyval(np.abs(coefficients), np.abs(s))


def _as_polynomial(value: MatrixLike, name: str) -> Array:
    coefficients = np.atleast_1d(as_coefficients(value, name).squeeze())
    if coefficients.ndim != 1 or not coefficients.size:
        raise LinearSystemError(f"{name} must be one list of coefficients, highest power first.")
    # Only exact zeros go: a small leading coefficient is data.
    return np.trim_zeros(coefficients, "f") if coefficients.any() else np.zeros(1)


def _write_polynomial(coefficients: Array, variable: str, power: str) -> str:
    terms = []
    for degree, coefficient in reversed(list(enumerate(coefficients[::-1]))):
        if coefficient:
            factor = "" if degree == 0 else variable if degree == 1 else variable + power.format(degree)
            size = number(abs(coefficient))
            terms += [
                "-" if coefficient < 0 else "+",
                factor if factor and size == "1" else f"{size} {factor}",
            ]
    if not terms:
        return "0"
    return terms[0].strip("+") + " ".join(term.strip() for term in terms[1:])
