"""Past a limit the refusal comes before the memory is taken."""

import tracemalloc

import numpy as np
import pytest
from scipy import sparse

import lstheory as ls
from lstheory import checks, limits

LAG, SAMPLED = ls.StateSpace(-1, 1, 1), ls.StateSpace(0.5, 1, 1, dt=1)
WIDE = ls.StateSpace(-np.eye(100), np.eye(100))
SPARSE = sparse.coo_array(([1.0], ([0], [0])), shape=(10**6, 10**6))
VIEW, ROWS = np.broadcast_to(1.0, 10**12), [[0.0] * 10**5] * 10**5
T = np.arange(10_000.0)

TOO_LARGE = {
    "sparse A": lambda: ls.StateSpace(SPARSE, 1),
    "sparse B": lambda: ls.StateSpace(1, SPARSE),
    "one state too many": lambda: ls.StateSpace(np.broadcast_to(1, (limits.MOST_STATES + 1,) * 2), 1),
    "shared rows": lambda: ls.four_subspaces(ROWS),
    "a list of ranges": lambda: ls.four_subspaces([range(10**12)]),
    "a range of times": lambda: ls.simulate(LAG, range(10**30)),
    "one sample too many": lambda: ls.simulate(LAG, range(limits.MOST_SAMPLES + 1)),
    "a view as input": lambda: ls.simulate(LAG, [0, 1], VIEW),
    "samples times states": lambda: ls.simulate(WIDE, range(10**6)),
    "a step in each input": lambda: ls.step_response(WIDE, T),
    "noise": lambda: ls.simulate_noise(WIDE, range(10**6), np.eye(100)),
    "a late start": lambda: ls.step_response(SAMPLED, [1e12, 1e12 + 1]),
    "a very late start": lambda: ls.impulse_response(SAMPLED, [1e300]),
    "a horizon": lambda: ls.lqr(SAMPLED, 1, 1, horizon=1e12),
    "frequencies": lambda: ls.frequency_response(LAG, VIEW),
    "frequencies times channels": lambda: ls.frequency_response(WIDE, T),
    "points": lambda: WIDE(T),
    "exponentials": lambda: ls.matrix_exponential(WIDE.A, T),
    "terms": lambda: ls.exponential_series(WIDE.A, 1, 5000),
    "transitions": lambda: ls.transition_matrix(WIDE, T),
    "a polynomial": lambda: ls.TransferFunction(1, range(10**6)),
    "channels": lambda: ls.StateSpace(-1, np.ones((1, 10**4)), np.ones((10**4, 1))),
    "a kernel": lambda: ls.four_subspaces(np.ones((1, 10**4))),
    "delays": lambda: ls.delay_dmd(None, T, 4000),
}


@pytest.mark.parametrize("call", TOO_LARGE.values(), ids=TOO_LARGE)
def test_too_large_a_problem_is_refused_at_once(call):
    tracemalloc.start()
    try:
        with pytest.raises(ls.LinearSystemError, match=r"limit is|too many to store"):
            call()
        assert tracemalloc.get_traced_memory()[1] < 3e6
    finally:
        tracemalloc.stop()


def test_the_limits_themselves_are_allowed():
    assert ls.simulate(SAMPLED, np.arange(limits.MOST_SAMPLES), 1).y[-1] == pytest.approx(2)
    assert len(checks.as_square(sparse.eye_array(limits.MOST_STATES), "A")) == limits.MOST_STATES


def test_a_grid_that_the_engine_chooses_keeps_within_the_limit(monkeypatch):
    for module in (limits, ls.response.time):
        monkeypatch.setattr(module, "MOST_ENTRIES", 2000)
    assert ls.step_response(ls.TransferFunction(1, [1, 1e-3, 1])).x.size == 2000


@pytest.mark.parametrize("value", [3, [], [[]], range(0), range(9, 0, -2), [range(1, 8, 3)], [np.eye(2)] * 3, (1, 2)])
def test_a_shape_is_read_without_the_array(value):
    found = checks.shape_of(value)
    assert found == np.shape(value)
