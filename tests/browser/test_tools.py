"""Dragging in the picture, a typed plant and the toolbar, in the lecture view at 1366 × 768."""

from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser.test_demo import SCROLLS, open_panel
from tools.live_lab import serve

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)

COUNT_ANSWERS = """readout => {
    window.answers = 0;
    const watcher = new MutationObserver(() => window.answers++);
    watcher.observe(readout, { childList: true, characterData: true, subtree: true });
}"""
BURST = """async ([x, y]) => {
    const picture = document.querySelector(".lstheory-picture");
    for (let k = 0; k <= 200; k++)
        picture.dispatchEvent(new PointerEvent("pointermove", { pointerId: 1, clientX: x - k / 5, clientY: y }));
}"""


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lecture"), "demo") as running:
        yield running


@pytest.fixture(scope="module")
def opened(page, server):
    return open_panel(page, server, "pole_placement")


@pytest.fixture
def panel(opened):
    opened.get_by_role("button", name="Reset").click()
    expect(opened.locator(".lstheory-readout")).to_contain_text("−2 ± 1.5j")
    return opened


def centre_of(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def comes_to(page, element, x, y):
    """A point lands on its sliders' nearest steps, which are 3 pixels apart at most."""
    near = """([element, x, y]) => {
        const box = element.getBoundingClientRect();
        return Math.hypot(box.x + box.width / 2 - x, box.y + box.height / 2 - y) < 3;
    }"""
    return page.wait_for_function(near, arg=[element.element_handle(), x, y], timeout=30_000)


def test_a_dragged_pole_stays_under_the_pointer_and_takes_its_conjugate_and_the_sliders_along(page, panel):
    upper, lower = panel.locator(".lstheory-grip").all()
    (x, y), (_, mirrored) = centre_of(upper), centre_of(lower)
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x - 40, y - 30, steps=5)
    assert comes_to(page, upper, x - 40, y - 30)
    assert comes_to(page, lower, x - 40, mirrored + 30)
    page.mouse.up()
    centre, spread = (float(text.replace("−", "-")) for text in panel.locator(".widget-readout").all_text_contents())
    assert centre < -2.5
    expect(panel.locator(".lstheory-readout")).to_contain_text(f"−{-centre:g} ± {spread:g}j")


def test_only_the_latest_of_a_burst_of_positions_is_computed(page, panel):
    grip = panel.locator(".lstheory-grip").first
    x, y = centre_of(grip)
    page.mouse.move(x, y)
    page.mouse.down()
    panel.locator(".lstheory-readout").evaluate(COUNT_ANSWERS)
    page.evaluate(BURST, [x, y])
    assert comes_to(page, grip, x - 40, y)
    assert 1 <= page.evaluate("window.answers") <= 3  # of some 30 different ones
    page.mouse.up()


def test_a_finger_drags_too(page, panel):
    grip, screen = panel.locator(".lstheory-grip").first, page.context.new_cdp_session(page)
    x, y = centre_of(grip)
    for kind, rise in (("touchStart", 0), ("touchMove", 20), ("touchMove", 45)):
        screen.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y - rise}]})
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    assert comes_to(page, grip, x, y - 45)


def test_the_buttons_pin_show_the_code_and_save(page, panel):
    panel.get_by_role("button", name="Pin").click()
    panel.get_by_role("slider").first.press("ArrowLeft")
    expect(panel.locator(".lstheory-pinned")).to_contain_text("The faint curves are for σ = −2.")
    panel.get_by_role("button", name="Code").click()
    expect(panel.locator(".lstheory-code").first).to_contain_text("ls.place(sys, [-2.05 + 1.5j, -2.05 - 1.5j])")
    files = {}
    for kind in ("SVG", "PNG"):
        with page.expect_download() as download:
            panel.get_by_role("button", name=kind).click()
        assert download.value.suggested_filename == f"pole-placement.{kind.lower()}"
        files[kind] = download.value.path()
    assert ElementTree.parse(files["SVG"]).getroot().tag.endswith("svg")
    assert Image.open(files["PNG"]).size == (2700, 1009)  # with two lines on the pin
    for name in ("Unpin", "Code"):
        panel.get_by_role("button", name=name).click()
    expect(panel.locator(".lstheory-pinned, .lstheory-code")).to_have_count(0)


def test_a_typed_plant_is_refused_with_the_place_of_the_slip_and_then_used(page, panel):
    readout = panel.locator(".lstheory-readout")
    panel.get_by_role("combobox", name="plant").select_option("type your own")
    panel.get_by_role("textbox", name="A", exact=True).fill("[0 1 0; 0 0 1; -1 -3 x]")
    panel.get_by_role("textbox", name="B", exact=True).fill("0\n0\n1")
    panel.get_by_role("textbox", name="C", exact=True).fill("1 0 0")
    panel.get_by_role("button", name="Use this plant").click()
    expect(readout).to_contain_text("Box A: In row 3, entry 3")
    panel.get_by_role("textbox", name="A", exact=True).fill("[0 1 0; 0 0 1; -1 -3 -3]")
    panel.get_by_role("button", name="Use this plant").click()
    expect(panel.locator(".noUi-handle")).to_have_count(3)
    expect(panel.locator(".lstheory-grip:visible")).to_have_count(3)
    expect(readout).to_contain_text("peak input")
    page.wait_for_timeout(300)
    assert not page.evaluate(SCROLLS)
    panel.get_by_role("combobox", name="plant").select_option("servo")
    expect(readout).to_contain_text("peak torque")
