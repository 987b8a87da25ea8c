"""A function of a matrix as a polynomial of degree below n, by the Cayley-Hamilton theorem."""

from dataclasses import dataclass

import numpy as np

from .. import checks
from ..arrays import Array, MatrixLike, size_of
from ..display import Result, Row, modes, number
from ..errors import LinearSystemError
from ..tolerances import EPS, RESIDUAL, ROUNDING
from .differences import PROBE, Function, divided_differences, sample, taylor_series
from .division import polynomial_remainder
from .jordan import eigenstructure
from .spectrum import balanced_size, eigenvalues

LARGEST_MATRIX = 12
"""Past this size the coefficients of a polynomial say little, and take long to find."""

HIGHEST_DEGREE = 1000
"""The highest degree that is divided exactly. The integers grow with it."""

RADII = (1, 0.1, 1e-2, 1e-4, 1e-6, 1e-8)
"""The discs round an eigenvalue, beside the size of A, on one of which f must be analytic."""


@dataclass(frozen=True, eq=False, repr=False)
class MatrixRemainder(Result):
    """The polynomial r with r(A) = f(A) = `value`. It has n `coefficients`, highest power first. Call it for r(s).

    `eigenvalues` lists each as often as it repeats.
    """

    coefficients: Array
    value: Array
    eigenvalues: Array
    _nodes: Array
    _differences: Array

    def __call__(self, s: MatrixLike) -> Array:
        """Return r at a point, or at each of an array of points."""
        points = checks.as_numbers(s, "s", complex_allowed=True)
        values = np.zeros_like(points)
        for node, difference in zip(self._nodes[::-1], self._differences[::-1], strict=True):
            values = values * (points - node) + difference
        return values if np.iscomplexobj(s) or np.iscomplexobj(self.coefficients) else values.real

    def _heading(self) -> str:
        repeats = len(set(self.eigenvalues.tolist())) < len(self.eigenvalues)
        text = f"f(A) = r(A), where the remainder r has degree below {len(self.value)} and meets f at each eigenvalue."
        return text + " At one that repeats k times, their first k - 1 derivatives agree too." * repeats

    def _rows(self) -> list[Row]:
        return [
            Row("eigenvalues", modes(self.eigenvalues)),
            Row("coefficients of r", self.coefficients),
            Row("f(A)", self.value),
        ]


def matrix_remainder(A: MatrixLike, f: MatrixLike | Function) -> MatrixRemainder:
    """Return the remainder r in f(s) = q(s) det(sI - A) + r(s), and with it f(A) = r(A).

    r has degree below n, and agrees with f at each eigenvalue, and with k - 1 derivatives at a k-fold one.
    f is a polynomial's coefficients, highest power first, which are divided without rounding, or a function of a
    complex number, such as `np.exp`, that is analytic at the eigenvalues.

    >>> r = matrix_remainder([[3, 1], [1, 2]], [1, 3, 2, 1, 1])
    >>> r.coefficients
    array([ 146., -184.])
    >>> matrix_remainder([[0, 1], [0, 0]], np.exp).value.round(12)
    array([[1., 1.],
           [0., 1.]])
    """
    A = checks.as_square(A, "A")
    if not 1 <= len(A) <= LARGEST_MATRIX:
        raise LinearSystemError(
            f"A remainder is found for 1 to {LARGEST_MATRIX} rows, but A has {len(A)}. "
            "For f(A) of a large matrix, see `scipy.linalg.expm` and `scipy.linalg.funm`."
        )
    try:
        structure = eigenstructure(A)
        spectrum = np.repeat(structure.eigenvalues, structure.algebraic_multiplicities)
    except LinearSystemError:  # r does not depend on whether close eigenvalues are equal
        spectrum = eigenvalues(A)
    if not callable(f):
        coefficients, value = polynomial_remainder(A, _as_polynomial(f))
        return MatrixRemainder(coefficients, value, spectrum, np.zeros(len(A)), coefficients[::-1])
    size = balanced_size(A) or 1.0
    peak, real = _examine(f, spectrum, size)
    nodes, differences, value = _interpolated(A, f, 4 * max(size, 1.0), peak)
    coefficients = differences[-1:]
    for node, difference in zip(nodes[-2::-1], differences[-2::-1], strict=True):
        coefficients = np.append(coefficients, difference) - node * np.append(0, coefficients)
    if real:
        coefficients, value = coefficients.real, value.real
    return MatrixRemainder(coefficients + 0.0, value + 0.0, spectrum, nodes, differences)


