"""Four models of 48 to 270 states, against their published values."""

import control
import pytest

import lstheory as ls
from benchmarks.public_data import LISTED, large_model
from tests.peer import peer_model

pytestmark = pytest.mark.parametrize("name", LISTED)


def test_hankel_singular_values(name):
    model = large_model(name)
    values = ls.hankel_singular_values(model.system)
    assert values.dtype == float
    assert model.hankel_error(values) <= 1e-6


def test_controllable_dimension(name):
    assert ls.controllability(large_model(name).system).dimension == LISTED[name][0]


def test_frequency_response(name):
    model = large_model(name)
    assert model.magnitude_error(ls.frequency_response(model.system, model.omega).values) <= 1e-8


def test_the_default_frequencies_find_the_peak(name):
    assert ls.frequency_response(large_model(name).system).gain.max() == pytest.approx(LISTED[name][1], rel=1e-3)


def test_hinf_norm(name):
    norm, (_, value, frequency) = ls.hinf_norm(large_model(name).system), LISTED[name]
    assert norm.value == pytest.approx(value, rel=1e-9)
    assert norm.frequency == pytest.approx(frequency, rel=1e-5, abs=1e-6)


@pytest.mark.parametrize("order", [2, 6, 10, 30])
@pytest.mark.parametrize("truncate", [ls.balanced_truncation, ls.modal_truncation])
def test_the_error_of_a_truncation_lies_within_its_bounds(name, truncate, order):
    model = large_model(name)
    reduced = truncate(model.system, order)
    error = control.linfnorm(peer_model(model.system) - peer_model(reduced.system))[0]
    if reduced.system.n_states == order:
        assert model.hankel_values[order] <= error <= reduced.error_bound
    else:
        # Fewer states were enough: what is dropped, and so the error, is rounding beside the model's norm.
        assert max(model.hankel_values[reduced.system.n_states], error) <= 1e-12 * LISTED[name][1]
