"""`python -m lstheory.lab FOLDER` gives these settings to a JupyterLab that `lstheory` does not start, as on Binder."""

import sys
from pathlib import Path

from jupyter_core.paths import jupyter_config_dir

from . import SETTINGS_FOLDER, trust_shipped_copies

SETTINGS = {
    "LabApp.app_settings_dir": str(SETTINGS_FOLDER),
    "ContentsManager.pre_save_hook": "lstheory.lab.keep_panels",
}

if __name__ == "__main__":
    (folder,) = sys.argv[1:]
    trust_shipped_copies(Path(folder))
    configuration = Path(jupyter_config_dir(), "jupyter_server_config.py")
    configuration.parent.mkdir(parents=True, exist_ok=True)
    with configuration.open("a", encoding="utf-8") as file:
        file.writelines(f"\nc.{name} = {value!r}\n" for name, value in SETTINGS.items())
