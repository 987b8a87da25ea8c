"""The chapters' panels take any valid value: outside a slider's range, between its steps, 0 and negative."""

import re
from contextlib import redirect_stdout
from io import StringIO

import numpy as np
import pytest
from matplotlib.path import Path
from scipy.integrate import solve_ivp

from tests.widgets.oracles import ORACLES
from tests.widgets.test_code import check_code
from tests.widgets.test_every_panel import clipped_curves, values_of
from tests.widgets.test_lessons import curve, move
from widgets import PANELS

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

SIGNED, POSITIVE = ([0, -7.3, 0.123, 41.7], [1e9]), ([0.0123, 12.5, 41.7], [0, -1])
NOT_NEGATIVE, NONZERO = ([0, 0.123, 41.7], [-1]), ([-7.3, 0.0123, 41.7], [0])
ANGLE = [0, 12.5, -30, -180, 400], [1e9]

CASES = {
    "cayley_hamilton": dict.fromkeys(["first", "second", "third"], SIGNED),
    "eigenvectors": dict.fromkeys(["a21", "a12", "x1", "x2"], SIGNED),
    "linear_equations": dict.fromkeys(["a12", "b1", "a22", "b2"], SIGNED),
    "principal_components": {"width": NOT_NEGATIVE, "angle": ANGLE, "offset": SIGNED, "rank": ([0, 2], [-1, 3, 0.5])},
    "signal_norms": {"height": SIGNED, "width": POSITIVE},
    "delay_embedding": {"delays": ([3, 60], [0, -1, 2.5, 500]), "rank": ([9], [0, -1, 2.5]), "noise": NOT_NEGATIVE},
    "exponential_series": {"t": ([0, -7.3, 0.123, 150], [1e3]), "terms": ([1, 350], [0, -1, 2.5, 10**6])},
    "frequency_fit": dict.fromkeys(["gain", "p1", "z1", "p2", "z2", "p3"], ([-7.3, 0.0123, 54321], [0])),
    "pendulum_linearization": {"angle": ANGLE, "speed": SIGNED},
    "poles_and_response": {"centre": SIGNED, "spread": NOT_NEGATIVE, "zero": SIGNED},
    "singular_values": {"angle": ANGLE, "lead": ANGLE, "omega": ([1e-3, 0.123, 417], [0, -1])},
    "sinusoidal_response": {"omega": POSITIVE, "damping": SIGNED},
    "hinf_bisection": {"gamma": POSITIVE, "samples": ([1, 5000], [0, -1, 2.5]), "steps": ([0, 27], [-1, 2.5, 28])},
    "jury_test": {"a1": SIGNED, "a0": SIGNED},
    "lmi_stabilization": {"alpha": ([0, 0.123, 12.5], [-1]), "x1": SIGNED, "x2": SIGNED},
    "lyapunov_ellipses": dict.fromkeys(["c", "k", "x1", "x2"], SIGNED)
    | {"q": POSITIVE, "r": ([-0.99, 0.123], [1, -2])},
    "region_of_attraction": {"angle": ANGLE, "rate": SIGNED, "weight": ([0.0123, 12.5, 5000], [0, -1])},
    "routh_region": dict.fromkeys(["k1", "k2", "k3"], ([0, -41.7, -3.123, 41.7], [1e9])),
    "uniform_stability": {"start": ([0, -0.5, 2.5, 12.5, 300], [1e9])},
    "balancing": {"a": NONZERO, "d": NONZERO, "b": SIGNED, "angle": ANGLE},
    "discrete_steering": {"steps": ([7, 30, 100], [0, -1, 2.5, 101]), "p1": SIGNED, "p2": SIGNED},
    "hidden_modes": {"zero": ([0, -2, -7.3, 0.123, 41.7], [1e9]), "start": SIGNED},
    "reachable_set": {"T": POSITIVE, "x1": SIGNED, "x2": SIGNED, "angle": ([12.5, -45, 180, 400], [1e9])},
    "state_reconstruction": {
        "gap": ([0, -2.3, 0.123, 41.7], [1e9]),
        "x1": SIGNED,
        "x2": SIGNED,
        "noise": NOT_NEGATIVE,
        "T": POSITIVE,
    },
    "truncation_order": {"order": ([0, 8], [-1, 2.5, 9])},
    "riccati_horizon": {"horizon": POSITIVE, "terminal": NOT_NEGATIVE},
}
"""For each slider, values that have an answer, and values that are refused."""


def choices(panel):
    """Yield once for the start, and once for each other position of each row of buttons."""
    yield
    for control in panel.controls.values():
        for option in getattr(control, "options", ())[1:]:
            control.value = option
            yield
            control.value = control.options[0]


def check_answer(name, panel):
    values = values_of(panel)
    assert bool(panel.notice) != ORACLES[name](panel.result, **values), (values, panel.notice)
    assert not re.search(r"\b(inf|nan)\b", panel.readout), values
    if not panel.notice:
        with redirect_stdout(StringIO()) as printed:
            check_code(panel)
        assert len(printed.getvalue()) < 400
        assert not getattr(panel.result, "stable", True) or not clipped_curves(panel), values