def _as_polynomial(f: MatrixLike) -> Array:
    coefficients = checks.as_numbers(f, "f")
    if coefficients.squeeze().ndim > 1 or not 1 <= coefficients.size <= HIGHEST_DEGREE + 1:
        raise LinearSystemError(
            f"f must be a function, or a list of 1 to {HIGHEST_DEGREE + 1} coefficients with the highest power first, "
            f"but its shape is {coefficients.shape}."
        )
    return coefficients.ravel()


def _examine(f: Function, spectrum: Array, size: float) -> tuple[float, bool]:
    """Refuse an f that is not analytic at each eigenvalue. Return its size near them, and whether it is real."""
    peak, real = 0.0, True
    for value in np.unique(spectrum):
        for radius in size * np.array(RADII):
            try:
                series = taylor_series(f, value, radius, np.array([value]))
            except TypeError as error:
                raise LinearSystemError(
                    f"f must take one complex number and return one, as np.exp does and math.exp does not: {error}."
                ) from error
            if series:
                break
        else:
            raise LinearSystemError(
                f"f(A) needs a power series of f at each eigenvalue, and none is found at {number(value)}. "
                "Either f overflows there, or it is not analytic: it has a pole, a branch cut or no complex derivative."
            )
        near = value + radius * PROBE / 2
        above, below = sample(f, np.array([near, near.conjugate()]))
        peak, real = max(peak, series.peak), real and abs(above - below.conjugate()) <= ROUNDING * series.peak
    return peak, real


def _interpolated(A: Array, f: Function, reach: float, peak: float) -> tuple[Array, Array, Array]:
    """Return Newton's form of r, and r(A), unless a second run with other rounding errors disagrees."""
    nudged = A * (1 + 4 * EPS * np.cos(np.arange(A.size) ** 2).reshape(A.shape))
    with np.errstate(all="ignore"):
        nodes, differences, value, error = _newton_form(A, np.linalg.eigvals(A), f, reach)
        # The nodes are pushed too, or a large one could be rounded the same way twice.
        error += size_of(value - _newton_form(nudged, np.linalg.eigvals(nudged) * (1 + 8 * EPS), f, reach)[2])
    size = size_of(value)
    if not (error <= RESIDUAL * size < np.inf or size + error <= ROUNDING * peak):  # the second: f(A) is 0
        raise LinearSystemError(
            "Rounding error spoils f(A) as a polynomial in A: its terms overflow or cancel, as they do when the "
            "eigenvalues are far apart in size or near a pole of f. For a polynomial f, give its coefficients. "
            "For an exponential, see `scipy.linalg.expm`."
        )
    return nodes, differences, value


def _newton_form(A: Array, nodes: Array, f: Function, reach: float) -> tuple[Array, Array, Array, float]:
    """Return the nodes z, the differences d, r(A) = d₀I + d₁(A - z₀I) + …, and the error that the d bring to it."""
    nodes = _spread_out(nodes.astype(complex))
    differences, errors = divided_differences(f, nodes, reach)
    product, value, error = np.eye(len(A), dtype=complex), np.zeros(A.shape, dtype=complex), 0.0
    for node, difference, doubt in zip(nodes, differences, errors, strict=True):
        value, error = value + difference * product, error + doubt * size_of(product)
        product = product @ A - node * product
    return nodes, differences, value, error


def _spread_out(nodes: Array) -> Array:
    """Put each node as far as possible from those before it. Leja's order keeps Newton's form from cancelling."""
    nodes, distances = nodes[np.argsort(-np.abs(nodes), kind="stable")], np.zeros(len(nodes))
    for k in range(1, len(nodes)):
        distances += np.log(np.abs(nodes - nodes[k - 1]))
        swap = [k, k + int(np.argmax(distances[k:]))]
        nodes[swap], distances[swap] = nodes[swap[::-1]], distances[swap[::-1]]
    return nodes
