"""What holds for every panel in PANELS, at every position of every control."""

from io import BytesIO
from itertools import product

import matplotlib
import numpy as np
import pytest
from PIL import Image

from tests.widgets.oracles import ORACLES
from tools.sweep import positions
from widgets import PANELS


@pytest.fixture(scope="module", params=list(PANELS))
def built(request):
    return request.param, PANELS[request.param]()


@pytest.fixture
def name(built):
    return built[0]


@pytest.fixture
def panel(built):
    built[1].reset()
    return built[1]


def values_of(panel):
    return {key: control.value for key, control in panel.controls.items()}


def clipped_curves(panel):
    """The locus runs to infinity, and a zero has no place on a log axis. All else must be in view."""
    clipped = []
    for ax in panel.figure.axes:
        for line in ax.lines:
            if line.get_transform() is not ax.transData or line.get_label() == "as R varies":
                continue
            points = line.get_xydata()
            points = points[np.isfinite(points).all(axis=1)]
            if ax.get_yscale() == "log":
                points = points[points[:, 1] > 1e-12]
            inside = ax.transAxes.inverted().transform(ax.transData.transform(points))
            if ((inside < -1e-6) | (inside > 1 + 1e-6)).any():
                clipped.append((ax.get_ylabel(), line.get_label()))
    return clipped


def check_position(name, panel):
    answered = ORACLES[name](panel.result, **values_of(panel))
    assert bool(panel.notice) == (not answered), (values_of(panel), panel.notice)
    if answered and getattr(panel.result, "stable", True):
        assert not clipped_curves(panel), values_of(panel)
    return answered


def test_each_control_across_its_range_gives_the_right_answer_and_a_new_picture(name, panel):
    for key, control in panel.controls.items():
        frames = []
        for value in positions(control, 7):
            control.value = value
            if check_position(name, panel):
                frames.append(panel.frame)
        assert len(set(frames)) == len(frames) >= 2, key
        panel.reset()


def test_every_combination_of_extremes(name, panel):
    for corner in product(*(positions(control, 2) for control in panel.controls.values())):
        for control, value in zip(panel.controls.values(), corner, strict=True):
            control.value = value
        check_position(name, panel)


def test_reset_restores_the_values_and_the_very_picture(panel):
    start, frame, readout = values_of(panel), panel.frame, panel.readout
    for control in panel.controls.values():
        control.value = positions(control, 2)[-1]
    assert panel.readout != readout
    panel.reset()
    assert (values_of(panel), panel.frame, panel.readout) == (start, frame, readout)


def test_sliders_update_during_the_drag_and_start_on_a_step(panel):
    for control in panel.controls.values():
        assert control.description
        if hasattr(control, "step"):
            assert control.continuous_update
            assert np.isclose(positions(control, 10_000), control.value, rtol=1e-9, atol=0).any()


def test_the_frame_is_the_figure_as_a_full_draw_shows_it(panel):
    control = next(iter(panel.controls.values()))
    for value in positions(control, 7)[2:4]:
        control.value = value
    shown = np.asarray(Image.open(BytesIO(panel.frame)).convert("L"), dtype=float)
    saved = BytesIO()
    panel.figure.savefig(saved, format="png")
    drawn = np.asarray(Image.open(saved).convert("L"), dtype=float)
    assert np.abs(shown - drawn).max() < 64  # what JPEG loses at an edge


def layout_faults(figure):
    figure.draw_without_rendering()
    legends = [ax.get_legend().get_window_extent() for ax in figure.axes if ax.get_legend()]
    faults = ["legends overlap" for legend in legends if legend.count_overlaps(legends) > 1]
    for ax in figure.axes:
        box, (low, high) = ax.get_tightbbox(), ax.get_xlim()
        ticks = [text.get_window_extent() for text in ax.get_xticklabels() if low <= text.get_position()[0] <= high]
        if not (figure.bbox.contains(box.x0, box.y0) and figure.bbox.contains(box.x1, box.y1)):
            faults.append(f"a label of {ax.get_ylabel()} is cut")
        if any(legend.overlaps(ax.bbox) for legend in legends):
            faults.append(f"a legend covers {ax.get_ylabel()}")
        if any(tick.count_overlaps(ticks) > 1 for tick in ticks):
            faults.append(f"the ticks under {ax.get_ylabel()} collide")
    return faults


def test_no_label_is_cut_or_covered_and_no_legend_covers_data(panel):
    assert not layout_faults(panel.figure)


def test_two_panels_share_nothing_and_leave_matplotlib_as_it_was(name, panel):
    settings = dict(dict.items(matplotlib.rcParams))
    other = PANELS[name]()
    result, readout = panel.result, panel.readout
    control = next(iter(other.controls.values()))
    control.value = positions(control, 7)[1]
    assert other.frame != panel.frame
    assert panel.result is result
    assert panel.readout == readout
    assert dict(dict.items(matplotlib.rcParams)) == settings
    assert other.figure.canvas.manager is None  # pyplot does not know of it
