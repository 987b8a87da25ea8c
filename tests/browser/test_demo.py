"""`lstheory demo`, real Voilà and Chromium at 1366 × 768, used as a lecturer would."""

import json
import os
import signal
from urllib.parse import urlsplit

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.notebook import FAULTS
from tools.live_lab import PATIENCE, serve
from widgets import PANELS

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)

SCROLLS = """() => [document.documentElement, document.getElementById("rendered_cells")].some(
    box => box.scrollHeight > innerHeight || box.scrollWidth > innerWidth)"""
SOURCES = "paths => paths.map(path => path.getAttribute('d'))"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """Started among settings that it must not obey: no token, another address, and a Python that is not there."""
    scratch = tmp_path_factory.mktemp("a lecturer's folder")
    (scratch / "voila.json").write_text(json.dumps({"Voila": {"token": "", "base_url": "/elsewhere/"}}))
    kernel = scratch / "jupyter_data_dir/kernels/python3/kernel.json"
    kernel.parent.mkdir(parents=True)
    kernel.write_text(json.dumps({"argv": [str(scratch / "gone")], "display_name": "Old", "language": "python"}))
    with serve(scratch, "demo") as running:
        yield running


def open_panel(page, server, name):
    page.goto(f"{server.address}/{name}?token={server.token}")
    expect(page.locator(".lstheory-plot").first).to_be_visible()
    return page.locator(".lstheory-panel")


def kernels(server):
    return psutil.Process(server.process.pid).children(recursive=True)


def test_it_listens_on_loopback_and_wants_its_token(page, server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
    page.context.clear_cookies()
    for path in ("/", "/lqr_weights", "/lqr_weights?token=wrong"):
        assert page.goto(server.address + path).status == 403
        expect(page.get_by_role("heading")).to_contain_text("token included")


def test_from_the_gallery_to_a_live_panel_and_back_with_nothing_from_the_network(page, server):
    asked = []
    page.on("request", lambda request: asked.append(request.url))
    page.goto(f"{server.address}/?token={server.token}")
    expect(page.get_by_role("heading", level=2)).to_have_count(5)
    assert page.locator("li small").all_text_contents() == list(PANELS)
    assert page.locator("li img").evaluate_all("images => images.every(image => image.naturalWidth > 0)")

    page.get_by_role("link", name="LQR weights").click()
    readout, pictures = page.locator(".lstheory-readout"), page.locator(".lstheory-mark path")
    expect(readout).to_contain_text("−3.162")
    expect(page.locator("#still")).to_be_hidden()
    assert "import" not in page.locator("body").inner_text()
    before = pictures.evaluate_all(SOURCES)
    page.get_by_role("slider", name="R, weight").focus()
    for _ in range(20):  # R goes up by a decade, to equal q₁
        page.keyboard.press("ArrowRight")
    expect(readout).to_contain_text("q₁/R = 1 and")
    assert pictures.evaluate_all(SOURCES) != before

    its_kernel = page.locator("#jupyter-config-data").evaluate("data => JSON.parse(data.textContent).kernelId")
    (process,) = [kernel for kernel in kernels(server) if its_kernel in " ".join(kernel.cmdline())]
    page.get_by_role("link", name="All demonstrations").click()
    expect(page.locator("li")).to_have_count(len(PANELS))
    process.wait(30)
    assert {urlsplit(url.removeprefix("blob:")).netloc for url in asked} <= {urlsplit(server.address).netloc, ""}


def test_an_enlarged_slider_stays_under_the_pointer(page, server):
    handle = open_panel(page, server, "lqr_weights").get_by_role("slider").first
    handle.hover()
    start, text = handle.bounding_box(), page.locator(".lstheory-readout").text_content()
    page.mouse.down()
    page.mouse.move(start["x"] + start["width"] / 2 - 60, start["y"], steps=3)
    expect(page.locator(".lstheory-readout")).not_to_have_text(text)
    assert handle.bounding_box()["x"] == pytest.approx(start["x"] - 60, abs=5)
    page.mouse.up()


@pytest.mark.parametrize("name", PANELS if os.environ.get("LSTHEORY_EVERY_DEMO") else ["pole_placement", "balancing"])
def test_a_panel_is_enlarged_to_fill_the_window_and_is_stacked_on_a_phone(page, server, name):
    panel = open_panel(page, server, name)
    for width in (390, 1024, 1366):
        page.set_viewport_size({"width": width, "height": 768})
        page.wait_for_timeout(500)
        box = panel.bounding_box()
        assert 0 <= box["x"] <= 0.95 * width <= box["x"] + box["width"] <= width
        if width == 390:
            assert panel.evaluate(FAULTS) == []
        else:
            assert 0.85 * 768 <= box["y"] + box["height"] <= 768
            assert not page.evaluate(SCROLLS)
    assert panel.evaluate("panel => panel.getBoundingClientRect().width / panel.offsetWidth") >= 1.25
    for canvas in panel.locator("canvas:visible").all():  # a pixel for each of the screen's
        assert canvas.evaluate("canvas => canvas.width") == pytest.approx(1.5 * canvas.bounding_box()["width"], abs=2)


def test_a_mistyped_address_gets_suggestions_and_stays_text(page, server):
    assert page.goto(f"{server.address}/<i>lqr_weights?token={server.token}").status == 404
    expect(page.get_by_role("alert")).to_have_text("There is no panel '<i>lqr_weights'. Did you mean lqr_weights?")


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_leaves_no_kernel_and_no_file(page, tmp_path_factory, monkeypatch):
    scratch, temporary = tmp_path_factory.mktemp("lecture"), tmp_path_factory.mktemp("temporary")
    monkeypatch.setenv("TMPDIR", str(temporary))
    with serve(scratch, "demo", "jury_test") as server:
        assert f"{server.address}/jury_test?token=" in (scratch / "server.log").read_text("utf-8")
        open_panel(page, server, "jury_test")
        running = kernels(server)
        assert running
        assert list(temporary.iterdir())
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(PATIENCE) == 0
    assert not [kernel for kernel in running if kernel.is_running()]
    assert not list(temporary.iterdir())
    made_by_the_test = {"server.log", "notification.jupyterlab-settings"}
    assert {path.name for path in scratch.rglob("*") if path.is_file()} == made_by_the_test
    assert "Traceback" not in (scratch / "server.log").read_text("utf-8")
