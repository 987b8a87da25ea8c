"""The stable manifold of a saddle in the plane, which parts one basin of attraction from the next."""

import numpy as np

from ..arrays import Array, MatrixLike, leading_signs
from ..checks import as_positive
from ..display import counted, modes, number
from ..errors import LinearSystemError
from ..models.linearization import Equilibrium
from ..models.nonlinear import NonlinearSystem
from ..response.time import simulate
from .indirect import judge
from .operating_point import OperatingPoint, operating_point

FIRST_STEP = 1e-5
"""How far along the stable eigenvector each branch begins, beside the saddle's scale. Its error is the square."""

NEARLY_LINEAR = 1e-4
"""The first step is shortened until the speed there is that of the linearization, to within this share."""

SAMPLES = 1001


def stable_manifold(
    sys: NonlinearSystem, x: MatrixLike | Equilibrium, horizon: float, u: MatrixLike | None = None
) -> Array:
    """Return the states that converge to a saddle of a planar system, as one curve through it, a row for each point.

    Each half is the motion in reversed time, for `horizon`, from just beside the saddle along its stable
    eigenvector. With the stable pole -λ, it takes about 12/λ to get clear of the saddle.

    >>> curve = stable_manifold(NonlinearSystem(lambda x, u: [-x[0], x[1] - 3 * x[0] ** 2], 2), [0, 0], 12)
    >>> np.allclose(curve[:, 1], curve[:, 0] ** 2)
    True
    """
    point = operating_point(sys, x, u)
    t = np.linspace(0, as_positive(horizon, "horizon"), SAMPLES)
    if sys.discrete or sys.n_states != 2:
        raise LinearSystemError(
            "The stable manifold is traced only for 2 states in continuous time, but this system "
            f"{'is discrete' if sys.discrete else 'has ' + counted(sys.n_states, 'state')}. "
            "Use `region_of_attraction`, or `simulate` from many states."
        )
    poles = judge(point).poles
    if not poles[0].real < 0 < poles[1].real:
        raise LinearSystemError(
            f"This equilibrium is no saddle: its poles are {modes(poles)}, and a saddle has one on each side of 0."
        )
    step = _first_step(point)
    reverse = NonlinearSystem(lambda x, _: -point.f(x), 2)
    try:
        before, after = (simulate(reverse, t, x0=point.x + side).x for side in (-step, step))
    except LinearSystemError as refusal:
        raise LinearSystemError(
            f"The manifold cannot be traced for a horizon of {number(t[-1])}. In reversed time: {refusal}"
        ) from None
    return np.vstack([before[::-1], point.x, after])


def _first_step(point: OperatingPoint) -> Array:
    """Return a step along the stable eigenvector that is short beside the scale of f, whatever the units."""
    values, vectors = map(np.real, np.linalg.eig(point.linearization.A))  # a planar saddle's are real
    vectors, stable = vectors * leading_signs(vectors), values.argmin()
    along, share, at_rest = vectors[:, stable], np.linalg.inv(vectors)[stable], point.f(point.x)
    for length in FIRST_STEP / np.abs(along / np.maximum(np.abs(point.x), 1.0)).max() * 0.1 ** np.arange(30):
        rates = [share @ (point.f(point.x + side * along) - at_rest) / side for side in (-length, length)]
        if (np.abs(np.array(rates) / values[stable] - 1) <= NEARLY_LINEAR).all():
            return length * along
    raise LinearSystemError(
        "The manifold cannot be started: however near the saddle, f does not follow its linearization. "
        "Measure the states from the saddle, so that rounding does not hide small steps."
    )
