"""Limits on a check, and its progress."""

import time
from collections.abc import Callable

DEFAULT_SECONDS = 60.0
DEFAULT_MEGABYTES = 2048


class LimitReached(Exception):
    """A check ran out of time or memory. The text names the limit, such as `the time limit of 60 s`."""


class Budget:
    """Long loops call `spend`, so that a check stops by itself and keeps what it has found."""

    def __init__(
        self,
        seconds: float = DEFAULT_SECONDS,
        megabytes: int = DEFAULT_MEGABYTES,
        on_progress: Callable[[str], None] | None = None,
    ) -> None:
        self.seconds = seconds
        self.megabytes = megabytes
        self._deadline = time.monotonic() + seconds
        self._on_progress = on_progress

    def spend(self) -> None:
        if time.monotonic() >= self._deadline:
            raise LimitReached(time_limit(self.seconds))

    def check_memory(self, share: float) -> None:
        """Raises if the process holds more than this share of the limit. It is far slower than `spend`."""
        import psutil  # Most checks end too soon to ask, and never pay for this import.

        if psutil.Process().memory_info().rss > share * (self.megabytes << 20):
            raise LimitReached(memory_limit(self.megabytes))

    def note_size(self, nodes: int) -> None:
        """Told now and then how many nodes the decision diagrams in use have."""

    def progress(self, message: str) -> None:
        if self._on_progress:
            self._on_progress(message)


class BudgetShare(Budget):
    """For optional work. It counts processor time, so that a busy machine gives the same result."""

    def __init__(self, whole: Budget, seconds: float) -> None:
        super().__init__(whole.seconds, whole.megabytes, whole.progress)
        self._whole = whole
        self._end = time.process_time() + seconds

    def spend(self) -> None:
        self._whole.spend()
        if time.process_time() >= self._end:
            raise LimitReached("the limit on its share of the time")


def time_limit(seconds: float) -> str:
    return f"the time limit of {seconds:g} s"


def memory_limit(megabytes: int) -> str:
    return f"the memory limit of {megabytes} MB"
