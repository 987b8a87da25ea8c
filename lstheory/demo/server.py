"""Voilà, set up to serve the gallery and a page for each panel from a temporary folder."""

import asyncio
import logging
import os
import secrets
import signal
import threading
import webbrowser
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from jupyter_server.base.handlers import JupyterHandler
from nbformat import v4
from tornado.ioloop import IOLoop
from tornado.web import RequestHandler, authenticated
from traitlets.config import Config
from voila.app import Voila
from voila.tornado.handler import TornadoVoilaHandler

from .catalogue import Demo, no_such_demo
from .kernels import ThisPython, WarmKernels

PAGES = Path(__file__).with_name("pages")
FIRST_PORT = 8866
ABANDONED = 24 * 3600
"""Seconds after which a kernel with no page is ended. A page ends its own on leaving, so this is long enough for a
prepared tab to outlast a laptop's sleep."""

STOP_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
"""The last comes from a closed terminal, and Windows lacks it."""

EXTENSIONS = ["@jupyter-widgets/jupyterlab-manager", "@voila-dashboards/widgets-manager8", "anywidget"]
NO_NETWORK = "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'self'"
VOILAS_OWN_PAGES = ("/voila/tree", "/voila/render", "/voila/files", "/voila/api/contents")


def serve(demos: dict[str, Demo], first: str, port: int | None, browser: bool) -> None:
    """Serve the demos until Ctrl-C. The link leads to the panel named `first`, or to the gallery if that is empty."""
    with TemporaryDirectory(prefix="lstheory-demo-") as folder:
        os.environ["IPYTHONDIR"] = folder  # kernels neither run the user's start-up files nor add to their history
        for demo in demos.values():
            Path(folder, f"{demo.name}.ipynb").write_text(_notebook(demo), "utf-8")
        server = _Server(demos, first, browser, config=_configuration(folder, port or FIRST_PORT))
        server.initialize([])
        server.start()


def _notebook(demo: Demo) -> str:
    metadata = {
        "title": demo.title,
        "lstheory": {"chapter": demo.chapter, "png": demo.png},
        "kernelspec": {"name": "python3", "language": "python", "display_name": "Python"},
    }
    return v4.writes(
        v4.new_notebook(cells=[v4.new_code_cell(f"import widgets\nwidgets.{demo.name}()")], metadata=metadata)
    )


def _configuration(folder: str, port: int) -> Config:
    return Config(
        Voila={
            "ip": "127.0.0.1",
            "port": port,
            "token": secrets.token_hex(24),
            "root_dir": folder,
            "connection_dir_root": folder,
            "config_file_paths": [],  # a configuration made for something else could open the server to all
            "log_level": logging.ERROR,
            "tornado_settings": {
                "allow_remote_access": False,
                "ws_ping_interval": 0,
                "headers": {"Content-Security-Policy": NO_NETWORK},
            },
        },
        VoilaConfiguration={
            "multi_kernel_manager_class": WarmKernels,
            "kernel_spec_manager_class": ThisPython,
            "extension_allowlist": EXTENSIONS,
            "allow_template_override": "NO",
            "allow_theme_override": "NO",
        },
        MappingKernelManager={
            "cull_idle_timeout": ABANDONED,
            "cull_interval": 600,
            "transport_encryption": "auto",
        },
        NotebookNotary={"data_dir": folder, "db_file": ":memory:"},
    )


class _Gallery(JupyterHandler):
    """The front page. It also answers a mistyped address, with suggestions."""

    @authenticated
    def get(self, typed: str) -> None:
        demos = self.settings["voila"].demos
        self.set_status(404 if typed else 200)
        page = self.settings["voila_jinja2_env"].get_template("gallery.html")
        self.finish(page.render(demos=demos.values(), notice=typed and no_such_demo(typed, demos)))


class _PanelPage(TornadoVoilaHandler):
    async def get(self) -> None:
        _ = self.xsrf_token  # sets the cookie without which a page cannot end its kernel on leaving
        await super().get()


class _NoToken(RequestHandler):
    """Takes the place of Jupyter's login page, whose advice does not hold here."""

    def get(self) -> None:
        self.set_status(403)
        self.finish("<h1>Open the link that <code>lstheory demo</code> printed in the terminal, token included.</h1>")


class _Server(Voila):
    def __init__(self, demos: dict[str, Demo], first: str, browser: bool, config: Config) -> None:
        super().__init__(config=config)
        self.demos, self._first, self._wants_browser = demos, first, browser

    def setup_template_dirs(self) -> None:
        super().setup_template_dirs()
        self.template_paths.insert(0, str(PAGES))

    def init_handlers(self) -> list[Any]:
        shared = [
            route for route in super().init_handlers() if route[0] != "/" and not route[0].startswith(VOILAS_OWN_PAGES)
        ]
        options = {
            "template_paths": self.template_paths,
            "config": self.config,
            "voila_configuration": self.voila_configuration,
        }
        panels = [(f"/{name}", _PanelPage, options | {"notebook_path": f"{name}.ipynb"}) for name in self.demos]
        return [("/login", _NoToken), *shared, *panels, ("/([^/]*)", _Gallery)]

    def launch_browser(self) -> None:
        """Voilà calls this once it has its port. Its own version drops the token, and leaves a file behind."""
        IOLoop.current().add_callback(self._begin)

    def _begin(self) -> None:
        self._stop_on_signals()
        self.kernel_manager.warm_up()
        link = f"{self.connection_url}{self._first}?token={self.token}"
        what = self._first or "The gallery"
        print(f"{what} is at\n\n    {link}\n\nTo stop, press Ctrl-C here.", flush=True)
        if self._wants_browser:
            threading.Thread(target=webbrowser.open, args=[link], daemon=True).start()

    def _stop_on_signals(self) -> None:
        loop = asyncio.get_running_loop()

        def leave(*_: Any) -> None:
            for number in STOP_SIGNALS:  # a second Ctrl-C must not cut the tidying short
                signal.signal(number, signal.SIG_IGN)
            # The kernels belong to this loop, so they are ended before it is.
            closing = asyncio.run_coroutine_threadsafe(self.kernel_manager.close(), loop)
            closing.add_done_callback(lambda _: loop.stop())

        for number in STOP_SIGNALS:
            signal.signal(number, leave)
