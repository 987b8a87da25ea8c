"""A TCP relay on the loopback interface that behaves like an ordinary home connection."""

import asyncio
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic

BITS_PER_SECOND, ROUND_TRIP = 5e6, 0.04
PACKET = 1460


class Relay:
    """Passes connections at `port` on to the server's. `received` counts the bytes that kernels send to the browser.

    All connections share one line in each direction, which is slow only while `limited` is set.
    While it is `stalled`, all that is sent is lost.
    """

    def __init__(self, server_port: int) -> None:
        self.port, self.received, self.limited, self.stalled, self._is_cut = 0, 0, False, False, False
        self._open: set[asyncio.StreamWriter] = set()
        self._server_port, self._free_at = server_port, {"up": 0.0, "down": 0.0}

    def cut(self) -> None:
        """Drop every connection, and refuse new ones."""
        self._is_cut = True
        for writer in list(self._open):
            self._loop.call_soon_threadsafe(writer.close)

    def mend(self) -> None:
        """Carry connections again."""
        self._is_cut = self.stalled = False

    async def serve(self, listening: threading.Event) -> None:
        """Run until cancelled."""
        server = await asyncio.start_server(self._connect, "127.0.0.1", 0)
        self.port = server.sockets[0].getsockname()[1]
        self._loop = asyncio.get_running_loop()
        listening.set()
        try:
            await asyncio.Future()
        finally:
            server.close()

    async def _connect(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        if self._is_cut:
            return writer.close()
        self._open.add(writer)
        with suppress(OSError, asyncio.CancelledError):
            answers, requests = await asyncio.open_connection("127.0.0.1", self._server_port)
            requests.write(opening := await reader.read(PACKET))
            to_kernel = b"/channels?" in opening  # the other connections carry JupyterLab's polling
            await asyncio.gather(self._carry(reader, requests, "up"), self._carry(answers, writer, "down", to_kernel))
        self._open.discard(writer)
        writer.close()

    async def _carry(
        self, source: asyncio.StreamReader, sink: asyncio.StreamWriter, direction: str, counted: bool = False
    ) -> None:
        on_the_line: asyncio.Queue[tuple[float, bytes]] = asyncio.Queue()

        async def deliver() -> None:
            while True:
                due, packet = await on_the_line.get()
                if due > monotonic():
                    await asyncio.sleep(due - monotonic())
                if not packet or sink.is_closing():
                    return sink.close()
                if not self.stalled:
                    sink.write(packet)

        delivery = asyncio.create_task(deliver())
        with suppress(OSError):
            while packet := await source.read(PACKET if self.limited else 2**16):
                self.received += len(packet) * counted
                on_the_line.put_nowait((self._arrival(direction, len(packet)), packet))
        on_the_line.put_nowait((0, b""))
        await delivery

    def _arrival(self, direction: str, size: int) -> float:
        if not self.limited:
            return 0
        self._free_at[direction] = max(self._free_at[direction], monotonic()) + 8 * size / BITS_PER_SECOND
        return self._free_at[direction] + ROUND_TRIP / 2


@contextmanager
def relay_to(server_port: int) -> Iterator[Relay]:
    """Run a relay to a server on this machine, in a thread of its own."""
    relay, listening, runner = Relay(server_port), threading.Event(), asyncio.Runner()
    loop = runner.get_loop()
    stop = loop.create_future()

    async def until_stopped() -> None:
        await asyncio.wait([loop.create_task(relay.serve(listening)), stop], return_when=asyncio.FIRST_COMPLETED)

    def run() -> None:
        with runner:  # it cancels whatever is left
            runner.run(until_stopped())

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    listening.wait()
    try:
        yield relay
    finally:
        loop.call_soon_threadsafe(stop.set_result, None)
        thread.join()
