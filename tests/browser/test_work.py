"""Typed values and plants, reruns, saved chapters and a lost kernel, in JupyterLab."""

import json
import re

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser.notebook import answered, panel_at, run_cells
from tools.live_lab import find_panel

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)


def type_value(panel, symbol, text):
    box = panel.get_by_role("textbox", name=f"Value of {symbol},")
    box.click()
    box.press("Control+a")
    box.press_sequentially(text)
    answered(panel, lambda: box.press("Enter"))
    return box


def type_plant(panel, **boxes):
    panel.get_by_role("combobox", name="plant").select_option("type your own")
    for name, text in boxes.items():
        (box := panel.get_by_role("textbox", name=name, exact=True)).fill(text)
    box.press("Enter")


def choose(page, menu, entry, confirm=None):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(".lm-Menu").get_by_text(entry, exact=True).click()
    if confirm:
        page.locator(".jp-Dialog .jp-mod-accept").click()


def save(page, path):
    before = path.stat().st_mtime_ns
    choose(page, "File", "Save Notebook")
    for _ in range(300):
        page.wait_for_timeout(100)
        if path.stat().st_mtime_ns != before:
            return page.wait_for_timeout(500)
    pytest.fail("The notebook was not saved.")


def test_typed_values_are_used_exactly_and_stay_on_show(page, server):
    run_cells(page, server, "typed", "lqr_weights()", "pole_placement(centre=-2.55)")
    panel = panel_at(page, 0)
    readout = panel.locator(".lstheory-readout")
    boxes = [type_value(panel, *pair) for pair in (("q₁", "5"), ("q₂", "2"), ("R", "3"))]
    expect(readout).to_contain_text("F = [−1.291 −1.705]")
    type_value(panel, "R", "2500")
    expect(readout).to_contain_text("q₁/R = 0.002 ")
    type_value(panel, "q₂", "0")
    expect(readout).to_contain_text("q₂/R = 0.")
    page.wait_for_timeout(700)  # in which the browser would send back a value that it had rounded
    assert [box.text_content() for box in boxes] == ["5", "0", "2500"]
    expect(readout).to_contain_text("q₁/R = 0.002 and q₂/R = 0.")
    type_value(panel, "R", "-1")
    expect(readout).to_contain_text("R must be a number above 0, but it is -1.")
    type_value(panel, "R", "<i>x")
    expect(readout).to_contain_text("but it is '<i>x'")
    answered(panel, panel.get_by_role("button", name="Reset").click)
    expect(panel.locator(".widget-readout")).to_have_text(["10.0", "0.0100", "1.00"])
    type_value(panel, "R", "3")
    answered(panel, lambda: panel.get_by_role("slider", name="R, weight").press("ArrowRight"))
    expect(boxes[2]).to_have_text("3.55")

    panel = panel_at(page, 1)
    box = panel.get_by_role("textbox", name="Value of σ,")
    expect(box).to_have_text("−2.55")
    box.click()
    for key in ("End", "Backspace", "3", "Tab"):
        page.keyboard.press(key)
    expect(panel.locator(".lstheory-readout")).to_contain_text("−2.53 ± 1.5j")
    expect(box).to_have_text("−2.53")


