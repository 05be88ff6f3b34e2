"""Run the page's slow jobs in a worker process, and cancel those that are no longer needed."""

import asyncio
import threading
from collections.abc import AsyncGenerator
from contextlib import suppress
from typing import Any

from camgen.errors import CamgenError
from camgen.web.steps import fault_line, run_job
from camgen.worker_process import Worker

_STOPPED = CamgenError("The calculation process has stopped. It will restart at the next change.")


class Lane(Worker):
    """Runs the page's jobs one after another."""

    is_quiet, patience = False, 5

    async def run(self, job: str, request: dict[str, Any]) -> AsyncGenerator[bytes, None]:
        """Yield one line of JSON per step. The job is cancelled when the caller stops reading."""
        loop, lines = asyncio.get_running_loop(), asyncio.Queue[bytes]()
        dropped = threading.Event()

        def deliver(line: bytes) -> None:
            with suppress(RuntimeError):
                loop.call_soon_threadsafe(lines.put_nowait, line)

        done = self.thread.submit(
            self.call, run_job, job, request, on_step=deliver, dropped=dropped
        )
        done.add_done_callback(lambda _: deliver(b""))
        try:
            while line := await lines.get():
                yield line
            if done.exception():
                yield fault_line(_STOPPED)
        finally:
            self.drop(dropped)

    def warm_up(self) -> None:
        """Start the process and load the library, so that the first job does not wait."""
        self.thread.submit(self.call, run_job, "warm-up", {}, on_step=lambda line: None)
