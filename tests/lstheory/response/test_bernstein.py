"""Crossings of polynomial pieces, beside closed forms."""

import numpy as np
import pytest

from lstheory.response import bernstein
from lstheory.response.bernstein import NODES, first_reach, highest, through


@pytest.mark.parametrize("level", [1e-3, 0.5, 1, 7.9])
def test_a_rising_signal_reaches_a_level_at_its_root(level):
    pieces = through((np.arange(2)[:, None] + NODES) ** 3)
    assert first_reach(pieces, level) == pytest.approx(np.cbrt(level), rel=1e-9)


def test_a_level_that_a_peak_only_touches_is_found_with_few_pieces(monkeypatch):
    halved = bernstein._halved

    def counted(pieces):
        assert len(pieces) < 1000
        return halved(pieces)

    monkeypatch.setattr(bernstein, "_halved", counted)
    rng = np.random.default_rng(0)
    for top, place in rng.uniform(0.1, 0.9, (500, 2)):
        pieces = through(top - (NODES[None] - place) ** 2)
        # Rounding decides whether it is touched at all.
        assert first_reach(pieces, highest(pieces, 0)[0]) in (np.inf, pytest.approx(place, abs=1e-6))
