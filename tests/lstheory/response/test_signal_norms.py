"""Signal norms against quadrature and closed forms."""

import numpy as np
import pytest
from scipy.integrate import quad

import lstheory as ls


@pytest.mark.parametrize("components", [1, 2, 5])
def test_a_broken_line_is_integrated_exactly(components):
    rng = np.random.default_rng(components)
    t, x = np.cumsum(rng.uniform(0.1, 2, 6)), rng.standard_normal((6, components))

    def length(at):
        return np.linalg.norm([np.interp(at, t, column) for column in x.T])

    area, energy = (
        quad(lambda s, p=p: length(s) ** p, *t[[0, -1]], points=t, epsrel=1e-12, limit=500)[0] for p in (1, 2)
    )
    norms = ls.signal_norms(t, x)
    assert (norms.l1, norms.l2**2, norms.linf) == pytest.approx((area, energy, np.abs(x).max()), rel=1e-8)


@pytest.mark.parametrize(
    ("x", "l1"),
    [([0, 0], 0), ([2, 2], 2), ([0, -2], 1), ([[3, 4], [3, 4 + 1e-13]], 5), ([[3, 4], [-3, -4]], 2.5), ([3, -1], 1.25)],
)
@pytest.mark.parametrize("scale", [1, 1e200, 1e-200])
def test_degenerate_segments_at_any_scale(x, l1, scale):
    assert ls.signal_norms([0, 1], scale * np.array(x)).l1 / scale == pytest.approx(l1, rel=1e-13)


def test_a_sequence_is_summed_and_its_peak_is_the_largest_component():
    norms = ls.signal_norms([0, 0.1], [[3, -4], [0, 0]], discrete=True)
    assert (norms.l1, norms.l2, norms.linf) == (5, 5, 4)


@pytest.mark.parametrize(
    ("t", "x", "message"), [([0, 1], [1, 2, 3], "each of 2"), ([0], [1], "at least 2"), ([1, 0], [1, 1], "increase")]
)
def test_refusals(t, x, message):
    with pytest.raises(ls.LinearSystemError, match=message):
        ls.signal_norms(t, x)
