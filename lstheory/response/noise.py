"""Simulation under white noise, with statistics that are right at any time step."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Array, MatrixLike
from ..checks import as_matrix, as_semidefinite, as_state, as_whole_number
from ..errors import LinearSystemError
from ..models.reading import SystemLike, as_system
from ..models.state_space import StateSpace
from ..tolerances import FAST_PATH
from .finite_gramian import finite_gramian_root
from .signals import as_input, as_times, even_step, signal_count
from .stepping import step_matrices
from .time import TimeResponse, respond


def as_noise_input(B1: MatrixLike | None, G: StateSpace) -> Array:
    """Return the matrix through which the process noise enters. By default it enters where u does."""
    return G.B if B1 is None else as_matrix(B1, "B1", G.n_states, None, "one for each state")


def as_process_noise(W: MatrixLike | None, B1: Array) -> Array:
    """Return the process noise's intensity. None is no noise."""
    size = B1.shape[1]
    return np.zeros((size, size)) if W is None else as_semidefinite(W, "W", size, "column of B1, or of B")


def as_sensor_noise(V: MatrixLike | None, G: StateSpace) -> Array:
    """Return the sensor noise's intensity. None is no noise."""
    size = G.n_outputs
    return np.zeros((size, size)) if V is None else as_semidefinite(V, "V", size, "output")


def simulate_noise(
    sys: SystemLike,
    t: MatrixLike,
    W: MatrixLike | None,
    V: MatrixLike | None = None,
    B1: MatrixLike | None = None,
    *,
    u: Any = None,
    x0: MatrixLike | None = None,
    seed: int = 0,
) -> TimeResponse:
    """Simulate dx/dt = Ax + Bu + B₁w, y = Cx + Du + v on an even grid. One seed gives one sample of noise.

    In continuous time W and V are intensities: E[w(t)w(τ)ᵀ] = Wδ(t - τ). The state's covariance is exact
    at any step h, and v is averaged over the step, so it has covariance V/h. In discrete time W and V
    are the covariances of w(k) and v(k).
    """
    G = as_system(sys)
    B1 = as_noise_input(B1, G)
    noise = Noise(B1, as_process_noise(W, B1), np.zeros((G.n_states, G.n_outputs)), as_sensor_noise(V, G))
    return noisy_response(G, noise, t, u, as_state(x0, "x0", G.n_states), seed, G.n_states)


@dataclass(frozen=True)
class Noise:
    """The state is driven by Bw·w + Bv·v, and v is added to the output. W and V are their intensities."""

    Bw: Array
    W: Array
    Bv: Array
    V: Array


def noisy_response(
    G: StateSpace, noise: Noise, t: MatrixLike, u: Any, x0: Array, seed: int, plant_states: int
) -> TimeResponse:
    """Simulate with noise. What strikes the first `plant_states` does not depend on an observer after them."""
    times = as_times(t, G.dt, signal_count(G) + len(noise.W) + len(noise.V))
    inputs = as_input(u, times, G.n_inputs)
    rng = np.random.default_rng(as_whole_number(seed, "seed", 0))
    if not (noise.W.any() or noise.V.any()):
        return respond(G, times, inputs, x0)
    h = 1.0 if G.discrete else even_step(times)
    if not h:
        raise LinearSystemError("Noise needs two or more evenly spaced instants, such as np.linspace(0, 10, 501).")
    sensor_root = _root(noise.V)[0]
    B = np.hstack([noise.Bw @ _root(noise.W)[0], noise.Bv @ sensor_root])
    # Drawn a channel at a time, so that a seed gives the plant the same noise with or without an observer.
    draws = rng.standard_normal((B.shape[1] + G.n_states, len(times))).T
    means, ripple = draws[:, : B.shape[1]] / np.sqrt(h), draws[:-1, B.shape[1] :]
    if G.discrete:
        kicks = means[:-1] @ B.T
    else:
        # The noise's mean over a step acts as a held input. What it does within the step is drawn apart.
        covariance = _step_covariance(G.A, B, h)  # first, as it refuses a step that overflows
        held = step_matrices(G.A, B, h)[1]
        within = covariance - held @ held.T / h
        kicks = means[:-1] @ held.T + ripple @ _block_root(within, plant_states).T
    response = respond(G, times, inputs, x0, kicks=kicks)
    return replace(response, y=response.y + means[:, len(noise.W) :] @ sensor_root.T)


def _step_covariance(A: Array, B: Array, h: float) -> Array:
    root = finite_gramian_root(A, B, h)
    with np.errstate(over="ignore", invalid="ignore"):
        covariance = root @ root.T
    if not np.isfinite(covariance).all():
        raise LinearSystemError("The system is unstable, and outgrows floating point within one time step.")
    return covariance


def _root(M: Array) -> tuple[Array, Array]:
    """Return S with SSᵀ = M, and a pseudo-inverse of it. S varies smoothly with M, so a sample does too."""
    units = np.sqrt(np.maximum(M.diagonal(), 0.0))
    inverse_units = np.divide(1, units, out=np.zeros_like(units), where=units > 0)
    if len(M) < 2:
        return np.diag(units), np.diag(inverse_units)
    values, vectors = np.linalg.eigh(M * (inverse_units[:, None] * inverse_units))
    kept = values > FAST_PATH
    roots, vectors = np.sqrt(values[kept]), vectors[:, kept]
    return units[:, None] * (vectors * roots) @ vectors.T, (vectors / roots) @ vectors.T * inverse_units


def _block_root(M: Array, leading: int) -> Array:
    """Return a block lower triangular S with SSᵀ = M."""
    S = np.zeros_like(M)
    S[:leading, :leading], inverse = _root(M[:leading, :leading])
    S[leading:, :leading] = coupling = M[leading:, :leading] @ inverse.T
    S[leading:, leading:] = _root(M[leading:, leading:] - coupling @ coupling.T)[0]
    return S
