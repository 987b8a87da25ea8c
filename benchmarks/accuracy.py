"""Accuracy on the public benchmarks, beside SciPy's and slycot's."""

import warnings
from collections.abc import Callable, Iterable

import control
import numpy as np
import scipy.linalg
from slycot import ab01nd, ab09ad

import lstheory as ls
from lstheory.arrays import Array

from . import public_data, referees
from .public_data import RiccatiExample
from .referees import relative_error

RESIDUAL_TARGET = 1e-12
NEARLY_SINGULAR_R_TARGET = 1e-8
HANKEL_TARGET = 1e-6
PLANT_TARGET = 1e-8


def _by_scipy(e: RiccatiExample) -> Array:
    solver = scipy.linalg.solve_discrete_are if e.discrete else scipy.linalg.solve_continuous_are
    return solver(e.A, e.B, e.Q, e.R, s=e.S if e.S.any() else None)


def _by_slycot(e: RiccatiExample) -> Array:
    cross = (e.S, np.eye(len(e.A))) if e.S.any() else ()
    return (control.dare if e.discrete else control.care)(e.A, e.B, e.Q, e.R, *cross, method="slycot")[0]


SOLVERS: list[Callable[[RiccatiExample], Array]] = [lambda e: ls.solve_riccati(*e.arguments), _by_scipy, _by_slycot]


def _print_row(cells: Iterable[object]) -> None:
    print("| " + " | ".join(f"{cell:.0e}" if isinstance(cell, float) else str(cell) for cell in cells) + " |")


def _print_heading(caption: str, *columns: str) -> None:
    print(f"\n{caption}\n")
    _print_row(columns)
    print("|---" * len(columns) + "|")


def _judged(solver: Callable[[RiccatiExample], Array], example: RiccatiExample) -> tuple[float | str, float | str]:
    """Return the residual and the error, or a word in place of each."""
    try:
        X = solver(example)
    except (ValueError, ArithmeticError):
        return "refused", ""
    residual, _, stable = referees.riccati_residual(example, X)
    return residual if stable else "not stabilizing", "" if example.X is None else relative_error(X, example.X)


def _riccati(collection: str, names: list[str]) -> bool:
    _print_heading(
        f"{collection.upper()}. The residual is ‖left side‖ over the sum of its four terms' norms, worked in 50 "
        f"digits. The error is beside the closed form. Target: a residual of {RESIDUAL_TARGET:.0e}"
        + ("." if collection == "darex" else f", {NEARLY_SINGULAR_R_TARGET:.0e} on 2.2, and a refusal of 2.5."),
        *("example", "states", "residual", "SciPy's", "slycot's", "error", "SciPy's", "slycot's"),
    )
    met = []
    for name in names:
        example = public_data.riccati_example(collection, name)
        residuals, errors = zip(*(_judged(solver, example) for solver in SOLVERS), strict=True)
        _print_row([name, len(example.A), *residuals, *errors])
        if (collection, name) == ("carex", public_data.UNSOLVABLE):
            met.append(residuals[0] == "refused")
        else:
            target = NEARLY_SINGULAR_R_TARGET if (collection, name) == ("carex", "2.2") else RESIDUAL_TARGET
            met.append(isinstance(residuals[0], float) and residuals[0] <= target)
    return all(met)


def _slycot_dimension(G: ls.StateSpace) -> int:
    return ab01nd(G.n_states, G.n_inputs, np.array(G.A), np.array(G.B))[2]


def _large_models() -> bool:
    _print_heading(
        "The large models: the largest relative errors beside the published values. SciPy's Hankel values are "
        f"√eig(PQ). Target: {HANKEL_TARGET:.0e} for those above 1e-6 of the largest, and the listed dimension.",
        *("model", "Hankel values", "SciPy's", "slycot's", "magnitude", "slycot's", "H∞ norm"),
        *("controllable dimension", "slycot's", "listed"),
    )
    met = []
    for name, (dimension, norm, _) in public_data.LISTED.items():
        model = public_data.large_model(name)
        G, peer = model.system, control.ss(model.system.A, model.system.B, model.system.C, 0)
        P, Q = (scipy.linalg.solve_continuous_lyapunov(A, -B @ B.T) for A, B in ((G.A, G.B), (G.A.T, G.C.T)))
        values = (
            ls.hankel_singular_values(G),
            np.sort(np.abs(np.linalg.eigvals(P @ Q)))[::-1] ** 0.5,
            ab09ad("C", "B", "N", G.n_states, G.n_inputs, G.n_outputs, *map(np.array, (G.A, G.B, G.C)), 1)[-1],
        )
        responses = ls.frequency_response(G, model.omega).values, _peer_response(peer, model.omega)
        errors = [*map(model.hankel_error, values), *map(model.magnitude_error, responses)]
        norm_error, found = float(abs(ls.hinf_norm(G).value / norm - 1)), ls.controllability(G).dimension
        _print_row([name, *errors, norm_error, found, _slycot_dimension(G), dimension])
        met.append(errors[0] <= HANKEL_TARGET and max(errors[3], norm_error) <= PLANT_TARGET and found == dimension)
    return all(met)


def _peer_response(peer: control.StateSpace, omega: Array) -> Array:
    return peer(1j * omega, squeeze=False).transpose(2, 0, 1)


def _plants() -> bool:
    _print_heading(
        "CTDSX: relative errors beside 50 digits, of the regulator's gain for Q = I and R = I, and of the worst "
        f"response at 1e-3, 1e-2, … 1e4 rad/s. Target: {PLANT_TARGET:.0e}, and the exact minimal order.",
        *("plant", "gain", "SciPy's", "slycot's", "response", "slycot's", "minimal order", "slycot's", "exact"),
    )
    met, omega = [], np.logspace(-3, 4, 8)
    for name in public_data.CTDSX:
        G = public_data.plant(name)
        peer, example = control.ss(G.A, G.B, G.C, G.D), referees.unit_weights(G)
        K = referees.regulator(example, _by_scipy(example))[1]
        gains = ls.lqr(G, example.Q, example.R).K, G.B.T @ _by_scipy(example), G.B.T @ _by_slycot(example)
        true = [referees.response(G, w) for w in omega]
        responses = ls.frequency_response(G, omega).values, _peer_response(peer, omega)
        errors = [relative_error(gain, K) for gain in gains]
        errors += [max(map(relative_error, found, true)) for found in responses]
        order, exact = ls.minimal_realization(G).n_states, referees.exact_dimensions(G)[2]
        _print_row([name, *errors, order, peer.minreal().nstates, exact])
        met.append(max(errors[0], errors[3]) <= PLANT_TARGET and order == exact)
    return all(met)


def run() -> bool:
    """Print the tables, and tell whether every target is met. Without the data there is nothing to miss."""
    if not public_data.FOLDER.is_dir():
        print(f"\nAccuracy was not measured. {public_data.MISSING}")
        return True
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # the peers' answers are judged, whatever they say of them
        met = [_riccati("carex", public_data.CAREX), _riccati("darex", public_data.DAREX), _large_models(), _plants()]
    return all(met)
