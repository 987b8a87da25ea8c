import os
import re
import subprocess
import sys
import tomllib
import zipfile

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tools.launcher import ROOT


def test_every_requirement_has_a_lower_bound_and_a_plain_pin_within_it():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    assert all(re.fullmatch(r"[a-z0-9-]+==[\w.]+", line) for line in lines)
    pins = dict(line.split("==") for line in lines)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    for group in [project["dependencies"], *project["optional-dependencies"].values()]:
        for requirement in map(Requirement, group):
            if requirement.name != "lstheory":
                assert [bound.operator for bound in requirement.specifier] == [">="]
                assert pins[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_wheel_works_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    assert {path.name for path in site.iterdir() if path.suffix != ".dist-info"} == {"lstheory", "widgets"}
    use = (
        "import widgets, lstheory.cli, lstheory.course as course; lstheory.cli.main(['copy', 'mine']);"
        "assert widgets.lqr_weights().frame; print(widgets.__file__); print(course.shipped_chapters()[0])"
    )
    environment = os.environ | {"PYTHONPATH": str(site)}
    output = subprocess.check_output([sys.executable, "-c", use], cwd=tmp_path, env=environment, text=True)
    assert all(line.startswith(str(site)) for line in output.splitlines()[-2:])
    assert {p.name for p in (tmp_path / "mine").iterdir()} == {p.name for p in ROOT.glob("chapters/*.ipynb")}
