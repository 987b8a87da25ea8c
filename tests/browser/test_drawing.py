"""Every panel in JupyterLab, beside the matplotlib figure of a twin that is built here."""

import os
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from playwright.sync_api import expect

import lstheory as ls
from tests.browser.notebook import FAULTS, answered, drawn_shares, panel_at, run_cells, screen_place, settle
from widgets import PANELS

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)

CALLS = [f"{name}()" for name in PANELS] + [
    "lqr_weights(ls.discretize(ls.plants.dc_motor(), 0.1))",  # staircases, in the z-plane
    "pole_placement(ls.StateSpace([[-1, 800], [-1e2, -1e5]], [0, 1e4], [1, 0]))",  # symmetric log axes
]
AXE = Path(__file__).resolve().parents[2] / "node_modules/axe-core/axe.min.js"


@pytest.fixture(scope="module", autouse=True)
def notebook(page, server):
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    run_cells(page, server, "every_panel", *CALLS)
    yield
    assert not [error for error in errors if "blob:" in (error.stack or "")]  # which is where our module is


def twin_of(call):
    return eval(call, PANELS | {"ls": ls})


def in_view(shares, room):
    return shares[(np.abs(shares - 0.5) <= 0.5 + room).all(axis=1)]


def check_points(panel, twin):
    """Each point in view must be drawn to a fifth of a pixel, and nothing else may be."""
    compared = 0
    for index, ax in enumerate(twin.figure.axes):
        drawn = drawn_shares(panel, index)
        for artist in [*ax.lines, *(patch for patch in ax.patches if isinstance(patch, Polygon))]:
            line, markers = drawn[twin._canvas._vector.key(artist)]
            if isinstance(artist, Line2D):
                path = artist.get_path().vertices
                marked = artist.get_xydata() if artist.get_marker() not in ("None", "none") else path[:0]
                every = artist.get_markevery()
                marked = marked[slice(every[0], None, every[1]) if isinstance(every, tuple) else every or slice(None)]
                pairs = [(line, path[: 0 if artist.get_linestyle() == "None" else None]), (markers, marked)]
            else:
                pairs = [(line, artist.get_xy())]
            for found, points in pairs:
                points = points[np.isfinite(points).all(axis=1)][: None if artist.get_visible() else 0]
                wanted = (artist.get_transform() - ax.transAxes).transform(points) if len(points) else points
                for some, others in ((in_view(wanted, 0), found), (in_view(found, -0.002), wanted)):
                    gaps = np.abs(some[:, None] - others).max(axis=2).min(axis=1, initial=np.inf)
                    assert (gaps < 1e-3).all(), (ax.get_ylabel(), artist.get_label())
                    compared += len(some)
    assert compared > 20


@pytest.mark.parametrize("call", CALLS)
def test_the_drawn_points_are_the_figures_at_the_start_and_at_a_sliders_end(page, call):
    panel, twin = panel_at(page, CALLS.index(call)), twin_of(call)
    check_points(panel, twin)
    slider = next(control for control in twin.controls.values() if hasattr(control, "step"))
    answered(panel, lambda: panel.locator(".noUi-handle").first.press("End"))
    slider.value = slider.base**slider.max if hasattr(slider, "base") else slider.max
    check_points(panel, twin)
    answered(panel, panel.get_by_role("button", name="Reset").click)
    for index, ax in enumerate(twin.figure.axes):
        alternative = re.compile(re.escape(f"Plot of {ax.get_ylabel()}"))
        expect(panel.locator(f"[data-plot='{index}']").get_by_role("img")).to_have_accessible_name(alternative)


def test_pointing_at_a_curve_reads_its_value(page):
    panel, twin = panel_at(page, CALLS.index("pole_placement()")), twin_of("pole_placement()")
    # From rest, y = 1 - exp(-2t) (cos 1.5t + (4/3) sin 1.5t).
    y = 1 - np.exp(-2) * (np.cos(1.5) + 4 / 3 * np.sin(1.5))
    page.mouse.move(*screen_place(panel, 1, twin.figure.axes[1], (1, y)))
    expect(panel.locator(".lstheory-tip:visible")).to_have_text(f"step response time (s): 1 angle θ (rad): {y:.4g}")
    page.mouse.move(0, 0)
    expect(panel.locator(".lstheory-tip:visible")).to_have_count(0)


