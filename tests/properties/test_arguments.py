"""No public function changes its arguments, or takes them over."""

import inspect

import control
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import lstheory as ls
from tests.properties.strategies import seeded, seeds
from tests.systems import random_system

READERS = ["load_frequency_data", "load_system", "load_time_series"]
FUNCTIONS = [name for name in ls.__all__ if inspect.isfunction(getattr(ls, name)) and name not in READERS]
MODELS = ["StateSpace", "TransferFunction", "TransferMatrix", "TimeVaryingSystem", "MechanicalSystem"]
OF_A_SYSTEM = """as_system balanced_realization classify_stability companion_form controllability controllability_matrix
    dc_gain h2_norm hankel_singular_values hinf_bisection hinf_norm kalman_decomposition l1_norm lmi_stabilize
    minimal_realization observability observability_matrix pbh_test poles realize standard_form step_metrics
    to_scipy transfer_function zeros"""


def calls(seed, order):
    """Return arguments for each name. They are float arrays in one memory order, which need no copy to be used."""
    model, rng = random_system(seed, 2), np.random.default_rng(seed)

    def array(values):
        return np.array(values, dtype=float, order=order)

    G = A, B, _, _ = tuple(map(array, (model.A, model.B, model.C, model.D)))
    Q, R, x, origin = array([[2, 1], [1, 3]]), array([[2]]), array([2, -1]), array([0, 0])
    t, omega, poles = np.linspace(0, 1, 9), np.geomspace(0.1, 10, 9), array([-1, -3])
    u, y, data = rng.standard_normal(9), rng.standard_normal(9), (omega, 1 / (1 + 1j * omega))
    sink = ls.NonlinearSystem(lambda x, u: -x + x**3, 2)
    saddle = ls.NonlinearSystem(lambda x, u: [-x[0], x[1] - x[0] ** 2], 2)
    return dict.fromkeys(OF_A_SYSTEM.split(), (G,)) | {
        "MechanicalSystem": (Q, A, lambda q: q),
        "StateSpace": G,
        "TimeVaryingSystem": G,
        "TransferFunction": (x, poles),
        "TransferMatrix": (array([[[2, 1], [0, 3]]]), poles),
        "balanced_truncation": (G, 1),
        "bounded_real": (G, 1e3),
        "cascade": (G, G),
        "change_coordinates": (G, Q),
        "delay_dmd": (u, y, 1),
        "directional_gain": (G, 1),
        "discretize": (G, 0.1),
        "eigenstructure": (A,),
        "equilibrium": (sink, array([0.1, -0.1])),
        "exponential_series": (A, 1, 4),
        "feedback_linearize": (ls.MechanicalSystem(Q, A, lambda q: q),),
        "feedback_loop": (G, R),
        "final_state": (G, t, y, u),
        "fit_error": (G, data),
        "fit_frequency_response": (data, 1),
        "four_subspaces": (A,),
        "frequency_response": (G, omega),
        "fundamental_matrix": (G, t, Q),
        "gramian": (G, "controllability", 1),
        "impulse_response": (G, t),
        "indirect_method": (sink, origin),
        "induced_norm": (A,),
        "initial_state": (G, t, y, u),
        "kalman_filter": (G, Q, R, A),
        "linearize": (sink, origin),
        "lqg": (G, Q, R, Q, R, A),
        "lqr": (G, Q, R, array([[0.1], [0]])),
        "lyapunov_certificate": (G, Q),
        "lyapunov_flow": (G, t, Q, Q),
        "matrix_exponential": (A,),
        "matrix_remainder": (A, u),
        "modal_truncation": ((array([[-1, 1], [0, -5]]), B), 1),
        "observer": (G, poles),
        "parallel": (G, G),
        "parse_matrix": ("[0 1; -2 -3]",),
        "place": (G, poles),
        "principal_components": (array(rng.standard_normal((4, 5))),),
        "reachable_zonotope": (ls.StateSpace(*G, dt=1), 2),
        "region_of_attraction": (sink, origin, None, Q),
        "signal_norms": (t, y),
        "simulate": (G, t, u, x),
        "simulate_noise": (G, t, Q, R, A),
        "solve_linear": (A, x),
        "solve_lyapunov": (A, Q),
        "solve_riccati": (A, B, Q, R),
        "stable_manifold": (saddle, origin, 1),
        "steady_sinusoid": (G, 1, array([2]), array([1])),
        "steer": (G, x, 1, poles),
        "step_response": (G, t),
        "to_control": (G, control),
        "transition_growth": (G, array([0, 1]), 1),
        "transition_matrix": (G, t),
        "vector_norm": (x,),
    }


def arrays_in(value):
    if isinstance(value, np.ndarray):
        return [value]
    if isinstance(value, tuple | ls.StateSpace):
        parts = value if isinstance(value, tuple) else vars(value).values()
        return [array for part in parts for array in arrays_in(part)]
    return []


def test_every_public_function_is_covered():
    assert set(calls(0, "C")) == {*FUNCTIONS, *MODELS}


@pytest.mark.parametrize("name", FUNCTIONS + MODELS)
@seeded(2)
@given(seed=st.just(0) | seeds)
def test_arguments_are_left_as_they_were(name, seed):
    for order in "CF":  # LAPACK can overwrite only the second
        arguments = calls(seed, order)[name]
        before = [(array, array.copy(), array.flags.writeable) for array in arrays_in(arguments)]
        getattr(ls, name)(*arguments)
        for array, copy, writeable in before:
            assert_array_equal(array, copy, strict=True)
            assert array.flags.writeable == writeable


def test_the_readers_leave_their_files_as_they_were(tmp_path):
    paths = [tmp_path / name for name in ("bode.csv", "plant.npz", "record.csv")]
    paths[0].write_text("frequency (Hz),gain (dB),phase (deg)\n1,0,-5\n2,-3,-45\n3,-6,-60\n")
    np.savez(paths[1], A=[[-1]], B=[[1]])
    paths[2].write_text("time (s),u,y\n0,1,0\n1,1,2\n2,1,3\n")
    before = {path: path.read_bytes() for path in paths}
    for name, path in zip(READERS, paths, strict=True):
        getattr(ls, name)(path)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before
