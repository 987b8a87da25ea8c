"""Real virtual environments, under a path with spaces. Only pip's download is replaced."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tools import environment, launcher
from tools.environment import Environment, SetupError

PYPROJECT = '[project]\nname = "course"\ndescription = "{description}"\ndependencies = ["{needs}"]\n'


class Pip:
    """Installs one small module, or fails as it is told to."""

    def __init__(self, env):
        self.env, self.targets, self.outcome = env, [], "works"
        self._call = subprocess.call

    @property
    def module(self):
        return next(self.env.folder.rglob("site-packages")) / "the_course.py"

    def __call__(self, command, **options):
        if "venv" in command:
            code = self._call([*command, "--without-pip"], **options)
            self.module.with_name("pip.py").touch()
            return code
        self.targets.append(command[-1])
        if self.outcome == "interrupted":
            raise KeyboardInterrupt
        if self.outcome == "works":
            self.module.touch()
        return int(self.outcome == "offline")


@pytest.fixture
def env(tmp_path):
    root = tmp_path / "linear systems"
    root.mkdir()
    (root / "pyproject.toml").write_text(PYPROJECT.format(description="", needs="numpy"))
    (root / "constraints.txt").write_text("numpy==1\n")
    return Environment(root)


@pytest.fixture
def pip(env, monkeypatch):
    stand_in = Pip(env)
    monkeypatch.setattr(environment, "IMPORTS", "import the_course")
    monkeypatch.setattr(subprocess, "call", stand_in)
    return stand_in


def test_it_installs_again_only_when_the_requirements_change(env, pip, capsys):
    env.prepare(set())
    assert "Installing" in capsys.readouterr().out
    (env.root / "pyproject.toml").write_text(PYPROJECT.format(description="reworded", needs="numpy"))
    env.prepare(set())
    assert len(pip.targets) == 1
    (env.root / "constraints.txt").write_text("numpy==2\n")
    env.prepare(set())
    (env.root / "pyproject.toml").write_text(PYPROJECT.format(description="", needs="scipy"))
    env.prepare(set())
    assert len(pip.targets) == 3


def test_extras_are_added_once_and_kept(env, pip):
    for extras in ([], ["test"], [], ["lint"], ["test"]):
        env.prepare(set(extras))
    assert pip.targets == [".", ".[test]", ".[lint,test]"]


def test_a_moved_checkout_is_installed_again(env, pip):
    env.prepare(set())
    pip.env = Environment(env.root.rename(env.root.with_name("moved")))
    pip.env.prepare(set())
    assert len(pip.targets) == 2


@pytest.mark.parametrize(
    ("outcome", "code", "advice"),
    [("offline", 1, "network connection"), ("interrupted", 130, "carry on"), ("corrupt", 1, "do not load")],
)
def test_a_failed_install_says_what_to_do_and_a_second_try_recovers(env, pip, capsys, outcome, code, advice):
    pip.outcome = outcome
    assert launcher.main([], env.root) == code
    assert advice in "".join(capsys.readouterr())
    pip.outcome = "works"
    env.prepare(set())
    assert pip.module.exists()


@pytest.mark.parametrize("lost", ["interpreter", "package"])
def test_a_broken_environment_is_replaced_and_nothing_in_it_is_deleted(env, pip, lost):
    env.prepare(set())
    (env.folder / "mine.txt").write_text("my work")
    (env.python if lost == "interpreter" else pip.module).unlink()
    env.prepare(set())
    assert subprocess.run([env.python, "-c", "import the_course"]).returncode == 0
    assert (env.root / ".venv-broken-1" / "mine.txt").read_text() == "my work"


def test_a_python_without_venv_gets_advice_and_leaves_nothing_behind(env, monkeypatch):
    monkeypatch.setattr(subprocess, "call", lambda command: Path(command[-1]).mkdir() or 1)
    with pytest.raises(SetupError, match="python3-venv"):
        env.prepare(set())
    assert not env.folder.exists()


def test_an_incomplete_download_is_named(env, pip):
    (env.root / "constraints.txt").unlink()
    with pytest.raises(SetupError, match=r"incomplete.*constraints\.txt"):
        env.prepare(set())


def test_commands_are_handed_to_the_environment_with_their_arguments_whole(env, pip, monkeypatch):
    commands = []
    monkeypatch.chdir(env.root.parent)
    monkeypatch.setattr(launcher, "_hand_over", commands.append)
    launcher.main(["copy", "a b"], env.root)
    assert Path.cwd().samefile(env.root.parent)
    launcher.main(["test", "-k", "a or b"], env.root)
    assert commands == [
        [str(env.python), "-m", "lstheory", "--course", str(env.root / "my-course"), "copy", "a b"],
        [str(env.python), "-m", "pytest", "-k", "a or b"],
    ]


@pytest.mark.parametrize(("argument", "code"), [("--help", 0), ("tset", 2)])
def test_help_and_a_mistyped_command_install_nothing(env, capsys, argument, code):
    assert launcher.main([argument], env.root) == code
    assert "usage:" in "".join(capsys.readouterr())
    assert not env.folder.exists()


def test_an_old_python_gets_a_sentence(tmp_path):
    script = shutil.copy(launcher.ROOT / "start.py", tmp_path)
    pretend = "import sys, runpy; sys.version_info = (3, 10, 9); runpy.run_path(sys.argv[1], run_name='__main__')"
    run = subprocess.run([sys.executable, "-c", pretend, script], capture_output=True, text=True)
    assert run.returncode == 1
    assert run.stderr.startswith("lstheory needs Python 3.11 or newer")