def test_a_tap_reads_a_value_until_the_curve_changes(page):
    panel, twin = panel_at(page, CALLS.index("kalman_covariances()")), twin_of("kalman_covariances()")
    height = np.trace(twin.result.P)
    x, y = screen_place(panel, 2, twin.figure.axes[2], (0, height))
    screen = page.context.new_cdp_session(page)
    screen.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [{"x": x, "y": y + 5}]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(panel.locator(".lstheory-tip:visible")).to_contain_text(f"claimed mean square error: {height:.4g}")
    answered(panel, lambda: panel.get_by_role("button", name="Reset").dispatch_event("click"))
    expect(panel.locator(".lstheory-tip:visible")).to_have_count(0)


def test_the_keyboard_reaches_the_legends_the_curves_and_the_player(page):
    panel = panel_at(page, CALLS.index("riccati_horizon()"))
    panel.get_by_role("button", name="Pin").focus()
    reached = set()
    for _ in range(40):
        page.keyboard.press("Tab")
        reached.add(
            page.evaluate("document.activeElement.ariaLabel ?? document.activeElement.textContent").split(" against")[0]
        )
    assert reached >= {"Reset", "T, horizon (s)", "X₁₁", "Plot of angle θ (rad)", "Time", "Playback speed"}
    plot = panel.get_by_role("img", name="horizon T: starts at 1, ends at")
    plot.press("ArrowRight")
    expect(panel.locator(".lstheory-tip:visible")).to_have_text("horizon T time (s): 0 angle θ (rad): 1")
    plot.press("ArrowDown")
    expect(panel.locator(".lstheory-tip:visible")).to_contain_text("steady gain")
    expect(plot).to_be_focused()


def test_a_legend_entry_highlights_its_curve(page):
    panel, twin = panel_at(page, CALLS.index("lqr_weights()")), twin_of("lqr_weights()")
    (rate,) = (line for line in twin.figure.axes[1].lines if line.get_label() == "rate θ′")
    strong = panel.locator("[data-plot='1'] .lstheory-mark:not(.lstheory-faded)")
    entry = panel.get_by_role("button", name="rate θ′")
    for leave, count in ((lambda: None, 3), (entry.click, 1), (entry.click, 3)):
        entry.hover()
        if count == 1:
            expect(strong).to_have_attribute("data-key", twin._canvas._vector.key(rate))
        leave()
        page.mouse.move(0, 0)
        expect(strong).to_have_count(count)


@pytest.mark.parametrize("theme", ["Dark", "Light"])
def test_the_theme_is_followed_and_axe_finds_no_serious_violation(page, theme):
    page.get_by_role("menuitem", name="Settings").click()
    page.locator(".lm-Menu").get_by_text("Theme", exact=True).first.click()
    page.get_by_text(f"JupyterLab {theme}", exact=True).click()
    expect(page.locator("body")).to_have_attribute("data-jp-theme-name", f"JupyterLab {theme}")
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)
    panel = panel_at(page, 0)
    paper, ink = ("17, 17, 17", "228, 228, 228") if theme == "Dark" else ("255, 255, 255", "34, 34, 34")
    expect(panel.locator(".lstheory-window > rect").first).to_have_css("fill", f"rgb({paper})")
    expect(panel.locator("text").first).to_have_css("fill", f"rgb({ink})")
    if not AXE.is_file():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("axe-core is not installed. Run `npm ci`.")
    page.evaluate(AXE.read_text("utf-8"))
    for number, call in enumerate(CALLS):
        found = panel_at(page, number).evaluate("async panel => (await axe.run(panel)).violations")
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        assert not [(each["id"], [node["html"] for node in each["nodes"]]) for each in serious], call


@pytest.mark.parametrize("width", [800, 390])
def test_in_a_narrow_window_all_is_stacked_legible_and_large_enough_to_touch(page, width):
    page.set_viewport_size({"width": width, "height": 800})
    if width < 800:
        page.get_by_role("tab", name="File Browser").click()
    expect(page.locator("#filebrowser")).to_be_visible(visible=width == 800)
    faults = {}
    for number, call in enumerate(CALLS):
        panel = panel_at(page, number)
        settle(page)
        assert panel.bounding_box()["x"] + panel.bounding_box()["width"] <= width
        faults[call] = panel.evaluate(FAULTS)
    assert not {call: found for call, found in faults.items() if found}
    check_points(panel, twin_of(CALLS[-1]))
