"""Oracles for the panels of signal norms and of models from data."""

import numpy as np
from numpy.testing import assert_allclose
from scipy.signal import lfilter

from lstheory.measurements import motor
from tests.peer import assert_same_roots
from widgets.chapter2.delay_embedding import experiment


def signal_norms(result, height, width, shape):
    energy = height**2 * width / (1 if shape == "pulse" else 2)
    assert_allclose([result.l1, result.l2**2, result.linf], [abs(height) * width, energy, abs(height)], rtol=5e-6)
    return True


def frequency_fit(result, gain, p1, z1, p2, z2, p3):
    table = motor()
    s = 1j * table.omega
    G = gain * (1 + s / z1) * (1 - s / z2) / ((1 + s / p1) * (1 + s / p2) * (1 + s / p3))
    decibels = 20 * np.log10(np.abs(G)) - 10 * np.log10(table.magnitude_range).sum(axis=1)
    degrees = (np.angle(G, deg=True) - table.phase_range.mean(axis=1) + 180) % 360 - 180
    assert_allclose([result.magnitude_error, result.phase_error], np.sqrt(np.mean(np.square([decibels, degrees]), 1)))
    return True


def delay_embedding(result, delays, rank, noise, embedded):
    """Redo the method sample by sample, with a difference equation in place of the matrices."""
    plant, u, y, unit_noise = experiment()
    assert_allclose(y, lfilter([0, *plant.num], plant.den, u), atol=1e-10)
    y, d, both = y + noise * unit_noise, delays, embedded != "outputs only"
    if rank > d or (both and noise == 0 and rank > 3):
        return False
    ends = range(d, len(y) + 1)
    outputs, inputs = (np.array([signal[k - d : k] for k in ends]) for signal in (y, u))
    states, drive = outputs, u[d - 1 : -1]
    if both:
        theta = np.linalg.pinv(np.c_[outputs[:-1], inputs[:-1], u[d:]], rcond=1e-12) @ y[d:]
        for _ in range(d):
            outputs = np.c_[outputs[:, 1:], outputs @ theta[:d] + inputs @ theta[d:-1]]
            inputs = np.c_[inputs[:, 1:], np.zeros(len(inputs))]
        states, drive = outputs, u[d:]
    X = np.linalg.svd(states, full_matrices=False)[0][:, :rank]
    assert_same_roots(result.poles, np.linalg.eigvals((np.linalg.pinv(np.c_[X[:-1], drive]) @ X[1:])[:rank]), 1e-7)
    if both and noise == 0 and rank == 3:
        assert_same_roots(result.poles, np.roots(plant.den))
    return True
