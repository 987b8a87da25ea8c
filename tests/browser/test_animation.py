"""Mechanisms and playback in JupyterLab. Poses are read from the pixels, and compared with python-control's states."""

import control
import numpy as np
import pytest
from playwright.sync_api import expect

import lstheory as ls
from tests.browser.notebook import answered, layer_pixels, panel_at, run_cells, screen_place, scrub, settle
from widgets import PANELS, mechanisms

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)

BLUE, PINK, GREEN, GREY = (0, 114, 178), (204, 121, 167), (0, 158, 115), (176, 176, 176)
OWN_PANEL = """
from widgets import mechanisms
from widgets.canvas import Canvas
from widgets.controls import slider
from widgets.dragging import move_point
from widgets.scene import Update
canvas = Canvas([["a"]])
ax = canvas.axes("a", ("x", 0, 4), ("y", 0, 4))
ax.scatter([1], [1])
dot = canvas.curve(ax, "state", marker="o")
canvas.draggable(dot, move_point("x", "y"))
def update(x, y):
    dot.set_data([x], [y])
    return Update(None, {"at": [x, y]})
Panel("Mine", {name: slider(name, 2, 0, 4, 0.5) for name in "xy"}, canvas, update)
"""
CALLS = {
    "cart": 'pole_placement("cart and pendulum")',
    "servo": "lqr_weights()",
    "motor": 'lqr_weights("DC motor")',
    "masses": 'lqr_weights("two masses and a spring")',
    "observer": "observer_poles(V=1e-6)",
    "kalman": "kalman_covariances()",
    "lqg": "lqg_separation()",
    "horizon": "riccati_horizon()",
    "swing": "pendulum_linearization()",
    "basin": "region_of_attraction()",
    "spring": "lyapunov_ellipses()",
    "lmi": "lmi_stabilization()",
    "typed": "lqr_weights(([[0, 1], [-2, -3]], [0, 1], [1, 0]))",
    "own": OWN_PANEL,
}


@pytest.fixture(scope="module", autouse=True)
def notebook(page, server):
    run_cells(page, server, "mechanisms", *CALLS.values())


def find(page, name):
    return panel_at(page, list(CALLS).index(name))


def twin_of(name):
    return eval(CALLS[name], dict(PANELS))


def free_state(A, x0, time):
    return control.initial_response(control.ss(A, np.zeros((len(A), 1)), np.eye(len(A)), 0), [0, time], x0).states[
        :, -1
    ]


def camera(panel, mechanism, pan=0):
    """Return the screen's place of a point of the mechanism's plane."""
    box, (left, right, bottom, top) = panel.locator(".lstheory-mechanism").bounding_box(), mechanism.view
    scale = min(box["width"] / (right - left), box["height"] / (top - bottom))
    centre = np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])
    return lambda x, y: centre + scale * np.array([x - pan - (left + right) / 2, (bottom + top) / 2 - y])


def is_drawn_at(panel, place, colour, within=2):
    """Tell whether the mechanism has this colour near a place on the screen."""
    canvas = panel.locator(".lstheory-mechanism canvas")
    box, pixels = canvas.bounding_box(), layer_pixels(canvas)
    rows, columns = np.nonzero((np.abs(pixels[..., :3] - colour).max(axis=2) < 25) & (pixels[..., 3] > 85))
    places = np.column_stack([columns, rows]) * box["width"] / pixels.shape[1] + [box["x"], box["y"]]
    return bool(np.hypot(*(places - place).T).min(initial=np.inf) < within)


def check_arm(panel, mechanism, angle, colour=BLUE, pivot=(0, 0), length=0.85):
    """The tip is at this angle, and neither 0.3 rad before nor after it."""
    place = camera(panel, mechanism)
    tips = [
        place(pivot[0] + length * np.sin(a), pivot[1] + length * np.cos(a)) for a in angle + np.array([0, -0.3, 0.3])
    ]
    assert [is_drawn_at(panel, tip, colour) for tip in tips] == [True, False, False]


@pytest.mark.parametrize(
    ("name", "mechanism", "x0"), [("servo", mechanisms.servo(), [1, 1]), ("motor", mechanisms.dc_motor(), [1, 0, 0])]
)
def test_a_rotor_has_the_simulated_angle(page, name, mechanism, x0):
    panel, twin = find(page, name), twin_of(name)
    for share in (0, 0.1, 0.2):
        scrub(panel, share)
        time = share * twin.figure.axes[1].get_xlim()[1]
        check_arm(panel, mechanism, free_state(twin.result.closed_loop().A, x0, time or 1e-9)[0])


