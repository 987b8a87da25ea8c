from base64 import b64decode
from io import BytesIO

import pytest
from PIL import Image

from lstheory import cli
from lstheory.demo import server
from lstheory.demo.catalogue import no_such_demo, read_demos
from widgets import PANELS

DEMOS = read_demos()


def test_every_panel_is_there_in_order_under_its_chapter_with_a_picture():
    assert list(DEMOS) == list(PANELS)
    for name, demo in DEMOS.items():
        number = PANELS[name].__module__.split(".")[1].removeprefix("chapter")
        assert demo.chapter.startswith(f"Chapter {number}. ")
        assert Image.open(BytesIO(b64decode(demo.png))).width >= 900
    assert DEMOS["lqr_weights"].title == PANELS["lqr_weights"]().title


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("lqr_wieghts", "lqr_weights"),
        ("LQR", "lqr_weights"),
        ("pole-placement", "pole_placement"),
        ("Pole placement()", "pole_placement"),
        ("kalman", "kalman_covariances"),
        ("bode", "sinusoidal_response"),
        ("ricatti", "riccati_horizon"),
        ("lyapanov", "lyapunov_ellipses"),
    ],
)
def test_the_first_suggestion_is_the_panel_that_was_meant(typed, meant):
    assert f"Did you mean {meant}" in no_such_demo(typed, DEMOS)


@pytest.mark.parametrize("typed", ["zzzz", "?"])
def test_a_name_like_none_gets_them_all(typed):
    assert all(name in no_such_demo(typed, DEMOS) for name in PANELS)


@pytest.fixture
def served(monkeypatch, tmp_path):
    """What Voilà is asked to serve. The browser tests start it for real."""
    calls = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(server, "serve", lambda _, *options: calls.append(options))
    return calls


def test_a_mistyped_name_starts_nothing(served, capsys):
    assert cli.main(["demo", "lqr"]) == 2
    assert "Did you mean lqr_weights" in capsys.readouterr().err
    assert not served


def test_the_options_may_come_before_or_after_the_command_and_no_course_is_copied(served, tmp_path):
    cli.main(["--course", "mine", "demo"])
    cli.main(["demo", "balancing", "--port", "9000", "--no-browser"])
    cli.main(["--port", "9000", "--no-browser", "demo", "balancing"])
    assert served == [("", None, True), ("balancing", 9000, False), ("balancing", 9000, False)]
    assert not list(tmp_path.iterdir())
