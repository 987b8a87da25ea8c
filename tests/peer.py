"""Handing our models to python-control, and comparing spectra."""

import control
import numpy as np
from numpy.testing import assert_allclose
from scipy.optimize import linear_sum_assignment


def peer_model(G):
    """Return the same model in python-control."""
    return control.ss(G.A, G.B, G.C, G.D, G.dt or 0)


def assert_same_roots(found, expected, atol=1e-8):
    """Compare two lists of complex numbers, in any order."""
    found, expected = np.asarray(found), np.asarray(expected)
    assert found.shape == expected.shape
    rows, columns = linear_sum_assignment(np.abs(found[:, None] - expected))
    assert_allclose(found[rows], expected[columns], rtol=0, atol=atol)