@pytest.mark.parametrize(("name", "key"), [(name, key) for name in CASES for key in CASES[name]])
def test_a_valid_value_gets_the_right_answer_and_any_other_a_sentence(name, key):
    panel, (valid, invalid) = PANELS[name](), CASES[name][key]
    assert CASES[name].keys() == {key for key, control in panel.controls.items() if hasattr(control, "step")}
    for value in valid:
        assert not move(panel, **{key: value}).notice, value
        for _ in choices(panel):
            assert panel.controls[key].value == value
            check_answer(name, panel)
    symbol = panel.controls[key].description.partition(",")[0]
    for value in invalid:
        assert move(panel, **{key: value}).notice.startswith(f"{symbol} must be"), value


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("delay_embedding", {"noise": 10}, "noise hides"),
        ("pendulum_linearization", {"angle": 0}, "Upright is an equilibrium"),
        ("pendulum_linearization", {"angle": -2}, "matters little"),
        ("singular_values", {"angle": -30}, "mark is at θ = 150°"),
        ("jury_test", {"a0": 1.0000001}, "outside the unit circle"),
        ("region_of_attraction", {"angle": 400}, "nearest to its start"),
        ("region_of_attraction", {"angle": -540}, "Balanced upright"),
        ("uniform_stability", {"start": 99, "system": "−1/(1 + t)"}, "<b>100</b>"),
        ("uniform_stability", {"start": -1, "system": "−1/(1 + t)"}, "t₀ must be above −1"),
        ("balancing", {"a": 1e-7}, "nearly singular"),
        ("balancing", {"a": -1.5, "b": -0.6, "d": -0.7, "angle": 390}, "Balanced:"),
        ("hidden_modes", {"zero": -2}, "cancels the pole at −2"),
        ("hidden_modes", {"start": -1}, "stays there"),
        ("hidden_modes", {"start": 1e-10, "loses": "controllability"}, "no input can stop it"),
        ("state_reconstruction", {"noise": 0}, "Without noise"),
        ("truncation_order", {"order": 8}, "No state is dropped"),
    ],
)
def test_the_remark_suits_a_case_that_the_sliders_do_not_reach(name, values, words):
    assert words in PANELS[name](**values).readout


@pytest.mark.parametrize("damping", ["1", "1.5", "2"])
def test_the_shaded_basin_holds_a_distant_start_only_if_it_returns(damping):
    panel, returned = PANELS["region_of_attraction"](angle=-2000, damping=damping), set()
    for rate in float(damping) * np.array([25, 35, 38, 45]):
        home = "returns to θ = 0" in move(panel, rate=rate).readout
        assert Path(panel.figure.axes[0].patches[0].get_xy()).contains_point((-2000, rate)) == home
        returned.add(home)
    assert returned == {True, False}


def test_routh_calls_no_gain_hopeless_whose_region_is_only_far_away():
    panel = PANELS["routh_region"](k3=-50)
    assert "can help" not in panel.readout
    assert move(panel, k1=-200, k2=-120).result.stable
    assert "can help" in move(panel, k3=-3).readout


@pytest.mark.parametrize("rate", [-100, 60, 100])
def test_a_fast_pendulum_ends_where_a_long_run_does(rate):
    run = solve_ivp(lambda _, x: [x[1], -9.81 * np.sin(x[0]) - x[1]], (0, 60), [0, rate], rtol=1e-10, atol=1e-10)
    end = f"{np.degrees(run.y[0, -1]):.0f}".replace("-", "−")
    assert f"ends at θ (°) <b>{end}</b>" in PANELS["region_of_attraction"](angle=0, rate=rate).readout


@pytest.mark.parametrize(
    ("name", "values", "label", "point"),
    [
        ("linear_equations", {"b1": 50}, "b", (50, 4)),
        ("eigenvectors", {"x1": -70}, "x(0)", (-70, 2)),
        ("jury_test", {"a1": 0, "a0": 25}, "roots", (0, 5)),
        ("jury_test", {"a1": 0, "a0": 25}, "(a₁, a₀)", (0, 25)),
        ("routh_region", {"k1": 30}, "gains (unshaded: stable)", (30, -7)),
        ("region_of_attraction", {"angle": 900, "rate": 40}, "motion", (900, 40)),
        ("hidden_modes", {"start": 50}, "x₁, mode 1", (0, 50)),
        ("lyapunov_ellipses", {"x1": 50}, "x(t), from the dot", (50, 1)),
    ],
)
def test_the_point_that_was_set_is_in_view(name, values, label, point):
    panel = PANELS[name](**values)
    ax = next(ax for ax in panel.figure.axes for line in ax.lines if line.get_label() == label)
    assert np.isclose(curve(panel, label), point).all(axis=1).any()
    assert ax.viewLim.contains(*point)


@pytest.mark.parametrize(
    ("name", "values"),
    [("jury_test", {"a0": 0.1}), ("routh_region", {"k1": -4}), ("reachable_set", {"T": 1, "x1": 1})],
)
def test_no_label_calls_a_fixed_example_the_start(name, values):
    lines = [line for ax in PANELS[name](**values).figure.axes for line in ax.lines]
    assert not [line for line in lines if "at the start" in line.get_label()]