def test_a_refusal_stays_and_work_comes_back_after_a_rerun_and_a_restart(page, server):
    run_cells(page, server, "work", "pole_placement()")
    panel = panel_at(page, 0)
    readout = panel.locator(".lstheory-readout")
    type_plant(panel, A="[1 0; 0 -2]", B="[0; 1]")
    expect(readout).to_contain_text("uncontrollable and not stable")
    answered(panel, lambda: panel.locator(".noUi-handle").first.press("ArrowLeft"))
    type_value(panel, "σ", "-2.05")
    expect(readout).to_contain_text("uncontrollable and not stable")
    expect(panel.locator(".lstheory-stale")).to_have_count(1)

    type_plant(panel, A="[0 1; -2 -3]", D="0")
    expect(readout).to_contain_text("poles −2.05 ± ")  # the tuning is kept
    answered(panel, panel.get_by_role("button", name="Pin").click)
    type_value(panel, "σ", "-7.01")
    expect(readout).to_contain_text("The faint curves are for σ = −2.05.")
    work = readout.text_content()

    def rerun():
        page.locator(".jp-CodeCell .cm-content").nth(1).click()
        page.keyboard.press("Control+Enter")

    for again in (rerun, lambda: choose(page, "Kernel", "Restart Kernel and Run All Cells…", confirm=True)):
        again()
        expect(panel.get_by_role("combobox", name="plant")).to_have_value("servo", timeout=90_000)
        panel.get_by_role("button", name="Restore your settings").click()
        expect(readout).to_have_text(work)
        expect(panel.get_by_role("textbox", name="A", exact=True)).to_have_value("[0 1; -2 -3]")

    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    answered(panel, panel.get_by_role("button", name="Code").click)
    panel.get_by_role("button", name="Copy").last.click()
    expect(panel.get_by_role("button", name="Copied")).to_be_visible()
    names = {}
    *imports, call = page.evaluate("navigator.clipboard.readText()").split("\n\n")
    exec("\n".join([*imports, f"panel = {call}"]), names)
    assert re.sub("<.*?>", "", names["panel"].readout) == work


def test_a_saved_chapter_reopens_with_its_last_picture_and_one_cell_brings_it_to_life(page, server):
    path = server.course / "05_feedback.ipynb"
    address = f"{server.address}/lab/tree/{path.name}?reset&token={server.token}"

    def run_its_cell():
        cell = page.locator(".jp-CodeCell", has_text="lqr_weights()").locator(".cm-content")
        number = [c.source for c in nbformat.read(path, 4).cells].index(
            "from widgets import lqr_weights\n\nlqr_weights()"
        )
        page.locator(".jp-Cell").nth(number).evaluate("cell => cell.scrollIntoView()")
        cell.click()
        page.keyboard.press("Control+Enter")
        expect(page.locator(".lstheory-view:not([data-connection]) .lstheory-plot").first).to_be_attached(
            timeout=90_000
        )
        return find_panel(page, "LQR weights")

    page.goto(address)
    page.get_by_text("| Idle").wait_for()
    panel = run_its_cell()
    type_value(panel, "R", "3")
    curves = panel.locator(".lstheory-mark path").evaluate_all("paths => paths.map(path => path.getAttribute('d'))")
    save(page, path)
    choose(page, "Kernel", "Shut Down Kernel")
    expect(panel.get_by_role("status").first).to_contain_text("The kernel has stopped", timeout=5000)

    for _ in range(2):  # the second time it has been saved without a kernel for the panel
        page.goto(address)
        page.get_by_text("| Idle").wait_for()
        panel = find_panel(page, "LQR weights")
        expect(panel.get_by_role("status").first).to_contain_text("This is a saved picture. Run its cell")
        expect(panel.locator(".widget-readout").last).to_have_text("3")
        assert (
            panel.locator(".lstheory-mark path").evaluate_all("paths => paths.map(path => path.getAttribute('d'))")
            == curves
        )
        expect(page.get_by_text("model not found")).to_have_count(0)
        save(page, path)
    assert len(json.dumps(nbformat.read(path, 4).metadata.widgets)) < 200_000
    run_its_cell().get_by_role("button", name="Restore your settings").click()
    expect(page.locator(".lstheory-readout")).to_contain_text("q₁/R = 3.333")


def test_a_busy_kernel_and_a_restarted_one_show(page, server):
    run_cells(page, server, "busy", "jury_test()", "import time\ntime.sleep(6 * ('again' in dir()))\nagain = True")
    page.locator(".jp-CodeCell .cm-content").nth(2).click()
    page.keyboard.press("Control+Enter")
    panel = panel_at(page, 0)
    status = panel.get_by_role("status").first
    panel.locator(".noUi-handle").first.press("Home")
    expect(status).to_contain_text("has not answered", timeout=4000)
    expect(panel.locator(".lstheory-readout")).to_have_css("opacity", "0.3")
    expect(panel.locator(".lstheory-readout")).to_contain_text("d(1) > 0 fails")
    expect(panel.locator(".lstheory-readout")).to_have_css("opacity", "1")
    choose(page, "Kernel", "Restart Kernel…", confirm=True)
    expect(status).to_contain_text("Run its cell again", timeout=5000)
