"""Oracles for the panels of hidden modes and balancing."""

import control
import numpy as np
from numpy.testing import assert_allclose

from tests.peer import peer_model


def hidden_modes(result, zero, start, loses):
    cancelled = (1, 1, 0, 0) if loses == "observability" else (1, 0, 1, 0)
    assert result.sizes == {1: cancelled, -2: (1, 1, 0, 0)}.get(zero, (2, 0, 0, 0))
    assert_allclose(result.modes[0], [pole for pole in (-2, 1) if pole != zero])
    s = np.array([0.5j, 3])
    assert_allclose(result.minimal(s).ravel(), 3 * (s - zero) / ((s - 1) * (s + 2)))
    return True


def balancing(result, a, d, b, angle):
    def transform(a, b, d, angle):
        turn = np.exp(1j * np.radians(angle))
        return np.array([[a, b], [0, d]]) @ [[turn.real, -turn.imag], [turn.imag, turn.real]]

    assert_allclose(result.hankel_values, [2, 0.5])
    for kind in "co":
        assert_allclose(control.gram(peer_model(result.system), kind), np.diag([2, 0.5]), atol=1e-12)
    assert_allclose(transform(a, b, d, angle) @ result.transform, transform(1.5, 0.6, 0.7, 30), atol=1e-12)
    return True
