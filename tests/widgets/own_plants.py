"""Plants of the kinds that users bring."""

import numpy as np

import lstheory as ls


def _random(n, inputs, outputs):
    rng = np.random.default_rng(n)
    A = rng.standard_normal((n, n)) / np.sqrt(n) - 1.3 * np.eye(n)
    return ls.StateSpace(A, rng.standard_normal((n, inputs)), rng.standard_normal((outputs, n)))


STABLE = {
    "homework": ls.StateSpace([[0, 1], [-2, -3]], [0, 1], [1, 0]),
    "discrete": ls.StateSpace([[0, 1], [0.16, 0.6]], [0, 1], [1, 0], dt=1),
    "sampled fast": ls.discretize(ls.plants.two_masses(1), 0.01),
    "circuit": ls.StateSpace([[0, 1e6], [-1e3, -2e4]], [0, 1e3], [1, 0]),
    "stiff": ls.StateSpace([[-1, 800], [-1e2, -1e5]], [0, 1e4], [1, 0]),
    "slow, with feedthrough": ls.StateSpace([[-1e-3, 0], [2e-3, -4e-3]], [5e-2, 0], [0, 1], 0.5),
    "blocks a step": ls.realize(ls.TransferFunction([1, 0], [1, 2, 5])),
    "hidden mode": ls.StateSpace(np.diag([-1, -2, -3]), [1, 1, 0], [1, 1, 0]),
    "several channels": _random(5, 2, 3),
    "twelve states": _random(12, 3, 2),
}
PLANTS = STABLE | {
    "one state": ls.StateSpace(1, 1, 1),
    "integrators": ls.StateSpace(np.eye(3, k=1), [0, 0, 1]),
    "delay": ls.StateSpace([[0, 1], [0, 0]], [0, 1], [1, 0], dt=0.1),
    "sampled pendulum": ls.discretize(ls.plants.cart_pendulum(), 0.05),
}
