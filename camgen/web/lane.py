"""The page's slow jobs take turns in a worker process, which drops those no longer wanted."""

import asyncio
import threading
from collections.abc import AsyncGenerator
from contextlib import suppress
from typing import Any

from camgen.errors import CamgenError
from camgen.web.steps import fault_line, run_job
from camgen.worker_process import Worker

_STOPPED = CamgenError("The process that computes has stopped. It starts again at the next change.")


class Lane(Worker):
    """Runs the page's jobs one after another."""

    is_quiet, patience = False, 5

    async def run(self, job: str, request: dict[str, Any]) -> AsyncGenerator[bytes, None]:
        """Yield a line of JSON for each step. The job is dropped once they are no longer read."""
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
        """Start the process, and have it load the library before anyone waits for that."""
        self.thread.submit(self.call, run_job, "warm-up", {}, on_step=lambda line: None)
