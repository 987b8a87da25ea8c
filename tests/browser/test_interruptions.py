"""A lecture page through a connection that is cut, and in a tab that is reloaded."""

from dataclasses import replace

import psutil
import pytest
from playwright.sync_api import expect

from benchmarks.relay import relay_to
from lstheory.demo.server import _configuration
from tests.browser.test_demo import kernels, open_panel
from tests.browser.test_work import type_plant, type_value
from tools.live_lab import serve

pytestmark = pytest.mark.browser
expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with serve(tmp_path_factory.mktemp("lecture"), "demo") as running:
        yield running


@pytest.mark.parametrize("stalls_first", [False, True])
def test_a_panel_fades_while_the_connection_is_cut_and_is_true_again_afterwards(page, server, stalls_first):
    with relay_to(int(server.address.rpartition(":")[2])) as relay:
        panel = open_panel(page, replace(server, address=f"http://127.0.0.1:{relay.port}"), "jury_test")
        status, readout = panel.get_by_role("status").first, panel.locator(".lstheory-readout")
        slider = panel.get_by_role("slider", name="a₁")
        expect(readout).to_contain_text("both roots are inside")
        if stalls_first:  # a move is lost on the way
            relay.stalled = True
            slider.press("ArrowLeft")
            expect(status).to_contain_text("has not answered", timeout=4000)
        relay.cut()
        expect(status).to_contain_text("The connection is lost", timeout=4000)
        slider.press("Home")
        expect(readout).to_have_css("opacity", "0.3")
        page.wait_for_timeout(5000)
        relay.mend()
        expect(readout).to_have_css("opacity", "1")
        # A move that was lost may be taken back, but the slider and the numbers must agree.
        a1 = float(panel.locator(".widget-readout").first.text_content().replace("−", "-"))
        assert a1 == -2.2 or stalls_first
        expect(readout).to_contain_text(f"d(1) = {1.7 + a1:.4g}".replace("-", "−"))
        slider.press("End")
        expect(readout).to_contain_text("d(−1) > 0 fails")
        page.goto("about:blank")


def test_a_killed_kernel_shows_and_a_reload_restores_the_case(page, server):
    panel = open_panel(page, server, "lqr_weights")
    type_plant(panel, A="[0 1; -2 -3]")
    expect(panel.locator(".lstheory-readout")).to_contain_text("peak input")
    panel.get_by_role("button", name="Pin").click()
    type_value(panel, "R", "3")
    page.wait_for_url("**R=3**")
    case = panel.locator(".lstheory-readout").text_content()
    its_kernel = page.locator("#jupyter-config-data").evaluate("data => JSON.parse(data.textContent).kernelId")
    (process,) = [kernel for kernel in kernels(server) if its_kernel in " ".join(kernel.cmdline())]
    psutil.Process(process.pid).kill()
    panel.get_by_role("slider", name="R, weight").press("End")
    expect(panel.get_by_role("status").first).to_contain_text("out of date", timeout=4000)
    expect(panel.get_by_role("status").first).to_contain_text("Reload the page")
    page.reload()
    expect(panel.locator(".lstheory-readout")).to_have_text(case)


@pytest.mark.parametrize(("address", "sentence"), [("#R=(", "damaged"), ("#_version=1&R=%22<b>%22", "but it is '<b>'")])
def test_a_damaged_address_gets_a_sentence(page, server, address, sentence):
    page.goto("about:blank")
    page.goto(f"{server.address}/lqr_weights?token={server.token}{address}")
    expect(page.locator(".lstheory-warning")).to_contain_text(sentence)


def test_a_kernel_outlasts_a_laptops_sleep():
    assert _configuration("", 0).MappingKernelManager.cull_idle_timeout >= 2 * 3600