def test_the_cart_and_its_pendulum_have_the_simulated_pose_and_the_cursor_is_in_step(page):
    panel, twin = find(page, "cart"), twin_of("cart")
    for time in (0.3, 0.9, 1.5):
        scrub(panel, time / 6)
        p, _, angle, _ = np.array([1, 0, 0, 0]) - free_state(twin.result.closed_loop().A, [1, 0, 0, 0], time)
        check_arm(panel, mechanisms.cart_pendulum(), angle, pivot=(p, 0.3), length=1)
        cursor = panel.locator("[data-plot='1'] canvas")
        box, pixels = cursor.bounding_box(), layer_pixels(cursor)
        drawn = box["x"] + (np.nonzero(pixels[..., 3])[1].mean() + 0.5) * box["width"] / pixels.shape[1]
        assert drawn == pytest.approx(screen_place(panel, 1, twin.figure.axes[1], (time, 0))[0], abs=1)


def test_the_masses_have_the_simulated_places(page):
    panel, twin = find(page, "masses"), twin_of("masses")
    scrub(panel, 0.15)
    first, second = free_state(twin.result.closed_loop().A, [1, 1, 0, 0], 0.15 * twin.figure.axes[1].get_xlim()[1])[:2]
    place, side = camera(panel, mechanisms.two_masses(4)), 1.6
    for edge, outwards in ((first - 4 - 1.5 * side, -0.2), (second + side / 2, 0.2)):
        assert [is_drawn_at(panel, place(edge + off, side / 2), BLUE) for off in (0, outwards)] == [True, False]


def value_at(twin, axes, label, time):
    (line,) = (line for line in twin.figure.axes[axes].lines if line.get_label() == label)
    return np.interp(time, *line.get_xydata().T)


@pytest.mark.parametrize(
    ("name", "axes", "time", "end", "curves"),
    [
        ("observer", 1, 0.04, 8, {"true": BLUE, "estimate": GREEN}),
        ("kalman", 0, 12, 30, {"true angle": BLUE, "estimate": GREEN}),
        ("lqg", 1, 16, 40, {"u = Fx̂, LQG": BLUE, "u = Fx, state known": GREY}),
        ("horizon", 2, 1.2, 6, {"horizon T": BLUE}),
    ],
)
def test_the_servo_and_its_ghost_are_where_the_curves_are(page, name, axes, time, end, curves):
    panel, twin = find(page, name), twin_of(name)
    scrub(panel, time / end)
    for label, colour in curves.items():
        check_arm(panel, mechanisms.servo(), value_at(twin, axes, label, time), colour)


def test_the_pendulums_and_the_mass_have_the_simulated_poses(page):
    scrub(panel := find(page, "swing"), 0.2)
    runs = twin_of("swing").result
    for run, colour in ((runs.taylor, PINK), (runs.cancelled, BLUE)):
        check_arm(panel, mechanisms.pendulum(), np.interp(0.6, run.t, run.x[:, 0]), colour, length=1)
    scrub(panel := find(page, "basin"), 0.1)
    run = ls.simulate(ls.plants.hanging_pendulum(), [0, 0.6], x0=[np.radians(130), 0])
    check_arm(panel, mechanisms.pendulum(hanging=True), np.pi - run.x[-1, 0], length=1)
    scrub(panel := find(page, "lmi"), 0.1)
    angle = free_state(twin_of("lmi").result.closed_loop().A, [1, 0], 0.5)[0]
    check_arm(panel, mechanisms.pendulum(linear=True), angle, length=1)
    scrub(panel := find(page, "spring"), 0.2)
    x, place = free_state([[0, 1], [-2, -0.6]], [1.5, 1], 2), camera(panel, mechanisms.mass_on_spring())
    assert [is_drawn_at(panel, place(x[0] + 0.7875 + off, 0.8), BLUE) for off in (0, 0.3)] == [True, False]
    tracer = panel.locator("[data-plot='0'] canvas")
    box, pixels = tracer.bounding_box(), layer_pixels(tracer)
    drawn = (np.mean(np.nonzero(pixels[..., 3]), axis=1)[::-1] + 0.5) * box["width"] / pixels.shape[1] + [
        box["x"],
        box["y"],
    ]
    assert drawn == pytest.approx(screen_place(panel, 0, twin_of("spring").figure.axes[0], x), abs=1)


def test_a_grabbed_pendulum_follows_the_hand_and_is_caught_when_it_is_let_go(page):
    panel = find(page, "cart")
    scrub(panel, 1)
    place = camera(panel, mechanisms.cart_pendulum())
    page.mouse.move(*place(1, 1.3))
    page.mouse.down()
    page.mouse.move(*place(1 - np.sin(0.4), 0.3 + np.cos(0.4)), steps=4)
    expect(panel.get_by_role("textbox", name="x(0)")).to_have_value("[1 0 -0.4 0]")
    page.wait_for_timeout(600)
    check_arm(panel, mechanisms.cart_pendulum(), -0.4, pivot=(1, 0.3), length=1)
    page.mouse.up()
    expect(panel.get_by_role("button", name="Pause")).to_be_visible()
    expect(panel.get_by_role("button", name="Play", exact=True)).to_be_visible()
    check_arm(panel, mechanisms.cart_pendulum(), 0, pivot=(1, 0.3), length=1)
    answered(panel, panel.get_by_role("button", name="Reset").click)


