"""What the property tests draw, and the settings that make every run draw the same."""

import os

import numpy as np
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

import lstheory as ls
from tests.systems import random_system

EFFORT = int(os.environ.get("LSTHEORY_EFFORT", "1"))
"""Multiplies the number of examples, for a longer search."""


def seeded(examples):
    return settings(
        max_examples=EFFORT * examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=[HealthCheck.too_slow],
    )


seeds = st.integers(0, 2**32 - 2)
channels = st.integers(1, 2)
sample_times = st.sampled_from([None, 1])
# Zeros are common, so that modes are often hidden, repeated or on the boundary.
entries = st.sampled_from([0, 0, 0, 1, -1, 2, -2, 3])


def matrices(rows, columns):
    return st.lists(entries, min_size=rows * columns, max_size=rows * columns).map(
        lambda values: np.reshape(values, (rows, columns))
    )


@st.composite
def integer_systems(draw, largest=4, inputs=channels, outputs=channels):
    """Draw (A, B, C, D) in small integers."""
    n, m, p = draw(st.integers(1, largest)), draw(inputs), draw(outputs)
    return tuple(draw(matrices(*shape)) for shape in ((n, n), (n, m), (p, n), (p, m)))


@st.composite
def integer_eigenvalues(draw, largest=4):
    """Draw a full integer matrix that is similar to a triangular one, and so often defective."""
    n = draw(st.integers(1, largest))
    shear = np.eye(n, dtype=int) + np.tril(np.sign(draw(matrices(n, n))), -1)
    return shear @ np.triu(draw(matrices(n, n))) @ np.linalg.inv(shear).round().astype(int)


def stable_systems():
    """Draw dense, minimal and stable systems."""
    return st.builds(
        random_system, seeds, st.integers(1, 5), channels, channels, sample_times, feedthrough=st.booleans()
    )


def any_systems():
    """Draw a system that is generic, or one that is full of coincidences."""
    integers = st.builds(lambda parts, dt: ls.StateSpace(*parts, dt), integer_systems(), sample_times)
    return integers | stable_systems()
