"""The real course in a real browser: `lstheory` serving a scratch folder, and Chromium driving it."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from playwright.sync_api import Locator, Page, sync_playwright

PATIENCE = 120
"""Seconds to wait for a server or a notebook. Only a failure takes this long."""

HOW_TO_GET_CHROMIUM = (
    "Chromium was not found. Install your system's chromium package, or run `python -m playwright install "
    "chromium` in .venv, or set LSTHEORY_CHROMIUM to the browser's path."
)
QUIET_BROWSER = [
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
IN_VIEW = """element => {
    const box = element.getBoundingClientRect();
    const view = element.closest('.jp-WindowedPanel-outer').getBoundingClientRect();
    return view.top <= box.top && box.bottom <= view.bottom;
}"""
LINK = re.compile(r"http://127\.0\.0\.1:(?P<port>\d+)\S*token=(?P<token>\w+)\s")
NO_NEWS = {"fetchNews": "false", "checkForUpdates": False}


def find_chromium() -> str | None:
    """Return the path of a Chromium: the one named in LSTHEORY_CHROMIUM, the system's, or Playwright's."""
    if "LSTHEORY_CHROMIUM" in os.environ:
        return shutil.which(os.environ["LSTHEORY_CHROMIUM"])
    for name in ("chromium", "chromium-browser", "google-chrome"):
        if found := shutil.which(name):
            return found
    with sync_playwright() as playwright:
        return shutil.which(playwright.chromium.executable_path)


def require_chromium() -> str:
    """Return that path, or end the program with advice."""
    return find_chromium() or sys.exit(HOW_TO_GET_CHROMIUM)


@dataclass(frozen=True)
class Server:
    """A running `lstheory`."""

    address: str
    token: str
    course: Path
    process: subprocess.Popen[bytes]


def _is_listening(port: int) -> bool:
    """Jupyter prints its link a moment before it opens the port."""
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@contextmanager
def serve(scratch: Path, *arguments: str) -> Iterator[Server]:
    """Run `lstheory` in `scratch`, with Jupyter's own settings kept there too, and stop it afterwards."""
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {name: str(scratch / name.lower()) for name in folders}
    settings = scratch / "jupyter_config_dir/lab/user-settings/@jupyterlab/apputils-extension"
    settings.mkdir(parents=True, exist_ok=True)
    (settings / "notification.jupyterlab-settings").write_text(json.dumps(NO_NEWS))
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    log = scratch / "server.log"
    command = [sys.executable, "-m", "lstheory", *arguments, "--no-browser", "--port", str(port)]
    with log.open("wb") as sink:
        process = subprocess.Popen(
            command, cwd=scratch, env=environment, stdin=subprocess.DEVNULL, stdout=sink, stderr=sink
        )
    try:
        deadline = time.monotonic() + PATIENCE
        while not ((link := LINK.search(log.read_text("utf-8"))) and _is_listening(int(link["port"]))):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start:\n{log.read_text('utf-8')}")
            time.sleep(0.1)
        yield Server(f"http://127.0.0.1:{link['port']}", link["token"], scratch / "my-course", process)
    finally:
        process.terminate()
        try:
            process.wait(20)
        except subprocess.TimeoutExpired:
            process.kill()


@contextmanager
def browse(chromium: str, width: int = 1366, height: int = 768, density: float = 1.5) -> Iterator[Page]:
    """Open a headless window with `density` device pixels for each CSS pixel."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET_BROWSER)
        try:
            page = browser.new_page(viewport={"width": width, "height": height}, device_scale_factor=density)
            page.set_default_timeout(1000 * PATIENCE)
            yield page
        finally:
            browser.close()


def run_notebook(page: Page, server: Server, name: str) -> None:
    """Open a notebook, choose Run All Cells, and wait until that is done."""
    page.goto(f"{server.address}/lab/tree/{name}?reset&token={server.token}")
    page.get_by_text(re.compile(r"\| Idle")).wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    prompts = "[...document.querySelectorAll('.jp-CodeCell .jp-InputPrompt')].map(p => p.textContent)"
    page.wait_for_function(f"{prompts}.some(text => text.includes('*'))")
    page.wait_for_function(f"{prompts}.every(text => !text.includes('*'))")
    _wait_until_still(page)


def _wait_until_still(page: Page) -> None:
    """Widgets and formulas are laid out after their cells have run, and each one shifts the page."""
    deadline, seen = time.monotonic() + PATIENCE, [None]
    while len(seen) < 4 or len(set(seen[-4:])) > 1:
        if time.monotonic() > deadline:
            raise RuntimeError("The notebook keeps moving.")
        page.wait_for_timeout(400)
        seen.append(
            page.locator(".jp-WindowedPanel-outer").evaluate("view => `${view.scrollTop} ${view.scrollHeight}`")
        )


def find_panel(page: Page, title: str) -> Locator:
    """Scroll to the live panel whose title contains this text."""
    panel = page.locator(".lstheory-panel", has=page.locator(".lstheory-title", has_text=title))
    for _ in range(20):  # cells get their true heights only as they come into view, and the page shifts
        panel.evaluate("element => element.scrollIntoView({block: 'center'})")
        page.wait_for_timeout(400)
        if panel.evaluate(IN_VIEW):
            return panel
    raise RuntimeError(f"The panel {title!r} does not come wholly into view.")