def test_an_unstable_design_drops_the_pendulum_beside_the_pinned_one_and_says_so(page):
    panel = find(page, "cart")
    answered(panel, panel.get_by_role("button", name="Pin").click)
    answered(panel, lambda: panel.locator(".noUi-handle").first.press("End"))
    scrub(panel, 0)
    expect(panel.locator(".lstheory-note")).to_be_hidden()
    expect(panel.get_by_role("img", name="A cart that balances")).to_have_accessible_name(
        "A cart that balances a pendulum, pushed by a force. A faint copy shows: pinned."
    )
    poses = []
    for share in (0.8, 1):
        scrub(panel, share)
        expect(panel.locator(".lstheory-note")).to_contain_text("The pendulum has fallen")
        poses.append(layer_pixels(panel.locator(".lstheory-mechanism canvas")))
    assert (np.abs(poses[0] - poses[1]).max(axis=2) > 40).mean() < 0.002
    for name in ("Unpin", "Reset"):
        answered(panel, panel.get_by_role("button", name=name).click)


def played(panel, action):
    """Return the seconds of the run, and of real time, that pass while playing through an action."""
    scrub(panel, 0)
    press = "button => { button.click(); return performance.now() / 1000; }"
    start = panel.locator(".lstheory-player button").evaluate(press)
    action()
    stop = panel.locator(".lstheory-player button").evaluate(press)
    clock = panel.get_by_role("slider", name="Time", exact=True).get_attribute("aria-valuetext")
    return float(clock.split()[2]), stop - start


def test_playback_sends_nothing_slows_down_and_stops_off_screen(page):
    panel = find(page, "kalman")
    page.wait_for_timeout(1500)  # a panel that has just been used checks that the kernel is there
    page.evaluate("""() => {
        const { send } = WebSocket.prototype;
        window.sent = 0;
        WebSocket.prototype.send = function (data) { window.sent++; send.call(this, data); };
    }""")
    run, real = played(panel, lambda: page.wait_for_timeout(1500))
    assert 0.3 < run <= real + 0.1
    panel.get_by_role("combobox", name="Playback speed").select_option(label="0.1× speed")
    run, real = played(panel, lambda: page.wait_for_timeout(1500))
    assert 0 < run <= 0.1 * real + 0.1
    assert page.evaluate("window.sent") == 0
    panel.get_by_role("combobox", name="Playback speed").select_option(label="1× speed")
    run, real = played(panel, lambda: (find(page, "cart"), page.wait_for_timeout(3000)))
    assert run < real - 2.5


def test_a_typed_plant_gets_the_cursor_alone(page):
    scrub(panel := find(page, "typed"), 0.5)
    expect(panel.locator(".lstheory-mechanism")).to_have_count(0)
    assert layer_pixels(panel.locator("[data-plot='1'] canvas"))[..., 3].any()


def test_a_panel_with_other_artists_is_a_picture_whose_points_can_still_be_dragged(page):
    panel = find(page, "own")
    picture, grip = panel.get_by_role("img", name="Plot of y against x"), panel.locator(".lstheory-grip")
    before, box, start = picture.get_attribute("src"), picture.bounding_box(), grip.bounding_box()
    assert start["x"] + start["width"] / 2 == pytest.approx(box["x"] + box["width"] * (74 + 401) / 900, abs=1)
    grip.hover()
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] * (74 + 0.75 * 802) / 900, start["y"] + start["height"] / 2, steps=3)
    page.mouse.up()
    expect(panel.locator(".lstheory-readout")).to_contain_text("[3 2]")
    assert picture.get_attribute("src") != before


def test_nothing_plays_by_itself_for_a_reader_who_asks_for_reduced_motion(page, server):
    for preference, button in (("no-preference", "Pause"), ("reduce", "Play")):
        page.emulate_media(reduced_motion=preference)
        run_cells(page, server, preference, "kalman_covariances()")
        panel = panel_at(page, 0)
        answered(panel, lambda panel=panel: panel.locator(".noUi-handle").first.press("End"))
        settle(page)
        assert panel.locator(".lstheory-player button").get_attribute("aria-label") == button
    panel.get_by_role("button", name="Play", exact=True).click()
    expect(panel.get_by_role("button", name="Pause")).to_be_visible()
