"""The logarithmic error of a rational function, in parameters that can describe only stable ones."""

import numpy as np

from ..arrays import Array

BEYOND_THE_BAND = 1e4
"""How far below and above the measured frequencies a pole may go. One that the data push outwards stops there."""


class LogError:
    """The residuals √wᵢ log(N/D/dataᵢ), for N of degree m and a stable D of degree n.

    Both are polynomials in a variable v = p/q, multiplied through by q: v is s/ω₀, or (z - 1)/(z + 1)/ω₀ in
    discrete time, so that stable always means Re v < 0. D is a product of factors v² + a(v + c), and of v + a
    if n is odd. The parameters are the logarithms of each a and c, and then the coefficients of N.
    """

    def __init__(self, omega: Array, values: Array, weights: Array, n: int, m: int, dt: float | None) -> None:
        if dt is None:
            p, q = 1j * omega, np.ones(len(omega))
        else:
            z = np.exp(1j * omega * dt)
            p, q = z - 1, z + 1
        # Near π/dt, v runs off to infinity, which says nothing of where poles may be.
        rates = omega[omega > 0] * (1.0 if dt is None else dt / 2)
        low, high = (rates.min(), rates.max()) if rates.size else (1.0, 1.0)
        high = high if dt is None else max(high, 1.0)
        self.n, self.m, self.discrete, self.centre = n, m, dt is not None, np.sqrt(low * high)
        self.half_band = np.log(high / low) / 2
        self.limit = self.half_band + np.log(BEYOND_THE_BAND)
        self.p, self.q, self.root_weights = p / self.centre, q, np.sqrt(weights / weights.sum())
        self.gain = np.exp(np.log(np.abs(values)).mean())
        self.above = self.powers(m) * (self.gain / values)[:, None]

    def powers(self, degree: int) -> Array:
        """Return the powers of v at the data, highest first."""
        k = np.arange(degree + 1)
        return self.p[:, None] ** k[::-1] * self.q[:, None] ** k

    def denominator(self, x: Array) -> tuple[Array, Array]:
        """Return D at the data, and the derivatives of log D."""
        rates, pairs = np.exp(np.clip(x[: self.n], -self.limit, self.limit)), self.n // 2
        a, c, single = rates[:pairs], rates[pairs : 2 * pairs], rates[2 * pairs :]
        p, q = self.p[:, None], self.q[:, None]
        constant = a * c * q**2
        lower = a * p * q + constant
        factors = np.concatenate([p**2 + lower, p + single * q], axis=1)
        quadratic, linear = factors[:, :pairs], factors[:, pairs:]
        slopes = np.concatenate([lower / quadratic, constant / quadratic, single * q / linear], axis=1)
        return factors.prod(axis=1), slopes * (np.abs(x[: self.n]) <= self.limit)

    def residuals(self, x: Array) -> Array:
        """Return the errors of log magnitude, and then those of phase."""
        ratio = self.above @ x[self.n :] / self.denominator(x)[0]
        return real_rows(self.root_weights * np.log(ratio + np.finfo(float).tiny))

    def jacobian(self, x: Array) -> Array:
        """Return the derivatives of the residuals."""
        slopes = np.concatenate([-self.denominator(x)[1], self.above / (self.above @ x[self.n :])[:, None]], axis=1)
        return real_rows(self.root_weights[:, None] * slopes)

    def size(self, x: Array) -> float:
        """Return the weighted rms error."""
        return float(np.linalg.norm(self.residuals(x)))

    def poles(self, x: Array) -> Array:
        """Return the roots of D, as values of v."""
        return np.concatenate([np.zeros(0), *map(np.roots, self._factors(x))])

    def pole_parameters(self, poles: Array) -> Array:
        """Return the parameters of D for these poles, with any unstable ones reflected.

        The closest real poles share a factor, since only there can they meet and turn into a complex pair.
        """
        least = np.exp(-self.limit)
        upper = poles[poles.imag > 0]
        sums, products = list(2 * np.maximum(np.abs(upper.real), least / 2)), list(np.abs(upper) ** 2)
        real = sorted(np.maximum(np.abs(poles[poles.imag == 0].real), least))
        while len(real) > 1:
            k = int(np.diff(np.log(real)).argmin())
            first, second = real.pop(k), real.pop(k)
            sums.append(first + second)
            products.append(first * second)
        rates = np.concatenate([sums, np.divide(products, sums), real])
        return np.clip(np.log(np.maximum(rates, least)), -self.limit, self.limit)

    def polynomials(self, x: Array) -> tuple[Array, Array]:
        """Return N and a monic D as polynomials in s or z."""
        den = np.ones(1)
        for factor in self._factors(x):
            den = np.convolve(den, self._in_s_or_z(factor))
        return self.gain * self._in_s_or_z(x[self.n :]) / den[0], den / den[0]

    def _factors(self, x: Array) -> list[Array]:
        rates, pairs = np.exp(np.clip(x[: self.n], -self.limit, self.limit)), self.n // 2
        quadratics = [np.array([1, a, a * c]) for a, c in zip(rates[:pairs], rates[pairs : 2 * pairs], strict=True)]
        return quadratics + [np.array([1, a]) for a in rates[2 * pairs :]]

    def _in_s_or_z(self, coefficients: Array) -> Array:
        degree = len(coefficients) - 1
        scaled = coefficients / self.centre ** np.arange(degree, -1, -1)
        if not self.discrete:
            return scaled
        return scaled @ np.array([np.atleast_1d(np.poly([1] * (degree - k) + [-1] * k)) for k in range(degree + 1)])


def real_rows(values: Array) -> Array:
    """Stack the real parts above the imaginary ones."""
    return np.concatenate([values.real, values.imag])
