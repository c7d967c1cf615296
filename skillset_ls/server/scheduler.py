"""Decides which work has the workers: checks, the verification of fixes and the search for facts."""

import asyncio
import logging
import threading
from collections.abc import Awaitable, Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from enum import IntEnum
from typing import TypeVar

from skillset_ls.server.worker_pool import WorkerPool
from skillset_ls.worker.client import Ending, Worker
from skillset_ls.worker.job import Job

log = logging.getLogger(__name__)

Result = TypeVar("Result")

MOST_RUNNING = 2
GRACE_SECONDS = 0.2
"""Stopping a job kills its worker. Starting another takes longer than this, and most jobs take less."""
LONG_SECONDS = 1.0
"""Work that takes longer has a spare worker started, for whatever the user turns to next."""


class Priority(IntEnum):
    WORKSPACE = 0
    BACKGROUND = 1
    FACTS = 2
    REQUESTED = 3
    CHECK = 4


class WorkItem:
    """Work that waits for a worker, or has one. It is run again until it is withdrawn."""

    def __init__(
        self, owner: Hashable, priority: Priority, work: Callable[["WorkItem", Worker], Awaitable[None]]
    ) -> None:
        self.owner = owner
        """Usually a document. One owner's items run one at a time, since each reuses the work of the last."""
        self.priority = priority
        self.work = work
        self.stop = threading.Event()
        """Setting it interrupts the worker."""
        self.is_preempted = False
        """Whether `stop` was set only to make room for other work."""


class Scheduler:
    """The focused document goes first, then the higher priority, then whatever began or was asked first."""

    def __init__(self, pool: WorkerPool) -> None:
        self._pool = pool
        self._threads = ThreadPoolExecutor(max_workers=MOST_RUNNING, thread_name_prefix="check")
        self._wanted: list[WorkItem] = []
        self._running: dict[WorkItem, asyncio.Task[None]] = {}
        self._focused: Hashable = None
        self._is_closed = False

    def focus(self, owner: Hashable) -> None:
        """Notes that the user is working on this document."""
        if owner is not self._focused:
            self._focused = owner
            self.reconsider()

    def add(self, item: WorkItem) -> None:
        self._wanted.append(item)
        self.reconsider()

    def withdraw(self, item: WorkItem) -> None:
        if item in self._wanted:
            self._wanted.remove(item)
        self.reconsider()

    def reconsider(self) -> None:
        """Call it after changing a priority."""
        if self._is_closed:
            return
        entitled = self._entitled()
        for item in entitled:
            if len(self._running) < MOST_RUNNING and all(item.owner is not r.owner for r in self._running):
                item.stop, item.is_preempted = threading.Event(), False
                self._running[item] = asyncio.create_task(self._run(item))
        for item, task in self._running.items():
            if item not in entitled:
                asyncio.get_running_loop().call_later(GRACE_SECONDS, self._stop_if_in_the_way, item, task)

    def close(self) -> None:
        self._is_closed = True
        self._pool.close()

    async def in_thread(self, blocking: Callable[[], Result]) -> Result:
        return await asyncio.get_running_loop().run_in_executor(self._threads, blocking)

    async def perform(
        self, item: WorkItem, worker: Worker, job: Job, on_result: Callable[[object], None]
    ) -> Ending:
        """Calls `on_result` on the event loop. Raises `Cancelled` if the item is stopped."""
        soon = asyncio.get_running_loop().call_soon_threadsafe
        return await self.in_thread(
            lambda: worker.perform(job, lambda value: soon(on_result, value), cancelled=item.stop)
        )

    def _entitled(self) -> list[WorkItem]:
        started = {item: index for index, item in enumerate(self._running)}

        def rank(item: WorkItem) -> tuple[bool, int, int]:
            return item.owner is not self._focused, -item.priority, started.get(item, MOST_RUNNING)

        best: dict[Hashable, WorkItem] = {}
        for item in sorted(self._wanted, key=rank):
            best.setdefault(item.owner, item)
        return list(best.values())[:MOST_RUNNING]

    def _stop_if_in_the_way(self, item: WorkItem, task: "asyncio.Task[None]") -> None:
        if self._running.get(item) is task and not item.stop.is_set() and item not in self._entitled():
            item.is_preempted = item in self._wanted
            item.stop.set()

    def _keep_spare(self) -> None:
        if not self._is_closed:
            self._pool.keep_spare()

    async def _run(self, item: WorkItem) -> None:
        if self._is_closed:
            return
        worker = self._pool.take(item.owner, self._focused)
        spare = asyncio.get_running_loop().call_later(LONG_SECONDS, self._keep_spare)
        try:
            if item in self._wanted:
                await item.work(item, worker)
        except asyncio.CancelledError:  # The server is exiting.
            self.close()
            raise
        except Exception:
            log.exception("A work item failed")
            self.withdraw(item)
        finally:
            spare.cancel()
            self._pool.give_back(worker, was_interrupted=item.stop.is_set())
            del self._running[item]
            self.reconsider()
