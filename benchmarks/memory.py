"""The memory of a chapter's kernel: with every panel open, after many moves, and after many reruns of a cell."""

from pathlib import Path
from typing import Any, cast

import nbformat
import psutil
from jupyter_client.manager import start_new_kernel
from jupyter_client.provisioning.local_provisioner import LocalProvisioner

from tools.refresh import CHAPTERS

MOST_MB, MOST_GROWTH_MB = 400, 20
"""The growth allowed is for the allocator's own swings. Twenty panels that were never freed would far exceed it."""

MOVES, RERUNS = 1000, 20

DRAG = """
from itertools import cycle, islice
from tools.sweep import positions
from widgets import Panel
sliders = [next(iter(x.controls.values())) for x in Out.values() if isinstance(x, Panel)]
for slider, value in islice(cycle([(s, v) for s in sliders for v in positions(s, 21)]), {count}):
    slider.value = value
"""


def _ends(message: dict[str, Any], request: dict[str, Any]) -> bool:
    is_idle = message["content"].get("execution_state") == "idle"
    return is_idle and message["parent_header"].get("msg_id") == request["header"]["msg_id"]


def _megabytes(path: Path) -> list[float]:
    """Return the resident memory after the chapter, after a first drag, and after each long test."""
    cells = [cell for cell in nbformat.read(path, as_version=4).cells if cell.cell_type == "code"]
    panel_cell = next(cell for cell in cells if cell.source.startswith("from widgets import"))
    manager, client = start_new_kernel(cwd=str(CHAPTERS.parent))
    kernel = psutil.Process(cast(LocalProvisioner, manager.provisioner).pid)

    def execute(*jobs: tuple[str, str]) -> float:
        for name, code in jobs:
            # JupyterLab names the cell in each request.
            request = client.session.msg("execute_request", {"code": code, "silent": False}, metadata={"cellId": name})
            client.shell_channel.send(request)
            # Messages that nobody reads would pile up in the kernel.
            while not _ends(client.get_iopub_msg(timeout=300), request):
                pass
            while (message := client.get_shell_msg(timeout=300))["msg_type"] != "execute_reply":
                pass
            reply = message["content"]
            if reply["status"] != "ok":
                raise RuntimeError(f"{path.name}: {reply['ename']}: {reply['evalue']}")
        return kernel.memory_info().rss / 1e6

    rerun = (panel_cell.id, panel_cell.source)
    try:
        opened = execute(*((cell.id, cell.source) for cell in cells))
        warm = execute(("drag", DRAG.format(count=200)))
        return [opened, warm, execute(("drag", DRAG.format(count=MOVES))), execute(*[rerun] * RERUNS)]
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def run() -> bool:
    """Print the table, and tell whether every chapter meets the targets."""
    print(
        f"\nA kernel's resident memory, in MB. Target: {MOST_MB}, and {MOST_GROWTH_MB} of growth in each long test.\n"
    )
    print(f"| chapter | all run | 200 moves | {MOVES} more | {RERUNS} reruns |\n" + "|---" * 5 + "|")
    met = []
    for path in sorted(CHAPTERS.glob("*.ipynb")):
        _, warm, moved, rerun = sizes = _megabytes(path)
        met.append(max(sizes) <= MOST_MB and max(moved - warm, rerun - moved) <= MOST_GROWTH_MB)
        print(f"| `{path.name}` |" + "".join(f" {size:.0f} |" for size in sizes))
    return all(met)
