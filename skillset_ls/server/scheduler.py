"""Shares the one worker between checks, the verification of fixes and the search for facts."""

import asyncio
import logging
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import ThreadPoolExecutor
from enum import IntEnum
from typing import TypeVar

log = logging.getLogger(__name__)

Result = TypeVar("Result")

GRACE_SECONDS = 0.2
"""Stopping a job kills the worker. Starting another takes longer than this, and most fixes take less."""


class Priority(IntEnum):
    BACKGROUND = 0
    FACTS = 1
    REQUESTED = 2
    CHECK = 3


class WorkItem:
    """Work that waits for the worker, or has it."""

    def __init__(self, priority: Priority, work: Callable[["WorkItem"], Awaitable[None]]) -> None:
        self.priority = priority
        self.work = work
        self.stop = threading.Event()
        """It interrupts the worker. Work is run again until it is withdrawn, which it does when done."""


class Scheduler:
    """The most urgent first, and then in the order asked. Less urgent work gives way."""

    def __init__(self) -> None:
        self._thread = ThreadPoolExecutor(max_workers=1, thread_name_prefix="check")
        self._wanted: list[WorkItem] = []
        self._running: WorkItem | None = None
        self._task: asyncio.Task[None] | None = None

    @property
    def is_checking(self) -> bool:
        return any(item.priority is Priority.CHECK for item in self._wanted)

    def add(self, item: WorkItem) -> None:
        self._wanted.append(item)
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._drain())
        self.reconsider()

    def withdraw(self, item: WorkItem) -> None:
        if item in self._wanted:
            self._wanted.remove(item)
        self.reconsider()

    def reconsider(self) -> None:
        """Call it after changing a priority."""
        if self._running and self._must_give_way(self._running):
            asyncio.get_running_loop().call_later(GRACE_SECONDS, self._stop_if_in_the_way, self._running)

    async def in_thread(self, blocking: Callable[[], Result]) -> Result:
        return await asyncio.get_running_loop().run_in_executor(self._thread, blocking)

    def _must_give_way(self, item: WorkItem) -> bool:
        return item not in self._wanted or any(other.priority > item.priority for other in self._wanted)

    def _stop_if_in_the_way(self, item: WorkItem) -> None:
        if item is self._running and self._must_give_way(item):
            item.stop.set()

    async def _drain(self) -> None:
        while self._wanted:
            item = self._running = max(self._wanted, key=lambda item: item.priority)
            item.stop = threading.Event()
            try:
                await item.work(item)
            except Exception:
                log.exception("A work item failed")
                self.withdraw(item)
            finally:
                item.stop.set()  # Frees the thread if the loop is closing.
                self._running = None
