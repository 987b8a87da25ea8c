"""The `lstheory` command, real JupyterLab and Chromium at 1366 × 768, used as a student would."""

import json
from http.client import HTTPConnection

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from playwright.sync_api import expect

from lstheory.exercises.sheet import KERNEL
from tools.live_lab import find_panel, run_notebook

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)

CUT_LABELS = """panel => [...panel.querySelectorAll('.widget-label, .widget-readout')]
    .filter(label => label.scrollWidth > label.clientWidth).map(label => label.textContent)"""


def shown(picture):
    """The pixels on the screen, and the curves behind them, which a shift of the page cannot change."""
    curves = picture.locator(".lstheory-mark path").evaluate_all("paths => paths.map(path => path.getAttribute('d'))")
    return picture.screenshot(), curves


def has_changed(picture, before):
    return all(now != then for now, then in zip(shown(picture), before, strict=True))


def get(server, path):
    connection = HTTPConnection(server.address.removeprefix("http://"), timeout=30)
    try:
        connection.request("GET", path)
        response = connection.getresponse()
        return response.status, response.getheader("Location"), response.read()
    finally:
        connection.close()


def test_the_server_is_on_loopback_wants_its_token_and_opens_the_students_copy(server):
    assert get(server, "/api/contents")[0] == 403
    listing = json.loads(get(server, f"/api/contents?token={server.token}")[2])
    assert {entry["name"] for entry in listing["content"]} == {path.name for path in server.course.glob("*.ipynb")}
    assert "/lab/tree/00_start_here.ipynb" in get(server, f"/?token={server.token}")[1]
    record = next(server.course.parent.glob("jupyter_runtime_dir/jpserver-*.json"))
    assert json.loads(record.read_text())["hostname"] == "127.0.0.1"


def test_the_start_page_has_a_panel_to_drag_within_its_first_screen(page, server):
    page.goto(f"{server.address}/?token={server.token}")
    page.get_by_text("| Idle").wait_for()
    page.locator(".jp-CodeCell .cm-content").first.click()
    page.keyboard.press("Control+Enter")
    grip, readout = page.locator(".lstheory-grip").first, page.locator(".lstheory-readout")
    expect(readout).to_contain_text("−2 ± 1.5j")
    expect(page.get_by_role("heading", level=1)).to_be_in_viewport()
    expect(grip).to_be_in_viewport()
    expect(page.get_by_role("img", name="A cart that balances a pendulum")).to_be_in_viewport(ratio=0.9)
    plane = page.locator(".lstheory-window > rect").first.bounding_box()
    grip.hover()
    page.mouse.down()
    page.mouse.move(plane["x"] + 0.8 * plane["width"], plane["y"] + 0.35 * plane["height"], steps=4)
    page.mouse.up()
    expect(readout).to_contain_text("Not asymptotically stable")
    expect(page.locator(".lstheory-note")).to_contain_text("The pendulum has fallen")


class TestChapter5:
    @pytest.fixture(scope="class", autouse=True)
    @classmethod
    def chapter(cls, page, server):
        run_notebook(page, server, "05_feedback.ipynb")

    def test_it_runs_without_an_error_and_its_mathematics_is_typeset(self, page):
        expect(page.locator(".lstheory-picture")).to_have_count(6)
        expect(page.locator("mjx-container").first).to_be_attached()
        expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr'], mjx-merror")).to_have_count(0)

    def test_a_key_press_changes_the_picture_and_the_readout_and_reset_restores_them(self, page):
        panel = find_panel(page, "LQR weights")
        picture, readout = panel.locator(".lstheory-picture"), panel.locator(".lstheory-readout")
        before = shown(picture)
        expect(readout).to_contain_text("−3.162")
        panel.get_by_role("slider", name="R, weight").focus()
        for _ in range(20):  # R goes up by a decade, to equal q₁
            page.keyboard.press("ArrowRight")
        expect(readout).to_contain_text("q₁/R = 1 and")
        assert has_changed(picture, before)
        panel.get_by_role("button", name="Reset").click()
        expect(readout).to_contain_text("−3.162")
        assert shown(picture)[1] == before[1]

    @pytest.mark.parametrize("title", ["Pole placement", "Observer", "horizon", "LQR", "Kalman", "Separation"])
    def test_the_picture_follows_a_drag_before_the_button_is_released(self, page, title):
        panel = find_panel(page, title)
        picture, readout = panel.locator(".lstheory-picture"), panel.locator(".lstheory-readout")
        panel.get_by_role("slider").first.hover()
        page.mouse.down()
        handle = panel.get_by_role("slider").first.bounding_box()
        x, y = handle["x"] + handle["width"] / 2, handle["y"] + handle["height"] / 2
        for distance in (12, 24):
            before, text = shown(picture), readout.text_content()
            page.mouse.move(x - distance, y)
            expect(readout).not_to_have_text(text)
            assert has_changed(picture, before)
        page.mouse.up()

    def test_each_panel_fits_the_window_with_whole_labels(self, page):
        view = page.locator(".jp-WindowedPanel-outer").bounding_box()
        for title in page.locator(".lstheory-title").all_text_contents():
            panel = find_panel(page, title)
            box = panel.bounding_box()
            assert box["height"] <= view["height"]
            assert box["x"] + box["width"] <= view["x"] + view["width"]
            assert panel.evaluate("panel => panel.scrollWidth <= panel.clientWidth")
            assert panel.evaluate(CUT_LABELS) == []


def test_the_truncation_order_shows_a_refusal_and_recovers(page, server):
    run_notebook(page, server, "04_controllability_observability.ipynb")
    panel = find_panel(page, "Truncation")
    readout = panel.locator(".lstheory-readout")
    assert panel.evaluate(CUT_LABELS) == []
    panel.get_by_role("button", name="modal").click()
    expect(readout).to_contain_text("H∞ error 5")
    panel.get_by_role("slider").press("ArrowRight")
    expect(readout).to_contain_text("would split the complex pair")
    expect(panel.locator(".lstheory-stale")).to_have_count(1)
    panel.get_by_role("slider").press("ArrowRight")
    expect(readout).to_contain_text("H∞ error 0.01")
    expect(panel.locator(".lstheory-stale")).to_have_count(0)


def test_a_prepared_panel_holds_its_value_and_is_closed_when_its_cell_runs_again(page, server):
    code = ["from widgets import lqr_weights\npanels = []", "panels.append(lqr_weights(R=0.3))\npanels[-1]"]
    report = "print('open:', [bool(panel.comm) for panel in panels], round(panels[-1].result.R.item(), 12))"
    notebook = new_notebook(cells=[new_code_cell(cell) for cell in (*code, report)], metadata=KERNEL)
    nbformat.write(notebook, server.course / "prepared.ipynb")
    run_notebook(page, server, "prepared.ipynb")
    page.locator(".jp-CodeCell .cm-content").nth(1).click()
    page.keyboard.press("Shift+Enter")
    expect(page.locator(".jp-InputPrompt").nth(1)).to_have_text("[4]:", timeout=60_000)
    expect(find_panel(page, "LQR weights").locator(".widget-readout").last).to_have_text("0.3")
    page.locator(".jp-CodeCell .cm-content").nth(2).click()
    page.keyboard.press("Shift+Enter")
    expect(page.get_by_text("open: [False, True] 0.3")).to_be_visible(timeout=60_000)
