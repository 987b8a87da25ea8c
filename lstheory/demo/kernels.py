"""Kernels that are ready before they are asked for."""

import asyncio
from datetime import UTC, datetime
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from jupyter_server.utils import ApiPath

REFILL_DELAY = 2
"""Seconds for which a new page has the processor to itself, before the next kernel starts."""


class ThisPython(KernelSpecManager):
    """Looks for no registered kernels, so that "python3" is the Python that has the course."""

    def _kernel_dirs_default(self) -> list[str]:
        return []


class WarmKernels(AsyncMappingKernelManager):
    """Keeps one spare kernel, which has loaded the panels, for whichever page is opened next.

    Voilà's own preheating keeps a pool for each notebook, which would be a kernel for every panel.
    """

    _spare: asyncio.Future[str] | None = None
    _closing = False

    def warm_up(self) -> asyncio.Future[str]:
        """Start the spare kernel, unless there is one. Its id is the result."""
        if self._spare is None:
            preload = ["--IPKernelApp.exec_lines=import widgets"]
            self._spare = asyncio.ensure_future(super().start_kernel(path=ApiPath(""), extra_arguments=preload))
        return self._spare

    async def start_kernel(self, **_: Any) -> str:  # type: ignore[override]
        """Hand over the spare kernel."""
        spare, self._spare = self.warm_up(), None
        asyncio.get_running_loop().call_later(REFILL_DELAY, lambda: self._closing or self.warm_up())
        kernel_id = await spare
        kernel: Any = self.get_kernel(kernel_id)
        kernel.last_activity = datetime.now(UTC)  # its long wait is no reason to cull it
        return kernel_id

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        """End a kernel that its page has left behind, but never the spare."""
        if self._spare is None or kernel_id != await self._spare:
            await super().cull_kernel_if_idle(kernel_id)

    async def close(self) -> None:
        """End every kernel, at once, since none holds any work."""
        self._closing = True
        if self._spare is not None:
            await asyncio.wait([self._spare])
        await self.shutdown_all(now=True)
